"""Which columns hold the type of work and the status, under whatever heading."""

import re

from django.utils.translation import gettext as _

from equipment.importing.cells import Cells, as_text
from equipment.importing.guessing.mapping import Mapping
from equipment.importing.guessing.scores import holds_kinds, holds_statuses, is_flag, repeats
from equipment.importing.vocabulary.codes import kind_of, kind_of_reason, suggested_kind
from equipment.importing.vocabulary.headings import understand

_FEW_CODES = 30
# By the heading over a column of ticks, best first: the kinds of the rows with a tick and without.
_TICKED = {
    "corrective": ("corrective", "preventive"),
    "preventive": ("preventive", "corrective"),
    "planned": ("preventive", "corrective"),
    "failure": ("corrective", ""),
}


def settle_kinds(mapping: Mapping) -> None:
    _free_misnamed_codes(mapping)
    few = [h for h in mapping.unused(bool) if len(mapping.table.columns[h].values) <= _FEW_CODES]
    for heading in few:
        cells = mapping.table.columns[heading]
        if mapping.is_open("kind") and (holds_kinds(cells, 0.7, named=False) or _site_codes(cells)):
            mapping.assume("kind", heading)
        elif mapping.is_open("status") and len(cells.values) > 1 and holds_statuses(cells):
            mapping.assume("status", heading)
    ticks = {ticked_kinds(h): h for h in mapping.unused(is_flag, 0.9)}
    for kinds in _TICKED.values():
        if mapping.is_open("kind") and kinds in ticks:
            mapping.assume("kind", ticks[kinds])
    likely = [
        heading
        for heading in few
        if heading in mapping.unused() and _may_name_kinds(heading)
        if not mapping.has("stop_reason") or _mixes_kinds(mapping.table.columns[heading])
    ]
    if mapping.is_open("kind") and likely:
        text = _("Does one of these columns tell failures from planned work?")
        mapping.ask("kind", text, likely, optional=True)


def ticked_kinds(heading: str) -> tuple[str, str] | None:
    """What a tick and its absence mean under a heading such as "Planned?"; "" is to be asked."""
    notions = understand(heading).notions - {"work", "stop", "equipment"}
    return _TICKED.get(min(notions)) if len(notions) == 1 else None


def _mixes_kinds(cells: Cells) -> bool:
    return len({kind_of_reason(as_text(value)) for value in cells.values} - {""}) > 1


def _may_name_kinds(heading: str) -> bool:
    notions = understand(heading).notions
    return notions in ({"family"}, {"work", "code"}, {"failed"}) or (
        "type" in notions and not notions - {"type", "work", "order", "notice", "code"}
    )


def _site_codes(cells: Cells) -> bool:
    """Such as ZC and ZP. Single letters could be anything."""
    codes = {as_text(value) for value in cells.sample}
    kinds = {suggested_kind(code) for code in codes if len(code) > 1}
    return {"corrective", "preventive"} <= kinds


def _free_misnamed_codes(mapping: Mapping) -> None:
    """A bare "Type" or "Class" is the machine's if it goes with the machine, else the job's."""
    if mapping.has("work_order") and mapping.is_guessed("work_order"):
        orders = mapping.cells("work_order")
        lettered = orders.share(lambda value: re.search(r"\d", as_text(value))) < 0.5
        if repeats(orders) and (lettered or _site_codes(orders)):
            del mapping.roles["work_order"]
    if not mapping.has("equipment"):
        return
    machines = mapping.cells("equipment")
    bare = [
        role
        for role in ("family", "kind")
        if mapping.has(role) and mapping.is_guessed(role)
        if len(understand(mapping.heading(role)).notions) == 1
    ]
    if "family" in bare and (
        not machines.determines(mapping.cells("family")) or _site_codes(mapping.cells("family"))
    ):
        del mapping.roles["family"]
    if "kind" in bare and mapping.is_open("family") and machines.determines(mapping.cells("kind")):
        types = mapping.cells("kind")
        named = (
            types.share(lambda value: len(text := as_text(value)) > 4 and not kind_of(text)) > 0.7
        )
        if named and len(types.values) > 1 and len(machines.codes) >= 3 * len(machines.values):
            mapping.assume("family", mapping.roles.pop("kind")[0])
