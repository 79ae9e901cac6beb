import argparse
import json
from pathlib import Path
from typing import Any

import pandas as pd
from django.core.management import BaseCommand, CommandError
from django.utils.translation import gettext as _

from equipment.importing import ROLES, Options, UnreadableFile, add_options, options_from
from equipment.management._questions import open_questions
from equipment.management.reading import file_bytes
from equipment.tagging import SURE_ENOUGH, WorkDone, propose
from equipment.tagging._files import FileTexts, read_texts_of
from fmdsite import display

_TEXT_SHOWN = 60


class Command(BaseCommand):
    help = "Propose each row's component and failure mode from its text, storing nothing."
    requires_system_checks = []

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a history, or any table with a column of text")
        parser.add_argument("--json", action="store_true", help="print the result as JSON")
        add_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        path = Path(options["file"])
        read = _settled(
            file_bytes(path), path.name, options_from(options), options["accept_guesses"]
        )
        found = propose(read.rows)
        if options["json"]:
            self.stdout.write(json.dumps(_as_json(read, found)))
        else:
            self.stdout.write("\n".join(_as_lines(read, found)))


def _settled(data: bytes, name: str, options: Options, accept: bool) -> FileTexts:
    try:
        read = read_texts_of(data, options)
        proposals = [question for question in read.questions if accept and question.has_proposal]
        for question in proposals:
            options = question.answer(options, question.suggested)
        if proposals:
            read = read_texts_of(data, options)
    except UnreadableFile as error:
        cure = " " + _("Settle it with %(flag)s") % {"flag": error.flag} if error.flag else ""
        raise CommandError(f"{name}: {error}{cure}") from error
    if read.questions:
        raise CommandError("\n".join([f"{name}:", *open_questions(read.questions)]))
    return read


def _as_json(read: FileTexts, found: pd.DataFrame) -> dict[str, object]:
    """What is unknown is null."""
    table = pd.concat([read.rows[["row", "sheet"]], found], axis=1).astype(object)
    return {"rows": table.where(table != "", None).to_dict("records"), "columns": read.headings}


def _as_lines(read: FileTexts, found: pd.DataFrame) -> list[str]:
    rows = read.rows
    places = rows["row"].astype(str)
    if rows["sheet"].nunique() > 1:
        places = rows["sheet"] + " " + places
    shares = {share: display.percent(share) for share in found["confidence"].unique()}
    confidence = found["confidence"].map(shares).mask(found["component"] == "", "")
    works = {work.value: str(work.label) for work in WorkDone}
    columns = [
        [_("Row"), *places],
        [str(ROLES["component"].label), *found["component"]],
        [_("Confidence"), *confidence.mask(rows["component"] != "", _("recorded"))],
        [str(ROLES["mode"].label), *found["mode"]],
        [_("Work done"), *(works.get(work, "") for work in found["work_done"])],
        [read.headings.get("description", ""), *rows["description"].str[:_TEXT_SHOWN]],
    ]
    lines = ["  ".join(cells).rstrip() for cells in zip(*map(_aligned, columns), strict=True)]
    is_sure = found["confidence"] >= SURE_ENOUGH
    counts = {
        "recorded": (rows["component"] != "").sum(),
        "sure": (is_sure & (rows["component"] == "")).sum(),
        "unsure": (~is_sure & (found["component"] != "")).sum(),
        "none": (found["component"] == "").sum(),
    }
    summary = _(
        "Components: %(recorded)s recorded, %(sure)s proposed, %(unsure)s doubtful, "
        "%(none)s not found."
    )
    return [*lines, "", summary % {name: display.number(count) for name, count in counts.items()}]


def _aligned(cells: list[str]) -> list[str]:
    cells = [" ".join(cell.split()) for cell in cells]
    width = max(map(len, cells))
    return [cell.ljust(width) for cell in cells]
