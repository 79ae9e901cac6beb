"""Help on the review."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "review",
        Section.SHARING,
        _("The monthly review"),
        _("How did last month go, and what do I tell the director?"),
        text=[
            _(
                "The review opens on the last complete month of your history. It sets each figure "
                "against the month before, the same month last year and your target. A week, a "
                "quarter, a year, a line or a family works the same way."
            ),
            _(
                "Figures swing from month to month even when nothing has changed. One is marked "
                "as unusual only if it lies well outside the swings of your own last twelve "
                "months, allowing for the month's length. One large invoice or one long stop is "
                "named, but is not taken for a change."
            ),
            _(
                "A month that the history covers only in part is not compared. Nor is one in which "
                "the whole plant suddenly logged far more or far fewer failures."
            ),
            _(
                "Type a target under its figure, and your comment at the foot of the page. “Share” "
                "saves the report of two pages and offers its link and its files. Next month's "
                "jobs and risks use only what was known at the end of the month."
            ),
        ],
        example=[
            _(
                "A plant has had 120 to 210 failures a month for a year. April's 190 are 30% more "
                "than March's, but the review calls that chance. With 330 it would mark the "
                "figure, and name the machines that make the difference."
            )
        ],
    )
]
