"""A clinic's own words for its instruments: out as a table, in as a table or a Questionnaire."""

from dataclasses import dataclass, field

from sqlmodel import col, select

from bot.clinic.data.wording.warnings import WordingWarning, warnings_for
from bot.clinic.editions import worded
from bot.clinic.people import clean_name
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.model import WITHOUT_PACK, Instrument
from bot.instruments.wording.texts import FROM, Texts, is_question, misfits, texts_of
from bot.language import N_, folded
from bot.spreadsheets.packs import Pack, editing_rows, read_packs
from bot.spreadsheets.questionnaire import is_json, read_questionnaire
from bot.spreadsheets.upload import Faults, Upload
from bot.spreadsheets.writing import as_csv, as_xlsx
from bot.store.records import Wording


@dataclass(frozen=True)
class Reworded:
    """What an import did to one flow's wording."""

    flow: str
    name: str  # of the wording that is now in use
    changed: int  # how many texts
    unread: list[str]
    warnings: list[WordingWarning] = field(default_factory=list)


def wordings_in_use(work: Work) -> list[tuple[Instrument, Wording | None]]:
    """Return to an administrator each instrument as it is asked today, with its pack or None."""
    _require_administrator(work)
    packs = {pack.flow: pack for pack in work.all(select(Wording))}
    library = work.clinic.library
    instruments = library.instruments(library.paths)
    return [(worded(each, packs.get(each.id)), packs.get(each.id)) for each in instruments]


def export_wording(work: Work, flow: str, *, xlsx: bool = False) -> bytes:
    """Return a flow's texts, with the clinic's changes, as a CSV file or a workbook.

    It is audited, and only for an administrator. The CSV has the mark by which Excel knows UTF-8.
    """
    _require_administrator(work)
    instruments = work.clinic.library.instruments([flow])
    packs = [(each, work.session.get(Wording, each.id)) for each in instruments]
    rows = editing_rows([worded(*each, as_asked=False) for each in packs])
    work.audit("export_wording", detail=flow)
    return as_xlsx(rows, width=60) if xlsx else as_csv(rows).encode("utf-8-sig")


def instrument_to_word(work: Work, flow: str) -> Instrument:
    """Return an instrument in its original words, for an administrator to reword."""
    _require_administrator(work)
    return work.clinic.library.instrument(flow)


def read_wording(work: Work, upload: Upload) -> list[Pack]:
    """Read the wording packs in an uploaded table or FHIR Questionnaire.

    This is the slow half of an import, which a read-only transaction can do.
    """
    _require_administrator(work)
    library = work.clinic.library
    if is_json(upload):
        return [read_questionnaire(upload, library.instruments(library.paths))]
    return read_packs(upload, library.instrument)


def import_wording(work: Work, packs: list[Pack], name: str = "") -> list[Reworded]:
    """Store each pack's texts in place of its flow's present ones, and return what changed."""
    _require_administrator(work)
    return [_import_pack(work, pack, clean_name(name)) for pack in packs]


def reset_wording(work: Work, flow: str) -> list[str]:
    """Delete a flow's stored wording packs, so that it is asked in its original words again.

    Return the ids of the instruments that had one. It is audited, and only for an administrator.
    """
    _require_administrator(work)
    flows = [instrument.id for instrument in work.clinic.library.instruments([flow])]
    stored = work.all(select(Wording).where(col(Wording.flow).in_(flows)))
    for wording in stored:
        work.session.delete(wording)
        work.audit("reset_wording", detail=wording.flow)
    return [wording.flow for wording in stored]


def _import_pack(work: Work, pack: Pack, name: str) -> Reworded:
    """Merge one pack's texts into its flow's stored wording, audit it, and return what changed.

    If the result equals the original words, the stored wording is deleted. With no change and no
    `name`, nothing is stored. Refuses texts that do not fit, and a missing or reserved name.
    """
    base = pack.instrument
    stored = work.session.get(Wording, base.id, with_for_update=True)
    current = worded(base, stored, as_asked=False)
    own = texts_of(base)
    present = texts_of(current)
    given = pack.texts_over(present)
    texts = _changed_texts(
        own, {key: present.get(key, {}) | given.get(key, {}) for key in present | given}
    )
    _refuse_misfits(pack, [*misfits(base, texts)] or [*misfits(current, given)])
    changed = _changed_texts(present, given)
    warnings = warnings_for(base, given)
    if not changed and not name:
        return Reworded(base.id, current.wording, 0, pack.unread, warnings)
    work.audit("import_wording", detail=base.id)
    if not texts:
        reset_wording(work, base.id)
        return Reworded(base.id, base.wording, len(changed), pack.unread)
    name = name or clean_name(pack.name[:80])
    if folded(name) in ("", *map(folded, WITHOUT_PACK)):
        raise RefusedError(N_("Give this wording a name of its own."))
    if stored and current is not base:
        _keep_names(texts, stored, name, renamed=changed or given)
    work.session.merge(Wording(flow=base.id, name=name, texts=texts, imported_at=work.now))
    return Reworded(base.id, name, len(changed), pack.unread, warnings)


def _changed_texts(old: Texts, new: Texts) -> dict[str, dict[str, str]]:
    """Return the texts of `new` that differ from `old`, in the languages where they differ."""
    differing = {
        text_id: {key: it for key, it in phrase.items() if it != old.get(text_id, {}).get(key)}
        for text_id, phrase in new.items()
    }
    return {text_id: phrase for text_id, phrase in differing.items() if phrase}


def _keep_names(
    texts: dict[str, dict[str, str]], stored: Wording, name: str, renamed: Texts
) -> None:
    """Mark in `texts` each question that came from an earlier pack with that pack's name.

    It is then still reported under that name.
    """
    for text_id in filter(is_question, texts):
        before = stored.texts.get(text_id, {})
        for language in (set(texts[text_id]) & set(before)) - set(renamed.get(text_id, ())):
            earlier = before.get(language + FROM, stored.name)
            if earlier != name:
                texts[text_id][language + FROM] = earlier


def _refuse_misfits(pack: Pack, found: list[tuple[str, RefusedError]]) -> None:
    """Refuse a pack if any text does not fit, naming its row where that is known."""
    faults = Faults()
    seen = set()
    for text_id, cause in found:
        row = pack.row_of(text_id)
        if row is None:
            raise RefusedError(N_("Text {name}: {cause}"), name=text_id, cause=cause)
        if row not in seen:
            faults.add(cause, row)
        seen.add(row)
    faults.refuse_if_any()


def _require_administrator(work: Work) -> None:
    """Refuse a clinician who is no administrator. The terminal has no actor, and passes."""
    if work.actor and not work.actor.is_admin:
        raise RefusedError(N_("Only an administrator can change the wording."))
