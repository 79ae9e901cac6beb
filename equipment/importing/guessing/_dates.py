"""The dates and times of day that no heading names, found from their values."""

from itertools import permutations

import numpy as np
from django.utils.translation import gettext as _

from equipment.importing.cells import as_text
from equipment.importing.guessing._profiles import Bid, Profile, Profiles, clocks_of
from equipment.importing.guessing.scores import is_clock
from equipment.importing.values._months import month_of
from equipment.importing.values.dates import is_date, is_written_date
from equipment.importing.values.numbers import _as_whole, western_digits
from equipment.importing.vocabulary import MONTHS, fold
from equipment.importing.vocabulary.headings import understand

PLAIN = frozenset({"date", "clock", "duration", "hours", "technical"})  # they say nothing of which
OF_A_FAILURE = frozenset({"failure", "failed", "stop", "downtime"})
_OF_OTHER_THINGS = {"foreign", "planned", "commissioning", "retirement", "service"}
_NEAR = 31  # days between two dates of one intervention
_CLEAR_LEAD = 25


def find_start(profiles: Profiles) -> None:
    """The fullest and earliest column of dates, which the rows mostly follow."""
    mapping = profiles.mapping
    named = profiles.of("start")
    if named and not (named.distinct == 1 and named.counts.sum() > 4):  # the day of the export
        return
    dates = _unnamed_dates(profiles)
    if not dates and not named and mapping.has("end") and mapping.is_guessed("end"):
        mapping.assume("start", mapping.roles.pop("end")[0])
    bids = sorted((_start_bid(profiles, h, dates) for h in dates), key=lambda bid: -bid.points)
    if not bids or (named and profiles[bids[0].heading].distinct == 1):
        return
    best, *others = bids
    doubts = [
        bid
        for bid in others
        if bid.points > best.points - _CLEAR_LEAD
        if _is_another_date(profiles[best.heading], profiles[bid.heading])
    ]
    is_number = profiles[best.heading].share(r"\d{5}([.,]\d+)?") > 0.5  # Excel's date, or a life
    if doubts or named or is_number:
        text = _("Which column holds the date of each intervention?")
        headings = [bid.heading for bid in bids] + [mapping.heading("start")] * bool(named)
        mapping.ask("start", text, headings, is_number, best.heading, best.reason)
    mapping.assume("start", best.heading)


def _unnamed_dates(profiles: Profiles) -> list[str]:
    """Written as dates; failing any, as 20240115 or as Excel's numbers; failing those, months."""
    free = [h for h in profiles.free() if not understand(h).notions & _OF_OTHER_THINGS]
    if written := [h for h in free if profiles[h].cells.share(is_written_date) >= 0.6]:
        return written
    if profiles.mapping.has("end", "tbf"):
        return []
    numbered = [
        heading
        for heading in free
        if understand(heading).notions <= PLAIN and profiles[heading].cells.share(is_date) > 0.95
        if profiles[heading].share(r"(19|20)\d{6}|4\d{4}([.,]\d+)?") > 0.95
        if not profiles[heading].is_counter and len(profiles.mapping.table.columns) > 2
    ]
    return numbered or [h for h in free if profiles[h].cells.share(month_of) >= 0.8]


def _start_bid(profiles: Profiles, heading: str, dates: list[str]) -> Bid:
    profile = profiles[heading]
    steps = np.diff(profile.days[np.isfinite(profile.days)])
    order = max((steps >= 0).mean(), (steps <= 0).mean()) if len(steps) else 0.5
    points = 40 + 60 * (order - 0.5) + 10 * profile.is_timed
    gaps = [_gaps(profile, profiles[other]) for other in dates if other != heading]
    near = [gap for gap in gaps if len(gap) and np.median(abs(gap)) <= 6 * _NEAR]
    if near:
        points += 20 + 20 * np.mean([(gap > 0).mean() - (gap < 0).mean() for gap in near])
    if profile.distinct < 0.05 * profile.counts.sum() and profile.distinct < 20:
        points /= 2
    reason = _("It is the fullest and earliest date, and the rows follow it best.")
    return Bid(heading, points * profile.fill, reason)


def _gaps(first: Profile, second: Profile) -> np.ndarray:
    """In days, from one to the other, in the rows that have both."""
    gaps = second.days - first.days
    if not (first.is_timed and second.is_timed):
        gaps = np.floor(second.days) - np.floor(first.days)
    return gaps[np.isfinite(gaps)]


def _is_another_date(best: Profile, other: Profile) -> bool:
    """One that is mostly the same day changes little; one that always follows is an end."""
    gaps = _gaps(best, other)
    return not len(gaps) or not ((abs(gaps) <= 3).mean() > 0.8 or (gaps >= 0).mean() > 0.95)


def find_failure_date(profiles: Profiles) -> None:
    """A date shortly before the start of the repair may be that of the failure."""
    mapping = profiles.mapping
    begun = mapping.heading("start")
    if "repair_start" not in understand(begun).scores or understand(begun).notions & OF_A_FAILURE:
        return
    for heading in mapping.unused(is_written_date):
        notions = understand(heading).notions - PLAIN
        if not notions <= OF_A_FAILURE or profiles[heading].fill < 0.8:
            continue
        gaps = _gaps(profiles[heading], profiles[begun])
        if not (gaps > 0).any() or (gaps >= 0).mean() < 0.9 or np.median(gaps) > _NEAR:
            continue
        if not notions:
            text = _("Which column holds the date of each intervention?")
            reason = _("It comes before the repair begins, as a failure does.")
            mapping.ask("start", text, [heading, begun], proposed=heading, reason=reason)
        if mapping.is_open("repair_start"):
            mapping.roles["repair_start"] = [begun]
        mapping.assume("start", heading)
        return


def doubt_due_date(profiles: Profiles) -> None:
    """Work that is often done before its planned date did not start on it."""
    mapping = profiles.mapping
    due, done = mapping.heading("start"), mapping.heading("end")
    if understand(due).notions - PLAIN != {"planned"} or not mapping.has("end"):
        return
    gaps = _gaps(profiles[due], profiles[done])
    if mapping.is_guessed("end") and (gaps < 0).sum() > 0.1 * len(gaps):
        text = _("Which column holds the date of each intervention?")
        reason = _("The work was often done before “%(heading)s”.") % {"heading": due}
        mapping.ask("start", text, [done, due], proposed=done, reason=reason)


def find_parts(profiles: Profiles) -> None:
    """A year, a month and perhaps a day, in columns of their own."""
    mapping = profiles.mapping
    dated = any(cells.share(is_written_date) > 0.5 for cells in mapping.table.columns.values())
    if dated or mapping.has("tbf"):
        return
    found = {part: mapping.heading(part) for part in _PART_TESTS if mapping.has(part)}
    order = list(mapping.table.columns)
    for part, test in _PART_TESTS.items():
        if part in found or not mapping.is_open(part) or (part != "year" and "year" not in found):
            continue
        free = [h for h in profiles.free() if h not in found.values() and not understand(h).notions]
        beside = order.index(found.get("month") or found.get("year") or order[0])
        fitting = [h for h in free if not profiles[h].is_counter and test(profiles[h])]
        if fitting:
            found[part] = min(
                fitting, key=lambda h: (abs(order.index(h) - beside), -order.index(h))
            )
    if {"year", "month"} <= found.keys():
        for part, heading in found.items():
            if not mapping.has(part):
                mapping.assume(part, heading)


def _are_years(profile: Profile) -> bool:
    years = [_as_whole(western_digits(text)) for text in profile.texts]
    return bool(np.mean([len(year) == 4 and "1980" <= year < "2050" for year in years]) > 0.95)


def _are_months(profile: Profile) -> bool:
    named = profile.cells.share(lambda value: fold(as_text(value)).rstrip(".") in MONTHS)
    return max(named, profile.share(r"0?[1-9]|1[012]")) > 0.95


def _are_days(profile: Profile) -> bool:
    """They are spread over the month, where durations crowd near zero."""
    is_day = profile.share(r"0?[1-9]|[12]\d|3[01]") > 0.95
    return is_day and 8 < np.nanmedian(profile.numbers) < 25


_PART_TESTS = {"year": _are_years, "month": _are_months, "day": _are_days}


def find_clocks(profiles: Profiles) -> None:
    """Under unknown headings, times that lie in the day are times of day, and not durations."""
    mapping, dates = profiles.mapping, profiles.of("start")
    if dates and dates.is_timed:
        return
    clocks = [
        heading
        for heading in profiles.free()
        if understand(heading).notions <= PLAIN and profiles[heading].cells.share(is_clock) > 0.8
        if not profiles[heading].cells.share(is_written_date)
        if np.nanmean(clocks_of(profiles[heading].cells) >= 0.25) > 0.55 * profiles[heading].fill
    ]
    if mapping.is_open("start_time") and clocks:
        pairs = [pair for pair in permutations(clocks, 2) if _follow(profiles, *pair)]
        mapping.assume("start_time", first := pairs[0][0] if pairs else clocks[0])
        clocks.remove(first)
    if not mapping.has("start_time"):
        return
    later = [h for h in clocks if _follow(profiles, mapping.heading("start_time"), h)]
    if later and mapping.is_open("end_time") and not mapping.has("downtime"):
        text = _("Does one of these columns say when the machine ran again?")
        reason = _("It follows the start in nearly every row.")
        mapping.ask("end_time", text, later, True, later[0], reason)
    if dates and mapping.has("end_time") and mapping.is_open("end"):
        for heading in _later_dates(profiles)[:1]:
            if np.median(_gaps(dates, profiles[heading])) <= 3:
                mapping.assume("end", heading)


def _follow(profiles: Profiles, first: str, second: str) -> bool:
    gaps = clocks_of(profiles[second].cells) - clocks_of(profiles[first].cells)
    return bool(np.isfinite(gaps).any() and (gaps > 0).sum() > 0.7 * np.isfinite(gaps).sum())


def _later_dates(profiles: Profiles) -> list[str]:
    """Those under a heading that says nothing, soonest first."""
    start, later = profiles[profiles.mapping.heading("start")], {}
    for heading in profiles.mapping.unused(is_written_date):
        gaps = _gaps(start, profiles[heading])
        if understand(heading).notions <= PLAIN and len(gaps) and (gaps >= 0).mean() > 0.8:
            later[heading] = np.median(gaps)
    return sorted(later, key=later.__getitem__)


def find_end(profiles: Profiles) -> None:
    """Later dates with their times may be the ends of the stops, or of their paperwork."""
    mapping, starts = profiles.mapping, profiles.moments()
    hours = {
        heading: 24 * (profiles[heading].days - starts)
        for heading in _later_dates(profiles)
        if profiles[heading].is_timed and (starts % 1 > 0).any()
    }
    hours = {heading: own for heading, own in hours.items() if (own > 0).any()}
    # A time of response says when the technician came, not when the machine ran again.
    lengths = [other for other in profiles.free() if "foreign" not in understand(other).notions]
    for heading, own in reversed(hours.items()):
        if any(states_hours(profiles[other], own) for other in lengths):
            mapping.assume("end", heading)
            return
    if hours:
        brief = [heading for heading, own in hours.items() if _are_stops(own[np.isfinite(own)])]
        proposed, reason = "", _("Many stops would last weeks, or only a minute or two.")
        if brief:
            proposed, reason = brief[-1], _("It follows the start in nearly every row.")
        text = _("Does one of these columns say when the machine ran again?")
        mapping.ask("end", text, list(hours), True, proposed, reason)


def _are_stops(hours: np.ndarray) -> bool:
    long, instant = (hours > 168).mean(), (hours < 0.06).mean()
    return bool(long <= 0.1 or long + instant <= 0.3)


def states_hours(profile: Profile, hours: np.ndarray) -> bool:
    """Whether a column of numbers is end minus start, in hours, minutes or seconds."""
    numbers, hours = profile.numbers, hours[: len(profile.numbers)]
    both = (numbers > 0) & (hours > 0)
    return both.sum() > 2 and any(
        np.isclose(numbers[both], hours[both] * per_hour, rtol=0.05).mean() > 0.8
        for per_hour in (1, 60, 3600)
    )


def find_stand_ins(profiles: Profiles) -> None:
    """Where the start is blank: the dates that headings call starts, then any other near to it."""
    mapping = profiles.mapping
    start = profiles[mapping.heading("start")]
    dates = mapping.unused(is_written_date)
    dates += [mapping.heading("repair_start")] * mapping.has("repair_start")
    scores = {heading: understand(heading).scores.get("start", 0) for heading in dates}
    chosen = sorted((h for h in dates if scores[h] >= 70), key=lambda h: -scores[h])
    blank = np.logical_and.reduce(
        [profiles[h].cells.blank for h in (mapping.heading("start"), *chosen)]
    )
    if blank.mean() > 0.25:
        for heading in sorted(set(dates) - set(chosen), key=lambda h: (-profiles[h].fill, h)):
            gaps, notions = _gaps(start, profiles[heading]), understand(heading).notions
            is_near = len(gaps) > 0 and np.median(abs(gaps)) <= _NEAR
            # A planned date beside no actual one may be that of work that was never done.
            if (
                is_near
                and "foreign" not in notions
                and ("planned" not in notions or blank.mean() > 0.5)
            ):
                chosen.append(heading)
                break
    mapping.roles["start"] += chosen
