"""The action on a row of an FMECA, with the recorded failures that the row stands for."""

import datetime
import json
from dataclasses import replace

from django.utils.translation import gettext as _

from analysis.models.fmeca import ActionStatus, FailureMode
from analysis.studies.actions._action import Action, ActionKind
from analysis.studies.actions._record import fault_key, record_of
from analysis.studies.actions._stakes import Problem, action_of
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.selection import keys_of
from equipment.columns import label_key
from fmdsite.display import number


def fmeca_action(ledger: Ledger, row: FailureMode) -> Action:
    evidence = _("The machine's FMECA calls for this action.")
    if row.criticality:
        evidence = _("The machine's FMECA gives this mode a criticality of %(score)s.")
        evidence %= {"score": number(row.criticality)}
    owner, record = row.equipment, record_of(ledger)
    plain = Action(ActionKind.FMECA, owner.pk, owner.code, owner.name, evidence, row.action)
    plain = replace(plain, component=row.subassembly, mode=row.mode)
    machine, component, mode, cause = 0, row.subassembly, row.mode, ""
    if row.source:
        machine, component, mode, cause = json.loads(row.source)
    fault, machine = fault_key(component, mode or cause), machine or owner.pk
    if record is None or not fault or machine not in ledger.machines.index:
        return plain
    rows = record.of_machine(ledger.machines.index.get_loc(machine))
    rows = rows[rows["fault"] == fault]
    if component and mode:
        rows = rows[keys_of(rows["mode"]) == label_key(mode)]
    if rows.empty:
        return plain
    problem = Problem(ActionKind.FMECA, rows, rows, evidence, row.action, of_a_fault=True)
    return action_of(record, problem)


def done_on(row: FailureMode) -> datetime.date | None:
    """A worksheet has no date for it: the audit trail tells when the row was marked done."""
    if row.status != ActionStatus.DONE:
        return None
    changes = row.history.filter(history_replaced__has_key="status")  # type: ignore[attr-defined]
    marked = changes.order_by("-history_date").first()
    return marked.history_date.date() if marked else None
