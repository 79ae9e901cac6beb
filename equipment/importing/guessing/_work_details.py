"""The columns of finer kinds and of maintenance levels, where their headings do not name them."""

from django.utils.translation import gettext as _

from equipment.importing.cells import as_text
from equipment.importing.guessing.mapping import Mapping
from equipment.importing.vocabulary import words
from equipment.importing.vocabulary._grades import finer_kind_of, level_of


def settle_work_details(mapping: Mapping) -> None:
    if mapping.is_open("finer_kind") and mapping.has("kind"):
        for heading in mapping.unused(lambda value: finer_kind_of(as_text(value)[:80]))[:1]:
            mapping.assume("finer_kind", heading)
    if not mapping.is_open("maintenance_level"):
        return
    for heading in mapping.unused():
        if words(heading) not in (["level"], ["niveau"], ["niv"], ["nivel"]):
            continue
        if mapping.table.columns[heading].share(lambda value: level_of(as_text(value))) > 0.8:
            text = _(
                "“%(heading)s” is not read: it may be a level in the equipment tree. If it is the "
                "maintenance level (1 to 5), give the column that meaning."
            )
            mapping.notes.assume(text % {"heading": heading})
