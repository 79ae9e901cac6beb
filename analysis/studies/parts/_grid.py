"""The costs that a plant lacks, those that would change a decision first."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from math import nan

import pandas as pd
from django.utils.translation import gettext as _

from analysis.stats.policies.base import COSTS
from analysis.studies.parts._of_plant import plant_worn_parts
from analysis.studies.plan import plant_plan
from analysis.studies.policy import Overrides, Recommendation
from analysis.studies.policy._part_costs import keep_for_part
from analysis.studies.policy._planner import order_text
from analysis.studies.policy.case import Case, Origin, Source
from analysis.studies.policy.overrides import _family_of, _update, keep_for_machine
from analysis.studies.policy.recommendation import FAILURES, Hold
from equipment.columns import label_key
from equipment.models import Equipment, Plant
from fmdsite.display import number


class Need(IntEnum):
    DECIDES = 0  # it wears, and only a cost is missing
    SETTLED = 1  # it wears, and has its costs
    CAN_WAIT = 2  # no cost would bring it an interval today


@dataclass(frozen=True)
class Cost:
    """`entered` for this very line, else `standing`: from its history or from its family."""

    entered: float | None = None
    standing: Source | None = None


@dataclass(frozen=True)
class CostLine:
    """A machine, or its `component`. With a `family`, it stands for so many of its `machines`.

    `job_term` names the cost of the planned job: that of a worsening machine is an overhaul.
    """

    machine: int
    label: str
    component: str
    need: Need
    failures: int
    failure: Cost
    job: Cost
    advice: str
    job_term: str = "preventive_cost"
    family: str = ""
    machines: int = 1


def cost_lines(plant: Plant) -> list[CostLine]:
    """By need, then by falling number of failures."""
    plan = plant_plan(plant)
    machines, worn = plan.ledger.machines, plant_worn_parts(plant)
    found = [(one.machine, one.component, one.found) for own in worn.values() for one in own]
    found += [(line.id, "", line.found) for line in plan.everything if _is_priced(line.found)]
    lines = list(_lines(machines, found))
    return sorted(lines, key=lambda line: (line.need, -line.failures, line.label, line.component))


def _is_priced(found: Recommendation) -> bool:
    """Whether a cost has any bearing on this machine: one that never failed needs none."""
    case = found.case
    if FAILURES in found.lacks or (case.record and (not case.record.failures or case.record.gone)):
        return False
    return _wears(found) or _lacks(found) or any(map(case.entered, _terms(case)))


def _terms(case: Case) -> tuple[str, str]:
    return "corrective_cost", "overhaul_cost" if case.overhauls else "preventive_cost"


def _wears(found: Recommendation) -> bool:
    return bool(found.period) or found.case.shows_wear or found.case.record is None


def _lacks(found: Recommendation) -> bool:
    held = found.held in (Hold.ONE_INVOICE, Hold.OVERHAUL_COST)
    return held or any(name in COSTS for name in found.lacks)


def _lines(
    machines: pd.DataFrame, found: list[tuple[int, str, Recommendation]]
) -> Iterator[CostLine]:
    """The members of a family that wear alike, and have no cost of their own, share a line."""
    codes, names, families = (machines[name].to_dict() for name in ("code", "name", "family"))
    alike = defaultdict(list)
    for machine, component, one in found:
        label = " · ".join(dict.fromkeys(filter(None, (codes[machine], names[machine]))))
        line = _line(machine, label, component, one, Origin.MACHINE)
        own = line.failure.entered or line.job.entered
        if families[machine] and line.need != Need.CAN_WAIT and not own and not one.case.overhauls:
            alike[label_key(families[machine]), label_key(component)].append((line, one))
        else:
            yield line
    for members in alike.values():
        first, one = min(members, key=lambda member: (member[0].need, -member[0].failures))
        if len(members) == 1:
            yield first
            continue
        advices = {line.advice for line, _one in members}
        label = _("family %(family)s, %(count)s machines") % {
            "family": families[first.machine],
            "count": number(len(members)),
        }
        yield replace(
            _line(first.machine, label, first.component, one, Origin.FAMILY),
            failures=sum(line.failures for line, _one in members),
            advice=first.advice if len(advices) == 1 else _("Differs from machine to machine"),
            family=families[first.machine],
            machines=len(members),
        )


def _line(
    machine: int, label: str, component: str, found: Recommendation, owner: Origin
) -> CostLine:
    case = found.case
    need, advice = Need.SETTLED, _("No fixed replacement")
    if not (component or _wears(found)):
        need, advice = Need.CAN_WAIT, ""
    elif _lacks(found):
        need, advice = Need.DECIDES, ""
    elif found.planned:
        advice = order_text(case.policy, found.planned)
    failure, job = (_cost(case.sources.get(term, []), owner) for term in _terms(case))
    failures = int(case.record.failures) if case.record else 0
    return CostLine(
        machine, label, component, need, failures, failure, job, advice, _terms(case)[1]
    )


def _cost(sources: list[Source], owner: Origin) -> Cost:
    entered = next((source.value for source in sources if source.origin == owner), None)
    return Cost(entered, next((source for source in sources if source.origin != owner), None))


def keep_costs(
    equipment: Equipment, component: str, family: bool, costs: Mapping[str, float | None]
) -> None:
    """For a machine or its part, or for those of its `family`. None removes a cost."""
    family = family and bool(equipment.family)
    values = {name: nan if value is None else value for name, value in costs.items()}
    if component:
        keep_for_part(equipment, component, costs, family)
    elif family:
        _update(Overrides(values=values), **_family_of(equipment))
    else:
        keep_for_machine(equipment, Overrides(values=values))
