"""The comparison of laws on a machine's tabs, which the worker makes where it is long."""

import dataclasses
import hashlib
from collections.abc import Callable

import numpy as np
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from analysis.stats.fitting import FitOptions
from analysis.stats.lives import Lives
from analysis.studies.ledger import Machine
from analysis.views.tabs import Context
from fmdsite._later import in_worker
from fmdsite._later.asking import asked_by, kept_html, ticket_of
from fmdsite.caching import plant_stamp
from fmdsite.version import VERSION

# Up to these it takes a few seconds. The fit tests refit the law in use to 199 samples or more.
_MOST_LIVES = 5_000
_MOST_OF_A_SLOW_LAW = {"gamma": 2_000, "weibull3": 1_000, "mixture": 40}


def is_long(lives: Lives, law: str) -> bool:
    return lives.time.size > _MOST_OF_A_SLOW_LAW.get(law, _MOST_LIVES)


@dataclasses.dataclass(frozen=True)
class Comparison:
    """`work` gives the context of `template`. `lives` are the machine's, or its repair times."""

    template: str
    machine: Machine
    lives: Lives
    options: FitOptions
    work: Callable[[], Context]

    def shown(self, request: HttpRequest) -> Context | HttpResponse:
        """Its context, or `later` for `analysis/life/later.html`. The worker gets it rendered."""
        if in_worker(request):
            response = render(request, self.template, self.work() | {"apart": True})
            response["ETag"] = self._digest()
            return response
        # The Calculator has no plant, and stores nothing: not even a job.
        if self.machine.ledger.history.plant is None or not is_long(self.lives, self.options.law):
            return self.work()
        asked = asked_by(request, _("Comparison of the laws"))
        later = {"html": kept_html(asked, self._digest()), "ticket": ticket_of(asked)}
        return {"later": later | {"title": asked["title"]}}

    def _digest(self) -> str:
        """The stamp is the machine's own, but its lives also rest on its parts and the plant."""
        plant = self.machine.ledger.history.plant
        stamp = plant and plant_stamp(plant, machines=[self.machine.id])
        digest = hashlib.sha256(repr((VERSION, self.options, stamp)).encode())
        for field in dataclasses.fields(self.lives):
            digest.update(np.asarray(getattr(self.lives, field.name)).tobytes())
        return f'"{digest.hexdigest()}"'
