import io
import json
import re

import pytest
from django.core.management import CommandError, call_command

from tests.reference import DATA, reference_file
from tests.systems import PUMP, pumps

PUBLISHED = json.loads((DATA / "systems.json").read_text(encoding="utf-8"))


def printed(*arguments):
    call_command("system", *map(str, arguments), stdout=(out := io.StringIO()))
    return out.getvalue()


@pytest.fixture
def run(tmp_path):
    def solved(content, *options):
        data = content if isinstance(content, bytes) else json.dumps({"series": content}).encode()
        (tmp_path / "system.json").write_bytes(data)
        return printed(tmp_path / "system.json", *options)

    return solved


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: case["file"])
def test_the_published_availabilities_are_reproduced(case):
    found = json.loads(printed(reference_file(case["file"]), "--json"))
    assert {key: found[key] for key in case["expect"]} == pytest.approx(case["expect"], abs=1e-9)


def test_regimes_change_what_is_needed_and_are_compared(run):
    series = [pumps(need_maximal=2)]
    both = json.loads(run(series, "--regime", "maximal", "--json"))
    assert both["availability"] == pytest.approx(1 / (1 + 0.02 + 0.0002))
    assert ["Availability", "99.99010%", "98.02%"] in map(str.split, run(series).splitlines())


def test_typed_shapes_reach_the_simulation(run):
    unit = {"mtbf": 100, "mttr": 30, "repair_spread": 0.01, "count": 2}
    text = run([pumps(units=[unit])], "--simulate", "--runs", 200, "--years", 1)
    assert "Available 93.5%" in text
    simulated = float(re.findall(r"Availability: ([\d.]+)%", text)[-1])
    assert simulated == pytest.approx(96.08, abs=0.2)  # 1/(exp(−0.3) + 0.3)
    assert "Constant rates overstate the downtime." in text


def test_a_spare_motor_is_not_offered_as_a_standby_for_a_pump(run):
    branch = {"units": [PUMP, {"name": "Motor", "mtbf": 4000, "mttr": 10}]}
    now = json.loads(run([branch], "--json"))
    doubled = json.loads(run([pumps(units=[branch, branch])], "--json"))
    won = now["hours_lost_a_year"] - doubled["hours_lost_a_year"]
    assert now["what_ifs"][0]["hours_won_a_year"] == pytest.approx(won)


def test_a_chain_that_is_too_large_says_that_it_was_simulated(run):
    units = [{"mtbf": 100 + at, "mttr": 5} for at in range(8)]
    assert "and so simulated: Pumps." in run([pumps(need=7, units=units)])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ([pumps(need=3)], "Pumps: It needs 3 but has only 2"),
        ([pumps(), {"units": []}], "Group 2: This group is empty"),
        ([pumps(units=[PUMP, {"name": "B", "units": [{"mtbf": 0, "mttr": 1}]}])], "B › Unit 1.2.1"),
        ([pumps(units=[PUMP | {"mttr": 0}])], "Pumps › Pump: The MTTR must be .* above zero"),
        ([pumps(units=[PUMP | {"mtbf": float("nan")}])], "Pump: The MTBF must be"),
        ([pumps(units=[PUMP | {"mtbf": "12"}])], "Pump: The MTBF must be"),
        ([pumps(units=[{"mtbf": 5}])], "Unit 1.1: Type its MTTR"),
        ([pumps(units=[{"equipment": "P-1"}])], "No equipment has the code “P-1”"),
        ([pumps(crews=0)], "Pumps: The number of crews"),
        ([pumps(need=1.5)], "Pumps: The number needed must be a whole number"),
        ([pumps(need_minimal=2)], "Pumps: The minimal regime cannot need more"),
        ([pumps(need_maximal=3)], "Pumps: It needs 3"),
        ([pumps(standby=["warm"])], "Pumps: The standby must be"),
        ([pumps(switch_failure=5)], "Pumps: The chance of a failed switch-over"),
        ([pumps(standby="active", switch_failure=0.1)], "Pumps: Only a cold standby"),
        ([pumps(crew=2)], "Pumps: “crew” is not a known setting"),
        ([pumps(units=[PUMP | {"count": 150}] * 2)], "at most 200 units"),
        ([pumps(units=[3])], r"series\[0\].units must be a list"),
        ([], "at least one group"),
        (b'{"series": [}', "line 1, column 13"),
        (b"[1]", "named “series”"),
        (b"\xff\xff\xff", "not a JSON file"),
    ],
)
def test_an_impossible_system_is_refused_with_its_place(run, content, message):
    with pytest.raises(CommandError, match=message):
        run(content)
