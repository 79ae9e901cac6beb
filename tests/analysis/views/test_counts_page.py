"""The way from jobs to failures on the pages, and the answer on a long order."""

import datetime
import io

import pytest
from django.core.management import call_command
from django.urls import reverse

from equipment.models import Intervention, Plant


@pytest.fixture
def machine(add_machine):
    machine = add_machine("P-1", [100, 100])
    for hour, fields in (1, {}), (50, {"excluded_reason": "A test"}), (400, {"downtime": 900}):
        start = datetime.datetime(2020, 1, 1) + datetime.timedelta(hours=hour)
        Intervention.objects.create(equipment=machine, start=start, start_timed=True, **fields)
    return machine


def test_the_pages_show_the_way_and_link_to_the_rows(signed_in, plant, machine):
    line = "6 corrective jobs, 1 left out of the analysis, 1 joined into another stop, 4 failures."
    of_plant, own = reverse("counts", args=[plant.pk]), f"{machine.get_absolute_url()}counts/"
    for page, rows in (
        (reverse("overview", args=[plant.pk]), of_plant),
        (reverse("pareto", args=[plant.pk]), of_plant),
        (machine.get_absolute_url(), own),
    ):
        text = signed_in.get(page).text
        assert line in text
        assert f'href="{rows}"' in text
    for rows in of_plant, own:
        ((joined, stop),) = signed_in.get(rows).context["joined_rows"]
        assert (joined.start.hour, stop.start.hour) == (1, 0)


def test_one_click_takes_a_long_order_out_of_the_downtime(signed_in, plant, machine):
    order, counts = Intervention.objects.get(downtime=900), reverse("counts", args=[plant.pk])
    button = reverse("was_a_stop", args=[plant.pk, order.pk])

    def downtime():
        page = signed_in.get(reverse("overview", args=[plant.pk]))
        return page.context["machines"]["downtime"].sum()

    for page in counts, reverse("quality", args=[plant.pk]):
        assert f'action="{button}"' in signed_in.get(page).text
    assert downtime() == 912
    assert signed_in.post(button, {"answer": "no", "next": counts}).url == counts
    assert downtime() == 12
    elsewhere = signed_in.post(button, {"answer": "", "next": "//example.org/"})
    assert elsewhere.url == reverse("quality", args=[plant.pk])
    assert downtime() == 912


def test_the_answer_and_an_entry_age_are_exported_and_read_back(machine, tmp_path, monkeypatch):
    monkeypatch.setattr("fmdsite.database.call_command", lambda *args, **options: None)
    Intervention.objects.filter(downtime=900).update(was_a_stop="no")
    Intervention.objects.create(equipment=machine, tbf=50, tbf_entry=40)
    path, quiet = str(tmp_path / "history.csv"), {"stdout": io.StringIO()}
    call_command("export_history", "--plant", machine.plant.name, "--output", path, **quiet)
    call_command("import_history", path, "--plant", "Copy", **quiet)
    copy = Plant.objects.get(name="Copy").interventions
    assert (copy.get(was_a_stop="no").downtime, copy.get(tbf=50).tbf_entry) == (900, 40)
