"""A small trial of PHQ-9, whose figures can be worked out by hand."""

from bot.store.people import ClinicField, FieldValue
from tests.reports.forms import numbered, store

# Each patient's arm, clinician, and totals at 0d and 4w.
PATIENTS = {
    "A1": ("active", "doctor", 20, 4),
    "A2": ("active", "doctor", 12, 6),
    "A3": ("active", "doctor", 10, 9),
    "A4": ("active", "other", 8, 14),
    "A5": ("active", "other", 15, 7),
    "B1": ("[b]=sham", "other", 23, 27),
    "B2": ("[b]=sham", "other", 19, None),
}


def phq9(total):
    return numbered("phq9", *(min(3, max(0, total - 3 * n)) for n in range(9)))


def run_trial(ward, *, is_safe=True):
    """`doctor` must be there already."""
    ward.add_clinician("other")
    with ward.work() as work:
        arm = work.add(ClinicField(name="arm", is_safe=is_safe))
    for code, (value, clinician, first, later) in PATIENTS.items():
        patient = ward.enrol(code, clinician, name=f"Name of {code}")
        with ward.work() as work:
            work.add(FieldValue(patient_id=patient.id, field_id=arm.id, value=value))
        store(ward, "phq9", phq9(first), code, -40, time_point="0d")
        if later is not None:
            store(ward, "phq9", phq9(later), code, -12, time_point="4w")
