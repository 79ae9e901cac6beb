"""Which column could tell failures from other work: types, ticks, states, departments, reasons."""

from collections import Counter

from django.utils.translation import gettext as _

from equipment.columns import label_key
from equipment.importing.cells import Cells, as_text
from equipment.importing.guessing._kind_signs import bid_by_signs
from equipment.importing.guessing._profiles import (
    Bid,
    Profile,
    Profiles,
    running_state,
)
from equipment.importing.guessing.scores import WEAK, holds_kinds, is_flag, repeats
from equipment.importing.values.labels import parse_flag
from equipment.importing.vocabulary._clues import (
    are_states,
    hinted_kind,
    is_just,
    is_production_stop,
    mentions,
)
from equipment.importing.vocabulary.codes import (
    is_planned_work,
    is_trade,
    kind_of,
    kind_of_reason,
    suggested_kind,
)
from equipment.importing.vocabulary.headings import understand

CLEAR = 85  # from these points up, a column is taken without a question
_MOST_TYPES, _MOST_REASONS = 30, 300
# Roles that a heading gives on slight grounds, and that a column of types may therefore have;
# with the points that it takes to claim such a column.
_YIELDING = {
    "family": 20,
    "status": 70,
    "technician": 70,
    "component": CLEAR + 1,
    "mode": CLEAR + 1,
    "description": CLEAR + 1,
}
# By the heading over a column of ticks, best first: the kinds of the rows with a tick and without.
_TICKED = {
    "corrective": ("corrective", "preventive"),
    "preventive": ("preventive", "corrective"),
    "planned": ("preventive", "corrective"),
    "failure": ("corrective", ""),
}


def ticked_kinds(heading: str) -> tuple[str, str] | None:
    """What a tick and its absence mean under a heading such as "Planned?"; "" is to be asked."""
    notions = understand(heading).notions - {"work", "stop", "equipment"}
    return _TICKED.get(min(notions)) if len(notions) == 1 else None


def numbers_plans(heading: str, cells: Cells) -> bool:
    """Under "PM number", an order that a plan raised has its code, and the others have none."""
    notions = understand(heading).notions - {"preventive", "planned"}
    if notions != {"code"} or not mentions(heading, "preventive"):
        return False
    return bool(cells.blank.any()) and cells.share(_is_plan_number) > 0.9


def _is_plan_number(value: object) -> bool:
    """PM01 is a type of order."""
    return sum(map(str.isdigit, as_text(value))) >= 3


def kind_bids(profiles: Profiles) -> list[Bid]:
    mapping = profiles.mapping
    least = dict.fromkeys(mapping.unused(bool), 20)
    for role, points in _YIELDING.items():
        if mapping.has(role) and mapping.is_guessed(role):
            least[mapping.heading(role)] = points
    if mapping.has("description") and mapping.score("description") <= WEAK:  # "Job", "Activité"
        least[mapping.heading("description")] = 70
    bids = [_named_bid(profiles)] if mapping.has("kind") else []
    for heading, points in least.items():
        if (bid := _bid(profiles, heading)).points >= points:
            bids.append(bid)
    return bids


def failure_marks(profile: Profile) -> list[bool]:
    """For each row, whether its label suggests a failure."""
    marks = profile.cells.map(lambda value: hinted_kind(as_text(value)) == "corrective", bool)
    return marks.tolist()


def site_codes(profile: Profile) -> bool:
    """Such as ZC and ZP. Single letters could be anything."""
    codes = [code for code in set(profile.texts) if len(code) > 1]
    kinds = set(map(suggested_kind, codes)) - {""}
    if kinds:
        kinds |= {kind_of(code) for code in codes if len(code) <= 4}
    return {"corrective", "preventive"} <= kinds


def _named_bid(profiles: Profiles) -> Bid:
    """A heading that says "Type" counts for much, unless its words are no kinds of work."""
    heading = profiles.mapping.heading("kind")
    profile = profiles[heading]
    kinds = set(map(hinted_kind, profile.texts))
    if kinds - {"", "corrective"} or site_codes(profile):
        return Bid(heading, 60 + 50 * profile.fill)
    is_coded = profile.share(r".{1,5}") > 0.5 and profile.share(r".*\d.*|[A-Z]+") > 0.5
    if is_coded:
        return Bid(heading, 82)
    return Bid(heading, 65 if "corrective" in kinds else 45)


def _bid(profiles: Profiles, heading: str) -> Bid:
    profile = profiles[heading]
    if numbers_plans(heading, profile.cells):
        return Bid(heading, 58, _("Only the orders that a plan raised have a code in it."))
    if profile.distinct > _MOST_REASONS or is_just(heading, "deleted"):
        return Bid(heading, 0)
    if _is_answered(profiles, heading):
        return Bid(heading, CLEAR, _("Its values are kinds of work."))
    if bid := _as_states(profiles, heading) or _as_ticks(profiles, heading):
        return bid
    if _holds_trades(profile, heading):
        return _as_departments(profiles, heading) or _among_trades(profiles, heading)
    is_short = profile.words <= 3 or (profile.words <= 6 and repeats(profile.cells))
    is_list = profile.distinct <= _MOST_TYPES and is_short
    if is_list and (holds_kinds(profile.cells, 0.7, named=False) or site_codes(profile)):
        points = CLEAR + 10 * profile.cells.share(lambda value: kind_of(as_text(value)))
        if profile.fill < 0.8:
            points = 40 + 40 * profile.fill
        return Bid(heading, points, _("Its values are kinds of work."))
    return (
        _as_departments(profiles, heading)
        or _by_words(profiles, heading)
        or bid_by_signs(profiles, heading)
        or Bid(heading, 30 * _may_name_kinds(profiles, heading))
    )


def _holds_trades(profile: Profile, heading: str) -> bool:
    least = 0.2 if "trade" in understand(heading).notions else 0.5
    return profile.cells.share(lambda value: is_trade(as_text(value))) > least


def _among_trades(profiles: Profiles, heading: str) -> Bid:
    """ "Lubrication" is one more trade, and "Preventive" is not. Causes are sorted row by row."""
    is_cause = not profiles.mapping.has("cause") and not understand(heading).notions
    texts = set(profiles[heading].texts)
    if is_cause or not any(is_planned_work(t) and mentions(t, "preventive") for t in texts):
        return Bid(heading, 0)
    return _by_words(profiles, heading) or Bid(heading, 0)


def _is_answered(profiles: Profiles, heading: str) -> bool:
    """Whether the user, or a remembered mapping, says what most of its codes mean."""
    answered = set(map(label_key, profiles.mapping.options.kinds))
    if not answered or profiles.mapping.has("kind") or heading not in profiles.mapping.unused():
        return False
    return profiles[heading].cells.share(lambda value: label_key(as_text(value)) in answered) > 0.5


def _as_states(profiles: Profiles, heading: str) -> Bid | None:
    mapping, profile = profiles.mapping, profiles[heading]
    is_short_list = 1 < profile.distinct <= min(_MOST_TYPES, 0.7 * profile.counts.sum())
    if not is_short_list or mapping.has("work_order"):
        return None
    reason = _("It says when a machine runs and when it stands still.")
    running = profile.cells.share(lambda value: is_just(as_text(value), "running"))
    stopped = any(is_just(text, "stopped") for text in profile.texts)
    failing = stopped or "corrective" in map(hinted_kind, profile.texts)
    if 0.15 <= running < 1 and failing and are_states(set(profile.texts)):
        return Bid(heading, CLEAR + 2, reason)
    if stopped and not running:
        return Bid(heading, 70, reason)
    if mapping.has("end", "end_time", "downtime", "ttr") or not (profiles.moments() % 1 > 0).any():
        return None
    state = running_state(profile.cells.codes, profiles.machines(), profiles.moments())
    return None if state is None else Bid(heading, 70, reason)


def _as_ticks(profiles: Profiles, heading: str) -> Bid | None:
    profile, kinds = profiles[heading], ticked_kinds(heading)
    if profile.cells.share(is_flag) < 0.9:
        return None
    ticked = profile.cells.map(lambda value: parse_flag(value, "") == 1, bool)
    if kinds and not (ticked.all() and profiles.mapping.has("kind")):
        rank = list(_TICKED.values()).index(kinds)
        return Bid(heading, CLEAR + 3 - rank, _("Its ticks say which rows are failures."))
    is_box = set(profile.texts) in ({"X"}, {"x"}) and understand(heading).notions <= {"stop"}
    if (is_box or hinted_kind(heading) == "corrective") and 0 < ticked.mean() < 1:
        return Bid(heading, CLEAR - 1, _("Its ticks may say which rows are failures."))
    return Bid(heading, 0)


def _as_departments(profiles: Profiles, heading: str) -> Bid | None:
    """In a list of orders, a department is rather the one that asked for the work."""
    profile = profiles[heading]
    own = profile.cells.share(lambda value: is_just(as_text(value), "maintenance"))
    others = profile.cells.share(lambda value: is_just(as_text(value), "department"))
    if not (own and others and own + others > 0.6):
        return None
    machines = profiles.of("equipment")
    if machines and profile.goes_with(machines):
        return Bid(heading, 0)
    points = 35 if profiles.mapping.has("work_order") else 80
    return Bid(heading, points, _("It says which department answers for each stop."))


def _by_words(profiles: Profiles, heading: str) -> Bid | None:
    profile = profiles[heading]
    recurs = profile.distinct <= max(0.6 * profile.counts.sum(), 12)
    kinds = Counter(map(hinted_kind, profile.texts))
    unknown = kinds.pop("", 0)
    other_work = kinds.total() - kinds["corrective"]
    if not recurs or profile.words > 5 or other_work < 0.05 * len(profile.texts):
        return None
    if profile.distinct > 12 and unknown > len(profile.texts) / 2:  # "Tool changer" among parts
        if understand(heading).notions or profile.distinct > _MOST_TYPES:
            return Bid(heading, 0)
        return Bid(heading, 30)
    if not kinds["corrective"] and not unknown and profile.distinct > 1:
        return Bid(heading, 30)
    example = next(text for text in profile.texts if hinted_kind(text) not in ("", "corrective"))
    reason = _("Some of its values are no failures, such as “%(text)s”.") % {"text": example}
    points = 45 + 35 * kinds.total() / len(profile.texts) - 5 * (profile.distinct > 12)
    to_ask = not all(map(kind_of_reason, profile.texts))
    if to_ask and not unknown and profile.distinct <= 8 and profile.words <= 2:
        points = CLEAR  # the table of its codes is question enough
    if profiles.mapping.has("stop_reason") and not any(map(is_production_stop, profile.texts)):
        points -= 10
    return Bid(heading, points * max(profile.fill, 0.8), reason)


def _may_name_kinds(profiles: Profiles, heading: str) -> bool:
    mapping, notions = profiles.mapping, understand(heading).notions
    if heading not in mapping.unused() or mapping.has("stop_reason"):
        return False
    return profiles[heading].distinct <= _MOST_TYPES and (
        notions in ({"family"}, {"work", "code"}, {"failed"})
        or ("type" in notions and not notions - {"type", "work", "order", "notice", "code"})
    )
