"""Findings for someone who reads a report, and has no screen on which to mend anything."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from analysis.reports import freezing
from analysis.reports.snapshot import Block, Sentence
from analysis.studies.findings import Finding

# Their remedies explain a figure or send the reader to the machine, so they hold on paper too.
_READABLE = {
    *("advice_moved", "cost_overruns", "exceptional_intervention", "far_horizon", "few_recorded"),
    *("few_repairs", "getting_worse", "job_loses", "mixed_sources", "no_importance", "no_repair"),
    *("old_periods", "poor_repair_fit", "recording_started", "short_series", "sudden_jump"),
    "unfinished_period",
}


@dataclass(frozen=True)
class Kind:
    """What the findings with these `codes` have in common, and what that means for the figures."""

    codes: tuple[str, ...]
    title: str
    meaning: str


def kinds() -> list[Kind]:
    """Those that weigh most on the figures come first."""
    return [*_of_the_record(), *_of_durations(), *_of_the_advice(), *_of_what_is_missing()]


def _of_the_record() -> list[Kind]:
    return [
        Kind(
            ("recording_changed",),
            _("The way of recording changed"),
            _("The recording is more likely to have changed than the machines."),
        ),
        Kind(
            ("lives_exceed_window",),
            _("More running hours than the dates allow"),
            _("The MTBF and the advice cannot be trusted until the record is corrected."),
        ),
        Kind(
            ("capped_values",),
            _("Many running times are the same"),
            _("They look like monthly totals or planned stops, and say nothing about wear."),
        ),
        Kind(
            ("period_beyond_history",),
            _("The period is longer than the history"),
            _("The time with no record counts as running, which flatters the MTBF."),
        ),
        Kind(
            ("trend", "weak_trend", "policy_mismatch"),
            _("The pace of failures seems to change"),
            _("The MTBF is a mean over the whole period, and may not be today's."),
        ),
        Kind(
            ("long_silence", "late_arrival"),
            _("A long time with no record"),
            _("The machine may not have been in service all along, so its MTBF is less sure."),
        ),
    ]


def _of_durations() -> list[Kind]:
    return [
        Kind(
            ("long_order",),
            _("Orders of over a week count as stops"),
            _("If the machine ran in the meantime, its downtime is overstated."),
        ),
        Kind(
            ("order_left_open",),
            _("Orders left open"),
            _("The machine was running, so those hours are not counted as downtime."),
        ),
        Kind(
            ("partial_downtime",),
            _("Some failures have no duration"),
            _("The true downtime may be higher than the one shown."),
        ),
        Kind(
            ("outside_calendar",),
            _("Failures outside working hours"),
            _("The machine may run more than the calendar says, which would raise its MTBF."),
        ),
        Kind(
            ("meter_mended", "meter_unused", "clock_unavailable", "no_rate_of_use"),
            _("Meter readings missing or doubtful"),
            _("Running times are less exact than a sound meter would give."),
        ),
        Kind(
            ("rows_not_used",),
            _("Rows with no usable date"),
            _("They count in none of the figures."),
        ),
    ]


def _of_the_advice() -> list[Kind]:
    return [
        Kind(
            ("counted_twice",),
            _("Lost production may be counted twice"),
            _("The cost of a failure, and so the saving, may be overstated."),
        ),
        Kind(
            ("extrapolation",),
            _("An interval beyond the ages seen"),
            _("Lengthen the interval in steps, and inspect the parts."),
        ),
        Kind(
            ("short_record",),
            _("Less than a year of history"),
            _("Amounts are for the time on record, and are not scaled up to a year."),
        ),
        Kind(
            ("poor_fit", "negative_lives", "law_refused"),
            _("The fitted law suits the failures poorly"),
            _("Several faults are probably mixed. Counts, downtime and costs are not affected."),
        ),
    ]


def _of_what_is_missing() -> list[Kind]:
    return [
        Kind(
            ("no_downtime",),
            _("No downtime is recorded"),
            _("Recording how long each stop lasts would give the MTTR and the availability."),
        ),
        Kind(
            ("dated_by_month",),
            _("Failures dated by month"),
            _("The counts and the MTBF hold, but wear cannot be judged."),
        ),
        Kind(
            ("no_costs", "routine_cost"),
            _("The cost of a failure or of a renewal is unknown"),
            _("No interval can be priced, which matters only for what wears."),
        ),
        Kind(
            ("few_failures",),
            _("Few failures, or none"),
            _("That is no fault. The losses count in full, but say little about wear."),
        ),
    ]


def for_a_reader(findings: Iterable[Finding]) -> list[Finding]:
    """Warnings first, each with what it means in place of what to type or to import."""
    meanings = {code: kind.meaning for kind in kinds() for code in kind.codes}
    meanings["old_history"] = _("What has happened since is not known.")
    meanings["no_routine"] = _("This plan is therefore not all of the preventive work.")
    meanings["proposed_labels"] = _("That reading is automatic, and may be mistaken.")
    reworded = [
        one if one.code in _READABLE else replace(one, remedy=meanings.get(one.code, ""))
        for one in findings
    ]
    return sorted(reworded, key=lambda finding: not finding.warning)


def doubts(findings: Iterable[Finding]) -> Iterator[Block]:
    """One warning stands out. The others are small print."""
    found = for_a_reader(findings)
    if found and found[0].warning:
        yield from freezing.findings([found.pop(0)])
    if found:
        yield Sentence(" ".join(f"{one.message} {one.remedy}".strip() for one in found), "note")
