"""Results that hold each machine against all the others, so that any change redoes them whole.

In a large plant that takes many seconds. After a change to a few machines' rows, a page that is
`allowing_lag` gets the last result at once, while a side process works out the next.
"""

from collections.abc import Callable, Hashable
from typing import Generic, NamedTuple, TypeVar, cast

from django.utils.translation import get_language

from equipment.models import Plant
from fmdsite.caching import _apart, store
from fmdsite.caching._lag import Lag, allowed_lag
from fmdsite.caching.stamps import Topic, machine_stamps, plant_stamp

T = TypeVar("T")
_LAGGING_ROWS = 100_000  # a smaller plant's pages wait for the result
_APART_ROWS = 300_000  # a smaller plant's ledger may be held by the server itself
_MOST_CHANGED = 50  # machines


class _Stamp(NamedTuple):
    rows: Hashable
    rest: Hashable


class _Pooled(NamedTuple, Generic[T]):
    """`machines` has the stamp of each one's rows, and `rows` is their number in all."""

    machines: dict[int, int]
    rows: int
    value: T


def pooled(
    plant: Plant, name: object, rest: Hashable, study: Callable[..., T], *arguments: object
) -> T:
    """`study(plant, *arguments)`, as `remembered` keeps it. `study` is a function of a module.

    `rest` is the stamp of all that it depends on beside the plant's rows.
    """
    stamp, lag = _Stamp(plant_stamp(plant, Topic.ROWS), rest), allowed_lag()
    asked = name, stamp, study, arguments
    if lag is not None:
        order = _apart.Order(plant, name, stamp, get_language(), _kept, asked)
        if (found := _without_working(order, lag)) is not None:
            return cast(T, found.value)
    return _kept(plant, *asked)


def _kept(
    plant: Plant,
    name: object,
    stamp: _Stamp,
    study: Callable[..., T],
    arguments: tuple[object, ...],
) -> T:
    def work() -> _Pooled[T]:
        machines, rows = machine_stamps(plant, Topic.ROWS), plant.interventions.count()
        return _Pooled(machines, rows, study(plant, *arguments))

    return store.remembered(plant, name, stamp, work).value


def _without_working(order: _apart.Order, lag: Lag) -> _Pooled[object] | None:
    """None if the server is to work it out itself, or already has it."""
    stamp = cast(_Stamp, order.stamp)
    last = store._latest(order.key, stamp, look_on_disk=not _apart.is_on_order(order.key))
    if last and last.stamp == stamp:
        return cast(_Pooled[object], last.value)
    if _apart.has_just_failed(order.key):
        return None
    if last and last.value.rows >= _LAGGING_ROWS:
        then, now = last.value.machines, _machine_stamps(order.plant, stamp)
        changed = frozenset(machine for machine, _stamp in then.items() ^ now.items())
        if len(changed) <= _MOST_CHANGED:
            if cast(_Stamp, last.stamp).rest != stamp.rest:
                return None  # someone has just decided something, and must see it
            _apart.ordered(order)
            lag.behind.append(changed)
            return cast(_Pooled[object], last.value)
    if not order.plant.interventions.all()[_APART_ROWS:].exists():
        return None
    _apart.ordered(order).over.wait()
    return _without_working(order, lag)


def _machine_stamps(plant: Plant, stamp: _Stamp) -> dict[int, int]:
    """Kept, since one page asks for several results."""
    return store.remembered(
        plant, "machine stamps", stamp.rows, lambda: machine_stamps(plant, Topic.ROWS), len
    )
