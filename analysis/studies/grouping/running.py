"""Starting a search, here or on the worker, and adopting what it found."""

import datetime
import time
from dataclasses import asdict
from typing import Any

from django.db import transaction
from django_tasks import task

from analysis.models.plan import DecisionKind, GroupingRun
from analysis.studies.grouping.jobs import Candidate, candidates_of, objection
from analysis.studies.grouping.results import Arrangement, Outcome, Result
from analysis.studies.grouping.search import search
from analysis.studies.ledger import plant_ledger
from analysis.studies.plan import Plan, plant_plan
from analysis.studies.plan._usage import keep_rates
from analysis.studies.plan.deciding import decide
from fmdsite.jobs import report_progress

# A search over more jobs than this keeps a page waiting too long.
MOST_JOBS_AT_ONCE = 4
_SECONDS_BETWEEN_LOOKS = 0.5


class _CancelledError(Exception):
    """The run has been deleted, which is how a user cancels it."""


def start(run: GroupingRun, plan: Plan) -> None:
    """Save the run, with its result if it is a short one."""
    if len(run.jobs) <= MOST_JOBS_AT_ONCE:
        run.result = asdict(_result(run, plan, report_progress))
        run.save()
        return
    with transaction.atomic():
        run.save()
        run.job_id = str(search_for_grouping.enqueue(run.pk).id)
        run.save()


@task()
def search_for_grouping(run_id: int) -> None:
    stored, looked = GroupingRun.objects.filter(pk=run_id), -_SECONDS_BETWEEN_LOOKS

    def watch(share: float) -> None:
        nonlocal looked
        report_progress(share)
        if time.monotonic() - looked >= _SECONDS_BETWEEN_LOOKS:
            looked = time.monotonic()
            if not stored.exists():
                raise _CancelledError

    if run := stored.first():
        try:
            result = _result(run, plant_plan(run.plant, [job[0] for job in run.jobs]), watch)
        except _CancelledError:
            return
        stored.update(result=asdict(result))  # `save` would bring a cancelled run back


def _result(run: GroupingRun, plan: Plan, watch: Any) -> Result:
    lines = {one.line.id: one.line for one in candidates_of(plan)}
    candidates = [Candidate(lines[job[0]], *job[1:]) for job in run.jobs if job[0] in lines]
    if len(candidates) < len(run.jobs) or objection(candidates, run):
        return Result(Outcome.DATA_CHANGED)
    return search(candidates, run, watch)


@transaction.atomic
def adopt(
    run: GroupingRun, choice: Arrangement, user: Any, first_stop: datetime.date, reason: str
) -> None:
    """Make it the decision for each of its machines that is still in the plant."""
    members = Result.read(run.result).members
    run.base_days, run.first_stop = choice.base_days, first_stop
    run.save()
    present = set(run.plant.equipment.values_list("pk", flat=True))
    units = plant_ledger(run.plant).machines["unit"]
    keep_rates({member.id: units[member.id] for member in members if member.id in present})
    for at, member in enumerate(members):
        multiple = choice.multiples[at]
        scale = multiple * choice.base_days / member.own_days if multiple else 1
        if member.id in present:
            decide(
                member.id,
                user,
                kind=DecisionKind.GROUPED,
                period=None if choice.dropped[at] else scale * member.own_period,
                reason=reason,
                policy=member.policy,
                advised=member.advised,
                grouping=run,
                multiple=multiple,
                offset=choice.offsets[at],
            )
