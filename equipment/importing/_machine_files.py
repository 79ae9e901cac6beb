"""The columns of an equipment list that fill the machines' files."""

import re

import numpy as np
from django.utils.translation import gettext as _

from equipment._grades import CRITICALITIES
from equipment._machine_file import LISTS, NAMEPLATE, joined
from equipment.importing.cells import as_text
from equipment.importing.fields import Fields
from equipment.importing.guessing import Mapping
from equipment.importing.reading import some
from equipment.importing.values.numbers import is_number
from equipment.importing.vocabulary import words
from equipment.importing.vocabulary._grades import criticality_of
from equipment.importing.vocabulary.headings import understand

# In a history these headings mean something else, so the vocabulary does not have them.
_SPARES = {"spare parts", "spares", "pieces de rechange", "pieces detachees", "pdr"}
_ONE_CRITICALITY = {"criticality", "criticite", "classe de criticite", "criticality class"}
_WITH_UNIT = re.compile(r"([^:]+?)\s*[(\[]([^()\[\]\s]{1,10})[)\]]")


def settle_file_columns(mapping: Mapping) -> None:
    for heading in mapping.unused():
        named = " ".join(words(heading))
        if named in _SPARES and mapping.is_open("spare_parts"):
            mapping.roles["spare_parts"] = [heading]
        elif named in _ONE_CRITICALITY and mapping.is_open("production_criticality"):
            cells = mapping.table.columns[heading]
            if cells.share(lambda value: criticality_of(as_text(value))) > 0.5:
                mapping.assume("production_criticality", heading)
            else:
                text = _("“%(heading)s” is not read.") % {"heading": heading}
                mapping.notes.assume(f"{text} {_how_to_grade()}")


def file_columns(mapping: Mapping, fields: Fields) -> dict[str, np.ndarray]:
    columns = {role: fields.texts(role) for role in NAMEPLATE}
    columns |= {role: fields.text_cells(role).map(joined) for role in LISTS}
    for role in CRITICALITIES:
        columns[role] = fields.text_cells(role).map(criticality_of)
        unclear = (columns[role] == "") & ~fields.blank(role)
        fields.discard(unclear, fields.heading(role), _how_to_grade())
    if mapping.is_guessed("characteristics"):
        columns["characteristics"] = _with_quantities(mapping, fields, columns["characteristics"])
    return columns


def _how_to_grade() -> str:
    return _("Write a criticality as high, medium or low, or as A, B or C.")


def _with_quantities(mapping: Mapping, fields: Fields, listed: np.ndarray) -> np.ndarray:
    """A column of numbers under a heading such as "Power (kW)" is a characteristic."""
    taken = []
    for heading in mapping.unused(is_number):
        named = _WITH_UNIT.fullmatch(heading)
        if named is None or named[2].isdigit() or "cost" in understand(heading).notions:
            continue
        cells = fields.table.columns[heading]
        lines = np.where(cells.blank, "", f"{named[1]}: " + cells.map(as_text) + f" {named[2]}")
        listed = np.array(list(map(joined, listed, lines)), dtype=object)
        taken.append(heading)
    if taken:
        text = _("These columns are kept as characteristics: %(columns)s.")
        mapping.notes.assume(text % {"columns": some(taken, 20)})
    return listed
