import pandas as pd

from analysis.stats.total_time import Rate
from analysis.studies.no_law import no_law_of
from tests.histories import machine_of, row
from tests.reference import STUDIES


def test_the_metering_screw_is_told_that_the_two_methods_disagree():
    lives = pd.read_csv(STUDIES / "metering-screw.csv").iloc[:, 0]
    study = no_law_of(machine_of(*(row(tbf=life) for life in lives)))
    assert study.rate == Rate.RISING
    assert [finding.code for finding in study.answer.findings] == ["methods_disagree"]


def test_failures_found_at_inspections_get_a_reason_and_no_curve():
    study = no_law_of(machine_of(*(row(tbf=end, tbf_lower=end - 1) for end in range(2, 12))))
    assert study.curve is None
    assert "between two inspections" in study.answer.detail
