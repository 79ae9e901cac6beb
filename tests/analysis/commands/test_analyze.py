"""`analyze`, against published data and values from independent solvers."""

import functools
import io
import json

import numpy as np
import pytest
from django.core.management import CommandError, call_command
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.plans import lives
from tests.real import real_file
from tests.reference import DATA, EXPECTED, STUDIES, reference_file

EXPORTS = json.loads((DATA / "exports" / "expected.json").read_text(encoding="utf-8"))


def printed(file, options=""):
    out = io.StringIO()
    call_command("analyze", str(file), *options.split(), stdout=out)
    return out.getvalue()


@functools.cache
def analyze(file, options=""):
    return json.loads(printed(file, f"{options} --json"))


def machine_in(case):
    machines = analyze(reference_file(case["file"]), case["args"])["equipment"]
    (machine,) = (m for m in machines if m["code"] == case.get("equipment", m["code"]))
    return machine


def cases(*groups):
    found = [case for group in groups for case in EXPECTED[group]]
    return pytest.mark.parametrize("case", found, ids=lambda case: f"{case['file']} {case['args']}")


@pytest.fixture
def written(tmp_path):
    def write(*lines, name="history.csv"):
        (tmp_path / name).write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / name

    return write


@cases("fits", "textbook")
def test_fits_match_the_reference(case):
    fit, tolerance = machine_in(case)["fit"], 1e-3 if "weibull3" in case["args"] else 1e-4
    for name, value in case["expect"].items():
        assert fit[name] == pytest.approx(value, rel=tolerance)


@cases("indicators")
def test_indicators_match_the_reference(case):
    machine = machine_in(case)
    assert {name: machine[name] for name in case["expect"]} == pytest.approx(case["expect"], 1e-6)


@cases("pareto")
def test_the_pareto_matches_the_reference(case):
    ranking = analyze(reference_file(case["file"]), case["args"])["pareto"]
    assert [[item["name"], item["value"], item["class"]] for item in ranking] == case["expect"]


@pytest.mark.parametrize("name", [name for name in EXPORTS if "totals" in EXPORTS[name]])
def test_every_export_gives_its_totals_with_no_options(name):
    result = analyze(DATA / "exports" / name)
    assert result["totals"] == EXPORTS[name]["totals"]
    assert result["rows"]["read"] == result["rows"]["accepted"] + result["rows"]["rejected"]


def test_the_tube_mills_log_is_read_as_typed():
    result = analyze(STUDIES / "tube-mill-log.csv", "--pareto cause")
    assert "électrique" in result["pareto"][0]["name"]
    assert [(p["row"], p["column"]) for p in result["problems"] if p["rejects"]] == [(25, "Date")]
    assert result["totals"]["downtime"] == pytest.approx(157.58 - 1.5, abs=0.01)


def test_the_published_studies_raise_their_findings():
    (mill,) = analyze(STUDIES / "tube-mill-monthly.csv")["equipment"]
    (screw,) = analyze(STUDIES / "metering-screw.csv")["equipment"]
    (dated,) = analyze(STUDIES / "metering-screw.csv", "--from 2019-12-17 --to 2023-02-23")[
        "equipment"
    ]
    assert "capped_values" in mill["findings"]
    assert "no_wear_out" in screw["findings"]
    assert "lives_exceed_window" in set(dated["findings"]) - set(screw["findings"])


def test_t_star_follows_from_the_fit_in_the_lists_own_unit():
    options = (
        "--beta 2.727 --policy minimal --corrective-cost 96146278.31 --preventive-cost 115141.8"
    )
    result = analyze(STUDIES / "metering-screw.csv", options)
    (screw,) = result["equipment"]
    assert result["unit"] == "d"
    # The study's 45.205 days are for η = 651.034, and T* is proportional to η.
    assert screw["t_star"] * 651.034 / screw["fit"]["eta"] == pytest.approx(45.205, abs=5e-4)


@settings(max_examples=5)
@given(lives=st.lists(st.integers(1, 9999), min_size=4, max_size=12, unique=True))
def test_eta_scales_with_the_unit_and_the_order_of_a_list_does_not_matter(tmp_path_factory, lives):
    folder = tmp_path_factory.mktemp("lives")
    (folder / "d.csv").write_text("\n".join(["TBF (days)", *map(str, lives)]))
    (folder / "h.csv").write_text("\n".join(["TBF (h)", *(str(24 * t) for t in sorted(lives))]))
    days, hours = (analyze(folder / name)["equipment"][0]["fit"] for name in ("d.csv", "h.csv"))
    assert (hours["beta"], hours["eta"]) == pytest.approx((days["beta"], 24 * days["eta"]))


def test_too_few_failures_give_no_fit_and_no_failure_a_lower_bound(written):
    rows = ("A,Corrective,2024-01-13", "A,Corrective,2024-01-23", "B,Preventive,2024-01-13")
    few, none = analyze(written("Equipment,Type,Date", *rows))["equipment"]
    assert (few["fit"], few["t_star"], few["mttr"], few["mtbf"]) == (None, None, None, 240)
    assert {"few_failures", "no_downtime", "no_costs"} <= set(few["findings"])
    assert none["mtbf"] is None
    assert none["mtbf_at_least"] == pytest.approx(240 / 2.302585)  # T / −ln(1 − 0.9)


def test_a_trend_leads_the_text_and_scripts_keep_both_findings(written):
    file = written("TBF", *map(str, [9000, 4000, 5000, 900, 1700, 300, 460, 90, 120, 20, 45, 4]))
    text, (machine,) = printed(file), analyze(file)["equipment"]
    assert ": Getting worse" in text
    assert "Fails early" not in text
    assert "falls with age" not in text
    assert {"trend", "no_wear_out"} <= set(machine["findings"])
    assert machine["fit"]["beta"] < 1 < machine["power_law"]["beta"]


def test_given_lives_are_fitted_at_any_scale(written):
    file = written("TBF", *(f"{life / 1e8:.8f}" for life in (16, 34, 53, 75, 93, 120)))
    fit = analyze(file)["equipment"][0]["fit"]
    assert (fit["beta"], 1e8 * fit["eta"]) == pytest.approx((1.9327, 73.526), rel=1e-4)


def test_a_working_calendar_is_given_by_options(written):
    file = written("Equipment,Date", "A,2024-01-15", "A,2024-01-29")
    options = "--hours-per-day 8 --weekdays sun,mon,tue,wed,thu"
    assert analyze(file, options)["equipment"][0]["mtbf"] == 80


def test_without_json_it_prints_tables_and_sentences():
    text = printed(STUDIES / "oxygen-plant.csv", "--corrective-cost 10 --preventive-cost 1")
    (line,) = (
        line.split() for line in text.splitlines() if line.startswith("PC5 ") and "586" in line
    )
    assert line[:7] == ["PC5", "36", "586.3", "11.33", "98.1%", "1.813", "658.4"]
    assert "PC5: Wears out" in text


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        ("absent.csv", "", "cannot be opened"),
        ("exports", "", "cannot be opened"),
        ("exports/ambiguous-dates.csv", "", "--dates"),
        ("window.csv", "--from 2024-02-01 --to 2024-01-01", "--to is before --from"),
        ("window.csv", "--from 2030-01-01", "No row lies between"),
        ("window.csv", "--from 01/02/2024", "not like 2024-01-31"),
        ("window.csv", "--equipment X", "It has: P-101"),
        ("window.csv", "--beta -1", "not a shape"),
        ("window.csv", "--law gamma --beta 2", "--beta has no meaning"),
    ],
)
def test_unusable_input_is_refused_with_its_cause(file, options, message):
    with pytest.raises(CommandError, match=message):
        printed(DATA / file, options)


def test_a_machine_asked_for_alone_gets_the_advice_that_it_has_in_its_file(written):
    lines = ["Equipment,Family,Date"]
    for code, family, beta in (("A", "Pumps", 2), ("B", "Pumps", 3), ("C", "Fans", 3)):
        days = np.cumsum(lives(beta, 40, 9)).round()
        lines += [f"{code},{family},{np.datetime64('2024-01-01') + int(day)}" for day in days]
    file, costs = written(*lines), "--corrective-cost 10 --preventive-cost 1"
    (alone,) = analyze(file, f"{costs} --equipment A")["equipment"]
    (among,) = (one for one in analyze(file, costs)["equipment"] if one["code"] == "A")
    assert alone["advice"]["period"] == pytest.approx(among["advice"]["period"])
    assert alone["advice"]["yearly_saving"] == pytest.approx(among["advice"]["yearly_saving"])
    assert alone["advice"]["yearly_saving"] > 0


def test_a_regression_takes_a_fixed_beta(written):
    file = written("TBF", "3600", "4000", "2500", "4800", "5500")
    fit = analyze(file, "--method rrx --beta 3")["equipment"][0]["fit"]
    assert (fit["method"], fit["beta"]) == ("rrx", 3)
    assert fit["eta"] == pytest.approx(4641.35, rel=1e-5)


def test_real_transformers_are_fitted_from_their_ages_at_entry():
    fit = analyze(real_file("transformers.csv"))["equipment"][0]["fit"]
    assert fit["beta"] == pytest.approx(3.466, abs=5e-4)
