"""Machines' names beside their codes, in a terminal's tables."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from analysis.management.tabulate import tabulate
from analysis.studies.ledger import Ledger
from equipment.columns import label_key
from fmdsite._naming import cut, own_name

_LONGEST_NAME = 40


def names_of(ledger: Ledger) -> dict[str, str]:
    """By the key of each code, the names that say more than it."""
    machines = ledger.machines
    return {
        label_key(code): cut(name, _LONGEST_NAME)
        for code, name in zip(machines["code"], machines["name"], strict=True)
        if own_name(code, name)
    }


def named_table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], names: dict[str, str], left: int = 1
) -> str:
    """Rows that begin with a code, each given its name if any of them has one."""
    own = [names.get(label_key(row[0]), "") for row in rows]
    if not any(own):
        return tabulate(headings, rows, left)
    named = [[code, name, *cells] for (code, *cells), name in zip(rows, own, strict=True)]
    return tabulate([headings[0], _("Name"), *headings[1:]], named, left + 1)
