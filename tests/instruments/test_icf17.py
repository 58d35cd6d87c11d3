import operator
import re

import pytest

from bot.instruments.loader import Library
from bot.instruments.route import item_values, route
from bot.instruments.scoring import band_of, conflict, fired, score_form, score_table

ICF17 = Library().instrument("icf17")
CODES = [
    *("b130", "b134", "b152", "b280", "b455", "b620", "b710", "b730", "d230"),
    *("d410", "d450", "d465", "d510", "d530", "d540", "d550", "d710"),
]
SELF_RATED = ["b134", "b152", "b280"]
PERFORMANCE = ["b455", "b620", "d230", "d410", "d450", "d465", "d510", "d530", "d540", "d550"]
LIMB = ["shoulder", "elbow", "wrist", "hip", "knee", "ankle"]
LIMBS = [f"{side}_{joint}" for side in ("left", "right") for joint in LIMB]
in_both_languages = pytest.mark.parametrize("language", ["en", "zh"])


def item(code):
    return ICF17.item(f"icf17_{code}")


def named(answers):
    return {f"icf17_{key}": str(code) for key, code in answers.items()}


def value(code, answers):
    walks = {"mobility": int(code != "d465")}
    return item_values(ICF17, named(walks | answers))[f"icf17_{code}"]


def totals(answers):
    return score_table(score_form(ICF17, item_values(ICF17, named(answers))))


def keys(answers, respondent="clinician"):
    return [each.key.removeprefix("icf17_") for each in route(ICF17, named(answers), respondent)]


def sites(code, findings):
    return {code: "guided", f"{code}.pick": ",".join(findings) or "none"}


def joints(**findings):
    answers = sites("b710", findings)
    for joint, (movement, figure) in findings.items():
        answers |= {f"b710.{joint}": movement, f"b710.{joint}.{movement}": figure}
    return value("b710", answers)


def muscles(language="en", **grades):
    answers = sites("b730", grades)
    for part in item("b730").parts:
        for option in part.options:
            if grades.get(part.id) in re.findall(r"\d[+-]?", option.label.to(language)):
                answers[f"b730.{part.id}"] = option.code
    return value("b730", answers)


BOUNDS = [
    (r"(?:over|(?<!不)超过) (\d+)", operator.gt),
    (r"(?:up to|不超过) (\d+)", operator.le),
    (r"(?:under|不足) (\d+)", operator.lt),
    (r"(\d+)\D*(?:or more|或更)", operator.ge),
    (r"(\d+)\D*or less", operator.le),
    (r"(\d+)–", operator.ge),
    (r"–(\d+)", operator.le),
]


def describes(words, figure):
    """Whether words such as "over 10%, up to 30%" or "2 steps" take in this figure."""
    words = words.lower().replace("once", "1").replace("twice", "2")
    tests = [holds(figure, int(n)) for form, holds in BOUNDS for n in re.findall(form, words)]
    return all(tests) if tests else str(figure) in re.findall(r"\d+", words)


def scores_described(code, levels, clause, figure, language):
    """The score of every option at these levels whose words take in the figure."""
    return [
        value(code, {code: level.code, f"{code}.{level.code}": option.code})
        for level in item(code).levels
        if level.code in levels.split()
        for option in level.options
        if describes(re.split("[;；]", option.label.to(language))[clause], figure)
    ]


def test_the_17_categories_stand_in_the_manuals_order_each_from_0_to_10():
    found = [(each.id, each.icf, each.values) for each in ICF17.scored_items]
    assert found == [(f"icf17_{code}", code, tuple(range(11))) for code in CODES]
    assert (ICF17.better, ICF17.recall_days) == ("lower", 2)
    assert not any(each.recall for each in ICF17.items)


def test_items_are_banded_by_the_five_levels_and_the_sum_is_not():
    bands = [band_of(ICF17.item_bands, n).id for n in range(11)]
    assert bands == ["none", *["mild"] * 3, *["moderate"] * 3, *["severe"] * 3, "complete"]
    assert not any(score.bands or score.change for score in ICF17.scores)


@pytest.mark.parametrize("respondent", ["patient", "assisted", "caregiver"])
def test_only_sleep_emotion_and_pain_are_self_rated(respondent):
    assert keys({}, respondent) == SELF_RATED
    assert [item(code).same_as for code in SELF_RATED] == ["sleep", "emotion", "pain"]


def test_a_performance_item_asks_the_level_and_then_the_score_within_it():
    for code in PERFORMANCE:
        levels = [[option.value for option in level.options] for level in item(code).levels]
        assert levels == [[0], [1, 2, 3], [4, 5, 6], [7, 8, 9], [10]]
    assert "d510.moderate" in keys({"d510": "moderate"})
    assert value("d510", {"d510": "moderate"}) is None
    assert not any(key.startswith("d510.") for key in keys({"d510": "complete"}))


HELP = {1: 4, 10: 4, 10.5: 5, 30: 5, 30.5: 6, 50: 6, 50.5: 7, 60: 7, 61: 8, 80: 8, 81: 9, 99: 9}
SUPERVISION = {1: 1, 30: 1, 30.5: 2, 60: 2, 60.5: 3, 100: 3}
MINUTES = {180: 4, 121: 4, 120: 5, 91: 5, 90: 6, 60: 6, 59: 7, 40: 7, 39: 8, 20: 8, 19: 9}
WEEKLY = {1: 4, 2: 4, 3: 5, 4: 5, 5: 6, 6: 6}
HELPED = "moderate severe"
# The item, its levels, which clause of each option to read, and the score of each figure.
EDGES = [
    ("d450", "mild", 0, {500: 1, 400: 1, 100: 1, 99: 2, 51: 2, 50: 3, 10: 3}),
    ("d450", "moderate", 0, {29: 4, 30: 4, 31: 5, 70: 5, 71: 6}),
    ("d450", "severe", 0, {29: 7, 30: 7, 31: 8, 70: 8, 71: 9, 99: 9}),
    ("d465", "mild", 0, {101: 1, 100: 2, 50: 2, 49: 3}),
    ("d465", HELPED, 0, HELP),
    ("b455", HELPED, 0, MINUTES),
    ("b455", "mild", 1, {3: 1, 10: 1, 11: 2, 20: 2, 21: 3}),
    ("b620", "mild", 0, {2: 1, 3: 1, 4: 2, 5: 2, 6: 3}),
    ("b620", "moderate", 0, WEEKLY),
    ("b620", "severe", 0, {1: 7, 2: 8, 3: 9, 4: 9}),
    ("b620", HELPED, 1, HELP),
    ("d230", HELPED, 0, HELP),
    ("d410", "mild", 0, {49: 2, 50: 3}),
    ("d410", "moderate", 0, {49: 5, 50: 6}),
    ("d410", "severe", 0, {49: 8, 50: 9}),
    ("d510", HELPED, 0, {1: 4, 2: 5, 3: 6, 4: 7, 5: 7, 6: 8, 7: 8, 8: 9, 9: 9}),
    ("d530", f"{HELPED} complete", 0, {1: 4, 2: 5, 3: 6, 4: 7, 5: 8, 6: 9, 7: 10}),
    ("d540", HELPED, 0, {1: 4, 2: 5, 3: 6, 4: 7, 5: 8, 6: 9}),
    ("d550", HELPED, 0, HELP),
    ("d550", "moderate", 1, WEEKLY),
    ("d550", "severe", 1, {1: 7, 2: 8, 3: 9, 4: 9}),
    *[(code, "mild", 0, SUPERVISION) for code in ("d230", "d510", "d530", "d540", "d550")],
]


@in_both_languages
@pytest.mark.parametrize(("code", "levels", "clause", "expected"), EDGES)
def test_a_figure_at_an_edge_fits_the_words_of_one_score(code, levels, clause, expected, language):
    found = {n: scores_described(code, levels, clause, n, language) for n in expected}
    assert found == {n: [score] for n, score in expected.items()}


@in_both_languages
def test_training_is_mild_only_beyond_180_minutes(language):
    assert scores_described("b455", "mild moderate", 0, 180, language) == [4]
    assert scores_described("b455", "mild moderate", 0, 181, language) == [1, 2, 3]


@in_both_languages
def test_400_metres_is_normal_in_a_wheelchair_and_not_yet_on_foot(language):
    assert scores_described("d465", "normal", 0, 400, language) == [0]
    assert scores_described("d450", "normal", 0, 400, language) == []
    assert scores_described("d450", "normal", 0, 401, language) == [0]


def test_two_or_three_voids_are_counted_per_night():
    label = item("b620").levels[1].options[0].label
    assert "2–3 times a night" in label.en
    assert "每晚排尿 2–3 次" in label.zh


BEST = {
    "en": "^Independent|no fatigue|^Normal|alone$|no risk|never chokes|Very good|all correct"
    "|3 correct|it correctly|all 3$|^No problem|^No pain",
    "zh": "^独立|不觉疲劳|都正常|很好|全部正确|全对|全部做对|完全正确|没有问题|不疼",
}
WORST = {
    "en": "(?i)wholly dependent|^cannot|very poor|cannot answer|all wrong|none$|worst|unbearable",
    "zh": "完全依赖|完全不能|极易疲劳|很差|不能回答|听不懂|说不出|极点|无法忍受",
}


def answered_by_words(pattern, language, walks):
    """The answers of someone who, at each question, takes the one choice with these words."""
    answers = {"mobility": walks, "b130": "guided", "d710": "guided"}
    for question in route(ICF17, named(answers), "clinician"):
        part = question.part
        offered = {each.code: each.label for each in part.levels or part.options}
        if part.kind == "rating":
            offered = {part.min: part.low, part.max: part.high}
        if offered and not part.routing:
            (chosen,) = [c for c, text in offered.items() if re.search(pattern, text.to(language))]
            answers[question.key.removeprefix("icf17_")] = chosen
    return answers


@in_both_languages
@pytest.mark.parametrize("walks", [1, 0])
def test_the_healthiest_words_score_0_and_the_worst_160(language, walks):
    best = answered_by_words(BEST[language], language, walks)
    best |= sites("b710", []) | sites("b730", [])
    assert totals(best) == {"icf17_sum": 0, "icf17_rated": 16}
    worst = answered_by_words(WORST[language], language, walks)
    worst |= sites("b710", ["left_hip"]) | {"b710.left_hip": "lost", "b710.left_hip.lost": 100}
    worst |= sites("b730", ["left_hip"]) | {"b730.left_hip": 10}
    assert totals(worst) == {"icf17_sum": 160, "icf17_rated": 16}


def test_someone_who_can_walk_is_rated_on_walking_and_never_on_both():
    assert {"d450", "d465"} & set(keys({"mobility": 1})) == {"d450"}
    assert {"d450", "d465"} & set(keys({"mobility": 0})) == {"d465"}
    labels = {option.value: option.label for option in item("mobility").options}
    assert (labels[1].en, labels[1].zh) == ("Yes, can walk", "能步行")
    changed_mind = {"mobility": 0, "d450": "complete", "d465": "mild", "d465.mild": 2}
    assert totals(changed_mind) == {"icf17_sum": 2, "icf17_rated": 1}
    assert conflict(ICF17, {"icf17_d450": 3, "icf17_d465": 2}) == (item("d450"), item("d465"))


@pytest.mark.parametrize("code", ["b130", "d710"])
def test_energy_and_interaction_are_each_the_sum_of_five_parts(code):
    parts = item(code).parts
    assert [[option.value for option in part.options] for part in parts] == [[0, 1, 2]] * 5
    given = {f"{code}.{part.id}": n for part, n in zip(parts, [2, 1, 0, 2, 1], strict=True)}
    assert value(code, {code: "guided"} | given) == 6
    assert value(code, {code: "guided"} | given | {f"{code}.{parts[2].id}": "skip"}) is None


NORMAL = {
    "shoulder": {"flexion": 180, "extension": 50, "adduction": 45, "abduction": 180},
    "elbow": {"arc": 150},
    "wrist": {"flexion": 90, "extension": 70},
    "hip": {"flexion": 125, "extension": 15, "abduction": 45, "adduction": 45},
    "knee": {"arc": 150},
    "ankle": {"dorsiflexion": 20, "plantarflexion": 45},
    "cervical": {"flexion": 45, "extension": 45, "lateral": 45, "rotation": 80},
    "thoracolumbar": {"flexion": 80, "extension": 30, "lateral": 40, "rotation": 45},
}


def test_each_joint_is_measured_against_the_manuals_normal_range_and_shows_it():
    assert [joint.id for joint in item("b710").parts] == [*LIMBS, "cervical", "thoracolumbar"]
    for joint in item("b710").parts:
        *angles, lost = joint.parts
        assert {each.id: each.normal for each in angles} == NORMAL[joint.id.split("_")[-1]]
        assert (lost.unit, lost.max) == ("percent", 100)
        for angle in angles:
            assert f"{angle.normal}°" in angle.name.en
            assert f"{angle.normal}°" in angle.name.zh
            assert angle.max > angle.normal


def test_a_joint_scores_a_point_for_each_tenth_of_its_range_lost():
    assert joints(left_knee=("lost", 0)) == 0
    for score in range(1, 11):
        assert joints(left_knee=("lost", score * 10 - 9)) == score
        assert joints(left_knee=("lost", score * 10)) == score


@pytest.mark.parametrize(
    ("joint", "movement", "degrees", "score"),
    [
        ("left_shoulder", "flexion", 190, 0),
        ("left_shoulder", "flexion", 180, 0),
        ("left_shoulder", "flexion", 162, 1),  # exactly 10% lost
        ("left_shoulder", "flexion", 161, 2),  # 10.6%
        ("left_shoulder", "flexion", 18, 9),  # exactly 90%
        ("left_shoulder", "flexion", 17, 10),
        ("right_hip", "flexion", 112, 2),  # 10.4%, which is not first rounded to 10
        ("right_wrist", "extension", 49, 3),  # exactly 30%
        ("right_elbow", "arc", 100, 4),
        ("right_ankle", "dorsiflexion", 0, 10),
    ],
)
def test_a_measured_angle_is_scored_by_what_is_lost(joint, movement, degrees, score):
    assert joints(**{joint: (movement, degrees)}) == score


@in_both_languages
def test_muscle_grades_run_from_5_as_0_to_1_or_0_as_10(language):
    assert [part.id for part in item("b730").parts if part.lettered] == LIMBS
    grades = ["5", "4+", "4", "4-", "3+", "3", "3-", "2+", "2", "2-", "1", "0"]
    assert [muscles(language, right_wrist=grade) for grade in grades] == [*range(11), 10]


def test_joints_and_muscles_are_the_mean_over_affected_sites_rounded_half_up():
    assert joints(left_shoulder=("flexion", 150), left_ankle=("lost", 30)) == 3  # 2 and 3
    assert joints(left_hip=("lost", 5), left_knee=("lost", 5), cervical=("lost", 15)) == 1
    assert muscles(left_hip="3+", left_knee="3") == 5  # 4 and 5
    hemiplegia = dict(zip(LIMBS[:6], ["2", "2", "1", "4", "3", "2-"], strict=True))
    assert muscles(**hemiplegia) == 7  # 8, 8, 10, 2, 5 and 9


def test_a_site_that_proves_normal_is_not_an_affected_site():
    assert joints(left_hip=("lost", 10), left_knee=("arc", 150), left_ankle=("lost", 0)) == 1
    assert muscles(left_wrist="2", left_hip="5") == 8
    assert muscles(left_hip="5") == muscles() == joints() == 0


def test_a_ticked_site_without_a_finding_leaves_the_item_unrated():
    assert value("b730", sites("b730", ["left_hip", "left_knee"]) | {"b730.left_hip": 2}) is None


@pytest.mark.parametrize("code", [code for code in CODES if code not in SELF_RATED])
def test_the_score_can_be_entered_directly(code):
    assert item(code).direct
    assert value(code, {code: "direct", f"{code}.direct": 7}) == 7


def test_an_item_not_assessed_asks_why_and_is_left_out_of_the_sum_and_the_count():
    answers = dict.fromkeys(CODES, "=3") | {"mobility": 0, "b730": "na"}
    assert ICF17.not_assessed
    assert "b730.reason" in keys(answers)
    assert totals(answers) == {"icf17_sum": 45, "icf17_rated": 15}
    assert totals({"b730": "na"}) == {"icf17_sum": None, "icf17_rated": 0}


def test_avoiding_0_is_guidance_and_is_not_enforced():
    for each in ICF17.scored_items:
        assert "Avoid 0" in each.help.to("en", "clinician")
        assert "不宜评 0 分" in each.help.to("zh", "clinician")
    assert value("d510", {"d510": "normal"}) == 0


def test_severe_pain_is_flagged():
    assert [rule.kind for rule, _ in fired(ICF17, {"icf17_b280": 7})] == ["flag"]
    assert fired(ICF17, {"icf17_b280": 6}) == []
