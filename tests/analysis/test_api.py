"""The JSON API, as a CMMS job or Power BI uses it."""

import base64
import datetime

import pytest
from django.test import Client

from analysis.models.plan import Decision
from analysis.studies.policy.overrides import Overrides, keep_for_machine
from equipment.models import Intervention
from fmdsite.accounts.models import ApiToken, Role

ROW = {"equipment": "P-101", "kind": "corrective", "start": "2024-03-05T08:00", "work_order": "42"}


@pytest.fixture
def secret(plant, engineer):
    return ApiToken(plant=plant, issuer=engineer, name="CMMS", role=Role.EDITOR).issue()


@pytest.fixture
def program(secret):
    return Client(headers={"Authorization": f"Bearer {secret}"})


@pytest.fixture
def get(program, plant):
    return lambda name, **query: program.get(f"/api/v1/plants/{plant.pk}/{name}", query)


@pytest.fixture
def push(program, plant):
    url = f"/api/v1/plants/{plant.pk}/interventions"
    return lambda *rows: program.post(url, list(rows), content_type="application/json")


def counts(response):
    return [response.json()[name] for name in ("created", "updated", "unchanged")]


def test_a_token_is_stored_hashed_and_also_works_as_a_basic_password(secret, client):
    assert secret not in str(list(ApiToken.objects.values()))
    basic = base64.b64encode(f"anyone:{secret}".encode()).decode()
    answer = client.get("/api/v1/plants", headers={"Authorization": f"Basic {basic}"})
    assert [plant["name"] for plant in answer.json()["items"]] == ["North works"]


def test_a_token_never_has_more_than_its_issuer_has_now(engineer, get, push):
    engineer.memberships.update(role=Role.VIEWER)
    assert (get("equipment").status_code, push(ROW).status_code) == (200, 403)
    engineer.memberships.all().delete()
    assert get("equipment").status_code == 401
    assert get("equipment")["WWW-Authenticate"].startswith("Basic realm=")


def test_a_revoked_token_or_a_deactivated_account_is_refused(engineer, get):
    type(engineer).objects.update(is_active=False)
    assert get("equipment").status_code == 401
    type(engineer).objects.update(is_active=True)
    ApiToken.objects.all().delete()
    assert get("equipment").status_code == 401


def test_following_next_gives_each_item_once(add_machine, program, get):
    line = add_machine("L")
    for code in "ABCD":
        add_machine(code, parent=line)
    pages = [get("equipment", limit=2).json()]
    while pages[-1]["next"]:
        pages.append(program.get(pages[-1]["next"]).json())
    assert [(page["count"], len(page["items"])) for page in pages] == [(5, 2), (5, 2), (5, 1)]
    listed = [(item["code"], item["parent"]) for page in pages for item in page["items"]]
    assert listed == [("L", None), *((code, "L") for code in "ABCD")]


def test_indicators_are_those_of_the_history_with_null_for_the_unknown(add_machine, get):
    add_machine("P-101", [100, 200, 300, 400], downtime=4)
    (pump,) = get("indicators").json()["items"]
    assert (pump["failures"], pump["mtbf"], pump["mttr"], pump["downtime"]) == (5, 250, 4, 20)
    assert pump["availability"] == pytest.approx(250 / 254)
    assert (pump["cost"], pump["t_star"], pump["fit"]["law"]) == (None, None, "weibull")
    assert get("indicators", until="2020-01-06").json()["items"][0]["failures"] == 2


def test_the_plan_gives_the_decision_or_what_is_lacking(add_machine, engineer, get):
    lives = [900, 1000, 1100, 950, 1050, 1020]
    screw = add_machine("SCREW", lives, corrective_cost=5000, preventive_cost=100)
    Decision.objects.create(equipment=screw, kind="overridden", period=480, decided_by=engineer)
    add_machine("UNPRICED", lives)
    decided, lacking = get("plan").json()["items"]
    assert (decided["code"], decided["period"], decided["days"]) == ("SCREW", 480, 20)
    assert (decided["decided_by"], decided["saving"] > 0) == ("engineer", True)
    assert datetime.date.fromisoformat(decided["due"]) > datetime.date(2020, 1, 1)
    assert (lacking["period"], lacking["saving"]) == (None, None)
    assert "preventive_cost" in lacking["lacks"]


def test_indicators_and_the_plan_follow_each_change(add_machine, get, push):
    pump = add_machine("P-101", [100], downtime=4)

    def read():
        (figures,), (line,) = (get(name).json()["items"] for name in ("indicators", "plan"))
        return figures["failures"], figures["policy"], line["period"]

    assert read() == (2, "age", None)
    push(ROW)
    assert read() == (3, "age", None)
    keep_for_machine(pump, Overrides("block", {}))
    Decision.objects.create(equipment=pump, kind="overridden", period=480)
    assert read() == (3, "block", 480)


def test_an_empty_plant_has_empty_lists(get):
    for name in ("equipment", "interventions", "indicators", "plan"):
        assert get(name).json() == {"count": 0, "next": None, "items": []}


@pytest.mark.parametrize(
    "query",
    [
        {"limit": 0},
        {"offset": 10**30},
        {"since": "2024-02-01", "until": "2024-01-01"},
        {"until": "9999-12-31"},
    ],
)
def test_a_wrong_parameter_is_refused(get, query):
    assert get("interventions", **query).status_code == 422


def test_pushing_again_changes_nothing_and_a_changed_order_is_updated(plant, engineer, push):
    rows = [
        ROW | {"downtime": 2, "cause": "Seal"},
        ROW | {"work_order": None, "start": "2024-04-01"},
    ]
    first = push(*rows)
    assert (counts(first), first.json()["new_equipment"]) == ([2, 0, 0], ["P-101"])
    assert counts(push(*rows)) == [0, 0, 2]
    assert counts(push(ROW | {"downtime": 3.5})) == [0, 1, 0]
    stored = plant.interventions.order_by("start").values_list("downtime", "cause", "start_timed")
    assert list(stored) == [(3.5, "Seal", True), (None, "", False)]
    assert (
        list(plant.batches.values_list("file_name", "author")) == [("API: CMMS", engineer.pk)] * 2
    )


def test_a_time_with_an_offset_is_put_on_the_plants_clock(plant, push, get):
    plant.time_zone = "Africa/Algiers"
    plant.save()
    push(ROW | {"start": "2024-03-05T23:30:00Z", "end": "2024-03-06", "description": "=1+1 مضخة"})
    assert Intervention.objects.get().start == datetime.datetime(2024, 3, 6, 0, 30)
    (row,) = get("interventions", equipment="p-101", since="2024-03-06").json()["items"]
    assert (row["start"], row["end"]) == ("2024-03-06T00:30:00", "2024-03-06")
    assert row["description"] == "=1+1 مضخة"
    assert get("interventions", until="2024-03-05").json()["count"] == 0


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *(("end", "2024-03-04"), ("start", "05/03/2024"), ("start", "0001-01-01")),
        *(("downtime", -1), ("downtime", float("nan")), ("total_cost", "1,200")),
        *(("kind", "urgent"), ("equipment", " "), ("equipment", "x" * 201)),
        *(("equipment", "\0"), ("down_time", 2)),
    ],
    ids=ascii,
)
def test_one_wrong_row_is_named_and_nothing_is_stored(push, field, value):
    answer = push(ROW | {"work_order": "41"}, ROW | {field: value})
    assert answer.status_code == 422
    assert [fault["loc"][-2:] for fault in answer.json()["detail"]] == [[1, field]]
    assert not Intervention.objects.exists()


def test_control_characters_are_taken_out_of_what_is_sent_and_asked(push, get):
    push(ROW | {"equipment": "P-\x00101", "cause": "Se\ud800al\x0bworn\n\uffffout"})
    (row,) = get("interventions", equipment="P\x07-101\0").json()["items"]
    assert (row["equipment"], row["cause"]) == ("P-101", "Seal worn\nout")


def test_the_reference_describes_each_route_and_loads_nothing_from_elsewhere(signed_in):
    paths = signed_in.get("/api/v1/openapi.json").json()["paths"]
    assert set(paths["/api/v1/plants/{plant_id}/interventions"]) == {"get", "post"}
    assert "//" not in signed_in.get("/api/v1/docs").text
