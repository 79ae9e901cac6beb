"""Help on reports."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "reports",
        Section.SHARING,
        _("Reports and share links"),
        _("How do I hand the result to someone?"),
        text=[
            _(
                "“Download report” gives a file for the page that you are on, and stores nothing. "
                "Under “Reports”, you choose the equipment, the period, the sections and the "
                "language, add your comments, and save the report."
            ),
            _(
                "The first page is for a director: what the failures cost, what fails on the worst "
                "machines, the first actions, and the saving with its range. Long tables are whole "
                "in the Excel form only."
            ),
            _(
                "A saved report is frozen: later imports do not change it. “Refresh” writes a new "
                "version from the history as it is now, and lists what moved."
            ),
            _(
                "Each version comes in four forms: HTML with live charts, PDF to print, Word to "
                "edit, and Excel with every row of every table."
            ),
            _(
                "A share link opens one version, with no account. Anyone who has it can read that "
                "version until the link expires or you revoke it. If the application listens only "
                "on your own computer, send the file instead."
            ),
        ],
        example=[
            _(
                "You save a report in March, when a pump has failed 10 times in 8,000 h: its MTBF "
                "is 800 h. By June it has failed 14 times in 9,800 h. Version 1 still says 800 h. "
                "“Refresh” writes version 2, and lists the MTBF as moving from 800 h to 700 h."
            )
        ],
    )
]
