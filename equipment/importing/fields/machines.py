"""The equipment of each row."""

import re
from pathlib import PureWindowsPath

import numpy as np
from django.utils.translation import gettext as _

from equipment.importing.fields import Fields
from equipment.importing.tables import TITLE
from equipment.importing.vocabulary.titles import machine_in

_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d\d")


def equipment_codes(fields: Fields, file_name: str) -> np.ndarray:
    default = fields.options.equipment.strip()
    codes = fields.texts("equipment")
    if fields.heading("equipment") == TITLE:
        codes = fields.table.columns[TITLE].map(lambda title: machine_in(title) or title)
    blank = codes == ""
    if blank.all():
        code = default or PureWindowsPath(file_name).stem.strip() or _("Equipment")
        fields.notes.assume(
            _("No column names the equipment: all rows are of one machine, “%(code)s”.")
            % {"code": code}
        )
        return np.full(len(codes), code, dtype=object)
    if blank.any() and default:
        codes = np.where(blank, default, codes)
        fields.notes.assume(_("Rows with no equipment are of “%(code)s”.") % {"code": default})
    message = _("The equipment is missing.")
    fields.report(codes == "", fields.heading("equipment"), message, rejects=True)
    rounded_codes(fields, "equipment", needed=True)
    if fields.has("place"):
        places = fields.texts("place")
        codes = np.where(places == "", codes, places + " / " + codes)
    return fields.labels("equipment", codes)


def rounded_codes(fields: Fields, role: str, needed: bool = False) -> np.ndarray:
    """Excel shortens long numbers to 1.23457E+11, and so makes one code of many."""
    rows = np.zeros(len(fields.table), dtype=bool)
    message = _("Excel has rounded this code. Format its column as text and export it again.")
    for heading, cells in fields.columns(role):
        if not fields.verbatim and cells.mentions("E+"):
            rows = cells.map(lambda value: bool(_ROUNDED.fullmatch(str(value))), bool)
            fields.discard(rows, heading, message, needed)
    return rows
