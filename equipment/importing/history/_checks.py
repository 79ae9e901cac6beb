"""Whether the rows that were read make a plausible history. If not, the next reading is proposed.

What the user has settled is never doubted again.
"""

from collections import Counter

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.columns import recorded_downtime
from equipment.importing.cells import as_text
from equipment.importing.fields import Fields
from equipment.importing.guessing import Mapping
from equipment.importing.guessing._machine_bids import is_another_label, machine_bids
from equipment.importing.guessing._profiles import Profiles
from equipment.importing.guessing.scores import is_flag
from equipment.importing.reading import Choice, Question
from equipment.importing.roles import UNIT_NAMES
from equipment.importing.tables.table import END
from equipment.importing.values.dates import is_written_date
from equipment.importing.vocabulary.headings import understand
from equipment.kinds import Kind
from fmdsite.display import number

_MOST_QUESTIONS = 3
_ROWS_COMPARED = 2000
_MANY = 0.25  # of the rows


def check_result(mapping: Mapping, fields: Fields, rows: pd.DataFrame) -> None:
    """A reading with an open question is checked once that is answered."""
    if any(question.option != "kinds" for question in mapping.notes.questions.values()):
        return
    profiles = Profiles(mapping)
    _check_rejected(profiles, fields, rows)
    if len(rows):
        _check_downtime(profiles, fields, rows)
        _check_all_failures(profiles, rows)


def _check_rejected(profiles: Profiles, fields: Fields, rows: pd.DataFrame) -> None:
    mapping, count = profiles.mapping, int(fields.rejected.sum())
    options = mapping.options
    if count < 3 or count <= _MANY * len(fields.table) or options.many_rejected:
        return
    if "reject" in (options.blank_equipment, options.blank_dates, options.placeholders):
        return
    faults = Counter((each.column, each.message) for each in fields.problems() if each.rejects)
    heading, message = faults.most_common(1)[0][0]
    values = {
        "count": number(count),
        "rows": number(len(fields.table)),
        "heading": heading,
        "why": message,
    }
    text = (
        ngettext(
            "%(count)s of %(rows)s rows is rejected, most for “%(heading)s”. %(why)s",
            "%(count)s of %(rows)s rows are rejected, most for “%(heading)s”. %(why)s",
            count,
        )
        % values
    )
    role = "equipment" if heading == mapping.heading("equipment") else "start"
    is_guess = heading == mapping.heading(role) and mapping.is_guessed(role)
    if is_guess and (better := _fuller(profiles, role, 1 - count / len(fields.table))):
        text += " " + _("Is another column the right one?")
        reason = _("It rejects far fewer rows.")
        mapping.ask(role, text, [*better, heading], proposed=better[0], reason=reason)
    elif len(rows):
        choices = (Choice("accept", _("Yes, go on without them")),)
        proposal = ("accept", _("No other column would do better."))
        text += " " + _("Is the rest to be read without them?")
        asked = text, choices, "--many-rejected accept", "many_rejected", ""
        # To lose most of a file is never proposed.
        mapping.notes.ask(Question(*asked, *(proposal if count <= len(rows) else ("", ""))))


def _fuller(profiles: Profiles, role: str, kept: float) -> list[str]:
    """The other columns that could have a role, and would keep many more rows."""
    if role == "start":
        headings = profiles.mapping.unused(is_written_date)
        headings = [heading for heading in headings if "foreign" not in understand(heading).notions]
        headings.sort(key=lambda heading: -understand(heading).scores.get("start", 0))
    else:
        bids = sorted(machine_bids(profiles, every=True), key=lambda bid: -bid.points)
        headings = [bid.heading for bid in bids if bid.points > 40]
    own = profiles.mapping.heading(role)
    return [h for h in headings if h != own and profiles[h].fill > (1 + kept) / 2][:4]


def _check_downtime(profiles: Profiles, fields: Fields, rows: pd.DataFrame) -> None:
    mapping, hours = profiles.mapping, recorded_downtime(rows)
    role = "downtime" if rows["downtime"].count() > hours.count() / 2 else "end"
    if role == "end" and not mapping.has("end"):
        role = "end_time"
    heading = mapping.heading(role)
    if not heading or heading == END or hours.count() < 4:
        return
    if role == "downtime" and _is_unitless(fields, heading) and _counts_days(rows):
        reason = _("They are the days from the start to the end.")
        _propose_unit(fields, heading, "d", reason)
        return
    exceeds = _exceeds_calendar(rows, hours)
    if exceeds and role == "downtime" and _ask_unit(fields, heading, rows, hours):
        return
    if not mapping.is_guessed(role):
        return
    if _is_always_the_same(hours.dropna().to_numpy()):
        text = _("“%(heading)s” gives %(hours)s h for every stop. Is it the downtime?")
        reason = _("Real stops differ in length.")
    elif exceeds:
        text = _("“%(heading)s” adds up to more than the history lasts. Is it the downtime?")
        reason = _("A machine cannot be down for longer than the calendar.")
    else:
        return
    text %= {"heading": heading, "hours": number(hours.max(), 4)}
    mapping.ask(role, text, [heading], optional=True, reason=reason)


def _is_always_the_same(hours: np.ndarray) -> bool:
    """Two hours each may be a habit of rounding. 23 h 59, or 7 minutes each, is no stop."""
    usual = float(np.median(hours))
    is_round = abs(usual * 4 - round(usual * 4)) < 0.01
    return bool(np.isclose(hours, usual, rtol=0.002).mean() >= 0.95 and not is_round)


def _exceeds_calendar(rows: pd.DataFrame, hours: pd.Series) -> bool:
    """The longest stops count for less: a few orders that stayed open prove nothing."""
    span = (rows["start"].max() - rows["start"].min()) / pd.Timedelta(hours=1) + 24
    if (rows["start"].dt.day == 1).all():
        span += 31 * 24
    if not hours.sum() > span:
        return False
    by_machine = hours.clip(upper=hours.quantile(0.9)).groupby(rows["equipment"])
    down = by_machine.sum()
    return bool(down[down - by_machine.max() > 1.5 * span].sum() > down.sum() / 2)


def _counts_days(rows: pd.DataFrame) -> bool:
    """Whether the downtime is the number of days between the dates, with or without the last."""
    rows = rows.head(_ROWS_COMPARED)
    days = (rows["end"].dt.normalize() - rows["start"].dt.normalize()).dt.days
    stated = rows["downtime"][(rows["downtime"] > 0) & days.notna()]
    gaps = (stated - days).dropna()
    return stated.nunique() >= 3 and max((gaps == 0).mean(), (gaps == 1).mean()) >= 0.9


def _has_chosen_unit(fields: Fields, heading: str) -> bool:
    chosen = {fields.table.find(name) for name in fields.options.units}
    return heading in chosen or bool(fields.options.unit and not understand(heading).unit)


def _is_unitless(fields: Fields, heading: str) -> bool:
    """Whether its numbers were taken as hours for want of a unit."""
    stated = _has_chosen_unit(fields, heading) or understand(heading).unit
    return not stated and fields.units.get(heading) == "h"


def _ask_unit(fields: Fields, heading: str, rows: pd.DataFrame, hours: pd.Series) -> bool:
    """Whether numbers that state no unit would fit the calendar as minutes or as seconds."""
    if not _is_unitless(fields, heading):
        return _has_chosen_unit(fields, heading)
    for unit, per_hour in (("min", 60), ("s", 3600)):
        if not _exceeds_calendar(rows, hours / per_hour):
            reason = _("A machine cannot be down for longer than the calendar.")
            _propose_unit(fields, heading, unit, reason)
            return True
    return False


def _propose_unit(fields: Fields, heading: str, unit: str, reason: str) -> None:
    text = _("The numbers in “%(heading)s” do not look like hours. What is their unit?")
    choices = tuple(Choice(each, str(name)) for each, name in UNIT_NAMES.items())
    flag = f'--column-unit "{heading}={"|".join(UNIT_NAMES)}"'
    text %= {"heading": heading}
    fields.notes.ask(Question(text, choices, flag, "units", heading, unit, reason))


def _check_all_failures(profiles: Profiles, rows: pd.DataFrame) -> None:
    """It is the least of the doubts, so it is left to the notes where much else was asked."""
    mapping, options = profiles.mapping, profiles.mapping.options
    settled = (
        len(options.columns) + len(options.units) + bool(options.repeats) + bool(options.dates)
    )
    if not mapping.is_open("kind") or settled >= _MOST_QUESTIONS - 1 or len(rows) < 6:
        return
    if not (rows["kind"] == Kind.CORRECTIVE).all() or mapping.notes.questions:
        return
    if unread := [heading for heading in profiles.free() if _is_category(profiles, heading)]:
        text = _("Every row would be a failure. Does one of these columns mark other work?")
        reason = _("None of their values speaks of planned work.")
        mapping.ask("kind", text, unread[:5], optional=True, reason=reason)


def _is_category(profiles: Profiles, heading: str) -> bool:
    """A few words or codes that recur, and that neither their heading nor they explain."""
    profile, machines = profiles[heading], profiles.of("equipment")
    if understand(heading).notions - {"code", "type", "family", "work", "order"}:
        return False
    if not 1 < profile.distinct <= min(12, profile.counts.sum() / 2.5) or profile.fill < 0.5:
        return False
    if profile.share(r"[\d\W]+") > 0.5 and profile.cells.share(is_flag) < 1:
        return False
    if profile.cells.share(lambda value: is_another_label(as_text(value))) > 0.5:
        return False
    return not (machines and profile.goes_with(machines))
