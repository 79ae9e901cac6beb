"""Which columns have which roles, while that is being worked out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from equipment.importing.cells import Cells
from equipment.importing.options import Options
from equipment.importing.reading import Choice, Notes, Question
from equipment.importing.roles import ROLES
from equipment.importing.tables import Table
from equipment.importing.vocabulary.headings import understand


@dataclass
class Mapping:
    """A role's first column is its own; further ones fill the rows that it leaves blank."""

    table: Table
    options: Options
    notes: Notes
    wanted: Sequence[str]
    roles: dict[str, list[str]] = field(default_factory=dict)

    def heading(self, role: str) -> str:
        return self.roles.get(role, [""])[0]

    def cells(self, role: str) -> Cells:
        return self.table.columns[self.heading(role)]

    def has(self, *roles: str) -> bool:
        """Whether one of the roles has a column that holds anything."""
        headings = [heading for role in roles for heading in self.roles.get(role, ())]
        return any(self.table.columns[heading].sample for heading in headings)

    def score(self, role: str) -> int:
        """How surely the heading of a role's column names that role."""
        if role in self.options.columns:
            return 100
        return understand(self.heading(role)).scores.get(role, 0)

    def is_open(self, role: str) -> bool:
        return role in self.wanted and not self.has(role) and self.is_guessed(role)

    def is_guessed(self, role: str) -> bool:
        return role not in self.options.columns

    def unused(self, test: Callable[[Any], Any] | None = None, share: float = 0.8) -> list[str]:
        """The headings without a role; with a test, those whose values mostly pass it."""
        taken = {heading for headings in self.roles.values() for heading in headings}
        taken |= {self.table.find(name) or "" for name in self.options.ignored}
        return [
            heading
            for heading, cells in self.table.columns.items()
            if heading not in taken and (test is None or cells.share(test) >= share)
        ]

    def move(self, old: str, new: str) -> None:
        self.roles[new] = self.roles.pop(old)

    def assume(self, role: str, heading: str) -> None:
        """Give a role that the heading does not plainly name, and say so."""
        self.roles[role] = [heading]
        self.notes.assume(
            _("The column “%(heading)s” is taken for “%(role)s”.")
            % {"heading": heading, "role": ROLES[role].label}
        )

    def ask(
        self,
        role: str,
        text: str,
        headings: Sequence[str],
        optional: bool = False,
        proposed: str = "",
        reason: str = "",
    ) -> None:
        """With a `reason`, `proposed` is the likeliest of the headings, or "" for none of them."""
        choices = [Choice(heading, heading) for heading in headings]
        choices += [Choice("", _("None of these"))] if optional else []
        flag = column_flag(role, optional)
        self.notes.ask(Question(text, tuple(choices), flag, "columns", role, proposed, reason))


def column_flag(role: str, optional: bool) -> str:
    return f"--column {role}=HEADING" + (f" | --column {role}=" if optional else "")
