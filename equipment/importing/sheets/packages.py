"""What calamine does not tell of an xlsx or ods file, and what must be known before it reads one.

It lays out a sheet's whole rectangle in memory, so one far cell is enough to exhaust it.
"""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from equipment.importing.errors import check_area
from equipment.importing.sheets.grid import Span
from equipment.importing.sheets.pieces import is_long

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_FILLED = rb"[^<>]*(?<!/)><(?!/)"  # the rest of the start tag of a cell that is not empty
_FAR_RIGHT = re.compile(rb' r="([A-Z]{2,})\d+"' + _FILLED)
_ADDRESS = re.compile(rb'(?:x:)?c [^<>]*?\br="([A-Z]+)(\d+)"')
_ERROR = re.compile(rb' t="e"[^<>]*>(?:<f[^<>]*/>|<f[^<>]*>[^<]*</f>)?<v>(#[^<]*)')
_UNCOMPUTED = re.compile(rb"</f>(?:<v\s*/>|<v></v>)?</c>")


@dataclass
class Extras:
    """Of one sheet; cells are (row, column), counted from 0."""

    unread: dict[tuple[int, int], str] = field(default_factory=dict)  # errors, bare formulas
    padded: dict[tuple[int, int], int] = field(default_factory=dict)  # digits shown: 107 as 0107
    spans: list[Span] = field(default_factory=list)
    long_path: str = ""  # where its XML is, if that is to be read in `pieces`


def inspect_xlsx(package: zipfile.ZipFile) -> dict[str, Extras]:
    names = package.namelist()
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(names):
        return {}
    paths = {
        link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/").removeprefix("xl/")
        for link in ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    }
    styles = _padding_styles(package) if "xl/styles.xml" in names else {}
    extras = {}
    for sheet in ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        path = next((paths.get(v) for key, v in sheet.items() if key.endswith("}id")), None)
        if path in names:
            extras[sheet.get("name", "")] = found = _inspect_sheet(_chunks(package, path), styles)
            found.long_path = path if is_long(package, path) else ""
    return extras


def _padding_styles(package: zipfile.ZipFile) -> dict[int, int]:
    styles = ElementTree.fromstring(package.read("xl/styles.xml"))
    digits = {
        each.get("numFmtId"): len(each.get("formatCode"))
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if re.fullmatch("0{2,20}", each.get("formatCode", ""))
    }
    formats = [each.get("numFmtId") for each in styles.iterfind("{*}cellXfs/{*}xf")]
    return {style: digits[number] for style, number in enumerate(formats) if number in digits}


def _chunks(package: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    """A sheet's XML in pieces that end with a row."""
    rest = b""
    with package.open(path) as stream:
        while block := stream.read(4_000_000):
            whole, end, rest = (rest[-1_000_000:] + block).rpartition(b"row>")
            yield whole + end


def _inspect_sheet(chunks: Iterator[bytes], styles: dict[int, int]) -> Extras:
    extras, rows, columns = Extras(), 0, 1
    for xml in chunks:
        columns = max([columns, *(_column(name) + 1 for name in set(_FAR_RIGHT.findall(xml)))])
        if (last := max(xml.rfind(b"v>"), xml.rfind(b"is>"))) > 0:
            rows = max(rows, _address(xml, last)[0] + 1)
        check_area(rows, columns)
        for match in _ERROR.finditer(xml):
            extras.unread[_address(xml, match.start())] = match[1].decode("ascii", "replace")
        for match in _UNCOMPUTED.finditer(xml):
            if b't="str"' not in xml[xml.rfind(b"<c ", 0, match.start()) : match.start()]:
                extras.unread[_address(xml, match.start())] = "#FORMULA!"
        for style, digits in styles.items():
            for match in re.finditer(b' s="%d"%s' % (style, _FILLED), xml):
                extras.padded[_address(xml, match.start())] = digits
    return extras


def _address(xml: bytes, inside: int) -> tuple[int, int]:
    """The cell in which a position lies; (0, 0) in the rare files whose cells have no address."""
    start = xml.rfind(b"<x:c " if xml.endswith(b"x:row>") else b"<c ", 0, inside + 1)
    match = _ADDRESS.match(xml, start + 1) if start >= 0 else None
    return (int(match[2]) - 1, _column(match[1])) if match else (0, 0)


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def inspect_ods(package: zipfile.ZipFile) -> dict[str, Extras]:
    found, extras, at, width = {}, Extras(), 0, 0
    with package.open("content.xml") as stream:
        for _event, element in ElementTree.iterparse(stream):
            if element.tag == f"{_TABLE}table-row":
                used = _inspect_ods_row(element, at, extras)
                at += int(element.get(f"{_TABLE}number-rows-repeated", 1))
                width = max(width, used)
                check_area(at if used else 0, width)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                found[element.get(f"{_TABLE}name", "")] = extras
                extras, at, width = Extras(), 0, 0
    return found


def _inspect_ods_row(row: Element, at: int, extras: Extras) -> int:
    """Note a row's merged cells, and return how many columns it uses."""
    column = used = 0
    for cell in row:
        down = int(cell.get(f"{_TABLE}number-rows-spanned", 1))
        across = int(cell.get(f"{_TABLE}number-columns-spanned", 1))
        if down > 1 or across > 1:
            extras.spans.append(((at, column), (at + down - 1, column + across - 1)))
        column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if len(cell) or any(key.endswith("}value-type") for key in cell.attrib):
            used = column
    return used
