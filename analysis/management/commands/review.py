"""The review of one period of a file, storing nothing."""

import argparse
import contextlib
import json
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.management._reporting import (
    add_report_options,
    check_output,
    write_report,
    written_text,
)
from analysis.management._tree import subtree, with_parents
from analysis.management.arguments import _refusal
from analysis.management.files import _find, add_clock, file_ledger
from analysis.management.tabulate import tabulate
from analysis.models.review import LONGEST_COMMENT
from analysis.reports import snapshot as blocks
from analysis.reports.building import Cover
from analysis.reports.review import review_snapshot
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.selection import keys_of
from analysis.studies.review import NothingToReviewError, Part, Review, Span, review_of
from analysis.studies.review._indicators import INDICATORS, SHARE
from analysis.studies.review._spans import MONTH, QUARTER, WEEK, YEAR
from equipment.columns import label_key
from equipment.importing import Reading, add_options, options_from
from equipment.management._questions import answers_json, answers_taken
from equipment.management.reading import _rejected_text, file_bytes, settled_reading
from fmdsite._text import clean_text
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._words import labelled

_EXAMPLES = {MONTH: "2025-03", WEEK: "2025-W10", QUARTER: "2025-Q1", YEAR: "2025"}
_WHOLE_HISTORY = {"start": None, "end": None, "equipment": None, "component": "", "mode": ""}


class Command(TranslatedCommand):
    help = gettext_lazy("Review a month, a week, a quarter or a year against those before it.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a history with dates")
        parser.add_argument("--json", action="store_true", help="print JSON instead of tables")
        add_options(parser)
        period = parser.add_mutually_exclusive_group()
        for kind, example in _EXAMPLES.items():
            hint = f"such as {example}, or “last” for the history's last complete one"
            period.add_argument(f"--{kind}", type=_period(kind), help=hint)
        part = parser.add_mutually_exclusive_group()
        part.add_argument("--equipment", metavar="CODE", help="only this, and all that is under it")
        part.add_argument("--family", metavar="NAME", help="only the machines of this family")
        parser.add_argument(
            "--target",
            type=_target,
            action="append",
            metavar="INDICATOR=VALUE",
            help="such as failures=40 (a month) or availability=0.98; may be repeated",
        )
        parser.add_argument(
            "--no-proposals",
            dest="proposals",
            action="store_false",
            help="use only the recorded components and modes",
        )
        add_clock(parser.add_argument_group("how time is measured").add_argument)
        add = parser.add_argument_group("the report").add_argument
        add_report_options(add, required=False)
        add("--comment", type=_comment, default="", help="your own words, printed at the end")

    def handle(self, *args: str, **options: Any) -> None:
        path, output = Path(options["file"]), options["output"]
        if output:
            check_output(output, path)
        accept = options["accept_guesses"]
        reading = settled_reading(file_bytes(path), path.name, options_from(options), accept=accept)
        draft = partial(_draft, reading, clean_text(path.name), options)
        review, snapshot = self.in_file_language(draft) if output else draft()
        if output:
            write_report(snapshot, output)
        if options["json"]:
            self.stdout.write(json.dumps(_as_json(review, reading), allow_nan=False))
            return
        for note in _notes(reading):
            self.stderr.write(note)
        if output:
            self.stdout.write(written_text(snapshot, output))
        else:
            self.stdout.write("\n\n".join(_as_text(snapshot)))


def _draft(reading: Reading, name: str, options: dict[str, Any]) -> tuple[Review, blocks.Snapshot]:
    review = _review(reading, options)
    cover = Cover(company=options["company"], logo=options["logo"])
    return review, review_snapshot(review, name, cover, options["author"])


def _review(reading: Reading, options: dict[str, Any]) -> Review:
    ledger = file_ledger(reading, options | _WHOLE_HISTORY)
    kind = next((kind for kind in _EXAMPLES if options[kind]), MONTH)
    part = _part(ledger, reading, options["equipment"], options["family"])
    try:
        review = review_of(ledger, options[kind] or kind, part, dict(options["target"] or ()))
    except NothingToReviewError as refusal:
        raise CommandError(labelled(f"--{kind}", refusal)) from refusal
    return replace(review, comment=options["comment"], comment_author=options["author"])


def _part(ledger: Ledger, reading: Reading, code: str | None, family: str | None) -> Part:
    if code:
        history = with_parents(ledger.history, reading.rows)
        root = _find("equipment", code, history.machines["code"])
        return Part(history.machines.at[root, "code"], subtree(history, root))
    if family:
        families = ledger.machines["family"]
        name = families[_find("family", family, families.drop_duplicates())]
        return Part(name, families.index[keys_of(families) == label_key(family)].tolist())
    return Part()


def _as_json(review: Review, reading: Reading) -> dict[str, object]:
    counts = reading.counts
    return review.as_json() | {
        "rows": {"read": counts.read, "accepted": counts.accepted, **asdict(counts)},
        "assumptions": list(reading.assumptions),
        "questions": answers_json(reading.answered),
    }


def _notes(reading: Reading) -> list[str]:
    """How the file was read, which has no place in a director's two pages."""
    notes = [*answers_taken(reading.answered), *reading.assumptions]
    if reading.counts.rejected:
        notes.append(_rejected_text(reading))
    return notes


def _as_text(snapshot: blocks.Snapshot) -> Iterator[str]:
    yield f"{snapshot.title}\n{snapshot.subtitle}"
    for chapter in snapshot.printed:
        for block in chapter.printed:
            match block:
                case blocks.Heading() | blocks.Sentence() | blocks.Comment():
                    yield block.text
                case blocks.Finding():
                    yield f"{block.message} {block.remedy}"
                case blocks.Table():
                    table = tabulate([column.label for column in block.columns], block.rows)
                    yield f"{table}\n{block.caption}".rstrip()


def _period(kind: str) -> Callable[[str], Span | str]:
    def read(text: str) -> Span | str:
        if text == "last":
            return kind
        with contextlib.suppress(ValueError):
            if (span := Span.named(text)).kind == kind:
                return span
        expected = {
            MONTH: _("a month such as %(example)s"),
            WEEK: _("a week such as %(example)s"),
            QUARTER: _("a quarter such as %(example)s"),
            YEAR: _("a year such as %(example)s"),
        }
        raise _refusal(text, expected[kind] % {"example": _EXAMPLES[kind]})

    return read


def _target(text: str) -> tuple[str, float]:
    key, _equals, typed = text.partition("=")
    if key not in INDICATORS:
        message = _("“%(text)s” is none of %(choices)s")
        raise argparse.ArgumentTypeError(message % {"text": key, "choices": ", ".join(INDICATORS)})
    is_share = INDICATORS[key].unit == SHARE
    with contextlib.suppress(ValueError):
        if 0 <= float(typed) <= (1 if is_share else 1e15):
            return key, float(typed)
    expected = _("a share from 0 to 1") if is_share else _("a number such as 12.5")
    raise _refusal(typed, expected)


def _comment(text: str) -> str:
    if len(text) > LONGEST_COMMENT:
        message = _("two pages have room for %(most)s characters, and it has %(count)s")
        raise argparse.ArgumentTypeError(message % {"most": LONGEST_COMMENT, "count": len(text)})
    return text.strip()
