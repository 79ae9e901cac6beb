"""What an import does, or would do, to a plant."""

from dataclasses import dataclass
from typing import Any, NamedTuple

EXAMPLES = 50


class Difference(NamedTuple):
    """One field on which the plant and the file disagree. `role` is a key of `ROLES`."""

    row: int | None
    equipment: str
    role: str
    stored: Any
    in_file: Any


@dataclass(frozen=True)
class Outcome:
    """Each row of the file is created, updated or unchanged."""

    created: int
    updated: int
    unchanged: int
    corrected: int = 0  # rows where the file differs from what was typed by hand
    deleted: int = 0  # rows of the file that were deleted by hand
    cancelled: int = 0  # stored work orders that the file says were cancelled
    new_equipment: tuple[str, ...] = ()
    updates: tuple[Difference, ...] = ()  # the first `EXAMPLES`
    corrections: tuple[Difference, ...] = ()  # likewise
    other_unit: int = 0  # rows whose meter or TBF is not in their machine's unit, and is left out
    relabelled: int = 0  # machines whose stored hours turn out to be in the file's unit

    def counts(self) -> dict[str, int]:
        names = ["created", "updated", "unchanged", "corrected", "deleted", "cancelled"]
        names += [name for name in ("other_unit", "relabelled") if getattr(self, name)]
        return {name: getattr(self, name) for name in names}
