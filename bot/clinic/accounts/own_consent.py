"""Writing and publishing the clinic's own text of consent."""

from collections.abc import Mapping

from bot.clinic import people
from bot.clinic.transaction import Work
from bot.conversation.consent_texts import OwnTerms
from bot.errors import FieldError, RefusedError
from bot.language import N_, Language
from bot.store import set_up
from bot.store.people import ConsentText

MAX_TEXT = 3000  # with our own words, it still fits in one Telegram message


def versions(work: Work) -> list[ConsentText]:
    """Return every published version to an administrator, the newest first."""
    people.require_administrator(work)
    return set_up.consent_texts(work.session)


def draft(work: Work, typed: Mapping[Language, str]) -> OwnTerms:
    """Return what these texts would be as the next version, or refuse them. Nothing is stored."""
    texts = {language: _cleaned(language, text) for language, text in typed.items()}
    if not any(texts.values()):
        first = next(iter(texts), work.settings.language)
        raise FieldError(f"text_{first}", N_("Write the text in at least one language."))
    number = 1 + max((each.version for each in versions(work)), default=0)
    return OwnTerms(number, {language: text for language, text in texts.items() if text})


def publish(
    work: Work, typed: Mapping[Language, str], *, asks_again: bool, after: int | None = None
) -> int:
    """Store and audit the next version, which every process then shows, and return its number.

    `after` is the newest version that its author knew of, or 0. It refuses if there is a newer one,
    or if publishing would change nothing.
    """
    people.require_administrator(work)
    work.exclude_other_writers()  # two administrators must not take one number
    new = draft(work, typed)
    if after is not None and after != new.version - 1:
        raise RefusedError(
            N_("Version {n} was published meanwhile. Read it below before you publish yours."),
            n=new.version - 1,
        )
    latest = work.find(ConsentText, new.version - 1)
    if latest and latest.texts == new.texts and (latest.asks_again or not asks_again):
        raise RefusedError(N_("This is the same as version {n}."), n=latest.version)
    work.add(
        ConsentText(
            version=new.version,
            texts=dict(new.texts),
            asks_again=asks_again,
            published_at=work.now,
            published_by=work.actor.handle if work.actor else "",
        )
    )
    set_up.mark_changed(work.session)
    work.audit("publish_consent", detail=str(new.version))
    return new.version


def _cleaned(language: Language, typed: str) -> str:
    """Return a text with its lines kept and no invisible characters, or refuse a long one."""
    text = typed.replace("\r\n", "\n").strip()
    if len(text) > MAX_TEXT:
        raise FieldError(
            f"text_{language}",
            N_("This text has {n} characters, and the limit is {most}."),
            n=len(text),
            most=MAX_TEXT,
        )
    return "\n".join(map(people.one_line, text.splitlines())).strip()
