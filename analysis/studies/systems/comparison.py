"""What a simulation found, and how far constant rates are from it."""

from django.utils.translation import gettext as _

from analysis.stats.laws import Exponential
from analysis.stats.systems.simulation import LEVEL, Simulated
from analysis.stats.systems.solving import Solution, stopped
from analysis.studies.answer import Answer, TextTable
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.life.words import bounds_text
from analysis.studies.systems.study import SystemStudy
from analysis.studies.systems.wording import availability_text, simulated_availability
from fmdsite.display import UNKNOWN, duration, number, percent

_ENOUGH_STOPS = 100


def simulation_answer(study: SystemStudy, found: Simulated) -> Answer:
    year = study.hours_a_year
    exact = study.solution if study.solvable and not study.solution.simulated else None
    lost = found.bounds[0] * year, found.bounds[1] * year
    if not found.stops:
        verdict = _("No stop was seen: the system loses less than %(hours)s a year.")
        return Answer(verdict % {"hours": duration(lost[1])}, findings=_findings(study, found))
    verdict = _("With each unit's own laws, the system loses %(hours)s a year (%(bounds)s).") % {
        "hours": duration(found.whole.down * year),
        "bounds": bounds_text(lost, LEVEL, duration),
    }
    return Answer(
        verdict,
        _gap(found, exact.running_on.down, year) if exact else "",
        _findings(study, found),
        _figures(found, year),
        _table(study, found, exact),
    )


def _gap(found: Simulated, chain: float, year: float) -> str:
    lower, upper = found.bounds
    gaps = (chain / upper - 1, chain / found.whole.down - 1, chain / lower - 1 if lower else None)
    least, gap, most = (
        "+" * (one is not None and one > 0) + percent(one, 1).replace("-", "−") for one in gaps
    )
    if lower <= chain <= upper:
        meaning = _("That is within the simulation's margin.")
    elif chain > upper:
        meaning = _("Constant rates overstate the downtime.")
    else:
        meaning = _("Constant rates understate the downtime.")
    message = _(
        "The Markov chain, with constant rates, gives %(hours)s: off by %(gap)s (from %(least)s "
        "to %(most)s)."
    )
    values = {"hours": duration(chain * year), "gap": gap, "least": least, "most": most}
    return f"{message % values} {meaning}"


def _figures(found: Simulated, year: float) -> list[KeyFigure]:
    return [
        simulated_availability(found.whole.down, found.bounds),
        KeyFigure(_("Availability, rest stopped"), availability_text(stopped(found.groups).down)),
        KeyFigure(_("Stops a year"), number(found.whole.frequency * year)),
        KeyFigure(
            _("Mean time to first failure"),
            duration(found.first_stop),
            _("± %(margin)s, starting with units already in service") % {"margin": duration(margin)}
            if (margin := found.first_stop_margin) is not None
            else _("Some runs had no stop"),
        ),
    ]


def _table(study: SystemStudy, found: Simulated, exact: Solution | None) -> TextTable:
    year = study.hours_a_year
    rows = [
        [
            group.name,
            number(exact.groups[at].down * year) if exact else UNKNOWN,
            number(own.down * year) if own.down else UNKNOWN,
            number(round(found.stops * own.frequency / found.whole.frequency)),
        ]
        for at, (group, own) in enumerate(zip(study.reading.series, found.groups, strict=True))
    ]
    headings = [_("Group"), _("Markov chain"), _("Simulation"), _("Stops simulated")]
    return TextTable(_("Hours down a year, group by group"), headings, rows)


def _findings(study: SystemStudy, found: Simulated) -> list[Finding]:
    findings = []
    if found.stops < _ENOUGH_STOPS:
        message = _("Stops are too rare for this simulation to measure them well.")
        findings.append(Finding("few_stops", message, _("Ask for more runs or more years.")))
    laws = (law for one in study.with_laws.origins for law in (one.unit.life, one.unit.repair))
    if all(law is None or isinstance(law, Exponential) for law in laws):
        message = _("Every unit has constant rates, so this simulation only checks the chain.")
        remedy = _("To try other laws, name a unit's machine, or type its β or its repair spread.")
        findings.append(Finding("constant_rates", message, remedy, warning=False))
    return findings
