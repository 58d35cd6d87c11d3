"""Each instrument against its source form: items, order, values, direction and rulings."""

import json
import re

import pytest

from bot.conversation.asking import Asking
from bot.conversation.reading.replies import read_reply
from bot.conversation.state import Form
from bot.instruments.describe import Describer
from bot.instruments.route import route
from bot.language import Words
from tests.instruments.forms import LIBRARY, choose, scored
from tests.shared import shared_file

# For each item in order, what it must mention: English words, then Chinese.
TOPICS = {
    "sleep": ["sleep, problem / 睡眠, 问题"],
    "pain": ["pain / 疼"],
    "emotion": ["emotions, problem / 情绪, 问题"],
    "phq9": [
        "enjoy, interest / 兴趣, 没意思",
        "low, depressed, hope / 低落, 消沉, 希望",
        "get to sleep, stay asleep, too much / 睡不着, 醒, 太多",
        "tired, energy / 累, 没精神",
        "appetite, too much / 胃口, 吃得太多",
        "badly, failure, disappointed, family / 不好, 失败, 辜负, 家人",
        "mind on, newspaper, TV / 专心, 报纸, 电视",
        "slow, movement, speech, notice, restless / 慢, 动作, 说话, 别人, 坐不住",
        "dead, harming, any way / 死, 伤害自己, 不论哪种方式",
    ],
    "fss": [
        "less drive / 劲头就小",
        "Exercising / 运动",
        "tired quickly / 动不动",
        "body / 身体活动",
        "often, trouble / 经常, 麻烦",
        "physically active for long / 长时间",
        "duties, responsible / 负责",
        "one of the three / 前三位",
        "job, home life, others / 工作, 家庭, 来往",
    ],
    "ssqol": [
        "help, bathe, shower / 洗澡, 帮忙",
        "Walking, wheelchair, more rest stops / 走路, 轮椅, 希望的多",
        "buttons, hard / 扣子, 费劲",
        "again, understood / 再说, 听得懂",
        "hard, see the TV / 看不清电视, 很难",
        "at home, hard / 家务, 吃力",
        "hard, remember / 记事情有困难",
        "burden, family / 拖累, 家人",
        "physical, seeing people / 身体, 来往",
        "personality / 性格",
        "lost heart / 往后, 没有信心",
        "Tiredness, wanted to do / 累, 做不了想做的事",
    ],
    "lf": [
        "sit for 2 hours / 坐 2 小时",
        "chair with no arms / 没有扶手",
        "stand for 30 minutes / 站 30 分钟",
        "stand for 2 hours / 站 2 小时",
        "tiptoe / 脚尖",
        "bend, squat, kneel / 弯腰, 蹲, 跪",
        "walk 400 metres / 走 400 米",
        "walk 1 kilometre / 走 1 公里",
        "one floor, 10–12, no rest / 一层楼, 10–12, 不歇",
        "into a car, out / 上下, 汽车",
        "pick up, use, small / 拿起, 使用, 小物件",
        "container, bottle / 容器, 瓶盖",
        "push, pull, large / 推, 拉, 大件",
        "behind / 背后",
        "above / 头顶",
        "lift, 5 kg / 提, 5 公斤",
        "bath, shower / 盆浴, 淋浴",
        "into bed, out / 上床, 下床",
        "meal / 饭",
        "money / 钱",
        "public transport / 公共交通",
        "light, home / 轻, 家务",
        "take part, indoors, reading, TV, radio / 室内, 书, 电视, 广播",
        "club, worship, volunteer / 社团, 宗教, 志愿",
        "shops, film, sports / 买东西, 电影, 体育",
    ],
    "barthel": [
        "bowels / 大便",
        "bladder / 小便",
        "face, combing, teeth, shaving / 洗脸, 梳头, 刷牙, 刮胡子",
        "bath / 洗澡",
        "toilet / 厕所",
        "eating / 吃饭",
        "dressed / 穿衣",
        "bed, chair, back / 床, 椅子, 回到",
        "level ground, 45 metres / 平地, 45 米",
        "stairs / 楼梯",
    ],
    "background": [
        "old / 岁",
        "gender / 性别",
        "income, month, CNY / 收入, 每月, 人民币",
        "education / 学历",
        "marital / 婚姻",
        "work / 工作",
        "live with / 一起住",
    ],
}

# Each scale's options in order: value, English, Chinese.
OPTIONS = {
    "phq9": "0 Not at all 完全没有; 1 Several days 几天; 2 More than half the days 超过一半的天数; "
    "3 Nearly every day 几乎每天",
    "fss": "1 Completely disagree 完全不同意; 2 Disagree 不同意; 3 Slightly disagree 有点儿不同意; "
    "4 Neutral 中立; 5 Slightly agree 有点儿同意; 6 Agree 同意; 7 Fully agree 完全同意",
    "ssqol": "1 Strongly agree 强烈同意; 2 Moderately agree 适度同意; "
    "3 Neither agree nor disagree 既不同意也不反对; 4 Moderately disagree 适度不同意; "
    "5 Strongly disagree 强烈不同意",
    "lf": "4 No difficulty 没有困难; 3 A little difficulty 稍有困难; 2 Some difficulty 有些困难; "
    "1 A lot of difficulty 非常困难; 0 Cannot do 做不到",
}

# The healthiest and the least healthy words: for every item, or item by item.
EXTREMES = [
    ("phq9", "en", "Not at all", 0, "Nearly every day", 27),
    ("phq9", "zh", "完全没有", 0, "几乎每天", 27),
    ("fss", "en", "Completely disagree", 1, "Fully agree", 7),
    ("fss", "zh", "完全不同意", 1, "完全同意", 7),
    ("ssqol", "en", "Strongly disagree", 60, "Strongly agree", 12),
    ("ssqol", "zh", "强烈不同意", 60, "强烈同意", 12),
    ("lf", "en", "No difficulty", 100, "Cannot do", 0),
    ("lf", "zh", "没有困难", 100, "做不到", 0),
    (
        "barthel",
        "en",
        "Full control|Full control|all alone|alone|all alone|no help|Dresses alone|Does it alone"
        "|more alone|alone",
        100,
        "No control|No control|Needs help|Needs help|Relies|Cannot|Relies|Cannot|Cannot|Cannot",
        0,
    ),
    (
        "barthel",
        "zh",
        "完全能|完全能|都能自己|能自己|都能自己|能自己吃普通|都能自己穿|能自己|自己能走|能自己",
        100,
        "控制不住|控制不住|需要人|需要人|全靠|不能|全部靠|做不到|不能|不能",
        0,
    ),
]


@pytest.mark.parametrize("flow", TOPICS)
@pytest.mark.parametrize("respondent", ["patient", "caregiver"])
def test_the_items_ask_what_the_source_asks_in_its_order(flow, respondent):
    for item, topic in zip(LIBRARY.instrument(flow).items, TOPICS[flow], strict=True):
        for language, words in zip(["en", "zh"], topic.split(" / "), strict=True):
            asked = item.ask.to(language, respondent).replace("**", "")
            assert [word for word in words.split(", ") if word not in asked] == [], asked


@pytest.mark.parametrize(
    ("flow", "count"), [("phq9", 9), ("fss", 9), ("ssqol", 12), ("lf", 25), ("barthel", 10)]
)
def test_items_are_numbered_in_order_and_always_asked(flow, count):
    items = LIBRARY.instrument(flow).items
    assert [item.id for item in items] == [f"{flow}_{n}" for n in range(1, count + 1)]
    assert not any(item.when or item.respondents for item in items)


@pytest.mark.parametrize("flow", OPTIONS)
def test_every_item_has_the_options_of_its_scale(flow):
    for item in LIBRARY.instrument(flow).items:
        shown = [f"{each.value} {each.label.en} {each.label.zh}" for each in item.options]
        assert "; ".join(shown) == OPTIONS[flow]


@pytest.mark.parametrize("extremes", EXTREMES, ids=lambda row: f"{row[0]}-{row[1]}")
def test_the_healthiest_words_score_best_and_the_opposite_worst(extremes):
    flow, language, healthiest, best, least_healthy, worst = extremes
    instrument = LIBRARY.instrument(flow)
    assert instrument.better == ("higher" if best > worst else "lower")
    for words, expected in [(healthiest, best), (least_healthy, worst)]:
        each = words.split("|") if "|" in words else [words] * len(instrument.items)
        answers = [choose(*pair, language) for pair in zip(instrument.items, each, strict=True)]
        assert scored(flow, answers)[instrument.headline.id].value == expected


@pytest.mark.parametrize(
    ("flow", "icf", "ends"),
    [
        ("sleep", "b134", ["No problem", "没有问题", "Worst possible problem", "问题严重到极点"]),
        ("pain", "b280", ["No pain", "一点也不疼", "Unbearable pain", "疼得无法忍受"]),
        ("emotion", "b152", ["No problem", "没有问题", "Worst possible problem", "问题严重到极点"]),
    ],
)
def test_a_rating_runs_from_no_problem_at_0_to_the_worst_at_10(flow, icf, ends):
    instrument = LIBRARY.instrument(flow)
    (item,) = instrument.items
    assert (item.id, item.icf, item.values) == (flow, icf, tuple(range(11)))
    assert [item.low.en, item.low.zh, item.high.en, item.high.zh] == ends
    assert (instrument.better, instrument.not_assessed) == ("lower", True)


def test_pain_explains_each_band():
    legend = LIBRARY.instrument("pain").items[0].legend
    for text in (legend.en, legend.zh):
        assert re.findall(r"\d–\d", text) == ["1–3", "4–6", "7–9"]


@pytest.mark.parametrize(
    ("flow", "days", "english", "chinese"),
    [
        *[(flow, 2, "2 days", "两天") for flow in ("sleep", "pain", "emotion", "barthel")],
        ("phq9", 14, "2 weeks", "两周"),
        ("fss", 7, "last week", "一周"),
        ("ssqol", 7, "last week", "一周"),
        ("lf", 2, "without help or aids", "不靠别人帮忙，也不用辅助器具"),
    ],
)
def test_the_line_above_every_item_holds_its_recall_period(flow, days, english, chinese):
    instrument = LIBRARY.instrument(flow)
    assert instrument.recall_days == days
    for respondent in ("patient", "caregiver"):
        assert english in instrument.recall.to("en", respondent)
        assert chinese in instrument.recall.to("zh", respondent)


def test_ssqol_items_are_statements_since_the_options_agree_or_disagree():
    for item in LIBRARY.instrument("ssqol").items:
        for phrase in (item.ask, item.ask.caregiver):
            assert (phrase.en[-1], phrase.zh[-1]) == (".", "。")


def test_the_other_labels_of_the_source_forms_are_accepted():
    def accepted(flow, labels):
        options = LIBRARY.instrument(flow).items[0].options
        value = {text: each.value for each in options for text in (each.label.zh, *each.also)}
        return [value[label] for label in labels]

    assert accepted("phq9", ["没有", "有几天", "一半以上时间", "几乎每天"]) == [0, 1, 2, 3]
    assert accepted("lf", ["None", "A little", "Some", "A lot"]) == [4, 3, 2, 1]


def test_phq9_carries_the_loinc_codes_of_the_published_questionnaire():
    published = json.loads(shared_file("data/fhir-phq9-questionnaire.json").read_bytes())
    phq9 = LIBRARY.instrument("phq9")
    assert phq9.loinc == published["code"][0]["code"]
    assert phq9.headline.loinc == published["item"][9]["code"][0]["code"]
    for item, theirs in zip(phq9.items, published["item"][:9], strict=True):
        assert item.loinc == theirs["code"][0]["code"]
        codes = [option["valueCoding"]["code"] for option in theirs["answerOption"]]
        assert [option.loinc for option in item.options] == codes


def test_barthel_has_the_values_and_codes_of_its_source():
    barthel = LIBRARY.instrument("barthel")
    assert (barthel.loinc, barthel.headline.loinc) == ("96762-0", "96761-2")
    assert [(item.loinc, [each.value for each in item.options]) for item in barthel.items] == [
        ("96759-6", [0, 5, 10]),
        ("96760-4", [0, 5, 10]),
        ("96767-9", [0, 5]),
        ("83181-8", [0, 5]),
        ("83183-4", [0, 5, 10]),
        ("83184-2", [0, 5, 10]),
        ("83182-6", [0, 5, 10]),
        ("83185-9", [0, 5, 10, 15]),
        ("83186-7", [0, 5, 10, 15]),
        ("96758-8", [0, 5, 10]),
    ]


@pytest.mark.parametrize(
    ("number", "english", "chinese", "value"),
    [
        (1, "enemas", "灌肠", 0),
        (2, "catheter", "导尿管", 0),
        (6, "soft, mashed or thickened", "打成糊", 5),
        (7, "about half", "一半", 5),
        (8, "help from one or two people", "一个或两个人", 5),
        (8, "a little help", "少量帮助", 10),
        (9, "less than 45 m", "不到 45 米", 0),
        (9, "45 m or more in a wheelchair", "轮椅走 45 米或更远", 5),
        (9, "45 m or more with one person", "一个人搀扶", 10),
        (9, "any other aid", "任何助行工具", 15),
    ],
)
def test_the_english_barthel_criteria_hold_in_both_languages(number, english, chinese, value):
    item = LIBRARY.instrument("barthel").item(f"barthel_{number}")
    assert choose(item, english, "en") == choose(item, chinese, "zh") == str(value)


def typed_on_barthel(reply):
    """What the reply is taken to score, by the number of each item that accepts it."""
    barthel = LIBRARY.instrument("barthel")
    describe = Describer(barthel, Words("en"), "patient")
    readings = [
        read_reply(reply, Asking(question, Form(), describe).expected)
        for question in route(barthel, {}, "patient")
    ]
    return {n: int(each.code) for n, each in enumerate(readings, 1) if each.outcome == "answer"}


@pytest.mark.parametrize(
    ("replies", "expected"),
    [
        ("independent|by myself|自理|不用帮忙", {3: 5, 4: 5, 5: 10, 7: 10, 8: 15, 10: 10}),
        ("dependent|依赖", {3: 0, 4: 0}),
        ("incontinent|失禁", {1: 0, 2: 0}),
        ("occasional accident|偶尔失禁", {1: 5, 2: 5}),
        ("continent|能控制", {1: 10, 2: 10}),
        ("needs some help|需要部分帮助", {5: 5, 6: 5}),
        ("major help|大量帮助", {8: 5}),
        ("minor help|少量帮助", {8: 10}),
        ("unable", {6: 0, 10: 0}),
        ("not independent|不能自理|半自理|没有失禁|不能控制|不用了，谢谢|我需要帮助|yes|no", {}),
    ],
)
def test_everyday_words_answer_a_barthel_item_only_where_they_settle_its_score(replies, expected):
    for reply in replies.split("|"):
        assert typed_on_barthel(reply) == expected, reply


def test_background_is_asked_once_and_has_no_score():
    background = LIBRARY.instrument("background")
    age, *choices = background.items
    assert (background.once, background.scores) == (True, ())
    assert (age.id, age.unit, age.values) == ("background_age", "years", tuple(range(121)))
    assert {item.id: " ".join(each.code for each in item.options) for item in choices} == {
        "background_gender": "male female",
        "background_income": "under_1000 1000_to_3000 over_3000",
        "background_education": "primary junior_high high_school diploma bachelor_or_above",
        "background_marital": "unmarried married divorced widowed",
        "background_occupation": "unemployed employed retired",
        "background_living": "with_partner with_children alone other",
    }
    for item in choices:
        assert [each.value for each in item.options] == list(range(1, len(item.options) + 1))


@pytest.mark.parametrize("flow", ["barthel", "background"])
def test_anyone_may_answer_and_options_are_lettered(flow):
    instrument = LIBRARY.instrument(flow)
    assert instrument.respondents == ("patient", "caregiver", "clinician")
    assert all(item.lettered for item in instrument.items if item.options)


def test_the_batteries_hold_their_instruments_in_order():
    checkin, full = LIBRARY.instruments(["checkin"]), LIBRARY.instruments(["full"])
    assert [each.id for each in checkin] == ["sleep", "pain", "emotion"]
    assert [each.id for each in full] == ["sleep", "pain", "emotion", "fss", "phq9", "ssqol", "lf"]
    assert sum(len(each.items) for each in full) == 58
