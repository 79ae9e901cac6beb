"""Every URL, tried by everyone. A new route fails here until it has its line in `ROUTES`."""

import datetime
from enum import IntEnum

import pytest
from django.db import connection, transaction
from django.template import Engine
from django.test import Client
from django.urls import get_resolver, reverse

from analysis.models.plan import GroupingRun
from analysis.models.report import Report
from analysis.reports.jobs import start_file, start_version
from analysis.reports.snapshot import Snapshot, to_json
from equipment.models import Alias, KeywordRule, Plant
from equipment.storing.batches import new_batch
from fmdsite.accounts.models import ApiToken, Invitation, Role
from tests.accounts import client_of, member
from tests.documents import attach
from tests.later import export_job


class Who(IntEnum):
    ANYONE = 0
    SIGNED_IN = 1
    VIEWER = 2
    EDITOR = 3
    ADMINISTRATOR = 4
    SUPERUSER = 5


ANYONE, SIGNED_IN, VIEWER, EDITOR, ADMINISTRATOR, SUPERUSER = Who

# Route: the least that is needed to GET it, and to POST to it.
ROUTES = {
    "healthz": (ANYONE, ANYONE),
    "set_language": (ANYONE, ANYONE),
    "login": (ANYONE, ANYONE),
    "first_account": (ANYONE, ANYONE),
    "invitation": (ANYONE, ANYONE),
    "password_reset": (ANYONE, ANYONE),
    "shared_report": (ANYONE, ANYONE),
    "logout": (SIGNED_IN, SIGNED_IN),
    "password_change": (SIGNED_IN, SIGNED_IN),
    "home": (SIGNED_IN, SIGNED_IN),
    "help": (SIGNED_IN, SIGNED_IN),
    "help_guide": (SIGNED_IN, SIGNED_IN),
    "help_glossary": (SIGNED_IN, SIGNED_IN),
    "help_topic": (SIGNED_IN, SIGNED_IN),
    "calculator": (SIGNED_IN, SIGNED_IN),
    "calculator_tab": (SIGNED_IN, SIGNED_IN),
    "calculator_law": (SIGNED_IN, SIGNED_IN),
    "calculator_law_tab": (SIGNED_IN, SIGNED_IN),
    "imperfect_search": (SIGNED_IN, SIGNED_IN),
    "plant_list": (SIGNED_IN, ADMINISTRATOR),
    "load_examples": (SIGNED_IN, ADMINISTRATOR),
    "job_start": (SIGNED_IN, SIGNED_IN),
    "job": (SIGNED_IN, SIGNED_IN),
    "backup": (SUPERUSER, SUPERUSER),
    "watched_folder": (SUPERUSER, SUPERUSER),
    "overview": (VIEWER, EDITOR),
    "counts": (VIEWER, EDITOR),
    "caught_up": (VIEWER, EDITOR),
    "equipment_counts": (VIEWER, EDITOR),
    "review": (VIEWER, EDITOR),
    "review_file": (VIEWER, EDITOR),
    "pareto": (VIEWER, EDITOR),
    "search": (VIEWER, EDITOR),
    "compare": (VIEWER, EDITOR),
    "risk": (VIEWER, EDITOR),
    "track_record": (VIEWER, EDITOR),
    "forecast": (VIEWER, EDITOR),
    "series_upload": (EDITOR, EDITOR),
    "series_delete": (EDITOR, EDITOR),
    "changes": (VIEWER, EDITOR),
    "equipment_list": (VIEWER, EDITOR),
    "equipment_suggestions": (VIEWER, EDITOR),
    "equipment_export": (VIEWER, EDITOR),
    "equipment_page": (VIEWER, EDITOR),
    "equipment_tab": (VIEWER, EDITOR),
    "part": (VIEWER, EDITOR),
    "costs": (VIEWER, EDITOR),
    "equipment_add": (EDITOR, EDITOR),
    "equipment_edit": (EDITOR, EDITOR),
    "equipment_delete": (EDITOR, EDITOR),
    "machine_file_edit": (EDITOR, EDITOR),
    "machine_file_pdf": (VIEWER, EDITOR),
    "machine_labels": (VIEWER, EDITOR),
    "machine_scan": (VIEWER, EDITOR),
    "modification_add": (EDITOR, EDITOR),
    "document_add": (EDITOR, EDITOR),
    "document_file": (VIEWER, EDITOR),
    "document_picture": (VIEWER, EDITOR),
    "document_delete": (EDITOR, EDITOR),
    "intervention_list": (VIEWER, EDITOR),
    "intervention_export": (VIEWER, EDITOR),
    "intervention": (VIEWER, EDITOR),
    "intervention_add": (EDITOR, EDITOR),
    "intervention_delete": (EDITOR, EDITOR),
    "breakdown": (EDITOR, EDITOR),
    "import_template": (VIEWER, EDITOR),
    "import_start": (EDITOR, EDITOR),
    "import_page": (EDITOR, EDITOR),
    "import_progress": (EDITOR, EDITOR),
    "import_file": (EDITOR, EDITOR),
    "import_rejected": (EDITOR, EDITOR),
    "import_undo": (EDITOR, EDITOR),
    "import_again": (EDITOR, EDITOR),
    "import_discard": (EDITOR, EDITOR),
    "quality": (VIEWER, EDITOR),
    "quality_labels": (VIEWER, EDITOR),
    "quality_merge": (EDITOR, EDITOR),
    "was_a_stop": (EDITOR, EDITOR),
    "leave_out": (EDITOR, EDITOR),
    "alias_delete": (EDITOR, EDITOR),
    "proposals": (VIEWER, EDITOR),
    "proposals_reading": (VIEWER, EDITOR),
    "proposals_decide": (EDITOR, EDITOR),
    "proposals_undo": (EDITOR, EDITOR),
    "proposals_switch": (ADMINISTRATOR, ADMINISTRATOR),
    "proposal_refuse": (EDITOR, EDITOR),
    "keyword_rules": (VIEWER, EDITOR),
    "keyword_rule": (VIEWER, EDITOR),
    "actions": (VIEWER, EDITOR),
    "action": (VIEWER, EDITOR),
    "action_taken": (VIEWER, EDITOR),
    "action_fmeca": (VIEWER, EDITOR),
    "plan": (VIEWER, EDITOR),
    "plan_accept": (VIEWER, EDITOR),
    "plan_export": (VIEWER, EDITOR),
    "plan_decision": (VIEWER, EDITOR),
    "plan_calendar": (VIEWER, EDITOR),
    "plan_done": (EDITOR, EDITOR),
    "plan_advice": (VIEWER, EDITOR),
    "plan_year": (VIEWER, EDITOR),
    "plan_week": (VIEWER, EDITOR),
    "tasks_export": (VIEWER, EDITOR),
    "machine_tasks": (VIEWER, EDITOR),
    "task": (VIEWER, EDITOR),
    "task_change": (EDITOR, EDITOR),
    "task_remove": (EDITOR, EDITOR),
    "task_restore": (EDITOR, EDITOR),
    "task_unmark": (EDITOR, EDITOR),
    "task_add": (EDITOR, EDITOR),
    "task_edit": (VIEWER, EDITOR),
    "grouping": (VIEWER, EDITOR),
    "grouping_run": (VIEWER, EDITOR),
    "grouping_cancel": (VIEWER, EDITOR),
    "spares": (VIEWER, EDITOR),
    "condition": (VIEWER, EDITOR),
    "condition_point": (VIEWER, EDITOR),
    "condition_hidden": (VIEWER, EDITOR),
    "condition_round": (EDITOR, EDITOR),
    "condition_record": (EDITOR, EDITOR),
    "condition_import": (EDITOR, EDITOR),
    "condition_point_add": (EDITOR, EDITOR),
    "condition_point_edit": (EDITOR, EDITOR),
    "condition_point_delete": (EDITOR, EDITOR),
    "condition_reading": (EDITOR, EDITOR),
    "condition_reading_delete": (EDITOR, EDITOR),
    "system_list": (VIEWER, EDITOR),
    "system": (VIEWER, EDITOR),
    "system_verdict": (VIEWER, EDITOR),
    "system_states": (VIEWER, EDITOR),
    "system_simulation": (VIEWER, EDITOR),
    "system_progress": (VIEWER, EDITOR),
    "system_export": (VIEWER, EDITOR),
    "system_diagram": (VIEWER, EDITOR),
    "system_new": (EDITOR, EDITOR),
    "system_edit": (EDITOR, EDITOR),
    "system_delete": (EDITOR, EDITOR),
    "failure_analysis": (VIEWER, EDITOR),
    "fmeca": (VIEWER, EDITOR),
    "fmeca_actions_export": (VIEWER, EDITOR),
    "fmeca_add": (VIEWER, EDITOR),
    "fmeca_charts": (VIEWER, EDITOR),
    "fmeca_draft": (VIEWER, EDITOR),
    "fmeca_export": (VIEWER, EDITOR),
    "fmeca_fishbone": (VIEWER, EDITOR),
    "fmeca_function_add": (VIEWER, EDITOR),
    "fmeca_function_save": (VIEWER, EDITOR),
    "fmeca_functions": (VIEWER, EDITOR),
    "fmeca_mode": (VIEWER, EDITOR),
    "fmeca_save": (VIEWER, EDITOR),
    "fmeca_scales": (VIEWER, EDITOR),
    "fmeca_delete": (EDITOR, EDITOR),
    "fmeca_function_delete": (EDITOR, EDITOR),
    "fmeca_import": (EDITOR, EDITOR),
    "fmeca_note": (EDITOR, EDITOR),
    "fault_tree_list": (VIEWER, EDITOR),
    "fault_tree": (VIEWER, EDITOR),
    "fault_tree_modes": (VIEWER, EDITOR),
    "fault_tree_svg": (VIEWER, EDITOR),
    "fault_tree_xml": (VIEWER, EDITOR),
    "fault_tree_settings": (EDITOR, EDITOR),
    "fault_tree_delete": (EDITOR, EDITOR),
    "plant_report": (VIEWER, VIEWER),
    "report_file_job": (VIEWER, EDITOR),
    "report_job": (EDITOR, EDITOR),
    "equipment_report": (VIEWER, EDITOR),
    "report_list": (VIEWER, EDITOR),
    "report": (VIEWER, VIEWER),
    "report_version": (VIEWER, VIEWER),
    "report_remark_delete": (VIEWER, VIEWER),
    "report_file": (VIEWER, VIEWER),
    "report_refresh": (VIEWER, EDITOR),
    "report_revoke": (VIEWER, EDITOR),
    "report_new": (EDITOR, EDITOR),
    "report_edit": (EDITOR, EDITOR),
    "report_delete": (EDITOR, EDITOR),
    "report_share": (EDITOR, EDITOR),
    "report_letterhead": (EDITOR, EDITOR),
    "tokens": (VIEWER, VIEWER),
    "token_revoke": (VIEWER, VIEWER),
    "plant_edit": (ADMINISTRATOR, ADMINISTRATOR),
    "plant_delete": (ADMINISTRATOR, ADMINISTRATOR),
    "shutdown_add": (ADMINISTRATOR, ADMINISTRATOR),
    "shutdown_delete": (ADMINISTRATOR, ADMINISTRATOR),
    "members": (ADMINISTRATOR, ADMINISTRATOR),
    "member_role": (ADMINISTRATOR, ADMINISTRATOR),
    "member_remove": (ADMINISTRATOR, ADMINISTRATOR),
    "member_reset": (ADMINISTRATOR, ADMINISTRATOR),
    "invitation_revoke": (ADMINISTRATOR, ADMINISTRATOR),
    "api:api-root": (SIGNED_IN, SIGNED_IN),
    "api:openapi-view": (SIGNED_IN, SIGNED_IN),
    "api:openapi-json": (SIGNED_IN, SIGNED_IN),
}
# These take a token, never a session. Route: whether it can be written to.
API_ROUTES = {
    "api:plants": False,
    "api:equipment": False,
    "api:indicators": False,
    "api:forecast": False,
    "api:plan": False,
    "api:actions": False,
    "api:review": False,
    "api:tasks": False,
    "api:systems": False,
    "api:system": False,
    "api:interventions": True,
    "api:condition": True,
}
FILLED = "role=1&reason=Duplicate"  # gets a POST past the views that read their form first


def routes_in(patterns, prefix="", above=()):
    """Each route's name, with the names of its arguments."""
    for pattern in patterns:
        arguments = (*above, *pattern.pattern.regex.groupindex)
        if hasattr(pattern, "url_patterns"):
            inner = f"{prefix}{pattern.namespace}:" if pattern.namespace else prefix
            yield from routes_in(pattern.url_patterns, inner, arguments)
        elif pattern.name or prefix != "admin:":  # the admin's unnamed ones only redirect
            yield f"{prefix}{pattern.name or pattern.pattern}", arguments


@pytest.fixture(scope="module")
def routes():
    return dict(routes_in(get_resolver().url_patterns))


@pytest.fixture
def viewer(plant):
    return member("viewer", plant, Role.VIEWER)


@pytest.fixture
def url(routes, plant, engineer, viewer, add_machine):
    """The address of a route, for things that exist in the plant."""
    machine, day = add_machine("P-1", [100]), datetime.date(2020, 8, 1)
    report = Report.objects.create(plant=plant, language="en")
    version = report.versions.create(number=1, snapshot=to_json(Snapshot("en", "Pumps", "", "")))
    token = ApiToken(plant=plant, issuer=viewer, name="Power BI", role=Role.VIEWER)
    invitation = Invitation(plant=plant, issuer=engineer, name="Karim", role=Role.VIEWER)
    token.issue(), invitation.issue()
    things = {
        "plant": plant,
        "equipment": machine,
        "intervention": machine.interventions.first(),
        "document": attach(machine),
        "mode": machine.failure_modes.create(mode="Leak"),
        "action": machine.taken_actions.create(kind="chronic_loss"),
        "task": (task := machine.tasks.create(name="Grease", interval=7)),
        "mark": task.done.create(equipment=machine, day=day),
        "function": machine.functions.create(text="Pump"),
        "shutdown": plant.shutdowns.create(first_day=day, last_day=day),
        "batch": new_batch(plant, "history.csv", b"Equipment,Date\nP-1,2020-03-25"),
        "alias": Alias.objects.create(plant=plant, field="cause", spelling="a", label="b"),
        "rule": KeywordRule.objects.create(plant=plant, words="leak", cause="Leak"),
        "run": GroupingRun.objects.create(plant=plant, setup_cost=1),
        "system": plant.systems.create(name="Water", series=[{"units": [{"mtbf": 9, "mttr": 1}]}]),
        "series": plant.uploaded_series.create(name="Leaks", first="2020Q1", values=[3, 5]),
        "tree": plant.fault_trees.create(name="Fire", top="G1", nodes={"G1": {"symbol": "or"}}),
        "point": (point := machine.measuring_points.create(parameter="Vibration")),
        "reading": point.readings.create(taken=day, value=2.5),
        "report": report,
        "link": version.links.create(),
        "remark": version.remarks.create(user=viewer, text="Noted"),
        "member": viewer.memberships.get(),
        "invitation": invitation,
        "token": token,
    }
    known = {f"{name}_id": thing.pk for name, thing in things.items()}
    known |= {"slug": "availability", "app_label": "equipment", "key": task.pk}

    job_ids = {
        "job": export_job(viewer, plant.pk),
        "report_job": start_version(report, "", 2),
        "report_file_job": start_file(plant, "Report", "html", version_id=version.pk),
    }

    def address(name, **others):
        given = known | {"job_id": job_ids.get(name)} | others
        return reverse(name, kwargs={each: given.get(each, 1) for each in routes[name]})

    return address


@pytest.fixture
def bare_refusals(monkeypatch):
    """Only the status of these thousand answers is read. test_serving.py reads the pages."""
    monkeypatch.setattr("django.views.defaults.loader", Engine(loaders=[]))


def answer(client, method, url):
    """What the client is told. Whatever the request did is undone."""
    session = client.cookies.copy()
    with transaction.atomic():
        response = client.generic(method, url, FILLED, "application/x-www-form-urlencoded")
        transaction.set_rollback(True)
    client.cookies.update(session)
    if response.status_code == 302 and response.url.startswith("/login/?next="):
        return "sign in"
    if response.status_code == 302 and response.url.startswith("/admin/"):
        return answer(client, "GET", response.url)
    return response.status_code


def test_every_route_has_its_line(routes):
    assert {name for name in routes if not name.startswith("admin:")} == {*ROUTES, *API_ROUTES}


@pytest.mark.usefixtures("bare_refusals")
def test_everyone_is_refused_what_is_not_theirs(routes, url, plant, viewer):
    elsewhere = Plant.objects.create(name="South works")
    people = {
        "a stranger": (Client(), ANYONE, ANYONE),
        "an outsider": (client_of(member("outsider", is_staff=True)), SIGNED_IN, SIGNED_IN),
        "another plant's administrator": (
            client_of(member("neighbour", elsewhere, Role.ADMINISTRATOR)),
            SIGNED_IN,
            ADMINISTRATOR,
        ),
        "a viewer": (client_of(viewer), VIEWER, VIEWER),
        "an editor": (client_of(member("editor", plant, Role.EDITOR)), EDITOR, EDITOR),
    }
    admin = {name: (SUPERUSER,) for name in routes if name.startswith("admin:")}
    faults = []
    for person, (client, in_plant, anywhere) in people.items():
        walked = ROUTES | (admin if anywhere in (ANYONE, ADMINISTRATOR) else {})
        for name, needs in walked.items():
            of_plant = "plant_id" in routes[name]
            level = in_plant if of_plant else anywhere
            hidden = of_plant and level == SIGNED_IN
            expected = "sign in" if level == ANYONE else 404 if hidden else 403
            for method, needed in zip(("GET", "POST"), needs, strict=False):
                if level < needed and (got := answer(client, method, url(name))) != expected:
                    faults.append(f"{method} {name} by {person}: {got}, not {expected}")
    assert faults == []


def test_a_viewer_is_let_into_all_the_rest(url, viewer):
    clients, faults = {ANYONE: Client(), SIGNED_IN: client_of(viewer)}, []
    for name, needs in ROUTES.items():
        for method, needed in zip(("GET", "POST"), needs, strict=True):
            if needed <= VIEWER:
                got = answer(clients[min(needed, SIGNED_IN)], method, url(name))
                # A public link with a made-up secret, and the API's root, lead nowhere.
                nowhere = got == 404 and (needed == ANYONE or name == "api:api-root")
                if got not in (200, 302, 405) and not nowhere:
                    faults.append(f"{method} {name}: {got}")
    assert faults == []


@pytest.mark.usefixtures("bare_refusals")
def test_nothing_of_a_plant_opens_under_the_address_of_another(routes, url):
    own = Plant.objects.create(name="South works")
    client = client_of(member("neighbour", own, Role.ADMINISTRATOR))
    statements = []

    def noted(execute, sql, *arguments):
        statements.append(sql.split()[0])
        return execute(sql, *arguments)

    with connection.execute_wrapper(noted):
        answers = {
            f"{method} {name}": answer(client, method, url(name, plant_id=own.pk))
            for name in ROUTES
            for method in ("GET", "POST")
            if sum(argument.endswith("_id") for argument in routes[name]) > 1
        }
    others = {tried: got for tried, got in answers.items() if got not in (404, 405)}
    assert others == {"POST grouping_cancel": 302}  # it finds no such search, and goes back
    assert {"SELECT", "INSERT", "UPDATE", "DELETE"}.intersection(statements) == {"SELECT"}


def test_the_api_takes_only_a_token_of_the_plant(routes, url, plant, engineer, signed_in):
    def holder(plant, issuer, role):
        secret = ApiToken(plant=plant, issuer=issuer, name="Program", role=role).issue()
        return Client(headers={"Authorization": f"Bearer {secret}"})

    root = member("root", is_superuser=True)
    other = holder(Plant.objects.create(name="South works"), root, Role.EDITOR)
    reader, forged = holder(plant, engineer, Role.VIEWER), {"Authorization": "Bearer x"}
    clients = [Client(), signed_in, Client(headers=forged), other, reader]
    for name, writable in API_ROUTES.items():
        foreign = 404 if "plant_id" in routes[name] else 200
        address = url(name) + "?series=Leaks" * (name == "api:forecast")
        read = [client.get(address).status_code for client in clients]
        assert read == [401, 401, 401, foreign, 200], name
        sent = [client.post(url(name), [], "application/json").status_code for client in clients]
        assert sent == ([401, 401, 401, 404, 403] if writable else [405] * 5), name
    assert answer(reader, "GET", url("overview")) == "sign in"
