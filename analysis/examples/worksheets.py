"""Example FMECAs: drafted from each plant's history, then completed with invented values."""

import datetime
from typing import Any

from django.utils.translation import gettext as _

from analysis.examples import bottling
from analysis.models.fmeca import (
    SCORES_AFTER,
    ActionStatus,
    Branch,
    FailureMode,
    FunctionKind,
    MachineFunction,
    Worksheet,
)
from analysis.studies.fmeca.drafting import append, draft
from equipment.columns import label_key
from equipment.models import Equipment

_DESCRIBED = ("function", "effect", "symptom", "means", "detection")


def tube_mill_worksheet(mill: Equipment) -> None:
    weld, cool = _("Form and weld the strip into a tube"), _("Be cooled by the water circuit")
    note = _(
        "Illustrative, and not the study's FMECA. Only what is proposed from the record comes from "
        "its logbook: the rest is invented to show the method."
    )
    _begin(mill, note, (weld, _("Steel strip"), _("Tube")), (cool, _("Cooling water")))
    rows = {row.mode: row for row in mill.failure_modes.all()}
    electrical, mechanical = rows["Panne électrique HF"], rows["Panne mécanique"]
    electrical.subassembly, mechanical.subassembly = _("HF generator"), _("Welding station")
    _describe(
        electrical, weld, _("The tube is not welded"), _("The breaker trips"), _("No check"), 4
    )
    _describe(mechanical, cool, _("The line stops"), _("Water on the floor"), _("Daily round"), 2)
    _describe(rows["Divers"], "", _("The line stops"), "", _("Daily round"), 2)
    _act(electrical, _("Check the HF cabinet with a thermal camera monthly"), 30, (3, 1, 2))
    _suspect(electrical, _("Dust in the cabinet"), Branch.MILIEU)
    _suspect(electrical, _("Power set too high"), Branch.METHOD)
    _suspect(electrical, _("Uneven strip edges"), Branch.MATERIAL)
    blade = FailureMode(subassembly=_("Flying saw"), mode=_illustrative(_("Broken blade")))
    blade.frequency, blade.severity = 2, 2
    append(mill.failure_modes, [blade])
    _describe(blade, weld, _("The line stops"), _("Noise"), _("No check"), 3)
    _act(blade, _("Keep a spare in the store"), 60, (2, 1, 3))


def filler_worksheet(filler: Equipment) -> None:
    fill, run = _("Fill each bottle with its dose of drink"), _("Follow the speed of the line")
    note = _(
        "Illustrative. What is proposed from the record comes from the simulated history: the rest "
        "is invented to show the method."
    )
    _begin(filler, note, (fill, _("Drink"), _("Bottle")), (run, _("Conveyor")))
    # Of a part's rows, the first is kept: the draft lists the worst first.
    rows = {label_key(row.subassembly): row for row in list(filler.failure_modes.all())[::-1]}
    valve, sensor, drive = (rows.get(label_key(str(fault.component))) for fault in bottling.FILLER)
    if valve:
        _describe(valve, fill, _("Underfilled bottles"), _("Drips"), _("Daily round"), 3)
        _suspect(valve, _("Caustic wash too hot"), Branch.METHOD)
        _suspect(valve, _("Seal pinched when fitted"), Branch.MANPOWER)
    if sensor:
        _describe(sensor, fill, _("Underfilled bottles"), _("Rejects"), _("Check weigher"), 1)
    if drive:
        _describe(drive, run, _("The line stops"), _("Noise"), _("No check"), 4)
        _act(drive, _("Measure vibration every quarter"), 45, (2, 2, 2))


def _begin(machine: Equipment, note: str, main: tuple[str, ...], *others: tuple[str, ...]) -> None:
    Worksheet.objects.create(equipment=machine, note=note)
    shared = (_("Be safe to work on"), _("Operator")), (_("Run on the mains"), _("Power supply"))
    functions = [MachineFunction(text=main[0], element=main[1], other_element=main[2])]
    functions += [
        MachineFunction(kind=FunctionKind.CONSTRAINT, text=text, element=element)
        for text, element in (*others, *shared)
    ]
    append(machine.functions, functions)
    draft(machine)


def _illustrative(text: str) -> str:
    return _("%(text)s (illustrative)") % {"text": text}


def _describe(row: FailureMode, *values: Any) -> None:
    for name, value in zip(_DESCRIBED, values, strict=True):
        setattr(row, name, value)
    row.save()


def _act(row: FailureMode, action: str, days: int, after: tuple[int, int, int]) -> None:
    row.action, row.owner, row.status = (
        _illustrative(action),
        _("Maintenance"),
        ActionStatus.PLANNED,
    )
    row.due = row.equipment.plant.now().date() + datetime.timedelta(days)
    for name, score in zip(SCORES_AFTER, after, strict=True):
        setattr(row, name, min(score, getattr(row, name.removesuffix("_after")) or score))
    row.save()


def _suspect(row: FailureMode, cause: str, branch: str) -> None:
    row.causes.create(text=_illustrative(cause), branch=branch)
