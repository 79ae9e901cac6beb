"""What an import does, in words."""

from collections.abc import Mapping

from django.utils.translation import ngettext

from equipment.models import ImportBatch
from fmdsite import display


def outcome_sentences(counts: Mapping[str, int], overlap: str) -> list[str]:
    """`counts` are an `Outcome`'s."""
    sentences = _on_hand_edits(counts, overlap)
    sentences["cancelled"] = ngettext(
        "%(count)s stored row is left out of the analysis, as this file cancels its work order.",
        "%(count)s stored rows are left out of the analysis, as this file cancels their work "
        "orders.",
        counts.get("cancelled", 0),
    )
    sentences["other_unit"] = ngettext(
        "On %(count)s row, the meter reading or TBF is left out: it is in another unit than its "
        "machine's. If the file is right, change the unit on the machine's form, and import again.",
        "On %(count)s rows, the meter reading or TBF is left out: it is in another unit than its "
        "machine's. If the file is right, change the unit on the machine's form, and import again.",
        counts.get("other_unit", 0),
    )
    sentences["relabelled"] = ngettext(
        "On %(count)s machine, the meter readings or TBF that were stored as hours take this "
        "file's unit.",
        "On %(count)s machines, the meter readings or TBF that were stored as hours take this "
        "file's unit.",
        counts.get("relabelled", 0),
    )
    return [
        text % {"count": display.number(counts[name])}
        for name, text in sentences.items()
        if counts.get(name)
    ]


def _on_hand_edits(counts: Mapping[str, int], overlap: str) -> dict[str, str]:
    if overlap == ImportBatch.Overlap.OVERWRITE:
        return {
            "corrected": ngettext(
                "On %(count)s row, the file's values replace those typed by hand.",
                "On %(count)s rows, the file's values replace those typed by hand.",
                counts.get("corrected", 0),
            ),
            "deleted": ngettext(
                "%(count)s row that was deleted by hand comes back.",
                "%(count)s rows that were deleted by hand come back.",
                counts.get("deleted", 0),
            ),
        }
    return {
        "corrected": ngettext(
            "On %(count)s row, the values typed by hand are kept, not the file's.",
            "On %(count)s rows, the values typed by hand are kept, not the file's.",
            counts.get("corrected", 0),
        ),
        "deleted": ngettext(
            "%(count)s row that was deleted by hand does not come back.",
            "%(count)s rows that were deleted by hand do not come back.",
            counts.get("deleted", 0),
        ),
    }


def counts_sentence(counts: Mapping[str, int]) -> str:
    """“120 rows added, 3 updated, 117 already there. 2 were rejected.”"""
    created, updated, unchanged = counts["created"], counts["updated"], counts["unchanged"]
    parts = {
        "created": ngettext("%(count)s row added", "%(count)s rows added", created),
        "updated": ngettext("%(count)s updated", "%(count)s updated", updated),
        "unchanged": ngettext("%(count)s already there", "%(count)s already there", unchanged),
    }
    said = [text % {"count": display.number(counts[name])} for name, text in parts.items()]
    sentence = ", ".join(said) + "."
    if rejected := counts["rejected"]:
        text = ngettext("%(count)s was rejected.", "%(count)s were rejected.", rejected)
        sentence += " " + text % {"count": display.number(rejected)}
    return sentence
