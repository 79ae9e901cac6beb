"""Parts that wear, and whole machines for which the plan advises a renewal."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.studies.actions._action import Action, ActionKind
from analysis.studies.actions._record import YEAR, Record
from analysis.studies.actions._stakes import Problem, action_of
from analysis.studies.ledger import Ledger
from analysis.studies.parts import WornPart
from analysis.studies.parts._words import advice_text
from analysis.studies.policy import Recommendation
from analysis.studies.policy._planner import approximately
from analysis.studies.policy.sentences import headline
from fmdsite.display import number

_OVERDUE = 3  # mean lives with no renewal: the part has been cured, or changed for another


def part_replacements(record: Record, worn: Sequence[WornPart]) -> Iterator[Action]:
    """A part whose costs are known, and for which no interval pays, calls for nothing."""
    wanted = [part for part in worn if part.interval or part.missing]
    for part in wanted:
        rows = record.of_machine(record.ledger.machines.index.get_loc(part.machine))
        rows = rows[np.isin(rows["id"], part.rows)]
        if rows.empty or not record.current[rows["machine"].iat[0]]:
            continue
        life = part.mean_life / part.found.case.hours_a_day
        silence = record.end - rows["day"].max()
        if silence > min(max(_OVERDUE * life, 60), YEAR):
            continue
        evidence = _("It wears out: it lasts about %(life)s, and has failed %(count)s times.") % {
            "life": approximately(part.mean_life, part.found.case),
            "count": number(part.failures),
        }
        problem = Problem(ActionKind.REPLACE, rows, rows, evidence, advice_text(part))
        action = replace(action_of(record, problem), component=part.component, rows=part.rows)
        yield _at_its_interval(action, part.found)


def machine_replacements(
    ledger: Ledger, record: Record | None, advice: Mapping[int, Recommendation]
) -> Iterator[Action]:
    advised = {
        machine: found
        for machine, found in advice.items()
        if found.period and found.advice and (found.advice.gain or 0) > 0
    }
    rows = ledger.rows[["machine", "id", "count", "start", "failure"]]
    rows = rows[rows["failure"] & rows["machine"].isin(advised)]
    evidence = _("It wears: the longer it has run, the likelier it is to fail.")
    dated = rows.groupby("machine")["start"].count()
    for machine, count in dated.items():
        found, line = advised[machine], ledger.machines.index.get_loc(machine)
        if not count:
            own = rows[rows["machine"] == machine]
            yield _of_a_list(ledger.machines.iloc[line], own, evidence, found)
        elif record is not None and record.current[line] and len(own := record.of_machine(line)):
            problem = Problem(ActionKind.REPLACE, own, own, evidence, headline(found))
            yield _at_its_interval(action_of(record, problem), found)


def _of_a_list(
    machine: pd.Series, rows: pd.DataFrame, evidence: str, found: Recommendation
) -> Action:
    """Lives with no dates have no last year: the plan's year is cut to the failures listed."""
    action = Action(
        ActionKind.REPLACE,
        int(rows["machine"].iat[0]),
        machine["code"],
        machine["name"],
        evidence,
        headline(found),
        failures=float(rows["count"].sum()),
        rows=tuple(rows["id"].tolist()),
    )
    yearly = found.run_to_failure.failures if found.run_to_failure else None
    saving = found.advice.saving if found.advice else None
    if yearly and action.failures:
        share = min(action.failures / yearly, 1)
        action = replace(action, failures=share * yearly, money=saving and share * saving)
    return _at_its_interval(action, found)


def _at_its_interval(action: Action, found: Recommendation) -> Action:
    """What the interval would spare, within what the last year recorded."""
    advice, today = found.advice, found.run_to_failure
    if advice is None or advice.period is None:
        return action
    share = 1.0
    if today and today.failures and advice.failures is not None:
        share = max(1 - advice.failures / today.failures, 0)
    return replace(
        action,
        money=advice.saving and _least(advice.saving, action.money),
        hours=action.hours and share * action.hours,
        failures=action.failures and share * action.failures,
        days=advice.period / found.case.hours_a_day,
    )


def _least(*amounts: float | None) -> float | None:
    return min((amount for amount in amounts if amount is not None), default=None)
