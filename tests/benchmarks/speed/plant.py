"""The seeded, simulated plant of every speed benchmark.

Machines fall into 20 families, each with its own Weibull shape between 0.9 and 3.5. A life ends in
a failure or, about one time in five, in a planned replacement. Some machines have several times
the rows of others, and all cover the same five years. Every row has its dates, downtime, TTR,
cost, component, cause and a description.
"""

import numpy as np
import pandas as pd
import xlsxwriter

FAMILIES, ROWS_A_MACHINE, MINUTES = 20, 100, 5 * 525_960
HEADINGS = {
    "work_order": "N° OT",
    "equipment": "Équipement",
    "family": "Famille",
    "kind": "Type",
    "start": "Début",
    "end": "Fin",
    "downtime": "Arrêt (h)",
    "ttr": "TTR (h)",
    "total_cost": "Coût",
    "component": "Composant",
    "cause": "Cause",
    "description": "Description",
}
KINDS = {"corrective": "Correctif", "replacement": "Remplacement systématique"}


def simulated_rows(count, machines=None):
    """In date order, under the names of `equipment.columns`, with `equipment` and `family`."""
    random, machines = np.random.default_rng(1), machines or max(count // ROWS_A_MACHINE, 1)
    weights = random.lognormal(0, 0.4, machines)
    sizes = 1 + random.multinomial(count - machines, weights / weights.sum())
    machine = np.repeat(np.arange(machines), sizes)
    beta = np.linspace(3.5, 0.9, FAMILIES)[machine % FAMILIES]
    life, planned = random.weibull(beta), random.weibull(beta) * 4 ** (1 / beta)
    failed = life <= planned
    age = pd.Series(np.minimum(life, planned)).groupby(machine).cumsum()
    span = age.groupby(machine).transform("max") + random.uniform(0, 1, machines)[machine]
    start = pd.Timestamp("2020-01-01") + pd.to_timedelta((MINUTES * age / span).round(), "min")
    quarters = 1 + (random.lognormal(2.3, 0.6, count) * np.where(failed, 1, 0.4)).round()

    def labels(pattern, numbers):
        return [pattern.format(number) for number in numbers.tolist()]

    rows = {
        "equipment": labels("M-{:05}", machine),
        "family": labels("Famille {:02}", machine % FAMILIES),
        "kind": np.where(failed, *KINDS),
        "start": start,
        "end": start + pd.to_timedelta(15 * quarters, "min"),
        "start_timed": True,
        "end_timed": True,
        "downtime": quarters / 4,
        "ttr": np.ceil(quarters * random.uniform(0.4, 0.9, count)) / 4,
        "total_cost": (random.lognormal(7.5, 0.5, count) * np.where(failed, 1, 0.2)).round(2),
        "component": np.where(failed, labels("Organe {}", random.integers(8, size=count)), ""),
        "cause": np.where(failed, labels("Cause {}", random.geometric(0.12, count) % 40), ""),
        "description": labels("Pièce {} remplacée", random.integers(10**5, size=count)),
    }
    dated = pd.DataFrame(rows).sort_values("start", kind="stable", ignore_index=True)
    return dated.assign(work_order=labels("OT{:07}", np.arange(count)))


def export(folder, count, form, machines=None):
    """The path of those rows as a French CMMS would save them, in `csv` or `xlsx`."""
    path = folder / f"simulated-{count}-{machines or 'usual'}.{form}"
    if not path.exists():
        rows = simulated_rows(count, machines)
        table = rows.assign(kind=rows["kind"].map(KINDS))[list(HEADINGS)].rename(columns=HEADINGS)
        {"csv": _write_csv, "xlsx": _write_xlsx}[form](table, path.with_suffix(".part"))
        path.with_suffix(".part").rename(path)
    return path


def _write_csv(table, path):
    table.to_csv(path, sep=";", decimal=",", date_format="%d/%m/%Y %H:%M", index=False)


def _write_xlsx(table, path):
    options = {"constant_memory": True, "default_date_format": "dd/mm/yyyy hh:mm"}
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, table.columns)
        for number, row in enumerate(table.itertuples(index=False), 1):
            sheet.write_row(number, 0, row)
