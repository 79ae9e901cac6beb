"""Systems in and out: files that stand alone, and results as plain values for scripts."""

import copy
from itertools import count
from pathlib import PurePath

from analysis.models.system import System
from analysis.stats.laws import Exponential, Weibull
from analysis.stats.systems.simulation import Simulated
from analysis.stats.systems.solving import stopped
from analysis.stats.systems.structure import Unit
from analysis.studies.systems.document import Json, codes_in, parse, walk
from analysis.studies.systems.reading import LIMITS, clean_name, read
from analysis.studies.systems.sources import plant_sources
from analysis.studies.systems.study import SystemStudy, study_of
from equipment.models import Plant
from fmdsite.display import known


def exported(system: System) -> Json:
    """With the history's figures written in, and listed under `from_history`."""
    groups, study = copy.deepcopy(system.series), study_of(system)
    parts = dict(walk(groups))
    for origin in () if study.reading.faults else study.with_laws.origins:
        part = parts[origin.path]
        added = {key: value for key, value in _figures(origin.unit).items() if key not in part}
        if added:
            part |= added | {"from_history": list(added)}
    return {"name": system.name, "series": groups}


def _figures(unit: Unit) -> Json:
    """A file knows two shapes: Weibull lives, and lognormal repairs of a given spread."""
    shapes = {}
    if isinstance(unit.life, Weibull) and not unit.life.gamma:
        shapes["beta"] = float(unit.life.beta)
    if unit.repair and not isinstance(unit.repair, Exponential):
        shapes["repair_spread"] = float(unit.repair.std / unit.repair.mean)
    usable = {key: one for key, one in shapes.items() if LIMITS[key][0] <= one <= LIMITS[key][1]}
    return {"mtbf": unit.mtbf, "mttr": unit.mttr, **usable}


def import_system(plant: Plant, data: bytes, file: str) -> System:
    """A unit whose machine is in this plant follows its history again. Raises if unusable."""
    document = parse(data)
    groups = document["series"]
    sources = plant_sources(plant, codes_in(groups))
    read(groups, sources).checked()
    for _path, part in walk(groups):
        written = part.pop("from_history", None)
        part |= {key: clean_name(part[key]) for key in ("name", "equipment") if key in part}
        source = sources.named(part.get("equipment", ""))
        if source and isinstance(written, list):
            recorded = [key for key in ("mtbf", "mttr") if getattr(source.figures, key) > 0]
            part |= {key: None for key in (*recorded, "beta", "repair_spread") if key in written}
        for key in [key for key, value in part.items() if value in (None, "")]:
            del part[key]
    name = clean_name(document.get("name")) or clean_name(PurePath(file).stem) or "JSON"
    return plant.systems.create(name=free_name(plant, name), series=groups)


def free_name(plant: Plant, name: str) -> str:
    taken = set(plant.systems.values_list("name", flat=True))
    names = (f"{name[:90]} ({number})" if number > 1 else name for number in count(1))
    return next(one for one in names if one not in taken)


def results(study: SystemStudy) -> Json:
    """Scripts rely on these keys."""
    solution, bounds = study.solution, study.solution.bounds
    return {
        "regime": study.regime,
        "method": "simulation" if solution.simulated else "markov",
        "availability": solution.running_on.up,
        "availability_when_stopped": solution.stopped.up,
        "availability_bounds": [1 - bounds[1], 1 - bounds[0]] if bounds else None,
        "mean_time_to_first_failure": study.first_stop,
        "stops_a_year": study.stops,
        "hours_lost_a_year": study.hours_lost,
        "groups": [
            {"name": line.name, "availability": line.up, "downtime_share": known(line.share)}
            for line in study.ranking
        ],
        "what_ifs": [
            {
                "group": [group.name for group in what_if.path],
                "change": change,
                "hours_won_a_year": study.hours_won(what_if, change),
            }
            for what_if in study.what_ifs
            for change in what_if.gains
        ],
    }


def simulated_results(found: Simulated, hours_a_year: float) -> Json:
    return {
        "availability": found.whole.up,
        "availability_when_stopped": stopped(found.groups).up,
        "availability_bounds": [1 - found.bounds[1], 1 - found.bounds[0]],
        "mean_time_to_first_failure": found.first_stop,
        "stops_a_year": found.whole.frequency * hours_a_year,
        "hours_lost_a_year": found.whole.down * hours_a_year,
        "stops_seen": found.stops,
    }
