"""A chart redrawn for paper must put every mark where Plotly does."""

import io

import numpy as np
import pytest
from django.utils import translation
from PIL import Image

from analysis.charts import theme
from analysis.reports import freezing
from analysis.reports.renderers.stills import redrawn, still


def frozen(figure):
    return next(freezing.charts(theme.Chart("", figure))).figure


def ticks_of(axis):
    return axis.get_major_formatter().format_ticks(axis.get_ticklocs())


def test_a_log_axis_takes_its_range_and_notes_in_powers_and_its_data_as_values():
    figure = theme.figure(xaxis={"type": "log", "range": [1, 3]})
    figure.add_scatter(x=np.array([20.0, 200, 500]), y=np.array([1, np.nan, 3]), mode="lines")
    figure.add_annotation(x=2, y=1, text="here").add_vline(50)
    axes = redrawn(frozen(figure)).axes[0]
    curve, upright = axes.lines
    assert (axes.get_xscale(), axes.get_xlim()) == ("log", (10, 1000))
    np.testing.assert_array_equal(curve.get_xydata(), [[20, 1], [200, np.nan], [500, 3]])
    assert list(upright.get_xdata()) == [50, 50]
    assert axes.texts[0].xy == (100, 1)


@pytest.mark.parametrize(
    ("mode", "second"), [("stack", (0, 2)), ("overlay", (0, 0)), ("group", (0.2, 0))]
)
def test_bars_stand_as_their_mode_says(mode, second):
    figure = theme.figure(barmode=mode).add_bar(x=["a", "b"], y=[2, 1]).add_bar(x=["a"], y=[5])
    bar = redrawn(frozen(figure)).axes[0].patches[-1]
    assert (bar.get_center()[0], bar.get_y(), bar.get_height()) == pytest.approx((*second, 5))


def test_a_second_axis_has_its_own_scale_and_the_readers_decimal_mark():
    right = {"overlaying": "y", "range": [0.99, 1], "tickformat": ".1%"}
    figure = theme.figure(yaxis2=right).add_bar(x=[0], y=[70])
    figure.add_scatter(x=[0], y=[0.995], yaxis="y2", mode="lines")
    with translation.override("fr"):
        left, right = redrawn(frozen(figure)).axes
        assert "99,4\u00a0%" in ticks_of(right.yaxis)
    assert left.get_ylim()[1] > 70
    assert right.lines[0].get_ydata()[0] == 0.995


def test_users_text_is_drawn_as_typed_and_the_charts_own_tags_are_not():
    names = ["<b>x</b>", "%{y} & $a$"]
    ticks = {"tickvals": [0, 1], "ticktext": [f"<b>{theme.plain(name)}</b>" for name in names]}
    figure = theme.figure(xaxis=ticks).add_bar(x=[0, 1], y=[1, 2])
    assert ticks_of(redrawn(frozen(figure)).axes[0].xaxis) == names


def test_arabic_letters_are_joined_and_run_from_the_right():
    """In ا + بببب, the alif stands alone at the right, and the four others make one stroke."""
    hidden = {"visible": False, "showgrid": False}
    figure = theme.figure(xaxis=hidden, yaxis=hidden)
    figure.add_annotation(x=0.5, y=0.5, text="ابببب", font_size=60)
    picture = np.array(Image.open(io.BytesIO(still(frozen(figure), "png"))).convert("L"))
    inked = (picture[60:-60, 60:-60] < 128).any(axis=0)
    starts, ends = np.flatnonzero(np.diff(inked)).reshape(-1, 2).T
    stroke, alif = ends - starts
    assert stroke > 8 * alif
