import datetime

import numpy as np
import pytest
from scipy import stats

from analysis.stats.fitting import FitOptions
from analysis.studies.ledger import build_ledger
from analysis.studies.life import Choice, with_choice
from analysis.studies.plan import plan_of, wording
from analysis.studies.policy import (
    Overrides,
    policy_findings,
    recommend_fleet,
    recommend_machine,
    yearly_at_each,
)
from analysis.studies.policy.case import Origin
from analysis.studies.policy.overrides import keep_for_family
from analysis.studies.policy.sentences import explanation, headline, why_this_policy
from analysis.studies.trend import trend_belief
from equipment.history import History
from equipment.models import Intervention
from tests.histories import history_of, row

COSTS = {"corrective_cost": 5000.0, "preventive_cost": 1000.0}
START = datetime.datetime(2020, 1, 1)
# An order with no trend in it.
MIXED = np.argsort(np.abs(np.arange(30) - 14.6))


def steady(beta):
    return np.round(stats.weibull_min(beta, scale=1000).ppf((MIXED + 0.5) / 30))


WORSENING = np.round(30_000 * (np.arange(31) / 30) ** 0.5)


def at(hours, code, **fields):
    return row(
        f"{START + datetime.timedelta(hours=float(hours)):%Y-%m-%d %H:%M}", None, code, **fields
    )


def failing(code, ages, **fields):
    """The record of each machine ends with the plant's, at 30,000 h."""
    return [at(30_000 - ages[-1] + age, code, **fields) for age in ages]


def ages_of(lives):
    return np.cumsum([0, *lives])


@pytest.fixture(scope="module")
def ledger():
    by_age = [at(hours, "by-age") for hours in (0, 300, 1500, 2900)]
    by_age += [at(hours, "by-age", kind="replacement") for hours in (1100, 2300, 3700)]
    by_date = [at(hours, "by-date") for hours in (0, 300, 1500, 2900)]
    by_date += [at(hours, "by-date", kind="replacement") for hours in (1000, 2000, 3000, 4000)]
    rows = [
        *failing("wears", ages_of(steady(2.5)), total_cost=900.0),
        at(29_500, "wears", kind="preventive", total_cost=20.0),
        *failing("early", ages_of(steady(0.8) / 2)),
        *failing("worse", WORSENING),
        *failing("new", [0, 800]),
        *by_age,
        *by_date,
    ]
    return build_ledger(history_of(*rows))


def by_code(ledger, policy=None, **values):
    found = recommend_fleet(ledger, Overrides(policy, values))
    return {ledger.machines.loc[machine, "code"]: one for machine, one in found.items()}


@pytest.fixture(scope="module")
def priced(ledger):
    return by_code(ledger, **COSTS)


def codes(found):
    return [finding.code for finding in policy_findings(found)]


def test_a_wearing_machine_with_no_trend_is_replaced_by_age(priced):
    found = priced["wears"]
    beta, _, eta = stats.weibull_min.fit(steady(2.5), floc=0)
    t = np.arange(1, 1500) - 0.5
    surviving = np.exp(-((t / eta) ** beta))
    cost = (5000 - 4000 * np.exp(-(((t + 0.5) / eta) ** beta))) / surviving.cumsum()
    assert (found.case.policy, found.lacks) == ("age", ())
    assert (found.t_star, found.cost_rate) == pytest.approx((cost.argmin() + 1, cost.min()), 2e-3)
    # Its share of what the 31 failures of those 30,000 h have cost in a year.
    saving = (1 - cost.min() * steady(2.5).mean() / 5000) * 31 * 5000 * 8766 / 30_000
    assert found.advice.saving == pytest.approx(saving, rel=0.15)
    assert found.advice.saving_low < saving < found.advice.saving_high
    assert found.period == pytest.approx(found.t_star, rel=0.05)
    assert headline(found).startswith("Replace every ")
    assert "No trend" in why_this_policy(found.case)


def test_a_worsening_machine_has_the_t_star_of_its_power_law(priced):
    found = priced["worse"]
    beta = 30 / np.log(30_000 / WORSENING[1:]).sum()
    eta = 30_000 / 30 ** (1 / beta)
    assert found.case.policy == "minimal"
    assert found.t_star == pytest.approx(eta * (0.2 / (beta - 1)) ** (1 / beta), rel=1e-4)
    lately = (WORSENING > 22_500).sum() / 7500
    assert found.run_to_failure.failures == pytest.approx(8766 * lately, rel=0.1)
    assert "coming faster" in why_this_policy(found.case)


def test_an_overhaul_is_advised_only_on_its_own_cost(ledger, priced):
    assert (priced["worse"].period, priced["worse"].held) == (None, "overhaul_cost")
    assert headline(priced["worse"]) == headline(by_code(ledger)["worse"])
    assert headline(priced["worse"]).startswith("Find out why")
    entered = by_code(ledger, corrective_cost=5000.0, preventive_cost=4.0, overhaul_cost=1000.0)
    chosen = by_code(ledger, "minimal", **COSTS)
    assert entered["worse"].period == chosen["worse"].period == pytest.approx(2500, rel=0.2)
    assert entered["worse"].advice.chance > 0.9
    assert "find out why" in explanation(entered["worse"])[-1]


def test_the_advice_allows_for_a_trend_being_a_fluke():
    lives = [2100, 900, 2600, 700, 1500, 1900, 400, 1100, 300, 1200, 500, 250, 800, 200]
    ledger = build_ledger(history_of(*failing("M", ages_of(lives))))
    found, real = by_code(ledger, **COSTS)["M"], trend_belief(ledger).credence[0]
    assert 0.5 < real < 0.8
    assert found.best.chance <= real + 0.01
    # If it is a fluke, every overhaul is wasted.
    assert found.best.saving_low == pytest.approx(-1000 * 8766 / found.best.period)
    assert "weak_trend" in codes(found)


def test_profit_is_advised_for_a_fleet_as_for_each_machine(ledger):
    terms = {**COSTS, "corrective_time": 8.0, "preventive_time": 2.0, "revenue": 100.0}
    alone = by_code(ledger.only([0]), "profit", **terms)["wears"]
    assert by_code(ledger, "profit", **terms)["wears"].period == pytest.approx(alone.period)


def test_other_periods_are_priced_for_many_machines_as_for_each(ledger, priced):
    patched = by_code(ledger, "partial_renewal", **COSTS, repair_cost=1, renewal_probability=0.5)
    found = priced["wears"], priced["worse"], patched["wears"], priced["early"], priced["wears"]
    asked = list(zip(found, [300, 9000, 500, 700, 1200], strict=True))
    for (one, period), yearly in zip(asked, yearly_at_each(asked), strict=True):
        assert vars(yearly) == pytest.approx(vars(one.yearly_at(period)))


def test_a_normal_law_that_reaches_below_zero_is_flagged(ledger):
    found = by_code(with_choice(ledger, Choice(FitOptions("normal"))), **COSTS)
    assert "negative_lives" in set(codes(found["early"])) - set(codes(found["wears"]))
    # Every normal law wears, which is no proof that the machine does.
    assert (found["early"].held, found["wears"].held) == ("no_wear", None)


def test_very_regular_lives_are_replaced_just_before_they_end():
    ledger = build_ledger(history_of(*(row(tbf=life) for life in (1000, 1004, 997, 1002, 993))))
    found = by_code(with_choice(ledger, Choice(FitOptions("lognormal"))), **COSTS)["P-1"]
    assert 950 < found.period < 993


def test_the_plan_warns_of_tbfs_that_are_no_lives():
    rows = [row(None, None, "capped", tbf=hours) for hours in (720, 650, 720, 500, 720, 720, 600)]
    rows += [row(None, None, "M-0", tbf=life) for life in steady(2.5)]
    ledger = build_ledger(history_of(*rows))
    plan = plan_of(ledger, recommend_fleet(ledger, Overrides(None, COSTS)))
    lines = {line.code: line for line in plan.lines}
    assert "same maximum" in wording.doubt_text(plan, lines["capped"])
    assert wording.doubt_text(plan, lines["M-0"]) == ""


def test_a_machines_page_gives_no_job_and_something_else_to_do(priced):
    found = priced["early"]
    assert (found.t_star, found.period, found.advice.saving) == (None, None, 0)
    assert headline(found) == (
        "A fixed replacement would not pay here. "
        "Keep lubrication, the maker's jobs and statutory checks."
    )
    assert "installation" in explanation(found)[-1]


def test_what_a_machine_lacks_is_named(ledger, priced):
    unpriced = by_code(ledger)
    assert priced["new"].lacks == ("failures",)
    assert (unpriced["early"].lacks, codes(unpriced["early"])) == (tuple(COSTS), ["no_costs"])
    assert unpriced["early"].advice is None
    # Greasing is all that is known of its planned work.
    assert unpriced["wears"].lacks == ("preventive_cost",)
    assert codes(unpriced["wears"]) == ["no_costs", "routine_cost"]
    assert "as good as new" in headline(unpriced["wears"])


def test_a_period_beyond_the_oldest_life_is_flagged(ledger, priced):
    cheap = by_code(ledger, "age", corrective_cost=1100.0, preventive_cost=1000.0)
    assert cheap["wears"].t_star > steady(2.5).max()
    assert (codes(cheap["wears"]), codes(priced["wears"])) == (["extrapolation"], [])
    assert "policy_mismatch" in codes(cheap["worse"])


def test_todays_interval_is_the_age_or_the_gap_that_the_plant_keeps(priced):
    assert (priced["by-age"].case.today, priced["by-date"].case.today) == (800, 1000)
    assert priced["wears"].case.today is None


def test_jobs_that_follow_no_rule_give_no_interval_for_today():
    # Four jobs come 200 h after a failure, but most lives go on far longer, and the gaps vary.
    failures = (0, 1000, 2000, 3000, 4000, 5000, 6000, 7000, 8000, 9000, 10_000)
    rows = [at(hours, "loose") for hours in failures]
    rows += [at(hours, "loose", kind="replacement") for hours in (200, 1200, 4200, 10_200)]
    assert by_code(build_ledger(history_of(*rows)), **COSTS)["loose"].case.today is None


@pytest.mark.parametrize("law", ["lognormal", "weibull3", "exponential"])
def test_the_advice_follows_the_chosen_law(ledger, law):
    chosen = with_choice(ledger.only([0]), Choice(FitOptions(law)))
    found = by_code(chosen, **COSTS)["wears"]
    assert found.case.ageing.law.name == law
    assert found.period == (None if law == "exponential" else pytest.approx(found.t_star, rel=0.1))


def test_costs_come_from_the_nearest_source(plant, add_machine):
    plant.production_loss_rate = 100
    plant.save()
    priced = add_machine("P-1", steady(2.5), total_cost=600, family="Pumps")
    blank = add_machine("P-2", [900], downtime=None, family="pumps")
    own = add_machine("P-3", [900], downtime=None, family="pumps", preventive_cost=70)
    job = {"kind": "replacement", "downtime": 1, "parts_cost": 30, "production_cost": 20}
    Intervention.objects.create(equipment=priced, start=datetime.datetime(2021, 3, 1), **job)
    ledger = build_ledger(History.of_plant(plant))

    def costs(machine, typed=None):
        case = recommend_fleet(ledger, Overrides(None, typed or {}), [machine.pk])[machine.pk].case
        return [(case.sources[name][0].value, case.sources[name][0].origin) for name in COSTS]

    # A failure: 600 recorded, and 4 h at 100. The job has its own cost of lost production.
    assert costs(priced) == [(1000, Origin.HISTORY), (50, Origin.HISTORY)]
    assert costs(blank) == [(1000, Origin.FAMILY_HISTORY), (50, Origin.FAMILY_HISTORY)]
    keep_for_family(priced, Overrides(None, {"preventive_cost": 60.0}))
    assert costs(blank)[1] == costs(own, {"preventive_cost": np.nan})[1] == (60, Origin.FAMILY)
    assert costs(own, {"corrective_cost": 9.0}) == [(9, Origin.TYPED), (70, Origin.MACHINE)]


def test_lost_production_that_a_total_may_hold_is_not_added_in_silence(plant, add_machine):
    plant.production_loss_rate = 100
    plant.save()
    for code, total in (("bare", 600), ("small", 20), ("itemised", 600)):
        add_machine(code, [900], total_cost=total)
    Intervention.objects.filter(equipment__code="itemised").update(labour_cost=100, parts_cost=500)
    raised = {
        code: [one for one in policy_findings(found) if one.code == "counted_twice"]
        for code, found in by_code(build_ledger(History.of_plant(plant))).items()
    }
    warnings = {code: [one.warning for one in own] for code, own in raised.items()}
    assert warnings == {"bare": [True], "small": [False], "itemised": []}
    assert "up to 400" in raised["bare"][0].message


def test_a_machines_page_gives_what_the_whole_plant_gives(plant, add_machine):
    for code in ("P-1", "P-2"):
        add_machine(code, steady(2.5), family="Pumps")
    thin = add_machine(
        "P-3", [900, 700], family="Pumps", retired=datetime.date(2020, 3, 20), **COSTS
    )
    whole = recommend_fleet(build_ledger(History.of_plant(plant)))[thin.pk]
    alone = recommend_machine(build_ledger(History.of_plant(plant, [thin.pk])).machine(thin.pk))
    assert whole.t_star is None
    assert alone.period == pytest.approx(whole.period)
    assert whole.period == pytest.approx(493, rel=0.15)
