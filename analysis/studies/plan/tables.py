"""The plan as plain values, for spreadsheets and scripts."""

from typing import Any

from django.utils.translation import gettext as _

from analysis.models.plan import DecisionKind
from analysis.studies.plan.ranking import Line, Plan
from analysis.studies.plan.schedule import Job, schedule_of
from analysis.studies.plan.wording import action, decided_on, doubt_text, lack, move_text
from analysis.studies.policy.names import POLICY_NAMES
from equipment._usage import Usage
from equipment.models import Plant

_YEARLY = ("cost", "failures", "availability", "saving", "saving_low", "saving_high", "chance")


def plan_records(plan: Plan) -> list[dict[str, Any]]:
    """One for each machine, in the plan's order. Periods are hours; amounts are for a year."""
    jobs, plant = {job.line.id: job for job in schedule_of(plan)}, plan.ledger.history.plant
    return [_record(line, jobs.get(line.id), plant) for line in plan.everything]


def _record(line: Line, job: Job | None, plant: Plant | None) -> dict[str, Any]:
    decision = line.decision
    return {
        "id": line.id,
        "code": line.code,
        "name": line.name,
        "policy": line.advised_policy or None,
        "period": line.period,
        "days": line.days,
        "advised_period": line.found.period,
        **{name: getattr(line.yearly, name, None) for name in _YEARLY},
        "saving_on_today": line.saving_on_today,
        "decision": decision and decision.kind,
        "decided_by": decision and decision.author,
        "decided_on": decided_on(decision, plant) if decision and plant else None,
        "reason": decision and decision.reason,
        "advice_moved": line.moved,
        "last_done": job and job.last and job.last.date(),
        "due": job and job.due,
        "held_back": line.found.held and line.found.held.value,
        "lacks": list(line.found.lacks),
    } | _by_use(line, job)


def _by_use(line: Line, job: Job | None) -> dict[str, Any]:
    """Its intervals in kilometres, miles or cycles. An untimed machine has them in no hours."""
    unit, periods = line.case.unit, {"period": line.period, "advised_period": line.found.period}
    if not isinstance(unit, Usage):
        return {"usage": None}
    usage = {name: hours and hours / unit.hours for name, hours in periods.items()}
    reading = job and job.due_reading
    found = {"usage": usage | {"unit": str(unit), "due_reading": reading and round(reading)}}
    return found if unit.timed else found | dict.fromkeys(periods)


def plan_sheet(plan: Plan) -> tuple[list[str], list[list[Any]]]:
    """Headings, and a row of text, numbers and dates for each machine."""
    headings = _headings(f" ({plan.currency})" if plan.currency else "")
    if any(isinstance(line.case.unit, Usage) for line in plan.everything):
        headings |= {
            "usage_unit": _("Unit of use"),
            "usage_period": _("Interval, in that unit"),
            "usage_due_reading": _("Due at the reading"),
        }
    rows = []
    for line, record in zip(plan.everything, plan_records(plan), strict=True):
        notes = [move_text(line), doubt_text(plan, line)]
        record |= {
            "action": action(line),
            "policy": record["policy"] and str(POLICY_NAMES[record["policy"]].label),
            "decision": record["decision"] and str(DecisionKind(record["decision"]).label),
            "notes": " ".join(notes if line.found.advice else [lack(line), *notes]).strip(),
        }
        record |= {f"usage_{name}": value for name, value in (record["usage"] or {}).items()}
        rows.append([_trimmed(record.get(name)) for name in headings])
    return list(headings.values()), rows


def _trimmed(value: Any) -> Any:
    return float(f"{value:.6g}") if isinstance(value, float) else value


def _headings(currency: str) -> dict[str, str]:
    return {
        "code": _("Equipment"),
        "name": _("Name"),
        "action": _("What to do"),
        "period": _("Interval (h)"),
        "days": _("Interval (days)"),
        "due": _("Due on"),
        "last_done": _("Counted from"),
        "saving": _("Yearly saving") + currency,
        "saving_low": _("Saving, low end") + currency,
        "saving_high": _("Saving, high end") + currency,
        "chance": _("Chance that it pays"),
        "saving_on_today": _("Saving against today") + currency,
        "cost": _("Yearly cost with the plan") + currency,
        "failures": _("Failures a year"),
        "policy": _("Policy"),
        "advised_period": _("Advised interval (h)"),
        "decision": _("Decision"),
        "decided_by": _("Decided by"),
        "decided_on": _("Decided on"),
        "reason": _("Reason"),
        "notes": _("Notes"),
    }
