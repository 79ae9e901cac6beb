"""What the commands that write a report share."""

import argparse
from collections.abc import Callable
from pathlib import Path

from django.core.exceptions import ValidationError
from django.core.management.base import CommandError
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from analysis.reports.logos import logo_png
from analysis.reports.renderers import FORMS
from analysis.reports.snapshot import Snapshot
from fmdsite.management._words import cannot_open, cause_of


def add_report_options(add: Callable[..., object], *, required: bool) -> None:
    add("--output", type=_output, required=required, help="X.html, X.pdf, X.docx or X.xlsx")
    add("--company", default="", help="its name")
    add("--logo", type=_logo, default=b"", metavar="PICTURE", help="a PNG or JPEG file")
    add("--author", default="")


def check_output(output: Path, history: Path | str) -> None:
    if output.resolve() == Path(history).resolve():
        raise CommandError(_("--output is the history itself. Choose another name."))


def write_report(snapshot: Snapshot, output: Path) -> None:
    try:
        output.write_bytes(FORMS[output.suffix[1:].lower()].render(snapshot))
    except OSError as error:
        text = _(
            "Cannot write %(file)s (%(cause)s). Close it if it is open, or choose another --output."
        )
        raise CommandError(text % {"file": output, "cause": cause_of(error)}) from error


def written_text(snapshot: Snapshot, output: Path) -> str:
    text = _("Wrote %(file)s") % {"file": output}
    if snapshot.language != get_language():
        text += "\n" + _("It is in English. For French, add --language fr.")
    return text


def _output(name: str) -> Path:
    if Path(name).suffix[1:].lower() not in FORMS:
        text = _("“%(file)s” must end in %(endings)s")
        raise argparse.ArgumentTypeError(text % {"file": name, "endings": "." + ", .".join(FORMS)})
    return Path(name)


def _logo(name: str) -> bytes:
    try:
        return logo_png(Path(name).read_bytes())
    except OSError as error:
        raise argparse.ArgumentTypeError(cannot_open(name, error)) from error
    except ValidationError as error:
        raise argparse.ArgumentTypeError(error.messages[0]) from error
