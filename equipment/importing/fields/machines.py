"""The equipment of each row."""

from pathlib import PureWindowsPath

import numpy as np
from django.utils.translation import gettext as _

from equipment.importing.fields import Fields
from equipment.importing.reading import Choice, Question


def equipment_codes(fields: Fields, file_name: str) -> np.ndarray:
    default = fields.options.equipment.strip()
    codes = fields.texts("equipment")
    blank = codes == ""
    if blank.all():
        code = default or PureWindowsPath(file_name).stem.strip() or _("Equipment")
        fields.notes.assume(
            _("No column names the equipment: all rows are of one machine, “%(code)s”.")
            % {"code": code}
        )
        return np.full(len(codes), code, dtype=object)
    if blank.any() and fields.options.blank_equipment == "above":
        codes = _filled_down(codes, fields.table.sheets.codes)
        fields.notes.assume(_("Rows with no equipment are of the equipment above them."))
    elif blank.any() and default:
        codes = np.where(blank, default, codes)
        fields.notes.assume(_("Rows with no equipment are of “%(code)s”.") % {"code": default})
    elif not fields.options.blank_equipment and _named_once_a_group(codes):
        _ask_about_blanks(fields)
    message = _("The equipment is missing.")
    fields.report(codes == "", fields.heading("equipment"), message, rejects=True)
    return fields.labels("equipment", codes)


def _filled_down(codes: np.ndarray, sheets: np.ndarray) -> np.ndarray:
    starts = (codes != "") | (np.diff(sheets, prepend=-1) != 0)
    return codes[np.maximum.accumulate(np.where(starts, np.arange(len(codes)), 0))]


def _named_once_a_group(codes: np.ndarray) -> bool:
    """As merged cells are saved in a CSV file: a code, then blanks until the next one."""
    named = codes[codes != ""]
    return (
        codes[0] != ""
        and len(named) < 0.75 * len(codes)
        and (named[1:] == named[:-1]).sum() <= len(named) / 10
    )


def _ask_about_blanks(fields: Fields) -> None:
    text = _("Many rows have nothing in “%(heading)s”. Are they of the equipment above them?")
    choices = (
        Choice("above", _("Yes, of the equipment above")),
        Choice("reject", _("No, reject them")),
    )
    flag = "--blank-equipment above|reject"
    text %= {"heading": fields.heading("equipment")}
    fields.notes.ask(Question(text, choices, flag, "blank_equipment", suggested="above"))
