"""Writes tables in each supported format, with nothing of the code under test."""

import csv
import datetime
import html
import io
import quopri
import zipfile

import openpyxl

from equipment.importing import Options, read_history


def read(text, **options):
    data = text.encode() if isinstance(text, str) else text
    return read_history(data, "press.csv", Options(**options))


def log(headings, *rows):
    lines = (f"A;2024-01-{13 + n};{row}\n" for n, row in enumerate(rows))
    return f"Machine;Date;{headings}\n" + "".join(lines)


def roles(reading):
    return {column.heading: column.role for column in reading.columns if column.role}


def places(reading):
    return [(problem.row, problem.column, problem.rejects) for problem in reading.problems]


def as_csv(rows, separator=",", encoding="utf-8"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue().encode(encoding)


def as_xlsx(sheets, change=None):
    """`sheets` is rows, or rows by name. `change` may edit the workbook before it is saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def as_html(rows):
    body = "".join("<tr>" + "".join(f"<td>{html.escape(str(c))}" for c in row) for row in rows)
    return f"<html><body><table border=1>{body}</table></body></html>".encode()


def as_mhtml(rows):
    return (
        b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="part"\n\n--part\n'
        b"Content-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n"
        + quopri.encodestring(as_html(rows))
        + b"\n--part--\n"
    )


def as_xml(rows):
    def cell(value):
        if isinstance(value, datetime.datetime):
            return f'<Cell><Data ss:Type="DateTime">{value.isoformat()}.000</Data></Cell>'
        sort = "String" if isinstance(value, str) else "Number"
        return f'<Cell><Data ss:Type="{sort}">{html.escape(str(value))}</Data></Cell>'

    body = "".join("<Row>" + "".join(map(cell, row)) + "</Row>" for row in rows)
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
        f'<Worksheet ss:Name="A"><Table>{body}</Table></Worksheet></Workbook>'
    ).encode()


def as_sap_list(rows):
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    lines = [
        "|"
        + "|".join(str(cell).ljust(width) for cell, width in zip(row, widths, strict=True))
        + "|"
        for row in rows
    ]
    rule = "-" * len(lines[0])
    return "\r\n".join(["02.09.2024  List  1", rule, lines[0], rule, *lines[1:], rule]).encode()


def as_ods(rows):
    """A cell given as bytes is written as it is."""

    def cell(value):
        if isinstance(value, bytes):
            return value.decode()
        if isinstance(value, str):
            text = f"<text:p>{html.escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        if isinstance(value, datetime.datetime):
            kind = f'"date" office:date-value="{value.isoformat()}"'
        else:
            kind = f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}></table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    return as_zip(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="A">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def as_zip(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as package:
        for name, content in members.items():
            package.writestr(name, content)
    return out.getvalue()
