"""The ranked plan as its page shows it: plain text, which can be kept between requests."""

from dataclasses import replace
from typing import Any

from django.urls import reverse
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from analysis.charts.plan import MOST_BARS, savings_chart
from analysis.studies._plant_shapes import plant_shapes
from analysis.studies.answer import Answer
from analysis.studies.ledger import Period, Scope
from analysis.studies.parts._of_plant import plant_worn_parts
from analysis.studies.plan import Line, Plan, plant_plan, wording
from analysis.studies.plan.deciding import in_doubt
from analysis.studies.plan.of_plant import _stamp_beside_rows
from analysis.studies.policy.sentences import chance_text, rough
from analysis.views.drilldown import rows_url
from equipment.kinds import Kind
from equipment.models import Plant
from fmdsite.caching._pooled import pooled
from fmdsite.display import UNKNOWN, number


def plan_shown(plant: Plant) -> dict[str, Any]:
    return pooled(plant, ("plan page", get_language()), _stamp_beside_rows(plant), _worked_out)


def warm_up(plant: Plant) -> None:
    plant_shapes(plant, Period(), Scope())
    plan_shown(plant)


def _worked_out(plant: Plant) -> dict[str, Any]:
    plan = plant_plan(plant)
    jobs = [line for line in plan.priced if line.period][:MOST_BARS]
    links = [reverse("plan_decision", args=[plant.pk, line.id]) for line in jobs]
    return {
        "no_equipment": plan.ledger.machines.empty,
        "undecided": any(not in_doubt(plan, line) for line in plan.undecided),
        "answer": _answer(plant, plan),
        "savings": savings_chart(plan, links),
        "totals": [rough(total) for total in (plan.saving, plan.saving_on_today, plan.cost)],
        "with_today": any(line.case.today and line.period for line in plan.lines),
        "advised": [
            row_of(line, plant) | {"doubt": wording.doubt_text(plan, line)} for line in plan.lines
        ],
        "lacking": [row_of(line, plant) for line in plan.lacking],
    }


def _answer(plant: Plant, plan: Plan) -> Answer:
    """It must not deny every fixed replacement while some parts call for one."""
    answer = wording.answer_of(plan)
    if any(line.period for line in plan.everything):
        return answer
    count = sum(map(len, plant_worn_parts(plant).values()))
    if not count:
        return answer
    verdict = ngettext(
        "%(count)s part wears out. Its costs and its interval are in the “Costs” tab.",
        "%(count)s parts wear out. Their costs and their intervals are in the “Costs” tab.",
        count,
    )
    detail = _(
        "This page is about renewing whole machines, which is advised for none as things stand."
    )
    return replace(answer, verdict=verdict % {"count": number(count)}, detail=detail)


def row_of(line: Line, plant: Plant) -> dict[str, Any]:
    yearly, decision = line.yearly, line.decision
    spread = yearly and yearly.saving_low is not None
    ends = (yearly.saving_low, yearly.saving_high) if yearly and spread else ()
    large = yearly and (yearly.cost or 0) >= 1000

    def amount_text(amount: float | None) -> str:
        return rough(round(amount) if amount and large else amount)

    return {
        **{name: getattr(line, name) for name in ("id", "code", "name", "period", "moved")},
        "action": wording.action(line),
        "saving": amount_text(line.saving) if line.period else UNKNOWN,
        "range": " … ".join(map(amount_text, ends)),
        "chance": chance_text(yearly.chance) if yearly and yearly.chance is not None else UNKNOWN,
        "on_today": amount_text(line.saving_on_today) if line.period else "",
        "cost": amount_text(yearly.cost if yearly else None),
        "lack": "" if line.found.advice else wording.lack(line),
        "failures_url": line.case.worsening
        and rows_url(plant, Period(), equipment=line.code, kind=Kind.CORRECTIVE),
        "decision": decision
        and {
            "kind": decision.get_kind_display(),
            "author": decision.author,
            "day": wording.decided_on(decision, plant),
            "reason": decision.reason,
            "grouping": str(decision.grouping or ""),
            "grouping_url": decision.grouping and decision.grouping.get_absolute_url(),
        },
    }
