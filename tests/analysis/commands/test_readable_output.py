"""What a person reads in the terminal: names beside codes, and no flood of lines."""

import io
import json

import pytest
from django.core.management import call_command


def run(*arguments):
    call_command(*arguments, stdout=(out := io.StringIO()))
    return out.getvalue()


@pytest.fixture
def plant_file(tmp_path):
    """Thirty machines with two failures each. M-30 loses most, and M-01 least."""
    rows = [
        f"M-{n:02},Press {n},2024-0{month}-15,{n},bearing worn"
        for n in range(1, 31)
        for month in (1, 6)
    ]
    heading = "Equipment,Equipment name,Date,Downtime (h),Description"
    (tmp_path / "plant.csv").write_text("\n".join([heading, *rows]))
    return tmp_path / "plant.csv"


def test_every_table_names_the_worst_machines_and_counts_the_rest(plant_file):
    text = run("analyze", plant_file, "--risk-days", "30")
    assert text.count("M-30       Press 30") == 3  # Pareto, indicators, risk
    assert text.count("… and 10 more lines") == 3
    assert "M-01" not in text
    assert text.count("[no_costs]") == 1


def test_full_text_and_json_leave_no_machine_out(plant_file):
    assert run("analyze", plant_file, "--full").count("[no_costs]") == 30
    machines = json.loads(run("analyze", plant_file, "--json"))["equipment"]
    assert [one["name"] for one in machines] == [f"Press {n}" for n in range(1, 31)]


def test_a_machine_with_an_interval_is_listed_however_little_it_loses(plant_file):
    rows = [f"W-1,Saw,2024-{m:02}-{d + m % 3 * 3:02},0.1," for m in range(1, 7) for d in (1, 18)]
    plant_file.write_text("\n".join([plant_file.read_text(), *rows]))
    text = run("analyze", plant_file, "--corrective-cost", "50", "--preventive-cost", "1")
    (verdict,) = (line for line in text.splitlines() if line.startswith("W-1 · Saw: "))
    assert "Replace every" in verdict


def test_rows_with_one_fault_share_a_line(plant_file):
    rows = ["M-01,Press 1,soon,1,"] * 2
    plant_file.write_text("\n".join([plant_file.read_text(), *rows]))
    (line,) = (one for one in run("analyze", plant_file).splitlines() if "are rejected" in one)
    assert "rows 62, 63, Date" in line


def test_tag_sums_up_a_long_file(plant_file):
    text = run("tag", plant_file)
    assert "… and 40 more lines" in text
    assert text.splitlines()[-3].lower().split()[:2] == ["bearing", "60"]
    assert run("tag", plant_file, "--full").count("bearing worn") == 60
