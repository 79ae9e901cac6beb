"""A stated downtime or total cost wins over the values that it sums up, so it must follow them."""

import math
from collections.abc import Iterator

from django.utils.translation import gettext as _

from equipment.columns import COST_PARTS
from equipment.models import Intervention
from fmdsite import display

_A_MINUTE = 1 / 60  # hours: forms show dates to the minute
_A_CENT = 0.01


def keep_in_step(row: Intervention, before: Intervention) -> Iterator[str]:
    """Change the totals of `row` that only repeated its other values. Says what became of each."""
    old, new = _elapsed(before), _elapsed(row)
    moved = (row.start, row.end) != (before.start, before.end)
    if moved and new is not None and not _same(old, new, _A_MINUTE):
        yield from _follow_dates(row, before, old, new)
    elif moved and new is None and _days(row) != _days(before) and _kept(row, before, "downtime"):
        yield _stays(row.downtime)
    old, new = _sum_of_costs(before), _sum_of_costs(row)
    if new is not None and not _same(old, new, _A_CENT) and _kept(row, before, "total_cost"):
        if _same(row.total_cost, old, _A_CENT):
            row.total_cost = new
            yield _("The total cost follows the other costs: it is now %(cost)s.") % {
                "cost": display.money(new, row.plant.currency)
            }
        elif not _same(row.total_cost, new, _A_CENT):
            yield _("The total cost stays at %(cost)s, as stated, and it is what counts.") % {
                "cost": display.money(row.total_cost, row.plant.currency)
            }


def _follow_dates(
    row: Intervention, before: Intervention, old: float | None, new: float
) -> Iterator[str]:
    if _kept(row, before, "downtime"):
        if _same(row.downtime, old, _A_MINUTE):
            row.downtime = new
            yield _("The downtime follows the dates: it is now %(hours)s.") % {
                "hours": display.duration(new)
            }
        elif not _same(row.downtime, new, _A_MINUTE):
            yield _stays(row.downtime)
    if _kept(row, before, "ttr"):
        yield _("The repair time stays at %(hours)s, as stated, and the MTTR uses it.") % {
            "hours": display.duration(row.ttr)
        }


def _stays(downtime: float | None) -> str:
    return _(
        "The downtime stays at %(hours)s, as stated, and it wins over the dates. "
        "Correct it too, or empty it."
    ) % {"hours": display.duration(downtime)}


def _kept(row: Intervention, before: Intervention, name: str) -> bool:
    return _same(getattr(row, name), getattr(before, name), 1e-9)


def _same(one: float | None, other: float | None, within: float) -> bool:
    if one is None or other is None:
        return False
    return math.isclose(one, other, abs_tol=within)


def _elapsed(row: Intervention) -> float | None:
    if row.start and row.end and row.start_timed and row.end_timed:
        return (row.end - row.start).total_seconds() / 3600
    return None


def _days(row: Intervention) -> int | None:
    if row.start and row.end:
        return (row.end.date() - row.start.date()).days
    return None


def _sum_of_costs(row: Intervention) -> float | None:
    parts = [part for name in COST_PARTS if (part := getattr(row, name)) is not None]
    return sum(parts) if parts else None
