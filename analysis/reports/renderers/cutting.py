"""Only a workbook holds every row of a long table."""

from dataclasses import replace

from django.utils.translation import gettext as _

from analysis.reports.snapshot import Table
from fmdsite.display import number

MOST_ROWS = 500  # on screen or on paper, where they fill ten pages


def first_rows(table: Table, wanted: int = MOST_ROWS) -> Table:
    """The head of the table, with a caption that says where the rest is."""
    rows, kept = len(table.columns[0].texts), min(wanted, MOST_ROWS)
    if rows <= kept:
        return table
    if rows <= MOST_ROWS:
        note = _("The first %(printed)s rows of %(rows)s. The Excel and HTML forms have them all.")
    else:
        note = _("The first %(printed)s rows of %(rows)s. The Excel form has them all.")
    note %= {"printed": number(kept), "rows": number(rows)}
    columns = [
        replace(one, values=one.values[:kept], texts=one.texts[:kept]) for one in table.columns
    ]
    return replace(table, columns=columns, caption=f"{table.caption} {note}".strip())
