import numpy as np
import pytest

from analysis.charts.availability import availability_chart
from analysis.charts.paper import paper_chart
from analysis.stats.fitting import FitOptions, Method
from analysis.stats.laws import Lognormal
from analysis.studies.availability import availability_of
from analysis.studies.ledger import Machine
from analysis.studies.life import Choice, life_of, with_choice
from analysis.studies.repairs import repairs_of
from tests.analysis.stats.samples import simulated
from tests.histories import machine_of, row

REPAIRS = simulated(Lognormal(1.5, 0.3), 30).time


@pytest.fixture(scope="module")
def machine():
    return machine_of(*(row(tbf=10 * (i + 1), ttr=ttr) for i, ttr in enumerate(REPAIRS)))


def under(machine, choice):
    return Machine(machine.id, with_choice(machine.ledger, choice))


def test_repair_times_get_the_law_that_fits_them(machine):
    law = repairs_of(machine).estimate.law
    assert law.name != "exponential"
    assert law.quantile(0.9) == pytest.approx(np.quantile(REPAIRS, 0.9), rel=0.1)


def test_a_law_that_does_not_fit_gives_way_to_the_observed_times(machine):
    repairs = repairs_of(under(machine, Choice(repair_law="exponential")))
    assert repairs.estimate.law.quantile(0.9) == pytest.approx(np.log(10) * REPAIRS.mean())
    assert [finding.code for finding in repairs.findings] == ["poor_repair_fit"]
    assert repairs.answer.endswith(f"within {np.sort(REPAIRS)[26]:.3g}\u00a0h.")


def test_flat_rate_repairs_get_no_law():
    repairs = repairs_of(machine_of(*(row(tbf=life, ttr=10) for life in (50, 80, 90))))
    assert (repairs.answer, repairs.estimate) == (
        "Repairs are recorded as taking 10\u00a0h each.",
        None,
    )


def test_weibull_paper_has_the_failures_at_their_ranks_and_a_line_of_slope_beta(machine):
    life = life_of(under(machine, Choice(FitOptions(method=Method.RRY))))
    figure = paper_chart(life.estimate).figure
    _band, line, points = figure.data
    assert figure.layout.xaxis.type == "log"
    assert points.y[0] == pytest.approx(np.log(-np.log(1 - 0.7 / 30.4)))
    drawn, regressed = (np.polyfit(np.log(trace.x), trace.y, 1) for trace in (line, points))
    assert drawn == pytest.approx(regressed)


def test_the_three_availabilities_count_repairs_then_waiting_then_planned_stops():
    rows = [
        row("2024-01-02 21:00", downtime=4, ttr=1),
        row("2024-01-03 08:00", downtime=2, kind="preventive"),
        row("2024-01-04 20:00", downtime=4, ttr=2),
    ]
    study = availability_of(machine_of(*rows, start="2024-01-01", end="2024-01-05 04:00"))
    # 90 h of running in 100 h: 45/46.5, 45/49 and 90/100.
    assert [figure.value for figure in study.figures] == ["96.8%", "91.8%", "90%"]
    curve = availability_chart(study).figure.data[0].y
    assert (curve[0], curve[-1]) == pytest.approx((1, 45 / 46.5), rel=1e-4)
