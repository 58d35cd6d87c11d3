"""Writes the chat's page: a frame that many patients share, and this person's words in its blanks.

The frame's template is given a `Frame` and nothing else, so a kept frame can hold nothing of
another visit. Writing it anew each time was a fifth of an answer's cost.
"""

import re
import secrets
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from markupsafe import Markup, escape

from bot.channels.web.chat import downloads
from bot.channels.web.chat.browser_turns import Chat
from bot.channels.web.chat.layout import Bubble, lay_out
from bot.channels.web.visit import Visit, template_called
from bot.language import Language, Words
from bot.message import Button

_MARK = secrets.token_hex(16)  # around a blank's name, where no label can imitate it
_WORDS = ("news", "question", "way_out", "links")  # what chat_words.html sets


@dataclass(frozen=True)
class Frame:
    language: Language
    size: str
    spacing: str
    phase: str
    # Their actions lack the conversation's and the screen's numbers.
    scale: tuple[Button, ...]
    answers: tuple[Button, ...]
    controls: tuple[Button, ...]
    ends: tuple[str, str] | None
    numbers: tuple[tuple[str, str], ...]
    has_news: bool
    has_long_news: bool
    has_pictures: bool
    has_withdrawn: bool
    is_staff: bool
    is_being_heard: bool
    can_speak: bool
    offers_telegram: bool
    emergency: str
    clinic_name: str
    clinic_phone: str
    takes_number: bool = False

    def control(self, action: str) -> Button | None:
        """Return the control button for this action, if the frame has one."""
        return next((each for each in self.controls if each.action == action), None)


@lru_cache(maxsize=256)
def _pieces(frame: Frame) -> list[str]:
    """Render a frame, as a list in which text and the names of blanks alternate."""
    text = template_called("chat").render(
        _=Words(frame.language), frame=frame, blank=lambda name: f"{_MARK}{name}{_MARK}"
    )
    return re.sub(r"\n\s+", "\n", text).split(_MARK)


def _bare(buttons: list[Button]) -> tuple[Button, ...]:
    """Return the buttons without the conversation's and screen's numbers in their actions."""
    return tuple([each.with_action(each.action.split(":", 2)[2]) for each in buttons])


def _bubbles(bubbles: list[Bubble], _: Words) -> Markup:
    """Write bubbles as HTML. A macro would leave a copy of itself as garbage with each page."""
    you = escape(_("You:"))
    important = escape(_("Important"))
    labels = {
        "own": f'<span class="unseen">{you} </span>',
        "urgent": f'<strong class="alarm">{important}</strong>',
    }
    # Calling `__html__` fails on a text that is not yet escaped.
    parts = ((each.kind, labels.get(each.kind, ""), each.text.__html__()) for each in bubbles)
    return Markup(
        "".join([f'<p class="bubble {kind}">{label}{text!s}</p>\n' for kind, label, text in parts])
    )


def chat_page(visit: Visit, chat: Chat, size: str, draft: str, **news: Any) -> str:
    """Return the HTML of a chat's page, at this text size and with `draft` in its text box.

    `news` are the offers that chat_words.html can put above the question.
    """
    conversation = chat.conversation
    layout = lay_out(chat)
    settings = visit.clinic.settings
    has_news = bool(layout.fresh or visit.notice or any(news.values()))
    frame = Frame(
        language=chat.language,
        size=size,
        spacing=layout.spacing(size, has_news),
        phase=conversation.phase,
        scale=_bare(layout.scale),
        answers=_bare(layout.answers),
        controls=_bare(layout.controls),
        ends=chat.screen.ends,
        numbers=tuple(layout.numbers),
        has_news=has_news,
        has_long_news=layout.has_long_news,
        has_pictures=bool(conversation.state.get("pictures")),
        has_withdrawn=conversation.withdrawn_at is not None,
        is_staff=visit.actor is not None,
        is_being_heard=chat.is_being_heard,
        can_speak=bool(conversation.state.get("consent")) and visit.actor is None,
        offers_telegram=chat.offers_telegram,
        emergency=visit.clinic.crisis.emergency(visit.words),
        clinic_name=settings.clinic_name,
        clinic_phone=settings.clinic_phone,
        takes_number=layout.takes_number,
    )
    download_links = downloads.paths(visit, conversation, chat.at)
    news |= {"download_links": download_links}
    words = template_called("chat_words").make_module(
        visit.context(chat=chat, layout=layout, fresh=_bubbles(layout.fresh, visit.words), **news)
    )
    blanks = {name: getattr(words, name) for name in _WORDS} | {
        "earlier": _bubbles(layout.earlier, visit.words),
        "path": escape(visit.request.scope["path"].removesuffix("/voice")),
        "csrf": visit.csrf,
        "data_link": escape(download_links["data"]),
        "key": secrets.token_hex(16),
        "chat": str(conversation.id),
        "screen": str(chat.screen_number),
        "draft": escape(draft),
    }
    pieces = _pieces(frame).copy()
    pieces[1::2] = [blanks[name] for name in pieces[1::2]]
    return "".join(pieces)
