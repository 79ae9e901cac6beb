"""The unit of a meter or of a TBF: read where it is stated, and asked where it is in doubt."""

import pytest

from equipment.importing import Options, read_history, read_meter_readings

DAYS = ("2025-01-13", "2025-02-20", "2025-04-15", "2025-05-19")
FAST, SLOW = (81000, 89000, 95000, 105000), (1200, 1500, 1950, 2300)


def history(heading, options=Options(), **machines):  # noqa: B008
    lines = [
        f"{code};{day};Corrective;{value}"
        for code, values in machines.items()
        for day, value in zip(DAYS, values, strict=True)
    ]
    return read_history("\n".join([f"Equipment;Date;Type;{heading}", *lines]).encode(), "", options)


def units(reading, role="meter_unit"):
    return reading.rows.groupby("equipment")[role].first().to_dict()


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Odometer (km)", "km"),
        ("Kilométrage", "km"),
        ("Km", "km"),
        ("Vehicle km", "km"),
        ("Compteur km", "km"),
        ("Km au compteur", "km"),
        ("Odometer [mi]", "mi"),
        ("OdometerMiles", "mi"),
        ("Cycle counter", "cycles"),
        ("Nb de cycles", "cycles"),
        ("Compteur (coups)", "cycles"),
        ("Hour meter", "h"),
        ("Horomètre", "h"),
    ],
)
def test_a_heading_that_names_the_unit_settles_it_even_for_a_slow_meter(heading, unit):
    reading = history(heading, M1=SLOW)
    assert (reading.questions, units(reading)) == ((), {"M1": unit})
    assert reading.rows["meter"].tolist() == list(SLOW)


def test_each_machine_takes_the_unit_written_in_its_cells():
    reading = history("Meter", A=[f"{n // 1000} 000 km" for n in FAST], B=[f"{n}h" for n in SLOW])
    assert (reading.questions, units(reading)) == ((), {"A": "km", "B": "h"})
    assert reading.rows["meter"].tolist() == [*FAST, *SLOW]


def test_a_column_of_units_is_found_by_its_values():
    reading = history("Meter;UoM", A=[f"{n};KM" for n in FAST], B=[f"{n};HRS" for n in SLOW])
    assert (reading.questions, units(reading)) == ((), {"A": "km", "B": "h"})


def test_miles_among_kilometres_are_converted_and_hours_are_reported():
    reading = history("Meter", A=["1000 km", "1000 mi", "55 h", "3000 km"])
    assert reading.rows["meter"].fillna(-1).tolist() == pytest.approx([1000, 1609.344, -1, 3000])
    assert [(problem.row, problem.rejects) for problem in reading.problems] == [(4, False)]


@pytest.mark.parametrize(
    ("heading", "machines", "proposed"),
    [
        ("Odometer", {"M1": SLOW}, "km"),
        ("Mileage", {"M1": SLOW}, "mi"),
        ("Compteur", {"M1": FAST}, "km"),
        ("Counter", {"M1": [100 * n for n in FAST]}, "cycles"),
        ("Compteur", {"Camion 4": [150_000 + n for n in SLOW]}, "km"),
        ("Meter", {"Truck 4": SLOW}, "h"),
        ("Meter", {"M1": FAST, "M2": SLOW}, "km+h"),
    ],
)
def test_a_meter_that_may_not_be_hours_is_asked_about(heading, machines, proposed):
    (question,) = history(heading, **machines).questions
    assert (question.suggested, question.flag[:13]) == (proposed, "--column-unit")
    assert not history(heading, question.answer(Options(), proposed), **machines).questions


def test_a_mixed_fleet_keeps_its_hour_meters():
    reading = history("Meter", Options(units={"Meter": "km+h"}), M1=FAST, M2=SLOW)
    assert units(reading) == {"M1": "km", "M2": ""}


def test_a_likely_hour_meter_is_not_asked_about_for_one_mistyped_reading():
    reading = history("Compteur", P1=(1200, 15000, 1950, 2300))
    assert not reading.questions
    assert any("read in hours" in sentence for sentence in reading.assumptions)


def test_a_machine_with_no_reading_does_not_take_the_unit_of_the_column():
    assert units(history("Odometer (km)", A=FAST, B=[""] * 4)) == {"A": "km", "B": ""}


def test_a_heading_in_thousands_is_applied():
    assert history("Odometer (1000 km)", A=(81, 89, 95, 105)).rows["meter"].tolist() == list(FAST)
    assert read_history(b"Life (kilocycles)\n67\n91", "A").rows["tbf"].tolist() == [67000, 91000]


def test_distances_under_an_unknown_heading_are_proposed_as_the_meter():
    reading = history("Zzz", A=[f"{n} km" for n in FAST])
    assert [question.suggested for question in reading.questions] == ["Zzz"]
    assert units(reading) == {"A": "km"}


def test_distances_that_do_not_grow_are_no_meter():
    assert history("Km", A=(40, 12, 55, 8)).rows["meter"].isna().all()


def test_a_file_of_readings_has_its_unit_too():
    data = "Véhicule;Date;Km\nA;13/01/2025;81000\nA;20/02/2025;89000\nA;21/03/2025;91000"
    reading = read_meter_readings(data.encode(), "")
    assert (reading.questions, units(reading)) == ((), {"A": "km"})


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("TBF (km)\n6700\n9120\n12200", "km"),
        ("Cycles to failure\n6700\n9120\n12200", "cycles"),
        ("TBF\n6700 km\n9120 km\n12200 km", "km"),
        ("Distance (km),Failed\n6700,1\n9120,0\n12200,1", "km"),
    ],
)
def test_a_list_of_lives_keeps_its_kilometres(text, unit):
    reading = read_history(text.encode(), "A")
    assert (reading.questions, units(reading, "tbf_unit")) == ((), {"A": unit})
    assert reading.rows["tbf"].tolist() == [6700, 9120, 12200]


@pytest.mark.parametrize(
    ("text", "proposed"),
    [
        ("Mileage\n6700\n9120\n12200", "mi"),
        ("Vehicle,TBF\nA,6700\nA,9120\nA,12200", "km"),
        ("TBF\n670000\n912000\n1220000", "cycles"),
        ("Date,TBF\n2025-01-13,6700\n2025-02-20,9120\n2025-03-25,12200", "km"),
    ],
)
def test_lives_that_may_not_be_hours_are_asked_about(text, proposed):
    (question,) = read_history(text.encode(), "A").questions
    assert question.suggested == proposed


def test_a_remembered_answer_of_hours_keeps_its_meaning():
    reading = read_history(b"TBF (km)\n6700\n9120", "A", Options(units={"TBF (km)": "h"}))
    assert units(reading, "tbf_unit") == {"A": "h"}


def test_a_downtime_is_never_taken_in_kilometres():
    reading = history("Downtime (min)", Options(units={"Downtime (min)": "km"}), A=[30] * 4)
    assert reading.totals.downtime == 2
    assert any("not applied" in sentence for sentence in reading.assumptions)
