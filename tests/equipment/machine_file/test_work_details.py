"""An intervention's finer kind and maintenance level."""

import pytest
from django.urls import reverse

from analysis.studies.ledger import plant_ledger
from analysis.studies.pareto import pareto
from analysis.views.drilldown import item_url
from equipment.models import DeletedRow, Plant
from equipment.storing.batches import new_batch, store_batch
from equipment.storing.profiles import read_batch
from fmdsite.accounts.models import ApiToken, Role
from tests.equipment.importing.files import log, read
from tests.equipment.storing.logs import correct, counts, held, load

LOG = (
    "Equipement;Date;Type;Niveau de maintenance;Arrêt (h)",
    "P-1;2024-01-13;Palliatif;N2;5",
    "P-1;2024-01-14;Correctif curatif;3;2",
    "P-1;2024-01-15;Préventif conditionnel;Niveau III;1",
    "P-1;2024-01-16;PdM;;1",
    "P-1;2024-01-17;Correctif;2e niveau;4",
)
READ = [("palliative", "2"), ("curative", "3"), ("conditional", "3"), ("predictive", ""), ("", "2")]


def details(plant):
    return held(plant, "finer_kind", "maintenance_level")


def test_both_are_read_from_a_file_and_come_back_from_an_export(signed_in, plant):
    load(plant, *LOG)
    assert details(plant) == READ
    for language in ("en", "fr"):
        url, copy = (
            reverse("intervention_export", args=[plant.pk]),
            Plant.objects.create(name=language),
        )
        data = b"".join(signed_in.get(url, {"form": "csv"}, headers={"Accept-Language": language}))
        batch = new_batch(copy, "export.csv", data)
        store_batch(batch, read_batch(batch, data))
        assert details(copy) == READ


@pytest.mark.parametrize("heading", ["Level", "Niveau", "WOWO_EQUIPMENT_LEVEL"])
def test_a_column_that_may_be_the_level_in_the_tree_is_named_but_not_read(heading):
    text = log(heading, "3", "3", "4")
    reading = read(text)
    assert set(reading.rows["maintenance_level"]) == {""}
    assert any(heading in sentence for sentence in reading.assumptions)
    chosen = read(text, columns={"maintenance_level": heading})
    assert chosen.rows["maintenance_level"].tolist() == ["3", "3", "4"]


def test_a_wrong_level_or_finer_kind_is_reported_and_its_row_kept():
    rows = ("Correctif;Curatif;6", "Correctif;Systématique;2-3", "Préventif;Systématique;1")
    reading = read(log("Type;Forme;Maintenance level", *rows))
    assert reading.rows["finer_kind"].tolist() == ["curative", "", "systematic"]
    assert [each.value for each in reading.problems] == ["6", "2-3", "Systématique"]


def test_a_file_stored_before_they_were_read_fills_them_in_and_adds_no_row(plant):
    load(plant, *LOG, LOG[1])
    plant.interventions.last().delete()
    plant.interventions.update(finer_kind="", maintenance_level="")
    deleted = DeletedRow.objects.get()
    del deleted.values["finer_kind"], deleted.values["maintenance_level"]
    deleted.save()
    assert counts(load(plant, *LOG, LOG[1])) == (0, 5, 1)
    assert details(plant) == READ


def test_a_row_that_is_no_longer_a_repair_is_no_longer_palliative(plant):
    headings = "Work order,Equipment,Date,Type"
    load(plant, headings, "W1,P-1,2024-01-13,Palliatif", "W2,P-1,2024-01-14,Palliatif")
    correct(plant.interventions.get(work_order="W2"), kind="inspection", finer_kind="")
    load(plant, headings, "W1,P-1,2024-01-13,Préventif", "W2,P-1,2024-01-14,Palliatif")
    assert held(plant, "kind", "finer_kind") == [("preventive", ""), ("inspection", "")]


def test_the_pareto_ranks_by_both_and_leads_to_their_rows(signed_in, plant):
    load(plant, *LOG)
    levels = pareto(plant_ledger(plant), "maintenance_level", "downtime", all_work=True)
    assert levels.items[["label", "value"]].to_numpy().tolist() == [
        ["Level 2", 9],
        ["Level 3", 3],
        ["(not recorded)", 1],
    ]
    finer = pareto(plant_ledger(plant), "finer_kind")
    assert finer.items["label"].tolist() == ["Palliative", "(not recorded)", "Curative"]
    for ranking, name, rows in ((levels, "2", 2), (levels, "", 1), (finer, "curative", 1)):
        assert (
            signed_in.get(item_url(plant, ranking, name)).context["table"].paginator.count == rows
        )


def test_the_api_takes_and_gives_both_and_gives_the_file(client, plant, engineer, add_machine):
    add_machine("P-1", maker="KSB", characteristics="Power: 15 kW", modifications="2024-03-18 Seal")
    secret = ApiToken(plant=plant, issuer=engineer, name="CMMS", role=Role.EDITOR).issue()
    client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {secret}"
    url = reverse("api:interventions", args=[plant.pk])
    row = {"equipment": "P-1", "kind": "corrective", "start": "2024-01-13"}
    for wrong in ({"maintenance_level": 6}, {"finer_kind": "systematic"}):
        assert client.post(url, [row | wrong], "application/json").status_code == 422
    rows = [row | {"finer_kind": "curative", "maintenance_level": 3}, row | {"start": "2024-02-13"}]
    client.post(url, rows, "application/json")
    given = [
        (one["finer_kind"], one["maintenance_level"]) for one in client.get(url).json()["items"]
    ]
    assert given == [("curative", 3), (None, None)]
    (machine,) = client.get(reverse("api:equipment", args=[plant.pk])).json()["items"]
    assert machine["maker"] == "KSB"
    assert machine["characteristics"] == [{"name": "Power", "value": "15", "unit": "kW"}]
    assert machine["modifications"] == [{"day": "2024-03-18", "text": "Seal"}]
