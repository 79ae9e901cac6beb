"""A Word document to edit: real headings, paragraphs and tables, with charts as pictures."""

import base64
import io
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor

from analysis.reports import snapshot as blocks
from analysis.reports.renderers._one_page import zoom_to_fit
from analysis.reports.renderers.paper import (
    column_widths,
    figures_across,
    logo_size,
    on_paper,
    reads_from_right,
)
from analysis.reports.renderers.stills import still
from analysis.reports.renderers.typesetting import PPI, drawing_png, formula_picture
from fmdsite._text import clean_text

WIDTH, TALLEST = Cm(17), Cm(21)
BLUE, MUTED, INK, RULE = "00619A", "56606E", "1F2937", "DFE3E8"
# name: (points, bold, colour, points before, points after)
_STYLES = {
    "Normal": (9.5, False, INK, 0, 6),
    "Title": (17, True, INK, 2, 4),
    "Subtitle": (10, False, INK, 0, 2),
    "Heading 1": (14, True, BLUE, 16, 6),
    "Heading 2": (11.5, True, INK, 12, 4),
    "Caption": (9.5, True, INK, 6, 3),
    "Footer": (8, False, MUTED, 0, 0),
    "Company": (12, True, BLUE, 0, 0),
    "Answer": (10.5, False, INK, 6, 6),
    "Finding": (8.5, False, INK, 4, 4),
    "Warning": (8.5, False, INK, 4, 4),
    "Note": (8, False, MUTED, 2, 4),
    "Key label": (8, False, MUTED, 3, 3),
    "Key value": (13, True, INK, 0, 0),
    "Cell": (8, False, INK, 2, 2),
    "Cell number": (8, False, INK, 2, 2),
}
_SHADES = {"Answer": "F3F7FA", "Finding": "EAF4FB", "Warning": "FFF6E0"}


def render(snapshot: blocks.Snapshot) -> bytes:
    zoom = zoom_to_fit(snapshot, _STYLES) if snapshot.brief else 1.0
    document = _blank(snapshot, zoom)
    _cover(document, snapshot)
    for rank, chapter in enumerate(snapshot.printed):
        opening = len(document.paragraphs) if rank == 1 else None
        if not snapshot.brief:
            _write(document, chapter.title, "Heading 1")
        for *firsts, last in on_paper(chapter):
            before = len(document.element.body) - 1  # the page's settings stay last
            for block in firsts:
                _add(document, block)
            for element in document.element.body[before:-1]:
                for paragraph in element.iter(qn("w:p")):
                    paragraph.get_or_add_pPr().keepNext_val = True
            _add(document, last)
        if opening is not None:
            document.paragraphs[opening].paragraph_format.page_break_before = True
    for picture in document.inline_shapes if zoom < 1 else ():
        picture.width, picture.height = round(zoom * picture.width), round(zoom * picture.height)
    saved = io.BytesIO()
    document.save(saved)
    return saved.getvalue()


def _element(tag: str, *children: Any, **attributes: Any) -> Any:
    element = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(v) for name, v in attributes.items()})
    element.extend(children)
    return element


def _write(container: Any, text: str, style: str = "Normal") -> Any:
    return container.add_paragraph(clean_text(text), style)


def _blank(snapshot: blocks.Snapshot, zoom: float) -> Any:
    document = docx.Document()
    about = document.core_properties
    about.title, about.author = clean_text(snapshot.title)[:255], clean_text(snapshot.company)[:255]
    about.comments = ""
    page = document.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
    for name in _STYLES:
        _restyle(document.styles, name, snapshot.language, zoom)
    document.styles["Caption"].paragraph_format.keep_with_next = True
    document.styles["Cell number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    for name in ("Footer", "Company"):
        document.styles[name].paragraph_format.tab_stops.add_tab_stop(WIDTH, WD_TAB_ALIGNMENT.RIGHT)
    footer = page.footer.paragraphs[0]
    for text, field in ((f"{clean_text(snapshot.title)}\t", "PAGE"), (" / ", "NUMPAGES")):
        footer.add_run(text)
        footer._p.append(_element("fldSimple", _element("r"), instr=field))
    return document


def _restyle(styles: Any, name: str, language: str, zoom: float) -> None:
    size, bold, colour, *spaces = _STYLES[name]
    size, before, after = (zoom * points for points in (size, *spaces))
    style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs"):
        inherited.getparent().remove(inherited)
    if name in _SHADES:
        style.element.get_or_add_pPr().append(_element("shd", val="clear", fill=_SHADES[name]))
    font, layout = style.font, style.paragraph_format
    font.name, font.size, font.bold, font.cs_bold = "Arial", Pt(size), bold, bold
    font.color.rgb = RGBColor.from_string(colour)
    style.element.rPr.extend([_element("szCs", val=int(2 * size)), _element("lang", val=language)])
    layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.0


def _cover(document: Any, snapshot: blocks.Snapshot) -> None:
    if snapshot.company or snapshot.logo:
        letterhead = _write(document, snapshot.company, "Company").add_run("\t")
    if snapshot.logo:
        logo, width = io.BytesIO(base64.b64decode(snapshot.logo)), logo_size(snapshot.logo)[0]
        letterhead.add_picture(logo, Pt(width))
    _write(document, snapshot.title, "Title")
    _write(document, snapshot.subtitle, "Subtitle")
    _write(document, snapshot.details, "Note")


def _add(document: Any, block: blocks.Block) -> None:
    match block:
        case blocks.Heading():
            _write(document, block.text, "Heading 2")
        case blocks.Sentence():
            _write(
                document, block.text, "Normal" if block.style == "plain" else block.style.title()
            )
        case blocks.Finding():
            paragraph = _write(document, "", "Warning" if block.warning else "Finding")
            paragraph.add_run(clean_text(block.message)).bold = True
            paragraph.add_run(f" {clean_text(block.remedy)}")
        case blocks.Figures():
            _figures(document, block.figures)
        case blocks.Formula():
            _picture(document, formula_picture(block.math, "png"), block.text)
        case blocks.Comment():
            _comment(document, block)
        case _:
            _titled(document, block)


def _titled(document: Any, block: blocks.Table | blocks.Chart | blocks.Drawing) -> None:
    if block.title:
        _write(document, block.title, "Caption")
    if isinstance(block, blocks.Table):
        _table(document, block)
    else:
        png = (
            still(block.figure, "png")
            if isinstance(block, blocks.Chart)
            else drawing_png(block.svg)
        )
        _picture(document, png, block.title).paragraph_format.keep_with_next = bool(block.caption)
    if block.caption or isinstance(block, blocks.Table):
        _write(document, block.caption, "Note")


def _comment(document: Any, comment: blocks.Comment) -> None:
    for line in filter(None, comment.text.splitlines()):
        paragraph = _write(document, line)
        if reads_from_right(line):
            paragraph._p.get_or_add_pPr().append(_element("bidi"))
            paragraph.runs[0].font.rtl = True
    _write(document, comment.author, "Note")


def _picture(document: Any, png: bytes, description: str) -> Any:
    paragraph = document.add_paragraph()
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    width, height = (Pt(72 * int.from_bytes(png[at : at + 4]) / PPI) for at in (16, 20))
    fit = min(1, WIDTH / width, TALLEST / height)
    picture = paragraph.add_run().add_picture(io.BytesIO(png), round(fit * width))
    picture._inline.attrib.update({"distL": "0", "distR": "0"})
    picture._inline.docPr.set("descr", clean_text(description))
    return paragraph


def _grid(document: Any, shares: list[float], rules: tuple[str, ...]) -> Any:
    table = document.add_table(0, len(shares))
    table.autofit = False
    for column, share in zip(table.columns, shares, strict=True):
        column.width = round(share * WIDTH)
    lines = (_element(side, val="single", sz=4, color=RULE) for side in rules)
    margins = (_element(side, w=60, type="dxa") for side in ("left", "right"))
    layout = table._tbl.tblPr.find(qn("w:tblLayout"))
    layout.addprevious(_element("tblBorders", *lines))
    layout.addnext(_element("tblCellMar", *margins))
    return table


def _figures(document: Any, figures: list[blocks.Figure]) -> None:
    across = figures_across(len(figures), max(len(figure.value) for figure in figures))
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    table = _grid(document, [1 / across] * across, sides)
    for first in range(0, len(figures), across):
        row = table.add_row()
        row._tr.get_or_add_trPr().append(_element("cantSplit"))
        for cell, figure in zip(row.cells, figures[first:], strict=False):
            cell._tc.clear_content()
            _write(cell, figure.label, "Key label")
            _write(cell, figure.value, "Key value")
            _write(cell, figure.note, "Key label")
    _write(document, "", "Footer")  # Word would join two tables that touch


def _table(document: Any, block: blocks.Table) -> None:
    """Rows are written as XML: python-docx's own cells take minutes on a large plant."""
    table = _grid(document, column_widths(block), ("bottom", "insideH"))
    widths = [column.width.twips for column in table.columns]
    names = ("Cell number" if column.numeric else "Cell" for column in block.columns)
    styles = [document.styles[name].style_id for name in names]
    for rank, row in enumerate([tuple(column.label for column in block.columns), *block.rows]):
        rules = [_element("cantSplit"), *[_element("tblHeader")] * (rank == 0)]
        cells = (_cell(*cell, rank == 0) for cell in zip(row, styles, widths, strict=True))
        table._tbl.append(_element("tr", _element("trPr", *rules), *cells))


def _cell(text: str, style: str, width: int, heading: bool) -> Any:
    run, layout = _element("r"), _element("pPr", _element("pStyle", val=style))
    if heading:
        run.append(_element("rPr", _element("b")))
        layout.append(_element("keepNext"))
    run.add_t(clean_text(text))
    size = _element("tcPr", _element("tcW", w=width, type="dxa"))
    return _element("tc", size, _element("p", layout, run))
