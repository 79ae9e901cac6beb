"""Keeps a chart light however long the history, and says so in its caption."""

import numpy as np
from django.utils.translation import gettext as _

from fmdsite.display import number

MOST_POINTS = 1000


def thinned(points: int, most: int = MOST_POINTS) -> np.ndarray:
    """The positions of the points to draw, the first and the last among them."""
    return np.linspace(0, points - 1, min(points, most)).round().astype(int)


def noting_thinning(caption: str, points: int, most: int = MOST_POINTS) -> str:
    if points <= most:
        return caption
    note = _("Only %(drawn)s points are drawn, taken at even steps. The figures use them all.")
    return f"{caption} {note % {'drawn': number(most)}}".lstrip()


def noting_first(caption: str, ranked: int, most: int) -> str:
    """For a chart that draws only the top of a ranking."""
    if ranked <= most:
        return caption
    note = _("Only the first %(count)s are drawn.") % {"count": number(most)}
    return f"{caption} {note}".lstrip()
