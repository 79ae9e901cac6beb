"""Columns that are headed by a unit alone: "Km", "Nb de cycles"."""

from django.utils.translation import gettext as _

from equipment._usage import METER_UNITS, USAGE_UNITS
from equipment.importing.cells import as_text
from equipment.importing.guessing._amounts import only_grows
from equipment.importing.guessing._profiles import Profiles
from equipment.importing.guessing.mapping import Mapping
from equipment.importing.values.numbers import is_number
from equipment.importing.vocabulary._usage import hinted_unit, stated_unit, written_unit

_IN_ORDER = 0.75  # the share of a meter's steps that rise: some readings are mistyped


def settle_meter(mapping: Mapping) -> None:
    """Beside dates, such a column is a meter if it only grows. Its unit may have a column too."""
    if mapping.is_open("meter"):
        _find_meter(mapping)
    if mapping.has("meter") and mapping.is_open("meter_unit"):
        for heading in mapping.unused(_is_meter_unit, 0.9):
            if mapping.table.columns[heading].share(lambda v: stated_unit(as_text(v)) != "h"):
                mapping.assume("meter_unit", heading)
                break


def _find_meter(mapping: Mapping) -> None:
    # "Vehicle km" may have been taken for one more name of the machine.
    labels = {
        mapping.heading(role): role
        for role in ("equipment_name", "family", "parent", "component")
        if mapping.has(role) and mapping.is_guessed(role)
    }
    for heading in [*mapping.unused(), *labels]:
        if _is_counted(mapping, heading) and only_grows(
            Profiles(mapping), heading, _IN_ORDER, fewest=2, least=0
        ):
            mapping.roles.pop(labels.get(heading, ""), None)
            mapping.assume("meter", heading)
            return
    if written := mapping.unused(lambda value: written_unit(value) in USAGE_UNITS):
        text = _("Is one of these columns the reading of a meter?")
        mapping.ask("meter", text, written, True, written[0], _("It holds distances or cycles."))


def counted_columns(mapping: Mapping) -> list[str]:
    """The unused columns of numbers whose heading speaks of a distance or of cycles."""
    return [heading for heading in mapping.unused() if _is_counted(mapping, heading)]


def _is_counted(mapping: Mapping, heading: str) -> bool:
    is_named = stated_unit(heading) in USAGE_UNITS or bool(hinted_unit(heading))
    return is_named and mapping.table.columns[heading].share(is_number) >= 0.8


def _is_meter_unit(value: object) -> bool:
    text = as_text(value)
    return text.isalpha() and stated_unit(text) in METER_UNITS
