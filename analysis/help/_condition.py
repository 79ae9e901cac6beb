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
            _(
                "A point in alarm, or that may reach its limit within 90 days, is listed among the "
                "actions. A machine's Condition tab puts its round of readings in the plan, where "
                "each reading ticks it off."
            ),
        ],
        example=[
            _(
                "A wall was 12 mm thick four years ago, and has lost 0.5 mm a year: it now "
                "measures 10 mm. If 9 mm is admissible, (10 − 9) ÷ 0.5 = 2 years are left."
            )
        ],
    ),
    Topic(
        "hidden-failures",
        Section.ACTION,
        _("Test interval for a hidden failure"),
        _("How often should a standby unit or a safety device be tested?"),
        text=[
            _(
                "Such a unit stays failed until its next test, which is half an interval on "
                "average. The interval given is the longest that keeps the availability you want. "
                "It never replaces one that the law or the maker sets."
            )
        ],
        example=[
            _(
                "A standby pump fails unseen once in 5 years, and must be ready 99 times in 100. "
                "The interval is about 2 × 0.01 × 5 = 0.1 year: test it every 36 days."
            )
        ],
        formula="A = MTBF × F ÷ (T + F × MTTR)\nF = 1 − exp(−T ÷ MTBF)",
    ),
]
