"""Files of each kind that can be sent, with odd cells among sound ones."""

import csv
import datetime
import io
import json
from xml.sax.saxutils import escape

import xlsxwriter

from tests.odd.values import DAYS, EXTREME_TEXTS, NUMBERS, TEXTS

HEADINGS = (
    *("Work order", "Equipment", "Type", "Start date", "Downtime (h)", "Total cost"),
    *("Labour hours", "Family", "Component", "Cause", "Description"),
)
FIRST_DAY = datetime.date(2021, 1, 4)


def text(chance):
    return chance.choice(list(TEXTS))


def number(chance, sound, share=0.1):
    return chance.choice(list(NUMBERS)) if chance.random() < share else str(sound)


def day(chance, after, share=0.05):
    sound = FIRST_DAY + datetime.timedelta(days=after)
    return chance.choice(DAYS) if chance.random() < share else sound.isoformat()


def history(chance, codes, failures=12):
    """Each machine fails about every two months, so that it wears and is advised on."""
    rows, family, labels = [], text(chance), chance.sample(list(TEXTS), 3)
    for code in codes:
        after = 0
        for _failure in range(failures):
            after += chance.randint(45, 75)
            rows.append(
                [
                    f"WO-{len(rows) + 1}",
                    code,
                    "Corrective" if chance.random() < 0.85 else "Preventive",
                    day(chance, after),
                    *(number(chance, chance.randint(2, most)) for most in (9, 900, 9)),
                    family,
                    *chance.choices(labels, k=2),
                    text(chance) if chance.random() < 0.9 else chance.choice(EXTREME_TEXTS[:-2]),
                ]
            )
    return [HEADINGS, *rows]


def as_csv(rows):
    csv.writer(written := io.StringIO(), quoting=csv.QUOTE_ALL).writerows(rows)
    return written.getvalue().encode()


def as_workbook(rows, sheet="Sheet"):
    """Numbers are written as such."""
    with xlsxwriter.Workbook(written := io.BytesIO()) as book:
        cells = book.add_worksheet(sheet)
        for row, line in enumerate(rows):
            for column, cell in enumerate(line):
                if NUMBERS.get(cell) is not None or (cell.isdecimal() and len(cell) < 9):
                    cells.write_number(row, column, float(cell))
                elif cell.startswith("<r>"):  # which xlsxwriter would take for markup
                    cells.write_rich_string(row, column, cell[0], cell[1], cell[2:])
                else:
                    cells.write_string(row, column, cell)
    return written.getvalue()


def equipment_list(chance, code):
    headings = ("Equipment", "Name", "Family", "Maker", "Commissioned", "Cost of a failure")
    codes = [code, *(f"E{at} {text(chance)}" for at in range(4))]
    rows = [
        [
            each,
            *(text(chance) * 2 for _ in range(3)),
            day(chance, -99, 0.2),
            number(chance, 90, 0.3),
        ]
        for each in codes
    ]
    return as_csv([headings, *rows])


def meters(chance, code):
    rows = [[code, day(chance, 60 * at), number(chance, 900 * at, 0.2)] for at in range(1, 12)]
    return as_csv([("Equipment", "Date", "Hour meter"), *rows])


def lives(chance, _code):
    code = f"L {text(chance)}"
    rows = [[code, *(number(chance, chance.randint(9, 90), 0.2) for _ in "ab")] for _ in range(9)]
    return as_csv([("Equipment", "TBF (h)", "TTR (h)"), *rows])


def worksheet(chance, _code):
    headings = (
        "Component",
        "Failure mode",
        "Cause",
        "Effect",
        "Frequency",
        "Severity",
        "Detection",
    )
    rows = [
        [*(text(chance) for _ in range(4)), *(number(chance, 2) for _ in range(3))]
        for _ in range(4)
    ]
    return as_csv([headings, *rows])


def readings(chance, code):
    parameter, unit = text(chance), text(chance)
    rows = [[code, parameter, day(chance, 30 * at), number(chance, at), unit] for at in range(14)]
    return as_csv([("Equipment", "Parameter", "Date", "Value", "Unit"), *rows])


def series(chance, _code):
    months = [f"{2021 + at // 12}-{at % 12 + 1:02}" for at in range(14)]
    rows = [[month, number(chance, chance.randint(1, 9), 0.07)] for month in months]
    return as_csv([("Month", f"Failures {text(chance)}"), *rows])


def system(chance, _code):
    def figure(sound):
        value = NUMBERS.get(number(chance, sound, 0.2), sound)
        return float("nan") if value is None else value

    units = [{"name": f"{text(chance)}\ud800", "mtbf": figure(90), "mttr": figure(2)} for _ in "ab"]
    group = {"name": text(chance), "need": 1, "units": units}
    return json.dumps({"name": text(chance), "series": [group]}).encode()


def fault_tree(chance, _code):
    def label():
        return f"<label>{escape(TEXTS[text(chance)])}\x9f</label>"

    events = "".join(
        f'<define-basic-event name="{name}">{label()}'
        f'<float value="{number(chance, 0.01, 0.3)}"/></define-basic-event>'
        for name in "AB"
    )
    gate = '<or><basic-event name="A"/><basic-event name="B"/></or>'
    tree = f'{label()}<define-gate name="T">{label()}{gate}</define-gate>{events}'
    return f'<opsa-mef><define-fault-tree name="F">{tree}</define-fault-tree></opsa-mef>'.encode()


# By the route that takes it. Any other is sent a worksheet.
FILES = {
    "import_start": (equipment_list, meters, lives),
    "condition_import": (readings,),
    "series_upload": (series,),
    "system_list": (system,),
    "fault_tree_list": (fault_tree,),
}


def file_for(route, chance, code):
    return chance.choice(FILES.get(route, (worksheet,)))(chance, code)
