"""Help on the parts that wear, and on their costs."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "part-wear",
        Section.ACTION,
        _("Parts that wear, and their costs"),
        _("Which parts should we replace before they break, and how often?"),
        text=[
            _(
                "A whole machine seldom wears, but one of its parts may. Every part that the "
                "history names is studied on every machine. Its life runs from one replacement or "
                "repair to the next. An adjustment, a cleaning or an inspection does not renew "
                "it, and two visits for one failure count once."
            ),
            _(
                "Among hundreds of parts, some fail at regular times by chance. A part is said to "
                "wear only if the chance of that is 80 in 100 or more, given how many were "
                "examined. Machines on which it fails in the same way strengthen the evidence."
            ),
            _(
                "An interval needs two costs: that of a failure, lost production included, and "
                "that of a planned replacement. They are taken from the part's own jobs where at "
                "least two have a cost. Enter the others in the plan's Costs tab, for a machine "
                "or for a family."
            ),
            _(
                "The interval is rounded to one that a planner would write, which costs about 1 "
                "in 100 more at most. Putting it in the plan adds a task. It never removes or "
                "spaces out the maker's tasks or statutory ones."
            ),
        ],
        example=[
            _(
                "A belt lasts 100 days on average, with β = 3. A failure costs 1,000 and a planned "
                "replacement 100. T* is 43 days: replace it every 6 weeks, for about a third of "
                "the cost of waiting for it to break."
            )
        ],
    ),
]
