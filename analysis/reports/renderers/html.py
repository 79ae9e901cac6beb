"""One HTML file with live charts, which asks nothing of any server."""

import base64
import hashlib
from functools import cache
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation

from analysis.reports.renderers.cutting import first_rows
from analysis.reports.renderers.typesetting import formula_picture
from analysis.reports.snapshot import Block, Drawing, Formula, Snapshot, Table, kind_of

_STATIC = settings.ASSETS / "static"
_STYLES = ("vendor/tabler/tabler.min.css", "css/app.css", "css/phone.css", "css/report.css")


def render(snapshot: Snapshot) -> bytes:
    return page(snapshot).encode()


def page(snapshot: Snapshot, home: str = "") -> str:
    """`home` is the report's address in the application, for a reader who may go there."""
    context = {
        "snapshot": snapshot,
        "article": article(snapshot),
        "styles": [(_STATIC / name).read_text(encoding="utf-8") for name in _STYLES],
        "scripts": _scripts(),
        "policy": security_policy(),
        "home": home,
    }
    with translation.override(snapshot.language):
        return render_to_string("analysis/reports/file.html", context)


def article(snapshot: Snapshot) -> str:
    """The report itself, for a page that has the product's styles and scripts."""
    chapters = [
        (chapter, [_shown(block) for block in chapter.printed]) for chapter in snapshot.printed
    ]
    with translation.override(snapshot.language):
        context = {"snapshot": snapshot, "chapters": chapters}
        return render_to_string("analysis/reports/article.html", context)


@cache
def security_policy() -> str:
    """Lets the file run its own scripts, and load nothing."""
    digests = (hashlib.sha256(script.encode()).digest() for script in _scripts())
    allowed = " ".join(f"'sha256-{base64.b64encode(digest).decode()}'" for digest in digests)
    return (
        f"default-src 'none'; script-src {allowed}; style-src 'unsafe-inline'; "
        "img-src data: blob:; base-uri 'none'; form-action 'none'"
    )


@cache
def _scripts() -> list[str]:
    plotly = settings.PLOTLY / "plotly.min.js"
    paths = (plotly, _STATIC / "vendor/plotly-locales/fr.js", _STATIC / "js/charts.js")
    return [path.read_text(encoding="utf-8") for path in paths]


def _shown(block: Block) -> dict[str, Any]:
    shown: dict[str, Any] = {"kind": kind_of(block), "block": block}
    match block:
        case Table():
            table = first_rows(block)
            numeric = [column.numeric for column in table.columns]
            rows = [list(zip(row, numeric, strict=True)) for row in table.rows]
            shown |= {"block": table, "rows": rows[: table.printed], "rest": rows[table.printed :]}
        case Formula():
            shown["svg"] = base64.b64encode(formula_picture(block.math, "svg")).decode()
        case Drawing():
            shown["svg"] = base64.b64encode(block.svg.encode()).decode()
    return shown
