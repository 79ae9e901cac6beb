"""Whether the day or the month comes first, from whole columns."""

from datetime import date, datetime

import numpy as np
from django.utils.translation import gettext as _

from equipment.importing.cells import Cells
from equipment.importing.fields import Fields
from equipment.importing.reading import Choice, Question
from equipment.importing.values.dates import NONE, ORDERS
from equipment.importing.values.letters import of_type


def settle_order(fields: Fields, heading: str, parsed: dict[str, np.ndarray]) -> str:
    """The order of one column. `parsed` holds the distinct values of all the columns of dates."""
    own, chosen = parsed[heading], fields.options.dates
    varying = (own["dmy"] != own["mdy"]) | ((own["ymd"] != own["dmy"]) & (own["ymd"] != NONE))
    if not varying.any():
        return chosen or "dmy"
    possible = _possible(own[varying])
    if chosen and (chosen in possible or not possible or (own[chosen][varying] == NONE).sum() < 3):
        return chosen
    if len(possible) > 1 and not chosen:
        everywhere = _possible(np.concatenate(list(parsed.values())))
        possible = [order for order in possible if order in everywhere] or possible
    doubtful = varying & (own["dmy"] != NONE) & (own["mdy"] != NONE)
    if not chosen and possible and all((own[o] == own[possible[0]]).all() for o in possible):
        if doubtful.any():
            fields.notes.assume(
                _("Dates are read as %(order)s.") % {"order": _names()[possible[0]]}
            )
        return possible[0]
    example = fields.table.columns[heading].values[(doubtful if doubtful.any() else varying)][0]
    _ask(fields, heading, str(example), possible, _likeliest(fields, heading, own, possible))
    return (possible or ["dmy"])[0]


def _names() -> dict[str, str]:
    return {"dmy": _("day/month/year"), "mdy": _("month/day/year"), "ymd": _("year/month/day")}


def _possible(parsed: np.ndarray) -> list[str]:
    """The orders that read the dates, but for a rare slip of the pen."""
    parsed = parsed[np.logical_or.reduce([parsed[order] != NONE for order in ORDERS])]
    failures = {order: int((parsed[order] == NONE).sum()) for order in ORDERS}
    fewest = min(failures.values())
    possible = [order for order in ORDERS if failures[order] == fewest]
    against = sorted(failures[order] for order in ("dmy", "mdy"))[1]
    if fewest and (fewest > max(1, against / 50) or against < 3):
        return []
    if len(possible) > 1 and "ymd" in possible:
        # 24-01-15 can be read both ways, but days taken for years are scattered over decades.
        spans = [np.ptp(parsed[order][parsed[order] != NONE]) for order in (possible[0], "ymd")]
        return possible if spans[1] < spans[0] / 2 and spans[0] > 3 * 365 else possible[:-1]
    return possible


def _likeliest(
    fields: Fields, heading: str, parsed: np.ndarray, possible: list[str]
) -> tuple[str, str]:
    """The order to propose, and why."""
    if not possible:
        order = min(ORDERS[:2], key=lambda order: (parsed[order] == NONE).sum())
        return order, _("It reads most of the dates.")
    codes = fields.table.columns[heading].codes
    travelled = {}
    for order in possible:
        days = parsed[order][codes]
        travelled[order] = abs(np.diff(days[days != NONE])).sum()
    order = min(possible, key=travelled.__getitem__)
    if len(codes) > 5 and 2 * travelled[order] < max(travelled.values()):
        return order, _("In this order, the dates follow each other best.")
    return possible[0], _("It is the order of most countries.")


def _ask(
    fields: Fields, heading: str, example: str, possible: list[str], proposal: tuple[str, str]
) -> None:
    if not possible:
        text = _(
            "“%(heading)s” holds dates with the day first and dates with the month first. In which "
            "order is %(date)s? The dates that cannot be in that order will be rejected."
        )
    elif fields.options.dates:
        text = _("The dates of “%(heading)s” are not in the order chosen. In which is %(date)s?")
    else:
        text = _("In “%(heading)s”, does the day or the month come first in %(date)s?")
    orders = ORDERS if "ymd" in possible else ORDERS[:2]
    choices = tuple(Choice(order, _names()[order]) for order in orders)
    text %= {"heading": heading, "date": example}
    fields.notes.ask(Question(text, choices, "--dates " + "|".join(orders), "dates", "", *proposal))


def unswapped(fields: Fields, heading: str, cells: Cells, days: np.ndarray) -> np.ndarray:
    """Excel, opening dates written in another order, swaps those that it can and leaves the rest
    as text. So all its dates fall on days 1 to 12, and all the texts on later ones."""
    typed = np.zeros(len(days), dtype=bool)
    for sort in (date, datetime):
        typed[of_type(cells.values, sort)] = True
    typed &= days != NONE
    texts = ~typed & (days != NONE)
    if not typed.any() or not texts.any() or fields.options.swapped_dates == "keep":
        return days
    dates = np.where(days == NONE, 0, days).astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    day, month = (dates - months).astype(int), months.astype(int) % 12
    if (day[typed] >= 12).any() or (day[texts] < 12).any() or (day == month)[typed].all():
        return days
    if fields.options.swapped_dates == "swap":
        swapped = (months - month + day).astype("datetime64[D]") + month
        return np.where(typed, swapped.astype(np.int64), days)
    text = _(
        "In “%(heading)s”, Excel seems to have swapped day and month wherever it could, as in "
        "%(date)s, and left the other dates as text. Should they be swapped back?"
    ) % {"heading": heading, "date": dates[typed & (day != month)][0]}
    choices = (
        Choice("swap", _("Swap them back")),
        Choice("keep", _("Keep them as they are")),
    )
    reason = _("All its real dates fall on days 1 to 12, and all its texts on later ones.")
    flag = "--swapped-dates swap|keep"
    fields.notes.ask(Question(text, choices, flag, "swapped_dates", "", "swap", reason))
    return days
