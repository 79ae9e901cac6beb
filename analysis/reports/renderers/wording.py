"""What the renderers share about text."""

import unicodedata

from django.utils.translation import gettext as _

from analysis.reports.snapshot import Table
from fmdsite.display import number


def printed_caption(table: Table) -> str:
    """The table's caption, which on paper also owns up to the rows left out."""
    rows = len(table.columns[0].texts)
    if table.printed >= rows:
        return table.caption
    cut = _("The first %(printed)s rows of %(rows)s. The Excel and HTML forms have them all.")
    cut %= {"printed": number(table.printed), "rows": number(rows)}
    return f"{table.caption} {cut}".strip()


def reads_from_right(text: str) -> bool:
    """Whether the first letter belongs to a script such as Arabic."""
    directions = (unicodedata.bidirectional(letter) for letter in text)
    return next((way for way in directions if way in ("L", "R", "AL")), "L") != "L"
