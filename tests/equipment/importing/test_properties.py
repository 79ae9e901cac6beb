import contextlib
import datetime as dt
from functools import partial
from random import Random

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from equipment.importing import UnreadableFile, read_equipment_list, read_meter_readings
from tests.equipment.importing import files
from tests.reference import DATA

HEADINGS = [
    ["Asset", "Work Type", "Failure Date", "Downtime (min)", "Total Cost", "Description"],
    ["Équipement", "Type d'intervention", "Date début", "Arrêt (min)", "Coût", "Commentaire"],
    ["Anlage", "Auftragsart", "Störungsbeginn", "Ausfalldauer [min]", "Istkosten", "Kurztext"],
    ["Equipo", "Tipo", "Fecha de falla", "Minutos de parada", "Costo total", "Observaciones"],
]
KINDS = {"corrective": ["Panne", "CM", "Correctivo"], "preventive": ["PM", "Wartung", "préventif"]}
DATES = [
    "%Y-%m-%d %H:%M",
    "%d/%m/%Y %Hh%M",
    "%m/%d/%Y %I:%M %p",
    "%d.%m.%y %H:%M:%S",
    "%d %b %Y %H:%M",
]
DURATIONS = [
    str,
    lambda m: f"{m // 60}h{m % 60:02}",
    lambda m: f"{m // 60}:{m % 60:02}",
    "{} min".format,
]
MONEY = [
    "{:.2f}".format,
    "${:,.2f}".format,
    lambda cost: f"{cost:,.2f} €".replace(",", "\xa0").replace(".", ","),
    lambda cost: f"{abs(cost):,.2f}{'-' * (cost < 0)}".translate(str.maketrans(",.", ".,")),
]
TYPED = [files.as_xlsx, files.as_ods, files.as_xml]
TEXT = [
    files.as_html,
    files.as_mhtml,
    files.as_sap_list,
    files.as_csv,
    partial(files.as_csv, separator=";", encoding="cp1252"),
    partial(files.as_csv, separator="\t", encoding="utf-16"),
    partial(files.as_csv, separator="|", encoding="utf-8-sig"),
]
INTERVENTIONS = st.tuples(
    st.sampled_from(["0107", "P-101", "CV 12", "Séchoir", "12.10", "1E5"]),
    st.sampled_from(sorted(KINDS)),
    st.integers(0, 10**6).map(lambda n: dt.datetime(2022, 1, 1) + dt.timedelta(minutes=n)),
    st.integers(1, 5000),
    st.integers(-(10**5), 10**8).map(lambda cents: cents / 100),
    st.sampled_from(["", "Fuite; d'huile", 'tube 3", usé', "a <b> & c", "Arrêt total", "1,5"]),
)


@settings(max_examples=50, phases=[Phase.generate])
@given(st.lists(INTERVENTIONS, max_size=8, unique_by=lambda row: row[2]), st.data())
def test_any_history_in_any_form_reads_back_the_same(history, data):
    history = [("A", "corrective", dt.datetime(2021, 12, 31, 8), 5, 1.5, ""), *history]

    def pick(choices):
        return data.draw(st.sampled_from(choices))

    write, form, duration, money = pick(TYPED + TEXT), pick(DATES), pick(DURATIONS), pick(MONEY)
    typed = write in TYPED and pick([True, False])
    rows = [
        [code, pick(KINDS[kind])]
        + ([start, minutes, cost] if typed else [f"{start:{form}}", duration(minutes), money(cost)])
        + [text]
        for code, kind, start, minutes, cost, text in history
    ]
    order = data.draw(st.permutations(range(6)))
    titles = [["Plant log, north works", *[""] * 5], [""] * 6][: pick([0, 1, 2])]
    table = [[row[at] for at in order] for row in (pick(HEADINGS), *rows)]
    reading = files.read(write(titles + table))
    assert (reading.questions, reading.problems) == ((), ())
    found = reading.rows.assign(downtime=(reading.rows["downtime"] * 60).round(6))
    columns = ["equipment", "kind", "start", "downtime", "total_cost", "description"]
    assert list(found[columns].itertuples(index=False, name=None)) == history


SAMPLES = [
    path.read_bytes()
    for folder in ("exports", "formats", "products")
    for path in sorted((DATA / folder).iterdir())
] + [write([HEADINGS[0], ["A", "CM", "2024-01-13", 5, 1, "x"]]) for write in TYPED + TEXT[:2]]


@pytest.mark.filterwarnings("error")
@settings(max_examples=60, phases=[Phase.generate])
@given(st.integers(0, 10**9).map(Random))
def test_damaged_bytes_give_a_message_or_a_reading_that_adds_up(random):
    data = bytearray(random.choice(SAMPLES))
    for _ in range(random.choice([1, 3, 20])):
        at = random.randrange(len(data) + 1)
        noise = random.choice([b"", b'"', b"\n", b";", b",", b"9", random.randbytes(1)])
        data[at : at + random.choice([0, 1, 1, 40])] = noise
    other = random.choice([read_equipment_list, read_meter_readings])
    with contextlib.suppress(UnreadableFile):
        reading = files.read(bytes(data)) if random.random() < 0.8 else other(bytes(data), "x")
        assert (reading.counts.kept, reading.counts.rejected) == (
            len(reading.rows),
            len(reading.rejected),
        )
        assert all(row.reasons for row in reading.rejected)
