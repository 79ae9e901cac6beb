"""Where the losses are, for the first page: the worst machines, and what fails on them."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.reports import freezing
from analysis.reports.snapshot import Column, Table
from analysis.reports.subject import Subject, name_of
from analysis.studies.ledger import Machine
from analysis.studies.pareto import GROUPINGS, pareto
from analysis.studies.review._machines import _faults
from fmdsite._naming import cut
from fmdsite.display import duration, money, number, percent

_WORST, _LONGEST_FAULT = 5, 40
LONGEST_NAME = 60
_NOTABLY_PROPOSED = 0.1  # of the failures


def loss_sentence(subject: Subject) -> str:
    """Such as "988 failures caused 4,118 h of downtime and cost 94,997."."""
    totals = subject.overview.totals
    if not totals.failures > 0:
        return _("No failure is recorded in this period.")
    count, stopped, priced = int(totals.failures), totals.lost_to_failures, totals.failure_cost
    if stopped > 0 and priced > 0:
        text = ngettext(
            "%(count)s failure caused %(hours)s of downtime and cost %(cost)s.",
            "%(count)s failures caused %(hours)s of downtime and cost %(cost)s.",
            count,
        )
    elif stopped > 0:
        text = ngettext(
            "%(count)s failure caused %(hours)s of downtime.",
            "%(count)s failures caused %(hours)s of downtime.",
            count,
        )
    elif priced > 0:
        text = ngettext(
            "%(count)s failure cost %(cost)s.", "%(count)s failures cost %(cost)s.", count
        )
    else:
        text = ngettext("%(count)s failure is recorded.", "%(count)s failures are recorded.", count)
    cost = money(priced, subject.ledger.history.currency)
    return text % {"count": number(count), "hours": duration(stopped), "cost": cost}


def zone_sentence(subject: Subject) -> str:
    """Empty where most machines are in zone A, since the loss is then spread."""
    worst = subject.overview.worst
    zone, machines = worst.items[worst.items["zone"] == "A"], len(subject.ranked)
    if not zone["share"].sum() > 0 or len(zone) > 0.7 * machines:
        return ""
    losses = {
        "downtime": _("the downtime"),
        "cost": _("the cost"),
        "ttr": _("the repair time"),
        "count": _("the failures"),
    }
    return ngettext(
        "Of %(all)s machines, %(count)s accounts for %(share)s of %(loss)s.",
        "Of %(all)s machines, %(count)s account for %(share)s of %(loss)s.",
        len(zone),
    ) % {
        "count": number(len(zone)),
        "all": number(machines),
        "share": percent(zone["share"].sum(), 0),
        "loss": losses[worst.measure],
    }


def worst_machines(subject: Subject) -> Iterator[Table]:
    ranking, rows = subject.overview.worst, subject.ledger.rows
    worst = subject.ranked.head(_WORST)
    worst = worst[worst["rank"].notna()]
    rows = rows[rows["failure"] & rows["machine"].isin(worst.index)]
    measure = ranking.measure if ranking.measure in ("downtime", "cost") else "count"
    faults = [_faults_text(rows[rows["machine"] == machine], measure) for machine in worst.index]
    notes = []
    if not any(faults):
        notes.append(_("The history does not say what failed on these machines."))
    notes += _read_in_texts(rows)
    if subject.to_do and measure != "count" and (worst["failures"] == 1).any():
        notes.append(
            _("A single large failure says little of next year: actions go after what recurs.")
        )
    names = (cut(name_of(one), LONGEST_NAME) for one in worst.itertuples())
    return freezing.tables(
        _("Worst machines"),
        freezing.texts(_("Equipment"), names),
        freezing.numbers(_("Failures"), worst["failures"]),
        _amounts(_("Downtime (h)"), worst["lost_to_failures"]),
        _amounts(subject.priced(_("Cost")), worst["failure_cost"]),
        _shares(ranking.items["share"].head(len(worst))),
        freezing.texts(_("What fails"), faults),
        caption=" ".join(notes),
    )


def _read_in_texts(rows: pd.DataFrame) -> list[str]:
    proposed = rows.loc[rows["failure"], "component_proposed"]
    if proposed.mean() > _NOTABLY_PROPOSED:
        return [
            _("What fails was partly read in the descriptions of the jobs, and may be mistaken.")
        ]
    return []


def _shares(shares: pd.Series) -> Column:
    return freezing.percents(_("Share"), shares, places=1 if shares.min() < 0.01 else 0)


def _amounts(label: str, amounts: pd.Series) -> Column:
    """Blank where nothing is recorded."""
    column = freezing.numbers(label, amounts.where(amounts > 0))
    shown = zip(column.values, column.texts, strict=True)
    return replace(column, texts=[text if value else "" for value, text in shown])


def _faults_text(rows: pd.DataFrame, measure: str) -> str:
    return " · ".join(
        ngettext("%(fault)s: %(count)s time", "%(fault)s: %(count)s times", count)
        % {"fault": cut(name, _LONGEST_FAULT), "count": number(count)}
        for name, count in _faults(rows, measure)
    )


def what_fails_on(machine: Machine) -> Iterator[Table]:
    """By the first of its labels that the history holds."""
    for label in ("component", "mode", "cause"):
        ranking = pareto(machine.ledger, label)
        worst = ranking.items[ranking.items["name"] != ""].head(_WORST)
        if worst.empty:
            continue
        unit = f" ({ranking.unit})" if ranking.unit else ""
        columns = [freezing.numbers(_("Failures"), worst["count"])]
        if ranking.measure != "count":
            columns.append(freezing.numbers(ranking.measure_label + unit, worst["value"]))
        yield from freezing.tables(
            _("What fails"),
            freezing.texts(str(GROUPINGS[label]), (cut(n, LONGEST_NAME) for n in worst["name"])),
            *columns,
            _shares(worst["share"]),
            caption=" ".join(_read_in_texts(machine.ledger.rows)),
        )
        return
