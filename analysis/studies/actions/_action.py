"""An action: what the record shows on one machine, and what to do about it."""

import hashlib
from dataclasses import dataclass

from analysis.models.action import ActionKind
from equipment.columns import label_key
from fmdsite._naming import named
from fmdsite.display import isolated

__all__ = ["Action", "ActionKind"]


@dataclass(frozen=True)
class Action:
    """`hours`, `money` and `failures` are at stake in a year; None where they are not recorded.

    `rows` are the ids of the rows behind it. `task` names the routine or the measuring point that
    it is about, if any. `days` is the interval of a replacement.
    """

    kind: ActionKind
    machine: int
    code: str
    name: str
    evidence: str
    advice: str
    component: str = ""
    mode: str = ""
    task: str = ""
    hours: float | None = None
    money: float | None = None
    failures: float | None = None
    rows: tuple[int, ...] = ()
    days: float | None = None

    @property
    def sentence(self) -> str:
        return f"{self.evidence} {self.advice}".strip()

    @property
    def at_stake(self) -> float:
        """Money if it is known, else hours, else failures."""
        for amount in (self.money, self.hours, self.failures):
            if amount is not None:
                return amount
        return 0.0

    @property
    def key(self) -> str:
        """Names the problem, whatever the language, the import or the kind that it shows as."""
        about = (self.code, self.component, "" if self.component else self.mode, self.task)
        return hashlib.sha256(repr([*map(label_key, about)]).encode()).hexdigest()[:16]

    @property
    def equipment(self) -> str:
        return named(self.code, self.name)

    @property
    def subject(self) -> str:
        """What it is about on that machine; empty for the whole of it."""
        return " · ".join(map(isolated, filter(None, (self.component, self.mode, self.task))))
