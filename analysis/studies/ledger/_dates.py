"""A date is a day, not an instant: where rows with no time of day stand on the clock."""

import math

import numpy as np

from analysis.stats.lives import Flags, Floats
from analysis.studies.ledger.clocks import on_axis
from analysis.studies.ledger.groups import Groups, Table, either, take
from equipment.calendars import WorkingCalendar
from equipment.kinds import Kind

_FEWEST_FAILURES = 3  # for it to be no accident that all fall on the first, or last, of a month
_MINUTE = 1 / 60
_LEAST_FREE = 0.02  # of a day that its stops fill, so that one failure still ends before the next


def dated_by_month(rows: Table) -> Flags:
    """For each row, whether its machine's dates all stand for whole months."""
    machines = Groups.numbered(rows["group"])
    day = rows["start"].astype("datetime64[D]")
    month = day.astype("datetime64[M]")
    on_first = ~rows["start_timed"] & (day == month)
    on_last = ~rows["start_timed"] & (day + 1 == month + 1)
    always = ~machines.any(~on_first) | ~machines.any(~on_last)
    failures = machines.count(rows["kind"] == Kind.CORRECTIVE.value)
    months = month.astype(np.int64).astype(np.float64)
    several_months = machines.max(months) > -machines.max(-months)
    # A TBF or a meter measures the lives whatever the dates are.
    measured = machines.any(rows["given"] | ~np.isnan(rows["meter"]))
    return (always & (failures >= _FEWEST_FAILURES) & several_months & ~measured)[machines.of]


def possible_starts(rows: Table, calendar: WorkingCalendar) -> tuple[Floats, Floats]:
    """The earliest and the latest hour at which each row can have begun."""
    start, month = rows["start"], rows["start"].astype("datetime64[M]")
    first = np.where(rows["by_month"], month, start)
    last = np.where(rows["by_month"], month + 1, start + np.timedelta64(1, "D"))
    last = np.where(rows["start_timed"], start, last)
    return on_axis(first, rows["working"], calendar), on_axis(last, rows["working"], calendar)


def follows_planned_work(rows: Table) -> Flags:
    """The planned jobs of one day make one stop. `rows` are in order, with the failures first."""
    machines = Groups.numbered(rows["group"])
    planned = ~rows["failure"] & ~rows["start_timed"] & ~(rows["tbf"] > 0)
    same_day = rows["earliest"] == machines.previous(rows["earliest"])
    return planned & machines.previous(planned, False) & same_day


def nominal_starts(rows: Table) -> Floats:
    """An hour for each row. A day's stops are spread over it, and never pushed to a later day.

    Their downtimes then add up as far as the dates allow, and no life between them is zero.
    """
    begin = rows["earliest"].copy()
    loose = ~np.isnan(begin) & ~rows["start_timed"]
    concerned = Groups.numbered(rows["group"]).any(loose)[rows["group"]] & ~np.isnan(begin)
    if concerned.any():
        needed = ("group", "start_timed", "by_month", "earliest", "latest", "length", "follows")
        begin[concerned] = _spread(take({name: rows[name] for name in needed}, concerned))
    return begin


def _spread(rows: Table) -> list[float]:
    machines, length = Groups.numbered(rows["group"]), either(rows["length"], 0)
    opens_day = (rows["earliest"] != machines.previous(rows["earliest"])) | (
        rows["latest"] != machines.previous(rows["latest"])
    )
    days = Groups.numbered(opens_day.cumsum() - 1)

    def still_to_come(values: Floats) -> Floats:
        return days.count(values)[days.of] - days.running_sum(values) + values

    columns = (
        machines.opens,
        opens_day & ~rows["by_month"],
        rows["follows"],
        rows["earliest"],
        rows["latest"],
        length,
        still_to_come(length),
        still_to_come(1.0 - rows["follows"]),
    )
    begins, reached = [], -math.inf
    for line in zip(*(column.tolist() for column in columns), strict=True):
        new_machine, first, follows, earliest, latest, hours, hours_left, stops_left = line
        if new_machine:
            reached = -math.inf
        if earliest == latest or (first and reached < earliest):
            begin = earliest
        else:
            begin = max(reached, earliest)
            if not follows:
                room = latest - begin
                begin += max(room - hours_left, _LEAST_FREE * room) / (stops_left + 1)
            begin = min(begin, latest - _MINUTE)
        begins.append(begin)
        reached = max(reached, begin + hours)
    return begins
