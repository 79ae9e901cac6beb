"""What an import does, in words."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from equipment.models import ImportBatch
from fmdsite import display


def outcome_sentences(counts: Mapping[str, int], overlap: str) -> list[str]:
    """`counts` are an `Outcome`'s."""
    if overlap == ImportBatch.Overlap.OVERWRITE:
        sentences = {
            "corrected": _("The file's values replace those typed by hand (rows: %(count)s)."),
            "deleted": _("Rows that were deleted by hand come back (rows: %(count)s)."),
        }
    else:
        sentences = {
            "corrected": _("Values typed by hand are kept, not the file's (rows: %(count)s)."),
            "deleted": _("Rows that were deleted by hand do not come back (rows: %(count)s)."),
        }
    sentences["cancelled"] = _(
        "Stored work orders that this file cancels are left out of the analysis (rows: %(count)s)."
    )
    sentences["other_unit"] = _(
        "Meter readings or TBF in another unit than their machine's are left out (rows: "
        "%(count)s). If the file is right, change the unit on the machine's form, and import again."
    )
    sentences["relabelled"] = _(
        "Meter readings or TBF that were stored as hours take this file's unit (machines: "
        "%(count)s)."
    )
    return [
        text % {"count": display.number(counts[name])}
        for name, text in sentences.items()
        if counts.get(name)
    ]


def counts_sentence(counts: Mapping[str, int]) -> str:
    shown = {name: display.number(count) for name, count in counts.items()}
    text = _(
        "Rows added: %(created)s; updated: %(updated)s; already there: %(unchanged)s; "
        "rejected: %(rejected)s."
    )
    return text % shown
