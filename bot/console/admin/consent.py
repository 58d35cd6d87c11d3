"""The page on which an administrator writes, tries and publishes the clinic's text of consent."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.visit import Visit
from bot.clinic import people
from bot.clinic.accounts import own_consent
from bot.conversation.consent_texts import OwnTerms
from bot.conversation.taking_part import consent_buttons, consent_words
from bot.errors import FieldError
from bot.language import LANGUAGES, N_, Language, Words
from bot.message import Message

router = APIRouter(prefix="/console/consent")


@router.get("")
def consent_page(visit: Console) -> Response:
    """Show the clinic's text to edit, the screen that patients see, and every version."""
    return _page(visit)


@router.post("")
def save(visit: Console) -> Response:
    """Show the typed text as a patient would see it, or publish it as the next version."""
    typed = {language: visit.text(f"text_{language}") for language in _languages(visit)}
    with visit.change() as work:
        people.require_administrator(work)
        draft = own_consent.draft(work, typed)
        if "preview" not in visit.form:
            choice = visit.text("ask_again")
            if choice not in ("yes", "no"):
                raise FieldError("ask_again", N_("Choose whether they are asked again."))
            after = visit.number("after") if "after" in visit.form else None
            number = own_consent.publish(work, typed, asks_again=choice == "yes", after=after)
            return visit.done(work, "/console/consent", N_("Version {n} is published."), n=number)
    return _page(visit, None if visit.refusal else draft)


def _page(visit: Visit, draft: OwnTerms | None = None) -> Response:
    """Show the page, with the screen of this draft or else of the current version."""
    with visit.work(read_only=True) as work:
        versions = own_consent.versions(work)
    published = visit.clinic.consent_texts
    shown = draft or published.versions.get(published.current or 0)
    return visit.page(
        "console/consent",
        versions=versions,
        # A preview or a lapsed session must not hide that a colleague has published meanwhile.
        after=visit.text("after") if draft or visit.kept else published.current or 0,
        texts=shown.texts if shown else {},
        is_draft=draft is not None,
        screens={language: _screen(visit, language, shown) for language in _languages(visit)},
        most=own_consent.MAX_TEXT,
    )


def _languages(visit: Visit) -> list[Language]:
    """Return the languages, the reader's own first."""
    return sorted(LANGUAGES, key=lambda each: each != visit.words.language)


def _screen(visit: Visit, language: Language, own: OwnTerms | None) -> Message:
    """Return the consent screen that a patient would get in this language."""
    _ = Words(language)
    clinic = visit.clinic
    text = consent_words(_, "patient", clinic.settings.clinic_name, clinic.crisis, own)
    return Message(text, (tuple(consent_buttons(_)),))
