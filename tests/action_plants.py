"""Simulated plants for the list of actions, with the nuisances of real ones."""

import io
import json
from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.core.management import call_command
from scipy.signal import lfilter

from analysis.studies.actions import Action, ActionKind
from analysis.studies.actions._follow_up import follow_up
from analysis.studies.ledger import Period, build_ledger
from equipment.history import History
from equipment.models import Intervention

FIRST_DAY = pd.Timestamp("2021-01-04")  # a Monday
PARTS = ["motor", "bearing", "valve", "pump", "hose", "fuse", "chain", "gearbox", "fan", "cylinder"]


def plant_activity(days, jump=False):
    """Slow at weekends, and still for three weeks each August. With `jump`, logging triples."""
    day = np.arange(days)
    level = np.where(day % 7 < 5, 1.0, 0.15) * ~np.isin(day % 364, np.arange(210, 231))
    return level * np.where(jump & (day >= 0.8 * days), 3, 1)


def chance_failures(rng, machines=40, days=1092, yearly=15, spread=0.6, jump=False):
    """Unequal machines and parts, skewed amounts, and jobs written on several rows."""
    activity = plant_activity(days, jump)
    counts = rng.poisson(yearly * days / 365 * rng.lognormal(0, spread, machines))
    machine = np.repeat(np.arange(machines), counts)
    weights = 1 / np.arange(1, len(PARTS) + 1)
    part = rng.choice(len(PARTS), machine.size, p=weights / weights.sum())
    repair = rng.lognormal(0.3, 0.8, machine.size)
    jobs = pd.DataFrame(
        {
            "machine": machine,
            "day": rng.choice(days, machine.size, p=activity / activity.sum()),
            "component": np.array(PARTS)[part],
            "ttr": repair,
            "downtime": repair + rng.lognormal(-0.7, 1, machine.size),
            "total_cost": rng.lognormal(5 + rng.normal(0, 0.5, len(PARTS))[part], 1.5),
        }
    )
    return jobs.loc[jobs.index.repeat(rng.choice([1, 2, 3], len(jobs), p=[0.7, 0.2, 0.1]))]


def failures_on(machine, days, **columns):
    return pd.DataFrame({"machine": machine, "day": np.floor(days).astype(int), **columns})


def history_rows(*tables):
    rows = pd.concat(tables, ignore_index=True)
    start = FIRST_DAY + pd.to_timedelta(rows.pop("day"), "D")
    return rows.assign(start=start, equipment="M-" + rows.pop("machine").astype(str))


def ledger_of(*tables):
    return build_ledger(History.of_rows(history_rows(*tables)))


def stored_failures(machine, days, **fields):
    Intervention.objects.bulk_create(
        Intervention(
            plant=machine.plant,
            equipment=machine,
            start=(FIRST_DAY + pd.Timedelta(days=day)).to_pydatetime(),
            **fields,
        )
        for day in days
    )


def returning_days(rng, days, yearly=4, again=0.65):
    """A fault strikes at random, and each repair fails within days with the chance `again`."""
    found = []
    for day in rng.uniform(0, days, rng.poisson(yearly * days / 365)):
        found += list(day + np.cumsum(rng.uniform(1, 6, rng.geometric(1 - again))))
    return np.sort([day for day in found if day < days])


def wearing_days(rng, days, eta=70, beta=3.5):
    moments = np.cumsum(eta * rng.weibull(beta, int(2 * days / eta) + 10)) - eta * rng.random()
    return moments[(moments > 0) & (moments < days)]


def followed_up(rng, left, drift=0.0, machines=40, done=728):
    """The worst machine of the last six months gets work that multiplies its rate by `left`.

    Rates wander from month to month by `drift`. Gives the verdicts after six and twelve months,
    and whether a plain before-and-after would have seen a fall of a third.
    """
    days = done + 364
    wander = lfilter([0.6], [1, -0.8], rng.normal(0, drift, (machines, days // 28 + 12)))[:, 12:]
    rates = rng.lognormal(np.log(12 / 365), 0.4, (machines, 1)) * np.exp(wander).repeat(28, 1)
    rates *= plant_activity(days) / plant_activity(days).mean()
    counts = rng.poisson(rates)
    worst = int(counts[:, done - 182 : done].sum(axis=1).argmax())
    counts[worst, done:] = rng.poisson(left * rates[worst, done:])
    machine, day = np.nonzero(counts)
    # Inspections show that each machine is still being logged.
    visits = np.meshgrid(np.arange(machines), np.arange(0, days, 20))
    tables = failures_on(machine, day), failures_on(*map(np.ravel, visits), kind="inspection")
    history = History.of_rows(history_rows(*tables))
    pk = history.machines.index[history.machines["code"] == f"M-{worst}"][0]
    action = Action(ActionKind.CHRONIC, pk, f"M-{worst}", "", "", "")
    when = FIRST_DAY + pd.Timedelta(days=done)
    ledgers = [
        build_ledger(history, Period(end=when + pd.Timedelta(days=span))) for span in (182, 364)
    ]
    before, after = counts[worst, done - 182 : done + 182].reshape(2, -1).sum(axis=1)
    return *(follow_up(one, action, when.date()).verdict for one in ledgers), 1.5 * after <= before


@dataclass(frozen=True)
class Wording:
    headings: tuple[str, ...]
    kinds: tuple[str, str]
    belt: tuple[str, ...]
    sensor: tuple[str, ...]
    others: tuple[str, ...]
    routines: tuple[str, ...]
    heads: tuple[tuple[str, ...], tuple[str, ...]]


def _texts(joined):
    return tuple(joined.split("|"))


WORDINGS = {
    "en": Wording(
        ("Equipment", "Date", "Type", "Description", "Downtime (h)", "Cost"),
        ("Corrective", "Preventive"),
        _texts(
            "drive belt broken|replaced drive belt|belt snapped, fitted new one|repl. worn belt"
            "|Drive belt worn - changed|c/o drive belt"
        ),
        _texts(
            "proximity sensor fault|sensor no signal, reset|prox sensor faulty again"
            "|Stopped on sensor fault|adjusted proximity sensor|sensor intermittent"
        ),
        _texts(
            "motor tripped|motor overheating|noisy bearing replaced|valve stuck|valve leaking"
            "|pump not priming|burst hose changed|fuse blown|chain came off|gearbox oil leak"
            "|fan vibrating|cylinder seal leaking|guard loose|contactor burnt|jam cleared"
        ),
        _texts("grease bearings|change oil|clean air filter|check safety guards|calibrate scale"),
        (("belt",), ("sensor",)),
    ),
    "fr": Wording(
        ("Équipement", "Date", "Type", "Libellé", "Durée d'arrêt (h)", "Coût"),
        ("Correctif", "Préventif"),
        _texts(
            "courroie cassée|remplacement courroie|chgt courroie usée|Rupture de la courroie"
            "|courroie d'entraînement HS, remplacée|changement des courroies"
        ),
        _texts(
            "défaut capteur|capteur de présence sans signal|réglage capteur|pb capteur, réarmé"
            "|Arrêt sur défaut capteur|capteur de présence défectueux"
        ),
        _texts(
            "moteur disjoncté|échauffement moteur|roulement bruyant remplacé|vanne bloquée"
            "|fuite vanne|pompe désamorcée|flexible éclaté|fusible grillé|chaîne déraillée"
            "|fuite d'huile réducteur|vibration ventilateur|fuite vérin|carter desserré"
            "|contacteur brûlé|bourrage"
        ),
        _texts(
            "graissage des paliers|vidange huile|nettoyage filtre à air|contrôle des sécurités"
            "|étalonnage balance"
        ),
        (("courroie",), ("capteur",)),
    ),
}
BELTS, SENSORS = range(5), range(5, 8)
ROUTINES = {10 + at: (at % 5, (7, 14, 30, 91)[at % 4]) for at in range(20)}


def _messy(rng, text):
    if rng.random() < 0.15:
        at = rng.integers(1, len(text) - 1)
        swapped = text[:at] + text[at + 1] + text[at] + text[at + 2 :]
        text = swapped if rng.random() < 0.5 else text[:at] + text[at + 1 :]
    if rng.random() < 0.3:
        text = text.translate(str.maketrans("éèêîûôà", "eeeiuoa"))
    return text.upper() if rng.random() < 0.3 else text


def write_text_plant(path, seed, language="en", costs=True, timed=False, days=1092):
    """Forty machines. Only the text tells of the belts, the sensors and the routines."""
    rng, words, jobs = np.random.default_rng(seed), WORDINGS[language], []

    def add(machine, moments, texts, planned=False, cost=300):
        for day in moments:
            start = FIRST_DAY + pd.Timedelta(days=int(day), minutes=int(rng.integers(360, 1200)))
            text, hours = _messy(rng, str(rng.choice(texts))), rng.lognormal(0.5 - planned, 0.6)
            amounts = round(hours, 2), round(cost * rng.lognormal(0, 0.6), 2)
            jobs.append((f"M-{machine}", start, words.kinds[planned], text, *amounts))

    for machine, own in chance_failures(rng, days=days, yearly=8).groupby("machine"):
        add(machine, own["day"].unique(), words.others)
    for machine in BELTS:
        add(machine, wearing_days(rng, days), words.belt, cost=900)
    for machine in SENSORS:
        add(machine, returning_days(rng, days), words.sensor)
    for machine, (task, interval) in ROUTINES.items():
        due = np.arange(rng.integers(interval), days, interval)
        done = (due + rng.normal(0, 0.07 * interval, due.size)).clip(0, days - 1)
        add(machine, done[rng.random(due.size) < 0.92], [words.routines[task]], True, 60)
    table = pd.DataFrame(jobs, columns=words.headings).sort_values("Date")
    dates = "%Y-%m-%d %H:%M" if timed else "%Y-%m-%d"
    table.iloc[:, : 5 + costs].to_csv(path, index=False, date_format=dates)
    return path


def run_actions(path, *options):
    call_command("actions", str(path), "--json", *options, stdout=(printed := io.StringIO()))
    return json.loads(printed.getvalue())


def text_plant_score(found, language):
    """Belts, sensors and routines found, and the actions that are false or said twice."""
    belt, sensor = WORDINGS[language].heads
    wanted = {("replace", f"M-{machine}"): belt for machine in BELTS}
    wanted |= {("repeat_failures", f"M-{machine}"): sensor for machine in SENSORS}
    right, false = [], []
    for action in found["actions"]:
        heads = wanted.get((action["kind"], action["equipment"]), ())
        if any(head in (action["component"] or "").lower() for head in heads):
            right.append(action["kind"])
            del wanted[action["kind"], action["equipment"]]
        else:
            false.append(action)
    routines = sum(
        any(
            one["equipment"] == f"M-{machine}" and abs(one["days"] / interval - 1) < 0.15
            for one in found["routines"]
        )
        for machine, (_task, interval) in ROUTINES.items()
    )
    return right.count("replace"), right.count("repeat_failures"), routines, false
