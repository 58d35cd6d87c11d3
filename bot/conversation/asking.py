"""One question as a message with buttons, and the replies that it accepts."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import takewhile
from string import ascii_uppercase

from markupsafe import Markup, escape

from bot.conversation import pictures
from bot.conversation.reading.expected import Choice, Expected
from bot.conversation.state import Form
from bot.instruments.describe import REASONS, Describer
from bot.instruments.item import DIRECT, GUIDED, NOT_ASSESSED, Option, Respondent, Text
from bot.instruments.kinds.base import Question, kind_of
from bot.instruments.kinds.measure import digits
from bot.instruments.kinds.text import MAX_CHARACTERS
from bot.instruments.model import Instrument
from bot.instruments.route import asked_items
from bot.language import Language, Words
from bot.message import Button, Keyboard, Message, as_text, lines, paragraph, rich, text_of, width
from bot.message.parts import (
    Heading,
    Legend,
    NumberHint,
    Paragraph,
    Part,
    Parts,
    QuestionText,
    Ratings,
    RecallPeriod,
    Topic,
)

BUTTON_WIDTH = 32  # columns that a phone shows of one button without cutting it
Progress = tuple[int, int] | None


def rows(buttons: list[Button], across: int) -> Keyboard:
    """Lay buttons out as a keyboard, with `across` in each row."""
    return tuple(tuple(buttons[at : at + across]) for at in range(0, len(buttons), across))


def _forms(text: Text) -> tuple[str, ...]:
    """Return every wording of a text, without the stars that mark bold."""
    return tuple(each.replace("**", "") for each in text.wordings)


@dataclass(frozen=True)
class Asking:
    question: Question
    form: Form
    describe: Describer
    has_pictures: bool = False
    today: dt.date | None = None  # without it, a date needs its year

    @cached_property
    def progress(self) -> Progress:
        """Return this item's number and the number of items, or None if there is only one item."""
        instrument = self.describe.instrument
        respondent = self.describe.respondent
        items = asked_items(instrument, self.form.answers, respondent)
        before = takewhile(lambda item: item is not self.question.item, items)
        place = sum(not item.routing for item in before) + 1
        asked = sum(not item.routing for item in items)
        is_decided = all(
            item.when.item in self.form.answers for item in instrument.items if item.when
        )
        total = max(place, asked if is_decided else max(asked, instrument.count(respondent)))
        return (place, total) if total > 1 else None

    @property
    def heading(self) -> Markup:
        """Return the question's heading as text: the title, the progress and any steps."""
        return text_of(self._heading(self.progress))

    def _heading(self, progress: Progress) -> Heading:
        """Make the heading from the title and progress, with the steps of a stepwise item."""
        title = self.describe.label(self.describe.instrument.title)
        is_stepwise = self.question.key != self.question.item.id or self.question.item.direct
        steps = [self.describe.label(item.name) for item in self.question.trail if is_stepwise]
        return Heading(title, progress, tuple(steps))

    @property
    def wording(self) -> Markup:
        """Return the question's text, under its recall period if it has one."""
        return as_text(self._wording)

    @property
    def question_parts(self) -> Parts:
        """The heading and the wording, without the options."""
        return (self._heading(self.progress), *self._wording)

    @property
    def _wording(self) -> Parts:
        """Return the parts for the recall period, if it applies, and the question's text."""
        question = self.question
        asked = QuestionText(self._asked)
        recall = question.item.recall or self.describe.instrument.recall
        is_aside = question.takes_reason or question.key.endswith(f".{DIRECT}")
        if is_aside or not recall:
            return (asked,)
        return (RecallPeriod(rich(self.describe.text(recall))), asked)

    @property
    def _asked(self) -> Markup:
        """Return the sentence that asks for the answer, or for a reason or a score."""
        _ = self.describe.words
        question = self.question
        if question.takes_reason:
            return _.html("**Why** can this not be assessed? Tap a reason, or type your own.")
        if question.key.endswith(f".{DIRECT}"):
            return _.html("Which **score** do you give?")
        return rich(self.describe.text(question.part.ask))

    def message(self, hints: list[str], extra: Keyboard) -> Message:
        """Return the question as a message, with these hints and `extra` rows of buttons."""
        if hints or self.form.ticks:
            return self._message(self.progress, hints, extra)
        describe = self.describe
        reader = describe.words.language, describe.respondent, self.has_pictures
        return _usual_message(describe.instrument, self.question, reader, self.progress, extra)

    def _message(self, progress: Progress, hints: list[str], extra: Keyboard) -> Message:
        """Build the question's message afresh, without the shared cache."""
        _ = self.describe.words
        legend, keyboard = self._answers()
        if self._takes_score:
            hints = [_("A typed number is taken as the final score."), *hints]
        topic = None
        if self.has_pictures:
            topic = Topic(*pictures.topic(self.question, self.describe))
            keyboard = pictures.graded(keyboard, self.question, self.describe.instrument)
        parts = [topic, self._heading(progress), *self._wording, legend, paragraph(lines(hints))]
        return Message.of(parts, (*keyboard, *self._other_answers(), *extra))

    @property
    def expected(self) -> Expected:
        """Return the typed replies that this question accepts."""
        part = self.question.part
        step = self.question.step
        choices = [*self._choices, *self._other_choices]
        if self.question.is_written:
            return Expected(tuple(choices), written=part, today=self.today)
        if step == "rating" and part.low and part.high:
            ends = ((part.min, part.low), (part.max, part.high))
            choices += [Choice(str(figure), None, _forms(text)) for figure, text in ends]
        takes_number = self.question.takes_figure or self._takes_score
        numbers = part.figures if takes_number else None
        unrated = self.describe.instrument.unrated if step == "rating" else ()
        doubtful = tuple(option.value for option in unrated)
        return Expected(tuple(choices), numbers, part.unit or "points", doubtful)

    def code_for(self, read: str) -> str:
        """Turn the code read from a typed reply into the answer code to store.

        At the first step of an item asked in steps, a number such as `7` becomes the direct score
        `=7`. Any other code is returned unchanged.
        """
        is_direct = self.question.step in ("level", "method") and read.isdigit()
        return f"={read}" if is_direct else read

    @property
    def _takes_score(self) -> bool:
        """Whether the item's score may be given directly, in place of its steps."""
        return self.question.step in ("level", "method") and self.question.part.direct

    @property
    def _ends(self) -> tuple[str, str] | None:
        """Return the labels of the lowest and highest rating, if both have one."""
        part = self.question.part
        label = self.describe.label
        return (label(part.low), label(part.high)) if part.low and part.high else None

    @cached_property
    def _labels(self) -> dict[str, str]:
        """Return the label of each option or entry by its code."""
        if self.question.step == "choice":
            return {each.code: self.describe.label(each.label) for each in self.question.options}
        if self.question.step in ("level", "pick", "checklist"):
            return self.describe.entries(self.question)
        return {}

    @cached_property
    def _is_lettered(self) -> bool:
        """Whether the buttons show only letters, which a legend in the text explains."""
        if self.question.step != "choice":
            return self.question.step in ("level", "pick")
        too_long = max(map(width, self._labels.values())) > BUTTON_WIDTH - 2
        return self.question.part.lettered or too_long

    @cached_property
    def _choices(self) -> list[Choice]:
        """Return the scale's own answers, each with the key and words that choose it."""
        if self.question.step == "choice":
            keys = [str(option.value) for option in self.question.options]
            labels = [(*_forms(each.label), *each.also) for each in self.question.options]
        else:
            keys = [""] * len(self._labels)
            labels = [_forms(text) for text in kind_of(self.question.part).entries().values()]
        is_grade = self.question.part is self.describe.instrument.given_grade  # known by its number
        printed = ascii_uppercase if self._is_lettered and not is_grade else keys
        has_scores = self._is_lettered and self._shows_scores
        scores = {each.code: each.value for each in self.question.options if has_scores}
        return [
            Choice(code, key or None, forms, scores.get(code))
            for code, key, forms in zip(self._labels, printed, labels, strict=False)
        ]

    @cached_property
    def _other_choices(self) -> list[Choice]:
        """Return the choices offered beside the scale's own, such as "Not assessed".

        They include the unrated options, and the ways to score an item that has steps. At a
        question that asks why an item was not assessed, they are the reasons. Each choice's first
        label is the one shown.
        """
        question = self.question
        instrument = self.describe.instrument
        if question.takes_reason:
            return [self._plain(code) for code in REASONS]
        codes = [GUIDED] if question.step == "method" else []
        if self._takes_score:
            codes.append(DIRECT)
        by_other = self.describe.respondent in ("caregiver", "clinician")
        if question.opens_item and instrument.not_assessed and by_other:
            codes += [] if question.item.routing else [NOT_ASSESSED]
        unrated = instrument.unrated if question.opens_item else ()
        return [*map(self._plain, codes), *map(self._unrated, unrated)]

    def _plain(self, code: str) -> Choice:
        """Make the `Choice` for a fixed code, such as "not assessed", with no number or letter.

        Its labels are in the reader's language, English and Chinese.
        """
        languages = (self.describe.words, Words("en"), Words("zh"))
        describers = [Describer(self.describe.instrument, _, "patient") for _ in languages]
        return Choice(code, None, tuple(each.answer(self.question, code) for each in describers))

    def _unrated(self, option: Option) -> Choice:
        """Make the `Choice` for a never-summed option, such as "not applicable".

        Typing its number chooses it only at a multiple-choice question.
        """
        # Beside a 0-10 rating, 8 and 9 are ratings.
        key = str(option.value) if self.question.step == "choice" else None
        return Choice(option.code, key, (self.describe.label(option.label), *_forms(option.label)))

    def _other_answers(self) -> Keyboard:
        """Return a row with one button for each answer that is not on the scale."""
        buttons = [
            Button(f"{each.key or ''} {each.labels[0]}".strip(), f"a:{each.code}")
            for each in self._other_choices
        ]
        return rows(buttons, 1)

    @property
    def typing_hint(self) -> str:
        """Say what to type at a question that is answered by typing."""
        _ = self.describe.words
        part = self.question.part
        if self.question.takes_text:
            return _("Type the answer, in up to {n} characters.", n=MAX_CHARACTERS)
        if self.question.step == "date":
            return _("Type the date, like 2027-03-05.")
        ends = {"low": digits(part.min), "high": digits(part.max)}
        if part.unit_label:
            unit = self.describe.label(part.unit_label)
            return _("Type a number from {low} to {high}, in {unit}.", unit=unit, **ends)
        return _("Type a number from {low} to {high}.", **ends)

    def _answers(self) -> tuple[Part | None, Keyboard]:
        """Return the part that explains how to answer, or None, and the answer buttons."""
        _ = self.describe.words
        if self.question.step == "rating":
            return self._rating()
        if self.question.step == "measure":
            return NumberHint(escape(self.typing_hint)), ()
        if self.question.step == "number" or self.question.is_written:
            return Paragraph(escape(self.typing_hint)), ()
        if self.question.takes_ticks:
            return Paragraph(_.html("Tap each that applies, then **Done**.")), self._checklist()
        if not self._is_lettered:
            buttons = [
                Button(f"{each.key} {self._labels[each.code]}", f"a:{each.code}")
                for each in self._choices
            ]
            return None, rows(buttons, 1)
        buttons = [
            Button(str(each.key), f"a:{each.code}", meaning=self._meaning(each.code))
            for each in self._choices
        ]
        legend = Legend(tuple((button.label, button.meaning) for button in buttons))
        return legend, rows(buttons, 4 if len(buttons) > 5 else 5)

    @property
    def _shows_scores(self) -> bool:
        """Whether options show their points: only to a clinician, and only if they are scored."""
        instrument = self.describe.instrument
        has_points = instrument.scores and not (self.question.part.routing or instrument.is_graded)
        return bool(has_points) and self.describe.respondent == "clinician"

    def _meaning(self, code: str) -> str:
        """Return a lettered option's label, with its score if scores are shown."""
        label = self._labels[code]
        part = self.question.part
        options = [each for each in self.question.options if each.code == code]
        options += [each for level in part.levels if level.code == code for each in level.options]
        if not (options and self._shows_scores):
            return label
        values = sorted({options[0].value, options[-1].value})
        return f"{label} [{'–'.join(map(str, values))}]"

    def _rating(self) -> tuple[Ratings, Keyboard]:
        """Return the part that explains a rating's ends, and a button for each number."""
        part = self.question.part
        low, high = self._ends or ("", "")
        explanation = rich(self.describe.text(part.legend)) if part.legend else None
        buttons = [Button(str(n), f"a:{n}") for n in part.figures]
        return Ratings(part.figures[0], part.figures[-1], low, high, explanation), rows(buttons, 4)

    def _checklist(self) -> Keyboard:
        """Return a button to tick or untick each entry, and the Done button."""
        _ = self.describe.words
        ticks = self.form.ticks
        buttons = [
            Button(f"☑ {label}", f"untick:{code}", ticked=True)
            if code in ticks
            else Button(f"☐ {label}", f"tick:{code}", ticked=False)
            for code, label in self._labels.items()
        ]
        fits_two = max(width(button.label) for button in buttons) <= BUTTON_WIDTH // 2 + 2
        done = _("Done ({n} ticked)", n=len(ticks)) if ticks else _("Done: none of these")
        return (*rows(buttons, 2 if fits_two else 1), (Button(done, "ticked", "forward"),))


@lru_cache(maxsize=1024)
def _usual_message(
    instrument: Instrument,
    question: Question,
    reader: tuple[Language, Respondent, bool],
    progress: Progress,
    extra: Keyboard,
) -> Message:
    """Return a question's message without anyone's answers, so that everyone can share it."""
    language, respondent, has_pictures = reader
    describe = Describer(instrument, Words(language), respondent)
    return Asking(question, Form(), describe, has_pictures)._message(progress, [], extra)


def picture_line(picture: tuple[str, str]) -> Markup:
    """Write a topic's emoji and caption as they stand in the message."""
    return text_of(Topic(*picture))


def legend_line(button: Button) -> Markup:
    """Write a lettered option as it stands in the message."""
    return text_of(Legend(((button.label, button.meaning),)))
