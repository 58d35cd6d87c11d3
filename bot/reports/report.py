"""What is known of one interview when it is reported to a clinician."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field

from markupsafe import Markup

from bot.instruments.model import Instrument
from bot.language import Words
from bot.reports.concerns import Concern, Remark
from bot.reports.result import Change, Result


@dataclass(frozen=True)
class Report:
    """All that the summary of one interview tells."""

    patient: str
    zone: dt.tzinfo
    results: list[tuple[Result, Change | None]]
    not_reached: list[Instrument] = field(default_factory=list)
    concerns: list[Concern] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    is_open: bool = False  # the person may still go on
    rescaled: frozenset[int] = frozenset()  # the results whose flow has changed since the last
    is_rest_due: bool = False  # it has ended, and its request still waits for more
    phone: str = ""  # the number to ring, as it is shown
    made_at: dt.datetime | None = None
    # By a result's id: the same questionnaire, lately answered from another point of view.
    other_views: Mapping[int, Result] = field(default_factory=dict)

    @property
    def worse(self) -> list[tuple[Result, Change]]:
        """The results that got worse, the largest change for its threshold first."""
        found = [(result, c) for result, c in self.results if c and c.needs_attention]
        return sorted(found, key=lambda pair: -pair[1].size)

    @property
    def is_finished(self) -> bool:
        """Whether every questionnaire of the interview was reached and completed."""
        return not self.not_reached and all(r.status == "completed" for r, _change in self.results)

    def unfinished_words(self, _: Words) -> Markup:
        """Return the "Unfinished" line: the interview can go on, more is due, or it was closed."""
        if self.is_open:
            return _.html("**Unfinished** so far; they can still go on.")
        if self.is_rest_due and all(r.status == "completed" for r, _change in self.results):
            return _.html("**Unfinished**; the remaining questionnaires are still due.")
        return _.html("**Unfinished**; closed as incomplete.")
