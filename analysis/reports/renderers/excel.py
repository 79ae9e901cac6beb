"""A workbook: the report's text on the first sheet, then each table whole, with real values."""

import base64
import datetime
import io
import math
import re
from typing import Any

import xlsxwriter
from django.utils.translation import gettext as _
from PIL import Image

from analysis.reports import snapshot as blocks
from analysis.reports.renderers.paper import logo_size
from fmdsite._text import clean_line
from fmdsite.spreadsheets import write_text

BLUE, MUTED = "#00619a", "#56606e"
_WIDTHS = (36, 22, 62)
_WRAPPED = {"text_wrap": True, "valign": "top"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, **_WRAPPED},
    "chapter": {"bold": True, "font_size": 14, "font_color": BLUE, "bottom": 1},
    "heading": {"bold": True, **_WRAPPED},
    "plain": _WRAPPED,
    "answer": {"bg_color": "#f3f7fa", **_WRAPPED},
    "finding": {"bg_color": "#eaf4fb", **_WRAPPED},
    "warning": {"bg_color": "#fff6e0", **_WRAPPED},
    "note": {"font_color": MUTED, **_WRAPPED},
    "label": {"bold": True, "font_color": "white", "bg_color": BLUE, **_WRAPPED},
    "percent": {"num_format": "0.00%"},
    "date": {"num_format": 14},  # the reader's own short date
    "whole": {"num_format": "#,##0"},
    "fraction": {"num_format": "#,##0.00##"},
}


def render(snapshot: blocks.Snapshot) -> bytes:
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        writer = _Writer(book)
        writer.cover(snapshot)
        for chapter in snapshot.chapters:
            writer.row += 1
            writer.line(chapter.title, "chapter")
            for block in chapter.blocks:
                writer.add(block)
    return saved.getvalue()


class _Writer:
    def __init__(self, book: Any) -> None:
        self.book, self.row = book, 0
        self.styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        self.front = self._sheet(_("Report"))
        self.front.hide_gridlines(2)
        for column, width in enumerate(_WIDTHS):
            self.front.set_column(column, column, width)

    def cover(self, snapshot: blocks.Snapshot) -> None:
        if snapshot.logo:
            picture = io.BytesIO(base64.b64decode(snapshot.logo))
            zoom = logo_size(snapshot.logo)[0] * 4 / 3 / Image.open(picture).width  # in pixels
            options = {"image_data": picture, "x_scale": zoom, "y_scale": zoom}
            self.front.insert_image(0, 0, "logo.png", options)
            self.row = 4
        self.line(snapshot.company, "heading")
        self.line(snapshot.title, "title")
        self.line(snapshot.subtitle, "plain")
        self.line(snapshot.details, "note")

    def add(self, block: blocks.Block) -> None:
        """Charts and drawings are left to the other forms."""
        match block:
            case blocks.Heading():
                self.row += 1
                self.line(block.text, "heading")
            case blocks.Sentence():
                self.line(block.text, block.style)
            case blocks.Formula():
                self.line(block.text, "plain")
            case blocks.Comment():
                for paragraph in block.text.splitlines():
                    self.line(paragraph, "plain")
                self.line(block.author, "note")
            case blocks.Finding():
                style = "warning" if block.warning else "finding"
                self.line(f"{block.message} {block.remedy}", style)
            case blocks.Figures():
                for figure in block.figures:
                    self._figure(figure)
            case blocks.Table():
                self._table(block)

    def line(self, text: str, style: str) -> None:
        """Across the first sheet. Excel does not fit the height of merged cells by itself."""
        if not text:
            return
        zoom = _STYLES[style].get("font_size", 11) / 11
        self.front.merge_range(self.row, 0, self.row, len(_WIDTHS) - 1, "", self.styles[style])
        write_text(self.front, self.row, 0, text, self.styles[style])
        self.front.set_row(self.row, 3 + 15 * zoom * math.ceil(zoom * len(text) / sum(_WIDTHS)))
        self.row += 1

    def _figure(self, figure: blocks.Figure) -> None:
        cells = ((figure.label, "plain"), (figure.value, "heading"), (figure.note, "note"))
        for column, (text, style) in enumerate(cells):
            write_text(self.front, self.row, column, text, self.styles[style])
        self.row += 1

    def _table(self, table: blocks.Table) -> None:
        sheet = self._sheet(table.title)
        link = _("Table: %(title)s") % {"title": table.title}
        self.front.write_url(self.row, 0, f"internal:'{sheet.name}'!A1", string=link)
        self.row += 1
        self.line(table.caption, "note")
        for place, column in enumerate(table.columns):
            write_text(sheet, 0, place, column.label, self.styles["label"])
            widest = max([len(column.label) * 0.6, *map(len, column.texts)])
            sheet.set_column(place, place, min(70, max(14, widest + 4)))
            self._column(sheet, place, column)
        sheet.set_row(0, 32)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(table.columns[0].values), len(table.columns) - 1)

    def _column(self, sheet: Any, place: int, column: blocks.Column) -> None:
        for row, (value, text) in enumerate(zip(column.values, column.texts, strict=True), 1):
            if value is None or not text:
                continue
            if column.kind == "text":
                write_text(sheet, row, place, text)
            elif column.kind == "date":
                date = datetime.date.fromisoformat(value)
                sheet.write_datetime(row, place, date, self.styles["date"])
            else:
                size = "whole" if value == round(value) or abs(value) >= 100 else "fraction"
                style = "percent" if column.kind == "percent" else size
                sheet.write_number(row, place, value, self.styles[style])

    def _sheet(self, title: str) -> Any:
        """Excel wants a name of its own for each, short and without some signs."""
        name = stem = clean_line(re.sub(r"[\[\]:*?/\\']", " ", title))[:27].strip()
        taken, count = {sheet.name.lower() for sheet in self.book.worksheets()}, 1
        while name.lower() in taken:
            count += 1
            name = f"{stem} {count}"
        sheet = self.book.add_worksheet(name)
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        return sheet
