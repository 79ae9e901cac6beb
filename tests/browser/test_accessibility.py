"""Every page of the simulated plant, audited by axe-core and measured on a desk and on a phone.

A new route is audited with the rest.
"""

import re

import pytest
from django.test import Client
from django.urls import get_resolver, reverse
from django.utils.http import urlencode
from playwright.sync_api import expect

from analysis.examples.loading import load_examples
from analysis.help import all_topics
from analysis.models.report import Report, Version
from analysis.reports.jobs import start_file, start_version
from analysis.reports.sections import section_choices
from analysis.views.tabs import all_tabs
from equipment.models import KeywordRule
from equipment.storing.batches import new_batch
from fmdsite.accounts.models import Invitation, Role
from fmdsite.accounts.views.passwords import reset_path
from fmdsite.jobs import run_waiting_jobs
from tests.accounts import member
from tests.browser.accessibility import drawn, violations
from tests.browser.layout import PHONE, layout_faults
from tests.documents import attach
from tests.fmdsite.test_every_url import ANYONE, ROUTES, routes_in
from tests.later import export_job

MESSY = b"Machine,Date,Downtime\nFIL-1,25/03/2020,2\nFIL-1,garbled,3\nCAP-1,26/03/2020,1"
SECTIONS = [slug for slug, _title in section_choices()]
QUERIES = {
    "machine_scan": {"code": "FIL-1"},
    "search": {"q": "pump"},
    "compare": {"family": "Centrifugal pumps"},
    "calculator_tab": {"values": "16 34 53 75 93 120"},
    "calculator_law_tab": {"beta": 2, "eta": 100},
}


@pytest.fixture
def arguments(engineer, signed_in):
    """A value for each argument that a route may take."""
    engineer.is_superuser = True
    engineer.save()
    plant = load_examples(engineer)[0]
    filler = plant.equipment.get(code="FIL-1")
    report = Report.objects.create(plant=plant, language="en", detailed=1, sections=SECTIONS)
    signed_in.post(reverse("report_refresh", args=[plant.pk, report.pk]))
    ageing = plant.equipment.filter(code__in=["CAP-1", "B-1"])
    search = {"setup_cost": 100, "setup": "on_top", "seed": 1}
    search |= {f"job_{machine.pk}": "on" for machine in ageing}
    signed_in.post(reverse("grouping", args=[plant.pk], query={"line": ""}), search)
    things = {
        "plant": plant,
        "equipment": filler,
        "intervention": filler.interventions.first(),
        "document": attach(filler),
        "mode": filler.failure_modes.first(),
        "task": (task := filler.tasks.create(name="Grease", interval=7, instructions="Two shots")),
        "mark": task.done.create(equipment=filler, day="2020-08-01"),
        "action": filler.taken_actions.create(kind="chronic_loss", evidence="It fails.", hours=9),
        "function": filler.functions.first(),
        "batch": new_batch(plant, "history.csv", MESSY),
        "shutdown": plant.shutdowns.create(first_day="2020-08-01", last_day="2020-08-15"),
        "rule": KeywordRule.objects.create(plant=plant, words="leak", cause="Leak"),
        "run": plant.groupings.get(),
        "system": plant.systems.first(),
        "series": plant.uploaded_series.create(name="Leaks", first="2020Q1", values=[3, 5]),
        "tree": plant.fault_trees.first(),
        "point": (point := plant.equipment.get(code="P-101").measuring_points.first()),
        "reading": point.readings.first(),
        "report": report,
        "member": member("viewer", plant, Role.VIEWER).memberships.get(),
    }
    return {f"{name}_id": thing.pk for name, thing in things.items()}


@pytest.fixture
def paths(arguments, engineer):
    """For each route, the paths that open it."""
    plant_id, tabs = arguments["plant_id"], [tab.slug for tab in all_tabs()]
    invitation = Invitation(plant_id=plant_id, issuer=engineer, name="Karim", role=Role.VIEWER)
    version = Version.objects.get()
    link = version.links.create()
    jobs = {
        "report_file_job": start_file(
            version.report.plant, "Report", "html", version_id=version.pk
        ),
        "job": export_job(engineer, plant_id),
        "report_job": start_version(Report(plant_id=plant_id, language="en", detailed=0), "", 1),
    }
    run_waiting_jobs()  # a page that waits would reload under the audit
    secret = {
        "invitation": [reverse("invitation", args=[invitation.issue()])],
        "password_reset": [reset_path(member("forgetful"))],
        "shared_report": [reverse("shared_report", args=[link.token])],
    }
    slugs = {
        "equipment_tab": tabs,
        "calculator_tab": ["reliability"],
        "calculator_law_tab": ["maintenance"],
        "help_topic": [all_topics()[0].slug],
    }
    routes = dict(routes_in(get_resolver().url_patterns))

    def path(name, slug):
        known = arguments | {"slug": slug, "job_id": jobs.get(name), "key": arguments["task_id"]}
        given = {each: known.get(each, 1) for each in routes[name]}
        return f"{reverse(name, kwargs=given)}?{urlencode(QUERIES.get(name, {}))}"

    usual = [name for name in ROUTES if name not in secret and name != "api:api-root"]
    return {name: [path(name, slug) for slug in slugs.get(name, [""])] for name in usual} | secret


def pages_among(paths, client):
    """Where they lead, but for files, parts of a page and actions."""
    pages = []
    for path in paths:
        response = client.get(path, follow=True)
        assert response.status_code in (200, 204, 405), f"{path} needs a thing in `arguments`"
        is_file = response.streaming or "attachment" in response.get("Content-Disposition", "")
        if not is_file and response.content.lstrip().lower().startswith(b"<!doctype html"):
            pages.append(f"{response.request['PATH_INFO']}?{response.request['QUERY_STRING']}")
    return list(dict.fromkeys(pages))


@pytest.mark.parametrize("half", [0, 1])  # so that two processes can share the walk
def test_no_page_has_a_serious_violation_or_a_fault_of_layout(
    half, paths, signed_in, visit, page, live_server, settings
):
    """In French, whose words are the longer."""
    french = {"name": settings.LANGUAGE_COOKIE_NAME, "value": "fr", "url": live_server.url}

    def audit(path):
        page.context.add_cookies([french])
        visit(path).wait_for_load_state("networkidle")  # some parts come after the page
        return violations(page) + layout_faults(page)

    public = [path for name in paths if ROUTES[name][0] == ANYONE for path in paths[name]]
    private = [path for name in paths if ROUTES[name][0] != ANYONE for path in paths[name]]
    pages = pages_among(private, signed_in)
    assert len(pages) > 70
    public_pages = [path for path in public if pages_among([path], Client())]
    found = {path: audit(path) for path in pages[half::2]}
    page.context.clear_cookies()
    found |= {path: audit(path) for path in public_pages[half::2]}
    assert {path: faults for path, faults in found.items() if faults} == {}


def test_the_audit_finds_what_is_wrong_with_a_page(visit):
    page = visit(reverse("help"))
    page.locator("main").evaluate(
        "main => main.insertAdjacentHTML('beforeend', '<input><p style=\"color: #ccc\">Pale</p>')"
    )
    assert {fault.split(":")[0] for fault in violations(page)} == {"label", "color-contrast"}


def test_the_measures_find_what_is_wrong_with_a_layout(visit):
    dash = '<div class="key-value">—</div>'
    wrong = [
        '<div class="finding-warning">Doubt</div>' * 2,
        f'<div class="figures">{dash}{dash}</div>',
        '<p style="width: 500px">Wide</p>',
        '<p style="width: 5em">every little statement stands alone</p>',
        '<p style="width: 2em">1 250</p>',
    ]
    page = visit(reverse("help"))
    page.locator("main").evaluate("(main, html) => main.innerHTML = html", "".join(wrong))
    on_a_phone = [fault.split(": ")[1] for fault in layout_faults(page) if "390 px" in fault]
    assert on_a_phone == [
        *("overflow", "squeezed", "broken amount"),
        *("2 warnings above the figures", "dashes for figures"),
    ]


def test_a_phone_shows_the_sentence_first_and_keeps_filters_and_bars_in_reach(
    visit, page, plant, add_machine
):
    add_machine("A-1", [100, 100, 100], name="Filler")
    add_machine("A-2", [300], name="Filler")
    page.set_viewport_size(PHONE)
    visit(reverse("pareto", args=[plant.pk]))
    expect(page.locator(".answer")).to_be_in_viewport(ratio=1)
    expect(page.get_by_label("Rank on")).to_be_hidden()
    page.get_by_role("button", name="Filters and options").click()
    with page.expect_navigation():
        page.get_by_label("Rank on").select_option("count")
    expect(page.get_by_label("Rank on")).to_be_visible()

    bars = page.get_by_role("group", name="Ranking")
    expect(bars.locator(".ytick")).to_have_text(["FillerA-1", "FillerA-2"])
    drawn(page)
    bars.locator(".bars .point").first.click(force=True)
    expect(page).to_have_url(re.compile("equipment=A-1"))
