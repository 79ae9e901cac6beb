"""Help on condition monitoring."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "condition",
        Section.ACTION,
        _("Condition monitoring"),
        _("When will this reading reach its limit?"),
        text=[
            _(
                "A measuring point is one thing that you measure on a machine or on a part. Give "
                "it an alarm level, from which to prepare the job, and an admissible level, before "
                "which the job must be done. Type its readings, import them, or send them to "
                "the API."
            ),
            _(
                "The trend starts at the last renewal: an overhaul of the machine, a replacement "
                "of that part in the history, or a lasting return of the readings to their start. "
                "It takes five readings."
            ),
            _(
                "Nobody knows beforehand whether wear will keep its pace or speed up. So straight, "
                "exponential and power curves are all fitted, and each counts for as much as it "
                "fits. Plan on the earlier bound of the date. A fault that the readings do not "
                "show yet cannot be foreseen."
            ),
            _(
                "A steady point gets no date. A lone reading far from the others is left out of "
                "the trend; if it is the last one, read the point again at once."
            ),
        ],
        example=[
            _(
                "A wall was 12 mm thick four years ago, and has lost 0.5 mm a year: it now "
                "measures 10 mm. If 9 mm is admissible, (10 − 9) ÷ 0.5 = 2 years are left."
            )
        ],
    ),
]
