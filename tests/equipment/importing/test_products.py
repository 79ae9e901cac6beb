"""Invented rows under the headings of real products. Totals are worked out by hand."""

import pytest

from tests.equipment.importing.files import read
from tests.reference import DATA

# file: interventions, failures, machines, downtime, cost, the start of the first row
EXPECTED = {
    "corim": (3, 3, 2, 7.5, None, "2024-01-13 08:00"),
    "odoo": (2, 2, 2, None, None, "2024-01-13 00:00"),
    "erpnext": (5, 2, 2, 1.25, None, "2024-01-13 08:00"),
    "sap-notifications-es": (2, 2, 1, 3, None, "2024-01-13 08:00"),
    "sap-notifications-fr": (2, 2, 2, 3.5, 1020.4, "2024-01-13 08:00"),
    "sap-table": (3, 3, 2, 3, None, "2024-01-13 08:00"),
    "coswin-report": (2, 1, 2, 5, 1939.5, "2024-01-13 08:00"),
    "coswin-levels": (2, 2, 1, None, None, "2024-01-14 00:00"),
    "maximo-table": (2, 2, 2, 7, 315, "2024-01-13 08:00"),
    "logbook-pt": (2, 1, 2, 4, 1400, "2024-01-13 22:00"),
    "logbook-fr": (2, 2, 1, 55.25, 300, "2024-01-13 00:00"),
    "logbook-es": (1, 1, 1, 2, 30, "2024-01-13 00:00"),
    "logbook-ar": (1, 1, 1, 2.5, 100, "2024-01-13 00:00"),
    "stop-and-restart": (2, 2, 1, 4, None, "2024-01-13 08:00"),
    "start-and-stop": (2, 2, 1, 2.5, None, "2024-01-13 08:00"),
    "failure-then-repair": (2, 2, 1, 5, None, "2024-01-13 08:00"),
    "two-heading-rows": (2, 2, 2, 5, 240, "2024-01-13 08:00"),
    "a-section-a-machine": (3, 3, 2, 6, None, "2024-01-13 00:00"),
    "columns-reordered": (2, 2, 1, 5, 200, "2024-01-13 00:00"),
    "lined-up": (3, 3, 2, 8.5, None, "2024-01-13 00:00"),
    "accents-destroyed": (1, 0, 1, 2, 3, "2024-01-13 00:00"),
}


def product(name, **options):
    return read((DATA / "products" / f"{name}.txt").read_bytes(), **options)


@pytest.mark.parametrize("name", EXPECTED)
def test_an_export_is_read_with_no_options(name):
    reading = product(name)
    totals, failures = reading.totals, (reading.rows["kind"] == "corrective").sum()
    assert (reading.questions, reading.problems) == ((), ())
    found = totals.rows, failures, totals.equipment, totals.downtime, totals.cost
    assert found == pytest.approx(EXPECTED[name][:5])
    assert f"{reading.rows['start'][0]:%Y-%m-%d %H:%M}" == EXPECTED[name][5]


def test_sap_order_types_are_asked_about_but_not_those_of_deleted_orders():
    assert [question.subject for question in product("sap-orders-de").questions] == ["PM01"]
    reading = product("sap-orders-de", kinds={"pm01": "curative"})
    assert (reading.questions, reading.counts.skipped, reading.totals.cost) == ((), 1, 1188)
    assert (list(reading.rows["equipment"]), reading.cancelled) == (["10001", "A-2"], ("4002",))


def test_a_notification_without_the_breakdown_tick_is_proposed_as_no_failure():
    reading = product("sap-notifications-de")
    assert (reading.questions[0].key, reading.questions[0].suggested) == ("columns:kind", "Ausfall")
    assert (reading.totals.rows, reading.totals.failures, reading.totals.downtime) == (3, 2, 2.5)


def test_shifts_with_no_stop_are_asked_about():
    assert [question.option for question in product("oee").questions] == ["zero_downtime"]
    counts = product("oee", zero_downtime="skip").counts
    assert (counts.kept, counts.skipped) == (1, 2)
