"""What the import page shows of a file, as plain data, since a job may have to hand it over."""

import dataclasses
import datetime
from typing import Any

import pandas as pd
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _

from equipment.columns import DATES
from equipment.importing import ROLES, Reading, UnreadableFile
from equipment.importing.reading import some
from equipment.kinds import Kind
from equipment.models import Content, ImportBatch
from equipment.resources import plain_values
from equipment.storing.batches import plan_for
from equipment.storing.outcome import EXAMPLES, Difference, Outcome
from equipment.storing.profiles import read_batch
from equipment.storing.sentences import outcome_sentences
from fmdsite import display

Preview = dict[str, Any]

_FIRST_ROWS = 5
_CODES_SHOWN = 200


def preview_of(batch: ImportBatch, compare: bool = True) -> Preview:
    """Saves nothing. A file that cannot be read with the batch's options gives a `failure`.

    The `outcome` is left out unless the rows are to be compared with the plant's.
    """
    try:
        reading = read_batch(batch, batch.file())
    except UnreadableFile as error:
        return {"failure": str(error)}
    ready = not reading.questions and bool(reading.counts.kept or reading.cancelled)
    outcome = plan_for(batch, reading).outcome if ready and compare else None
    return {
        "ready": ready,
        "totals": _totals(batch, reading),
        "rejected": reading.counts.rejected,
        "set_aside": _set_aside(reading),
        "problems": _problems(reading),
        "more_problems": max(0, len(reading.problems) - EXAMPLES),
        "first_rows": _first_rows(reading),
        "outcome": outcome and _outcome(outcome, batch.overlap),
        "questions": [dataclasses.asdict(each) for each in reading.questions],
        "columns": [dataclasses.asdict(each) for each in reading.columns],
        "codes": [dataclasses.asdict(each) for each in reading.codes if each.meaning][
            :_CODES_SHOWN
        ],
        **{
            name: getattr(reading, name)
            for name in ("assumptions", "sheets", "all_sheets", "heading_row", "exact_duplicates")
        },
    }


def _exactly(value: float | None, unit: str = "") -> str:
    """To the hundredth, like the CMMS's own totals."""
    if value is None:
        return display.UNKNOWN
    digits = len(str(int(abs(value)))) + 2
    return f"{display.number(value, digits)}{display.SPACE}{unit}".rstrip(display.SPACE)


def _totals(batch: ImportBatch, reading: Reading) -> list[dict[str, str]]:
    counts, totals, rows = reading.counts, reading.totals, reading.rows
    split = _("accepted: %(accepted)s\nrejected: %(rejected)s") % {
        "accepted": display.number(counts.accepted),
        "rejected": display.number(counts.rejected),
    }
    figures = [
        (_("Rows read"), display.number(counts.read), split),
        (_("Machines"), display.number(totals.equipment), ""),
    ]
    if totals.first:
        until = _("to %(day)s") % {"day": display.day(totals.last)}
        figures.append((_("Period"), display.day(totals.first), until))
    if batch.content == Content.HISTORY:
        failures = rows["count"][(rows["kind"] == Kind.CORRECTIVE) & ~rows["suspended"]].sum()
        corrective = _("corrective: %(count)s") % {"count": display.number(failures)}
        figures.insert(1, (_("Interventions"), display.number(rows["count"].sum()), corrective))
        for label, value, unit in (
            (_("Downtime"), totals.downtime, "h"),
            (_("Cost"), totals.cost, batch.plant.currency),
        ):
            figures.append((label, _exactly(value, unit), _("not found") if value is None else ""))
    return [{"label": label, "value": value, "note": note} for label, value, note in figures]


def _set_aside(reading: Reading) -> list[str]:
    """Why there are fewer interventions than accepted rows."""
    sentences = {
        "skipped": _("Rows skipped, as no work or no stop took place: %(count)s."),
        "folded": _("Rows that repeat an intervention, which counts once: %(count)s."),
        "duplicates": _("Exact copies dropped: %(count)s."),
    }
    return [
        text % {"count": display.number(count)}
        for name, text in sentences.items()
        if (count := getattr(reading.counts, name))
    ]


def _problems(reading: Reading) -> list[dict[str, Any]]:
    rejected = {(each.sheet, each.row): each.cells for each in reading.rejected}
    shown = sorted(reading.problems, key=lambda problem: not problem.rejects)[:EXAMPLES]
    return [
        dataclasses.asdict(each)
        | {"context": _brief(" · ".join(filter(None, rejected.get((each.sheet, each.row), ()))))}
        for each in shown
    ]


def _brief(text: str) -> str:
    return Truncator(text).chars(120)


def _first_rows(reading: Reading) -> dict[str, Any]:
    rows = reading.rows.head(_FIRST_ROWS)
    columns = {role: _column(rows, role) for role in ROLES if role in rows}
    dull = (display.UNKNOWN, "", _shown("suspended", False))
    columns = {role: cells for role, cells in columns.items() if not set(cells) <= set(dull)}
    if "count" in columns and (reading.rows["count"] == 1).all():
        del columns["count"]
    return {
        "headings": [_("Row"), *(str(ROLES[role].label) for role in columns)],
        "lines": list(zip(map(str, rows["row"]), *columns.values(), strict=True)),
    }


def _column(rows: pd.DataFrame, role: str) -> list[str]:
    values = plain_values(rows[role])
    if role in DATES:
        return list(map(display.moment, values, rows[f"{role}_timed"]))
    return [_shown(role, value) for value in values]


def _shown(role: str, value: Any) -> str:
    if value is None or value == "":
        return display.UNKNOWN
    if role == "kind":
        return str(Kind(value).label)
    if isinstance(value, bool):
        return capfirst(_("yes") if value else _("no"))
    if isinstance(value, datetime.date):
        return display.moment(value, f"{value:%H%M}" != "0000")
    if isinstance(value, str):
        return _brief(value)
    return _exactly(value, "h" if ROLES[role].sort == "duration" else "")


def _outcome(outcome: Outcome, overlap: str) -> dict[str, Any]:
    def lines(differences: tuple[Difference, ...]) -> list[list[str]]:
        return [
            [str(row), code, str(ROLES[role].label), _shown(role, stored), _shown(role, in_file)]
            for row, code, role, stored, in_file in differences
        ]

    return outcome.counts() | {
        "sentences": outcome_sentences(outcome.counts(), overlap),
        "new_equipment": some(outcome.new_equipment),
        "new_equipment_count": len(outcome.new_equipment),
        "updates": lines(outcome.updates),
        "corrections": lines(outcome.corrections),
    }
