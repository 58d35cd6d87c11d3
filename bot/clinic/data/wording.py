"""A clinic's own words for its instruments: out as a table, in as a table or a Questionnaire."""

from dataclasses import dataclass

from sqlmodel import col, select

from bot.clinic.editions import current_instruments, worded
from bot.clinic.people import clean_name
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.model import OWN_WORDING, PAPER_WORDING, Instrument
from bot.instruments.wording import misfits, stem, texts_of
from bot.language import N_, folded
from bot.spreadsheets.packs import Pack, pack_rows, read_packs
from bot.spreadsheets.questionnaire import is_json, read_questionnaire
from bot.spreadsheets.upload import Faults, Upload
from bot.spreadsheets.writing import as_csv, as_xlsx
from bot.store.records import Wording


@dataclass(frozen=True)
class Reworded:
    flow: str
    name: str  # of the wording that is now in use
    changed: int  # how many texts
    unread: list[str]


def wordings_in_use(work: Work) -> list[tuple[Instrument, Wording | None]]:
    """Every instrument as it is asked today, with its pack if it has one."""
    _require_administrator(work)
    packs, library = {pack.flow: pack for pack in work.all(select(Wording))}, work.clinic.library
    instruments = library.instruments(library.paths)
    return [(worded(each, packs.get(each.id)), packs.get(each.id)) for each in instruments]


def export_wording(work: Work, flow: str, *, xlsx: bool = False) -> bytes:
    """Every text as it is asked today. The CSV has the mark by which Excel knows UTF-8."""
    _require_administrator(work)
    rows = pack_rows(current_instruments(work, [flow]))
    work.audit("export_wording", detail=flow)
    return as_xlsx(rows, width=60) if xlsx else as_csv(rows).encode("utf-8-sig")


def read_wording(work: Work, upload: Upload) -> list[Pack]:
    """The slow half of an import, which a read-only transaction can do."""
    _require_administrator(work)
    library = work.clinic.library
    if is_json(upload):
        return [read_questionnaire(upload, library.instruments(library.paths))]
    return read_packs(upload, library.instrument)


def import_wording(work: Work, packs: list[Pack], name: str = "") -> list[Reworded]:
    """Lay each pack over its flow's present words."""
    _require_administrator(work)
    return [_lay_over(work, pack, clean_name(name)) for pack in packs]


def reset_wording(work: Work, flow: str) -> list[str]:
    """Go back to the flow's own words. Gives the flows that had a pack."""
    _require_administrator(work)
    flows = [instrument.id for instrument in work.clinic.library.instruments([flow])]
    stored = work.all(select(Wording).where(col(Wording.flow).in_(flows)))
    for wording in stored:
        work.session.delete(wording)
        work.audit("reset_wording", detail=wording.flow)
    return [wording.flow for wording in stored]


def _lay_over(work: Work, pack: Pack, name: str) -> Reworded:
    base = pack.instrument
    stored = work.session.get(Wording, base.id, with_for_update=True)
    current = worded(base, stored)
    own, present = texts_of(base), texts_of(current)
    texts = {
        text_id: differing
        for text_id in present | pack.texts
        if (differing := _beyond(own, text_id, present, pack))
    }
    _refuse_misfits(pack, [*misfits(base, texts)] or [*misfits(current, pack.texts)])
    changed = sum(bool(_beyond(present, text_id, present, pack)) for text_id in pack.texts)
    if not changed and not name:
        return Reworded(base.id, current.wording, 0, pack.unread)
    work.audit("import_wording", detail=base.id)
    if not texts:
        reset_wording(work, base.id)
        return Reworded(base.id, base.wording, changed, pack.unread)
    name = name or clean_name(pack.name[:80])
    if folded(name) in ("", folded(OWN_WORDING), folded(PAPER_WORDING)):
        raise RefusedError(N_("Give this wording a name of its own, with --name."))
    work.session.merge(Wording(flow=base.id, name=name, texts=texts, imported_at=work.now))
    return Reworded(base.id, name, changed, pack.unread)


def _beyond(
    old: dict[str, dict[str, str]], text_id: str, present: dict[str, dict[str, str]], pack: Pack
) -> dict[str, str]:
    """The words that a text will have, in the languages where they are not the old ones."""
    new = present.get(text_id, {}) | pack.texts.get(text_id, {})
    return {key: words for key, words in new.items() if words != old.get(text_id, {}).get(key)}


def _refuse_misfits(pack: Pack, found: list[tuple[str, RefusedError]]) -> None:
    faults = Faults()
    for text_id, cause in found:
        rows = (row for each, row in pack.rows.items() if text_id in (each, stem(each)))
        if (row := next(rows, None)) is None:
            raise RefusedError(N_("Text {name}: {cause}"), name=text_id, cause=cause)
        faults.add(cause, row)
    faults.refuse_if_any()


def _require_administrator(work: Work) -> None:
    if work.actor and not work.actor.is_admin:
        raise RefusedError(N_("Only an administrator can change the wording."))
