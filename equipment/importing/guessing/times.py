"""Which dates start and end an intervention, and which times of day go with them."""

import re
from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _

from equipment.importing.cells import Cells
from equipment.importing.guessing._dates import (
    OF_A_FAILURE,
    PLAIN,
    doubt_due_date,
    find_clocks,
    find_end,
    find_failure_date,
    find_parts,
    find_stand_ins,
    find_start,
)
from equipment.importing.guessing._profiles import Profiles, clocks_of
from equipment.importing.guessing.mapping import Mapping
from equipment.importing.guessing.scores import SURE, is_clock
from equipment.importing.values.dates import (
    DAY,
    NONE,
    is_written_date,
    parse_clock,
    parse_moment,
)
from equipment.importing.vocabulary.headings import understand

_PARTS = ("year", "month", "day")
_FOUR_DIGITS = re.compile(r"[0-2]\d[0-5]\d")


def settle_times(mapping: Mapping) -> None:
    profiles = Profiles(mapping)
    if mapping.is_guessed("start") and not mapping.has("start"):
        find_parts(profiles)
    by_month = mapping.has("year") and mapping.has("month")
    if mapping.has("start") or not by_month or (mapping.has("tbf") and not mapping.has("day")):
        for part in filter(mapping.is_guessed, _PARTS):
            mapping.roles.pop(part, None)
    if mapping.is_guessed("start") and not mapping.has("year"):
        find_start(profiles)
    if mapping.has("start") and mapping.is_guessed("start"):
        find_failure_date(profiles)
        doubt_due_date(profiles)
        _read_run_log(mapping)
        _end_at_repair(mapping)
    if is_dated(mapping):
        _pair_clocks(mapping)
    if is_dated(mapping) and "end" in mapping.wanted:
        find_clocks(profiles)
    if mapping.has("start") and mapping.is_open("end") and not mapping.has("end_time", "downtime"):
        find_end(profiles)
    if mapping.has("start") and mapping.is_guessed("start") and mapping.cells("start").blank.any():
        find_stand_ins(profiles)
    _settle_repair(mapping)


def is_dated(mapping: Mapping) -> bool:
    return mapping.has("start") or (mapping.has("year") and mapping.has("month"))


def _settle_repair(mapping: Mapping) -> None:
    """A repair has a start of its own only after that of a failure or a stop."""
    notions = understand(mapping.heading("start")).notions
    notions |= understand(mapping.heading("start_time")).notions
    if (notions and not notions & OF_A_FAILURE) or mapping.has("ttr"):
        for role in filter(mapping.is_guessed, ("repair_start", "repair_end")):
            mapping.roles.pop(role, None)
        return
    if mapping.is_open("repair_start_time") and mapping.has("start_time", "repair_start"):
        for heading in mapping.unused(is_clock):
            if "repair_start_time" in understand(heading).scores:
                mapping.roles["repair_start_time"] = [heading]
    if not mapping.has("repair_start", "repair_start_time") and mapping.is_guessed("repair_end"):
        mapping.roles.pop("repair_end", None)


def _read_run_log(mapping: Mapping) -> None:
    """Beside a stop, a start is the restart, the start of the run before, or that of the job."""
    dates = [mapping.heading("start"), *mapping.unused(is_written_date)]
    named = {understand(heading).notions - PLAIN: heading for heading in reversed(dates)}
    stop = named.get(frozenset({"stop"}))
    if not stop or not mapping.is_open("end"):
        return
    for notions, heading in reversed(named.items()):
        if notions not in ({"run"}, {"start"}) or dates[0] not in (stop, heading):
            continue
        mapping.roles["start"] = [stop]
        if _share_in_order(mapping.cells("start"), mapping.table.columns[heading], _instant) > 0.7:
            mapping.assume("end", heading)
        elif notions == {"run"} or mapping.has("tbf"):
            mapping.notes.assume(
                _("Each row is a run: its intervention starts at “%(stop)s”, not at “%(start)s”.")
                % {"stop": stop, "start": heading}
            )
        else:
            mapping.roles["start"] = [heading]
            mapping.assume("end", stop)
        return


def _end_at_repair(mapping: Mapping) -> None:
    """After the date of a failure, that of its repair ends the stop."""
    if "failure" in understand(mapping.heading("start")).notions and mapping.is_open("end"):
        for heading in mapping.unused(is_written_date):
            if understand(heading).notions - PLAIN == {"repair"}:
                mapping.assume("end", heading)


def _instant(value: Any) -> int:
    moment = parse_moment(value)
    day = moment.dmy if moment.dmy != NONE else moment.mdy
    return NONE if day == NONE else day * DAY + max(moment.clock, 0)


def _share_in_order(first: Cells, second: Cells, parse: Callable[[Any], int]) -> float:
    rows = range(0, len(first.codes), len(first.codes) // 200 + 1)
    pairs = [[parse(cells.values[cells.codes[at]]) for cells in (first, second)] for at in rows]
    known = [one <= other for one, other in pairs if NONE not in (one, other)]
    return sum(known) / max(len(known), 1)


def _pair_clocks(mapping: Mapping) -> None:
    dates = [h for h, cells in mapping.table.columns.items() if cells.share(is_written_date) > 0.5]
    dates += [mapping.heading(role) for role in ("start", "end", "day") if role in mapping.roles]
    dates += [
        heading
        for heading, cells in mapping.table.columns.items()
        if not cells.sample and "date" in understand(heading).notions
    ]
    if not dates:  # a history by month has no times of day
        return
    for heading in _clocks(mapping):
        owner = _owner(mapping, heading, [date for date in dates if date != heading])
        ends = understand(heading).notions & {"end", "restart", "close"}
        restarts = "run" in understand(heading).notions and mapping.has("start_time")
        # The end of the same day, unless the time goes with a date of its own that is not read.
        same_day = "end" not in mapping.roles and not understand(owner).scores.get("end")
        if owner == mapping.heading("end") or ((ends or restarts) and same_day):
            role = "end_time"
        elif owner in (mapping.heading("start"), mapping.heading("day")) and not ends:
            role = "start_time"
        else:
            continue
        if mapping.is_open(role):
            mapping.roles[role] = [heading]
    if mapping.is_guessed("downtime") and _may_be_time_of_day(mapping):
        _reconsider_downtime(mapping)


def _clocks(mapping: Mapping) -> list[str]:
    """Columns of times of day. Numbers are such only under a heading that leaves no doubt."""
    found = {}
    for heading in mapping.unused():
        cells, meaning = mapping.table.columns[heading], understand(heading)
        score = max(meaning.scores.get("start_time", 0), meaning.scores.get("end_time", 0))
        named = "clock" in meaning.notions and "date" not in meaning.notions
        if _is_a_moment_too(mapping, cells):
            continue
        if (
            not score
            or "total" in meaning.notions
            or not (named or cells.share(is_written_date) < 0.5)
        ):
            continue
        sure = named and (score >= SURE or meaning.notions == {"clock"})
        if cells.share((lambda value: parse_clock(value) != NONE) if sure else is_clock) >= 0.6:
            found[heading] = score
    dates = [understand(mapping.heading(role)).notions - PLAIN for role in ("start", "end")]
    twins = [h for h in found if (own := understand(h).notions - PLAIN) and own in dates]
    return sorted(found, key=lambda heading: (heading not in twins, -found[heading]))


def _is_a_moment_too(mapping: Mapping, cells: Cells) -> bool:
    """Beside a start that has its own time, "Time off" with its days is another moment."""
    if not mapping.has("start") or mapping.has("end") or cells.share(is_written_date) < 0.5:
        return False
    return Profiles(mapping)[mapping.heading("start")].is_timed


def _owner(mapping: Mapping, clock: str, dates: list[str]) -> str:
    """The date whose heading is most like the time's; among equals, the nearest on its left."""
    order = list(mapping.table.columns)
    own = understand(clock).notions - PLAIN

    def closeness(date: str) -> tuple[float, bool, int]:
        notions = understand(date).notions - PLAIN
        distance = order.index(clock) - order.index(date)
        return len(own & notions) / max(len(own | notions), 1), distance > 0, -abs(distance)

    return max(dates, key=closeness)


def _is_restart(mapping: Mapping, stop: str) -> bool:
    """Whether the time taken for the start is rather the one that follows "Time of the stop"."""
    other, order = mapping.heading("start_time"), list(mapping.table.columns)
    notions = understand(other).notions
    return "run" in notions or (
        notions - PLAIN <= {"start"}
        and _in_daytime(mapping.cells("downtime"))
        and order.index(stop) < order.index(other)
        and _clocks_in_order(mapping, "downtime", "start_time")
    )


def _may_be_time_of_day(mapping: Mapping) -> bool:
    """ "Time", "Stop" and "Heure d'arrêt" may be a time of day as well as a duration."""
    notions = understand(mapping.heading("downtime")).notions
    if not (notions == {"stop"} or ("clock" in notions and "hours" not in notions)):
        return False
    cells = mapping.cells("downtime")
    return cells.share(lambda value: is_clock(value) or _FOUR_DIGITS.fullmatch(str(value))) >= 0.9


def _reconsider_downtime(mapping: Mapping) -> None:
    heading = mapping.heading("downtime")
    others = [h for h in mapping.unused(bool) if "downtime" in understand(h).scores]
    if not mapping.has("start_time"):
        _take_for_start(mapping, bool(others))
    elif _precedes_repair(mapping):
        mapping.move("start_time", "repair_start_time")
        mapping.assume("start_time", mapping.roles.pop("downtime")[0])
    elif mapping.is_open("end_time") and _is_restart(mapping, heading):
        mapping.move("start_time", "end_time")
        mapping.assume("start_time", mapping.roles.pop("downtime")[0])
    elif mapping.is_open("end_time") and _clocks_in_order(mapping, "start_time", "downtime"):
        mapping.assume("end_time", mapping.roles.pop("downtime")[0])
    if "downtime" not in mapping.roles and others:
        mapping.roles["downtime"] = [max(others, key=lambda h: understand(h).scores["downtime"])]


def _precedes_repair(mapping: Mapping) -> bool:
    """Of three times in a row, the first is that of the stop if the second follows it closely."""
    if not (mapping.has("end_time") and mapping.is_guessed("start_time")):
        return False
    profiles = Profiles(mapping)
    stop, begun = (
        clocks_of(profiles[mapping.heading(r)].cells) for r in ("downtime", "start_time")
    )
    waits = (begun - stop) % 1
    return (
        _in_daytime(mapping.cells("downtime")) and (waits < 0.25).sum() > 0.7 * (waits >= 0).sum()
    )


def _take_for_start(mapping: Mapping, other_downtime: bool) -> None:
    heading = mapping.heading("downtime")
    notions = understand(heading).notions
    twin = notions - PLAIN in (set(), understand(mapping.heading("start")).notions - PLAIN)
    doubtful = "clock" in notions and (twin or "duration" not in notions)
    if not mapping.is_open("start_time"):
        return
    signs = mapping.has("end_time"), _in_daytime(mapping.cells("downtime"))
    if (other_downtime and "clock" in notions) or all(signs) or notions <= PLAIN:
        mapping.assume("start_time", mapping.roles.pop("downtime")[0])
    elif doubtful or any(signs):
        text = _("Is “%(heading)s” the time of day of the stop? If not, it is its duration.")
        proposed, reason = "", _("Most of its values are under six hours.")
        if any(signs):
            proposed, reason = heading, _("Its values are spread over the working day.")
        mapping.ask("start_time", text % {"heading": heading}, [heading], True, proposed, reason)


def _in_daytime(cells: Cells) -> bool:
    """Most stops last less than six hours, and most begin after six o'clock."""
    return cells.share(lambda value: parse_clock(value) >= DAY // 4) > 0.6


def _clocks_in_order(mapping: Mapping, first: str, second: str) -> bool:
    return _share_in_order(mapping.cells(first), mapping.cells(second), parse_clock) > 0.7
