import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from analysis.examples.systems import BOILER_HOUSE
from analysis.help import all_topics
from analysis.reports.sections import sections_of
from analysis.reports.sections.systems import SECTION, write
from analysis.reports.snapshot import Drawing, Heading
from analysis.reports.subject import Subject
from analysis.stats.systems.solving import solve
from analysis.stats.systems.structure import Group, Unit
from analysis.studies.ledger import Period, build_ledger
from analysis.studies.systems.study import study_of
from equipment.history import History
from fmdsite.accounts.models import ApiToken, Role
from fmdsite.jobs import run_waiting_jobs
from tests.systems import PUMP, builder_fields, pumps

LIVES = [900, 1100, 950, 1050, 800, 1200]


def url(name, system):
    return reverse(name, args=[system.plant_id, system.pk])


@pytest.fixture
def water(plant):
    return plant.systems.create(name="Water", series=[pumps()])


@pytest.fixture
def build(signed_in, plant):
    def post(series, **others):
        address = reverse("system_new", args=[plant.pk])
        return signed_in.post(address, builder_fields(series, **others), follow=True)

    return post


def test_a_system_takes_its_rates_from_the_history_unless_they_are_typed(build, add_machine, plant):
    add_machine("P-1", LIVES, downtime=4)
    units = [{"equipment": "p-1", "mttr": "10,0", "count": 2}]
    page = build([pumps(units=units, switch_failure=10)])
    assert plant.systems.get().series[0]["switch_failure"] == 0.1
    assert "9.54\u00a0h lost a year" in page.text  # 8,766 h × 0.0011/1.0111
    codes = {finding.code for finding in page.context["answer"].findings}
    assert codes == {"few_failures", "standby_clock"}


def test_a_refused_system_keeps_what_was_typed_and_names_each_place(build, add_machine, plant):
    add_machine("NEW")
    page = build([pumps(need=4, units=[PUMP | {"mtbf": "soon"}, {"equipment": "NEW"}])])
    assert not plant.systems.exists()
    assert 'value="soon"' in page.text
    assert {anchor: fault.place for fault, anchor in page.context["faults"]} == {
        "id_part_0-need": "Pumps",
        "id_part_0_0-mtbf": "Pumps › Pump › MTBF (h)",
        "id_part_0_1-mtbf": "Pumps › NEW",
        "id_part_0_1-mttr": "Pumps › NEW",
    }


@pytest.mark.parametrize(
    ("action", "names"),
    [
        ("raise part_0_1", ["B", "A"]),
        ("remove part_0_0", ["B"]),
        ("unit part_0", ["A", "B", "Unit 1.3"]),
        ("group part_0", ["A", "B", "Group 1.3"]),
        ("remove part_7", ["A", "B"]),
    ],
)
def test_the_buttons_rearrange_the_draft_and_store_nothing(build, plant, action, names):
    page = build([pumps(units=[{"name": "A"}, {"name": "B"}])], action=action)
    assert [member.name for member in page.context["parts"][0].members] == names
    assert not plant.systems.exists()


def test_the_second_of_two_editors_is_told_before_replacing_the_first(signed_in, water):
    address = url("system_edit", water)
    seen = signed_in.get(address).context["seen"]
    signed_in.post(address, builder_fields([pumps(crews=2)], seen=seen))
    second = signed_in.post(address, builder_fields([pumps(need=2)], seen=seen))
    water.refresh_from_db()
    assert "someone else changed this" in second.text
    assert water.series == [pumps(crews=2)]
    signed_in.post(address, builder_fields([pumps(need=2)], seen=second.context["seen"]))
    water.refresh_from_db()
    assert water.series == [pumps(need=2)]
    assert water.history.count() == 3


def test_an_export_stands_alone_and_follows_the_history_again_at_home(
    signed_in, plant, add_machine
):
    machine = add_machine("P-1", LIVES, downtime=4)
    system = plant.systems.create(name="Water", series=[pumps(units=[{"equipment": "P-1"}])])
    data = signed_in.get(url("system_export", system)).getvalue()

    def imported(data):
        upload = {"file": SimpleUploadedFile("water.json", data)}
        return signed_in.post(reverse("system_list", args=[plant.pk]), upload, follow=True)

    assert imported(data).context["system"].series == system.series
    machine.delete()
    assert "No equipment has the code" in signed_in.get(system.get_absolute_url()).text
    alone = imported(data).context["system"]
    assert alone.name == "Water (3)"
    assert study_of(alone).solution.running_on.up == pytest.approx(1000 / 1004)
    assert "Pumps: It needs 3" in imported(json.dumps({"series": [pumps(need=3)]}).encode()).text


def test_a_system_follows_a_machine_that_is_renamed(plant, add_machine):
    machine = add_machine("P-1", LIVES, downtime=4)
    system = plant.systems.create(name="Water", series=[{"units": [{"equipment": "P-1"}]}])
    machine.code = "PUMP-1"
    machine.save()
    assert study_of(system).solution.running_on.up == pytest.approx(1000 / 1004)


def test_names_stay_text_in_the_diagram_and_the_states(signed_in, plant):
    name = "<b>&pump"
    system = plant.systems.create(
        name=name, series=[pumps(name=name, units=[PUMP | {"name": name}])]
    )
    for page in ("system", "system_states", "system_edit"):
        text = signed_in.get(url(page, system)).text
        assert "&lt;b&gt;&amp;pump" in text
        assert name not in text


def test_the_states_are_listed_with_their_probabilities(signed_in, water):
    assert signed_in.get(url("system_states", water)).context["states"].rows == [
        ["E0 · Every unit is good.", "Group up", "0.990001"],
        ["E1 · In repair: 1 × Pump.", "Group up", "0.00990001"],
        ["E2 · In repair: 1 × Pump. Waiting for a crew: 1 × Pump.", "Group down", "0.0000990001"],
    ]


def test_a_simulation_uses_the_fitted_laws_and_goes_stale_with_them(signed_in, plant, add_machine):
    machine = add_machine("P-1", LIVES, downtime=40)
    system = plant.systems.create(name="Water", series=[{"units": [{"equipment": "P-1"}]}])
    address, terms = url("system_simulation", system), {"runs": 100, "years": 1, "seed": 1}
    assert "Waiting for its turn" in signed_in.post(address, terms, follow=True).text
    run_waiting_jobs()
    page = signed_in.get(address)
    lower, upper = system.simulations.get().result["bounds"]
    assert lower < 40 / 1040 < upper
    assert "Weibull, β" in page.text
    assert "With each unit" in page.text
    machine.interventions.order_by("start")[2].delete()
    assert "has changed since the last simulation" in signed_in.get(address).text
    system.series = [pumps(units=[PUMP | {"count": 50}])]
    system.save()
    endless = signed_in.post(address, {"runs": 100_000, "years": 100, "seed": 1})
    assert "would take too long" in endless.text


def test_the_boiler_house_gives_the_published_figures_through_the_api(client, plant, engineer):
    BOILER_HOUSE.fill(plant)
    secret = ApiToken(plant=plant, issuer=engineer, name="BI", role=Role.VIEWER).issue()
    headers = {"Authorization": f"Bearer {secret}"}
    listed = client.get(reverse("api:systems", args=[plant.pk]), headers=headers).json()["items"]
    assert [system["name"] for system in listed] == ["Compressed air", "Steam"]
    address = reverse("api:system", args=[plant.pk, listed[1]["id"]])
    steam = client.get(address, {"regime": "minimal"}, headers=headers).json()
    assert steam["availability_when_stopped"] == pytest.approx(0.997424255, abs=1e-9)
    assert steam["groups"][0]["name"] == "Feed pump"


def test_a_report_has_the_systems_of_what_it_is_about(plant, water, add_machine):
    first, second = add_machine("P-1", LIVES), add_machine("P-2", LIVES)
    plant.systems.create(name="Air", series=[{"units": [{"equipment": "P-1"}]}])

    def written(machines):
        blocks = list(write(Subject(build_ledger(History.of_plant(plant, machines), Period()))))
        names = [block.text for block in blocks if isinstance(block, Heading)]
        assert sum(isinstance(block, Drawing) for block in blocks) == len(names)
        return names

    assert [written(one) for one in (None, [first.pk], [second.pk])] == [
        ["Air", "Water"],
        ["Air"],
        [],
    ]


def test_typed_systems_are_reported_for_a_plant_with_no_history(plant):
    assert SECTION in sections_of(Subject(build_ledger(History.of_plant(plant), Period())))


def test_the_example_in_the_help_holds():
    example = str(next(topic for topic in all_topics() if topic.slug == "systems").example[0])
    pump = Unit(1000, 10)
    for group in (Group((pump,), 1), *(Group((pump,) * 2, 1, True, 1, p) for p in (0, 0.1))):
        assert f" {8766 * solve((group,)).running_on.down:.3g} h" in example


@pytest.mark.parametrize(("need", "told"), [("", True), ("1", False), ("2", False)])
def test_the_builder_says_when_several_units_are_no_spares(signed_in, plant, need, told):
    typed = {"part_0": "group", "part_0-need": need, "part_0_0": "unit", "part_0_0-count": "2"}
    page = signed_in.post(reverse("system_new", args=[plant.pk]), typed).text
    assert ("stops as soon as one of its members does" in page) == told
