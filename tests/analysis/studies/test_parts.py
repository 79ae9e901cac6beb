import json
from dataclasses import replace
from io import StringIO

import numpy as np
import pandas as pd
import pytest
from django.core.management import call_command
from scipy import optimize, stats

from analysis.studies.ledger import Scope, build_ledger
from analysis.studies.life import life_of
from analysis.studies.parts import worn_parts
from analysis.studies.parts._lives import part_lives
from analysis.studies.parts._words import usual_reading
from analysis.studies.policy import Overrides
from equipment.history import History
from tests.histories import history_of, row
from tests.real import real_history
from tests.worn_plants import START, as_written, failure_days, history_with_work, plant_rows

TEN_TO_ONE = Overrides(values={"corrective_cost": 1000.0, "preventive_cost": 100.0})


def found_in(rows, costs=None):
    ledger = build_ledger(history_with_work(rows))
    codes = ledger.machines["code"]
    return {(codes[part.machine], part.component): part for part in worn_parts(ledger, costs)}


def belt_job(day, work_done="replaced", **fields):
    start = f"{START + pd.Timedelta(days=day):%Y-%m-%d %H:%M}"
    return row(start, **{"component": "Belt", "work_done": work_done, **fields})


def belt_ledger(*jobs):
    return build_ledger(history_with_work(pd.DataFrame(jobs)), scope=Scope("belt"))


def lives_in_days(ledger):
    return list(zip((ledger.lives.time / 24).round(1), ledger.lives.failed, strict=True))


def test_the_five_belts_that_wear_are_found_among_the_parts_of_forty_machines():
    found = found_in(plant_rows(1, lives=(10, 20), elsewhere=(2, 8)))
    assert set(found) == {(f"M-0{machine}", "belt") for machine in range(5)}
    for part in found.values():
        assert len(part.pooled) == 5
        assert part.beta == pytest.approx(3, abs=0.7)
        assert (part.interval, part.saving) == (None, None)
        assert part.missing == ("corrective_cost", "preventive_cost")


@pytest.mark.parametrize("timed", [True, False])
def test_a_plant_of_pure_chance_has_no_part_that_wears(timed):
    assert not found_in(plant_rows(2, worn=0, elsewhere=(10, 40), timed=timed), TEN_TO_ONE)


def test_the_interval_and_the_saving_are_those_of_the_true_law():
    (part,) = found_in(plant_rows(3, 1, 1, (300, 300), days=30_100), TEN_TO_ONE).values()
    law = stats.weibull_min(3, scale=100 / stats.weibull_min(3).mean())

    def daily(period):
        run = law.expect(ub=period) + period * law.sf(period)
        return (1000 * law.cdf(period) + 100 * law.sf(period)) / run

    best = optimize.minimize_scalar(daily, bounds=(10, 100))
    assert part.interval / 24 == pytest.approx(best.x, rel=0.1)
    assert part.saving == pytest.approx((1000 / 100 - best.fun) * 365, rel=0.1)
    assert part.saving_range[0] < part.saving < part.saving_range[1]


def test_only_a_replacement_ends_the_life_of_a_part():
    ledger = belt_ledger(
        belt_job(0),
        belt_job(20, "adjusted"),
        belt_job(30, "cleaned", kind="preventive"),
        belt_job(50),
        belt_job(90, kind="preventive"),
        belt_job(150),
    )
    assert lives_in_days(ledger) == [(50, True), (40, False), (60, True)]
    assert ledger.machines["failures"].item() == 4


def test_two_visits_for_one_failure_are_not_a_life_of_a_day():
    ledger = belt_ledger(belt_job(0), belt_job(50, ""), belt_job(51), belt_job(110))
    assert lives_in_days(ledger) == [(50, True), (60, True)]


def test_where_no_text_tells_what_was_done_every_failure_ends_a_life():
    jobs = [belt_job(day, "") for day in (0, 50, 51, 110)]
    ledger = build_ledger(history_of(*jobs), scope=Scope("belt"))
    assert lives_in_days(ledger) == [(50, True), (1, True), (59, True)]


@pytest.mark.parametrize("timed", [True, False])
def test_the_lives_are_those_of_the_weibull_by_component(timed):
    rng, rows = np.random.default_rng(4), plant_rows(4, 6, 3, elsewhere=(5, 40), timed=timed)
    rows["work_done"] = rng.choice(["replaced", "adjusted", ""], len(rows), p=[0.7, 0.15, 0.15])
    rows["kind"] = rng.choice(
        ["corrective", "preventive", "overhaul"], len(rows), p=[0.8, 0.1, 0.1]
    )
    rows.loc[::25, "component"] = ""
    history = history_with_work(rows)
    parts = part_lives(build_ledger(history))
    belts = build_ledger(history, scope=Scope("belt"))
    for pair in np.flatnonzero(parts.pairs["key"] == "belt"):
        ours, theirs = (
            parts.lives.of_group(pair),
            belts.lives.of_group(parts.pairs["machine"][pair]),
        )
        assert ours.failed.tolist() == theirs.failed.tolist()
        assert ours.time == pytest.approx(theirs.time, abs=1e-6 if timed else 24)


def test_a_part_that_wears_on_one_machine_has_the_beta_of_its_own_weibull():
    history = history_with_work(plant_rows(5, 3, 1, (30, 30)))
    (part,) = worn_parts(build_ledger(history))
    life = life_of(build_ledger(history, scope=Scope("belt")).machine(part.machine))
    assert part.beta == pytest.approx(life.estimate.law.beta)


@pytest.mark.parametrize(
    "jobs",
    [[row("2024-01-01")], [row("2024-01-01", component="Belt")], [row(tbf=5.0, component="Belt")]],
)
def test_a_thin_history_has_no_part_that_wears(jobs):
    assert worn_parts(build_ledger(history_of(*jobs))) == []


def test_a_family_with_two_lives_on_each_machine_gets_its_interval():
    found = found_in(plant_rows(6, 30, 30, (2, 2), family="Fans"), TEN_TO_ONE)
    days = [part.interval / 24 for part in found.values()]
    # For β = 3 and costs of 10 to 1, T* is 0.43 of the mean life, which is 1280 / 3 days.
    assert len(days) >= 27
    assert np.median(days) == pytest.approx(0.43 * 1280 / 3, rel=0.15)


def test_machines_that_wear_alike_keep_their_own_mean_life():
    fast, slow = (plant_rows(7, 1, 1, (lives, lives)) for lives in (59, 14))
    found = found_in(pd.concat([fast, slow.assign(equipment="slow")]))
    assert found["M-00", "belt"].mean_life / 24 == pytest.approx(1280 / 60, rel=0.15)
    assert found["slow", "belt"].mean_life / 24 == pytest.approx(1280 / 15, rel=0.15)


def test_a_routine_entered_as_corrective_is_not_wear():
    assert not found_in(pd.DataFrame(belt_job(28 * month + month % 2) for month in range(20)))


def test_a_few_regular_months_after_years_of_calm_are_not_wear():
    days = 1000 + np.cumsum(np.random.default_rng(1).weibull(4, 20) * 10)
    jobs = [belt_job(day) for day in days]
    assert found_in(pd.DataFrame(jobs))
    assert not found_in(pd.DataFrame([belt_job(0, component="Motor"), *jobs]))


def test_an_overhaul_renews_every_part_and_the_replacement_of_some_other_part_does_not():
    ledger = belt_ledger(
        belt_job(0),
        belt_job(20, component="", kind="replacement"),
        belt_job(50, component="", kind="overhaul"),
        belt_job(80),
    )
    assert lives_in_days(ledger) == [(50, False), (30, True)]


def test_costs_come_from_the_jobs_that_renewed_the_part_and_not_from_one_invoice():
    rows = plant_rows(8, 1, 1, (30, 30)).assign(total_cost=7.0, work_done="replaced")
    belts = rows.index[rows["component"] == "belt"]
    rows.loc[belts, "total_cost"] = 900.0
    rows.loc[belts[4], "total_cost"] = 80_000.0

    def costs_with(*jobs):
        planned = [
            belt_job(day, work, equipment="M-00", kind="preventive", total_cost=cost)
            for day, work, cost in jobs
        ]
        (part,) = found_in(pd.concat([rows, pd.DataFrame(planned)], ignore_index=True)).values()
        return part.found.case.terms.corrective_cost, part.found.case.terms.preventive_cost

    greasing = [(day, "lubricated", 5.0) for day in (100, 200, 300)]
    assert costs_with(*greasing, (400, "replaced", 150.0)) == pytest.approx(
        (900, np.nan), nan_ok=True
    )
    assert costs_with(*greasing, (400, "replaced", 150.0), (700, "replaced", 250.0)) == (900, 200)


@pytest.mark.parametrize(
    ("beta", "word"), [(1.5, "fatigue."), (3.5, "corrosion"), (2.7, "between")]
)
def test_the_usual_reading_of_beta_is_a_hint(beta, word):
    assert word in usual_reading(beta)
    assert "only a hint" in usual_reading(beta)
    assert not usual_reading(3 * beta)


def test_the_command_advises_for_a_component_what_the_search_does(tmp_path):
    rows = as_written(plant_rows(9, 4, 2, (20, 20), elsewhere=(5, 10)))
    path = tmp_path / "history.csv"
    rows[["equipment", "start", "description", "downtime"]].to_csv(path, index=False)
    costs = ["--corrective-cost", "1000", "--preventive-cost", "100"]
    call_command(
        "analyze", path, "--component", "belt", "--json", *costs, stdout=(out := StringIO())
    )
    advised = {
        one["code"]: one["advice"]["period"] for one in json.loads(out.getvalue())["equipment"]
    }
    history = History.of_rows(rows).with_proposals()
    found = worn_parts(build_ledger(history), TEN_TO_ONE)
    expected = {history.machines["code"][part.machine]: part.interval for part in found}
    assert set(expected) == {"M-00", "M-01"}
    assert advised == pytest.approx(expected | {"M-02": None, "M-03": None})


@pytest.mark.tour
def test_one_wearing_belt_is_found_among_the_excavators_thousands_of_parts():
    history = real_history("excavators.csv").with_proposals()
    assert worn_parts(build_ledger(history)) == []
    rows = history.rows
    own = rows[rows["machine"] == rows.loc[rows["start"].idxmax(), "machine"]]
    days = failure_days(np.random.default_rng(1), 3, 100, 2000)
    belts = own[own["kind"] == "corrective"].head(days.size)
    belts = belts.assign(
        id=belts["id"] + 100_000,
        start=(history.last - pd.to_timedelta(days, "D")).normalize().as_unit("s"),
        component="test belt",
        work_done="replaced",
    )
    found = worn_parts(
        build_ledger(replace(history, rows=pd.concat([rows, belts], ignore_index=True)))
    )
    assert [part.component for part in found] == ["test belt"]
