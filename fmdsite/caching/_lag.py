"""Whether a page may show a result from before the last change, and whether it has."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field


@dataclass
class Lag:
    """For each such result that was handed out, the machines that have changed since."""

    behind: list[frozenset[int]] = field(default_factory=list)

    @property
    def machines(self) -> frozenset[int]:
        return frozenset().union(*self.behind)


_lag: ContextVar[Lag | None] = ContextVar("lag", default=None)


def allowed_lag() -> Lag | None:
    return _lag.get()


@contextmanager
def allowing_lag() -> Iterator[Lag]:
    """Whoever allows it must tell the reader. Files, the API and commands never do."""
    lag = Lag()
    token = _lag.set(lag)
    try:
        yield lag
    finally:
        _lag.reset(token)
