import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from analysis.studies.ledger import Scope, build_ledger
from analysis.studies.life import life_of
from analysis.studies.parts import worn_parts
from analysis.studies.parts._lives import part_lives
from analysis.studies.policy import Overrides
from tests.histories import history_of, row
from tests.worn_plants import START, history_with_work, plant_rows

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
