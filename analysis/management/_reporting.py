"""What the commands that write a report share."""

import argparse
from collections.abc import Callable
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management.base import CommandError

from analysis.reports.logos import logo_png
from analysis.reports.renderers import FORMS
from analysis.reports.snapshot import Snapshot


def add_report_options(add: Callable[..., object], *, required: bool) -> None:
    add("--output", type=_output, required=required, help="X.html, X.pdf, X.docx or X.xlsx")
    add("--language", choices=dict(settings.LANGUAGES), default=settings.LANGUAGE_CODE)
    add("--company", default="", help="its name")
    add("--logo", type=_logo, default=b"", metavar="PICTURE", help="a PNG or JPEG file")
    add("--author", default="")


def check_output(output: Path, history: Path | str) -> None:
    if output.resolve() == Path(history).resolve():
        raise CommandError("--output is the history itself. Choose another name.")


def write_report(snapshot: Snapshot, output: Path) -> None:
    try:
        output.write_bytes(FORMS[output.suffix[1:].lower()].render(snapshot))
    except OSError as error:
        raise CommandError(
            f"Cannot write {output} ({error.strerror}). Close it if it is open, or choose "
            "another --output."
        ) from error


def _output(name: str) -> Path:
    if Path(name).suffix[1:].lower() not in FORMS:
        raise argparse.ArgumentTypeError(f"“{name}” must end in .{', .'.join(FORMS)}")
    return Path(name)


def _logo(name: str) -> bytes:
    try:
        return logo_png(Path(name).read_bytes())
    except OSError as error:
        raise argparse.ArgumentTypeError(f"cannot read “{name}” ({error.strerror})") from error
    except ValidationError as error:
        raise argparse.ArgumentTypeError(error.messages[0]) from error
