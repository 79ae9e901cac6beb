import numpy as np
import pytest

from analysis.studies.ledger import build_ledger
from analysis.studies.trend import fleet_trend, trend_findings
from tests.gaps import STEADY, WORSENING, dated
from tests.histories import history_of, row


def listed(lives, equipment, **fields):
    return [row(equipment=equipment, tbf=life, **fields) for life in lives]


@pytest.fixture(scope="module")
def ledger():
    slipped = np.sort(STEADY + np.arange(30))[[*range(10), 11, 10, *range(12, 30)]]
    rows = [
        *listed(WORSENING, "worse"),
        *listed(WORSENING[::-1], "better"),
        *listed(STEADY, "steady"),
        *listed(np.sort(STEADY), "sorted"),
        *listed(slipped, "sorted but for a slip"),
        *listed(np.sort(STEADY), "suspensions last"),
        row(equipment="suspensions last", tbf=5, suspended=True),
        *listed(WORSENING, "grouped", count=2),
        *listed(WORSENING, "set apart"),
        *listed([900, 70], "set apart", suspended=True),
        row("2020-01-01", equipment="one row"),
    ]
    return build_ledger(history_of(*rows))


def test_only_machines_whose_order_is_real_and_drifts_get_the_finding(ledger):
    found = {
        ledger.machines["code"][key]: own for key, own in trend_findings(ledger).items() if own
    }
    assert set(found) == {"worse", "better"}
    assert found["worse"][0].code == "trend"
    assert "faster" in found["worse"][0].message
    assert "slower" in found["better"][0].message
    assert fleet_trend(ledger).ordered.tolist() == [True] * 3 + [False] * 5 + [True]


def test_a_list_gets_the_closed_form_of_the_power_law(ledger):
    ages, trend = np.cumsum(WORSENING), fleet_trend(ledger)
    assert trend.laws.beta[0] == pytest.approx(30 / np.log(ages[-1] / ages).sum())
    assert trend.age[0] == pytest.approx(ages[-1])


def test_an_overhaul_sets_the_age_back_unless_the_failures_ignore_it():
    rows = [*dated(WORSENING, "just done"), *dated(WORSENING, "ignored")]
    rows += [row("2021-08-20 00:00", equipment="just done", kind="overhaul")]
    rows += [
        row(f"2020-{month}-15", equipment="ignored", kind="overhaul") for month in range(2, 13)
    ]
    rows += [row(f"2021-{month}-15", equipment="ignored", kind="overhaul") for month in range(1, 8)]
    rows += [row("2021-08-21 00:00", equipment="just done", kind="inspection")]
    ledger = build_ledger(history_of(*rows))
    assert fleet_trend(ledger).age == pytest.approx([24, ledger.machines["up"][1]])


def test_a_ledger_with_no_machine_has_no_trend(ledger):
    assert trend_findings(ledger.only([])) == {}
