"""xlsx, xlsm, xlsb, xls and ods, through calamine."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice, repeat
from typing import Any

from django.utils.translation import gettext as _
from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from equipment.importing.errors import MAX_UNPACKED_BYTES, UnreadableFile, check_area, damaged
from equipment.importing.sheets import packages
from equipment.importing.sheets.grid import Sheet, Span, fill_merged, grid
from equipment.importing.sheets.pieces import pieces

# The format of a cell whose number is ten million or more, which no date or time is.
_STYLE_OF_HUGE = re.compile(
    rb' s="\d+"(?=[^<>]*>(?:<f[^<>]*/>|<f[^<>]*>[^<]*</f>)?<v>-?(?:\d{8}|[\d.]+[eE]\+?\d))'
)


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        extras = _inspect(data) if data.startswith(b"PK") else _inspect_compound(data)
        try:
            return _sheets(data, extras)
        except OverflowError:
            return _sheets(_without_huge_times(data), extras)
    except PasswordError:
        raise _protected() from None
    except (UnreadableFile, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        raise damaged() from error


def _sheets(data: bytes, extras: dict[str, packages.Extras]) -> list[Sheet]:
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        return [
            _sheet(book, data, about, extras.get(about.name, packages.Extras()))
            for about in book.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        ]


def _without_huge_times(data: bytes) -> bytes:
    """An order's number typed in a cell that is formatted as a time is a number all the same."""
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as package,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as mended,
    ):
        for name in package.namelist():
            content = package.read(name)
            mended.writestr(
                name, _STYLE_OF_HUGE.sub(b"", content) if "sheets/" in name else content
            )
    return out.getvalue()


def _protected() -> UnreadableFile:
    return UnreadableFile(
        _("The file is protected by a password. Open it, remove the password and save it again.")
    )


def _inspect_compound(data: bytes) -> dict[str, packages.Extras]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise _protected()
    if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
        raise _no_workbook()
    return {}


def _no_workbook() -> UnreadableFile:
    return UnreadableFile(
        _(
            "The file is a document or an archive, not a workbook. Unpack it, or copy its table "
            "into Excel."
        )
    )


def _inspect(data: bytes) -> dict[str, packages.Extras]:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        members = package.infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise UnreadableFile(
                _("The workbook unpacks to more than %(limit)s MB. Export it in several periods.")
                % {"limit": MAX_UNPACKED_BYTES // 10**6}
            )
        if any(member.flag_bits & 1 for member in members):
            raise _protected()
        names = package.namelist()
        if "content.xml" in names:
            if b"encryption-data" in package.read("META-INF/manifest.xml"):
                raise _protected()
            if b"spreadsheet" not in package.read("mimetype"):
                raise _no_workbook()
            return packages.inspect_ods(package)
        if not any(name.lower().startswith("xl") for name in names):
            raise _no_workbook()
        return packages.inspect_xlsx(package)


def _parts(book: CalamineWorkbook, data: bytes, name: str, path: str) -> Iterator[CalamineSheet]:
    """The sheet, or the pieces of a long one."""
    if not path:
        yield book.get_sheet_by_name(name)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        for piece in pieces(package, path):
            with CalamineWorkbook.from_filelike(piece) as part:
                yield part.get_sheet_by_name(name)


def _rows(parts: Iterable[CalamineSheet], spans: list[Span]) -> Iterator[list[Any]]:
    """From A1 on. The merged cells that are found are added to `spans`."""
    done = 0
    for part in parts:
        spans += part.merged_cell_ranges or ()
        if part.start is None or part.end is None:
            continue
        if part.start[0] < done:
            raise damaged()
        check_area(part.end[0] + 1, part.end[1] + 1)
        margin = [""] * part.start[1]
        yield from repeat([], part.start[0] - done)
        # `iter_rows` spares memory, but starts from row 1.
        rows = part.to_python() if done else islice(part.iter_rows(), part.start[0], None)
        yield from (margin + row for row in rows) if margin else rows
        done = part.end[0] + 1


def _sheet(book: CalamineWorkbook, data: bytes, about: Any, extras: packages.Extras) -> Sheet:
    spans: list[Span] = []
    cells = grid(_rows(_parts(book, data, about.name, extras.long_path), spans))[0]
    for (row, column), text in extras.unread.items():
        if row < cells.shape[0] and column < cells.shape[1] and cells[row, column] == "":
            cells[row, column] = text
    for (row, column), digits in extras.padded.items():
        if row < cells.shape[0] and column < cells.shape[1]:
            value = cells[row, column]
            if isinstance(value, int | float) and value >= 0 and float(value).is_integer():
                cells[row, column] = f"{int(value):0{digits}}"
    copies = fill_merged(cells, spans or extras.spans)
    return Sheet(about.name, cells, copies, hidden=about.visible != SheetVisibleEnum.Visible)
