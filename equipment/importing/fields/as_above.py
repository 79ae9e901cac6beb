"""Cells that mean "as above": ditto marks, and the blanks that merged cells leave in a CSV file."""

import dataclasses

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.importing.cells import Cells
from equipment.importing.guessing import Mapping
from equipment.importing.reading import Choice, Question
from equipment.importing.tables import Table
from equipment.importing.vocabulary import DITTOS
from fmdsite.display import number

_OPTIONS = {"equipment": "blank_equipment", "start": "blank_dates"}


def filled_from_above(mapping: Mapping) -> Table:
    table = mapping.table
    columns = dict(table.columns)
    for role, headings in mapping.roles.items():
        for heading in headings:
            cells = columns[heading]
            rows = cells.among(DITTOS)
            if role in _OPTIONS and len(headings) == 1 and _blanks_repeat(mapping, role):
                rows |= cells.blank
            if rows.any():
                columns[heading] = _filled(cells, rows, table.sheets)
                mapping.notes.assume(
                    ngettext(
                        "In “%(heading)s”, %(count)s cell stands for the value above.",
                        "In “%(heading)s”, %(count)s cells stand for the value above.",
                        rows.sum(),
                    )
                    % {"heading": heading, "count": number(rows.sum())}
                )
    return dataclasses.replace(table, columns=columns)


def _filled(cells: Cells, rows: np.ndarray, sheets: Cells) -> Cells:
    own = ~rows | (np.diff(sheets.codes, prepend=-1) != 0)
    return cells.take(np.maximum.accumulate(np.where(own, np.arange(len(rows)), 0)))


def _blanks_repeat(mapping: Mapping, role: str) -> bool:
    option, cells = _OPTIONS[role], mapping.cells(role)
    if choice := getattr(mapping.options, option):
        return choice == "above"
    named = cells.codes[~cells.blank]
    grouped = (
        len(named) < 0.75 * len(cells.codes) and (np.diff(named) == 0).sum() <= len(named) / 10
    )
    # Among work orders, a blank date is that of a job not begun.
    explained = mapping.options.equipment if role == "equipment" else mapping.has("status")
    if grouped and not cells.blank[0] and not explained:
        text = _("Many rows have nothing in “%(heading)s”. Does the value above hold for them?")
        text %= {"heading": mapping.heading(role)}
        choices = Choice("above", _("Yes, the value above")), Choice("reject", _("No, reject them"))
        flag = f"--{option.replace('_', '-')} above|reject"
        reason = _("Each value is written once, as merged cells leave it.")
        mapping.notes.ask(Question(text, choices, flag, option, "", "above", reason))
    return False
