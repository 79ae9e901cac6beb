"""Works out the main pages of a large plant after a change, before anyone asks for them.

A module of a `views` package takes part by defining `warm_up(plant)`. The work is done in a
process of its own, which leaves the results on disk and gives its memory back when it ends.
"""

import logging
import threading
import time
from collections.abc import Hashable, Iterator

from django.conf import settings
from django.db import Error, connection
from django.utils import translation

from equipment.models import Plant
from fmdsite.caching._apart import SIDE_PROCESS
from fmdsite.caching.stamps import plant_stamp
from fmdsite.discovery import declared_in
from fmdsite.workers import run_beside_server

logger = logging.getLogger(__name__)

FEWEST_ROWS = 30_000  # a smaller plant's pages take about as long as starting a process
_SECONDS_BETWEEN_LOOKS = 3


def start_warming() -> None:
    threading.Thread(target=_watch, daemon=True).start()


def warm_up(plant_id: int) -> None:
    pages = [*declared_in("equipment.views", "warm_up"), *declared_in("analysis.views", "warm_up")]
    for plant in Plant.objects.filter(pk=plant_id):
        for page in pages:
            for language, _name in settings.LANGUAGES:
                with translation.override(language):
                    page(plant)


class Watch:
    """Tells which large plants have changed, and then stayed as they are since the last look.

    A new day counts as a change, since some pages say how old the history is.
    """

    def __init__(self) -> None:
        self.seen: dict[int, Hashable] = {}
        self.warmed: dict[int, Hashable] = {}

    def settled(self) -> Iterator[int]:
        for plant in Plant.objects.all():
            stamp, before = (plant_stamp(plant), plant.now().date()), self.seen.get(plant.pk)
            self.seen[plant.pk] = stamp
            if stamp == before != self.warmed.get(plant.pk):
                self.warmed[plant.pk] = stamp
                if plant.interventions.all()[FEWEST_ROWS:].exists():
                    yield plant.pk


def _watch() -> None:
    watch = Watch()
    while threading.main_thread().is_alive():
        try:
            for plant_id in watch.settled():
                with SIDE_PROCESS:
                    run_beside_server("warm-up", f"{__name__}.warm_up", plant_id)
        except Error as error:
            logger.info("Changes cannot be looked for just now: %s", error)
            connection.close()
        time.sleep(_SECONDS_BETWEEN_LOOKS)
