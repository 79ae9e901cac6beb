"""Cuts a very long xlsx sheet into workbooks that calamine reads one after the other.

It needs about 100 bytes a cell while it reads a sheet: more than a gigabyte for a million rows.
"""

import io
import zipfile
from collections.abc import Iterator

_LONG = 100_000_000  # bytes of XML
_XML_AT_ONCE = 8_000_000
_TEXTS = "xl/sharedstrings.xml"
_NEEDED = (
    *("[content_types].xml", "_rels/.rels", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"),
    *("xl/styles.xml", _TEXTS),
)
_ROW = b'<row r="'  # a row that knows its number keeps its place in any piece


def is_long(package: zipfile.ZipFile, path: str) -> bool:
    with package.open(path) as stream:
        numbered = b"<sheetData>" + _ROW in stream.read(100_000)
    return numbered and package.getinfo(path).file_size > max(_LONG, _piece_size(package))


def _piece_size(package: zipfile.ZipFile) -> int:
    """The texts that the cells share are read again with each piece, so pieces grow with them."""
    texts = sum(each.file_size for each in package.infolist() if each.filename.lower() == _TEXTS)
    return max(_XML_AT_ONCE, 3 * texts)


def pieces(package: zipfile.ZipFile, path: str) -> Iterator[io.BytesIO]:
    """The workbook, with the next rows of the sheet at `path`. The last has its merged cells."""
    shared = {name: package.read(name) for name in package.namelist() if name.lower() in _NEEDED}
    for xml in _sheets(package, path):
        piece = io.BytesIO()
        with zipfile.ZipFile(piece, "w") as out:
            for name, content in (shared | {path: xml}).items():
                out.writestr(name, content)
        piece.seek(0)
        yield piece


def _sheets(package: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    size = _piece_size(package)
    with package.open(path) as stream:
        xml = stream.read(size)
        head = xml[: xml.index(_ROW)]
        while more := stream.read(size):
            cut = xml.rindex(_ROW)
            yield b"".join([memoryview(xml)[:cut], b"</sheetData></worksheet>"])
            xml = b"".join([head, memoryview(xml)[cut:], more])
    yield xml
