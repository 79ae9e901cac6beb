"""Jobs for a worker to run."""

import os
import time

from django.db import transaction
from django_tasks import task

from equipment.models import Plant
from fmdsite.jobs import report_progress


@task()
def add(first, second):
    return first + second


@task()
@transaction.atomic
def write_and_hang():
    Plant.objects.create(name="Half done")
    report_progress(0.5, process=os.getpid())
    time.sleep(300)
