"""Ordinary replies to the shipped questions. The cases are model-labelled."""

import json
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.conversation.asking import Asking
from bot.conversation.reading.expected import Choice, Expected, Reading
from bot.conversation.reading.replies import MAX_LENGTH, read_reply
from bot.conversation.state import Form
from bot.instruments.describe import Describer
from bot.instruments.item import GUIDED
from bot.instruments.loader import Library
from bot.instruments.route import questions
from bot.language import Words, traditional
from tests.shared import shared_file

UNCLEAR = Reading("unclear")


def buttons(**labels):
    return Expected(tuple(Choice(code, None, words) for code, words in labels.items()))


OTHER_SCREENS = {
    "degrees": Expected(numbers=range(181), unit="degrees"),
    "percent": Expected(numbers=range(101), unit="percent"),
    "consent": buttons(agree=("I agree", "我同意"), decline=("No, thank you", "不了，谢谢")),
    "intro": buttons(begin=("Continue", "继续")),
    "safety": buttons(yes=("Yes", "是"), no=("No", "否"), unsure=("Not sure", "不确定")),
    "closing": buttons(nothing=("Nothing else", "没有了", "Nothing")),
    "review": buttons(send=("Send", "提交"), change=("Change an answer", "修改回答")),
    "language": buttons(en=("English",), zh=("简体中文",), hant=("繁體中文",)),
}


def every_step(item, key):
    """Sets of answers that between them open each of the item's questions."""
    yield {}
    yield from ({key: level.code} for level in item.levels)
    for part in item.parts:
        opened = {key: part.id if item.pick and not item.direct else GUIDED, f"{key}.pick": part.id}
        yield from (opened | more for more in every_step(part, f"{key}.{part.id}"))


@cache
def screens():
    library, found = Library(), dict(OTHER_SCREENS)
    for instrument in library.instruments(library.paths):
        describe = Describer(instrument, Words("en"), "caregiver")
        for item in instrument.items:
            for answers in every_step(item, item.id):
                for question in questions(instrument, item, answers):
                    if question.key not in found:
                        found[question.key] = Asking(question, Form(), describe).expected
    return found


def misread(screen, replies, reading):
    read = {reply.strip(): None for reply in replies.split("|")}
    read = {reply: read_reply(reply, screens()[screen]) for reply in read}
    return {reply: found for reply, found in read.items() if found != reading}


@pytest.mark.parametrize(
    ("screen", "code", "replies"),
    [
        ("pain", 7, "7 | ７ | 七 | 柒 | 七分 | 7分。 | Seven. | SEVEN! | ⑦ | 7️⃣ | (7) | 7 points"),
        ("pain", 7, "7 out of 10 | seven out of ten | a 7 | It's a seven. | I'd say 7, thanks"),
        ("pain", 7, "Um, I think it’s a 7. | ok 7 please | 7, doctor | 7 🙏 | she says 7 | um...7"),
        ("pain", 7, "嗯，七分吧 | 我觉得是7分 | 我選7 | 我打七分，谢谢医生 | 那就7分吧 | 有七分"),
        ("pain", 2, "两分 | 兩分 | 貳 | 二"),
        ("pain", 0, "0 | 零分 | 〇 | zero | no pain | I have no pain | 0, no pain | 不疼 | 不痛了"),
        ("pain", 10, "10 | １０ | 十 | 十分 | 拾 | ten out of ten | unbearable pain"),
        ("sleep", 0, "no problem | 沒有問題"),
        ("background_age", 65, "65 | 65岁 | 六十五歲 | 我今年65岁了 | 陆拾伍 | 她六十五周岁"),
        ("background_age", 65, "sixty-five | I'm 65 years old. | he is sixty five | 65-year-old"),
        ("background_age", 102, "a hundred and two | one hundred two | 一百零二岁"),
        ("degrees", 90, "90 | 90° | ninety degrees | 九十度"),
        ("percent", 30, "30% | ３０％ | thirty per cent | 百分之三十"),
        ("phq9_1", 0, "0 | Not at all. | never | No, not at all | 没有 | 没有没有 | 從來沒有"),
        ("phq9_1", 1, "1 | one | 1 several days | several days (1) | 1. 有几天 | just a few days"),
        ("phq9_1", 2, "more than half of the days | over half | 一半以上 | 超過一半的天數"),
        ("phq9_1", 3, "幾乎每天 | almost everyday | Yes, every day. | 差不多天天都有 | 3 - 每天"),
        ("fss_1", 1, "strongly disagree | I disagree completely | 非常不同意"),
        ("fss_1", 2, "disagree | I don't agree | 不同意 | 我不同意"),
        ("fss_1", 6, "agree | I agree | 同意 | 同意的 | 6分"),
        ("fss_1", 7, "strongly agree | 十分同意 | 7 fully agree"),
        ("ssqol_1", 1, "completely agree | 完全同意 | 1"),
        ("ssqol_1", 3, "neither | neutral | 中立"),
        ("lf_1", 4, "none | no trouble | 没困难 | 4"),
        ("lf_1", 3, "a little | a bit | 有点困难 | 有一点困难"),
        ("lf_1", 0, "I can't do it | unable | 做不了 | 0"),
        ("barthel_8", 5, "b | B. | Ｂ | option b | 选B"),
        ("background_gender", "female", "female | I am a woman | 女 | 我是女的"),
        ("consent", "agree", "I agree | yes | Yes, I agree. | 同意 | 好的，我同意"),
        ("consent", "decline", "no | no thanks | I don't agree | 不同意"),
        ("intro", "begin", "ok | yes please | start | 好的 | 好的好的 | 嗯，开始吧 | 繼續 | 👍🏽"),
        ("safety", "yes", "yes | yes yes | 是的 | 对"),
        ("safety", "no", "No. | nope | 不是 | 没有"),
        ("safety", "unsure", "don't know | I'm not sure | 不知道"),
        ("closing", "nothing", "nothing | that's all, thanks | 没有了，谢谢"),
        ("review", "send", "send | submit | 提交吧"),
        ("language", "en", "english"),
    ],
)
def test_a_plain_reply_is_an_answer(screen, code, replies):
    assert not misread(screen, replies, Reading("answer", str(code)))


@pytest.mark.parametrize(
    ("screen", "code", "replies"),
    [
        ("pain", 6, "about a 6 | maybe six | 6? | 6ish | ~6 | 大概六分 | 六分左右 | 可能是6吧"),
        ("pain", 7, "7/10 | ７／１０ | my pain is a 7 | no, 7 | 7 today | sevn | 七级 | 气氛"),
        ("pain", 4, "for | For."),
        ("pain", 0, "none | 没有 | no pian"),
        ("background_age", 70, "about 70 | 七十岁左右 | my wife is 70"),
        ("phq9_1", 0, "no | not really | not at al | 完全没又"),
        ("phq9_1", 1, "sometimes | severl days | maybe a few days | 偶尔"),
        ("phq9_1", 2, "most days | more then half the days | 经常 | 一般以上"),
        ("phq9_1", 3, "nealry evry day | nearly, every day | always | 几乎没天 | 几乎，每天"),
        ("fss_1", 2, "disagre | dis agree | no | 不同义"),
        ("fss_1", 6, "agre | yes | 同义"),
        ("ssqol_1", 2, "agree | 同意"),
        ("lf_1", 4, "easy | not at all | 没问题"),
    ],
)
def test_a_hedge_a_near_match_or_a_slip_is_only_offered(screen, code, replies):
    assert not misread(screen, replies, Reading("confirm", str(code)))


@pytest.mark.parametrize(
    ("screen", "replies"),
    [
        # Ranges and two numbers
        ("pain", "七八分 | 3-4 | 3~4 | 3 or 4 | three-four | 三到四 | 7 8 | 7，8 | 1 0 | 一 十"),
        ("background_age", "六七十 | 60 5 | six five | 六五 | 十 一 | sixty, five | 7 7"),
        # Fractions, decimals and signs
        ("pain", "3/4 | 7/100 | ½ | 7½ | 7.5 | 7.0 | .5 | ,5 | 7,5 | 七点五 | 七分半 | 十分之七"),
        ("pain", "-1 | −1 | - 1 | minus one | 负一 | 1⁰ | 07 | 11 | 7 out of 9 | 1e1"),
        # Bounds and negations
        ("pain", ">7 | 7+ | at least 7 | almost 7 | under 3 | 七分以上 | 不到三分 | 七分多"),
        ("pain", "not 7 | no 7 | 不是7 | 没有七分 | no | No, pain | not no pain | 不，疼"),
        ("background_age", "70多 | 快70了 | 七十来岁 | over 70 | in my 70s | 70's | 虚岁70"),
        # Other units
        ("pain", "woke 2 times | 2 hours | 7分钟 | 7点 | 7岁 | 7% | 3天 | 第3个 | 3rd | $5 | 7:10"),
        ("background_age", "65分 | 65 kg | 8 months old | 1958 | 7 out of 10 | 121"),
        ("phq9_1", "3 days | 2 times | 两天 | 十几天 | 几乎每周 | 3/10 | 4"),
        # Numerals inside words and sentences
        ("pain", "十分难受 | 十分感谢 | 十分谢谢 | 一点 | 一般 | 一直疼 | 万一 | 陆医生 | 二哈"),
        ("pain", "十分疼 | 我十分痛 | 我觉得十分 | 一点点 | 周三 | 三月 | one moment"),
        ("pain", "no one | that one | one doctor | I have one | me too | thanks for | fine | hi 5"),
        ("pain", "I took 2 tablets | 7 but only at night | 我吃了两片药 | 7分，晚上更疼"),
        # Opposites and near opposites
        ("phq9_1", "less than half the days | half the days | not every day | rarely every day"),
        ("phq9_1", "一半以下时间 | 不到一半 | 不是每天 | 几乎没有 | 有没有 | 不是没有"),
        ("pain", "一点也不好 | 完全不行 | now pain | bearable pain | 疼得可以忍受"),
        ("fss_1", "don't disagree | not agree | 不是不同意 | 不完全同意 | 同意不同意 | 同意吗"),
        ("fss_1", "不，同意 | no, agree | agree, no | 不不同意"),
        ("lf_1", "no | can do | not a lot | 做得到 | 不是很困难 | no, difficulty"),
        ("sleep", "none | 没有 | no sleep"),
        ("icf30_d640", "完全没有 | never | 有点困难"),
        # A number that is not the label's, or that is printed nowhere
        ("phq9_1", "2 several days | 0 几乎每天 | several days - 1 | a"),
        ("pain", "3 no pain"),
        ("barthel_8", "1 | 5 | a b | A, B | e | I have a"),
        # Buttons
        ("consent", "ok | 好的 | 嗯 | 1 | he said yes | 他同意"),
        ("safety", "yes, no | yeah no | 是不是 | 不是没有 | not safe"),
        ("closing", "I have nothing | I am nothing"),
        # Words for the care team
        ("pain", "my back | it's back | I'm back | help me | please help | doctor, help | 救命"),
        ("pain", "I want it to stop | can't stop | don't stop | 不要跳过 | hello | | ... | 👍"),
    ],
)
def test_anything_else_is_unclear(screen, replies):
    assert not misread(screen, replies, UNCLEAR)


@pytest.mark.parametrize(
    ("command", "replies"),
    [
        ("back", "back | Go back, please. | /back | 上一题 | 上一題 | 返回 | 请返回上一题"),
        ("skip", "skip | can I skip this one? | I'd rather not say | 跳過 | 可以跳过吗？"),
        ("pause", "pause | not now | stop for now | 暂停 | 我想休息一下"),
        ("help", "help | ? | What does that mean? | 帮助 | 什麼意思？ | don't know | 不知道"),
        ("language", "English | 中文 | in Chinese please"),
        ("stop", "STOP | 停止"),
        ("start", "start | 开始"),
    ],
)
@pytest.mark.parametrize("screen", ["pain", "phq9_1", "barthel_8"])
def test_a_command_may_be_said_in_words(screen, command, replies):
    assert not misread(screen, replies, Reading("command", command=command))


def test_every_label_and_key_of_every_shipped_question_reads_as_its_own_option():
    wrong = []
    for expected in set(screens().values()):
        for choice in expected.choices:
            replies = {*choice.labels, *map(traditional, choice.labels)}
            if choice.key:
                replies |= {choice.key, f"{choice.key} {choice.labels[0]}"}
            own = Reading("answer", choice.code)
            wrong += [reply for reply in replies if read_reply(reply, expected) != own]
    assert not wrong


def test_a_label_that_two_options_share_means_neither():
    assert read_reply("same", buttons(one=("Same",), other=("Same",))) == UNCLEAR


def test_a_score_may_be_typed_beside_lettered_options_where_numbers_are_expected():
    expected = Expected((Choice("mild", "A", ("Mild",)),), numbers=range(11))
    assert read_reply("3", expected) == Reading("answer", "3")
    assert read_reply("a", expected) == Reading("answer", "mild")
    assert read_reply("A 3", expected) == UNCLEAR


def test_a_reply_past_the_limit_is_unclear():
    assert read_reply("7".ljust(MAX_LENGTH), screens()["pain"]) == Reading("answer", "7")
    assert read_reply("7".ljust(MAX_LENGTH + 1), screens()["pain"]) == UNCLEAR


def test_no_public_typed_number_is_stored_wrongly_and_nine_in_ten_valid_ones_are_read():
    lines = shared_file("data/typed-numbers.jsonl").read_text(encoding="utf-8").splitlines()
    wrong, valid, taken = [], 0, 0
    for row in map(json.loads, lines):
        screen = screens()["pain" if row["kind"] == "nrs" else "background_age"]
        reading = read_reply(row["text"], screen)
        is_right = row["expect"] is not None and reading.code == str(row["expect"])
        valid += row["expect"] is not None
        taken += is_right
        if reading.outcome == "answer" and not is_right:
            wrong.append(row["text"])
    assert not wrong
    assert taken >= 0.9 * valid > 0


PIECES = "7|0|10|七|十|百|分|岁|a|no|not|agree|同意|不|没有|um|about|hundred|/|-|.|,|?| |\0|\ud800"
ANY_TEXT = st.text(st.characters()) | st.lists(st.sampled_from(PIECES.split("|"))).map("".join)


@settings(max_examples=400)
@given(ANY_TEXT, st.sampled_from(["pain", "background_age", "percent", "fss_1", "safety"]))
def test_no_text_crashes_the_reader_or_yields_a_code_that_was_not_offered(text, screen):
    expected = screens()[screen]
    reading = read_reply(text, expected)
    offered = [*(choice.code for choice in expected.choices), *map(str, expected.numbers or ())]
    assert reading.code in (offered if reading.outcome in ("answer", "confirm") else [None])
    assert (reading.command is not None) == (reading.outcome == "command")


@given(st.integers(0, 120), st.text(" ,.-/~、到或", min_size=1, max_size=3), st.integers(0, 120))
def test_two_numbers_are_never_an_answer(first, between, second):
    for screen in ("pain", "background_age"):
        assert read_reply(f"{first}{between}{second}", screens()[screen]).outcome != "answer"
