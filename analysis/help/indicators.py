"""From a history to lives, and the figures that need no law."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "lives",
        Section.DATA,
        _("Failures, times between failures and suspensions"),
        _("How does a list of interventions become the times between failures that are analysed?"),
        text=[
            _(
                "Each corrective job is a failure. Jobs make one stop only where their times "
                "overlap or follow at once, so jobs dated by day are never joined. An order that "
                "stayed open while other failures came and went was not a stop: it is a failure, "
                "but its hours are not downtime. The overview links to these rows."
            ),
            _(
                "A machine is taken to have run from the start of the plant's history to its end. "
                "A silence that is far too long for it, before its first record or after its last, "
                "is left out: it had not yet arrived, or is gone."
            ),
            _(
                "A time between failures (TBF) runs from a restart to the next failure; for a "
                "part that is replaced, it is the part's life. One that is cut short by an "
                "overhaul, a replacement or the end of the history is a suspension: we know that "
                "it lasted at least that long. Leaving suspensions out makes a machine look worse "
                "than it is."
            ),
            _(
                "Times between failures are measured in one of four ways: calendar time, the "
                "plant's working calendar, the machine's meter, or a TBF column taken as given. "
                "Other planned stops only pause the count. A first stretch of unknown age counts "
                "in the MTBF, but not in the law."
            ),
        ],
        example=[
            _(
                "A new pump runs 400 h and fails. Repaired, it runs 300 h, stops for an "
                "inspection, runs 200 h more and fails again. It has then run 150 h when the "
                "history ends. That makes two times between failures, of 400 h and 500 h, and a "
                "suspension at 150 h."
            )
        ],
    ),
    Topic(
        "usage",
        Section.DATA,
        _("Kilometres, miles and cycles"),
        _("What if a machine wears with its use, and not with time?"),
        text=[
            _(
                "A meter may count hours, kilometres, miles or cycles. The import reads the unit "
                "from the heading or from the cells, and asks if it is in doubt. You can also set "
                "it on the machine's form. Its MTBF, its law and its intervals are then given in "
                "that unit, and the plan says at which reading each job is due."
            ),
            _(
                "Repair times, availability and yearly costs stay in real hours and years, by each "
                "machine's mean use. Due dates suppose that it goes on being used as in the last "
                "year of its readings: import recent ones to keep them right."
            ),
            _(
                "A reading out of line with its neighbours is passed over. Across a change of "
                "meter, the mean use stands in for the missing distance."
            ),
        ],
        example=[
            _(
                "A truck fails at 81,000, 89,000 and 97,000 km, 40 days apart. Its MTBF is "
                "8,000 km, and it runs 200 km a day. A job every 6,000 km is next due at "
                "103,000 km, 30 days after the last repair."
            )
        ],
    ),
    Topic(
        "scope",
        Section.DATA,
        _("One machine, a line, a family or a component"),
        _("Which failures should be studied together?"),
        text=[
            _(
                "At the top of an equipment's page you can choose a period, one component or one "
                "failure mode, and whether its parts are included. With its parts, a line is "
                "taken to stop whenever one of them does. Studying one mode at a time often "
                "reveals wear that the mixture hides."
            ),
            _(
                "“Compare machines” overlays several machines and pools their times between "
                "failures into one law, which is surer than each machine's own, provided that "
                "they are alike. A log-rank test checks this: it compares each machine's failures "
                "with those expected of it if all aged in the same way, in number and in age. "
                "Where p is under 0.05, study the odd one apart."
            ),
        ],
        example=[
            _(
                "Two pumps have ten failures each, but the second one runs a third as long "
                "between them. If they were alike, the test would expect 15.7 of the twenty "
                "failures from the first and 4.3 from the second. With p under 0.01, they should "
                "not be pooled."
            )
        ],
    ),
    Topic(
        "findings",
        Section.DATA,
        _("Warnings beside a figure"),
        _("When should a result not be trusted?"),
        text=[
            _(
                "A formula gives a number whatever it is fed. So each result carries its "
                "warnings, into pages and reports alike, and each warning says what to do."
            ),
            _(
                "Some doubt the record: times between failures that add up to more than their "
                "dates allow, values that all sit at one maximum, a long silence. Some doubt the "
                "model: few failures, no proof of wear, a trend, a poor fit, a result beyond the "
                "longest time seen. Others name a missing column, such as downtime or cost."
            ),
        ],
        example=[
            _(
                "A mill's “times between failures” are 176, 170, 176, 168 and 176 h, and so on. A "
                "fit gives a very high β, which looks like sharp wear. But 176 h is 22 days of 8 "
                "h: these are the hours run each month, and the warning says so."
            )
        ],
    ),
    Topic(
        "pareto",
        Section.LOSSES,
        _("Pareto (ABC)"),
        _("Which few machines or causes make most of the loss?"),
        text=[
            _(
                "Items are sorted from the greatest loss down. An item is in zone A while those "
                "before it make less than 80% of the total, in B while they make less than 95%, "
                "and otherwise in C. Work on zone A first."
            ),
            _(
                "The jack-knife plot sets the number of failures against the mean time to repair. "
                "Frequent failures call for work on reliability, and long ones for work on spares "
                "and access."
            ),
        ],
        example=[
            _(
                "Five machines lose 50, 35, 8, 4 and 3 hours. Those before each make 0, 50, 85, "
                "93 and 97% of the total, so their zones are A, A, B, B and C."
            )
        ],
    ),
    Topic(
        "mtbf",
        Section.LOSSES,
        _("MTBF and MTTR"),
        _("How long does it run between failures, and how long does a repair take?"),
        text=[
            _(
                "The MTBF is the running time divided by the failures that ended it. It needs no "
                "law. It is a mean, not a guarantee: with random failures, only 37% of the times "
                "between failures reach it. With no failure at all, only a lower bound can be "
                "given."
            ),
            _(
                "The MTTR is the mean active repair time (TTR). Where that is not recorded, the "
                "downtime stands in for it, and the page says so. Labour hours are never used."
            ),
        ],
        formula=_("MTBF = running time ÷ failures\nMTTR = repair time ÷ repairs"),
        example=[
            _(
                "A pump runs 8,000 h and fails 8 times; the repairs take 40 h in all. Its MTBF is "
                "8,000 ÷ 8 = 1,000 h, and its MTTR is 40 ÷ 8 = 5 h."
            )
        ],
    ),
    Topic(
        "availability",
        Section.LOSSES,
        _("Availability"),
        _("What share of the time is the machine able to run?"),
        text=[
            _(
                "Intrinsic availability counts only active repair. Mean availability counts the "
                "whole downtime of each failure (MDT), waiting included. Operational availability "
                "counts planned stops too. The gaps between them show where the time goes."
            ),
            _(
                "D(t) is the chance of finding the machine running a time t after a start. It "
                "begins at 1 and soon settles at the intrinsic availability. It supposes constant "
                "rates of failure, λ = 1/MTBF, and of repair, μ = 1/MTTR."
            ),
        ],
        formula="D = MTBF ÷ (MTBF + MTTR)\nD(t) = μ/(λ+μ) + λ/(λ+μ)·exp(−(λ+μ)t)",
        example=[
            _(
                "With an MTBF of 1,000 h and an MTTR of 5 h, the intrinsic availability is "
                "1,000 ÷ 1,005 = 99.5%, and D(5 h) is 99.7%. If each failure really stops the "
                "machine for 20 h, the mean availability is 1,000 ÷ 1,020 = 98.0%."
            )
        ],
    ),
]
