"""What a file's history says should be done, and the routines that it shows. Stores nothing."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from analysis.management._names import named_table, names_of
from analysis.management.files import FileCommand, FileStudy
from analysis.studies.actions import Action, Item, actions_of
from analysis.studies.actions._basis import basis_of
from analysis.studies.actions._overview import list_answer, stakes_text, title_of
from analysis.studies.actions._scripting import action_json
from analysis.studies.tasks import Routine, routines_of
from equipment.management._questions import answers_json
from equipment.management.reading import SHOWN, _notes_on
from fmdsite.display import number
from fmdsite.management._words import MOST_LINES, lines_left_out


class Command(FileCommand):
    help = gettext_lazy("Rank what a history says should be done, and list its routines.")

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print JSON instead of text")
        parser.add_argument("--full", action="store_true", help="print every action and routine")

    def handle(self, *args: Any, **options: Any) -> None:
        study = self.study(options)
        actions, routines = actions_of(study.ledger, study.overrides), routines_of(study.ledger)
        if options["json"]:
            self.stdout.write(json.dumps(_as_json(study, actions, routines), allow_nan=False))
        else:
            most = None if options["full"] else MOST_LINES
            self.stdout.write("\n\n".join(filter(None, _as_text(study, actions, routines, most))))


def _as_json(
    study: FileStudy, actions: Sequence[Action], routines: Sequence[Routine]
) -> dict[str, object]:
    reading = study.reading
    sheet_rows = reading.rows["row"].to_numpy()
    return {
        "actions": [
            action_json(action) | {"rows": sorted(sheet_rows[list(action.rows)].tolist())}
            for action in actions
        ],
        "routines": [
            {
                "equipment": routine.code,
                "name": routine.name or None,
                "task": routine.task,
                "component": routine.component or None,
                "days": routine.days,
                "kept": routine.kept,
                "yearly_cost": routine.yearly_cost,
            }
            for routine in routines
        ],
        "rejected": reading.counts.rejected,
        "assumptions": list(reading.assumptions),
        "questions": answers_json(reading.answered),
    }


def _as_text(
    study: FileStudy, actions: Sequence[Action], routines: Sequence[Routine], most: int | None
) -> Iterator[str]:
    reading, basis = study.reading, basis_of(study.ledger.whole or study.ledger)
    answer = list_answer([Item(action) for action in actions], basis)
    yield "\n".join([answer.text, *(f"{one.message} {one.remedy}" for one in answer.findings)])
    for rank, action in enumerate(actions[:most], 1):
        stakes = " · ".join(stakes_text(action))
        if basis:
            stakes += f" {basis.label}"
        lines = [*textwrap.wrap(action.sentence, 96), stakes]
        yield "\n   ".join([f"{rank}. {action.kind.label} · {title_of(action)}", *lines])
    if left := len(actions) - len(actions[:most]):
        yield ngettext(
            "… and %(count)s more action. --full prints everything.",
            "… and %(count)s more actions. --full prints everything.",
            left,
        ) % {"count": number(left)}
    if basis and actions:
        yield basis.text
    if routines:
        dearest = sorted(routines, key=lambda one: -(one.yearly_cost or 0))
        rows = [[one.code, one.task, number(one.days)] for one in dearest[:most]]
        headings = [_("Equipment"), _("Today's routines"), _("Interval (days)")]
        table = named_table(headings, rows, names_of(study.ledger), left=2)
        yield f"{table}\n{lines_left_out(len(routines) - len(rows))}".rstrip()
    yield "\n".join(_notes_on(reading, SHOWN))
