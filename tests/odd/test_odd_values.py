"""Odd text and odd numbers go through an import, every page and every form of report."""

import datetime
import random

import pytest
from django.test import Client
from django.urls import reverse

from analysis.reports.renderers import FORMS
from analysis.views.tabs import all_tabs
from equipment.storing.profiles import read_batch
from fmdsite.accounts.models import ApiToken, Role
from tests.equipment.storing.screen import Screen
from tests.fmdsite.test_every_url import API_ROUTES, ROUTES, routes, url, viewer  # noqa: F401
from tests.odd import files
from tests.odd.reading import opened, strict_json
from tests.odd.records import make_everything_odd
from tests.odd.values import ANYTHING, ASKED_SEEDS, DAYS, EXTREME_TEXTS, NUMBERS, TEXTS, seeds, seen
from tests.odd.visitor import Visitor
from tests.reference import DATA

FIGURES = {"Downtime (h)": "downtime", "Total cost": "total_cost", "Labour hours": "labour_hours"}
LABELS = {"Component": "component", "Cause": "cause", "Description": "description"}


@pytest.fixture
def chance(seed):
    return random.Random(seed)


def odd_codes(chance, count):
    """As typed, and as they must be kept."""
    return {
        f"M{at} {text}": f"M{at} {TEXTS[text]}"
        for at, text in enumerate(chance.sample(list(TEXTS), count))
    }


def imported(client, plant, data, name):
    preview = Screen.upload(client, plant, data, name)
    opened(preview.response)
    preview.import_as_proposed()
    batch = plant.batches.latest("pk")
    assert batch.state == "stored"
    return batch


def assert_kept_or_told(row, stored, problems):
    """`problems` are the headings under which the import complained of this row."""
    assert stored.start.date() == datetime.date.fromisoformat(row["Start date"])
    for heading, name in FIGURES.items():
        written = NUMBERS[row[heading]] if row[heading] in NUMBERS else float(row[heading])
        if getattr(stored, name) is not None:
            assert getattr(stored, name) == pytest.approx(written, abs=1e-6), row[heading]
        elif written is not None:
            assert heading in problems, row[heading]
    for heading, name in LABELS.items():
        if row[heading] in TEXTS and row[heading] != "None":  # which says that there is none
            assert seen(getattr(stored, name)) == seen(TEXTS[row[heading]])


@seeds(quick=[1], slow=[2, 5, 7])
def test_each_row_of_an_import_is_kept_whole_or_refused_with_a_cause(chance, signed_in, plant):
    codes = odd_codes(chance, 3)
    headings, *lines = table = files.history(chance, codes)
    data = chance.choice([files.as_csv, files.as_workbook])(table)
    batch = imported(signed_in, plant, data, f"{files.text(chance)}.csv")

    reading, stored = (
        read_batch(batch, data),
        {row.work_order: row for row in plant.interventions.all()},
    )
    refused = {row.row: row.reasons for row in reading.rejected}
    assert len(stored) + len(refused) == len(lines)
    assert len(stored) > len(lines) / 2
    for number, line in enumerate(lines, 2):
        row = dict(zip(headings, line, strict=True))
        if number in refused:
            assert all(refused[number])
            assert set(line) & {*NUMBERS, *DAYS}, f"a sound row is refused: {refused[number]}"
        else:
            kept = stored[row["Work order"]]
            assert seen(kept.equipment.code) == seen(codes[row["Equipment"]])
            problems = {each.column for each in reading.problems if each.row == number}
            assert_kept_or_told(row, kept, problems)
    assert reading.totals.cost == pytest.approx(sum(row.total_cost or 0 for row in stored.values()))
    imported(signed_in, plant, data, "again.csv")
    assert plant.interventions.count() == len(stored)


def assert_report_names(codes, client, plant, form):
    _page, shown = opened(client.get(reverse("plant_report", args=[plant.pk]), {"form": form}))
    for code in codes:
        # A PDF's reader finds no letter for what no font has, and turns Arabic round.
        name = "".join(seen(code)) if form != "pdf" or code.isascii() else code[:2]
        assert name[:30] in "".join(seen(shown)), form


@seeds(quick=[1])
@pytest.mark.parametrize(
    "form", [pytest.param(form, marks=[pytest.mark.tour] * (form != "pdf")) for form in FORMS]
)
def test_a_report_opens_and_names_the_machines(chance, signed_in, plant, form):
    codes = odd_codes(chance, 2)
    imported(signed_in, plant, files.as_csv(files.history(chance, codes, 6)), "log.csv")
    assert_report_names(codes.values(), signed_in, plant, form)


@pytest.mark.tour
def test_files_with_an_odd_cell_give_a_report(signed_in, plant):
    for name in ("control-character.csv", "huge-number-as-time.xlsx", "nul-in-a-cell.xlsx"):
        imported(signed_in, plant, (DATA / "misreads" / name).read_bytes(), name)
    for form in FORMS if ASKED_SEEDS else ["pdf"]:
        assert_report_names(plant.equipment.values_list("code", flat=True), signed_in, plant, form)


@pytest.fixture
def visitor(chance, signed_in, engineer, plant, url, settings):  # noqa: F811
    """In a plant that has one of everything, and an odd history. Its first machine is renamed."""
    engineer.is_superuser = True
    engineer.save()
    codes, machine = odd_codes(chance, 3), plant.equipment.get()
    machine.code = " ".join(next(iter(codes.values())).split())
    machine.corrective_cost, machine.preventive_cost = 900, 100
    machine.save()
    imported(signed_in, plant, files.as_csv(files.history(chance, codes)), "log.csv")
    make_everything_odd(chance)
    signed_in.cookies[settings.LANGUAGE_COOKIE_NAME] = chance.choice(["en", "fr"])
    return Visitor(signed_in, chance, machine.code)


@pytest.mark.parametrize("text", ["z " * 2000, "é" * 20_000], ids=["words", "letters"])
def test_a_pasted_page_can_be_searched_for(signed_in, plant, add_machine, text):
    add_machine("P-1", [100]).interventions.update(description=text)
    found = signed_in.get(reverse("search", args=[plant.pk]), {"q": text}, follow=True)
    assert len(found.context["table"].rows) == 2
    listed = signed_in.get(reverse("equipment_list", args=[plant.pk]), {"q": text})
    assert len(listed.context["table"].rows) == 0


def test_a_cost_that_is_nearly_nothing_is_refused_and_breaks_no_page(signed_in, plant, add_machine):
    machine = add_machine("P-1", [900, 1000, 1100, 950, 1050], corrective_cost=5e-324)
    address = reverse("equipment_tab", args=[plant.pk, machine.pk, "maintenance"])
    assert signed_in.get(address, {"preventive_cost": 100}).status_code == 200
    assert "too close to zero" in signed_in.get(address, {"preventive_cost": "1e-300"}).text


@seeds(slow=[1])
def test_no_page_breaks_whatever_is_typed_in_its_forms(visitor, url):  # noqa: F811
    for address in (*map(url, ROUTES), *(url("equipment_tab", slug=t.slug) for t in all_tabs())):
        visitor.meet(address)
    pages = [address for address in visitor.waiting if "/plants/" in address]
    visitor.walk(1 if ASKED_SEEDS else 0.2)
    chance = visitor.chance
    for address in chance.sample(pages, 10):  # now that the forms have stored their odd values
        visitor.open(address)
    for form in FORMS if ASKED_SEEDS else ():
        visitor.open(url("plant_report"), query_params={"form": form})
    assert not visitor.faults, visitor.report()
    assert len(visitor.saved) >= 5


@seeds(slow=[1])
def test_the_api_answers_in_valid_json_whatever_it_is_sent(visitor, url, plant, engineer):  # noqa: F811
    chance = visitor.chance
    paths = strict_json(visitor.client.get(url("api:openapi-json")).content)["paths"]
    secret = ApiToken(plant=plant, issuer=engineer, name="CMMS", role=Role.EDITOR).issue()
    visitor.client = Client(headers={"Authorization": f"Bearer {secret}"})
    figures = [float("nan"), 10**400, *(each for each in NUMBERS.values() if each is not None)]
    texts = [*TEXTS, *EXTREME_TEXTS, "\ud800"]
    sound = {
        "api:interventions": {"kind": "corrective", "start": "2022-03-01", "end": "2022-03-02"}
        | {"downtime": 2, "total_cost": 9, "meter": 9, "work_order": "1", "cause": "Wear"},
        "api:condition": {"parameter": "Heat", "date": "2022-03-01", "value": 2, "unit": "°C"},
    }
    for name in (name for name, writable in API_ROUTES.items() if writable):
        row = sound[name] | {"equipment": visitor.code}
        for field, value in row.items():
            odd = figures if isinstance(value, int) else DAYS if "2022" in value else texts
            for each in chance.sample(odd, 2):
                visitor.open(url(name), [row | {field: each}], content_type="application/json")
    assert plant.interventions.filter(work_order="1").exists()
    for name in API_ROUTES:
        assert visitor.open(url(name)), visitor.report()
    for path, methods in paths.items():
        address = path.format(plant_id=plant.pk, system_id=plant.systems.get().pk)
        for each in methods["get"]["parameters"]:
            if each["in"] == "query":
                visitor.open(address, query_params={each["name"]: chance.choice(ANYTHING)})
    assert not visitor.faults, visitor.report()
