"""Reading and storing a clinic's own questionnaire, with its draft and its published edition."""

import hashlib
import json
from dataclasses import dataclass

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.editions import instrument_of
from bot.clinic.questionnaires.drafts import Draft, Pair, draft_from, instrument_from
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.item import Frozen
from bot.instruments.model import Instrument
from bot.language import N_
from bot.store.records import OwnFlow

MAX_QUESTIONNAIRES = 100


class ChangedMeanwhileError(RefusedError):
    """A form was made from a questionnaire that has been changed since."""

    def __init__(self) -> None:
        super().__init__(
            N_(
                "This questionnaire was changed after you opened the page, so nothing was done. "
                "Check it as it is now, then try again."
            )
        )


class _Unpublished(Frozen):
    """What `OwnFlow.draft` holds: the editor's draft, or a file that the editor cannot express."""

    page: Draft | None = None
    file: Instrument | None = None


@dataclass(frozen=True)
class Questionnaire:
    """One of the clinic's own questionnaires, as it stands."""

    id: str
    stamp: str  # differs after any change, so that a form can say what it was made from
    published: Instrument | None
    has_changes: bool  # that are not published
    latest: Draft | Instrument  # an instrument is more than the editor can express

    @property
    def draft(self) -> Draft | None:
        """The latest state as the editor has it, or None if it is only a flow file."""
        return self.latest if isinstance(self.latest, Draft) else None

    @property
    def title(self) -> Pair:
        """The latest title in both languages, published or not."""
        latest = self.latest
        if isinstance(latest, Draft):
            return Pair(en=latest.shown(latest.title, "en"), zh=latest.shown(latest.title, "zh"))
        return Pair(en=latest.title.en, zh=latest.title.zh)

    def instrument(self) -> Instrument:
        """Return it with its latest changes, or refuse a draft that cannot be asked yet."""
        return instrument_from(self.latest) if isinstance(self.latest, Draft) else self.latest

    def editable(self) -> Draft:
        """Return its draft, or refuse if it can only be changed as YAML."""
        if self.draft is None:
            raise RefusedError(N_("This questionnaire can only be changed in its YAML file."))
        return self.draft


def all_questionnaires(work: Work) -> list[Questionnaire]:
    """Return the clinic's own questionnaires to an administrator."""
    people.require_administrator(work)
    return [_read(work, row) for row in work.all(select(OwnFlow).order_by(col(OwnFlow.id)))]


def questionnaire_called(work: Work, flow: str) -> Questionnaire:
    """Return one of the clinic's own questionnaires to an administrator, or refuse."""
    people.require_administrator(work)
    row = work.find(OwnFlow, people.printable(flow))
    if row is None:
        raise RefusedError(N_("There is no such questionnaire. It may have been deleted."))
    return _read(work, row)


def hold(work: Work, flow: str, stamp: str) -> Questionnaire:
    """Lock out other writers and return a questionnaire, or refuse if its stamp is not this one."""
    people.require_administrator(work)
    work.exclude_other_writers()
    found = questionnaire_called(work, flow)
    if found.stamp != stamp:
        raise ChangedMeanwhileError
    return found


def keep_draft(work: Work, latest: Draft | Instrument) -> None:
    """Store a questionnaire's unpublished state. A new one is added, or refused past the limit."""
    row = work.find(OwnFlow, latest.id)
    if row is None:
        if len(work.all(select(OwnFlow.id))) >= MAX_QUESTIONNAIRES:
            cause = N_("A clinic can have at most {n} questionnaires of its own.")
            raise RefusedError(cause, n=MAX_QUESTIONNAIRES)
        row = work.add(OwnFlow(id=latest.id))
    kept = _Unpublished(page=latest) if isinstance(latest, Draft) else _Unpublished(file=latest)
    row.draft = kept.model_dump(mode="json", exclude_defaults=True)


def _read(work: Work, row: OwnFlow) -> Questionnaire:
    """Return what a row holds. With no draft, the latest state is the published edition."""
    published = instrument_of(work, row.edition) if row.edition else None
    kept = _Unpublished.model_validate(row.draft or {})
    latest = kept.page or kept.file or (published and (draft_from(published) or published))
    assert latest is not None
    content = json.dumps([row.edition, row.draft], sort_keys=True)
    stamp = hashlib.sha256(content.encode()).hexdigest()[:16]
    return Questionnaire(row.id, stamp, published, not _makes(latest, published), latest)


def _makes(latest: Draft | Instrument, published: Instrument | None) -> bool:
    """Whether the latest state is just what is published."""
    try:
        made = instrument_from(latest) if isinstance(latest, Draft) else latest
    except RefusedError:
        return False
    return published is not None and made.edition == published.edition
