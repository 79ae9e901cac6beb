"""Works results out in a process of its own, which leaves them on disk and gives its memory back.

One such process runs at a time. It takes all that is wanted by then, so that they share a ledger.
"""

import logging
import pickle
import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils import translation

from equipment.models import Plant
from fmdsite.caching import store
from fmdsite.workers import run_beside_server

logger = logging.getLogger(__name__)

SIDE_PROCESS = threading.Lock()
_SECONDS_BETWEEN_LOOKS = 1


class Order(NamedTuple):
    """A call of `study(plant, *arguments)`, which keeps its result under this name and stamp."""

    plant: Plant
    name: object
    stamp: Hashable
    language: str | None
    study: Callable[..., object]
    arguments: tuple[object, ...]

    @property
    def key(self) -> str:
        return store._key(self.plant, self.name)

    @property
    def is_fulfilled(self) -> bool:
        return store._is_on_disk(self.key, self.stamp)


@dataclass
class Ticket:
    order: Order
    over: threading.Event = field(default_factory=threading.Event)


_open: dict[str, Ticket] = {}
_failed: set[str] = set()
_guard = threading.Lock()


def ordered(order: Order) -> Ticket:
    """If that result is already on order, under whatever stamp, that order stands."""
    with _guard:
        if not _open:
            threading.Thread(target=_serve, daemon=True).start()
        return _open.setdefault(order.key, Ticket(order))


def is_on_order(key: str) -> bool:
    return key in _open


def is_busy_with(plant: Plant) -> bool:
    with _guard:
        return any(ticket.order.plant.pk == plant.pk for ticket in _open.values())


def has_just_failed(key: str) -> bool:
    """It is told once. The caller then does the work itself, and meets any error."""
    with _guard:
        failed = key in _failed
        _failed.discard(key)
    return failed


def fulfil(orders: bytes) -> None:
    """They come pickled, since a new process can load no model before Django is set up."""
    for order in pickle.loads(orders):
        with translation.override(order.language):
            order.study(order.plant, *order.arguments)


def _serve() -> None:
    while _serve_once():
        pass


def _serve_once() -> bool:
    """Returns whether any order is left. The pages that are worked out ahead may fulfil some."""
    with _guard:
        tickets = list(_open.values())
    if not SIDE_PROCESS.acquire(timeout=_SECONDS_BETWEEN_LOOKS):
        return _close([one for one in tickets if one.order.is_fulfilled], set())
    try:
        with _guard:
            tickets = list(_open.values())
        if orders := [one.order for one in tickets if not one.order.is_fulfilled]:
            run_beside_server("catch-up", f"{__name__}.fulfil", pickle.dumps(orders))
    except Exception:  # whatever it is, those who wait must be let go
        logger.exception("A process could not be started")
    finally:
        failed = {one.order.key for one in tickets if not one.order.is_fulfilled}
        SIDE_PROCESS.release()
    return _close(tickets, failed)


def _close(tickets: list[Ticket], failed: set[str]) -> bool:
    with _guard:
        _failed.update(failed)
        for ticket in tickets:
            key = ticket.order.key
            del _open[key]
            store._let_go(key)
            ticket.over.set()
        return bool(_open)
