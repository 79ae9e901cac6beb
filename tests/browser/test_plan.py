from django.urls import reverse

from analysis.studies.grouping import running
from fmdsite.jobs import run_waiting_jobs
from tests.plans import COSTS, lives


def test_from_the_plan_to_a_shared_stop_that_is_done(visit, plant, add_machine, monkeypatch):
    monkeypatch.setattr(running, "MOST_JOBS_AT_ONCE", 1)
    for code in ("P-1", "P-2"):
        add_machine(code, lives(), preventive_time=2, **COSTS)
    page = visit(reverse("grouping", args=[plant.pk]))
    page.get_by_label("Set-up cost of one stop").fill("300")
    page.get_by_role("button", name="Search for the best grouping").click()
    page.get_by_text("Waiting for its turn").wait_for()
    run_waiting_jobs()
    page.locator(".chart[data-state=drawn]").nth(1).wait_for()
    page.get_by_role("button", name="Adopt this grouping").click()
    page.get_by_role("link", name="Mark done").first.click()
    page.get_by_role("button", name="Save").click()
    page.get_by_text("The job on P-1 is now in the history").wait_for()
    assert page.get_by_text("Due today").count() == 1
    assert plant.interventions.get(kind="replacement").equipment.code == "P-1"
