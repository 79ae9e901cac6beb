"""The days over which the stakes of a plant's actions are counted."""

import datetime
from dataclasses import dataclass

from django.utils.translation import gettext as _

from analysis.studies.actions._record import YEAR, record_of
from analysis.studies.actions._words import span_text
from analysis.studies.ledger import Ledger
from fmdsite.display import day


@dataclass(frozen=True)
class Basis:
    """The days over which stakes are counted, and whether most failures name a part or a mode."""

    first: datetime.date
    last: datetime.date
    labelled: bool

    @property
    def label(self) -> str:
        days = (self.last - self.first).days + 1
        if days >= YEAR - 15:
            return _("at stake in a year")
        return _("at stake in %(span)s") % {"span": span_text(days)}

    @property
    def text(self) -> str:
        return _(
            "What is at stake is what was recorded from %(first)s to %(last)s, never more. It is "
            "the most that an action can win, not a promise."
        ) % {"first": day(self.first), "last": day(self.last)}


def basis_of(ledger: Ledger) -> Basis | None:
    record = record_of(ledger)
    if record is None:
        return None
    first, last = (
        record.origin.date() + datetime.timedelta(days)
        for days in (max(record.end - YEAR, 0), record.end - 1)
    )
    return Basis(first, last, bool((record.failures["fault"] != "").mean() >= 0.5))
