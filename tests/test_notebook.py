"""`analysis.notebook`, as docs/python.md describes it."""

import io
import json
import os
import re
import subprocess
import sys

import numpy as np
import pytest
from django.core.management import call_command
from scipy import stats

from analysis import notebook as fmd
from tests.reference import DATA, ROOT

DAYS = [31, 44, 38, 52, 27, 41, 47, 35, 58, 40, 33, 45]
COSTS = {"corrective_cost": 5000, "preventive_cost": 400}


@pytest.fixture
def file(tmp_path):
    dates = np.datetime64("2023-01-01T08:00") + np.cumsum([0, *DAYS]) * np.timedelta64(1, "D")
    rows = [f"P-1,Feed pump,{date}" for date in dates] + [f"F-2,,{dates[3]}"]
    (tmp_path / "history.csv").write_text("\n".join(["Equipment,Equipment name,Date", *rows]))
    return tmp_path / "history.csv"


@pytest.mark.tour
def test_the_manuals_examples_run_in_a_fresh_process_and_write_nothing(file, tmp_path):
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    code = "\n".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL))
    environment = os.environ | {
        "PYTHONPATH": str(ROOT),
        "PYTHONUTF8": "1",
        "FMD_DATA_DIR": str(tmp_path / "data"),
        "DATABASE_URL": "another program's",
        "LANGUAGE": "fr",
    }
    environment.pop("DJANGO_SETTINGS_MODULE", None)
    code += "print(fmd.advise(history).at['F-2', 'sentence'], advice.at['P-1', 'sentence'])"
    printed = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, env=environment, encoding="utf-8"
    )
    assert "trop peu" in printed
    assert "Replace every" in printed
    assert list(tmp_path.iterdir()) == [file]


def test_lives_are_fitted_as_scipy_fits_them(file):
    beta, _location, eta = stats.weibull_min.fit(24 * np.array(DAYS), floc=0)
    pump, fan = (line for _code, line in fmd.fit_lives(fmd.read(file)).iterrows())
    assert (pump["beta"], pump["eta"]) == pytest.approx((beta, eta), rel=1e-3)
    assert (pump["name"], pump["unit"]) == ("Feed pump", "h")
    assert np.isnan(fan["beta"])


def test_the_tables_agree_with_the_commands_json(file):
    call_command("analyze", file, json=True, stdout=(out := io.StringIO()), **COSTS)
    printed, history = json.loads(out.getvalue()), fmd.read(file)
    analysis, expected = fmd.analyze(history), printed["equipment"][0]
    advice = fmd.advise(history, **COSTS).loc["P-1"]
    assert analysis.totals == printed["totals"]
    assert analysis.pareto.to_dict("records") == printed["pareto"]
    assert analysis.machines.at["P-1", "mtbf"] == expected["mtbf"] == 24 * np.mean(DAYS)
    assert (advice["t_star"], advice["period"]) == (
        expected["t_star"],
        expected["advice"]["period"],
    )
    assert advice["interval"] in advice["sentence"]


def test_a_list_in_kilometres_keeps_its_unit(tmp_path):
    (tmp_path / "truck.csv").write_text("TBF (km)\n9000\n12000\n15000\n24000")
    machines = fmd.analyze(fmd.read(tmp_path / "truck.csv")).machines
    assert machines[["unit", "mtbf"]].to_numpy().tolist() == [["km", 15000]]


def test_an_open_question_is_an_error_that_names_its_answer():
    ambiguous = DATA / "exports" / "ambiguous-dates.csv"
    with pytest.raises(fmd.InputError, match="--dates"):
        fmd.read(ambiguous)
    assert fmd.read(ambiguous, "--dates", "dmy").rows.at[0, "start"].month == 2


def test_an_unusable_value_is_refused(file):
    with pytest.raises(fmd.InputError, match="above zero"):
        fmd.advise(fmd.read(file), corrective_cost=10, preventive_cost=0)
    with pytest.raises(fmd.InputError, match="cannot be opened"):
        fmd.read(file.with_name("absent.csv"))
