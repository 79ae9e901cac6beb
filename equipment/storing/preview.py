"""What the import page shows of a file, as plain data, since a job may have to hand it over."""

import dataclasses
import datetime
from collections import Counter
from typing import Any

import pandas as pd
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment._grades import GRADES
from equipment.columns import DATES
from equipment.importing import ROLES, Problem, Reading, UnreadableFile
from equipment.importing.reading import some
from equipment.kinds import Kind
from equipment.models import Content, ImportBatch
from equipment.resources import plain_values
from equipment.storing._candidates import answers_compared
from equipment.storing._totals import (
    exactly,
    gravest_doubt,
    key_figures,
    later_differences,
    open_order_hours,
)
from equipment.storing.batches import plan_for
from equipment.storing.outcome import EXAMPLES, Difference, Outcome
from equipment.storing.profiles import read_batch
from equipment.storing.sentences import outcome_sentences
from fmdsite import display

Preview = dict[str, Any]
_Reason = tuple[bool, str, str]

_FIRST_ROWS = 5
_CODES_SHOWN = 200
_REASONS_SHOWN = 20


def preview_of(batch: ImportBatch, compare: bool = True) -> Preview:
    """Saves nothing. A file that cannot be read with the batch's options gives a `failure`.

    Unless asked to `compare`, it leaves out the slow parts: the `outcome` for the plant's rows,
    and the `candidates` of each question.
    """
    try:
        reading = read_batch(batch, batch.file())
    except UnreadableFile as error:
        return {"failure": str(error)}
    ready = not reading.questions and bool(reading.counts.kept or reading.cancelled)
    outcome = plan_for(batch, reading).outcome if ready and compare else None
    return {
        "ready": ready,
        **_totals(batch, reading, ready),
        "rejected": reading.counts.rejected,
        "set_aside": _set_aside(reading),
        **_problems(reading),
        "candidates": answers_compared(reading, batch.plant.currency) if compare else {},
        "has_downtime": reading.totals.downtime is not None,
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


def _totals(batch: ImportBatch, reading: Reading, ready: bool) -> Preview:
    open_orders = open_order_hours(reading)
    figures = key_figures(batch, reading, open_orders)
    analysed = bool(figures) and batch.content == Content.HISTORY
    return {
        "totals": figures,
        "differences": later_differences(reading, open_orders) if analysed else [],
        "doubt": gravest_doubt(reading, open_orders) if ready else "",
    }


def _set_aside(reading: Reading) -> list[str]:
    """Why there are fewer interventions than accepted rows."""
    counts = reading.counts
    sentences = {
        "skipped": ngettext(
            "%(count)s row is skipped, as no work or no stop took place.",
            "%(count)s rows are skipped, as no work or no stop took place.",
            counts.skipped,
        ),
        "folded": ngettext(
            "%(count)s row repeats an intervention, which counts once.",
            "%(count)s rows repeat an intervention, which counts once.",
            counts.folded,
        ),
        "duplicates": ngettext(
            "%(count)s exact copy is dropped.",
            "%(count)s exact copies are dropped.",
            counts.duplicates,
        ),
    }
    return [
        text % {"count": display.number(count)}
        for name, text in sentences.items()
        if (count := getattr(counts, name))
    ]


def _problems(reading: Reading) -> Preview:
    """The first problems and a few of each other reason, with the number of rows of its reason."""
    rows = Counter(map(_reason, reading.problems))
    commonest = {reason for reason, _rows in rows.most_common(_REASONS_SHOWN)}
    met: Counter[_Reason] = Counter()
    shown = []
    for at, problem in enumerate(sorted(reading.problems, key=lambda each: not each.rejects)):
        reason = _reason(problem)
        met[reason] += 1
        if at < EXAMPLES or (reason in commonest and met[reason] <= _FIRST_ROWS):
            shown.append(problem)
    rejected = {(each.sheet, each.row): each.cells for each in reading.rejected}
    listed = []
    for each in shown:
        cells = " · ".join(filter(None, rejected.get((each.sheet, each.row), ())))
        more = {"context": _brief(cells), "alike": rows[_reason(each)]}
        listed.append(dataclasses.asdict(each) | more)
    return {"problems": listed, "more_problems": len(reading.problems) - len(shown)}


def _reason(problem: Problem) -> _Reason:
    return problem.rejects, problem.column, problem.message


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
    if role in GRADES:
        return str(GRADES[role](value).label)
    if isinstance(value, bool):
        return capfirst(_("yes") if value else _("no"))
    if isinstance(value, datetime.date):
        return display.moment(value, f"{value:%H%M}" != "0000")
    if isinstance(value, str):
        return _brief(value)
    return exactly(value, "h" if ROLES[role].sort == "duration" else "")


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
