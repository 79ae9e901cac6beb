"""Simulating a system with its units' own laws, here or on the worker."""

import hashlib
from dataclasses import asdict

from django.db import transaction
from django.utils.translation import gettext as _
from django_tasks import task

from analysis.models.system import System, SystemSimulation
from analysis.stats.systems.chain import Steady
from analysis.stats.systems.histories import TooMuchWorkError
from analysis.stats.systems.simulation import MOST_WORK, Simulated, simulate, work_of
from analysis.stats.systems.structure import Group, Unit
from analysis.studies.systems.document import UnusableSystemError
from analysis.studies.systems.study import SystemStudy, study_of
from fmdsite.jobs import report_progress

USUAL = {"runs": 1000, "years": 10.0, "seed": 1}
LIMITS = {"runs": (30, 100_000), "years": (0.1, 100), "seed": (0, 10**9)}


def run_simulation(study: SystemStudy, runs: int, years: float, seed: int) -> Simulated:
    series = study.with_laws.series
    try:
        return simulate(series, runs, years * study.hours_a_year, seed, report_progress)
    except TooMuchWorkError:
        raise UnusableSystemError(_too_long()) from None


def start_simulation(
    system: System, study: SystemStudy, runs: int, years: float, seed: int
) -> None:
    """It takes the place of the last one in this regime. Raises if it would take too long."""
    if work_of(study.reading.checked().series, runs, years * study.hours_a_year) > MOST_WORK:
        raise UnusableSystemError(_too_long())
    with transaction.atomic():
        system.simulations.filter(regime=study.regime).delete()
        run = system.simulations.create(regime=study.regime, runs=runs, years=years, seed=seed)
        run.job_id = str(simulate_system.enqueue(run.pk).id)
        run.save()


def _too_long() -> str:
    return _("This simulation would take too long. Ask for fewer runs or fewer years.")


@task()
def simulate_system(run_id: int) -> None:
    """Stores no result if the system has become unusable, or the work proves too long."""
    stored = SystemSimulation.objects.filter(pk=run_id)
    if run := stored.first():
        study = study_of(run.system, run.regime)
        try:
            found = run_simulation(study, run.runs, run.years, run.seed)
        except UnusableSystemError:
            return
        stored.update(result=asdict(found), fingerprint=_fingerprint(study))


def result_of(run: SystemSimulation | None, study: SystemStudy) -> Simulated | None:
    """None unless it has ended, and the system and its machines' figures are as they were."""
    if run is None or not run.result or run.fingerprint != _fingerprint(study):
        return None
    whole, groups = Steady(**run.result["whole"]), run.result["groups"]
    typed = {"whole": whole, "groups": tuple(Steady(**group) for group in groups)}
    return Simulated(**run.result | typed)


def _fingerprint(study: SystemStudy) -> str:
    """Of all that the result depends on. Names are left out: they change with the language."""

    def described(part: Unit | Group) -> tuple:
        if isinstance(part, Group):
            return (
                part.need,
                part.cold,
                part.crews,
                part.switch_failure,
                *map(described, part.members),
            )
        laws = (law for law in (part.life, part.repair) if law)
        values = (part.mtbf, part.mttr, *(one for law in laws for one in law.parameters.values()))
        return tuple(f"{value:.6g}" for value in values)

    text = repr([study.hours_a_year, *map(described, study.with_laws.series)])
    return hashlib.sha256(text.encode()).hexdigest()
