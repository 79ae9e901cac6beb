"""The downtime and the cost that no heading names, proposed from the look of their numbers."""

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.columns import COST_PARTS
from equipment.importing.guessing._dates import states_hours
from equipment.importing.guessing._profiles import Bid, Profile, Profiles, clocks_of
from equipment.importing.guessing.scores import _is_lettered_code
from equipment.importing.values.dates import is_written_date
from equipment.importing.values.durations import HOURS, is_duration, parse_duration
from equipment.importing.values.numbers import is_number, parse_number
from equipment.importing.vocabulary._clues import mentions
from equipment.importing.vocabulary.headings import understand

_OF_A_STOP = {"duration", "hours", "clock", "total", "actual", "stop", "loss", "downtime"}
_OF_A_COST = {"cost", "total", "actual"}
_ENOUGH = 40
_ROWS_FOR_SHAPE = 30


def find_amounts(profiles: Profiles) -> None:
    mapping = profiles.mapping
    amounts = [heading for heading in profiles.free() if _is_amount(profiles, heading)]
    # Among headings that are understood, one that is not is seldom of anything that matters.
    foreign = not all(understand(mapping.heading(role)).notions for role in _anchors(profiles))
    ends = profiles.of("end")
    timed = mapping.has("ttr", "end_time") or (ends and ends.is_timed)
    questions = mapping.notes.questions
    asked = questions.get("columns:end") or questions.get("columns:end_time")
    if mapping.is_open("downtime") and not timed and not (asked and asked.suggested):
        bids = [_as_downtime(profiles, heading) for heading in amounts]
        text = _("Is one of these columns the downtime?")
        taken = _propose(profiles, "downtime", text, bids, foreign)
        amounts = [heading for heading in amounts if heading != taken]
    elif mapping.is_open("downtime") and timed and not mapping.has("ttr"):
        _ask_beside_ends(profiles, amounts)
    elif mapping.options.columns.get("downtime") == "":
        amounts = [heading for heading in amounts if not _is_rather_a_duration(profiles, heading)]
    if mapping.is_open("total_cost") and not mapping.has(*COST_PARTS, "other_cost"):
        bids = [_as_cost(profiles, heading) for heading in amounts]
        _propose(profiles, "total_cost", _("Is one of these columns the cost?"), bids, foreign)


def _ask_beside_ends(profiles: Profiles, amounts: list[str]) -> None:
    """Hours under an unknown heading may be the true downtime, and end minus start the work's."""
    unread = [
        heading
        for heading in amounts
        if understand(heading).unit in ("h", "min") and understand(heading).notions <= _OF_A_STOP
        if not _repeats_the_ends(profiles, heading)
    ]
    if unread:
        reason = _("The start and the end say otherwise.")
        text = _("Is one of these columns the downtime?")
        profiles.mapping.ask("downtime", text, unread[:5], optional=True, reason=reason)


def _repeats_the_ends(profiles: Profiles, heading: str) -> bool:
    days, clocks = profiles.moments("end") - profiles.moments(), profiles.of("end_time")
    if clocks and not profiles.of("end"):
        days = (clocks_of(clocks.cells) - profiles.moments()) % 1
    return states_hours(profiles[heading], 24 * days)


def _is_rather_a_duration(profiles: Profiles, heading: str) -> bool:
    """To be no downtime does not make it a cost."""
    return _as_downtime(profiles, heading).points > _as_cost(profiles, heading).points


def _anchors(profiles: Profiles) -> list[str]:
    return [role for role in ("start", "year") if profiles.mapping.has(role)]


def _propose(profiles: Profiles, role: str, text: str, bids: list[Bid], foreign: bool) -> str:
    least = _ENOUGH - 10 * foreign
    bids = sorted((bid for bid in bids if bid.points >= least), key=lambda bid: -bid.points)
    if not bids:
        return ""
    headings = [bid.heading for bid in bids[:5]]
    profiles.mapping.ask(role, text, headings, True, bids[0].heading, bids[0].reason)
    return bids[0].heading


def _is_amount(profiles: Profiles, heading: str) -> bool:
    """Not a code, a row's number, a rating or a meter."""
    profile = profiles[heading]
    cells = profile.cells
    if max(cells.share(is_duration), cells.share(is_number)) < 0.9 or cells.share(is_written_date):
        return False
    if cells.share(_is_lettered_code) > 0.9 and "cost" not in understand(heading).notions:
        return False
    numbers = profile.numbers[profile.numbers > 0]
    if not len(numbers) or profile.is_counter or (profile.numbers < 0).mean() > 0.2:
        return False
    machines = profiles.of("equipment")
    if machines and machines.distinct > 1 and profile.goes_with(machines):
        return False
    is_code = len(numbers) > 4 and numbers.min() >= 1000 and numbers.max() < 1.5 * numbers.min()
    return not is_code and not only_grows(profiles, heading)


def only_grows(
    profiles: Profiles, heading: str, share: float = 0.9, fewest: int = 3, least: float = 200
) -> bool:
    """As a meter does, machine by machine: at this `share` of its steps, and above `least`."""
    numbers = profiles[heading].numbers
    size = len(numbers)
    rows = pd.DataFrame(
        {"number": numbers, "machine": profiles.machines()[:size], "at": profiles.moments()[:size]}
    )
    steps = rows[numbers > 0].sort_values("at", kind="stable").groupby("machine")["number"].diff()
    return bool(
        steps.count() >= fewest
        and (steps > 0).sum() >= share * steps.count()
        and np.nanmedian(numbers) > least
    )


def _multiples(numbers: np.ndarray, step: float, tolerance: float = 1e-6) -> float:
    """The share of the numbers that are multiples of a step."""
    return float((abs(numbers / step - np.round(numbers / step)) < tolerance).mean())


def _shape_points(profile: Profile) -> float:
    """Durations and costs have a long tail: their mean is well above their median."""
    numbers = profile.numbers[profile.numbers > 0]
    if len(numbers) < _ROWS_FOR_SHAPE:
        return 0
    ratio = float(numbers.mean() / np.median(numbers))
    if ratio < 1.15 or profile.distinct < 6:
        return -40
    return 4 - 4 / ratio


def _as_downtime(profiles: Profiles, heading: str) -> Bid:
    profile, meaning = profiles[heading], understand(heading)
    # Days are those of a stop only if they are counted from one, and not from an order.
    from_a_stop = understand(profiles.mapping.heading("start")).notions & {"stop", "failure"}
    has_unit = meaning.unit in HOURS and (meaning.unit != "d" or bool(from_a_stop))
    is_delay = mentions(heading, "delay")
    if not meaning.notions <= _OF_A_STOP | ({"foreign"} if has_unit or is_delay else set()):
        return Bid(heading, 0)
    if profile.cells.share(is_duration) < 0.9:
        return Bid(heading, 0)
    if has_unit or profile.cells.share(lambda value: parse_duration(value).unit) > 0.5:
        return Bid(heading, 70 + _shape_points(profile) / 2, _("It has a unit of time."))
    points = _duration_points(profile) + _shape_points(profile) + 15 * is_delay
    reason = _("Its numbers look like the lengths of stops.")
    return Bid(heading, points * max(profile.fill, 0.7), reason)


def _duration_points(profile: Profile) -> int:
    """Hours come in whole minutes, and minutes mostly in quarters of an hour."""
    numbers = profile.numbers[profile.numbers > 0]
    usual = np.median(numbers)
    if _multiples(numbers, 1) < 1:
        if usual >= 48:
            return 0
        in_minutes = _multiples(numbers, 1 / 60, 0.01) > 0.95
        if in_minutes or _multiples(numbers, 1 / 12, 0.05) > 0.9:
            return 50
        return 32
    if usual > 600 or profile.distinct <= 3:
        return 0
    if _multiples(numbers, 15) > 0.7:
        return 42
    return 32 if usual < 100 else 20


def _as_cost(profiles: Profiles, heading: str) -> Bid:
    profile, meaning = profiles[heading], understand(heading)
    if not meaning.notions <= _OF_A_COST or profile.cells.share(is_number) < 0.9:
        return Bid(heading, 0)
    if "cost" in meaning.notions or profile.cells.share(lambda v: parse_number(v).unit) > 0.5:
        return Bid(heading, 80, _("It is in money."))
    numbers = profile.numbers[profile.numbers > 0]
    points = 0.0
    if _multiples(numbers, 1 / 60, 0.01) < 0.8 and np.median(numbers) >= 10:
        points = 35
    elif np.median(numbers) >= 100:
        points = 31
    reason = _("Its numbers look like amounts of money.")
    return Bid(heading, points + _shape_points(profile) - 3 * (profile.fill < 0.5), reason)
