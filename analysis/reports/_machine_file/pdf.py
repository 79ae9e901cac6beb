"""A machine's file as one PDF, with its tasks and its history sheet."""

import base64
import io
import json
from pathlib import Path
from typing import TypedDict

from django.db.models import F
from django.utils.text import Truncator
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _
from PIL import Image

from analysis.reports import freezing
from analysis.reports.renderers.paper import column_widths
from analysis.reports.renderers.pdf import _breakable
from analysis.reports.renderers.typesetting import FAMILIES, typeset
from analysis.reports.snapshot import Column
from analysis.studies._machine_file import MachineFile, file_of
from analysis.studies.tasks import plant_tasks
from equipment.models import Equipment, Intervention
from fmdsite.display import day, number

MOST_ROWS = 1000  # of the history sheet: some twenty pages
_LONGEST_TEXT = 400


class _Part(TypedDict):
    title: str
    note: str
    labels: list[str]
    numeric: list[bool]
    widths: list[float]
    rows: list[list[str]]


def file_pdf(machine: Equipment) -> bytes:
    file, plant = file_of(machine), machine.plant
    places = [str(plant), *map(str, machine.ancestors()), machine.family]
    content = {
        "title": _("File of %(machine)s") % {"machine": machine},
        "subtitle": " · ".join(filter(None, [*places, day(plant.now())])),
        "facts": [list(map(_breakable, fact)) for fact in (*file.nameplate, *file.criticalities)],
        "photo": _photo_svg(file.photo.file()) if file.photo else "",
        "lists": [each for each in _lists(file) if each[1]],
        "tables": [_tasks(machine), _history(machine)],
        "language": get_language(),
        "fonts": FAMILIES,
    }
    source = Path(__file__).with_name("file.typ").read_text(encoding="utf-8")
    return typeset(source, "pdf", file=json.dumps(content))


def _photo_svg(jpeg: bytes) -> str:
    """Typst takes only text as input, and an SVG can carry a JPEG."""
    size = 'width="{}" height="{}"'.format(*Image.open(io.BytesIO(jpeg)).size)
    image = f'<image {size} href="data:image/jpeg;base64,{base64.b64encode(jpeg).decode()}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>'


def _lists(file: MachineFile) -> list[tuple[str, list[str]]]:
    modifications = [
        f"{day(one.day)} · {one.text}" if one.day else one.text for one in file.modifications
    ]
    documents = [
        f"{one.get_kind_display()} · {one}" for one in file.documents if one is not file.photo
    ]
    return [
        (_("Special tools"), file.special_tools),
        (_("Spare parts"), file.spare_parts),
        (_("Modifications"), modifications),
        (_("Documents"), documents),
    ]


def _tasks(machine: Equipment) -> _Part:
    tasks = plant_tasks(machine.plant).of_machine(machine.pk)
    return _table(
        _("Tasks"),
        "" if tasks else _("The plan has no task for this machine."),
        freezing.texts(_("Task"), [one.task for one in tasks]),
        freezing.texts(_("Component"), [one.component for one in tasks]),
        freezing.texts(_("Interval"), [one.every for one in tasks]),
        freezing.texts(_("Trade"), [one.trade for one in tasks]),
        freezing.texts(_("Origin"), [one.origin_text for one in tasks]),
        freezing.dates(_("Last done"), [one.last for one in tasks]),
        freezing.texts(_("Instructions"), [one.instructions for one in tasks]),
    )


def _history(machine: Equipment) -> _Part:
    counted = machine.interventions.filter(excluded_reason="")
    rows = list(counted.order_by(F("start").desc(nulls_last=True), "-pk")[:MOST_ROWS])
    count, currency = counted.count(), machine.plant.currency
    note = ngettext("%(count)s intervention.", "%(count)s interventions, the latest first.", count)
    if count > len(rows):
        note = _("The latest %(shown)s of %(count)s interventions. The history's export has all.")
    return _table(
        _("History sheet"),
        note % {"count": number(count), "shown": number(len(rows))},
        freezing.texts(_("Date"), [day(row.start) for row in rows]),
        freezing.texts(_("Work order"), [row.work_order for row in rows]),
        freezing.texts(_("Kind of work"), map(_kind, rows)),
        freezing.texts(_("What happened"), map(_story, rows)),
        freezing.numbers("TBF", [row.tbf for row in rows]),
        freezing.numbers(_("Downtime (h)"), [row.recorded_downtime for row in rows]),
        freezing.numbers("TTR (h)", [row.ttr for row in rows]),
        freezing.numbers(_("Labour hours"), [row.labour_hours for row in rows]),
        freezing.numbers(
            f"{_('Cost')} ({currency})" if currency else _("Cost"),
            [row.recorded_cost for row in rows],
        ),
    )


def _kind(row: Intervention) -> str:
    finer, level = row.get_finer_kind_display(), row.get_maintenance_level_display()
    return ", ".join(filter(None, [row.get_kind_display(), finer.lower(), level.lower()]))


def _story(row: Intervention) -> str:
    told = dict.fromkeys(filter(None, [row.description, row.component, row.mode, row.cause]))
    return Truncator(" ".join(" · ".join(told).split())).chars(_LONGEST_TEXT)


def _table(title: str, note: str, *columns: Column) -> _Part:
    """Without the columns that hold nothing."""
    table = next(freezing.tables(title, *columns), None)
    if table is None:
        return _Part(title=title, note=note, labels=[], numeric=[], widths=[], rows=[])
    return _Part(
        title=title,
        note=note,
        labels=[column.label for column in table.columns],
        numeric=[column.numeric for column in table.columns],
        widths=column_widths(table),
        rows=[list(map(_breakable, row)) for row in table.rows],
    )
