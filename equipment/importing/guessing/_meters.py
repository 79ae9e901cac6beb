"""Columns that are headed by a unit alone: "Km", "Nb de cycles"."""

from equipment._usage import METER_UNITS, USAGE_UNITS
from equipment.importing.cells import as_text
from equipment.importing.guessing._amounts import only_grows
from equipment.importing.guessing._profiles import Profiles
from equipment.importing.guessing.mapping import Mapping
from equipment.importing.values.numbers import is_number
from equipment.importing.vocabulary._usage import hinted_unit, stated_unit

_IN_ORDER = 0.75  # the share of a meter's steps that rise: some readings are mistyped


def settle_meter(mapping: Mapping) -> None:
    """Beside dates, such a column is a meter if it only grows. Its unit may have a column too."""
    if mapping.is_open("meter"):
        for heading in counted_columns(mapping):
            if only_grows(Profiles(mapping), heading, _IN_ORDER, fewest=2, least=0):
                mapping.assume("meter", heading)
                break
    if mapping.has("meter") and mapping.is_open("meter_unit"):
        for heading in mapping.unused(_is_meter_unit, 0.9):
            if mapping.table.columns[heading].share(lambda v: stated_unit(as_text(v)) != "h"):
                mapping.assume("meter_unit", heading)
                break


def counted_columns(mapping: Mapping) -> list[str]:
    """The unused columns of numbers whose heading speaks of a distance or of cycles."""
    return [
        heading
        for heading in mapping.unused()
        if stated_unit(heading) in USAGE_UNITS or hinted_unit(heading)
        if mapping.table.columns[heading].share(is_number) >= 0.8
    ]


def _is_meter_unit(value: object) -> bool:
    text = as_text(value)
    return text.isalpha() and stated_unit(text) in METER_UNITS
