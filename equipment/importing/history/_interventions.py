"""From accepted rows to interventions: without idle shifts, repeats and copies."""

import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.columns import COST_PARTS
from equipment.importing.errors import check_area
from equipment.importing.fields import Fields
from equipment.importing.history.repeats import costed_once, exact_copies, fold_repeats
from equipment.importing.options import KEEP, SKIP
from equipment.importing.reading import Choice, Counts, Question, some
from equipment.importing.vocabulary.headings import understand
from fmdsite.display import number


def interventions_of(
    fields: Fields, rows: pd.DataFrame, counts: Counts
) -> tuple[pd.DataFrame, Counts, int]:
    """One row for each, what became of the others, and how many are exact copies."""
    working = _without_idle_shifts(fields, rows)
    single = costed_once(fields, fold_repeats(fields, working))
    kept, copies = _settle_duplicates(fields, single)
    duplicates = len(single) - len(kept)
    if fields.has("count") and not fields.has("tbf"):
        kept = _one_a_failure(fields, kept)
    skipped, folded = len(rows) - len(working), len(working) - len(single)
    counts = Counts(
        len(kept), counts.rejected, counts.skipped + skipped, counts.folded + folded, duplicates
    )
    return kept, counts, copies


def _one_a_failure(fields: Fields, rows: pd.DataFrame) -> pd.DataFrame:
    """A row that counts several failures becomes as many, which share its hours and its costs."""
    check_area(int(rows["count"].sum()), 1)
    shared = ("downtime", "ttr", "labour_hours", *COST_PARTS, "total_cost")
    each = rows.assign(**{name: rows[name] / rows["count"] for name in shared}, count=1)
    text = _("A row counts for as many failures as “%(heading)s” says, which share its figures.")
    fields.notes.assume(text % {"heading": fields.heading("count")})
    return each.loc[rows.index.repeat(rows["count"])]


def _without_idle_shifts(fields: Fields, rows: pd.DataFrame) -> pd.DataFrame:
    """A production report has a row for each shift, whether or not the machine stopped."""
    idle = (rows["downtime"] == 0) & (rows["kind"] == "corrective")
    choice = fields.options.zero_downtime
    if not idle.any() or choice == KEEP or (fields.has("kind") and not choice):
        return rows
    values = {"count": number(idle.sum())}
    if choice == SKIP:
        fields.notes.assume(
            ngettext(
                "%(count)s row with a downtime of 0 is skipped.",
                "%(count)s rows with a downtime of 0 are skipped.",
                int(idle.sum()),
            )
            % values
        )
        return rows[~idle]
    by_shift = any("shift" in understand(heading).notions for heading in fields.table.columns)
    if by_shift or (idle.mean() > 0.3 and not fields.has("work_order")):
        _ask_about_idle(fields, rows[idle])
    else:
        text = ngettext(
            "%(count)s row with a downtime of 0 counts as a failure.",
            "%(count)s rows with a downtime of 0 count as failures.",
            int(idle.sum()),
        )
        fields.notes.assume(text % values)
    return rows


def _ask_about_idle(fields: Fields, idle: pd.DataFrame) -> None:
    text = ngettext(
        "%(count)s row has a downtime of 0. Is it a failure?",
        "%(count)s rows have a downtime of 0. Are they failures?",
        len(idle),
    ) % {"count": number(len(idle))}
    choices = Choice(SKIP, _("No, skip them")), Choice(KEEP, _("Yes, keep them"))
    proposed, reason = SKIP, _("Nothing in these rows speaks of a stop.")
    if (idle[["description", "cause", "mode"]] != "").any(axis=1).mean() > 0.5:
        proposed, reason = KEEP, _("These rows have a cause or a description.")
    flag = "--zero-downtime skip|keep"
    fields.notes.ask(Question(text, choices, flag, "zero_downtime", "", proposed, reason))


def _settle_duplicates(fields: Fields, rows: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    copies = exact_copies(fields, rows)
    if copies.any():
        if fields.options.drop_duplicates:
            text = ngettext(
                "%(count)s exact copy of another row is dropped (row %(rows)s).",
                "%(count)s exact copies of other rows are dropped (rows %(rows)s).",
                int(copies.sum()),
            )
        else:
            text = ngettext(
                "%(count)s exact copy of another row is kept, as it may be real (row %(rows)s). "
                "You can drop it.",
                "%(count)s exact copies of other rows are kept, as they may be real (rows "
                "%(rows)s). You can drop them.",
                int(copies.sum()),
            )
        fields.notes.assume(
            text % {"rows": some(rows["row"][copies].tolist()), "count": number(copies.sum())}
        )
    return rows[~copies] if fields.options.drop_duplicates else rows, int(copies.sum())
