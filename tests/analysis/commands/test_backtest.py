"""`backtest`, and `analyze --risk-days`."""

import json
from io import StringIO

import numpy as np
import pytest
from django.core.management import CommandError, call_command

from tests.plants import plant_of, random_failures


@pytest.fixture(scope="module")
def days():
    return random_failures(np.random.default_rng(1), [0.2, 0.1, 0.05, 0.02, 0.01, 0], 400)


@pytest.fixture
def run(tmp_path, days):
    history, path = plant_of(days), tmp_path / "history.csv"
    rows = history.rows.assign(equipment=history.rows["machine"].map(history.machines["code"]))
    rows[["equipment", "start", "kind"]].to_csv(
        path, index=False, header=["Equipment", "Date", "Type"]
    )

    def command(name, *options):
        out = StringIO()
        call_command(name, str(path), *options, stdout=out)
        return json.loads(out.getvalue()) if "--json" in options else out.getvalue()

    return command


def risks(found):
    return {machine["code"]: machine["risk"] for machine in found["equipment"]}


def test_analyze_gives_every_machine_its_risk_only_when_asked(run):
    assert "risk" not in run("analyze", "--json")["equipment"][0]
    found = risks(run("analyze", "--json", "--risk-days", "30"))
    assert found["M-0"]["expected"] == pytest.approx(6, rel=0.3)
    assert 0 < found["M-5"]["chance"] < found["M-2"]["chance"] < 1
    alone = risks(run("analyze", "--json", "--risk-days", "30", "--equipment", "M-3"))
    assert alone == {"M-3": found["M-3"]}
    assert "M-0 is the most likely to fail" in run("analyze", "--risk-days", "7")
    with pytest.raises(CommandError, match="whole number of days"):
        run("analyze", "--risk-days", "0")


@pytest.mark.tour
def test_backtest_says_what_analyze_said_on_the_eve_of_each_cut(run):
    last = run("backtest", "--json", "--risk-days", "90")["cuts"][-1]
    eve = str(np.datetime64(last["date"]) - 1)
    said = risks(run("analyze", "--json", "--risk-days", "90", "--to", eve))
    assert last["expected"] == pytest.approx(sum(one["expected"] for one in said.values()))


def test_backtest_reads_as_text_and_says_when_it_cannot_tell(run):
    text = run("backtest", "--risk-days", "90")
    assert "Riskiest machines that then failed: 2 of 2" in text
    assert "no fixed replacement" in text
    short = run("backtest", "--json", "--to", "2020-03-01")
    assert (short["too_short"], short["cuts"], short["brier"]) == (True, [], None)
