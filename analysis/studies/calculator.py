"""The Calculator's machine, made of pasted values or of a typed law, and stored nowhere."""

from dataclasses import replace

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats.lives import Floats
from analysis.studies._phrases import failures_text, suspensions_text
from analysis.studies.ledger import Machine, build_ledger
from analysis.studies.life import Choice, with_choice
from equipment.columns import completed
from equipment.history import History
from fmdsite.display import number

CODE = "*"
_NO_ROWS = completed(pd.DataFrame())
_NONE = np.empty(0)


def calculated_machine(
    choice: Choice,
    unit: str,
    rows: pd.DataFrame = _NO_ROWS,
    suspensions: Floats = _NONE,
    repairs: Floats = _NONE,
) -> Machine:
    """`rows` are as read from a file; `suspensions` and `repairs` are further lists, in hours."""
    rows = rows.copy()
    failures = rows.index[~rows["suspended"]][: repairs.size]
    rows.loc[failures, "ttr"] = repairs[: failures.size]
    further = [
        # A repair with no failure to go with follows a life of zero, which no law sees.
        pd.DataFrame({"tbf": 0.0, "ttr": repairs[failures.size :]}),
        pd.DataFrame({"tbf": suspensions, "suspended": True}),
    ]
    rows = pd.concat([rows, *map(completed, further)], ignore_index=True)
    if rows.empty:  # a history knows its machines only by their rows
        rows = pd.DataFrame({"excluded_reason": [CODE]})
    rows = rows.drop(columns=["equipment_name", "family"], errors="ignore").assign(equipment=CODE)
    ledger = build_ledger(History.of_rows(rows, unit))
    # One suspension is the life in progress. Of several, nobody said where they belong.
    if suspensions.size > 1:
        ledger = replace(ledger, machines=ledger.machines.assign(ordered=False))
    return Machine(0, with_choice(ledger, choice))


def what_was_read(machine: Machine) -> str:
    lives, repairs = machine.lives, int(np.nan_to_num(machine.figures.repairs))
    timed = ngettext("%(count)s repair time", "%(count)s repair times", repairs)
    return _("Read: %(failures)s, %(suspensions)s and %(repairs)s.") % {
        "failures": failures_text(lives.failures[0]),
        "suspensions": suspensions_text(lives.sum(~lives.failed)[0]),
        "repairs": timed % {"count": number(repairs)},
    }
