"""FMD Workbench in a notebook: read a file, analyse it, fit lives, and advise.

The figures are those of `fmd analyze --json`. Nothing is stored, and nothing is written.
"""

import contextlib
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from types import MappingProxyType

import pandas as pd
from django.core.management import CommandError
from django.utils import translation

import analysis.notebook._setup  # noqa: F401 (Django must be ready before the imports below)

# isort: split
from analysis.management._analysis_text import in_own_units
from analysis.management.commands.analyze import Command, _unit_of
from analysis.management.files import FileStudy, _reading_of
from analysis.studies.digest import Digest, Json
from analysis.studies.policy.scripting import flag_of
from analysis.studies.policy.sentences import headline
from equipment.columns import completed
from equipment.importing import Problem, Reading
from equipment.management._questions import answers_taken
from fmdsite.management._language import language_flag, script_language
from fmdsite.version import VERSION

__all__ = ["Analysis", "History", "InputError", "advise", "analyze", "fit_lives", "read"]
__version__ = VERSION

_ROWS = [
    *("row", "equipment", "kind", "start", "end", "downtime", "ttr", "tbf", "total_cost"),
    *("component", "mode", "cause", "description"),
]
_INDICATORS = ["failures", "mtbf", "mtbf_at_least", "mttr", "availability"]
_FIT = ["law", "method", "failures", "suspensions", "beta", "eta", "gamma", "mean"]
_ADVICE = ["period", "held_back", "gain", "chance", "yearly_saving"]
_TEXTS = {"name", "unit", "law", "method", "policy", "held_back", "interval", "sentence"}


class InputError(ValueError):
    """A file or a value cannot be used. The message names the cause, and what settles it."""


@dataclass(frozen=True, eq=False)
class History:
    """What `read` understood of a file. Changing these tables changes no result."""

    rows: pd.DataFrame = field(repr=False)
    problems: pd.DataFrame = field(repr=False)
    assumptions: tuple[str, ...]
    _arguments: tuple[str, ...] = field(repr=False)
    _reading: Reading = field(repr=False)


@dataclass(frozen=True, eq=False)
class Analysis:
    """The times of `totals` and `pareto` are in `unit`."""

    unit: str
    totals: Mapping[str, float | str | None]
    pareto: pd.DataFrame = field(repr=False)
    machines: pd.DataFrame = field(repr=False)


def read(file: str | os.PathLike[str], *options: str) -> History:
    """Read a history, or a list of lives. `options` are those of `fmd analyze`: "--dates=dmy".

    Raises `InputError` if the file leaves a question open: nothing is guessed unasked.
    """
    arguments = (str(Path(file).absolute()), *options)
    with _as_a_script(arguments):
        reading = _reading_of(_parsed(arguments))
        assumptions = (*answers_taken(reading.answered), *reading.assumptions)
    columns = [each.name for each in fields(Problem)]
    problems = pd.DataFrame(map(asdict, reading.problems), columns=columns)
    return History(completed(reading.rows)[_ROWS].copy(), problems, assumptions, arguments, reading)


def analyze(history: History, *, pareto: str | None = None, measure: str | None = None) -> Analysis:
    """The totals, the Pareto, and each machine's MTBF, MTTR, availability and findings."""
    with _studied(history, pareto=pareto, measure=measure) as (study, digest):
        machines = list(in_own_units(digest).values())
        table = _table(machines, [{key: one[key] for key in _INDICATORS} for one in machines])
        table["failures"] = table["failures"].astype("int64")
        table["findings"] = [tuple(one["findings"]) for one in machines]
        ranking = pd.DataFrame(digest.ranking(study.pareto), columns=["name", "value", "class"])
        return Analysis(digest.unit, MappingProxyType(digest.totals()), ranking, table)


def fit_lives(
    history: History,
    *,
    law: str | None = None,
    method: str | None = None,
    beta: float | None = None,
    level: float | None = None,
) -> pd.DataFrame:
    """Each machine's life law. By default: Weibull, maximum likelihood, and 90% bounds."""
    with _studied(history, law=law, method=method, beta=beta, level=level) as (_study, digest):
        machines = list(in_own_units(digest).values())
    fits = []
    for machine in machines:
        fit = dict.fromkeys(_FIT) | (machine["fit"] or {})
        fit["beta_low"], fit["beta_high"] = fit.pop("beta_bounds", None) or (None, None)
        fits.append(fit)
    return _table(machines, fits)


def advise(
    history: History,
    *,
    corrective_cost: float | None = None,
    preventive_cost: float | None = None,
    policy: str | None = None,
) -> pd.DataFrame:
    """Each machine's T*, and the interval to follow if one pays. Costs default to the file's."""
    costs = {"corrective_cost": corrective_cost, "preventive_cost": preventive_cost}
    with _studied(history, policy=policy, **costs) as (_study, digest):
        machines, lines = in_own_units(digest), []
        for pk, machine in machines.items():
            advice, found = machine["advice"] or {}, digest.recommendations[pk]
            line = {key: machine[key] for key in ("policy", "t_star", "cost_rate")}
            line |= {key: advice.get(key) for key in _ADVICE}
            line["interval"] = str(found.planned) if found.planned else None
            lines.append(line | {"sentence": headline(found)})
    return _table(list(machines.values()), lines)


@contextlib.contextmanager
def _as_a_script(arguments: Sequence[str]) -> Iterator[None]:
    try:
        with translation.override(script_language(language_flag(arguments))):
            yield
    except CommandError as error:
        raise InputError(str(error).removeprefix("Error: ")) from None


@contextlib.contextmanager
def _studied(history: History, **values: str | float | None) -> Iterator[tuple[FileStudy, Digest]]:
    flags = [f"{flag_of(name)}={value}" for name, value in values.items() if value is not None]
    with _as_a_script(history._arguments):
        study = Command()._study_of(history._reading, _parsed([*history._arguments, *flags]))
        yield study, Digest(study.ledger, study.overrides, _unit_of(study))


def _parsed(arguments: Sequence[str]) -> Json:
    return vars(Command().create_parser("fmd", "analyze").parse_args([*arguments, "--json"]))


def _table(machines: Sequence[Json], results: Sequence[Json]) -> pd.DataFrame:
    """A line for each machine, under its code. What is unknown is NaN."""
    table = pd.DataFrame(
        [
            {"name": machine["name"], "unit": machine["unit"], **own}
            for machine, own in zip(machines, results, strict=True)
        ],
        index=pd.Index([machine["code"] for machine in machines], name="code"),
    )
    return table.astype({name: "str" if name in _TEXTS else "float64" for name in table})
