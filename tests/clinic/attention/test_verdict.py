"""The summary's verdict: how long it is, what is never cut, and what a brief notice gives away."""

import pytest

from bot.clinic import people
from bot.clinic.attention.summaries import report_interview
from bot.clinic.results import report_of
from bot.language import Words
from bot.reports.rules import rule_words
from bot.reports.verdict import needs_review, verdict_lines
from bot.store.records import Interview
from tests.reports.forms import numbered, own_flow, store

COUNTS = {"fss": 9, "phq9": 9, "ssqol": 12, "lf": 25}
CAUTION = "Check these answers"


def set_doctor(ward, **settings):
    with ward.work() as work:
        people.clinician_called(work, "doctor").sqlmodel_update(settings)


def stored(ward, day=0, code="P1", **values):
    """Store one interview with one answer throughout each questionnaire, and give its id."""
    interview = None
    for flow, value in values.items():
        answers = numbered(flow, *[value] * COUNTS[flow]) if flow in COUNTS else {flow: value}
        interview = store(ward, flow, answers, code, day, interview=interview)
    return interview


def reported(ward, **values):
    interview = stored(ward, **values)
    with ward.work() as work:
        report_interview(work, work.get(Interview, interview))
    ward.deliver()


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_fullest_summary_has_ten_lines_and_cuts_no_ones_words(ward, language):
    doctor = ward.clinician(language=language)
    ward.enrol("P1")
    stored(ward, day=-7, sleep=2, pain=2, fss=5, phq9=0, ssqol=4)
    ward.assign("P1", "full")
    urgent = "His face is suddenly drooping\nand he cannot speak"
    notes = ["The <b>new</b> chair came.\n\nIt is blue & wide.", "We went to the park.\n" * 30]
    phone = ward.join().answer(5, 8, 4).type(*notes)
    phone.answer(*[1] * 9, *[1] * 9).tap("Yes", "Yes")
    phone.answer(*[1] * 12, 4).type(urgent, "/stop")
    summary = doctor.texts[-1]
    assert len(summary.splitlines()) == 10
    assert [line[0] for line in summary.splitlines()[:3]] == ["🚨", "🚨", "P"]
    expected = {
        "en": ["Severe pain", CAUTION, "Unfinished", "Safe right now", "Sleep 2 → 5†"],
        "zh": ["重度疼痛", "请核实答案", "目前是否安全", "睡眠 2 → 5†"],
    }
    whole = [" ".join(note.split()) for note in notes]
    wanted = [*expected[language], "PHQ-9 0 → 9", *whole]
    assert [each for each in wanted if each not in summary] == []
    assert all(line in summary.splitlines()[1] for line in urgent.splitlines())


@pytest.mark.parametrize(
    ("sleep", "scores", "charts"),
    [
        (4, "Little change: Sleep 4, Pain 2, Mood 1", 0),
        (1, "Better: Sleep 3 → 1† · Little change: Pain 2, Mood 1 · † by the clinic’s rule", 1),
    ],
)
def test_a_quiet_check_in_is_three_lines_with_a_chart_only_if_a_score_moved(
    ward, doctor, patient, sleep, scores, charts
):
    stored(ward, day=-7, sleep=3, pain=3, emotion=1)
    patient.type("/checkin").answer(sleep, 2, 1).finish()
    [summary] = doctor.texts
    heading = "Test Patient (P1) · answered by the patient"
    assert summary.splitlines() == [heading, "No alert, and no score is worse.", scores]
    assert len(doctor.files) == charts


def test_the_largest_change_for_its_threshold_comes_first(ward, doctor, patient):
    stored(ward, day=-7, lf=4, sleep=0)
    reported(ward, lf=3, sleep=6)  # 2.5 times a threshold of 10, and 3 times one of 2
    _heading, worst, rest = doctor.texts[-1].splitlines()
    assert worst == "⚠️ Worse: Sleep 0 → 6† (moderate)"
    assert rest.startswith("Also worse: Life functioning (LF) 100 → 75†")


def test_a_slow_slide_gives_the_best_score_and_the_last(ward, doctor, patient):
    stored(ward, day=-14, pain=2)
    stored(ward, day=-7, pain=3)
    reported(ward, pain=4)
    assert "Worse: Pain 2 → 4 (moderate, since 19 Feb 2026, last time 3)" in doctor.texts[-1]


def test_a_message_with_a_first_result_does_not_say_that_nothing_is_worse(ward, doctor, patient):
    patient.type("/checkin").answer(1, 2).type("We went to the park.").answer(3).finish()
    verdict = "💬 They left a message. No alert. There is no earlier score to compare with."
    assert doctor.texts[-1].splitlines()[1] == verdict
    assert "We went to the park." in doctor.texts[-1].splitlines()[2]


@pytest.mark.parametrize(("each", "is_marked"), [(1, False), (2, True)])
def test_a_first_score_in_a_severe_band_is_marked_for_review(
    ward, doctor, patient, each, is_marked
):
    interview = store(ward, "phq9", numbered("phq9", *[each] * 8, 0))
    with ward.work() as work:
        report = report_of(work, work.get(Interview, interview), Words("en"))
    assert needs_review(report) == is_marked
    assert verdict_lines(report, Words("en"))[0].startswith("⚠️ First result: PHQ-9 16") == is_marked


def test_a_questionnaire_without_a_score_says_nothing_of_scores(ward, doctor, patient):
    ward.assign("P1", "home")
    patient.answer(0, 0, 0, 0).finish()
    assert doctor.texts[-1].splitlines()[1:] == ["No alert.", "“At home” was answered"]


def test_an_icf_sum_is_set_off_from_its_name_and_anothers_has_its_count(ward, doctor, patient):
    store(ward, "icf30", {"icf30_b130": 2}, day=-1)
    answers = {"icf30_b130": 3, "icf30_b134": 1}
    interview = store(ward, "icf30", answers, respondent="clinician")
    with ward.work() as work:
        report_interview(work, work.get(Interview, interview))
    ward.deliver()
    assert "ICF-RS 30: 4 (2 rated, the patient gave 2 (1 rated) on 4 Mar" in doctor.texts[-1]


@pytest.mark.parametrize(
    ("answers", "scores", "is_mechanical"),
    [
        ({"fss": 1, "ssqol": 1}, [1, 12], True),  # the first button throughout
        ({"fss": 7, "ssqol": 5}, [7, 60], True),  # the last
        ({"fss": 1, "phq9": 0, "ssqol": 5, "lf": 4}, [1, 0, 60, 100], False),  # well throughout
        ({"fss": 7, "ssqol": 1, "lf": 0}, [7, 12, 0], False),  # ill throughout
        ({"ssqol": 1}, [12], False),
    ],
)
def test_one_button_on_opposite_scales_gets_a_caution_that_changes_no_score(
    ward, doctor, patient, answers, scores, is_mechanical
):
    reported(ward, **answers)
    assert (CAUTION in doctor.texts[-1], CAUTION in doctor.details()) == (is_mechanical,) * 2
    assert [each.headline.value for each in ward.results()] == scores


@pytest.mark.parametrize(
    ("before", "after", "needs_review"),
    [
        ({"sleep": 3}, {"sleep": 4}, False),
        ({"pain": 6}, {"pain": 1}, False),
        ({"pain": 1}, {"pain": 4}, True),
        ({"pain": 8}, {"pain": 8}, True),  # a flag
        ({"pain": 1}, {"fss": 1, "ssqol": 1}, True),
        ({"pain": 1}, {"phq9": None}, True),  # item 9 is skipped
        ({"pain": 1}, {"icf30": "skip"}, False),  # whose Assess button would name it
    ],
)
def test_a_brief_notice_says_only_whether_it_needs_review(
    ward, doctor, patient, before, after, needs_review
):
    set_doctor(ward, details_in_telegram=False)
    stored(ward, day=-7, **before)
    reported(ward, **after)
    [notice] = doctor.shown
    ending = ", and needs review." if needs_review else ". Nothing in it is marked for review."
    link = ward.settings.link("/console/interviews/2")
    assert notice.text == f"Rehabot: a new result is ready{ending}\n{link}"
    assert notice.buttons == [[["Message", "d:message:1"], ["Seen", "d:seen:2"]]]
    assert doctor.files == []


def test_the_digest_judges_by_the_same_rule_and_puts_the_worst_first(ward, doctor):
    set_doctor(ward, digest=True)
    cases = {"BAND": ("sleep", 3, 4), "SMALL": ("sleep", 3, 5), "LARGE": ("lf", 4, 0)}
    for code, (flow, before, after) in cases.items():
        ward.enrol(code)
        stored(ward, day=-7, code=code, **{flow: before})
        reported(ward, code=code, **{flow: after})
    ward.wait(hours=22, minutes=1)
    [digest] = doctor.texts
    assert digest.split("\n\n")[1:] == [
        "LARGE: ⚠️ Worse: Life functioning (LF) 100 → 0† · † by the clinic’s rule",
        "SMALL: ⚠️ Worse: Sleep 3 → 5† (moderate) · † by the clinic’s rule",
        "BAND: No alert, and no score is worse. · Little change: Sleep 4",
    ]


def test_a_footnote_states_a_threshold_only_if_it_is_published(ward):
    def threshold(instrument):
        words = rule_words(instrument, instrument.headline, Words("en"))
        return words.partition("Published threshold of change: ")[2]

    expected = {"pain": "2.", "phq9": "5.", "fss": "1.9.", "barthel": "20.", "sleep": "", "lf": ""}
    library = ward.clinic.library
    assert {flow: threshold(library.instrument(flow)) for flow in expected} == expected
    score = {"id": "mood_total", "name": {"en": "Total", "zh": "总分"}, "rule": "sum", "change": 1}
    assert threshold(own_flow(scores=[score])) == ""
