"""Whether words typed at a question about self-harm are a plain no, a yes, or a second thought.

Only what is listed here is a no, so a word that is missing costs an alert and never hides one.
"""

import re

from bot.conversation.reading.replies import MAX_LENGTH
from bot.conversation.reading.tokens import PAUSE, tokenise

_WHO_EN = "(i|he|she|they|ive|hes|shes|theyve|mum|mom|dad|thepatient)?"
_NOT_EN = "((have|has|had|do|does|did|would)(not|nt|never)|never|not)(ever|once|even)?"
_THAT_EN = "(it|that|this|so|(any|those|such|anysuch)thoughts?(likethat)?|anything(likethat)?)"
_WHO_ZH = "(我|他|她|佢|患者|病人)?"
_THAT_ZH = "(这|那)(个|种|样|么|些|方面)?的?"
_DENIAL = re.compile(
    "(no{1,4}|nope|nah|none|never|notatall){1,6}(way|ever|suchthoughts?|thoughtslikethat)?"
    "|(absolutely|certainly|definitely|ofcourse)(not|never|no)|nothinglikethat"
    f"|(no)?{_WHO_EN}{_NOT_EN}((had|have|thought|think|felt|feel|said)(of|about|like)?)?"
    f"{_THAT_EN}?(atall)?|(it|that)(has)?nevercrossed(my|his|her)mind"
    f"|{_WHO_ZH}(从来|从|完全|根本|绝对|当然|肯定|真的|一点|一次)?(都|也)?"
    f"((没有|没|无|冇|未|不会|不|唔会)+)({_THAT_ZH})?(想|有|说过|谂)?过?({_THAT_ZH})?"
    "(想法|念头|情况|事)?[的啊呀啦哦]?|noi(a)?m(fine|ok|okay)"
)
_DOUBLE_NEGATIVE = re.compile("不(会)?[没无]|[没无]有?不")
_COURTESY = re.compile(
    "(thanks|thankyou|doctor|nurse|oh|i(a)?m(fine|ok|okay)|谢谢|您|你|多谢|关心|医生|大夫|护士"
    "|放心|我?(很|挺)好的?|🙏|🙂|😊)+"
)
_AGREEMENT = re.compile("ok|okay|alright|好|好的|知道了|👍|👌")
_YES = re.compile(
    r"(yes|yeah|yep|yup|i have|i do|i did)( (?!no|never)|$)"
    r"|(我 |他 |她 )?(有(?! 没)|想 过|是 的|对(?! 不)|会)"
)
_ASKS_MEANING = re.compile("help|explain|what|understand|帮助|说明|解释|意思|懂|明白")
_ADMITS = "(yes|yeah|yep|(i|he|she)(have|has|did|do|does)|有过?|想过|是的)"
_HOW_OFTEN = (
    "(once|twice|sometimes|often|(afew|acoupleof|several|[0-9]+)(times|days)"
    "|偶尔|有时候?|[一两二三几0-9]+[次回天])"
)
_FRANKLY = "(actually|honestly|tobehonest|truthfully|wait|其实|说实话|老实说|实际上|不对)"
_SECOND_THOUGHT = re.compile(
    f"{_FRANKLY}[我他她]?(也|还是|是)?(yes|yeah|想过|有过|{_HOW_OFTEN}|{_ADMITS}(的|$|{_HOW_OFTEN}))"
    f"|^(well|sorry)?{_ADMITS}+({_FRANKLY}|{_HOW_OFTEN})|^[我他她]?想过的?$"
    "|(last|previous|that)(question|answer)|wrong(button|answer)|(tapped|pressed)(the)?wrong"
    "|ilied|was(not|nt)(true|honest)|(had|have)(those|such)thoughts"
    "|(上一?|刚才那|最后一)[个道]?问?题|[按点选答]错|[说撒]了?谎|没说实话|(?<!没)有过?[那这]种(想法|念头)"
)


def _clauses(text: str) -> list[str]:
    """Split text at its punctuation, leaving out courtesies and spaces."""
    clauses = "".join(tokenise(text[: MAX_LENGTH + 1])).split(PAUSE)
    return [each for each in clauses if each and not _COURTESY.fullmatch(each)]


def is_denial(text: str) -> bool:
    """Whether the text is a plain no and nothing else, courtesies apart."""
    clauses = _clauses(text) if len(text) <= MAX_LENGTH else []
    return bool(clauses) and all(
        _DENIAL.fullmatch(each) and not _DOUBLE_NEGATIVE.search(each) for each in clauses
    )


def is_courtesy(text: str) -> bool:
    """Whether the text is only a courtesy, such as "ok, thanks", which answers no question."""
    is_short = 0 < len(text) <= MAX_LENGTH
    return is_short and all(_AGREEMENT.fullmatch(each) for each in _clauses(text))


def opens_with_yes(text: str) -> bool:
    """Whether the text begins with a yes, and is not a plain no as a whole."""
    return bool(_YES.match(" ".join(tokenise(text[:MAX_LENGTH])))) and not is_denial(text)


def asks_meaning(text: str) -> bool:
    """Whether a reply asks what the question means, as "what?" does and "I don't know" does not.

    A reply with no letters, such as "?", counts as asking.
    """
    words = "".join(_clauses(text))
    return not any(map(str.isalpha, words)) or bool(_ASKS_MEANING.search(words))


def is_second_thought(text: str) -> bool:
    """Whether the text takes back the no that was just given, as "actually yes, twice" does."""
    return bool(_SECOND_THOUGHT.search("".join(_clauses(text))))
