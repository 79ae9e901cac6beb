import argparse
import json
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from django.core.management import CommandError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from equipment.importing import ROLES, Options, UnreadableFile, add_options, options_from
from equipment.importing.reading import Question
from equipment.management._questions import answers_taken, unsettled_text, with_answers
from equipment.management.reading import _unreadable, file_bytes
from equipment.tagging import SURE_ENOUGH, WorkDone, propose
from equipment.tagging._files import FileTexts, read_texts_of
from fmdsite import display
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._words import MOST_LINES, lines_left_out

_TEXT_SHOWN = 60
_SHORT_FILE = 50  # rows
_MODES_SHOWN = 3


class Command(TranslatedCommand):
    help = gettext_lazy("Propose each row's component and failure mode from its text.")

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a history, or any table with a column of text")
        parser.add_argument("--json", action="store_true", help="print the result as JSON")
        parser.add_argument("--full", action="store_true", help="print every row of a long file")
        add_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        path = Path(options["file"])
        read, answered = _settled(path, options_from(options), options["accept_guesses"])
        for line in answers_taken(answered):
            self.stderr.write(line)
        found = propose(read.rows)
        if options["json"]:
            self.stdout.write(json.dumps(_as_json(read, found)))
        else:
            self.stdout.write("\n".join(_as_lines(read, found, options["full"])))


def _settled(path: Path, options: Options, accept: bool) -> tuple[FileTexts, tuple[Question, ...]]:
    try:
        read, answered = with_answers(partial(read_texts_of, file_bytes(path)), options, accept)
    except UnreadableFile as error:
        raise _unreadable(path.name, error) from error
    if read.questions:
        raise CommandError(unsettled_text(path.name, read.questions))
    return read, answered


def _as_json(read: FileTexts, found: pd.DataFrame) -> dict[str, object]:
    """What is unknown is null."""
    table = pd.concat([read.rows[["row", "sheet"]], found], axis=1).astype(object)
    return {"rows": table.where(table != "", None).to_dict("records"), "columns": read.headings}


def _as_lines(read: FileTexts, found: pd.DataFrame, full: bool) -> list[str]:
    summary = _summary(read.rows, found)
    if full or len(found) <= _SHORT_FILE:
        return [*_row_lines(read, found), "", summary]
    first = found[(read.rows["description"] != "") | (found["component"] != "")].head(MOST_LINES)
    left_out = lines_left_out(len(found) - len(first))
    return [*_row_lines(read, first), left_out, "", *_commonest(found), summary]


def _row_lines(read: FileTexts, found: pd.DataFrame) -> list[str]:
    rows = read.rows.loc[found.index]
    places = rows["row"].astype(str)
    if read.rows["sheet"].nunique() > 1:
        places = rows["sheet"] + " " + places
    shares = {share: display.percent(share, 0) for share in found["confidence"].unique()}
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
    return _side_by_side(columns)


def _commonest(found: pd.DataFrame) -> list[str]:
    """The components that most rows name, leaving out the doubtful ones."""
    sure = found[(found["confidence"] >= SURE_ENOUGH) & (found["component"] != "")]
    counts = sure["component"].value_counts().head(MOST_LINES)
    if counts.empty:
        return []
    modes = [_modes_text(sure.loc[sure["component"] == name, "mode"]) for name in counts.index]
    columns = [
        [_("Commonest components"), *counts.index],
        [_("Rows"), *map(display.number, counts)],
        [str(ROLES["mode"].label), *modes],
    ]
    return [*_side_by_side(columns), ""]


def _modes_text(modes: pd.Series) -> str:
    counts = modes[modes != ""].value_counts().head(_MODES_SHOWN)
    return ", ".join(f"{mode} ({display.number(count)})" for mode, count in counts.items())


def _summary(rows: pd.DataFrame, found: pd.DataFrame) -> str:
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
    return summary % {name: display.number(count) for name, count in counts.items()}


def _side_by_side(columns: list[list[str]]) -> list[str]:
    return ["  ".join(cells).rstrip() for cells in zip(*map(_aligned, columns), strict=True)]


def _aligned(cells: list[str]) -> list[str]:
    cells = [" ".join(cell.split()) for cell in cells]
    width = max(map(len, cells))
    return [cell.ljust(width) for cell in cells]
