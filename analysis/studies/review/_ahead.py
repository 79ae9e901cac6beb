"""The period after a review: its risks and its jobs, from what was known when it began."""

import math
from collections.abc import Collection
from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from analysis.studies.ledger import Ledger
from analysis.studies.policy.sentences import chance_text
from analysis.studies.review._listing import Kind, Line, Listing
from analysis.studies.review._spans import Span
from analysis.studies.risk import fleet_risk
from analysis.studies.risk._pooled_words import cost_text, count_text, hours_text
from analysis.studies.risk._records import ledger_before
from analysis.studies.tasks import DueJob, jobs_due, tasks_of
from fmdsite._naming import cut
from fmdsite.display import day, number

LISTED = 4
_LONGEST_TASK = 48
_TIMED = 0.9  # of the jobs must have a duration, for their sum to be given


def known_at_end(ledger: Ledger, span: Span) -> Ledger:
    """The ledger as an export made at the end of the period would have given it."""
    if not (ledger.history.rows["start"] >= span.end).any():
        return ledger
    return ledger_before(ledger, span.end)


def risks(known: Ledger, span: Span, chosen: Collection[int] | None) -> Listing | None:
    """None where no machine has a figure, or nothing was being logged."""
    risk = fleet_risk(known, span.shifted(1).days)
    own = risk.machines.index.isin(known.machines.index if chosen is None else chosen)
    gone = risk.machines.index.isin(risk.gone)
    machines = risk.machines[own & ~gone].dropna(subset="chance")
    if machines.empty or risk.silent_since:
        return None
    expected = machines["expected"].sum() + risk.unlisted * (
        chosen is None or known.machines.index.isin(chosen).all()
    )
    rounded = float(f"{expected:.2g}" if expected >= 10 else f"{expected:.1g}")
    sentence = ngettext(
        "At the recent pace, expect about %(n)s failure.",
        "At the recent pace, expect about %(n)s failures.",
        math.ceil(rounded) or 1,
    ) % {"n": count_text(rounded)}
    headings = [
        _("Machine to watch"),
        pgettext("review", "Chance of failing"),
        _("Failures expected"),
    ]
    losses = {"downtime": [_("Downtime to expect")], "cost": [_("Cost to expect")]}
    lines = []
    for machine, figures in machines.head(LISTED).iterrows():
        cells = [chance_text(figures["chance"]), count_text(figures["expected"])]
        if risk.ranked_by == "downtime":
            cells.append(hours_text(figures["downtime"]))
        elif risk.ranked_by == "cost":
            cells.append(cost_text(figures["cost"], known.history.currency))
        values: list[float | str] = [
            float(figures[name]) for name in ("chance", "expected", risk.ranked_by)
        ]
        lines.append(Line.of(known, machine, cells, values[: len(cells)]))
    kinds: list[Kind] = ["percent", "number", "number"]
    headings += losses.get(risk.ranked_by, [])
    keys = ["chance", "expected", risk.ranked_by][: len(headings) - 1]
    return Listing(sentence, headings, lines, kinds, keys)


def jobs(known: Ledger, span: Span, chosen: Collection[int] | None, is_all: bool) -> Listing | None:
    """Required jobs are named first, then the longest, the dearest and the rarest.

    `is_all` says that the history has no row later than those that were `known`.
    """
    ids = set(known.machines.index if chosen is None else chosen)
    due = [job for job in _due(known, span, is_all) if job.task.machine in ids]
    if not due:
        return None
    sentence = ngettext(
        "%(n)s job of the plan falls due.", "%(n)s jobs of the plan fall due.", len(due)
    )
    sentence %= {"n": number(len(due))}
    hours = [job.task.hours for job in due if job.task.hours]
    if len(hours) >= _TIMED * len(due):
        sentence += " " + _("Allow about %(hours)s.") % {"hours": hours_text(sum(hours))}
    firsts = {(job.task.machine, job.task.key): job for job in reversed(due)}
    if len(firsts) > LISTED:
        sentence += " " + _("These are the main ones.")
    main = sorted(firsts.values(), key=_importance)[:LISTED]
    lines = [
        Line.of(
            known,
            job.task.machine,
            [cut(job.task.task, _LONGEST_TASK), job.task.every, day(job.day)],
            [job.task.task, job.task.every, job.day.isoformat()],
        )
        for job in sorted(main, key=lambda job: job.day)
    ]
    headings = [_("Equipment"), _("Job"), _("Interval"), _("Due")]
    return Listing(sentence, headings, lines, ["text", "text", "date"], ["task", "every", "due"])


def _importance(job: DueJob) -> tuple[bool, float, float, float, str]:
    task = job.task
    return not task.required, -(task.hours or 0), -(task.cost or 0), -(task.days or 0), task.code


def _due(known: Ledger, span: Span, is_all: bool) -> list[DueJob]:
    """The routines as they then stood; but today's plan, where people have set the tasks."""
    following, plant = span.shifted(1), known.history.plant
    if plant is None or is_all:
        return jobs_due(known, following.first, following.last)
    settled = {task.machine for task in tasks_of(plant).tasks if task.stored or task.decided}
    as_a_file = replace(known, history=replace(known.history, plant=None))
    then, today = (jobs_due(of, following.first, following.last) for of in (as_a_file, plant))
    due = [job for job in then if job.task.machine not in settled]
    due += [job for job in today if job.task.machine in settled]
    return sorted(due, key=lambda job: job.day)
