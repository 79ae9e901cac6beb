"""CSV and other text: any common separator, SAP lists, columns lined up with spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any

from equipment.importing.errors import check_area
from equipment.importing.sheets.grid import Sheet, grid

_SEPARATORS = "\t;|,"  # in order of preference
_RULE = re.compile(r"[\s|+:]*[-=_]{3}[-=_|+:\s]*")
_ONE_NUMBER = re.compile(r"\s*-?\d[\d .\xa0\u202f]*,\d+\s*[a-zA-Z]{0,7}\s*")
_DATE = re.compile(r"\d[-/.]\d\d?[-/.]\d\d")
_MAX_LINES_IN_A_CELL = 100
_LETTERS_AT_ONCE = 30_000


def read_text(text: str, name: str = "") -> Sheet:
    check_area(text.count("\n") or text.count("\r"), 1)
    declared = re.match(r'"?sep=(.)"?[ \t;,]*(\r\n|\r|\n)', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    sample = [line for line in text[:100_000].splitlines()[:300] if line.strip()]
    sample = [line for line in sample if not _RULE.fullmatch(line)]
    if sum(line.lstrip().startswith("|") for line in sample) > len(sample) / 2:
        cells, lengths = grid(_barred_rows(text))
        return Sheet(name, cells, separator="|", lengths=lengths)
    separator = declared[1] if declared else find_separator(sample)
    if not separator and (cuts := _aligned_columns(sample)):
        rows = ([line[a:b] for a, b in pairwise([*cuts, None])] for line in _lines(text))
        return Sheet(name, grid(rows)[0])
    separator = separator or (" " if _is_spaced(sample) else "")
    try:
        cells, lengths = grid(_well_quoted_rows(text, separator or "\t"))
    except csv.Error:
        cells, lengths = grid(_badly_quoted_rows(list(_lines(text)), separator or "\t"))
    return Sheet(name, cells, separator=separator, lengths=lengths)


def find_separator(lines: list[str]) -> str:
    """The character that cuts most lines into the same number of fields, or ""."""
    scores = {separator: _regularity(lines, separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else ""


def _regularity(lines: list[str], separator: str) -> float:
    try:
        rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return 0
    if len(rows) < len(lines) / 2:  # a stray quote, or cells of many lines
        rows = max(rows, [line.split(separator) for line in lines], key=_rows_cut)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0
    width, regular = widths.most_common(1)[0]
    headed = any(len(row) >= max(2, 0.6 * width) and _is_wordy(row) for row in rows[:40])
    if not headed and widths.total() < len(rows) / 2:
        return 0
    if separator == "," and not headed:
        numbers = sum(bool(_ONE_NUMBER.fullmatch(line)) for line in lines)
        return 0 if numbers > widths.total() / 2 else 0.9 * (regular + widths.total())
    return (regular + widths.total()) * (2 if headed else 1)


def _rows_cut(rows: list[list[str]]) -> int:
    return sum(len(row) > 1 for row in rows)


def _is_wordy(row: list[str]) -> bool:
    cells = [cell for cell in row if cell.strip()]
    return bool(cells) and all(
        sum(map(str.isalpha, cell)) >= 2 * sum(map(str.isdigit, cell)) for cell in cells
    )


def _lines(text: str) -> Iterator[str]:
    """Piece by piece, since StringIO takes four bytes a character."""
    return chain.from_iterable(io.StringIO(piece, newline="") for piece in _pieces(text))


def _pieces(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _LETTERS_AT_ONCE) + 1 or len(text)
        yield text[start:end]
        start = end


def _well_quoted_rows(text: str, separator: str) -> Iterator[list[str]]:
    reader = csv.reader(_lines(text), delimiter=separator, strict=True, skipinitialspace=True)
    return _unless_swallowed(reader, separator) if '"' in text else reader


def _unless_swallowed(reader: Any, separator: str) -> Iterator[list[str]]:
    line = 0
    for row in reader:
        if reader.line_num > line + 1 and _swallows_rows(row, separator):
            raise csv.Error("two stray quotes")
        line = reader.line_num
        yield row


def _swallows_rows(row: list[str], separator: str) -> bool:
    """Whether a cell of several lines is really the rows between two stray quotes."""
    return any(
        "\n" in cell
        and cell.count(separator) >= max(2, len(row) - 1)
        and re.search(f"{_DATE.pattern}[\\d :]*{re.escape(separator)}", cell)
        for cell in row
    )


def _badly_quoted_rows(lines: list[str], separator: str) -> Iterator[list[str]]:
    """Row by row, so that a quote left open spoils no other row."""
    mark = re.escape(separator)
    field = re.compile(f'{mark}(?: *"((?:[^"]|"")*)" *(?={mark}|$)|([^{mark}]*))')
    at = 0
    while at < len(lines):
        window = lines[at : at + _MAX_LINES_IN_A_CELL]
        reader = csv.reader(window, delimiter=separator, strict=True, skipinitialspace=True)
        try:
            row = next(reader)
        except csv.Error:
            row = None
        if row is None or _swallows_rows(row, separator):
            fields = field.findall(separator + lines[at].rstrip("\r\n"))
            yield [quoted.replace('""', '"') or bare for quoted, bare in fields]
            at += 1
        else:
            yield row
            at += reader.line_num


def _barred_rows(text: str) -> Iterator[list[str]]:
    """An SAP list. A bar inside a text is told from the others by its position."""
    bars: list[int] = []
    for line in map(str.strip, _lines(text)):
        if not line.startswith("|") or _RULE.fullmatch(line):
            yield []
            continue
        row = line.removesuffix("|").split("|")[1:]
        if len(row) >= len(bars) > 2 and all(line[at : at + 1] == "|" for at in bars[:-1]):
            aligned = len(line) == bars[-1] + 1
            row = [line[a + 1 : b] for a, b in pairwise(bars)] if aligned else row
        if len(row) >= len(bars):
            bars = [match.start() for match in re.finditer(r"\|", line)]
        yield row


def _is_spaced(lines: list[str]) -> bool:
    """Words over as many numbers: "TBF TTR", then "120 4"."""
    rows = [line.split() for line in lines]
    if len(rows) < 2 or len(rows[0]) < 2 or not all(word.isalpha() for word in rows[0]):
        return False
    numbers = all(cell[0].isdigit() for row in rows[1:] for cell in row)
    thousands = all(re.fullmatch(r"\d{3}([.,]\d+)?", row[-1]) for row in rows[1:])
    return {len(row) for row in rows} == {len(rows[0])} and numbers and not thousands


def _aligned_columns(lines: list[str]) -> list[int]:
    """Where the columns start, if two spaces or more run down the whole table."""
    gaps = [len(re.findall(r"\S {2,}(?=\S)", line)) for line in lines]
    usual = Counter(gaps).most_common(1)[0][0] if gaps else 0
    if not usual:
        return []
    table = [line for line, count in zip(lines, gaps, strict=True) if count >= usual]
    inked = [any(line[at : at + 1].strip() for line in table) for at in range(max(map(len, table)))]
    return [0, *(m.end() for m in re.finditer(b"\x01\x00{2,}(?=\x01)", bytes(inked)))]
