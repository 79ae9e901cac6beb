"""When a plant's descriptions are read: at once if they are few, else on the worker."""

from django_tasks import task

from equipment._proposals.storing import read_descriptions
from equipment.models import Plant
from equipment.models._proposals import ProposalSetting
from fmdsite.jobs import report_progress

MOST_AT_ONCE = 10_000


def refresh(plant: Plant) -> None:
    if not plant.interventions.exclude(description="")[MOST_AT_ONCE:].exists():
        read_descriptions(plant)
        return
    job = str(_read.enqueue(plant.pk).id)
    ProposalSetting.objects.update_or_create(plant=plant, defaults={"job": job})


@task()
def _read(plant_id: int) -> None:
    for plant in Plant.objects.filter(pk=plant_id):
        read_descriptions(plant, report_progress)
