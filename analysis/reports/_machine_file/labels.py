"""QR labels, on A4 sheets of 3 by 8 stickers of 70 by 37 mm."""

import json
from collections.abc import Sequence
from pathlib import Path

import segno
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from analysis.reports.renderers.typesetting import FAMILIES, typeset
from equipment.models import Equipment


def qr_svg(address: str) -> str:
    """With enough redundancy to be read through some grease."""
    code = segno.make_qr(address, error="m")
    return code.svg_inline(omitsize=True, border=4, light="white", svgclass=None, lineclass=None)


def labels_pdf(labelled: Sequence[tuple[Equipment, str]]) -> bytes:
    """Each machine comes with the address that its label opens."""
    labels = [
        {
            "code": Truncator(machine.code).chars(40),
            "name": Truncator(machine.name).chars(50),
            "qr": qr_svg(address).replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1),
        }
        for machine, address in labelled
    ]
    sheet = {"labels": labels, "hint": _("Breakdown or reading: scan"), "fonts": FAMILIES}
    source = Path(__file__).with_name("labels.typ").read_text(encoding="utf-8")
    return typeset(source, "pdf", sheet=json.dumps(sheet))
