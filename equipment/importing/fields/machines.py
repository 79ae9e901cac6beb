"""The equipment of each row."""

import re
from collections import defaultdict
from pathlib import PureWindowsPath

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.columns import label_key
from equipment.importing.fields import Fields
from equipment.importing.options import KEEP
from equipment.importing.reading import Choice, Question, some
from equipment.importing.tables import TITLE
from equipment.importing.vocabulary._clues import is_just
from equipment.importing.vocabulary.titles import machine_in
from fmdsite._text import clean_line
from fmdsite.display import number

_BEFORE_A_NUMBER = re.compile(r"(?<=[^\W\d])(?: [nN][°ºo])?[-_.# ]+(?=\d)| [nN][°º](?=\d)")
_MOST_COMPARED = 2000  # names that are typed by hand are few
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d\d")


def equipment_codes(fields: Fields, file_name: str) -> np.ndarray:
    default = fields.options.equipment.strip()
    codes = fields.texts("equipment")
    if fields.heading("equipment") == TITLE:
        codes = fields.table.columns[TITLE].map(lambda title: machine_in(title) or title)
    blank = codes == ""
    if blank.all():
        code = default or clean_line(PureWindowsPath(file_name).stem) or _("Equipment")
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
    if not fields.verbatim and fields.has("start") and fields.options.placeholders != KEEP:
        codes = _without_placeholders(fields, codes, default)
    if fields.has("place"):
        places = fields.texts("place")
        codes = np.where(places == "", codes, places + " / " + codes)
    return fields.labels("equipment", codes)


def _without_placeholders(fields: Fields, codes: np.ndarray, default: str) -> np.ndarray:
    """ "Unknown", or 0 among long numbers, is no machine, though it may have the most rows."""
    positions, names = pd.factorize(codes)
    counts = np.bincount(positions)
    _tell_lookalikes(fields, names)
    are_long = np.median([len(name) for name in names[:200]]) >= 3
    found = [at for at, name in enumerate(names) if _is_placeholder(name, are_long)]
    found = [at for at in found if names[at] != "999" or "998" not in names]
    if not found or len(found) == len(names):
        return codes
    rows, heading = np.isin(positions, found), fields.heading("equipment")
    values = {"heading": heading, "codes": some(names[found].tolist()), "count": number(rows.sum())}
    if fields.options.placeholders:
        if default:
            return np.where(rows, default, codes)
        fields.report(rows, heading, _("This stands for no equipment."), rejects=True)
    elif rows.mean() >= 0.1 or counts[found].max() >= np.sort(counts)[-3:][0]:
        text = (
            ngettext(
                "In “%(heading)s”, is %(codes)s a machine (%(count)s row)?",
                "In “%(heading)s”, is %(codes)s a machine (%(count)s rows)?",
                rows.sum(),
            )
            % values
        )
        choices = Choice("reject", _("No, reject them")), Choice(KEEP, _("Yes, keep them"))
        reason = _("It is what people enter when they do not know the machine.")
        flag = "--placeholders reject|keep"
        fields.notes.ask(Question(text, choices, flag, "placeholders", "", "reject", reason))
    else:
        text = ngettext(
            "In “%(heading)s”, %(codes)s is kept, but may not be a machine (%(count)s row).",
            "In “%(heading)s”, %(codes)s is kept, but may not be a machine (%(count)s rows).",
            rows.sum(),
        )
        fields.notes.assume(text % values)
    return codes


def _tell_lookalikes(fields: Fields, names: np.ndarray) -> None:
    """ "Press 3" and "Press-3" are mostly one machine, but P-1 and P1 may be two."""
    spellings: dict[str, dict[str, str]] = defaultdict(dict)
    for name in names[:_MOST_COMPARED].tolist():
        spellings[label_key(_BEFORE_A_NUMBER.sub("", name))].setdefault(label_key(name), name)
    if alike := [" / ".join(own.values()) for own in spellings.values() if len(own) > 1]:
        text = _("These count as separate machines. If they are one, spell them alike: %(codes)s.")
        fields.notes.assume(text % {"codes": some(alike, 4)})


def _is_placeholder(name: str, among_long_codes: bool) -> bool:
    if re.search(r"\d", name):
        return among_long_codes and bool(re.fullmatch(r"(0+|9{3,}|-1)(\.0)?", name))
    return is_just(name, "placeholder") or bool(re.fullmatch(r"(?i)x{3,}|\?+", name))


def rounded_codes(fields: Fields, role: str, needed: bool = False) -> np.ndarray:
    """Excel shortens long numbers to 1.23457E+11, and so makes one code of many."""
    rows = np.zeros(len(fields.table), dtype=bool)
    message = _("Excel has rounded this code. Format its column as text and export it again.")
    for heading, cells in fields.columns(role):
        if not fields.verbatim and cells.mentions("E+"):
            rows = cells.map(lambda value: bool(_ROUNDED.fullmatch(str(value))), bool)
            fields.discard(rows, heading, message, needed)
    return rows
