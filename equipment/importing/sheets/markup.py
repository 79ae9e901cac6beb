"""What web applications save as ".xls": HTML, MHTML and the XML of Excel 2003."""

import email
import html
import io
import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree
from django.utils.translation import gettext as _

from equipment.importing.errors import MAX_COLUMNS, UnreadableFile, check_area, damaged
from equipment.importing.reading import Notes
from equipment.importing.sheets.decoding import decode
from equipment.importing.sheets.grid import Sheet, Span, fill_merged, grid
from fmdsite._text import clean_text

_UNSEEN = re.compile(r"<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1>|\Z)", re.I | re.S)
_TABLE_TAG = re.compile(r"<(/?)(table|tr|td|th)\b([^<>]*)>", re.I)
_BREAK = re.compile(r"<br\b[^<>]*>|</(?:p|div)>", re.I)
_SPAN = re.compile(r"(row|col)span\s*=\s*[\"']?(\d{1,6})", re.I)
_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


def read_html(text: str, name: str = "") -> Sheet:
    """All the tables of a page as one sheet: long lists are cut into a table a page."""
    text = _UNSEEN.sub("", text)
    if not re.search("<t[dh]", text, re.I):
        raise UnreadableFile(
            _(
                "The file is a web page with no table in it. Export the list again, or open it in "
                "Excel and save it as a workbook."
            )
        )
    if not re.search("</(table|body|html)", text[text.lower().rfind("<t") :], re.I):
        raise damaged()
    spans: list[Span] = []
    cells = grid(_placed(_html_rows(text), spans))[0]
    return Sheet(name, cells, fill_merged(cells, spans))


def _html_rows(text: str) -> Iterator[list[tuple[str, str]]]:
    """Each row's cells, as their attributes and their content. End tags may be missing."""
    row: list[tuple[str, str]] = []
    opened = None
    for tag in _TABLE_TAG.finditer(text):
        if opened:
            row.append((opened[3], text[opened.end() : tag.start()]))
        is_cell = tag[2].lower() in ("td", "th")
        opened = tag if is_cell and not tag[1] else None
        if row and not is_cell:
            yield row
            row = []


def _placed(rows: Iterator[list[tuple[str, str]]], spans: list[Span]) -> Iterator[list[str]]:
    covered: dict[int, int] = {}  # column -> the last row that a cell from above covers
    for at, cells in enumerate(rows):
        row: list[str] = []
        for attributes, content in cells:
            while covered.get(len(row), -1) >= at:
                row.append("")
            if attributes and (sizes := {k.lower(): int(n) for k, n in _SPAN.findall(attributes)}):
                bottom = at + max(sizes.get("row", 1), 1) - 1
                right = len(row) + min(max(sizes.get("col", 1), 1), MAX_COLUMNS // 10) - 1
                spans.append(((at, len(row)), (bottom, right)))
                covered.update(dict.fromkeys(range(len(row), right + 1), bottom))
            row.append(_plain(content))
        yield row


def _plain(content: str) -> str:
    lines = _BREAK.split(content) if "<" in content else [content]
    return "\n".join(html.unescape(" ".join(re.sub("<[^<>]*>", "", s).split())) for s in lines)


def read_mhtml(data: bytes, encoding: str, notes: Notes) -> list[Sheet]:
    pages = []
    for part in email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf \r\n")).walk():
        content = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(content, bytes):
            pages.append(_UNSEEN.sub("", decode(content, encoding, notes)))
    pages = [page for page in pages if re.search("<t[dh]", page, re.I)] or [""]
    return [read_html(page, str(n) if len(pages) > 1 else "") for n, page in enumerate(pages, 1)]


def read_xml(text: str) -> list[Sheet]:
    sheets = []
    rows: list[list[Any]] = []
    spans: list[Span] = []
    try:
        for _event, element in ElementTree.iterparse(io.StringIO(_as_valid_xml(text))):
            if element.tag == f"{_SS}Row":
                _add_xml_row(element, rows, spans)
                element.clear()
            elif element.tag == f"{_SS}Worksheet":
                cells = grid(rows)[0]
                sheets.append(
                    Sheet(element.get(f"{_SS}Name", ""), cells, fill_merged(cells, spans))
                )
                rows, spans = [], []
    except DefusedXmlException:
        raise UnreadableFile(
            _("The file declares XML entities, which are not read. Save it as xlsx or CSV.")
        ) from None
    except UnreadableFile:
        raise
    except (ParseError, ValueError):
        raise damaged() from None
    if not sheets:
        raise UnreadableFile(_("This XML file is no spreadsheet. Export the list as Excel or CSV."))
    return sheets


def _as_valid_xml(text: str) -> str:
    """Some programs write a control character into a cell, bare or as &#1;, which XML forbids."""

    def spelled(found: re.Match[str]) -> str:
        code = int(found[1]) if found[1] else int(found[2], 16)
        if clean_text(chr(code)) == chr(code):
            return found[0]
        return chr(code)

    return clean_text(re.sub(r"&#(?:(\d{1,5})|x([\da-fA-F]{1,4}));", spelled, text)).lstrip()


def _add_xml_row(element: Element, rows: list[list[Any]], spans: list[Span]) -> None:
    number = int(element.get(f"{_SS}Index", len(rows) + 1))
    check_area(number, 1)
    rows += [[]] * (number - 1 - len(rows))
    row: list[Any] = []
    for cell in element.iterfind(f"{_SS}Cell"):
        column = int(cell.get(f"{_SS}Index", len(row) + 1)) - 1
        down, across = (int(cell.get(f"{_SS}Merge{way}", 0)) for way in ("Down", "Across"))
        check_area(1, column + abs(across))
        if down > 0 or across > 0:
            spans.append(((len(rows), column), (len(rows) + down, column + across)))
        row += [*[""] * (column - len(row)), _xml_value(cell.find(f"{_SS}Data")), *[""] * across]
    rows.append(row)


def _xml_value(data: Element | None) -> Any:
    if data is None:
        return ""
    text = "".join(data.itertext())
    try:
        if data.get(f"{_SS}Type") == "Number":
            return float(text)
        if data.get(f"{_SS}Type") == "DateTime":
            moment = datetime.fromisoformat(text).replace(tzinfo=None)
            return moment.time() if moment.year < 1900 else moment
    except ValueError:
        pass
    return text
