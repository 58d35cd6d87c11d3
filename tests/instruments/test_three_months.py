"""The modified Rankin grade, and the questions about home."""

from itertools import product

import pytest

from bot.errors import RefusedError
from bot.instruments.comparable import same_scale
from bot.instruments.loader import load_flow
from bot.instruments.route import route
from bot.resources import FLOWS
from bot.spreadsheets.scores import score_sheet
from bot.spreadsheets.upload import Upload
from bot.store.records import Alert
from tests.instruments.forms import LIBRARY, alerts, scored, scores

MRS = LIBRARY.instrument("mrs")


def test_every_set_of_answers_ends_in_the_grade_of_its_branch():
    for answers in product((0, 1), repeat=5):
        alone, does_all, recovered, walks, sits = answers
        independent = (0 if recovered else 1) if does_all else 2
        dependent = 3 if walks else 4 if sits else 5
        assert scores("mrs", answers) == {"mrs_grade": independent if alone else dependent}
        assert scored("mrs", answers)["mrs_grade"].scale == (0, 5)
    assert MRS.count() == 3


@pytest.mark.parametrize(
    ("answers", "possible"),
    [([None], (0, 5)), ([1], (0, 2)), ([1, 1, None], (0, 1)), ([0, None, None, 0], (4, 5))],
)
def test_an_unfinished_branch_has_no_grade(answers, possible):
    grade = scored("mrs", answers)["mrs_grade"]
    assert (grade.value, grade.possible, grade.scale) == (None, possible, (0, 5))


def test_a_table_is_graded_and_an_answer_off_the_branch_is_refused():
    def sheet(rows):
        upload = Upload("forms.csv", f"mrs_1,mrs_2,mrs_3,mrs_4,mrs_5\n{rows}".encode())
        return [row[5:] for row in score_sheet(upload, [MRS])[1][1:]]

    found = sheet("yes,Yes,是,,\n1,0,,,\n否,,,不能,是\n0,,,0,\n")
    assert found == [["0", ""], ["2", ""], ["4", ""], ["", "mrs_grade between 4 and 5"]]
    with pytest.raises(RefusedError):
        sheet("1,1,1,0,0\n")


def edited(tmp_path, old, new, with_given_grade=False):
    path = tmp_path / "mrs.yaml"
    text = (FLOWS / "mrs.yaml").read_text("utf-8")
    if not with_given_grade:
        text = text[: text.index("  - id: mrs_grade")] + text[text.index("scores:") :]
    path.write_text(text.replace(old, new), "utf-8")
    return load_flow(path)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (", grade: 2", "", "the answer 0 to mrs_2 must either"),
        ("[*can, *cannot]", "[{<<: *can, grade: 1}, *cannot]", "the answer 1 to mrs_1 must either"),
        ("    when: {item: mrs_1, values: [0]}\n", "", "one first item"),
        ("rule: grade\n    on_death: 6", "rule: sum", "mrs_2 has a grade"),
    ],
)
def test_a_tree_with_a_loose_end_is_refused(tmp_path, old, new, cause):
    with pytest.raises(RefusedError, match=cause):
        edited(tmp_path, old, new)


def test_a_given_grade_must_offer_the_grades_of_the_tree(tmp_path):
    with pytest.raises(RefusedError, match="must offer each grade"):
        edited(tmp_path, "{value: 5,", "{value: 6,", with_given_grade=True)


def test_another_grade_is_another_scale_and_other_words_are_not(tmp_path):
    assert not same_scale(MRS, edited(tmp_path, "grade: 2", "grade: 3"))
    assert same_scale(MRS, edited(tmp_path, "live by yourself", "live alone"))


def test_the_clinician_reads_the_grade_as_self_reported(ward, doctor, patient):
    ward.assign("P1", "mrs")
    patient.to_question().type("no", "不能", "能").finish()
    assert "mRS (self-reported) 4" in doctor.texts[-1]
    assert "mRS (self-reported): 4 (0–5, lower is better)" in doctor.details()
    assert "Walks without help: No\nSits up without help: Yes" in doctor.texts[-1]


def test_only_a_caregiver_is_asked_how_they_cope():
    home = LIBRARY.instrument("home")
    asked = {who: route(home, {}, who)[-1].key for who in ("patient", "assisted", "caregiver")}
    assert list(asked.values()) == ["home_choking", "home_choking", "home_coping"]


def test_each_yes_about_home_is_a_routine_flag(ward, doctor, patient):
    assert (alerts("home", [1] * 5), alerts("home", [0] * 5)) == ([("flag", 1)] * 5, [])
    ward.assign("P1", "home")
    patient.to_question().type("yes", "no", "没有", "有").finish()
    raised = [(each.kind, each.subject) for each in ward.rows(Alert)]
    assert raised == [("flag", "home_falls"), ("flag", "home_choking")]
    assert "Has had a fall" in doctor.texts[-1]


def test_a_clinician_chooses_one_grade_in_the_chat(ward, doctor, patient):
    doctor.type("/assess P1 mrs").tap("Start")
    assert doctor.screen.labels[:6] == list("012345")
    assert "3. Needs some help, but walks alone" in doctor.screen.text
    doctor.type("3").finish()
    [result] = ward.results()
    assert (result.respondent, result.values, result.rater) == (
        "clinician",
        {"mrs_grade": 3},
        "doctor",
    )
    assert "self-reported" not in doctor.everything
