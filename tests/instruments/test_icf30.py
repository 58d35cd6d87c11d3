import pytest

from bot.instruments.loader import Library
from bot.instruments.route import item_values, route
from bot.instruments.scoring import band_of, fired, score_form, score_table

ICF30 = Library().instrument("icf30")
CODES = [
    *("b130", "d920", "d850", "d570", "b134", "b640", "b620", "d230", "d240", "d470"),
    *("d640", "d660", "d710", "d770", "b280", "b455", "d410", "d415", "d455", "b710"),
    *("b730", "d510", "d520", "d530", "d550", "d540", "d450", "d465", "d420", "b152"),
]
RATINGS = ["b134", "b640", "d770", "b280", "b152"]
CHECKLISTS = ["b710", "b730"]
SELF_CARE = {
    "en": ["Alone", "watch or prompt", "less than half", "half or more"],
    "zh": ["自己完成", "要人看着", "不到一半", "一半或更多"],
}
# For these items, words that tell each option from the others, from the healthiest to the worst.
WORDS = {
    "en": {
        "b130": ["Full of", "good deal", "moderate", "little", "None"],
        "d920 d850": ["Not at all", "Mildly", "Moderately", "Severely", "Completely"],
        "d570 d240": ["Fully", "Mostly", "some help", "constant", "Not at all"],
        "b620": ["No trouble", "little", "Moderate", "A lot", "Worst"],
        "d230": ["Without help", "breaks", "some help", "constant", "Not at all"],
        "d470": ["All of them", "one without help", "some help", "constant", "None"],
        "d640 d660": ["Completely", "Mostly", "Moderately", "A little", "Not at all"],
        "d710": ["No problem", "Mild", "Moderate", "Severe", "Complete"],
        "b455": ["No limit", "stairs", "corridor", "room", "lie down"],
        "d410": ["All seven", "Six", "Four or five", "One to three", "None"],
        "d415": ["All four", "Three", "Two", "One", "None"],
        "d455": ["Four or more", "Three", "Two", "One", "None"],
        "d510 d520 d530 d550 d540 d420": [*SELF_CARE["en"], "Others do all"],
        "d450 d465": [*SELF_CARE["en"], "Cannot"],
    },
    "zh": {
        "b130": ["非常充沛", "比较充沛", "一般", "一点", "完全没有"],
        "d920 d850": ["没有影响", "一点", "中等", "很大", "完全"],
        "d570 d240": ["完全不用", "大多不用", "帮一帮", "一直", "做不了"],
        "b620": ["没有问题", "一点", "中等", "很大", "极点"],
        "d230": ["自己能完成", "歇一歇", "帮一帮", "一直", "做不了"],
        "d470": ["每一种都", "至少一种不用", "帮一帮", "一直", "用不了"],
        "d640 d660": ["完全能", "大部分", "能做一部分", "一点", "做不了"],
        "d710": ["没有", "轻度", "中度", "重度", "完全"],
        "b455": ["不受限", "楼梯", "走廊", "房间", "卧床"],
        "d410": ["七种", "六种", "四到五", "一到三", "也不能"],
        "d415 d455": ["四种", "三种", "两种", "一种", "也不能"],
        "d510 d520 d530 d550 d540 d420": [*SELF_CARE["zh"], "完全靠别人"],
        "d450 d465": [*SELF_CARE["zh"], "完全不能"],
    },
}
ENDS = {
    "en": (("No ",), ("Worst", "Unbearable")),
    "zh": (("没有", "一点也不"), ("问题严重", "疼得")),
}


def item(code):
    return ICF30.item(f"icf30_{code}")


def values(answers):
    return item_values(ICF30, {f"icf30_{code}": str(each) for code, each in answers.items()})


def value(code, answer):
    return values({code: answer})[f"icf30_{code}"]


def totals(answers):
    """The sum, the count rated, and the sums of body functions and of activities."""
    table = score_table(score_form(ICF30, values(answers)))
    return [table[f"icf30_{name}"] for name in ("sum", "rated", "body", "activity")]


def ticks(code, count):
    return ",".join(site.code for site in item(code).sites[:count]) or "none"


def choices(language, rank):
    """For each item with options, the shortest option that has the words of this rank."""
    return {
        code: min(
            (option for option in item(code).options if words[rank] in option.label.to(language)),
            key=lambda option: len(option.label.to(language)),
        ).code
        for codes, words in WORDS[language].items()
        for code in codes.split()
    }


def test_the_30_categories_stand_in_the_sources_order_each_from_0_to_4():
    found = [(each.id, each.icf, each.values) for each in ICF30.items]
    assert found == [(f"icf30_{code}", code, (0, 1, 2, 3, 4)) for code in CODES]
    for each in ICF30.items:
        assert [option.value for option in each.options] in ([], [0, 1, 2, 3, 4])
    bands = [band_of(ICF30.item_bands, n).id for n in range(5)]
    assert bands == ["none", "mild", "moderate", "severe", "complete"]
    assert ICF30.better == "lower"


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("qualifier", range(5))
def test_the_words_of_each_option_give_its_qualifier(language, qualifier):
    assert list(values(choices(language, qualifier)).values()) == [qualifier] * 23


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize(("end", "expected"), [(0, [0, 30, 0, 0]), (-1, [120, 30, 36, 84])])
def test_the_healthiest_words_score_0_and_the_worst_120(language, end, expected):
    answers = choices(language, end) | {code: ticks(code, 18 if end else 0) for code in CHECKLISTS}
    for code in RATINGS:
        ends = {0: item(code).low.to(language), 10: item(code).high.to(language)}
        (answers[code],) = [n for n, words in ends.items() if words.startswith(ENDS[language][end])]
    assert totals(answers) == expected


def test_housework_takes_the_options_of_assisting_others():
    assert item("d640").options == item("d660").options


@pytest.mark.parametrize("code", RATINGS)
def test_a_rating_has_this_instruments_own_bands_and_is_never_borrowed(code):
    assert [value(code, n) for n in range(11)] == [0, 1, 1, 2, 2, 3, 3, 3, 3, 3, 4]
    assert item(code).same_as is None


@pytest.mark.parametrize("code", CHECKLISTS)
def test_a_checklist_of_18_sites_is_banded_by_its_count(code):
    limb = ["shoulder", "elbow", "wrist", "hand", "hip", "knee", "ankle", "foot"]
    sides = [f"{side} {site}" for side in ("Left", "Right") for site in limb]
    assert [site.label.en for site in item(code).sites] == [*sides, "Neck", "Trunk"]
    found = [value(code, ticks(code, count)) for count in range(19)]
    assert found == [0, *[1] * 4, *[2] * 4, *[3] * 9, 4]


def test_not_specified_and_not_applicable_are_kept_and_never_summed():
    answers = {"b130": 2, "d920": 1, "b640": "not_specified", "d850": "not_applicable"}
    assert list(values(answers).values()) == [2, 1, 9, 8]
    assert totals(answers) == [3, 2, 2, 1]
    assert totals({"b710": "not_applicable", "d450": "skip"}) == [None, 0, None, None]


def test_a_rating_of_8_or_9_is_a_rating_but_on_paper_it_is_the_qualifier():
    assert totals({"b134": 8, "b280": 9}) == [6, 2, 6, None]
    assert totals({"b134": "=8", "b280": "=9", "b152": "=3"}) == [3, 1, 3, None]


@pytest.mark.parametrize("respondent", ["patient", "assisted", "caregiver"])
def test_items_13_16_20_and_21_are_for_a_clinician_alone(respondent):
    asked = [question.item.icf for question in route(ICF30, {}, respondent)]
    assert asked == [code for n, code in enumerate(CODES, 1) if n not in (13, 16, 20, 21)]
    assert [question.item.icf for question in route(ICF30, {}, "clinician")] == CODES


def test_a_caregiver_is_asked_about_the_patient():
    for question in route(ICF30, {}, "caregiver"):
        ask = question.item.ask.caregiver
        assert "the patient" in ask.en
        assert "患者" in ask.zh
        assert "you" not in ask.en.lower()
        assert "您" not in ask.zh


def test_only_emotion_looks_back_two_weeks():
    recalls = {each.icf: each.recall.en for each in ICF30.items if each.recall}
    assert recalls == {"b152": "Over the last 2 weeks"}


def test_pain_in_this_instruments_severe_band_is_flagged():
    assert [rule.kind for rule, _ in fired(ICF30, values({"b280": 5}))] == ["flag"]
    assert fired(ICF30, values({"b280": 4})) == []
    assert fired(ICF30, values({"b280": "not_applicable"})) == []
