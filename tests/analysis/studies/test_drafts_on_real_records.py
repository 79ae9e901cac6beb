"""What real records hold, in the studies that are drafted or fed from a history."""

from analysis.studies.fault_trees import wording
from analysis.studies.fault_trees.drafting import drafted
from analysis.studies.fault_trees.study import Study
from analysis.studies.fmeca.drafting import draft
from analysis.studies.repairs import repairs_of
from analysis.studies.systems.study import study_of
from analysis.studies.systems.wording import findings_of
from tests.histories import machine_of, row


def labelled(machine, field, labels):
    for one, label in zip(machine.interventions.order_by("start"), labels, strict=True):
        setattr(one, field, label)
        one.save()
    return machine


def tree_answer(plant, machine=None):
    stored = plant.fault_trees.create(name="Draft", **drafted(plant, machine).as_fields())
    return wording.answer_of(Study.of_stored(stored).solved())


def test_many_components_that_recur_are_events_but_free_text_is_not(plant, add_machine):
    coded = labelled(add_machine("A", [99] * 43), "component", [f"C{n % 22}" for n in range(44)])
    free = labelled(add_machine("B", [99] * 21), "component", [f"C{n}" for n in range(22)])
    assert [len(drafted(plant, one).events) for one in (coded, free)] == [22, 1]


def test_a_machine_that_fails_daily_is_all_but_certain_to_stop_in_a_week(plant, add_machine):
    add_machine("A", [20] * 30)  # 1 − exp(−168/20) = 0.9998
    assert "all but certain over 168\xa0h" in tree_answer(plant).verdict


def test_a_machine_whose_records_stopped_is_pointed_out(plant, add_machine):
    add_machine("GONE", [200] * 12)
    add_machine("KEPT", [2000] * 12)
    system = plant.systems.create(name="Line", series=[{"units": [{"equipment": "GONE"}]}])
    for findings in (tree_answer(plant).findings, findings_of(study_of(system))):
        (silence,) = (one for one in findings if one.code == "long_silence")
        assert "GONE" in silence.message


def test_a_system_says_when_an_mttr_rests_on_one_long_order(plant, add_machine):
    last = add_machine("A", [900] * 12).interventions.latest("start")
    system = plant.systems.create(name="Line", series=[{"units": [{"equipment": "A"}]}])
    assert not findings_of(study_of(system))
    last.downtime = 30 * 24
    last.save()
    assert [one.code for one in findings_of(study_of(system))] == ["long_order"]


def test_a_text_seen_once_among_many_is_not_proposed_as_a_cause(add_machine):
    texts = ["Leak"] * 5 + [f"Job {number}" for number in range(25)]
    machine = labelled(add_machine("A", [99] * 29), "description", texts)
    draft(machine)
    assert machine.failure_modes.get().cause == "Leak"


def test_one_repair_does_not_say_how_long_nine_in_ten_take():
    repairs = repairs_of(machine_of(row(tbf=500, ttr=19)))
    assert repairs.answer.startswith("The only timed repair took 19\xa0h")
    assert [figure.label for figure in repairs.figures] == ["MTTR", "Repair rate μ"]
