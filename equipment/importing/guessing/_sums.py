"""Figures that must not be added up from row to row, once the machines are known."""

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.importing.guessing._profiles import Profiles
from equipment.importing.guessing.scores import is_flag
from equipment.importing.values.durations import is_duration
from equipment.importing.values.labels import parse_flag
from equipment.importing.values.numbers import is_number
from equipment.importing.vocabulary.headings import understand


def doubt_sums(profiles: Profiles) -> None:
    mapping = profiles.mapping
    for role in ("downtime", "total_cost"):
        if mapping.has(role) and mapping.is_guessed(role):
            _undo_running_total(profiles, role)
    if mapping.has("total_cost") and mapping.is_guessed("total_cost"):
        _doubt_price(profiles)
    if mapping.is_open("was_a_stop") and mapping.has("end", "end_time"):
        _find_stop_flag(profiles)


def is_stop_flag(heading: str) -> bool:
    """As "Machine stopped?" is, over yes and no. Maximo's "Downtime" is seldom ticked."""
    return understand(heading).notions - {"equipment", "production"} == {"stop"}


def _undo_running_total(profiles: Profiles, role: str) -> None:
    """One that grows by another column's figure, down the file or machine by machine."""
    mapping = profiles.mapping
    totals = pd.Series(profiles[mapping.heading(role)].numbers)
    for steps in (totals.diff(), totals.groupby(profiles.machines()[: len(totals)]).diff()):
        grows = (steps > 0).to_numpy()
        if grows.sum() < max(3, 0.9 * (steps.abs() > 0).sum()) or steps[grows].nunique() < 2:
            continue
        for heading in mapping.unused(is_duration if role == "downtime" else is_number):
            if np.isclose(profiles[heading].numbers, steps, atol=0.011)[grows].mean() >= 0.9:
                mapping.assume(role, heading)
                return


def _doubt_price(profiles: Profiles) -> None:
    """A figure that each machine keeps, whatever the work, is what the machine is worth."""
    heading = profiles.mapping.heading("total_cost")
    costs = profiles[heading].numbers
    rows = pd.DataFrame({"machine": profiles.machines(), "day": profiles.moments() // 1})
    rows = rows[: len(costs)].assign(cost=costs)[costs > 0].drop_duplicates(["machine", "day"])
    # In the order of their dates: in a file sorted by job, flat rates repeat as a price does.
    steps = rows.sort_values("day", kind="stable").groupby("machine")["cost"].diff().dropna()
    if len(steps) < 4 or (steps == 0).mean() < 0.95 or rows["cost"].nunique() < 3:
        return
    text = _("“%(heading)s” is the same in all the rows of a machine. Is it the cost of the work?")
    reason = _("It looks like the price of the machine.")
    profiles.mapping.ask("total_cost", text % {"heading": heading}, [heading], True, "", reason)


def _find_stop_flag(profiles: Profiles) -> None:
    for heading in filter(is_stop_flag, profiles.mapping.unused(is_flag)):
        if {0, 1} <= {parse_flag(text, "") for text in profiles[heading].texts}:
            profiles.mapping.roles["was_a_stop"] = [heading]
            return
