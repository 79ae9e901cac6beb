"""Times the reading of a simulated export, against merely loading its cells.

python -m tests.benchmarks.reading [ROWS] [csv|xlsx]
"""

import csv
import datetime
import io
import random
import sys
import time

import xlsxwriter
from django.conf import settings
from python_calamine import CalamineWorkbook

from equipment.importing import read_history

HEADINGS = [
    "N° OT",
    "Équipement",
    "Type",
    "Début",
    "Fin",
    "Arrêt (h)",
    "Coût",
    "Cause",
    "Description",
]


def simulated_rows(count):
    draw = random.Random(1)
    for number in range(count):
        start = datetime.datetime(2015, 1, 1) + datetime.timedelta(
            minutes=draw.randrange(5 * 10**6)
        )
        hours = draw.randrange(1, 100) / 4
        yield [
            f"OT{number:07}",
            f"M-{draw.randrange(2000):04}",
            draw.choice(["Correctif", "Préventif"]),
            start,
            start + datetime.timedelta(hours=hours),
            hours,
            draw.randrange(10**7) / 100,
            f"Cause {draw.randrange(40)}",
            f"Pièce {draw.randrange(10**5)} remplacée",
        ]


def as_csv(count):
    out = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", newline="")
    writer = csv.writer(out, delimiter=";")
    writer.writerow(HEADINGS)
    for row in simulated_rows(count):
        row[3:5] = [f"{moment:%d/%m/%Y %H:%M}" for moment in row[3:5]]
        row[5:7] = [str(number).replace(".", ",") for number in row[5:7]]
        writer.writerow(row)
    return out.detach().getvalue()


def as_xlsx(count):
    out = io.BytesIO()
    options = {"constant_memory": True, "default_date_format": "dd/mm/yyyy hh:mm"}
    with xlsxwriter.Workbook(out, options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADINGS)
        for number, row in enumerate(simulated_rows(count), 1):
            sheet.write_row(number, 0, row)
    return out.getvalue()


def load_cells(data):
    if data.startswith(b"PK"):
        sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0)
        return len(sheet.to_python())
    return sum(1 for _row in csv.reader(io.StringIO(data.decode()), delimiter=";"))


def main(count=100_000, form="csv"):
    settings.configure(USE_I18N=False)
    data = {"csv": as_csv, "xlsx": as_xlsx}[form](int(count))
    started = time.process_time()
    kept = read_history(data, "simulated").counts.kept
    reading = time.process_time() - started
    print(f"{kept} rows of {form}, {len(data) / 1e6:.0f} MB: {reading:.1f} s of CPU")
    if sys.platform == "linux":
        import resource

        print(f"peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")
    started = time.process_time()
    load_cells(data)
    print(f"{reading / (time.process_time() - started):.1f} times the bare loading of the cells")


if __name__ == "__main__":
    main(*sys.argv[1:])
