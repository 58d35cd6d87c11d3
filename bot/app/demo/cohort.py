"""Gives the demo made-up patients whose follow-up is over, so that its outcomes have figures."""

import datetime as dt
import random
from collections import defaultdict
from collections.abc import Sequence

from sqlmodel import col, update

from bot.clinic import people
from bot.clinic.accounts.practice import DEMO_HANDLE
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.follow_up.protocols import Leeway, Step, day_after
from bot.clinic.transaction import Clinic, Work
from bot.language import Words
from bot.spreadsheets.upload import Upload
from bot.spreadsheets.writing import as_csv
from bot.store.people import ClinicField, FieldValue, Patient, Stay
from bot.store.records import Alert, Schedule

_PATIENTS = 42
_DAY = dt.timedelta(days=1)
_MOOD = Step(flows=("phq9",), at=("1m", "3m"), window=Leeway(before="1w", after="1w"))
# The answers that lead to each grade of the mRS, from 0 to 5.
_RANKIN = ("111--", "110--", "10---", "0--1-", "0--01", "0--00")
_IN_A_WHEELCHAIR = "icf17_d465"  # rated in place of walking, never beside it
_Forms = dict[str, list[list[str]]]  # the rows of each questionnaire's table


def add_cohort(clinic: Clinic, _: Words) -> None:
    """Add patients with stays, wards and a diagnosis, and import their paper forms."""
    chance = random.Random(7)
    forms: _Forms = defaultdict(list)
    with clinic.work() as work:
        diagnosis = work.add(ClinicField(name=_("Diagnosis"), is_safe=True))
        ids = []
        for number in range(1, _PATIENTS + 1):
            patient, stay = _admit(work, number, chance, _)
            kind = _("Haemorrhage") if number % 3 == 0 else _("Infarct")
            work.add(FieldValue(patient_id=patient.id, field_id=diagnosis.id, value=kind))
            ability = chance.uniform(0.1, 0.6)
            gain = chance.uniform(-0.2, -0.1) if number % 9 == 0 else chance.uniform(0.05, 0.45)
            _rate_in_hospital(work, forms, patient, stay, (ability, ability + gain), chance)
            _follow_up(work, forms, patient, number, ability + gain, chance)
            ids.append(patient.id)
    for flow, rows in forms.items():
        items = [item.id for item in clinic.library.instrument(flow).scored_items]
        table = as_csv([["patient", "date", "time_point", "respondent", *items], *rows])
        import_forms(clinic, None, flow, Upload("forms.csv", table.encode()))
    with clinic.work() as work:  # their flags were dealt with long ago
        theirs = update(Alert).where(col(Alert.patient_id).in_(ids))
        work.session.exec(theirs.values(closed_at=Alert.raised_at))


def _admit(work: Work, number: int, chance: random.Random, _: Words) -> tuple[Patient, Stay]:
    """Add one patient with their stroke and their stay, and with their follow-up ended."""
    doctor = people.clinician_called(work, DEMO_HANDLE)
    name = _("Made-up patient {n}", n=number)
    patient = people.enrol(work, f"PAST-{number:02}", doctor, _.language, name)
    stroke = work.now.date() - (35 + 5 * number) * _DAY
    admitted = stroke + chance.randint(5, 12) * _DAY
    discharged = admitted + chance.randint(14, 24) * _DAY
    patient.stroke_on = stroke
    patient.home_since = discharged
    patient.enrolled_at = dt.datetime.combine(admitted, dt.time(), dt.UTC)
    patient.discharged_at = work.now
    if number % 16 == 0:
        patient.died_on = stroke + 50 * _DAY
    ward = _("East ward") if number % 2 else _("West ward")
    stay = Stay(patient_id=patient.id, admitted_on=admitted, discharged_on=discharged, ward=ward)
    return patient, work.add(stay)


def _rate_in_hospital(
    work: Work,
    forms: _Forms,
    patient: Patient,
    stay: Stay,
    abilities: tuple[float, float],
    chance: random.Random,
) -> None:
    """Fill in Barthel and ICF-RS-17 at admission and at discharge. Ability runs from 0 to 1."""
    days = {"admission": stay.admitted_on, "discharge": stay.discharged_on}
    for instrument in work.clinic.library.instruments(["barthel", "icf17"]):
        for (point, day), ability in zip(days.items(), abilities, strict=True):
            level = ability if instrument.better == "higher" else 1 - ability
            answers = [
                "" if item.id == _IN_A_WHEELCHAIR else _near(level, item.values, chance)
                for item in instrument.scored_items
            ]
            forms[instrument.id].append([patient.code, str(day), point, "clinician", *answers])


def _follow_up(
    work: Work, forms: _Forms, patient: Patient, number: int, ability: float, chance: random.Random
) -> None:
    """Add a finished protocol, and the forms of those who lived. Some are late, or never come."""
    home, stroke = patient.home_since, patient.stroke_on
    assert home is not None
    assert stroke is not None
    today = work.now.date()
    steps = [_MOOD.model_dump(mode="json")]
    work.add(
        Schedule(
            patient_id=patient.id, protocol="stroke", steps=steps, starts_on=home, next_on=today
        )
    )
    if patient.died_on:
        return
    lateness = (20 if number % 11 == 0 else 0) * _DAY
    mood = chance.uniform(0.2, 0.7)
    for point in _MOOD.at[:1] if number % 7 == 0 else _MOOD.at:
        day = day_after(home, point) + (lateness if point == "3m" else 0 * _DAY)
        answers = [_near(mood, range(4), chance) for _item in range(8)]
        if day < today:
            forms["phq9"].append([patient.code, str(day), point, "patient", *answers, "0"])
        mood -= chance.uniform(-0.2, 0.5)
    day = stroke + 90 * _DAY + lateness
    if day < today and number % 13:
        answers = [e.strip("-") for e in _RANKIN[int(_near(1 - ability, range(6), chance))]]
        forms["mrs"].append([patient.code, str(day), "90d", "patient", *answers])


def _near(level: float, values: Sequence[float], chance: random.Random) -> str:
    """Return a value at about this level, where 0 is the lowest and 1 the highest."""
    place = round(chance.gauss(level, 0.15) * (len(values) - 1))
    return str(values[min(max(place, 0), len(values) - 1)])
