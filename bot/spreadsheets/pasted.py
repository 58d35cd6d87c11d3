"""A form's questions, out of text as people copy it from a document, a PDF or a web page."""

import re
from collections import Counter
from dataclasses import dataclass, field

from bot.errors import RefusedError
from bot.instruments.model import Instrument
from bot.instruments.wording import LANGUAGES, scale_of
from bot.instruments.wording_fit import days_named
from bot.language import N_, folded, simplified
from bot.spreadsheets.layout.items import customs_of
from bot.spreadsheets.upload import quotable

MAX_PASTE = 20_000  # characters
MAX_LINE = 2_500

_BOX = r"[□☐☑☒■○◯●◻❑❏〇\ue000-\uf8ff]|\[ ?\]|[(（] *[)）]"
_MARKUP = re.compile(r"\[bookmark:[^]]*]|</?(?:br|input|b|i|p|td|tr)\b[^<>]*>|_{2,}|\.{4,}|…{2,}")
_NUMBER = re.compile(
    r"[(（]?(?:[A-Za-z]|第|item |question )?(\d{1,2})(?:题[.、:：]?|[.．、)）:：]|(?=\s))\s*"
    r"|([a-i])[.)]\s+|([①-⑳])\s*|([一二三四五六七八九])、",
    re.IGNORECASE,
)
_VALUED = re.compile(r"(?<![\d~-])(\d{1,3})\s*分?\s*[=＝]\s*")
_FIGURES = re.compile(r"(?:[\s(（]+\d分?[)）]?){3,}\s*$")
_TOTAL = re.compile(r"total\b|score\b|总分|合计|得分|©|copyright|developed by", re.IGNORECASE)
_PREAMBLE = re.compile(
    r"^(please|notes?|instructions?|name|date)\b|^(questions?|items?|问题|项目|评分)$|following"
    r"|questionnaire|\b(scale|index)\b|^(请|说明|姓名|日期)|[以如]下|下列|问卷|量表",
    re.IGNORECASE,
)
_CHINESE = re.compile(r"[一-鿿]")
_ENDS = tuple(".?!。？！")


@dataclass
class Pasted:
    """What was found in one language."""

    questions: list[str] = field(default_factory=list)  # in the order of the scored items
    recall: str = ""
    # Option labels by value, under their item's place, or under None for the whole scale.
    labels: dict[int | None, dict[int, str]] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)


@dataclass
class _Line:
    place: int  # in the pasted text, from 1
    number: int | None
    words: str
    whole: str
    labels: dict[int, str]
    has_box: bool  # before it, as an option has


def read_pasted(text: str, instrument: Instrument) -> dict[str, Pasted]:
    """By language. Each language that has questions must have them all."""
    if len(text) > MAX_PASTE or any(len(line) > MAX_LINE for line in text.splitlines()):
        cause = N_("That is too long. Paste one form, with one question on each line.")
        raise RefusedError(cause)
    labels = _known_labels(instrument)
    rows = enumerate(simplified(text).splitlines(), 1)
    lines = [line for place, row in rows if (line := _line(place, row, labels))]
    groups: dict[str, list[_Line]] = {language: [] for language in LANGUAGES}
    for line in lines:
        groups["zh" if _CHINESE.search(line.whole) else "en"].append(line)
    if not lines:
        raise RefusedError(N_("Paste the questions first."))
    main = max(groups.values(), key=len)
    # A few lines in the other language are a title or a credit, not a second form.
    few = len(instrument.scored_items) / 2
    forms = {key: each for key, each in groups.items() if each is main or len(each) > few}
    found = {language: _form(each, instrument) for language, each in forms.items()}
    strays = [line.whole for key, each in groups.items() if key not in forms for line in each]
    next(iter(found.values())).left_out += strays
    return found


def item_meant(words: str, instrument: Instrument) -> str | None:
    """The one item that these words are known to ask about, whatever their place."""
    customs, text = customs_of(instrument), folded(words)
    named = [
        item.id
        for item in instrument.scored_items
        if (item.icf and item.icf in text and len(instrument.items) > 1)
        or folded(re.split(r"[(（]", words)[0])
        in map(folded, [item.name.en, item.name.zh, *customs.get("names", {}).get(item.id, ())])
    ]
    found = named or [
        id_ for id_, term in customs.get("terms", {}).items() if re.search(term, text)
    ]
    return found[0] if len(found) == 1 else None


def _known_labels(instrument: Instrument) -> re.Pattern[str]:
    """Matches two or more of the scale's labels at the end of a line, or a line of just one."""
    options = scale_of(instrument)
    known = [label for option in options for label in (*option.label.wordings, *option.also)]
    known += [each for more in customs_of(instrument).get("labels", {}).values() for each in more]
    label = "|".join(map(re.escape, sorted(known, key=len, reverse=True))) or "(?!)"
    one = rf"(?>[\s\d=.、,，;；/()（）分]{{0,12}}(?:[A-G][.、)] ?)?(?:{label}))"
    end = r"[\s\d()（）分.;；。]*$"
    return re.compile(rf"^{one}{end}|{one}{{2,12}}+{end}", re.IGNORECASE)


def _line(place: int, row: str, labels: re.Pattern[str]) -> _Line | None:
    cells = [" ".join(cell.split()) for cell in re.split(r"[\t|]", _MARKUP.sub(" ", row))]
    whole = "\t".join(filter(None, cells)).replace("**", "")
    has_box = bool(re.match(_BOX, whole))
    whole = re.sub(rf"^(?:{_BOX}|[\s•·*-])+", "", whole)
    if not any(char.isalpha() for char in whole):
        return None
    before, *rest = _VALUED.split(whole)
    valued = {
        int(value): words.strip(" \t,，;；.。")
        for value, words in zip(rest[::2], rest[1::2], strict=True)
    }
    numbered = _NUMBER.match(before)
    words = re.split(_BOX, before[numbered.end() if numbered else 0 :])[0]
    words = re.sub(r"\[(单选|矩阵)\w*]|【(单选|矩阵)\w*】", "", _FIGURES.sub("", words))
    words = "" if labels.match(before) else labels.sub("", words).strip().rstrip("* ")
    first, *others = words.split("\t")
    if others and _is_heading(first, others[0]):
        first = others[0]
    return _Line(place, _number(numbered), first.strip(), " ".join(whole.split()), valued, has_box)


def _number(found: re.Match[str] | None) -> int | None:
    if not found:
        return None
    figure, letter, circled, chinese = found.groups()
    if letter:
        return -1  # a question or an option, as the count will show
    if circled:
        return ord(circled) - ord("①") + 1
    return int(figure) if figure else "一二三四五六七八九".index(chinese) + 1


def _is_heading(words: str, after: str) -> bool:
    is_short = len(words) <= 5 if _CHINESE.search(words) else len(words.split()) <= 2
    return is_short and after.endswith(_ENDS) and not after[0].islower()


def _form(lines: list[_Line], instrument: Instrument) -> Pasted:
    count, pasted = len(instrument.scored_items), Pasted()
    repeats = Counter(line.words for line in lines)
    worded = [line for line in lines if line.words and repeats[line.words] < 3]
    numbered = [line for line in worded if (line.number or 0) > 0]
    if len(numbered) > count / 2:
        questions = _joined(numbered, worded)
        _check_numbers(numbered, count)
    else:
        questions = _unnumbered(worded, instrument)
    pasted.questions = [line.words for line in questions]
    for line in lines:
        above = sum(question.place <= line.place for question in questions)
        if line.labels:
            place = None if scale_of(instrument) or not above else above - 1
            pasted.labels.setdefault(place, {}).update(line.labels)
        elif line in questions or not line.whole:
            continue
        elif not above and not pasted.recall and instrument.recall and _is_lead_in(line.words):
            pasted.recall = re.split(r"(?<=[?？。])|(?<=\.)\s", line.words)[0].strip()
        elif line.whole not in pasted.left_out:
            pasted.left_out.append(line.whole)
    _put_in_order(pasted, instrument)
    return pasted


def _is_lead_in(words: str) -> bool:
    return bool(days_named(words)) or words.endswith(("?", "？"))


def _joined(numbered: list[_Line], lines: list[_Line]) -> list[_Line]:
    """Each numbered line takes up the lines on which it runs on."""
    following = {line.place - 1: line for line in lines if not (line.number or line.has_box)}
    for question in numbered:
        last = question
        while (line := following.get(last.place)) and not _TOTAL.match(line.words):
            is_chinese = bool(_CHINESE.search(line.words))
            is_open = not last.words.endswith(_ENDS) and (not is_chinese or len(last.words) > 12)
            if last is question and _is_heading(question.words, line.words):
                question.words = line.words
            elif (is_open or line.words[0].islower() or line.words.startswith(("Or ", "或"))) and (
                not _PREAMBLE.search(line.words) and not line.words.startswith(("If ", "如果"))
            ):
                question.words += ("" if is_chinese else " ") + line.words
            else:
                break
            line.whole, last = "", line
    return numbered


def _check_numbers(questions: list[_Line], count: int) -> None:
    seen: set[int | None] = set()
    for line in questions:
        if line.number in seen or (line.number or 0) > count:
            cause = N_("This form has {n} questions, and line {line} is one too many: “{words}”")
            raise RefusedError(cause, n=count, line=line.place, words=quotable(line.whole))
        seen.add(line.number)
    if absent := [n for n in range(1, count + 1) if n not in seen]:
        raise _missing(count, len(questions), absent)
    questions.sort(key=lambda line: line.number or 0)


def _unnumbered(lines: list[_Line], instrument: Instrument) -> list[_Line]:
    items = instrument.scored_items
    titles = {folded(words) for words in (*instrument.name.wordings, *instrument.title.wordings)}
    questions: list[_Line] = []
    for line in lines:
        is_preamble = _PREAMBLE.search(line.words) or folded(line.words) in titles
        is_recall = not questions and days_named(line.words) and len(lines) > len(items)
        is_other = is_preamble or is_recall or _TOTAL.match(line.words)
        if len(lines) == len(items) == 1 or item_meant(line.words, instrument) or not is_other:
            questions.append(line)
    if len(questions) > len(items):
        questions = [line for line in questions if not line.has_box] or questions
    if len(questions) > len(items):
        questions = _without_run_ons(questions)
    meant = [item_meant(line.words, instrument) for line in questions]
    if len(questions) < len(items):
        absent = [n for n, item in enumerate(items, 1) if item.id not in meant]
        raise _missing(len(items), len(questions), absent if all(meant) else [])
    if len(questions) > len(items):
        unknown = [line for line, item in zip(questions, meant, strict=True) if not item]
        if {item.id for item in items} <= set(meant) and len(meant) - len(unknown) == len(items):
            return [line for line in questions if line not in unknown]
        cause = N_(
            "This form has {n} questions, but {found} were found, from “{first}” to “{last}”. "
            "Delete the other lines, or number the questions."
        )
        first, last = (quotable(questions[at].words) for at in (0, -1))
        raise RefusedError(cause, n=len(items), found=len(questions), first=first, last=last)
    return questions


def _without_run_ons(lines: list[_Line]) -> list[_Line]:
    kept = lines[:1]
    for line in lines[1:]:
        if line.words[0].islower() and kept[-1].words[0].isupper() and line.number is None:
            kept[-1].words += f" {line.words}"
            line.whole = ""
        else:
            kept.append(line)
    return kept


def _missing(count: int, found: int, absent: list[int]) -> RefusedError:
    if not absent:
        cause = N_("This form has {n} questions, but {found} were found. Put one on each line.")
        return RefusedError(cause, n=count, found=found)
    cause = N_("This form has {n} questions, but {found} were found. Missing: number {numbers}.")
    return RefusedError(cause, n=count, found=found, numbers=", ".join(map(str, absent)))


def _put_in_order(pasted: Pasted, instrument: Instrument) -> None:
    """A form that is printed in another order, as Barthel is, goes by what its lines say."""
    ids = [item.id for item in instrument.scored_items]
    meant = [item_meant(words, instrument) for words in pasted.questions]
    if set(meant) == set(ids):
        places = [meant.index(item) for item in ids]
        pasted.questions = [pasted.questions[place] for place in places]
        pasted.labels = {
            None if place is None else places.index(place): labels
            for place, labels in pasted.labels.items()
        }
