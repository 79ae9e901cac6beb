"""How long a machine's repairs take: MTTR, μ, and the law behind M(t)."""

from dataclasses import dataclass, field, replace

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats.availability import Bounds, mttr_bounds
from analysis.stats.fitting import REPAIR_LAWS
from analysis.stats.goodness import rejected_fits
from analysis.stats.laws import Exponential
from analysis.stats.lives import Lives
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Machine
from analysis.studies.ledger.indicators import DOWNTIME
from analysis.studies.life.choice import Choice, choice_of
from analysis.studies.life.comparison import AS_GOOD, Candidate, candidates
from analysis.studies.life.estimate import Estimate
from analysis.studies.life.figures import quantile_figure
from analysis.studies.life.findings import ENOUGH_FAILURES
from analysis.studies.life.parameters import reliability_formula
from analysis.studies.life.words import bounds_text
from fmdsite.display import SPACE, UNKNOWN, duration, is_known, number

_FEWEST_FOR_QUANTILES = 5


@dataclass(frozen=True)
class MeanRepair:
    """The MTTR, in hours."""

    value: float
    bounds: Bounds | None
    figure: KeyFigure


@dataclass(frozen=True)
class Repairs:
    """Repair times are shown in hours, whatever the unit of the machine's lives."""

    answer: str
    mttr: float
    estimate: Estimate | None = None
    ranked: list[Candidate] = field(default_factory=list)
    figures: list[KeyFigure] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def mean_repair(machine: Machine, choice: Choice) -> MeanRepair:
    if choice.typed_mttr is not None:
        return MeanRepair(choice.typed_mttr, None, KeyFigure("MTTR", duration(choice.typed_mttr)))
    figures, level = machine.figures, choice.options.level
    if not is_known(figures.mttr):
        return MeanRepair(figures.mttr, None, KeyFigure("MTTR", UNKNOWN))
    bounds = stop_bounds(machine, "repair", level)
    lines = [
        _("Total repair time ÷ repairs"),
        f"{duration(figures.repair_time)} ÷ {number(figures.repairs)} = {duration(figures.mttr)}",
    ]
    if figures.repair_source == DOWNTIME:
        lines.append(_("No TTR is recorded, so the downtime stands in for it."))
    note = ""
    if bounds and bounds[0] < bounds[1]:
        note = bounds_text(bounds, level, duration)
        lines.append(_("Chi-square bounds, adjusted to the spread of the durations."))
    figure = KeyFigure("MTTR", duration(figures.mttr), note, "\n".join(lines))
    return MeanRepair(figures.mttr, bounds, figure)


def stop_bounds(machine: Machine, column: str, level: float) -> Bounds | None:
    """On the mean of the failures' `repair` or `downtime`."""
    stops = machine.ledger.stops.dropna(subset=column)
    return mttr_bounds(stops[column].to_numpy(float), level, stops["count"].to_numpy(float))


def repairs_of(machine: Machine) -> Repairs:
    choice, times = choice_of(machine), machine.repairs
    mttr, level = mean_repair(machine, choice), choice.options.level
    if not is_known(mttr.value):
        return Repairs(_("No repair time is known."), mttr.value)
    if mttr.value == 0 or (times.count.sum() > 1 and np.ptp(times.time) < 1e-9 * mttr.value):
        return _flat_rate(mttr, times.time.max(initial=0))
    ranked = candidates(times, REPAIR_LAWS, level, "h")
    customary = Estimate(Exponential(1 / mttr.value), "h")
    estimate = _chosen(ranked, choice.repair_law, times.count.sum()) or customary
    rejected = estimate.fit is not None and bool(rejected_fits(times, estimate.fit.options)[0])
    half, most = (
        _observed_within(times, label, share) if rejected else _done_within(estimate, label, share)
        for label, share in (
            (_("Half are done within"), 0.5),
            (_("Nine in ten are done within"), 0.9),
        )
    )
    answer = _("A repair takes %(mttr)s on average, and nine in ten are done within %(most)s.") % {
        "mttr": duration(mttr.value),
        "most": most.value,
    }
    figures = [mttr.figure, _rate_figure(mttr, level), half, most]
    if choice.typed_mttr is None and machine.figures.repairs < _FEWEST_FOR_QUANTILES:
        answer, figures = _too_few(machine), figures[:2]
    findings = [] if choice.typed_mttr else _findings(machine, rejected=rejected)
    return Repairs(answer, mttr.value, estimate, ranked if estimate.fit else [], figures, findings)


def _too_few(machine: Machine) -> str:
    count = int(machine.figures.repairs)
    return ngettext(
        "The only timed repair took %(mttr)s, which does not say how long most take.",
        "The %(count)s timed repairs took %(mttr)s on average: too few to say how long most take.",
        count,
    ) % {"count": count, "mttr": duration(machine.figures.mttr)}


def _flat_rate(mttr: MeanRepair, hours: float) -> Repairs:
    finding = Finding(
        "flat_repair_time",
        _("The repair times are all the same, so no law is fitted to them."),
        _("This looks like a flat rate. Record the real durations to get M(t)."),
        warning=False,
    )
    answer = _("Repairs are recorded as taking %(time)s each.") % {"time": duration(hours)}
    return Repairs(answer, mttr.value, figures=[mttr.figure], findings=[finding])


def _chosen(ranked: list[Candidate], asked: str, repairs: float) -> Estimate | None:
    """Unless a law is asked for: the customary exponential, or one that is plainly better."""
    fitted = {each.law: each for each in ranked if each.estimate}
    if asked in fitted:
        return fitted[asked].estimate
    if "exponential" not in fitted:
        return None
    beaten = repairs >= ENOUGH_FAILURES and (fitted["exponential"].behind or 0) > AS_GOOD
    return (ranked[0] if beaten else fitted["exponential"]).estimate


def _rate_figure(mttr: MeanRepair, level: float) -> KeyFigure:
    def hourly(rate: float) -> str:
        return f"{number(rate)}{SPACE}/h"

    formula = f"μ = 1 ÷ MTTR = 1 ÷ {duration(mttr.value)}"
    figure = KeyFigure(_("Repair rate μ"), hourly(1 / mttr.value), "", formula)
    if mttr.bounds and mttr.figure.note:
        bounds = 1 / mttr.bounds[1], 1 / mttr.bounds[0]
        return replace(figure, note=bounds_text(bounds, level, hourly))
    return figure


def _done_within(estimate: Estimate, label: str, share: float) -> KeyFigure:
    formula = f"1 − M(t) = {reliability_formula(estimate)} = {number(1 - share)}\n{estimate.method}"
    return quantile_figure(estimate, label, share, formula)


def _observed_within(times: Lives, label: str, share: float) -> KeyFigure:
    hours = np.quantile(times.time, share, weights=times.count, method="inverted_cdf")
    formula = _("Read from the recorded times, since the law does not fit them.")
    return KeyFigure(label, duration(hours), _("As observed"), formula)


def _findings(machine: Machine, *, rejected: bool) -> list[Finding]:
    findings, count = [], int(machine.repairs.count.sum())
    if rejected:
        message = _("This law describes the repair times poorly: the gap is more than chance.")
        remedy = _("Quick fixes and long repairs may be mixed. Go by the observed curve.")
        findings.append(Finding("poor_repair_fit", message, remedy))
    if count < ENOUGH_FAILURES:
        message = ngettext(
            "This law rests on only %(count)s repair time.",
            "This law rests on only %(count)s repair times.",
            count,
        ) % {"count": count}
        findings.append(Finding("few_repairs", message, _("Read M(t) as a rough guide.")))
    if instant := int(machine.figures.repairs - count):
        message = ngettext(
            "%(count)s repair is recorded as taking no time.",
            "%(count)s repairs are recorded as taking no time.",
            instant,
        )
        findings.append(
            Finding(
                "instant_repairs",
                message % {"count": number(instant)},
                _(
                    "A zero counts in the MTTR, but not in the law. If a duration is unknown, "
                    "leave it empty instead."
                ),
                warning=False,
            )
        )
    return findings
