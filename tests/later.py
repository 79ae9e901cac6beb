"""Waiting for the worker's answer as a browser does."""

import re

from django.urls import reverse

from fmdsite._later.asking import start
from fmdsite.jobs import run_waiting_jobs

POLL = {"HX-Request": "true"}


def started(client, page):
    """The address of the job that this page starts."""
    ticket = re.search(r'name="ticket" value="(.*?)"', page.text)[1]
    return client.post(reverse("job_start"), {"ticket": ticket}).url


def answered(client, url):
    """The address of the job that has answered `url`."""
    job = started(client, client.get(url))
    run_waiting_jobs()
    return job


def export_job(user, plant_id):
    """The id of a job that is to export a plant's equipment."""
    path = reverse("equipment_export", args=[plant_id])
    request = {"method": "GET", "path": path, "query": "", "language": "en", "title": "Equipment"}
    return start(request | {"user_id": user.pk, "plant_id": plant_id, "role": 1})
