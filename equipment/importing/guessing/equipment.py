"""Which column names the machine, among codes, names, locations and parts."""

import re
from typing import Any

from django.utils.translation import gettext as _

from equipment.importing.cells import Cells, as_text
from equipment.importing.guessing._labels import choose_labels
from equipment.importing.guessing._profiles import Profiles
from equipment.importing.guessing.kinds import settle_kinds
from equipment.importing.guessing.mapping import Mapping
from equipment.importing.guessing.scores import SURE, WEAK, repeats
from equipment.importing.guessing.times import is_dated
from equipment.importing.tables import SHEET, TITLE
from equipment.importing.tables.heading_rows import is_value
from equipment.importing.vocabulary.headings import understand


def settle_equipment(mapping: Mapping) -> None:
    """In a dated history, values weigh more: there the machine is chosen with the type of work."""
    _prefer_code(mapping)
    _promote_name(mapping)
    if "kind" in mapping.wanted and is_dated(mapping):
        settle_kinds(mapping)
    elif mapping.is_open("equipment"):
        choose_labels(Profiles(mapping), ("equipment",))
    if mapping.has("equipment") and mapping.heading("equipment") not in (SHEET, TITLE):
        _check_name(mapping)
        _place_other_levels(mapping)


def _prefer_code(mapping: Mapping) -> None:
    """A bare "Code" that goes with a name is better than a location that machines share."""
    if mapping.has("equipment_name") and mapping.score("equipment") <= WEAK:
        for heading in mapping.unused(lambda value: not _is_figure(value)):
            named = mapping.table.columns[heading].determines(mapping.cells("equipment_name"))
            if understand(heading).notions == {"code"} and named:
                mapping.roles["equipment"] = [heading]


def _promote_name(mapping: Mapping) -> None:
    """A name stands in for a missing code, and is better than a line or a location."""
    if not (mapping.has("equipment_name") and mapping.is_guessed("equipment_name")):
        return
    if not mapping.is_guessed("equipment"):
        return
    names = mapping.cells("equipment_name")
    if not mapping.has("equipment") or (
        mapping.score("equipment") <= WEAK
        and not mapping.cells("equipment").determines(names)
        and (repeats(names) or mapping.score("equipment_name") > SURE)
    ):
        mapping.move("equipment_name", "equipment")
        if "equipment" not in understand(mapping.heading("equipment")).notions:
            mapping.assume("equipment", mapping.heading("equipment"))


def _check_name(mapping: Mapping) -> None:
    """A bare "Description" or "Name" is the machine's if it goes with its code, else the job's."""
    codes, headings = mapping.cells("equipment"), list(mapping.table.columns)
    if mapping.has("equipment_name"):
        if mapping.score("equipment_name") < SURE and not codes.determines(
            mapping.cells("equipment_name")
        ):
            name = mapping.roles.pop("equipment_name")
            if mapping.is_open("description"):
                mapping.roles["description"] = name
        return
    after = headings[headings.index(mapping.heading("equipment")) + 1 :][:1]
    texts = [h for h in headings if understand(h).notions == {"text"}]
    if not (after and after[0] in texts and mapping.is_open("equipment_name")):
        return
    others = [heading for heading in mapping.unused() if heading in texts and heading != after[0]]
    names = mapping.table.columns[after[0]]
    evidence = (~codes.blank).sum() >= len(codes.values) + 3 or len(texts) > 1
    always = (names.blank & ~codes.blank).mean() < 0.1
    if (evidence and always and codes.determines(names)) or "description" not in mapping.wanted:
        if mapping.heading("description") == after[0] and mapping.is_guessed("description"):
            del mapping.roles["description"]
            mapping.roles.update({"description": others[:1]} if others else {})
        if after[0] in mapping.unused():
            mapping.roles["equipment_name"] = after


def _is_a_subject(heading: str, cells: Cells) -> bool:
    """Beside a column of machines, phrases under "Objet" are what the job is about."""
    is_worded = cells.share(lambda value: len(as_text(value).split()) > 1) > 0.7
    return heading.casefold() == "objet" and is_worded


def _place_other_levels(mapping: Mapping) -> None:
    codes = mapping.cells("equipment")
    for heading in mapping.unused(bool):
        cells, meaning = mapping.table.columns[heading], understand(heading)
        if meaning.role != "equipment":
            continue
        is_machine = meaning.scores["equipment"] > SURE
        if is_machine and mapping.is_open("equipment_name") and codes.determines(cells):
            mapping.roles["equipment_name"] = [heading]
        elif mapping.is_open("description") and _is_a_subject(heading, cells):
            mapping.assume("description", heading)
        elif is_machine and mapping.is_open("component") and not codes.determines(cells):
            mapping.assume("component", heading)
        elif (codes.blank & ~cells.blank).any() and (
            "technical" in meaning.notions
            or (meaning.notions == {"location"} and _stands_in(mapping, cells))
        ):
            mapping.roles["equipment"].append(heading)  # work may be booked on a location alone


def _stands_in(mapping: Mapping, locations: Cells) -> bool:
    """In a logbook, a blank beside "Line A" rather means the machine above."""
    return locations.share(_is_code) > 0.8 or mapping.has("work_order")


def ask_about_places(mapping: Mapping) -> None:
    """ "Labeller" on lines 1 and 2 is two machines; a coded machine may just have been moved."""
    if not (mapping.has("equipment") and mapping.is_open("place")):
        return
    names = mapping.cells("equipment")
    places = [
        heading
        for heading in mapping.unused(bool)
        if understand(heading).notions - {"code", "name", "production"} in ({"location"}, {"site"})
        and not names.determines(mapping.table.columns[heading])
    ]
    if places and names.share(_is_code) < 0.5:
        text = _(
            "Some names in “%(heading)s” come with several lines or sites. Does one of these "
            "columns tell machines of the same name apart?"
        )
        text %= {"heading": mapping.heading("equipment")}
        reason = _("A name with no number is seldom that of one machine only.")
        mapping.ask("place", text, places, True, places[0], reason)


def _is_figure(value: Any) -> bool:
    return is_value(value) and not re.fullmatch(r"0\d+|\d{5,}", as_text(value))


def _is_code(value: Any) -> bool:
    return len(text := as_text(value)) <= 20 and bool(re.search(r"\d", text))
