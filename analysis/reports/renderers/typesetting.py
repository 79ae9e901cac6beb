"""Typst, with the fonts that ship with the product."""

from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Literal, cast

import typst
from django.conf import settings

FONTS = settings.ASSETS / "static" / "vendor" / "noto"
FAMILIES = ("Noto Sans", "Noto Sans Arabic", "DejaVu Sans")  # the last has the symbols
PPI = 220

Picture = Literal["svg", "png"]
_ALONE = f"""
#set page(width: auto, height: auto, margin: 3pt, fill: none)
#set text(font: ("{'", "'.join(FAMILIES)}"), size: 11pt)
"""


@cache
def _fonts() -> typst.Fonts:
    """The computer's own fonts come last, for the scripts that ours lack."""
    symbols = Path(str(distribution("matplotlib").locate_file("matplotlib/mpl-data/fonts/ttf")))
    return typst.Fonts(font_paths=[str(FONTS), str(symbols)])


def typeset(source: str, form: Literal["pdf"] | Picture, **data: str) -> bytes:
    """`data` reaches the source as `sys.inputs`, and so is never read as markup."""
    compiler = typst.Compiler(root=FONTS, font_paths=_fonts(), sys_inputs=data)
    return cast(bytes, compiler.compile(source.encode(), format=form, ppi=PPI))


@cache
def formula_picture(math: str, form: Picture) -> bytes:
    source = '#math.equation(block: true, eval(sys.inputs.math, mode: "math"))'
    return typeset(_ALONE + source, form, math=math)


def drawing_png(svg: str) -> bytes:
    return typeset(_ALONE + '#image(bytes(sys.inputs.svg), format: "svg")', "png", svg=svg)
