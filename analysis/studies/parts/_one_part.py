"""One part of one machine of a stored plant, whether it wears or not."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies.ledger import Machine, Scope, plant_ledger
from analysis.studies.ledger.selection import _passing, keys_of
from analysis.studies.life import Life, life_of
from analysis.studies.parts import _words
from analysis.studies.parts._of_plant import worn_in
from analysis.studies.parts._worn import WornPart
from analysis.studies.policy._part_costs import KeptForParts
from analysis.studies.policy.case import Case
from analysis.studies.policy.overrides import NO_OVERRIDES, sources_of, terms_of
from equipment.columns import label_key
from equipment.models import Equipment
from fmdsite.display import isolated, number

_FEWEST_LIVES = 6  # below this, not finding wear says nothing


@dataclass(frozen=True)
class OnePart:
    """`machine` has the ledger of this component. `rows` name it, and come latest first.

    Each has the `life` that it ended, if that is known, and its `effect` on the part in words.
    `case` holds the costs in force.
    """

    name: str
    machine: Machine
    life: Life
    worn: WornPart | None
    case: Case
    rows: pd.DataFrame

    @property
    def sentence(self) -> str:
        if self.worn:
            return _words.sentence(self.worn)
        values = {"part": isolated(self.name)}
        if self.life.failures < _FEWEST_LIVES:
            return _("Too few failures are on record to tell whether “%(part)s” wears.") % values
        if self.life.wear == -1:
            return _("The failures of “%(part)s” come in bursts: find their cause.") % values
        if self.life.shape[0] > 1.5:
            return _("“%(part)s” may wear, but the record does not show it yet.") % values
        return _("“%(part)s” shows no wear: a new one would be no safer.") % values

    @property
    def reasons(self) -> str:
        if self.worn:
            return _words.reasons(self.worn)
        if self.life.failures >= _FEWEST_LIVES and self.life.shape[0] > 1.5:
            return _("Among all the parts of a plant, some fail this regularly by chance.")
        advice = _("No fixed replacement is advised. Keep the maker's jobs and statutory checks.")
        return f"{quick_fixes_text(self.machine)} {advice}".strip()


def quick_fixes_text(machine: Machine) -> str:
    """Why the component of this ledger has fewer lives than failures. Empty if it has not."""
    ledger = machine.ledger
    passing = ledger.history.rows["id"][_passing(ledger.history, ledger.scope)]
    own = ledger.rows[ledger.rows["machine"] == machine.id]
    count = int(own["id"].isin(passing).sum())
    if not count:
        return ""
    return ngettext(
        "%(count)s call was a quick fix or a second visit: it counts as a failure, but does not "
        "end the part's life.",
        "%(count)s calls were quick fixes or second visits: they count as failures, but do not "
        "end the part's life.",
        count,
    ) % {"count": number(count)}


def one_part(equipment: Equipment, component: str) -> OnePart | None:
    """None if no row of that machine names it."""
    ledger = plant_ledger(equipment.plant, scope=Scope(component), machines=[equipment.pk])
    rows = ledger.rows[keys_of(ledger.rows["component"]) == label_key(component)]
    if rows.empty:
        return None
    machine, worn = ledger.machine(equipment.pk), next(iter(worn_in(ledger)), None)
    if worn:
        case = worn.found.case
    else:
        layers = KeptForParts(equipment.plant).layers(equipment.pk, equipment.family, component)
        sources = sources_of(NO_OVERRIDES, layers, {})
        case = Case("age", terms_of(sources)[0], None, sources=sources, currency=machine.currency)
    name = rows["component"].iloc[0]
    return OnePart(name, machine, life_of(machine), worn, case, _explained(machine, rows))


def _explained(machine: Machine, rows: pd.DataFrame) -> pd.DataFrame:
    ledger = machine.ledger
    passing = rows["id"].isin(ledger.history.rows["id"][_passing(ledger.history, ledger.scope)])
    effect = np.select(
        [rows["failure"] & ~passing, rows["renewal"], passing],
        [_("Had failed"), _("Replaced in time"), _("Quick fix, not renewed")],
        _("Left in place"),
    )
    lives = ledger.life_table[ledger.life_table["known"] & ~ledger.life_table["open"]]
    stop_of = ledger.rows.set_index("id")["stop"]
    by_stop = pd.Series(lives["time"].to_numpy(), lives["row"].map(stop_of))
    life = rows["stop"].map(by_stop).where((rows["failure"] & ~passing) | rows["renewal"])
    return rows.assign(effect=effect, life=life).iloc[::-1]
