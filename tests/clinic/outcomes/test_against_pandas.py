"""A seeded random clinic, whose every figure is worked out again with pandas from the manual."""

import datetime as dt
import random

import pandas as pd
import pytest
from sqlalchemy import true
from sqlmodel import select

from bot.clinic import people
from bot.clinic.accounts.deaths import record_death
from bot.clinic.accounts.merging import merge
from bot.clinic.follow_up.in_error import mark_in_error
from bot.clinic.follow_up.protocol_runs import follow_protocol
from bot.clinic.follow_up.schedules import take_due
from bot.clinic.outcomes.counting import Period, outcomes_of
from bot.clinic.stored_scores import rebuild_scores
from bot.store.records import Sitting
from tests.reports.forms import numbered, store
from tests.ward import START

DAY_0 = pd.Timestamp(START.date())
TODAY = 270  # all days are counted from DAY_0
PATIENTS = 60
BANDS = {
    "phq9": {"minimal": 4, "mild": 9, "moderate": 14, "moderately_severe": 19, "severe": 27},
    "barthel": {"extremely_severe": 20, "severe": 40, "moderate": 60, "mild": 99, "intact": 100},
    "mrs": {str(grade): grade for grade in range(7)},
}
WORSE_BY = {"phq9": 5, "barthel": -20, "mrs": 1}
FIRST = {"phq9": "1m", "barthel": "admission", "mrs": "90d"}
BARTHEL_MOST = [10, 10, 5, 5, 10, 10, 10, 15, 15, 10]
TREE = {
    0: (1, 1, 1),
    1: (1, 1, 0),
    2: (1, 0),
    3: (0, None, None, 1),
    4: (0, None, None, 0, 1),
    5: (0, None, None, 0, 0),
}


def date(day):
    return (DAY_0 + pd.Timedelta(days=day)).date()


def months_after(day, months):
    return (pd.Timestamp(date(day)) + pd.DateOffset(months=months) - DAY_0).days


def made_up_patient(rng, code):
    home = rng.randrange(TODAY - 10)
    return {
        "code": code,
        "arm": rng.choice("AB"),
        "home": home,
        "stroke": home - rng.randint(5, 30) if rng.random() < 0.8 else None,
        "asked": rng.choice(["patient", "patient", "caregiver", "either", None]),
        "died": rng.randint(home + 1, min(home + 150, TODAY)) if rng.random() < 0.25 else None,
        "has_twin": rng.random() < 0.15,
    }


def made_up_results(rng, who):
    """Yield each result's flow, day, respondent, named time point, answers and score."""
    if who["asked"]:
        for after in rng.sample(range(250), rng.randint(0, 9)):
            items = [rng.randint(0, rng.choice([1, 3])) for _item in range(8)] + [0]
            by = rng.choice(["patient", "patient", "assisted", "caregiver"])
            yield "phq9", who["home"] + after, by, None, numbered("phq9", *items), sum(items)
    points = {"admission": -4, "discharge": 0, rng.choice(["4w", "28d"]): 28}
    for point in rng.sample(sorted(points), rng.randint(0, 3)):
        items = [rng.randrange(0, most + 1, 5) for most in BARTHEL_MOST]
        answers = numbered("barthel", *(f"={n}" for n in items))
        yield "barthel", who["home"] + points[point], "clinician", point, answers, sum(items)
    days = [60, 74, 75, 80, 88, 90, 92, 97, 105, 106, 120] if who["stroke"] is not None else [90]
    for after in rng.sample(days, rng.randint(0, min(3, len(days)))):
        grade = rng.randrange(6)
        by = rng.choice(["clinician", "patient", "caregiver"])
        tree = {f"mrs_{n}": code for n, code in enumerate(TREE[grade], 1) if code is not None}
        answers = {"mrs_grade": grade} if by == "clinician" else tree
        point = rng.choice(["90d", "3m"] if who["stroke"] is None else ["90d", "3m", None])
        start = who["home"] if who["stroke"] is None else who["stroke"]
        yield "mrs", start + after, by, point, answers, grade


def on_day(ward, day):
    ward.clock.now = START + dt.timedelta(days=day)


def admit(ward, who):
    on_day(ward, who["home"])
    patient_id = ward.enrol(who["code"]).id
    if who["has_twin"]:
        ward.enrol(who["code"] + "-twin")
    with ward.work() as work:
        patient = people.patient_called(work, who["code"])
        patient.stroke_on = None if who["stroke"] is None else date(who["stroke"])
        if who["asked"]:
            role = None if who["asked"] == "either" else who["asked"]
            follow_protocol(work, patient, "stroke", date(who["home"]), role)
    return patient_id


def live_through(ward, rng, who):
    """Store a patient's results, mistakes, merge and death. Yield the results that count."""
    mistakes = []
    for flow, day, by, point, answers, score in made_up_results(rng, who):
        if day > (who["died"] or TODAY):
            continue
        code = who["code"] + "-twin" * (who["has_twin"] and rng.random() < 0.5)
        status = "incomplete" if rng.random() < 0.05 else "completed"
        is_blank = rng.random() < 0.15  # sent with every question skipped
        answers = dict.fromkeys(answers, "skip") if is_blank else answers
        about = {"respondent": by, "time_point": point, "status": status}
        interview = store(ward, flow, answers, code, day, **about)
        if rng.random() < 0.1:
            mistakes.append(interview)
        elif status == "completed" and not is_blank:
            view = by.replace("assisted", "patient")
            yield {"flow": flow, "day": day, "view": view, "named": point, "score": score}
    on_day(ward, who["died"] or TODAY)
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        for interview in mistakes:
            sitting = work.first(select(Sitting.id).filter_by(interview_id=interview))
            mark_in_error(work, sitting, "Wrong form")
        if who["has_twin"]:
            merge(work, who["id"], people.patient_called(work, who["code"] + "-twin").id)
        if who["died"]:
            patient = people.patient_called(work, who["code"])
            take_due(work, patient)  # as a running server has done until then
            record_death(work, patient, date(who["died"]))


def made_up_clinic(ward, seed):
    """Fill the ward, and return tables of its real patients and of their results that count."""
    rng = random.Random(seed)
    codes = [*(f"P{n}" for n in range(PATIENTS)), "PRACTICE-1", "PRACTICE-2"]
    patients = []
    results = []
    for code in codes:
        who = made_up_patient(rng, code)
        who["has_twin"] &= not code.startswith("PRACTICE")
        who["id"] = admit(ward, who)
        own = [each | {"id": who["id"]} for each in live_through(ward, rng, who)]
        if not code.startswith("PRACTICE"):
            patients.append(who)
            results += own
    on_day(ward, TODAY)
    return pd.DataFrame(patients), pd.DataFrame(results)


def protocol_windows(patients):
    """Windows reach half-way to each neighbour, and the day half-way belongs to the earlier."""
    rows = []
    for who in patients.dropna(subset="asked").itertuples():
        days = [months_after(who.home, months) for months in (0, 1, 3, 6)]
        days.append(2 * days[-1] - days[-2])
        for n, point in enumerate(["1m", "3m", "6m"], 1):
            opens = (days[n - 1] + days[n]) // 2 + 1
            rows.append((who.id, point, days[n], opens, (days[n] + days[n + 1]) // 2))
    return pd.DataFrame(rows, columns=["id", "point", "due", "opens", "closes"]).merge(patients)


def within(windows, results):
    """Return the results in each window, nearest first, and of two equally near the earlier."""
    pairs = results.merge(windows[["id", "point", "due", "opens", "closes"]])
    pairs = pairs[pairs.day.between(pairs.opens, pairs.closes)]
    return pairs.assign(away=(pairs.day - pairs.due).abs()).sort_values(["away", "day"])


def without(table, others, keys):
    return table[~table.set_index(keys).index.isin(others.set_index(keys).index)]


def expected_phq9(patients, results):
    windows = protocol_windows(patients)
    values = within(windows, results).drop_duplicates(["id", "point", "view"])
    closed = windows[(windows.closes < TODAY) & ~(windows.died <= windows.closes)]
    either = closed.asked == "either"
    of_one = without(closed[~either].assign(view=closed.asked), values, ["id", "point", "view"])
    # Where either may answer, one answer will do, and with none the patient is missing for both.
    silent = without(closed[either], values, ["id", "point"])
    of_both = [silent.assign(view=view) for view in ("patient", "caregiver")]
    return values, pd.concat([of_one, *of_both])


def expected_barthel(_patients, results):
    values = results.assign(point=results.named.replace("28d", "4w"))
    return values, pd.DataFrame(columns=["id", "point", "view", "due"])


def expected_mrs(patients, results):
    due = patients.dropna(subset="stroke").assign(point="90d", view="anyone")
    due = due.assign(due=due.stroke + 90, opens=due.stroke + 75, closes=due.stroke + 105)
    graded = pd.concat([within(due, results), without(results, due, ["id"]).assign(point="90d")])
    graded["rank"] = graded.view.map({"clinician": 0, "patient": 1, "caregiver": 2})
    graded = graded.sort_values("rank", kind="stable").drop_duplicates("id").assign(view="anyone")
    ungraded = without(due[due.closes < TODAY], graded, ["id"])
    is_dead = ungraded.died <= ungraded.closes
    dead = ungraded[is_dead].assign(score=6, day=ungraded.due[is_dead])
    return pd.concat([graded, dead]), ungraded[~is_dead]


def close_to(number):
    return None if pd.isna(number) else pytest.approx(number, abs=0.00501)


def expected_figure(flow, scores, missing, first):
    """Take scores by patient at a time point, how many are missing, and the first scores."""
    tops = BANDS[flow]
    bands = pd.cut(scores, [-1, *tops.values()], labels=list(tops))
    change = None
    if first is not None:
        amounts = (scores - first).dropna()
        steps = amounts / WORSE_BY[flow]
        shares = [(steps <= -1).sum(), (steps.abs() < 1).sum(), (steps >= 1).sum()]
        change = [len(amounts), close_to(amounts.mean()), *shares]
    return {
        "values": scores.to_dict(),
        "n": len(scores),
        "missing": sorted(missing),
        "mean": None if flow == "mrs" else close_to(scores.mean()),
        "sd": None if flow == "mrs" else close_to(scores.std()),
        "median": close_to(scores.median()),
        "counts": bands.value_counts().to_dict(),
        "change": change,
    }


def expected_figures(flow, patients, results, groups, since, until):
    rule = {"phq9": expected_phq9, "barthel": expected_barthel, "mrs": expected_mrs}[flow]
    values, missing = rule(patients, results[results.flow == flow])
    values, missing = (each.assign(group=each.id.map(groups)) for each in (values, missing))
    counted = values[values.day.between(since, until)]
    missing = missing[missing.due.between(since, until)]
    keys = ["view", "group", "point"]

    def at(table, *key):
        return table[(table[keys] == list(key)).all(axis="columns")].set_index("id")

    return {
        (view, group, point): expected_figure(
            flow,
            at(counted, view, group, point).score.astype(float),
            at(missing, view, group, point).index,
            None if point == FIRST[flow] else at(values, view, group, FIRST[flow]).score,
        )
        for table in (counted, missing)
        for view, group, point in table[keys].drop_duplicates().itertuples(index=False)
    }


def found_figures(ward, flow, groups, period):
    with ward.work(read_only=True) as work:
        found = outcomes_of(work, ward.clinic.library.instrument(flow), true(), period, groups)
    figures = {}
    for each in found.figures:
        point = each.time_point.replace("28d", "4w")
        key = (each.respondent or "anyone", each.group or "all", point)
        assert key not in figures
        names = ("values", "n", "mean", "sd", "median", "counts")
        figures[key] = {name: getattr(each, name) for name in names}
        figures[key] |= {"missing": sorted(each.missing), "change": None}
        if paired := each.change:
            shares = map(len, (paired.better, paired.same, paired.worse))
            figures[key]["change"] = [paired.n, paired.mean, *shares]
    return figures


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2])
def test_every_figure_of_a_random_clinic_is_that_of_pandas(ward, seed):
    ward.add_clinician()
    patients, results = made_up_clinic(ward, seed)
    rebuild_scores(ward.clinic, ["phq9"])  # the other flows are scored from their answers
    arms = dict(zip(patients.id, patients.arm, strict=True))
    everyone = dict.fromkeys(arms, "all")
    for flow in BANDS:
        whole = expected_figures(flow, patients, results, everyone, -1000, 1000)
        assert sum(each["n"] for each in whole.values()) > 15
        assert found_figures(ward, flow, None, Period()) == whole
        part = expected_figures(flow, patients, results, arms, 100, 220)
        assert found_figures(ward, flow, arms, Period(date(100), date(220))) == part
