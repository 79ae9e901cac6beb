"""How much of the time a machine can run: intrinsic, mean and operational availability."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from analysis.stats.availability import (
    Bounds,
    availability_bounds,
    constant_rate_bounds,
    mean_bounds,
)
from analysis.stats.laws import Weibull
from analysis.studies.figures import KeyFigure
from analysis.studies.ledger import Machine
from analysis.studies.life import Life, life_of
from analysis.studies.life.choice import choice_of
from analysis.studies.life.findings import ENOUGH_FAILURES
from analysis.studies.life.words import bounds_text
from analysis.studies.repairs import mean_repair, stop_bounds
from equipment._usage import is_untimed
from fmdsite.display import UNKNOWN, duration, is_known, number, percent


@dataclass(frozen=True)
class MeanRun:
    """The MTBF, in hours. With no failure it is NaN, and has a lower bound."""

    value: float
    bounds: Bounds | None
    figure: KeyFigure


@dataclass(frozen=True)
class Availability:
    """`figures` are the intrinsic, mean and operational availability; `bounds`, the first one's."""

    answer: str
    mtbf: KeyFigure
    mttr: KeyFigure
    figures: list[KeyFigure]
    mean_times: tuple[float, float] | None  # the MTBF and MTTR in hours, if D(t) can be drawn
    bounds: Bounds | None
    level: float


def mean_run(machine: Machine, life: Life) -> MeanRun:
    figures, level = machine.figures, life.options.level

    def time(hours: float) -> str:
        return duration(hours, machine.unit)

    if life.law and life.source is None:
        figure = KeyFigure("MTBF", time(life.law.mean), _("The mean of the law"))
        return MeanRun(life.law.mean, None, figure)
    if not figures.up > 0:
        return MeanRun(figures.mtbf, None, KeyFigure("MTBF", UNKNOWN))
    # Few or mostly suspended lives say little of their spread, and late ones were not seen whole.
    telling = life.failures >= max(ENOUGH_FAILURES, life.suspensions)
    if telling and life.shape[0] > 0.2 and not machine.lives.has_entries:
        law = Weibull(life.shape[0], 1)
        bounds = mean_bounds(figures.mtbf, figures.ended, max(law.std / law.mean, 1e-4), level)
        method = _("Chi-square bounds, adjusted to the spread of the durations.")
    else:
        bounds = constant_rate_bounds(figures.up, figures.ended, level)
        method = _("Chi-square bounds, for a constant failure rate.")
    ratio = f"{time(figures.up)} ÷ {number(figures.ended)} = {time(figures.mtbf)}"
    formula = "\n".join([_("Running time ÷ failures that interrupted it"), ratio, method])
    figure = KeyFigure("MTBF", time(figures.mtbf), bounds_text(bounds, level, time), formula)
    return MeanRun(figures.mtbf, bounds, figure)


def availability_of(machine: Machine, life: Life | None = None) -> Availability:
    choice = choice_of(machine)
    level = choice.options.level
    run, repair = mean_run(machine, life or life_of(machine)), mean_repair(machine, choice)
    if is_untimed(machine.unit):
        run = replace(run, value=float("nan"))
    bounds = _bounds(run, repair.value, repair.bounds)
    meaning = _("Counts repair time only: MTBF ÷ (MTBF + MTTR)")
    shown = [_figure(_("Intrinsic availability"), meaning, run.value, repair.value, bounds, level)]
    if choice.typed_law is None:
        shown += _observed_figures(machine, run, level)
    known = is_known(run.value + repair.value)
    times = (run.value, repair.value) if known and repair.value > 0 else None
    answer = _answer(machine, run.value / (run.value + repair.value))
    return Availability(answer, run.figure, repair.figure, shown, times, bounds, level)


def _observed_figures(machine: Machine, run: MeanRun, level: float) -> list[KeyFigure]:
    figures = machine.figures
    up = figures.up if figures.up and not is_untimed(machine.unit) else float("nan")
    # As the ledger counts them, which holds both figures under the intrinsic one.
    mdt = run.value * (1 / figures.mean_availability - 1) if up > 0 else figures.mdt
    down = up * (1 / figures.operational_availability - 1) if up > 0 else figures.down
    mean = _bounds(run, mdt, stop_bounds(machine, "downtime", level))
    operational = None
    if mean and down > 0:
        # Planned stops are taken as given: only the failures' part of the downtime is uncertain.
        by_failures = min(figures.failures * mdt, down)
        factors = [(1 / bound - 1) * run.value / mdt for bound in mean]
        lower, upper = (up / (up + down + by_failures * (f - 1)) for f in factors)
        operational = lower, upper
    waiting = _("Counts the whole stop for a failure, waiting included: MUT ÷ (MUT + MDT)")
    planned = _("Counts planned stops too: up time ÷ required time")
    shown = [
        _figure(_("Mean availability"), waiting, run.value, mdt, mean, level),
        _figure(_("Operational availability"), planned, up, down, operational, level),
    ]
    withheld = _("Not given: the repair times add up to more than the time stopped")
    for at, (counted, recorded) in enumerate([(mdt, figures.mdt), (down, figures.down)]):
        if is_known(run.value + recorded) and not is_known(counted):
            shown[at] = replace(shown[at], note=withheld)
    return shown


def _bounds(run: MeanRun, down: float, down_bounds: Bounds | None) -> Bounds | None:
    if run.bounds and down_bounds and is_known(run.value) and down > 0:
        return availability_bounds(run.value, run.bounds, down, down_bounds)
    return None


def _figure(
    label: str, meaning: str, up: float, down: float, bounds: Bounds | None, level: float
) -> KeyFigure:
    share = up / (up + down)
    if not is_known(share):
        return KeyFigure(label, UNKNOWN, _("Not known from this history"), meaning)
    lines = [meaning, f"{duration(up)} ÷ ({duration(up)} + {duration(down)}) = {percent(share)}"]
    if bounds:
        lines.append(_("The bounds combine those on the mean up time and on the mean stop."))
    note = bounds_text(bounds, level, percent) if bounds else ""
    return KeyFigure(label, percent(share), note, "\n".join(lines))


def _answer(machine: Machine, intrinsic: float) -> str:
    operational = machine.figures.operational_availability
    shares = {"intrinsic": percent(intrinsic), "operational": percent(operational)}
    if is_known(intrinsic) and is_known(operational) and len(set(shares.values())) > 1:
        return (
            _(
                "Available %(operational)s of the required time, all stops counted; %(intrinsic)s "
                "if only repairs count."
            )
            % shares
        )
    if is_known(intrinsic):
        return _("Available %(intrinsic)s of the time, counting repairs only.") % shares
    if is_known(operational):
        return _("Available %(operational)s of the required time, all stops counted.") % shares
    if is_untimed(machine.unit):
        return _(
            "The availability is unknown: without dates, the running time cannot be put in hours."
        )
    return _("The availability is unknown: it needs both the MTBF and the MTTR.")
