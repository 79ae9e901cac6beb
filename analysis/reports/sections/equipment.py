"""Every machine on one line."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.reports import freezing
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Column
from analysis.reports.subject import Subject

_SHORT_LIST = 40


def indicators(subject: Subject, figures: Any) -> list[Column]:
    """From the lines of a ledger, or from their totals."""

    def of(name: str) -> Any:
        return np.atleast_1d(figures[name])

    mtbf = [subject.ages("MTBF", of("mtbf"), "mtbf")]
    if "unit" in figures:  # machines, not sums over them
        mtbf = [subject.ages_of_each("MTBF", of("mtbf"), "mtbf"), *subject.age_units]
    return [
        freezing.numbers(_("Failures"), of("failures"), "failures"),
        freezing.numbers(_("Downtime (h)"), of("downtime"), "downtime"),
        freezing.numbers(subject.priced(_("Cost")), of("cost"), "cost"),
        *mtbf,
        freezing.numbers(_("MTTR (h)"), of("mttr"), "mttr"),
        freezing.percents(_("Intrinsic availability"), of("availability"), "availability", 2),
    ]


def write(subject: Subject) -> Iterator[Block]:
    ranked, stops = subject.ranked, subject.ledger.stops
    last = stops[stops["failed"]].groupby("machine")["start"].max().reindex(ranked.index)
    # A long list is the workbook's job, unless nothing else was asked for.
    whole = len(ranked) <= _SHORT_LIST or set(subject.sections or ()) == {"equipment"}
    yield from subject.table(
        _("All machines"),
        *indicators(subject, ranked),
        freezing.dates(_("Last failure"), last, "last_failure"),
        printed=len(ranked) if whole else freezing.PRINTED_ROWS,
    )


SECTION = Section("equipment", gettext_lazy("All machines"), 950, write)
