"""A solved system in words: its verdict, key figures and findings."""

import math
from functools import partial

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.stats.systems.simulation import LEVEL
from analysis.stats.systems.solving import Solution
from analysis.stats.systems.structure import Group
from analysis.studies.answer import Answer
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger.clocks import GIVEN, METER
from analysis.studies.ledger.indicators import DOWNTIME
from analysis.studies.life.findings import ENOUGH_FAILURES
from analysis.studies.life.words import bounds_text
from analysis.studies.record import record_findings
from analysis.studies.systems.reading import Origin
from analysis.studies.systems.sources import Source
from analysis.studies.systems.study import SystemStudy
from fmdsite._naming import named_list
from fmdsite.display import SPACE, UNKNOWN, duration, isolated, listed, number, percent

CHANGE_NAMES = {
    "standby": gettext_lazy("One more standby"),
    "crew": gettext_lazy("One more crew"),
    "half_mttr": gettext_lazy("Half the MTTR"),
}
_MOST_PLACES = 7
_NAMED = 8


def availability_text(down: float, digits: int = 3) -> str:
    """From the share of time that is lost, with that many digits of it."""
    least = 10.0 ** -(_MOST_PLACES + 2)
    if down < least:
        return f">{SPACE}{percent(1 - least, _MOST_PLACES)}"
    return percent(1 - down, _places(down, digits))


def simulated_availability(down: float, bounds: tuple[float, float]) -> KeyFigure:
    """From the share of time that is lost, with enough digits to tell its bounds apart."""
    least, most = bounds
    show = partial(percent, places=_places(most - least, 2))
    note = bounds_text((1 - most, 1 - least), LEVEL, show)
    return KeyFigure(_("Availability"), show(1 - down) if down else UNKNOWN, note)


def _places(share: float, digits: int) -> int:
    """The decimals of a percentage that show that many digits of `share`."""
    return min(max(1, digits - 3 - math.floor(math.log10(max(share, 1e-12)))), _MOST_PLACES)


def path_text(path: tuple[Group, ...]) -> str:
    return " › ".join(isolated(group.name) for group in path)


def verdict(study: SystemStudy) -> str:
    solution = study.solution
    if solution.bounds and not solution.running_on.down:
        return _("No stop was seen: the system loses less than %(hours)s a year.") % {
            "hours": duration(solution.bounds[1] * study.hours_a_year)
        }
    message = _("Available %(share)s of the time: %(hours)s lost a year, in %(stops)s stops.")
    if 0 < study.stops < 0.95:
        message = _(
            "Available %(share)s of the time: %(hours)s lost a year, with a stop every %(years)s "
            "years."
        )
    return message % {
        "years": number(study.stops and 1 / study.stops, 2),
        "share": availability_text(solution.running_on.down, 2),
        "hours": duration(study.hours_lost),
        "stops": number(study.stops, 2),
    }


def answer_of(study: SystemStudy) -> Answer:
    detail = " ".join(filter(None, [_worst(study), _best_change(study)]))
    return Answer(verdict(study), detail, findings_of(study), _figures(study))


def _worst(study: SystemStudy) -> str:
    worst, *others = study.ranking
    if not others or not worst.down:
        return ""
    return _("The group “%(name)s” causes %(share)s of the downtime.") % {
        "name": isolated(worst.name),
        "share": percent(worst.share, 0),
    }


def _best_change(study: SystemStudy) -> str:
    options = [
        (gain, change, what_if.path)
        for what_if in study.what_ifs
        for change, gain in what_if.gains.items()
        if gain and gain > 0
    ]
    if not options:
        return ""
    gain, change, path = max(options, key=lambda option: option[0])
    return _(
        "Of the changes tried, the best is “%(change)s” in %(name)s: %(hours)s won a year."
    ) % {
        "change": CHANGE_NAMES[change],
        "name": path_text(path),
        "hours": duration(gain * study.hours_a_year),
    }


def _availabilities(solution: Solution) -> list[KeyFigure]:
    down, shares = solution.running_on.down, [number(group.up, 7) for group in solution.groups]
    inverses = " + ".join(f"1/{share}" for share in shares)
    return [
        simulated_availability(down, solution.bounds)
        if solution.bounds
        else KeyFigure(
            _("Availability"),
            availability_text(down),
            _("The rest runs on during a stop"),
            f"ΠD = {' × '.join(shares)}",
        ),
        KeyFigure(
            _("Availability, rest stopped"),
            availability_text(solution.stopped.down),
            _("The rest stops too, and cannot fail"),
            f"1/(Σ1/D − (m − 1)) = 1/({inverses} − {len(shares) - 1})",
        ),
    ]


def _figures(study: SystemStudy) -> list[KeyFigure]:
    solution, year = study.solution, duration(study.hours_a_year)
    whole = solution.running_on
    if solution.simulated and not whole.down:
        return _availabilities(solution)[:1]
    return [
        *_availabilities(solution),
        KeyFigure(
            _("Hours lost a year"),
            duration(study.hours_lost),
            _("Out of %(hours)s") % {"hours": year},
            f"(1 − ΠD) × {year} = {number(whole.down)} × {year}",
        ),
        KeyFigure(
            _("Stops a year"),
            number(study.stops),
            _("Of %(hours)s on average") % {"hours": duration(whole.down / whole.frequency)}
            if whole.frequency
            else "",
            _("The rate of going from up to down, times the hours of a year.")
            + f"\n{number(whole.frequency)}{SPACE}/h × {year}",
        ),
        KeyFigure(
            _("Mean time to first failure"),
            duration(study.first_stop),
            _("Of the system, from a start with every unit good"),
            "MTTFF = ∫R(t)dt",
        ),
    ]


def findings_of(study: SystemStudy) -> list[Finding]:
    return _on_method(study) + _on_sources(study.reading.origins)


def _on_method(study: SystemStudy) -> list[Finding]:
    solution = study.solution
    if solution.simulated:
        pairs = zip(solution.series, solution.chains, strict=True)
        names = _listed([group.name for group, chain in pairs if chain is None])
        message = _("Too large for a Markov chain, and so simulated: %(names)s.") % {"names": names}
        remedy = _(
            "The figures rest on %(stops)s simulated stops: go by the bounds. A longer simulation "
            "narrows them, and giving alike units the same figures makes the chain smaller."
        ) % {"stops": number(solution.simulated.stops)}
        return [Finding("simulated", message, remedy)]
    if not solution.has_curves:
        message = _("The chain is too large for D(t), R(t) and the time to first failure.")
        remedy = _("The other figures are exact. A simulation gives the time to first failure.")
        return [Finding("no_curves", message, remedy, warning=False)]
    return []


def _on_sources(origins: list[Origin]) -> list[Finding]:
    def taking(key: str) -> list[tuple[Origin, Source]]:
        return [(one, one.source) for one in origins if one.source and key in one.from_history]

    few = [own for _one, own in taking("mtbf") if own.figures.ended < ENOUGH_FAILURES]
    idle = [
        own
        for one, own in taking("mtbf")
        if one.may_wait and own.figures.clock not in (METER, GIVEN)
    ]
    waiting = [own for _one, own in taking("mttr") if own.figures.mdt > 1.2 * own.figures.mttr]
    gone = [own for _one, own in taking("mtbf") if own.figures.gone]
    long_orders = [own for _one, own in taking("mttr") if _rests_on_long_orders(own)]
    doubts = {
        "long_order": long_orders,
        "long_silence": gone,
        "few_failures": few,
        "standby_clock": idle,
        "waiting_left_out": waiting,
    }
    return [_source_doubt(code, found) for code, found in doubts.items() if found]


def _source_doubt(code: str, sources: list[Source]) -> Finding:
    message, remedy = {
        "long_order": (
            _("Orders of over a week make up much of the MTTR of these machines: %(names)s."),
            _("If the machine ran in the meantime, mark the order “not a stop”."),
        ),
        "long_silence": (
            _("These machines seem to be gone, or no longer logged: %(names)s."),
            _("Their rates are those of the time when they were. Check that they still run."),
        ),
        "few_failures": (
            _("These rates rest on fewer than ten failures: %(names)s."),
            _("Read the result as an order of magnitude."),
        ),
        "standby_clock": (
            _("The MTBF of these standby units counts the time that they waited: %(names)s."),
            _("That overstates it. Import their meter readings, or type an MTBF in running hours."),
        ),
        "waiting_left_out": (
            _("These machines stay down clearly longer than their MTTR: %(names)s."),
            _("Only repair time is counted. To count waiting, type the mean downtime as MTTR."),
        ),
    }[code]
    return Finding(code, message % {"names": named_list(one.figures for one in sources)}, remedy)


def _rests_on_long_orders(source: Source) -> bool:
    findings = record_findings(source.ledger)[source.id]
    weighs = any(one.code == "long_order" and one.warning for one in findings)
    return weighs and source.figures.repair_source == DOWNTIME


def _listed(names: list[str]) -> str:
    return listed(dict.fromkeys(names), _NAMED)
