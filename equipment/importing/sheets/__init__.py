"""Bytes to sheets of cells. The format is told by the content, never by the file's name."""

import dataclasses
import re

from django.utils.translation import gettext as _

from equipment.importing.errors import UnreadableFile, check_bytes
from equipment.importing.reading import Notes
from equipment.importing.sheets.decoding import decode
from equipment.importing.sheets.delimited import find_separator, read_text
from equipment.importing.sheets.grid import Sheet, filled_rows
from fmdsite._text import clean_text

__all__ = ["Sheet", "filled_rows", "read_sheets"]

_WORKBOOKS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_PICTURES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8")
_ARCHIVES = (b"\x1f\x8b", b"Rar!", b"7z\xbc\xaf")


def read_sheets(data: bytes, encoding: str, notes: Notes) -> list[Sheet]:
    """The sheets that hold anything. `encoding` may be "", and matters only for text."""
    check_bytes(len(data))
    if data.startswith(_PICTURES):
        raise UnreadableFile(_("The file is a PDF or a picture. Export the list as Excel or CSV."))
    if data.startswith(_ARCHIVES):
        raise UnreadableFile(_("The file is a compressed archive. Unpack it first."))
    found = _by_content(data, encoding, notes)
    sheets = [sheet for sheet in found if next(filled_rows(sheet.cells), None) is not None]
    if not sheets:
        raise UnreadableFile(_("The file is empty. Check the export's filters and run it again."))
    return [_split(dataclasses.replace(sheet, name=clean_text(sheet.name))) for sheet in sheets]


def _by_content(data: bytes, encoding: str, notes: Notes) -> list[Sheet]:
    if data.startswith(_WORKBOOKS):
        from equipment.importing.sheets.workbook import read_workbook

        return read_workbook(data)
    if re.search(rb"(?im)^(\xef\xbb\xbf)?mime-version:", data[:1000]):
        from equipment.importing.sheets.markup import read_mhtml

        return read_mhtml(data, encoding, notes)
    text = decode(data, encoding, notes)
    if re.match(r"\s*<(\?xml|!|[a-z][\w:]*(\s[^<>]*)?>[^<>\r\n]*\s*<)", text, re.IGNORECASE):
        from equipment.importing.sheets.markup import read_html, read_xml

        is_xml = re.search(r"<(\w+:)?Workbook\b|<!ENTITY", text[:5000]) or (
            "<?xml" in text[:100] and not re.search("<(html|table)", text[:5000], re.IGNORECASE)
        )
        return read_xml(text) if is_xml else [read_html(text)]
    if re.match(r'\s*(\[\s*)?\{\s*"|\{\\rtf', text):
        raise UnreadableFile(_("The file holds no table. Export the list as Excel or CSV."))
    return [read_text(text)]


def _split(sheet: Sheet) -> Sheet:
    """A CSV file that Excel opened with the wrong separator holds each line in one cell."""
    if sheet.cells.shape[1] != 1 or len(sheet.cells) < 2:
        return sheet
    lines = [cell for cell in sheet.cells[:300, 0] if cell != ""]
    if not all(isinstance(line, str) for line in lines):
        return sheet
    separator = find_separator(lines)
    if not separator or sum(separator in line for line in lines) < len(lines) / 3:
        return sheet  # a column of sentences has a comma here and there
    return read_text("\n".join(map(str, sheet.cells[:, 0])), sheet.name)
