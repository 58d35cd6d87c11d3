"""A form's questions, out of text as people copy it from a document, a PDF or a web page."""

import re
from collections import Counter
from dataclasses import dataclass, field

from bot.errors import RefusedError
from bot.instruments.model import Instrument
from bot.instruments.wording.fitting import days_named
from bot.instruments.wording.texts import LANGUAGES, scale_of
from bot.language import N_, folded, simplified
from bot.spreadsheets.layout.items import customs_of
from bot.spreadsheets.pasted_labels import known_labels, scale_labels
from bot.spreadsheets.upload import quotable

MAX_PASTE = 20_000  # characters
MAX_LINE = 2_500

_BOX = r"[□☐☑☒■○◯●◻❑❏〇\ue000-\uf8ff]|\[ ?\]|[(（] *[)）]"
_MARKUP = re.compile(r"\[bookmark:[^]]*]|</?(?:br|input|b|i|p|td|tr)\b[^<>]*>|_{2,}|\.{4,}|…{2,}")
_NUMBER = re.compile(
    r"(?!\d+ (?:[-–~]|to) \d)"  # a band of a scoring key
    r"[(（]?(?:[A-Za-z]|第|item |question )?(\d{1,2})(?:题[.、:：]?|[.．、)）:：]|(?=\s))\s*"
    r"|([a-i])[.)]\s+|([①-⑳])\s*|([一二三四五六七八九])、",
    re.IGNORECASE,
)
_VALUED = re.compile(r"(?<![\d~～–—-])(\d{1,3})\s*分?\s*[=＝]\s*")
_FIGURES = re.compile(r"(?:[\s(（]+\d分?[)）]?){3,}\s*$")
_TOTAL = re.compile(r"total\b|score\b|总分|合计|得分|©|copyright|developed by", re.IGNORECASE)
# A scoring key or a page's footer. It is never the rest of a question.
_FOOTER = re.compile(
    r"\b(scoring|interpretation|(total )?scores?|totals?|severity)\s*[:=]"
    r"|for office|add (the )?columns|©|copyright|developed by|www\.|https?:|\bpage \d"
    r"|(总分|合计|得分|评分|计分)\s*[:：=]|[评计]分(标准|方法|规则|说明)"
    r"|结果判[定断]|第 ?\d+ ?页|版权|(?-i: (Total|TOTAL|总分|合计))$"
    r"|(?<!\d)0 ?[-–—~～] ?4\D{1,25}5 ?[-–—~～] ?9",  # the PHQ-9's bands
    re.IGNORECASE,
)
_BAND = re.compile(r"\d ?([-–—~～]|to) ?\d")
_CONTINUING = ("Or ", "or ", "或", "的")
_UNFINISHED = re.compile(r"([,，、—-]|\b(or|of|and|the|in|to|be|that|some)|[或者和的用以])$")
_PREAMBLE = re.compile(
    r"^(please|notes?|instructions?|name|date)\b|^(questions?|items?|问题|项目|评分)$|following"
    r"|questionnaire|\b(scale|index)\b|^(请|说明|姓名|日期)|[以如]下|下列|问卷|量表",
    re.IGNORECASE,
)
_CHINESE = re.compile(r"[一-鿿]")
_ENDS = tuple(".?!。？！")
_CLOSINGS = ("some way", "any way", "念头", "想法")  # with which the question on self-harm ends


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
    """One pasted line, split into its number, its words and any option labels."""

    place: int  # in the pasted text, from 1
    number: int | None
    words: str
    whole: str
    labels: dict[int, str]
    has_box: bool  # before it, as an option has
    footer: str = ""  # that was cut from the end of its words


def read_pasted(text: str, instrument: Instrument) -> dict[str, Pasted]:
    """Return the questions, recall period and option labels in a pasted form, by language.

    Refuse text that is empty or too long, or that has too few or too many questions in a language.
    """
    if len(text) > MAX_PASTE or any(len(line) > MAX_LINE for line in text.splitlines()):
        cause = N_("That is too long. Paste one form, with one question on each line.")
        raise RefusedError(cause)
    labels = _trailing_labels(instrument)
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
    for language, pasted in found.items():
        if None not in pasted.labels:
            _take_scale(pasted, scale_labels(simplified(text), instrument, language))
    strays = [line.whole for key, each in groups.items() if key not in forms for line in each]
    next(iter(found.values())).left_out += strays
    return found


def _take_scale(pasted: Pasted, labels: dict[int, str]) -> None:
    """Set these as the whole scale's labels, and drop lines of only labels from `left_out`.

    Do nothing if there are no labels.
    """
    if labels:
        pasted.labels[None] = labels
        used = re.compile("|".join(map(re.escape, sorted(labels.values(), key=len, reverse=True))))
        pasted.left_out = [e for e in pasted.left_out if any(map(str.isalpha, used.sub("", e)))]


def item_meant(words: str, instrument: Instrument) -> str | None:
    """Return the id of the one item that these words ask about, or None if that is unclear."""
    customs = customs_of(instrument)
    text = folded(words)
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


def _trailing_labels(instrument: Instrument) -> re.Pattern[str]:
    """Return a pattern for two or more scale labels that end a line, or for a line of one."""
    known = known_labels(instrument)
    label = "|".join(map(re.escape, sorted(known, key=len, reverse=True))) or "(?!)"
    one = rf"(?>[\s\d=.、,，;；/()（）分]{{0,12}}(?:[A-G][.、)] ?)?(?:{label}))"
    end = r"[\s\d()（）分.;；。]*$"
    return re.compile(rf"^{one}{end}|{one}{{2,12}}+{end}", re.IGNORECASE)


def _line(place: int, row: str, labels: re.Pattern[str]) -> _Line | None:
    """Parse one pasted line. Return None if it has no letters."""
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
    footer = _FOOTER.search(first)
    cut = footer.start() if footer else len(first)
    words = first[:cut].strip().rstrip("(（")
    whole = " ".join(whole.split())
    return _Line(
        place, _number(numbered), words, whole, valued, has_box, first[cut:] if words else ""
    )


def _number(found: re.Match[str] | None) -> int | None:
    """Return the number that starts a line: -1 for a letter, and None if there is none."""
    if not found:
        return None
    figure, letter, circled, chinese = found.groups()
    if letter:
        return -1  # a question or an option, as the count will show
    if circled:
        return ord(circled) - ord("①") + 1
    return int(figure) if figure else "一二三四五六七八九".index(chinese) + 1


def _is_heading(words: str, after: str) -> bool:
    """Whether `words` is a short heading, with its question in `after`."""
    is_short = len(words) <= 5 if _CHINESE.search(words) else len(words.split()) <= 2
    return is_short and after.endswith(_ENDS) and not after[0].islower()


def _form(lines: list[_Line], instrument: Instrument) -> Pasted:
    """Sort one language's lines into questions, recall period, option labels and unused lines.

    Refuse them if they do not hold exactly the instrument's number of questions.
    """
    questions = _questions(lines, instrument)
    pasted = Pasted([line.words for line in questions])
    scale = {option.value for option in scale_of(instrument)}
    for line in lines:
        above = sum(question.place <= line.place for question in questions)
        if line in questions and line.footer:
            pasted.left_out.append(line.footer)
        if line.labels and (not scale or line.labels.keys() <= scale):
            place = None if scale or not above else above - 1
            pasted.labels.setdefault(place, {}).update(line.labels)
        elif line in questions or not line.whole:
            continue
        elif not above and not pasted.recall and instrument.recall and _is_lead_in(line.words):
            pasted.recall = re.split(r"(?<=[?？。])|(?<=\.)\s", line.words)[0].strip()
        elif line.whole not in pasted.left_out:
            pasted.left_out.append(line.whole)
    _put_in_order(pasted, instrument)
    return pasted


def _questions(lines: list[_Line], instrument: Instrument) -> list[_Line]:
    """Return the lines that are questions, and refuse too few or too many.

    They are found by their numbers if most have one, and otherwise by their words.
    """
    count = len(instrument.scored_items)
    repeats = Counter(line.words for line in lines)
    worded = [line for line in lines if line.words and repeats[line.words] < 3]
    numbered = [line for line in worded if (line.number or 0) > 0]
    if len(numbered) <= count / 2:
        return _unnumbered(worded, instrument)
    options = (option for item in instrument.items for option in item.options)
    labels = {folded(label) for option in options for label in option.label.wordings}
    questions = _joined(numbered, [line for line in worded if folded(line.words) not in labels])
    _check_numbers(numbered, count)
    return questions


def _is_lead_in(words: str) -> bool:
    """Whether a line could introduce the form: it names a period or asks a question."""
    return bool(days_named(words)) or words.endswith(("?", "？"))


def _joined(numbered: list[_Line], lines: list[_Line]) -> list[_Line]:
    """Add to each numbered line the words of the lines that continue it, and return `numbered`.

    Lines are changed in place. One that was joined has its `whole` emptied, so it is not listed as
    left out. A short heading is replaced by the question under it.
    """
    following = {line.place - 1: line for line in lines if not (line.number or line.has_box)}
    wrapped: list[int] = []  # the lengths of the lines that ran on
    for question in numbered:
        last = question
        while (line := following.get(last.place)) and not _TOTAL.match(line.words):
            is_final = question is numbered[-1]
            if last is question and _is_heading(question.words, line.words):
                question.words = line.words
            elif _runs_on(last, line) and (not is_final or _ends_form(last, line, wrapped)):
                wrapped.append(len(last.words))
                question.words += ("" if _CHINESE.search(line.words) else " ") + line.words
            else:
                break
            line.whole = ""
            last = line
    return numbered


def _runs_on(last: _Line, line: _Line) -> bool:
    """Whether `line` may continue the sentence of `last`, the line before it."""
    words = line.words
    if _PREAMBLE.search(words) or words.startswith(("If ", "如果")) or line.footer or last.footer:
        return False
    is_long = len(last.words) > 12 or not _CHINESE.search(words)
    is_open = is_long and not last.words.endswith(_ENDS)
    return is_open or words[0].islower() or words.startswith(_CONTINUING)


def _ends_form(last: _Line, line: _Line, wrapped: list[int]) -> bool:
    """Whether `line` surely continues the form's last question, whose line so far is `last`.

    The test is strict because anything may follow that question. `wrapped` holds the lengths of the
    earlier lines that were continued.
    """
    if line.words.startswith(_CONTINUING) or _UNFINISHED.search(last.words):
        return True
    if _BAND.search(line.words) or last.words.endswith((*_ENDS, *_CLOSINGS)):
        return False
    if line.words.rstrip("。？").endswith((*_CLOSINGS, "自己")):
        return True
    if not _CHINESE.search(line.words):
        return line.words[0].islower()
    # Chinese has no capitals, so the line before must be as full as others that ran on.
    return len(last.words) >= 0.9 * min(wrapped, default=MAX_LINE)


def _check_numbers(questions: list[_Line], count: int) -> None:
    """Sort the questions in place, and refuse them unless numbered 1 to `count`, each once."""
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
    """Pick the questions out of unnumbered lines, and refuse too few or too many."""
    items = instrument.scored_items
    questions = _possible_questions(lines, instrument)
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


def _possible_questions(lines: list[_Line], instrument: Instrument) -> list[_Line]:
    """Return the lines that are not a title, an instruction, the recall period or a total."""
    count = len(instrument.scored_items)
    titles = {folded(words) for words in (*instrument.name.wordings, *instrument.title.wordings)}
    questions: list[_Line] = []
    for line in lines:
        is_preamble = _PREAMBLE.search(line.words) or folded(line.words) in titles
        is_recall = not questions and days_named(line.words) and len(lines) > count
        is_other = is_preamble or is_recall or _TOTAL.match(line.words)
        if len(lines) == count == 1 or item_meant(line.words, instrument) or not is_other:
            questions.append(line)
    return questions


def _without_run_ons(lines: list[_Line]) -> list[_Line]:
    """Return the lines, with each that continues a sentence joined to the line before.

    Lines are changed in place, and one that was joined has its `whole` emptied.
    """
    kept = lines[:1]
    for line in lines[1:]:
        is_rest = line.words[0].islower() and kept[-1].words[0].isupper() and line.number is None
        if is_rest and not kept[-1].words.endswith(_CLOSINGS):
            kept[-1].words += f" {line.words}"
            line.whole = ""
        else:
            kept.append(line)
    return kept


def _missing(count: int, found: int, absent: list[int]) -> RefusedError:
    """Return the refusal for too few questions, naming the absent numbers if they are known."""
    if not absent:
        cause = N_("This form has {n} questions, but {found} were found. Put one on each line.")
        return RefusedError(cause, n=count, found=found)
    cause = N_("This form has {n} questions, but {found} were found. Missing: number {numbers}.")
    return RefusedError(cause, n=count, found=found, numbers=", ".join(map(str, absent)))


def _put_in_order(pasted: Pasted, instrument: Instrument) -> None:
    """Put the questions in the instrument's order, if their words show which item each is.

    Some forms, such as Barthel, are printed in several orders.
    """
    ids = [item.id for item in instrument.scored_items]
    meant = [item_meant(words, instrument) for words in pasted.questions]
    if set(meant) == set(ids):
        places = [meant.index(item) for item in ids]
        pasted.questions = [pasted.questions[place] for place in places]
        pasted.labels = {
            None if place is None else places.index(place): labels
            for place, labels in pasted.labels.items()
        }
