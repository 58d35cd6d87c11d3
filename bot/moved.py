"""Keeps each released module importable under its name. New code uses the present names."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

# A released module, then where its names are now. OLD=MODULE.NEW is one that has another name.
_TABLE = """
app.crew app.workers
app.demo app.demo.stories
app.demo_calls app.demo.calls
app.demo_changes app.demo.changes
app.demo_routes app.demo.gateways
app.demo_voice app.demo.voice
channels.notifications channels.notify.sending
channels.telegram.carrier channels.telegram.sending
channels.telegram.intake channels.telegram.fetching
channels.web.app app.web
channels.web.chart_words console.chart_words
channels.web.chat channels.web.chat.routes channels.web.chat.joining
channels.web.chat_layout channels.web.chat.layout
channels.web.console
channels.web.console.admin
channels.web.console.admin.checklist console.admin.checklist
channels.web.console.admin.staff console.admin.staff
channels.web.console.admin.wording console.admin.wording
channels.web.console.answer_sheet console.answer_sheet
channels.web.console.asking console.patient.asking
channels.web.console.bedside console.patient.bedside
channels.web.console.care console.patient.details
channels.web.console.chart_words console.chart_words
channels.web.console.contact_form console.contact_form
channels.web.console.data
channels.web.console.data.export_progress console.data.export_progress
channels.web.console.data.import_choices console.data.import_choices console.without_flags
channels.web.console.data.imports console.data.imports
channels.web.console.data.reports console.data.reports
channels.web.console.imports console.data.imports
channels.web.console.messages console.messages
channels.web.console.patient
channels.web.console.patient.asking console.patient.asking
channels.web.console.patient.bedside console.patient.bedside
channels.web.console.patient.corrections console.patient.corrections console.patient.merging
channels.web.console.patient.details console.patient.details
channels.web.console.patient.entry console.patient.entry
channels.web.console.patient.entry_fields console.patient.entry_fields
channels.web.console.patient.reaching console.patient.reaching
channels.web.console.patient_list console.patient_list
channels.web.console.patients console.patients console.patient_list
channels.web.console.reports console.data.reports
channels.web.console.results console.results
channels.web.console.second_factor console.second_factor
channels.web.console.settings console.settings
channels.web.console.sign_in console.sign_in
channels.web.console.staff console.admin.staff
channels.web.console.today console.today
channels.web.console.wording console.admin.wording
channels.web.doors channels.web.access
channels.web.sheet console.answer_sheet
cli.export cli.data.export
cli.files cli.data.files
cli.imports cli.data.imports
cli.score cli.data.score
cli.wording cli.data.wording
clinic.alerts clinic.attention.alerts clinic.attention.log clinic.attention.handling
clinic.assignments clinic.follow_up.assignments clinic.outbox.chat_links
clinic.bedside clinic.follow_up.bedside
clinic.care clinic.accounts.patients
clinic.casebook clinic.views.patient_record clinic.attention.seen console.results
clinic.charts clinic.data.charts
clinic.data.pasted_wording clinic.data.wording.pasted
clinic.data.wording clinic.data.wording.packs
clinic.data.wording_warnings clinic.data.wording.warnings
clinic.delivery clinic.background.delivery
clinic.demo HANDLE=clinic.accounts.practice.DEMO_HANDLE app.demo.stories clinic.accounts.practice
clinic.desk channels.telegram.staff_commands
clinic.digest clinic.follow_up.digest
clinic.erasure clinic.accounts.erasure
clinic.exports clinic.data.exports
clinic.follow_up.replies clinic.follow_up.clinician_replies
clinic.follow_up.schedules clinic.follow_up.protocol_runs
clinic.health clinic.background.health
clinic.imports clinic.data.imports
clinic.interviews.closing clinic.interviews.request_status
clinic.interviews.ended clinic.interviews.ended_chats
clinic.interviews.ending clinic.interviews.after_answering
clinic.invitations clinic.follow_up.invitations channels.telegram.channel channels.telegram.chats
clinic.mishaps channels.telegram.recovery
clinic.overview clinic.views.overview clinic.follow_up.overdue
clinic.own_data clinic.data.own_data
clinic.paper clinic.data.paper_forms
clinic.passwords clinic.accounts.passwords clinic.accounts.guesses
clinic.people channels.telegram.chats
clinic.post is_reachable=clinic.outbox.addresses.is_reachable clinic.outbox.notices
    channels.telegram.channel channels.telegram.chats channels.notify.channel
clinic.practice clinic.accounts.practice
clinic.preferences clinic.accounts.preferences channels.notify.addresses
clinic.protocols clinic.follow_up.protocols
clinic.pruning clinic.background.pruning
clinic.reception channels.telegram.routing
clinic.recording clinic.interviews.recording
clinic.reminders clinic.follow_up.reminders
clinic.reporting clinic.attention.summaries
clinic.requests clinic.interviews.next_questions
clinic.roster clinic.data.roster
clinic.schedules clinic.follow_up.schedules clinic.follow_up.protocol_runs
clinic.sessions clinic.accounts.sessions
clinic.staff clinic.accounts.staff channels.telegram.channel channels.telegram.chats
clinic.timers clinic.background.timers
clinic.today clinic.views.today clinic.attention.seen
clinic.turns Channel=clinic.interviews.turns.ChannelName clinic.interviews.turns
clinic.web_chat channels.web.chat.browser_turns
clinic.withdrawal clinic.interviews.withdrawal
clinic.wording clinic.data.wording.packs
clinic.work Clinic=app.WiredClinic clinic.transaction
conversation.actions Actions=conversation.released.Actions
conversation.crisis conversation.risk.crisis_lines
conversation.danger Watchful=conversation.released.Watchful
conversation.equivalents conversation.reading.equivalents
conversation.expected conversation.reading.expected
conversation.interview Interview=conversation.moves.Moves conversation.moves
conversation.lexicon conversation.reading.lexicon
conversation.numerals conversation.reading.numerals
conversation.reading conversation.reading.replies
conversation.risk conversation.risk.phrases
conversation.slips conversation.reading.typing_errors
conversation.tokens conversation.reading.tokens
conversation.typed_words TypedWords=conversation.released.TypedWords
conversation.vocabulary conversation.reading.vocabulary
instruments.route instruments.kinds.base instruments.item
instruments.wording instruments.wording.texts
instruments.wording_fit instruments.wording.fitting
instruments.wording_names instruments.wording.names
reports.charts reports.pdf.charts
reports.columns reports.export.columns
reports.dataset reports.export.dataset
reports.drawing reports.pdf.drawing
reports.fhir reports.export.fhir
reports.figures reports.pdf.figures
reports.formats reports.export.formats
reports.record reports.pdf.record
reports.redcap reports.export.redcap
reports.rendering reports.pdf.rendering
reports.sittings reports.export.json_file
reports.spss reports.export.spss
reports.summary reports.result_words
reports.tables reports.export.csv_file
reports.workbook reports.export.xlsx_file
reports.workshop reports.pdf.drawing_process
store.claims store.queue_order
store.tables store.schema
tables spreadsheets
tables.dates spreadsheets.dates
tables.decoding spreadsheets.decoding
tables.forms spreadsheets.forms
tables.packs spreadsheets.packs
tables.questionnaire spreadsheets.questionnaire
tables.records spreadsheets.records
tables.scores spreadsheets.scores
tables.sheets spreadsheets.sheets
tables.table spreadsheets.table
tables.upload spreadsheets.upload
tables.writing spreadsheets.writing
store.prepared
store.prepared.queries store.released_wrappers
store.prepared.session store.released_wrappers
store.prepared.statements store.released_wrappers
store.repeated_reads store.released_wrappers
"""
_ROWS = _TABLE.strip().replace("\n ", " ").splitlines()
_MOVED = {f"bot.{old}": homes for old, *homes in map(str.split, _ROWS)}


def _homes(module: str, name: str) -> list[tuple[ModuleType, str]]:
    """Import and return each module that now has a released name, with its name there."""
    found = []
    for old, is_renamed, new in (home.partition("=") for home in _MOVED[module]):
        if not is_renamed or old == name:
            path, attribute = new.rsplit(".", 1) if is_renamed else (old, name)
            found.append((import_module(f"bot.{path}"), attribute))
    return [each for each in found if hasattr(*each)]


class _Released(ModuleType):
    def __getattr__(self, name: str) -> Any:
        """Return a moved name from its present module, or raise AttributeError."""
        if name == "__all__":
            return [each for each in dir(self) if not each.startswith("_")]
        for home in () if name.startswith("__") else _homes(self.__name__, name):
            return getattr(*home)
        raise AttributeError(f"module '{self.__name__}' has no attribute '{name}'")

    def __dir__(self) -> list[str]:
        """List this module's own names, and those of the modules to which it forwards."""
        homes = _MOVED[self.__name__]
        names = [dir(import_module(f"bot.{home}")) for home in homes if "=" not in home]
        return sorted({*vars(self), *(h.split("=")[0] for h in homes if "=" in h)}.union(*names))


class _Finder(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> Any:
        """Return a spec that forwards a released module's names, or None for any other."""
        if name not in _MOVED:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.loader is None:
            return ModuleSpec(name, self, is_package=True)
        # It is still there, and some of its names have left.
        spec.loader.create_module = self.create_module  # type: ignore[method-assign]
        return spec

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        """Return an empty module that looks up missing names in their present modules."""
        return _Released(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        """Do nothing, since a module that only forwards names has no code of its own."""


sys.meta_path.insert(0, _Finder())
