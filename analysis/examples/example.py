"""What an example is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from equipment.models import Plant


@dataclass(frozen=True)
class Example:
    """A plant to create. `note` credits its data, and `fill` stores that data in it."""

    name: Any
    currency: str
    note: Any
    fill: Callable[[Plant], None]
