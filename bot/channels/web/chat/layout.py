"""Arranges a chat for the browser: the bubbles so far, then what is live."""

import datetime as dt
from dataclasses import dataclass
from heapq import merge
from typing import assert_never

from markupsafe import Markup

from bot.channels.web.chat.browser_turns import Chat
from bot.channels.web.chat.phone_links import dialled, with_links_to
from bot.channels.web.chat.phone_links import with_phone_links as with_phone_links  # released here
from bot.clinic.interviews.turns import Line
from bot.message import Button, heading_lines, lines, paragraphs, plain, text_of, width
from bot.message.parts import (
    Addressee,
    Chosen,
    CrisisAdvice,
    Heading,
    Legend,
    NumberHint,
    Paragraph,
    Parts,
    QuestionText,
    Ratings,
    RecallPeriod,
    ReviewRows,
    Topic,
)

# Typed lines without a bubble: words that were not kept, and the buttons of the menu.
_NOT_SHOWN = ("", "/help", "/language", "/pictures", "/stop", "/withdraw")
_TWO_LINES = 70  # columns


@dataclass(frozen=True)
class Bubble:
    kind: str  # said, urgent, reply or own
    text: Markup


@dataclass(frozen=True)
class Layout:
    earlier: list[Bubble]
    fresh: list[Bubble]  # said with the live screen, or since
    numbers: list[tuple[str, str]]  # of recent crisis advice, as written and as dialled
    question: Markup
    scale: list[Button]
    answers: list[Button]
    controls: list[Button]
    asked: str = ""  # the question's own sentence, within `question`
    lead: str = ""  # what stands above that sentence
    hints: str = ""  # what stands below it
    takes_number: bool = False  # a phone is to offer its keypad

    def control(self, action: str) -> Button | None:
        """Return the control button for this action, if the screen has one."""
        return next((each for each in self.controls if each.action.endswith(f":{action}")), None)

    def has_control(self, action: str) -> bool:
        return self.control(action) is not None

    @property
    def question_parts(self) -> list[tuple[str, Markup]]:
        """What leads up to the question, the question, and what follows it, each by its style."""
        if not self.asked:
            return [("", self.question)]
        parts = {"lead": self.lead, "asked": self.asked, "hints": self.hints}
        return [(kind, Markup(text)) for kind, text in parts.items() if text]

    @property
    def has_long_news(self) -> bool:
        """Whether the fresh bubbles together take more than about two lines."""
        return sum(width(plain(each.text)) for each in self.fresh) > _TWO_LINES

    def spacing(self, size: str, has_news: bool) -> str:
        """Return the CSS classes that make the page tighter the more it has to show.

        chat.css explains them. They are for a browser without JavaScript, which cannot measure the
        page.
        """
        count = len(self.answers) + (4 if self.scale else 0)
        has_advice = any(each.kind == "urgent" for each in self.fresh)
        if (size != "1" and count > 1) or (self.asked and count and has_advice):
            return "staged tight" + " smaller" * (size == "3")
        if not (self.asked or (has_advice and count > 1)):
            return "whole tight"
        if has_advice or (count > 4 and (has_news or self.numbers)):
            return "tight crowded tightest"
        return "tight crowded" if has_news else "tight" if count > 3 else ""


@dataclass(frozen=True)
class _ScreenText:
    """The live screen's words, without those that the page puts on buttons or in a picture."""

    above: list[str]  # lines
    asked: str
    below: list[str]  # paragraphs

    @property
    def whole(self) -> Markup:
        """All the text in order: what stands above the question, the question, and the rest."""
        return lines([*self.above, paragraphs(self.asked, *self.below)])

    @property
    def lead(self) -> Markup:
        """The lines above, joined to save room. The last, often the recall period, stays apart."""
        return lines([Markup(" · ").join(self.above[:-1]), *self.above[-1:]])


def _screen_text(parts: Parts) -> _ScreenText:
    """Sort the live screen's parts into the question and what stands above and below it."""
    above: list[str] = []
    asked = ""
    below: list[str] = []
    for part in parts:
        match part:
            case Addressee() | RecallPeriod():
                above.append(part.text)
            case Heading():
                above += heading_lines(part)
            case QuestionText():
                asked = part.text
            case Topic():
                pass  # the page draws it as a figure
            case Legend():
                pass  # a browser has room for each option's words on its button
            case Ratings():
                has_scale = part.low_means and part.high_means  # which shows what its ends mean
                below.append((part.explanation or "") if has_scale else text_of(part))
            case ReviewRows() | CrisisAdvice() | Chosen() | Paragraph():
                below.append(text_of(part))
            case _:
                assert_never(part)
    return _ScreenText(above, asked, below)


def lay_out(chat: Chat) -> Layout:
    """Arrange a chat's lines, its live screen and that screen's buttons."""
    earlier, fresh = _history(chat)
    text = _screen_text(chat.screen.parts)
    buttons = chat.screen.buttons
    scale = [each for each in buttons if chat.screen.ends and each.label.isdigit()]
    return Layout(
        earlier=earlier,
        fresh=fresh,
        numbers=[(number, dialled(number)) for number in dict.fromkeys(chat.numbers)],
        question=text.whole,
        scale=scale,
        answers=[each for each in buttons if each.role != "control" and each not in scale],
        controls=[each for each in buttons if each.role == "control"],
        asked=text.asked,
        lead=text.lead,
        hints=paragraphs(*text.below),
        takes_number=any(isinstance(part, NumberHint) for part in chat.screen.parts),
    )


def _history(chat: Chat) -> tuple[list[Bubble], list[Bubble]]:
    """Return the earlier bubbles, and those that stand with the live screen."""
    # A reply stands where it was first seen, and with the live screen until the person goes on.
    new = [reply for at, reply in chat.replies if at >= chat.conversation.active_at]
    older = [
        Line(0, chat.conversation.id, "reply", reply.text, at)
        for at, reply in chat.replies[: len(chat.replies) - len(new)]
    ]
    bubbles = _bubbles(list(merge(chat.lines, older, key=lambda e: e.at)) if older else chat.lines)
    since = chat.conversation.shown_at
    if new:  # what they read long ago must not push it off the screen
        since = max(since, chat.replies[-1][0] - dt.timedelta(minutes=1))
    first_fresh = len(bubbles)
    for line in reversed(chat.lines):
        if line.kind not in ("said", "urgent") or line.at < since:
            break
        first_fresh -= 1
    replies = [Bubble("reply", reply.text) for reply in new]
    return bubbles[:first_fresh], bubbles[first_fresh:] + replies


def _bubbles(history: list[Line]) -> list[Bubble]:
    """Turn stored chat lines into bubbles, with each question above its answer."""
    bubbles: list[Bubble] = []
    for before, line in zip([None, *history], history, strict=False):
        if line.kind == "record":
            # A question that was answered by typing stands above the typed words.
            was_typed = before and before.kind == "typed" and before.html not in _NOT_SHOWN
            at = len(bubbles) - 1 if was_typed and before and before.at == line.at else len(bubbles)
            if line.answer and at == len(bubbles):
                bubbles.append(Bubble("own", text_of(Chosen(Markup(line.answer)))))
            bubbles.insert(at, Bubble("said", Markup(line.html)))
        elif line.kind == "reply":
            bubbles.append(Bubble("reply", Markup(line.html)))
        elif line.kind == "urgent":
            bubbles.append(Bubble("urgent", with_links_to(line.numbers or (), Markup(line.html))))
        elif line.kind == "said" or line.html not in _NOT_SHOWN:
            bubbles.append(Bubble("said" if line.kind == "said" else "own", Markup(line.html)))
    return bubbles
