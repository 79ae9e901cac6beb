"""Lives in kilometres: on a simulated fleet, and on meters that are replaced or mistyped."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, optimize, stats

from analysis.studies.digest import Digest
from analysis.studies.family import compare
from analysis.studies.ledger import build_ledger
from analysis.studies.policy import Overrides
from equipment.calendars import WorkingCalendar
from equipment.history import History
from equipment.importing import read_history
from tests.trucks import BETA, ETA, HEADINGS, as_csv, truck_rows

COSTS = Overrides("age", {"corrective_cost": 5000, "preventive_cost": 500})


def history_of(data):
    return History.of_rows(read_history(data, "A").rows)


def results(history):
    return {each["code"]: each for each in Digest(build_ledger(history), COSTS).machines()}


def truck(*readings, heading="Odometer (km)"):
    """A failure every 40 days."""
    days = pd.date_range("2024-01-13", periods=len(readings), freq="40D").date
    return history_of(as_csv(zip(days, readings, strict=True), ["Date", heading]))


def lives_in_km(ledger):
    return (ledger.lives.time / ledger.machines["unit"].iloc[0].hours).tolist()


def best_age(beta, eta):
    law = stats.weibull_min(beta, scale=eta)

    def cost(age):
        return (500 * law.sf(age) + 5000 * law.cdf(age)) / integrate.quad(law.sf, 0, age)[0]

    return optimize.minimize_scalar(cost, bounds=(100, 2 * eta), method="bounded").x


@pytest.fixture(scope="module")
def fleet():
    return truck_rows(rates=(350, 700, 1200), days=6000, since=datetime.datetime(2006, 1, 2))


def test_a_fleet_used_unevenly_gives_back_its_law_and_its_t_star_in_kilometres(fleet):
    history = history_of(as_csv(fleet))
    for found in results(history).values():
        usage = found["usage"]
        assert usage["fit"]["beta"] == pytest.approx(BETA, rel=0.2)
        assert usage["fit"]["eta"] == pytest.approx(ETA, rel=0.1)
        assert usage["t_star"] == pytest.approx(best_age(BETA, ETA), rel=0.2)
        own = best_age(usage["fit"]["beta"], usage["fit"]["eta"])
        assert usage["t_star"] == pytest.approx(own, rel=0.01)


def test_pooled_trucks_give_the_fit_of_their_kilometres(fleet):
    ledger = build_ledger(history_of(as_csv(fleet)))
    study = compare(ledger)
    table = pd.DataFrame(fleet, columns=HEADINGS)
    lives = table.groupby("Equipment")["Odometer (km)"].diff().dropna()
    beta, _location, eta = stats.weibull_min.fit(lives, floc=0)
    assert study.pooled.law.beta == pytest.approx(beta, rel=0.01)
    assert study.pooled.law.eta / study.unit.hours == pytest.approx(eta, rel=0.01)
    assert "Nothing shows that these machines fail differently" in study.answer.text


def test_a_family_lends_kilometres_to_a_slow_truck_with_one_life():
    rows = truck_rows(rates=(900, 1000), days=2000)
    for day, reading in ("2020-06-01", 9000), ("2023-06-01", 45000), ("2025-06-01", 69000):
        kind = "Inspection" if reading == 69000 else "Corrective"
        rows.append(["SLOW", "Trucks", f"{day} 08:00", kind, 6, 5000, reading])
    advice = results(history_of(as_csv(rows)))["SLOW"]["usage"]["advice"]
    assert advice["period"] == pytest.approx(best_age(BETA, ETA), rel=0.25)


@pytest.mark.parametrize("hours", [24, 8])
def test_hours_and_availability_are_those_of_the_same_history_with_no_meter(hours):
    rows, calendar = truck_rows(rates=(500,)), WorkingCalendar(hours, 6)
    metered, timed = (
        replace(history_of(as_csv([row[:n] for row in rows], HEADINGS[:n])), calendar=calendar)
        for n in (7, 6)
    )
    one, other = results(metered)["T-1"], results(timed)["T-1"]
    for name in ("mtbf", "mttr", "availability"):
        assert one[name] == pytest.approx(other[name], rel=1e-9 if hours == 24 else 0.01)
    assert "usage" not in other
    assert one["usage"]["mtbf"] == pytest.approx((rows[-1][-1] - rows[0][-1]) / (len(rows) - 1))


@pytest.mark.parametrize(
    "readings",
    [
        (80000, 88000, 960000, 104000, 112000, 120000),
        (80000, 88000, 9600, 104000, 112000, 120000),
        (80000, 88000, 86000, 104000, 112000, 120000),
        (8000, 88000, 96000, 104000, 112000, 120000),
        (80000, 88000, 96000, 104000, 112000, 1200000),
        (80000, 88000, 96000, 104000, 112000, 102000),
        (80000, 88000, 96000, 3000, 11000, 19000),
        (80000, 88000, 96000, 404000, 412000, 420000),
    ],
    ids=["long", "short", "back", "first", "last", "last back", "new meter", "used meter"],
)
def test_a_mistyped_reading_or_another_meter_leaves_the_lives_right(readings):
    history = truck(*readings)
    assert lives_in_km(build_ledger(history)) == pytest.approx([8000] * 5)
    assert "meter_mended" in results(history)["A"]["findings"]


def test_a_zero_is_a_meter_that_nobody_read():
    assert lives_in_km(build_ledger(truck(80000, 0, 0, 104000))) == pytest.approx([8000] * 3)


def test_a_busy_season_is_no_leap():
    runs = [40, 30, 50, 4000, 5200, 20, 60, 30, 45, 35, 4400, 25]
    assert lives_in_km(build_ledger(truck(*np.cumsum([500, *runs])))) == pytest.approx(runs)


def test_a_meter_that_is_no_total_is_not_used():
    found = results(truck(9000, 4000, 3000, 7000, 2000, 1000))["A"]
    assert (found["mtbf"], found["usage"]["mtbf"]) == (960, None)
    assert "meter_unused" in found["findings"]


def test_an_hour_meter_that_outruns_the_clock_is_pointed_out():
    found = results(truck(80000, 88000, 96000, heading="Hour meter"))["A"]
    assert (found["clock"], "meter_unused" in found["findings"]) == ("calendar", True)


def test_dated_lives_in_kilometres_take_their_hours_from_the_dates():
    found = results(truck(5000, 9000, 6000, 9000, heading="TBF (km)"))["A"]
    assert found["usage"]["mtbf"] == pytest.approx(7250)
    assert found["mtbf"] == pytest.approx(7250 / 200 * 24)  # 24,000 km in 120 days


def test_two_readings_give_a_bare_list_its_hours():
    readings = {"machine": 0, "taken": pd.to_datetime(["2024-01-01", "2024-01-11"])}
    readings = pd.DataFrame(readings | {"value": [1000, 2000]})  # 100 miles a day
    history = history_of(b"TBF (km)\n6000\n10093.44")
    history = replace(history, machines=history.machines.assign(meter_unit="mi"), readings=readings)
    assert results(history)["A"]["mtbf"] == pytest.approx(50 * 24)


def test_a_bare_list_in_kilometres_is_never_added_to_hours():
    lives = [6700, 9120, 12200, 7400, 10100]
    listed = read_history(as_csv([(n, 500) for n in lives], ["TBF (km)", "TTR (h)"]), "A").rows
    pump = read_history(b"TBF (h)\n100\n300", "P").rows
    history = History.of_rows(pd.concat([listed, pump]).fillna({"tbf_unit": ""}))
    found, fit = results(history)["A"], stats.weibull_min.fit(lives, floc=0)
    assert (found["mtbf"], found["availability"], found["mttr"]) == (None, None, 500)
    assert found["usage"]["mtbf"] == pytest.approx(np.mean(lives))
    assert found["usage"]["t_star"] == pytest.approx(best_age(fit[0], fit[2]), rel=1e-3)
    assert found["usage"]["advice"]["yearly_saving"] is None
    ledger = build_ledger(history)
    assert Digest(ledger).overview.totals.mtbf == 200
    assert [member.code for member in compare(ledger).members] == ["A"]
