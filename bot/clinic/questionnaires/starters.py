"""Questions that many wards ask, ready to be added.

A range only says what can be typed. None has a flag: the values that matter are the clinic's.
"""

from bot.clinic.questionnaires.drafts import Pair, Question
from bot.language import N_

STARTERS = {
    "blood_pressure": N_("Blood pressure"),
    "glucose": N_("Blood glucose"),
    "next_visit": N_("Date of the next visit"),
    "medicines": N_("Names of medicines"),
}


def starter_questions(starter: str) -> dict[str, Question]:
    """Return a starter's questions by the word that goes into their ids. An unknown one has none.

    Their words suit a patient and a caregiver alike.
    """
    both = Pair.translated
    millimetres = Pair(en="mmHg", zh="mmHg")
    systolic = Question(
        kind="measure",
        name=both(N_("Systolic pressure")),
        ask=both(N_("What was the upper number of the latest blood pressure?")),
        help=both(N_("It is the larger number, marked SYS on the monitor.")),
        min=50,
        max=300,
        unit=millimetres,
    )
    diastolic = Question(
        kind="measure",
        name=both(N_("Diastolic pressure")),
        ask=both(N_("What was the lower number of the latest blood pressure?")),
        help=both(N_("It is the smaller number, marked DIA on the monitor. It is not the pulse.")),
        min=20,
        max=200,
        unit=millimetres,
    )
    glucose = Question(
        kind="measure",
        name=both(STARTERS["glucose"]),
        ask=both(N_("What was the latest blood glucose before breakfast?")),
        help=both(N_("Copy the number from the meter. Skip this if it was not measured.")),
        min=0.5,
        max=50,
        decimals=1,
        unit=Pair(en="mmol/L", zh="mmol/L"),
    )
    visit = Question(
        kind="date",
        name=both(STARTERS["next_visit"]),
        ask=both(N_("On what date is the next visit to the clinic?")),
        help=both(N_("Skip this if no visit is booked.")),
    )
    medicines = Question(
        kind="text",
        name=both(STARTERS["medicines"]),
        ask=both(N_("Which medicines are being taken now?")),
        help=both(N_("Copy the names from the boxes, all in one message.")),
    )
    return {
        "blood_pressure": {"systolic": systolic, "diastolic": diastolic},
        "glucose": {"glucose": glucose},
        "next_visit": {"next_visit": visit},
        "medicines": {"medicines": medicines},
    }.get(starter, {})
