"""One request: who is asking, in which language, with which form, and how to answer them."""

import datetime as dt
import hashlib
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import quote

import fastapi
import jinja2
from fastapi import Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from markupsafe import escape
from starlette.datastructures import FormData

from bot.channels.wiring import wired_channels
from bot.clinic.accounts.passwords import MIN_PASSWORD
from bot.clinic.accounts.practice import is_practice
from bot.clinic.accounts.sessions import CHAT_LIFE
from bot.clinic.attention import log
from bot.clinic.follow_up.protocols import period_words
from bot.clinic.follow_up.windows import point_words
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.instruments.describe import RESPONDENTS
from bot.language import LANGUAGES, N_, TAGS, Language, Words, detect_language
from bot.message import storable
from bot.reports import result_words
from bot.speech import audio
from bot.spreadsheets.upload import MAX_BYTES
from bot.store.access import SessionKind, WebSession
from bot.store.kept_forms import KeptForm
from bot.store.people import Clinician

STATIC = Path(__file__).parent / "static"
Id = Annotated[int, fastapi.Path(ge=1, lt=2**63)]
Place = Annotated[int | None, fastapi.Query(ge=0, lt=2**63)]  # in a paged list

_WRITTEN = ("note", "text", "reason", "communication")  # the fields for a clinician's own words

_templates = jinja2.Environment(
    # Another channel's templates are named by their path under bot/channels. They may extend
    # the console's, so one environment holds them all.
    loader=jinja2.ChoiceLoader(
        [
            jinja2.PackageLoader("bot.channels.web"),
            jinja2.PrefixLoader({"console": jinja2.PackageLoader("bot.console")}),
            jinja2.PackageLoader("bot.channels", ""),
        ]
    ),
    autoescape=True,
    auto_reload=False,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


@cache
def _static(name: str) -> str:
    """Return a static file's address. It changes with the file, so browsers can keep it."""
    return f"/static/{name}?v={hashlib.sha256((STATIC / name).read_bytes()).hexdigest()[:8]}"


_templates.globals |= {
    "static": _static,
    "LANGUAGES": LANGUAGES,
    "LOG_KINDS": log.KINDS,
    "MAX_BYTES": MAX_BYTES,
    "MAX_VOICE_BYTES": audio.MAX_BYTES,
    "MAX_VOICE_SECONDS": audio.MAX_SECONDS,
    "MIN_PASSWORD": MIN_PASSWORD,
    "RESCALED": result_words.RESCALED,
    "TAGS": TAGS,
    "BETTER": result_words.BETTER,
    "change_words": result_words.change_words,
    "figure": result_words.figure,
    "gaps": result_words.gaps,
    "is_practice": is_practice,
    "new_key": lambda: secrets.token_hex(8),
    "period_words": period_words,
    "point_words": point_words,
    "score_words": result_words.score_words,
    "unanswered_warnings": result_words.unanswered_warnings,
    "wording_note": result_words.wording_note,
    "worst_words": result_words.worst_words,
}


@cache
def template_called(name: str) -> jinja2.Template:
    """Load and cache the template with this name, given without ".html"."""
    template = _templates.get_template(f"{name}.html")
    template.globals = dict(template.globals)  # each page copies them, which a ChainMap makes slow
    return template


@dataclass
class Visit:
    """One web request, with its form, its language and who is signed in."""

    request: Request
    form: FormData
    words: Words
    session: WebSession | None = None
    actor: Clinician | None = None
    csrf: str = ""
    notice: str | None = None  # of the action that led here; "" if it had nothing to say
    refusal: RefusedError | None = None  # of the form just sent, which is then shown again
    kept: KeptForm | None = None  # sent too late, and now shown again as a refused form is
    other_kept: list[KeptForm] = field(default_factory=list)  # those that wait on other pages
    unshown: list[str] = field(default_factory=list)  # refused words that have no field any more
    is_trial: bool = False  # the form was only tried, and is shown again as it was sent

    @classmethod
    def of(cls, request: Request, form: FormData | None = None) -> "Visit":
        """Make a visit in the language of `?lang=`, else the browser's, else the clinic's."""
        asked = request.query_params.get("lang") if request.scope["query_string"] else None
        chosen = detect_language(asked) or browser_language(request)
        language = chosen or request.app.state.clinic.settings.language
        return cls(request, form or FormData(), Words(language))

    @property
    def clinic(self) -> Clinic:
        clinic: Clinic = self.request.app.state.clinic
        return clinic

    @property
    def clinician(self) -> Clinician:
        """The signed-in clinician, for a page that is sure to have one."""
        assert self.actor is not None
        return self.actor

    @property
    def is_opened(self) -> bool:
        """Whether the page was asked for, and is not just where an action ended."""
        return self.request.method == "GET" and self.notice is None

    @property
    def shows_sent(self) -> bool:
        """Whether the form's fields show what was sent, and not what is stored."""
        return self.refusal is not None or self.is_trial

    @property
    def action(self) -> str:
        """The path to which the form was sent."""
        return self.kept.action if self.kept else self.request.url.path

    @property
    def can_be_kept(self) -> bool:
        """Whether the form may be stored or shown again: it holds no password or sign-in code."""
        is_secret = any("password" in name for name in self.form) or "/two-step" in self.action
        return not is_secret

    @property
    def entered(self) -> list[tuple[str, str]]:
        """The form's fields, without its token or a file."""
        return [
            (storable(name), storable(value))
            for name, value in self.form.multi_items()
            if isinstance(value, str) and name not in ("csrf", "checked")
        ]

    @contextmanager
    def work(self, *, read_only: bool = False) -> Iterator[Work]:
        """Open a transaction in which the signed-in clinician, if any, is the actor."""
        with self.clinic.work(read_only=read_only) as work:
            work.actor = work.get(Clinician, self.actor.id) if self.actor else None
            yield work

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Catch a refusal in the block, for the next `page` to show with the form as sent."""
        try:
            yield
        except RefusedError as error:
            self.refusal = error

    @contextmanager
    def change(self) -> Iterator[Work]:
        """Open a transaction. A refusal undoes it, and is kept for the next `page` to show."""
        with self.attempt(), self.work() as work:
            yield work

    def audit(self, action: str) -> None:
        """Write an action to the audit log, in a transaction of its own."""
        with self.work() as work:
            work.audit(action)

    def own_session(self, work: Work) -> WebSession:
        """Return the browser's session as a row of this transaction, so that it can be changed."""
        assert self.session is not None
        return work.get(WebSession, self.session.id)

    def text(self, name: str) -> str:
        """Return a form field's text, or "" if it is absent."""
        value = self.form.get(name)
        return storable(value) if isinstance(value, str) else ""

    def texts(self, name: str) -> list[str]:
        """Return every text that the form sent under this name."""
        return [storable(value) for value in self.form.getlist(name) if isinstance(value, str)]

    def number(self, name: str) -> int:
        """Return a field that our own page filled with a whole number. Anything else is 0."""
        text = self.text(name)
        return int(text) if text.isascii() and text.isdigit() and len(text) < 14 else 0

    def date(self, name: str) -> dt.date | None:
        """Return a form field's date, or None if it is empty. Refuse anything else."""
        text = self.text(name).strip()
        try:
            day = dt.date.fromisoformat(text) if text else None
        except ValueError:
            day = dt.date.min
        if day and not 1900 <= day.year <= 2200:
            raise RefusedError(N_("Write the date like 2026-03-05."))
        return day

    def language(self) -> Language:
        """Return the language chosen in the form, or else the visit's own."""
        return detect_language(self.text("language")) or self.words.language

    def page(self, template: str, /, status: int = 200, **context: Any) -> Response:
        """Render a template as a response, with 400 in place of 200 if the form was just refused.

        Words of a clinician's that were refused always come back, in their field or above it.
        """
        text = template_called(template).render(self.context(**context))
        if self.refusal and self.actor and (unshown := self._words_missing_from(text)):
            shown = replace(self, unshown=unshown)
            text = template_called(template).render(shown.context(**context))
        return self.html(text, status)

    def _words_missing_from(self, page: str) -> list[str]:
        """Return what the clinician wrote in the form that this page does not show again."""
        return [
            words
            for words in self.written
            if f"{escape(words)}</" not in page and f'value="{escape(words)}"' not in page
        ]

    @property
    def written(self) -> list[str]:
        """What a clinician wrote in the form, in their own words."""
        return [words for words in map(self.text, _WRITTEN) if words.strip()]

    def html(self, text: str, status: int = 200) -> Response:
        """Return this text as a page, with status 400 if the form was just refused."""
        is_refused = self.refusal and not self.kept and status == 200
        return HTMLResponse(text, 400 if is_refused else status)

    def context(self, **own: Any) -> dict[str, Any]:
        """Return the values that every template gets, with the page's own."""
        _ = self.words
        zone = self.clinic.settings.zone
        return {
            "visit": self,
            "zone": zone,
            # The catalogue's extractor finds plain calls in a template, but not methods.
            "_": _,
            "html": _.html,
            "plural": _.plural,
            "moment": lambda at: _.moment(at, zone),
            "day": lambda at: _.date(at.astimezone(zone).date()),
            "who": lambda respondent: _(RESPONDENTS[respondent]),
            **own,
        }

    def parts_of(self, page: str) -> list[str]:
        """Return the templates that the channels add to a page."""
        found = (each.page_parts.get(page) for each in wired_channels(self.clinic))
        return list(filter(None, found))

    def done(self, work: Work, path: str, notice: str = "", **values: object) -> Response:
        """Store a notice in the session, and redirect to the page that will show it once.

        The notice is an `N_` message, which is translated and filled with `values`.
        """
        self.own_session(work).notice = self.words(notice, **values) if notice else ""
        return redirect(path)

    def token(self, kind: SessionKind) -> str:
        """Return the token in the browser's cookie for this kind of session, or ""."""
        return self.request.cookies.get(f"rehabot_{kind}", "")

    def keep_token(self, response: Response, kind: SessionKind, token: str) -> Response:
        """Set the cookie for this kind of session, and return the response.

        An empty token removes the cookie. Only the chat's cookie outlasts the closing of the
        browser.
        """
        life = int(CHAT_LIFE.total_seconds()) if kind == "chat" else None
        return self.keep(response, f"rehabot_{kind}", token, life if token else 0)

    def keep(self, response: Response, name: str, value: str, seconds: int | None) -> Response:
        """Set a cookie that scripts cannot read, and return the response."""
        is_tls = self.clinic.settings.web_url.startswith("https:")
        secure = is_tls or self.request.scope["scheme"] == "https"
        response.set_cookie(name, value, seconds, secure=secure, httponly=True, samesite="lax")
        return response


def redirect(path: str) -> Response:
    """Return a 303 redirect, which the browser follows with a GET."""
    return RedirectResponse(path, 303)


def attachment(filename: str) -> dict[str, str]:
    """Return the header that makes a browser save the reply under this name."""
    return {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(filename, safe='')}"}


def browser_language(request: Request) -> Language | None:
    """Return the first language in the browser's Accept-Language that we have, or None."""
    tags = request.headers.get("accept-language", "").split(",")
    return next(filter(None, (detect_language(tag.partition(";")[0]) for tag in tags)), None)
