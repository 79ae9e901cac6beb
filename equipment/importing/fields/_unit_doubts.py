"""Meters and lives that state no unit, and may not be hours."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment._usage import HOURS
from equipment.importing.fields import Fields
from equipment.importing.reading import Choice, Question, some
from equipment.importing.roles import _METER_UNIT_NAMES, UNIT_NAMES
from equipment.importing.vocabulary._usage import hinted_unit, usual_unit

MIXED = "km+h"  # kilometres for the machines whose meter cannot be hours, and hours for the rest
_DAY = 24.0
_MOST_HOURS = 300_000  # 34 years without a stop
_MOST_VEHICLE_HOURS = 30_000
_MOST_KILOMETRES_A_DAY = 1500
_LONG_VEHICLE_LIFE = 1000
_TIMES_THE_CALENDAR = 5  # lives that add up to less than that may be hours, counted twice

Columns = Mapping[str, np.ndarray]


def doubt_meter(fields: Fields, heading: str, columns: Columns, mixed: bool) -> np.ndarray:
    """Asks if there is cause to. Gives each row's unit: the proposed one, or "" for its own."""
    machines = _survey(fields, columns, columns["meter"], cumulative=True)
    too_high = machines["usual"] > np.where(machines["named"], _MOST_VEHICLE_HOURS, _MOST_HOURS)
    odd = machines.index[machines["fast"] | too_high]
    if not mixed:
        unit, reason = _meter_proposal(heading, machines, odd)
        if not unit:
            text = _(
                "“%(heading)s” states no unit: it is read in hours, unless a machine's form "
                "gives another."
            )
            fields.notes.assume(text % {"heading": heading})
            return np.full(len(fields.table), "", dtype=object)
        names = {code: str(name) for code, name in _METER_UNIT_NAMES.items() if code != MIXED}
        if 0 < len(odd) < len(machines):
            label = _("kilometres for %(machines)s; hours for the others")
            names[MIXED] = label % {"machines": some(odd.tolist(), 4)}
        _ask(fields, heading, _("What does the meter “%(heading)s” count?"), names, unit, reason)
        if unit != MIXED:
            return np.full(len(fields.table), unit, dtype=object)
    return np.where(pd.Index(columns["equipment"]).isin(odd), "km", "").astype(object)


def _meter_proposal(heading: str, machines: pd.DataFrame, odd: pd.Index) -> tuple[str, str]:
    """The likeliest unit and why, or "" if nothing speaks against hours."""
    if unit := hinted_unit(heading):
        return unit, _("Its heading speaks of a distance.")
    named = machines["named"][machines["named"] != ""]
    if odd.empty and named.empty:
        return "", ""
    if odd.empty:
        return HOURS, _("Its readings could be hours, though such machines often count otherwise.")
    if machines.loc[odd, "fast"].any():
        reason = _("It gains more than 24 a day, which hours cannot.")
    else:
        reason = _("Its readings are too high for hours.")
    others = machines.drop(odd)
    pace = machines.loc[odd, "pace"].median()
    unit = "cycles" if pace > _MOST_KILOMETRES_A_DAY else "km"
    unit = next(iter(named[named.index.isin(odd)].mode()), unit)
    on_hours = (others["named"] == "") & (others["pace"] <= _DAY)
    return (MIXED if unit == "km" and on_hours.any() else unit), reason


def hint_lives(fields: Fields, heading: str) -> None:
    if unit := hinted_unit(heading):
        _ask_about_lives(fields, heading, unit, _("Its heading speaks of a distance."))


def doubt_lives(fields: Fields, heading: str, columns: Columns) -> None:
    machines = _survey(fields, columns, columns["tbf"], cumulative=False)
    named = machines["named"][(machines["named"] != "") & (machines["usual"] > _LONG_VEHICLE_LIFE)]
    if len(named) > len(machines) / 2:
        reason = _("Such machines are seldom followed in hours.")
        _ask_about_lives(fields, heading, named.mode().iloc[0], reason)
    elif (machines["usual"] > _MOST_HOURS).mean() > 0.5:
        _ask_about_lives(fields, heading, "cycles", _("These values are too high for hours."))
    elif (machines["pace"] > _TIMES_THE_CALENDAR * _DAY).mean() > 0.5:
        pace = machines["pace"].median()
        unit = "cycles" if pace > _MOST_KILOMETRES_A_DAY else "km"
        if np.isclose(pace, 60 * _DAY, rtol=0.15):
            unit = "min"
        reason = _("In hours, these values would be far longer than their dates allow.")
        _ask_about_lives(fields, heading, unit, reason)


def _ask_about_lives(fields: Fields, heading: str, unit: str, reason: str) -> None:
    names = {code: str(name) for code, name in _METER_UNIT_NAMES.items() if code != MIXED}
    names |= {code: str(UNIT_NAMES[code]) for code in ("min", "d")}
    _ask(fields, heading, _("In what unit are the values of “%(heading)s”?"), names, unit, reason)


def _ask(
    fields: Fields, heading: str, text: str, names: dict[str, str], unit: str, reason: str
) -> None:
    choices = tuple(Choice(*each) for each in names.items())
    flag = f'--column-unit "{heading}={"|".join(names)}"'
    text %= {"heading": heading}
    fields.notes.ask(Question(text, choices, flag, "units", heading, unit, reason))


def _survey(fields: Fields, columns: Columns, values: np.ndarray, cumulative: bool) -> pd.DataFrame:
    """By machine: its `usual` value, its `pace` a day, and the unit that it is `named` for.

    It is `fast` if it mostly gains more than the hours that pass.
    """
    labels = [name for name in ("equipment", "equipment_name", "family") if name in columns]
    rows = pd.DataFrame({name: columns[name] for name in (*labels, "start")} | {"value": values})
    rows = rows[~np.isnan(values) & ~fields.rejected].sort_values(["start", "value"])
    by_machine = rows.groupby("equipment", sort=False)
    hours = by_machine["start"].diff().dt.total_seconds() / 3600
    gain = by_machine["value"].diff() if cumulative else rows["value"].where(hours.notna())
    steps = pd.DataFrame({"pace": _DAY * gain / hours.where(hours > 0)})
    steps = steps.assign(rises=gain > 0, leaps=gain > hours + _DAY).groupby(rows["equipment"])
    rises, leaps = steps["rises"].sum(), steps["leaps"].sum()
    firsts = by_machine[labels].first()
    of_column = usual_unit(fields.heading("equipment"))
    named = [usual_unit(" ".join(texts)) or of_column for texts in firsts.to_numpy().tolist()]
    return pd.DataFrame(
        {
            "usual": by_machine["value"].median(),
            "pace": steps["pace"].median(),
            # In a large fleet, some machine's only interval is bound to be mistyped.
            "fast": (leaps > rises / 2) & ((leaps > 1) | ((leaps > 0).mean() > 0.25)),
            "named": pd.Series(named, firsts.index, dtype=object),
        }
    )
