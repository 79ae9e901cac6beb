"""Advice on a history: what it takes to get an interval, and how much it may claim to save."""

import numpy as np
import pandas as pd
import pytest

from analysis.studies.ledger import Scope, build_ledger
from analysis.studies.plan import plan_of, wording
from analysis.studies.plan.tables import plan_records
from analysis.studies.policy import Overrides, policy_findings, recommend_fleet, recommend_machine
from analysis.studies.policy.overrides import NO_OVERRIDES
from analysis.studies.policy.replay import replay_advice
from analysis.studies.policy.sentences import explanation, headline, source_text
from analysis.studies.repairable.course import course_of
from equipment.history import History
from tests.advising import TEN_TO_ONE, advised, cut_ledgers, failures_by_day
from tests.histories import history_of, row
from tests.plans import lives
from tests.real import HISTORIES, real_history

START = pd.Timestamp("2020-01-01")
# Alone, these suggest wear (β 2.2) without proving it.
SUGGESTIVE = lives(2.1, count=12)


def at(hours, code="P-1", kind="corrective", **fields):
    moment = START + pd.Timedelta(hours=hours)
    return row(f"{moment:%Y-%m-%d %H:%M}", None, code, kind=kind, **fields)


def failing(gaps, code="P-1", since=0, **fields):
    return [at(since + hours, code, **fields) for hours in np.cumsum([0, *gaps])]


def first_of(*rows, costs=TEN_TO_ONE, **options):
    return recommend_fleet(build_ledger(history_of(*rows), **options), costs)[0]


@pytest.mark.parametrize(("plants", "machines"), [(1, 100), (6, 7)])
@pytest.mark.parametrize(
    ("beta", "mean_days", "least", "most"), [(1, 3, 0, 0.05), (1, 20, 0, 0.05), (2.5, 30, 0.8, 1)]
)
def test_plants_dated_by_day_get_intervals_only_if_they_wear(
    plants, machines, beta, mean_days, least, most
):
    random = np.random.default_rng(1)
    each = [advised(failures_by_day(random, machines, beta, mean_days, 365)) for _ in range(plants)]
    assert least <= pd.concat(each).mean() <= most


def test_a_fleet_shows_a_wear_that_none_of_its_machines_could_show_alone():
    rows = failures_by_day(np.random.default_rng(2), 40, 1.7, 140, 730)
    assert 4 < len(rows) / 40 - 1 < 5
    assert advised(rows).mean() > 0.6


def test_a_machine_that_seems_to_have_left_gets_no_interval_and_saves_nothing():
    worn = failing([200, 210, 190, 205, 195] * 4)
    assert first_of(*worn).period
    found = first_of(*worn, at(20_000, "P-2"))
    assert (bool(found.t_star), found.held, found.advice.saving) == (True, "gone", 0)
    assert "may have left the plant" in explanation(found)[0]


def test_failures_dated_by_month_are_not_said_to_be_too_few():
    found = first_of(*(row(f"2023-{month:02}-01") for month in range(1, 13)))
    assert headline(found) == "No interval can be advised from failures dated by month."


def test_one_breakdown_billed_in_two_parts_does_not_set_the_cost_of_a_failure():
    rows = failing([200, 210, 190, 205, 195] * 4, total_cost=50)
    rows[4]["total_cost"] = rows[5]["total_cost"] = 900_000
    source = first_of(*rows, costs=NO_OVERRIDES).case.source_of("corrective_cost")
    assert (source.value, source.outlier) == (50, 900_000)


def test_a_steady_machine_is_not_priced_by_the_overhauls_of_a_worsening_relative():
    worsening = np.diff(4000 * np.linspace(0, 1, 40) ** (1 / 3))
    history = history_of(
        *failing([200, 210, 190, 205, 195] * 4),
        *(at(hours, kind="replacement", total_cost=100) for hours in (500, 1500)),
        *failing(worsening, "P-2"),
        *(at(hours, "P-2", "overhaul", total_cost=9000) for hours in (5, 10)),
        family="Pumps",
    )
    steady, worse = recommend_fleet(build_ledger(history)).values()
    assert (steady.case.terms.preventive_cost, worse.case.worsening) == (100, True)
    assert worse.case.terms.preventive_cost == 9000


def test_a_few_machines_that_wear_are_found_among_many_that_do_not():
    random = np.random.default_rng(3)
    wearing = failures_by_day(random, 3, 2.5, 20, 730, "W")
    found = advised(failures_by_day(random, 200, 1, 30, 730), wearing)
    assert set(found.index[found]) == {"W0", "W1", "W2"}


def test_the_more_machines_are_searched_in_vain_the_more_one_must_show():
    def among(machines):
        others = [one for n in range(machines) for one in failing(lives(0.9, 500), f"R{n}")]
        return first_of(*failing(SUGGESTIVE), *others)

    few, many = among(2), among(120)
    assert few.case.lives.wear_chance > many.case.lives.wear_chance + 0.1
    assert many.period is None
    assert many.t_star == pytest.approx(few.t_star)
    # The same lives, as a list of one part's, are taken to wear.
    assert first_of(*(row(tbf=life) for life in SUGGESTIVE)).period


def test_a_component_is_judged_by_that_component_on_the_other_machines():
    rows = failing(lives(1.8, count=6), component="seal")
    for n in range(12):
        rows += failing(lives(2.2, count=6), f"M{n}", component="seal")
        rows += failing(lives(0.7, 200), f"M{n}", since=1, component="sensor")
    assert first_of(*rows, scope=Scope(component="seal")).period
    assert first_of(*rows).period is None


@pytest.mark.parametrize("scope", [Scope(), Scope(component="seal")])
def test_a_machine_gets_the_same_advice_alone_and_in_its_plant(plant, add_machine, scope):
    pump = add_machine("P-1", SUGGESTIVE, family="Pumps")
    add_machine("P-2", lives(2, count=8), family="Pumps")
    for n in range(3):
        add_machine(f"W-{n}", lives(3, 600, 16))
    plant.interventions.update(component="seal")
    whole = recommend_fleet(build_ledger(History.of_plant(plant), scope=scope), TEN_TO_ONE)
    own = build_ledger(History.of_plant(plant, [pump.pk]), scope=scope)
    alone = recommend_machine(own.machine(pump.pk), TEN_TO_ONE)
    assert vars(alone.advice) == pytest.approx(vars(whole[pump.pk].advice))
    assert alone.period


def test_ten_days_are_not_scaled_up_to_a_year():
    gaps = np.array(lives(3, 11))
    found = first_of(*failing(gaps))
    assert gaps.sum() < 240
    advice = found.advice
    assert advice.saving_high < 25 * 10
    assert advice.saving == pytest.approx(advice.gain * 24 * 10, rel=0.05)
    assert advice.cost + advice.saving == pytest.approx(24 * 10, rel=0.05)
    assert "Over the 10 days on record" in explanation(found)[0]
    assert ("short_record", True) in [(one.code, one.warning) for one in policy_findings(found)]


def test_no_saving_exceeds_what_the_failures_have_cost():
    """Renewed every 600 h, it seldom fails. Left alone, it fails nine times a year."""
    rows, hours = [at(0)], 0
    for life in lives(3, count=60):
        hours += min(life, 600)
        rows.append(at(hours, kind="corrective" if life < 600 else "replacement"))
    ledger = build_ledger(history_of(*rows))
    cost = 10 * sum(one["kind"] == "corrective" for one in rows) / (hours / 8766)
    (line,) = plan_records(plan_of(ledger, recommend_fleet(ledger, TEN_TO_ONE)))
    assert 0 < line["saving"] < line["saving_high"] <= cost < 40
    assert line["saving_on_today"] <= cost


def test_one_invoice_does_not_set_the_cost_of_a_failure():
    rows = failing(lives(), total_cost=120.0)
    rows[5]["total_cost"] = 90_000.0
    found = first_of(*rows, costs=Overrides(None, {"preventive_cost": 100.0}))
    assert (found.case.terms.corrective_cost, found.period) == (120, None)
    assert "90,000" in source_text(found.case.source_of("corrective_cost"), found.case)


def test_a_single_invoice_gives_t_star_and_no_advice():
    rows = failing(lives())
    rows[5]["total_cost"] = 90_000.0
    found = first_of(*rows, costs=Overrides(None, {"preventive_cost": 100.0}))
    assert (bool(found.t_star), found.period, found.held) == (True, None, "one_invoice")
    rows = [one | {"family": "Pumps"} for one in rows + failing(lives(), "P-2", total_cost=900.0)]
    helped = first_of(*rows, costs=Overrides(None, {"preventive_cost": 100.0}))
    assert helped.case.source_of("corrective_cost").stops == 26
    assert helped.period


def test_one_burst_carries_no_interval():
    watched = [at(hours, kind="inspection") for hours in range(0, 8600, 500)]
    found = first_of(*watched, *failing(lives(4, 30, 12), since=8600))
    assert found.best.gain > 0.5
    assert (found.period, found.held) == (None, "one_burst")
    assert found.advice.cost <= 13 * 10


def test_a_soaring_rate_is_not_carried_beyond_the_one_seen():
    ages = 20_000 * (np.arange(1, 61) / 60) ** (1 / 8)
    ledger = build_ledger(history_of(at(0), *map(at, ages)))
    costs = Overrides(None, {"corrective_cost": 10.0, "overhaul_cost": 1.0})
    found, seen = recommend_fleet(ledger, costs)[0], 5000 / (ages > 15_000).sum()
    assert found.case.ageing.law.hazard(20_000) > 2 / seen
    assert found.run_to_failure.failures <= 8766 / seen * 1.001
    assert found.best.saving_high <= 61 * 10 * 8766 / 20_000 * 1.001
    figures = {one.label: one.value for one in course_of(ledger.machine(0)).answer.figures}
    assert float(figures["MTBF now"].split()[0]) == pytest.approx(seen, rel=0.01)


def test_dates_cannot_carry_an_interval_of_a_day():
    rows = [
        row(f"{day:%Y-%m-%d}")
        for day in START + pd.to_timedelta(np.cumsum([2, 3, 4, 3, 1, 3, 5] * 12), "D")
    ]
    found = first_of(*rows, costs=Overrides(None, {"corrective_cost": 100, "preventive_cost": 1}))
    assert (bool(found.t_star), found.period, found.held) == (True, None, "dated_by_day")


def test_an_interval_that_its_latest_lives_belie_is_withheld():
    regular = lives(5, count=60)
    lately = [150, 1700, 120, 1600, 200, 1500] * 3
    assert first_of(*failing(regular)).period
    found = first_of(*failing(regular[:24] + lately))
    assert found.best.gain > 0.02
    assert (found.period, found.held) == (None, "not_borne_out")


@pytest.mark.parametrize(
    ("jobs", "cost"),
    [
        ([{"kind": "preventive", "total_cost": 4.0}] * 4, None),
        ([{"kind": "replacement", "total_cost": cost} for cost in (90.0, 110.0)], 100),
        ([{"kind": "overhaul", "total_cost": 300.0}] * 2, 300),
        ([{"kind": "replacement", "total_cost": cost} for cost in (9.0, 20, 40, 900, 1500)], None),
        ([{"kind": "replacement", "total_cost": 100.0, "component": "pump"}] * 2, None),
        ([{"kind": "replacement", "total_cost": 100.0, "component": "Belt"}] * 2, 100),
    ],
    ids=["greasing", "replacement", "overhaul", "unlike jobs", "another part", "the failing part"],
)
def test_a_recorded_job_prices_a_renewal_only_if_it_is_one(jobs, cost):
    rows = failing(lives(), total_cost=1000.0, component="belt")
    rows += [at(3000 * (n + 1), **job) for n, job in enumerate(jobs)]
    found = first_of(*rows, costs=NO_OVERRIDES)
    if cost:
        assert (found.case.terms.preventive_cost, found.lacks) == (cost, ())
    else:
        assert found.lacks == ("preventive_cost",)
        assert "routine_cost" in [one.code for one in policy_findings(found)]


def test_a_plant_with_no_wear_hears_so_without_entering_costs():
    ledger = build_ledger(history_of(*failing(lives(0.8))))
    plan = plan_of(ledger)
    assert "statutory checks" in wording.headline(plan)
    assert headline(plan.lacking[0].found).startswith("A fixed replacement would not pay")


@pytest.mark.tour
@pytest.mark.parametrize("name", HISTORIES)
def test_a_real_plant_gets_few_intervals_unless_its_later_records_bear_them_out(name):
    whole = build_ledger(real_history(name))
    for ledger in cut_ledgers(real_history(name)):
        found = recommend_fleet(ledger, TEN_TO_ONE).values()
        fitted = sum(bool(one.case.lives and one.case.lives.fitted) for one in found)
        assert fitted >= 4
        if sum(bool(one.period) for one in found) > 0.05 * fitted:
            assert sum(one.saving or 0 for one in replay_advice(ledger, whole, TEN_TO_ONE)) > 0


@pytest.mark.tour
@pytest.mark.parametrize("name", HISTORIES)
def test_no_real_plant_has_recorded_the_cost_of_renewing_a_machine(name):
    for one in recommend_fleet(build_ledger(real_history(name))).values():
        assert "preventive_cost" in one.lacks or one.case.rests_on_one("preventive_cost")
        assert one.period is None
