import io
import json

import pytest
from django.core.management import CommandError, call_command

from tests.reference import EXPECTED, reference_file

(PUBLISHED,) = EXPECTED["forecasts"]
BOILER_HOUSE = reference_file(PUBLISHED["file"])


def run(*arguments):
    out = io.StringIO()
    call_command("forecast", *map(str, arguments), stdout=out, stderr=io.StringIO())
    return out.getvalue()


def test_the_boiler_houses_published_forecast_is_reproduced():
    found = json.loads(run(BOILER_HOUSE, *PUBLISHED["args"].split(), "--json"))
    assert found["forecast"] == pytest.approx(PUBLISHED["expect"], abs=0.02)
    assert (found["periods"][0], found["model"], found["best"]) == ("2006Q2", "sarima", "mean")
    assert found["total"]["upper"] < sum(found["upper"])


def test_a_history_is_added_up_and_a_fallback_is_explained(tmp_path):
    rows = [f"P-1,2023-{month:02}-02,{month}" for month in range(1, 6)] + ["P-2,2023-02-11,9"]
    file = tmp_path / "history.csv"
    file.write_text("\n".join(["Equipment,Date,Downtime (h)", *rows]), encoding="utf-8")
    text = run(file, "--measure", "downtime", "--equipment", "P-1", "--model", "holt-winters")
    # 2.5 h a month, on top of the 5 h of the first two days of May.
    assert "expect about 35\xa0h in all" in text
    assert "The series is too short. “Mean” is used instead." in text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--order 0,1", "--order"),
        ("--model mean --order 0,1,1", "--model sarima"),
        ("--horizon 0", "from 1 to 60"),
        ("--values Cost", "--values HEADING: Failures"),
        ("--by month", "by quarter"),
    ],
)
def test_a_refusal_names_what_settles_it(arguments, message):
    with pytest.raises(CommandError, match=message):
        run(BOILER_HOUSE, *arguments.split())


def test_a_line_with_no_row_of_its_own_is_forecast_through_its_parts(tmp_path):
    days = [f"2023-{month:02}-{day:02}" for month in range(1, 10) for day in (2, 16)]
    rows = [f"P-1,L-1,{day}" for day in days] + [f"P-2,L-2,{day}" for day in days]
    file = tmp_path / "history.csv"
    file.write_text("\n".join(["Equipment,Parent,Date", *rows]), encoding="utf-8")
    found = json.loads(run(file, "--equipment", "L-1", "--model", "failure-models", "--json"))
    assert found["total"]["expected"] == pytest.approx(24, rel=0.2)
