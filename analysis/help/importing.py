"""Help on bringing a history in, and on mending it."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "importing",
        Section.DATA,
        _("Importing a file"),
        _("How do I bring in my history, and next month's?"),
        text=[
            _(
                "Drop the file as your CMMS or Excel saved it. A date and a machine on each row "
                "are enough; downtime, costs and causes each open further analyses."
            ),
            _(
                "Before anything is stored, the first sentence says which column is the machine, "
                "the date, the type of work and the downtime. Click one to choose another."
            ),
            _(
                "Where the file leaves a doubt, a question comes with its likeliest answer "
                "selected, the reason, and the totals that each answer would give. Change any that "
                "is wrong, then accept them together."
            ),
            _(
                "Compare the totals with your own records: they are the sums of the file's rows. "
                "The analyses may show less, since jobs that overlap are one stop, and an order "
                "left open is not downtime. Rejected rows are listed last, by reason: correct "
                "them on the page, or download them."
            ),
            _(
                "Your choices are remembered for the next file with the same headings. Its rows "
                "are recognised by their work order, or else by their machine and date, so "
                "exports may overlap. An empty cell erases nothing, and what you corrected or "
                "deleted by hand stays so unless you choose otherwise."
            ),
            _("An import stores all its rows or none. It can be undone from the Import page."),
        ],
        example=[
            _(
                "In March you import January and February: 120 rows. In April you import January "
                "to March: 185 rows, of which 3 work orders have since received their cost. The "
                "preview says 65 to add, 3 to update and 117 already there."
            )
        ],
    ),
    Topic(
        "data-quality",
        Section.DATA,
        _("Data quality"),
        _("Which rows should I check before I trust the figures?"),
        text=[
            _(
                "The Data quality page lists the rows that look wrong. It changes nothing by "
                "itself: correct a row, or leave it out with a reason. A row that is left out "
                "stays in the history and counts in no figure."
            ),
            _(
                "A duration or a cost is called unusual when it is far above those of the same "
                "kind of work. It may well be true: the worst stops are what a Pareto is for."
            ),
            _(
                "Two codes for one machine cut its history in two, and two spellings of a cause "
                "split its bar in the Pareto. Merge them: later imports follow the merge."
            ),
            _(
                "A keyword rule gives a component, a failure mode or a cause to the rows that have "
                "none. Rules win over proposals, and never replace what a file or a person wrote."
            ),
        ],
        formula=_(
            "Unusual: more than 10 times the median, and ln(x) > Q3 + 2 × (Q3 − Q1), where Q1 and "
            "Q3 are the quartiles of the logarithms of at least 8 values."
        ),
        example=[
            _(
                "Most repairs take 2 to 6 h, and one is recorded as 270 h. Its work order says "
                "270 minutes: you correct it to 4.5 h, and the MTTR comes back to its true value."
            )
        ],
    ),
]
