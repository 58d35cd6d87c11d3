"""Arranges a chat for the browser: the bubbles so far, then what is live."""

import datetime as dt
import re
from dataclasses import dataclass
from heapq import merge

from markupsafe import Markup

from bot.channels.web.chat.browser_turns import Chat
from bot.clinic.interviews.turns import Line
from bot.conversation.asking import legend_line, picture_line
from bot.message import Button, Message, plain, width

_PHONE = re.compile(r"\+?\d[\d -]+\d")
_ANSWER = "\n\n✓ "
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

    def control(self, action: str) -> Button | None:
        return next((each for each in self.controls if each.action.endswith(f":{action}")), None)

    def has_control(self, action: str) -> bool:
        return self.control(action) is not None

    @property
    def question_parts(self) -> list[tuple[str, Markup]]:
        """What leads up to the question, the question, and what follows it, each by its style."""
        if not self.asked:
            return [("", self.question)]
        lead, _asked, hints = str(self.question).partition(f"\n{self.asked}")
        lead = lead.replace("\n", " · ", lead.count("\n") - 1)  # the recall period keeps its line
        parts = {"lead": lead, "asked": self.asked, "hints": hints.strip()}
        return [(kind, Markup(text)) for kind, text in parts.items() if text]

    @property
    def has_long_news(self) -> bool:
        return sum(width(plain(each.text)) for each in self.fresh) > _TWO_LINES

    def spacing(self, size: str, has_news: bool) -> str:
        """For a browser without JavaScript, which cannot measure. chat.css explains the names."""
        count = len(self.answers) + (4 if self.scale else 0)
        has_advice = any(each.kind == "urgent" for each in self.fresh)
        if (size != "1" and count > 1) or (self.asked and count and has_advice):
            return "staged tight" + " smaller" * (size == "3")
        if not (self.asked or (has_advice and count > 1)):
            return "whole tight"
        if has_advice or (count > 4 and (has_news or self.numbers)):
            return "tight crowded tightest"
        return "tight crowded" if has_news else "tight" if count > 3 else ""


def lay_out(chat: Chat) -> Layout:
    # A reply stands where it was first seen, and with the live screen until the person goes on.
    new = [reply for at, reply in chat.replies if at >= chat.conversation.active_at]
    older = [
        Line(0, chat.conversation.id, "reply", reply.text, at)
        for at, reply in chat.replies[: len(chat.replies) - len(new)]
    ]
    bubbles = _bubbles(list(merge(chat.lines, older, key=lambda e: e.at)) if older else chat.lines)
    buttons = chat.screen.buttons
    fresh, since = 0, chat.conversation.shown_at
    if new:  # what they read long ago must not push it off the screen
        since = max(since, chat.replies[-1][0] - dt.timedelta(minutes=1))
    for line in reversed(chat.lines):
        if line.kind not in ("said", "urgent") or line.at < since:
            break
        fresh += 1
    numbers = dict.fromkeys(_PHONE.findall(" | ".join(chat.advice)))
    scale = [each for each in buttons if chat.screen.ends and each.label.isdigit()]
    return Layout(
        bubbles[: len(bubbles) - fresh],
        bubbles[len(bubbles) - fresh :] + [Bubble("reply", reply.text) for reply in new],
        [(number, _dialled(number)) for number in numbers],
        _without_legend(chat.screen, scale),
        scale,
        [each for each in buttons if each.role != "control" and each not in scale],
        [each for each in buttons if each.role == "control"],
        chat.screen.asked,
    )


def _bubbles(history: list[Line]) -> list[Bubble]:
    bubbles: list[Bubble] = []
    for before, line in zip([None, *history], history, strict=False):
        if line.kind == "record":
            asked, tick, answer = line.html.partition(_ANSWER)
            # A question that was answered by typing stands above the typed words.
            was_typed = before and before.kind == "typed" and before.html not in _NOT_SHOWN
            at = len(bubbles) - 1 if was_typed and before and before.at == line.at else len(bubbles)
            if tick and at == len(bubbles):
                bubbles.append(Bubble("own", Markup(f"✓ {answer}")))
            bubbles.insert(at, Bubble("said", Markup(asked)))
        elif line.kind == "reply":
            bubbles.append(Bubble("reply", Markup(line.html)))
        elif line.kind == "urgent":
            bubbles.append(Bubble("urgent", with_phone_links(Markup(line.html))))
        elif line.kind == "said" or line.html not in _NOT_SHOWN:
            bubbles.append(Bubble("said" if line.kind == "said" else "own", Markup(line.html)))
    return bubbles


def with_phone_links(text: Markup) -> Markup:
    return Markup(_PHONE.sub(lambda n: f'<a href="tel:{_dialled(n[0])}">{n[0]}</a>', str(text)))


def _dialled(number: str) -> str:
    return re.sub("[ -]", "", number)


def _without_legend(screen: Message, scale: list[Button]) -> Markup:
    """A browser has room on the buttons for a letter's words, and for those of a scale's ends."""
    legend = [legend_line(button) for button in screen.buttons if button.meaning]
    if screen.ends and scale:
        ends = zip((scale[0], scale[-1]), screen.ends, strict=True)
        legend += [Markup("<b>{}</b> = {}").format(button.label, words) for button, words in ends]
    text = str(screen.text)
    if screen.picture:
        text = text.replace(f"{picture_line(screen.picture)}\n", "", 1)
    for line in legend:
        text = text.replace(f"\n{line}", "", 1)
    return Markup(re.sub(r"\n{3,}", "\n\n", text).strip())
