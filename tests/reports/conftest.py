import pytest

from tests.reports.forms import enrolled, numbered, store


@pytest.fixture
def filled(ward):
    """Patient 007 with a prorated PHQ-9, an FSS, a caregiver's pain rating and an ICF-RS 30."""
    enrolled(ward, "007", name="测试患者")
    store(ward, "phq9", numbered("phq9", 1, 2, 3, None, 1, 1, 1, 1, 0), "007")
    store(ward, "fss", numbered("fss", 4, 4, 4, 4, 4, 4, 4, 4, 6), "007", day=1)
    store(ward, "pain", {"pain": 7}, "007", day=2, respondent="caregiver")
    icf = {"icf30_b130": "=3", "icf30_d850": "not_applicable", "icf30_b640": "not_specified"}
    store(ward, "icf30", icf, "007", day=3, respondent="clinician")
    return ward
