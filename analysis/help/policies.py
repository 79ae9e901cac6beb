"""Help on choosing what to do, and how often."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic
from analysis.studies.policy.names import POLICY_NAMES


def _formulas(*policies: str) -> str:
    return "\n".join(POLICY_NAMES[name].formula for name in policies)


TOPICS = [
    Topic(
        "t-star",
        Section.ACTION,
        _("The best interval, T*"),
        _("How often should a part be replaced?"),
        [
            _(
                "Replace too often and you pay for jobs that were not needed. Wait too long and "
                "you pay for failures. T* is the interval at which the two together cost least."
            ),
            _(
                "It takes two costs: Cc for a failure, lost production included, and Cp for the "
                "planned job. Only their ratio moves T*. If the part does not wear (β ≤ 1), or if "
                "a failure costs no more than the job, there is no T*."
            ),
            _(
                "Replacement by age counts from the last replacement, planned or not. Replacement "
                "at fixed dates ignores failures in between: it is easier to schedule and costs a "
                "little more. In its formula, M(T) is the mean number of failures in T."
            ),
        ],
        [
            _(
                "A seal has β = 2.5 and η = 1,000 h. A failure costs 5,000 and a planned change "
                "1,000. Running to failure costs 5.64 an hour. Changing it at 493 h costs 3.46, "
                "and anything from 375 to 649 h is within 5% of that."
            )
        ],
        _formulas("age", "block"),
    ),
    Topic(
        "minimal-repair",
        Section.ACTION,
        _("Overhauls and imperfect maintenance"),
        _("How often should a machine be overhauled, when repairs do not renew it?"),
        [
            _(
                "Repairing one part of a large machine leaves the rest as worn as before: the "
                "repair is minimal. Failures then come faster and faster until an overhaul. H(T) "
                "is the number of failures expected between two overhauls."
            ),
            _(
                "Failures also come faster because of a fault that keeps coming back, a harder "
                "duty or better logging. Find out why first. An overhaul is advised only once you "
                "have entered its cost."
            ),
            _(
                "With imperfect maintenance, a cheaper partial job comes every T. Each one leaves "
                "the machine wearing faster, by a factor e^α, so every Kth job is a full overhaul. "
                "α is your own judgement: try several values, and leave K empty for the best one."
            ),
        ],
        [
            _(
                "A metering screw has β = 2.727 and η = 651 days, and a failure costs 835 times "
                "the planned job. T* = η·(Cp/(Cc·(β − 1)))^(1/β) = 45.2 days."
            )
        ],
        _formulas("minimal", "imperfect"),
    ),
    Topic(
        "other-goals",
        Section.ACTION,
        _("Intervals for availability, reliability or profit"),
        _("What if cost is not what matters most?"),
        [
            _(
                "For the greatest availability, downtimes take the place of costs: tc for a "
                "failure and tp for the planned job. For the greatest profit, each stop also loses "
                "the revenue r of a running hour."
            ),
            _(
                "For safety or a contract, set a target reliability or a limit on the failure "
                "rate. The interval then keeps the limit, even if it costs more than the failures."
            ),
            _(
                "The other policies, under “More policies”, patch some failures cheaply and "
                "replace on others: at the Nth failure, past a certain age, by chance, or when the "
                "repair would be too dear or too long. They also need the cost of a patch, Cr."
            ),
            _(
                "Three of them waste less at fixed dates: keep a part that was fitted recently, "
                "fit a used part shortly before the date, or leave the machine down until then. "
                "In their formulas, n is the number of failures in a cycle and L its length."
            ),
        ],
        [
            _(
                "With β = 2.5 and η = 1,000 h, 12 h lost at a failure and 3 h at a job, "
                "availability is greatest at 488 h. A reliability of 0.9 is kept up to 407 h."
            )
        ],
        _formulas("availability", "reliability", "profit"),
    ),
    Topic(
        "advice",
        Section.ACTION,
        _("The advised interval and its saving"),
        _("Why is the advised interval not T*, and how sure is the saving?"),
        [
            _(
                "T* takes the fitted law for the truth. A dozen failures fit many laws, and some "
                "of them do not wear at all. The advice is the interval that costs least on "
                "average over all of them. With many failures, it comes close to T*."
            ),
            _(
                "Whole machines seldom wear, and among hundreds some seem to by chance. So a "
                "dated history is judged against the plant's other machines: where many wear, a "
                "few failures are enough, and where none does, it takes many. A list of one "
                "part's lives is taken as likely to wear."
            ),
            _(
                "On a history, an interval needs a chance of 80% that it pays. It is withheld if "
                "it rests on one burst of failures or one invoice, or would have lost money on "
                "the machine's latest times between failures. Its saving never exceeds what the "
                "recorded failures have cost in a year."
            ),
            _(
                "A machine with few failures borrows from the others of its family, as far as "
                "they resemble it and one another. Put only similar machines in one family."
            ),
            _(
                "The range and the chance allow for the uncertainty of the law, but not for that "
                "of your costs. They assume that the planned job makes the part as good as new."
            ),
            _(
                "If no interval saves 2%, a fixed replacement would not pay. That says nothing "
                "against lubrication, the maker's jobs or statutory checks: keep them, and put the "
                "effort into the causes of the failures."
            ),
        ],
        [
            _(
                "A saving of 900 a year, with a range of −100 to 1,800, means that the job will "
                "probably pay, and that little is lost if it does not."
            )
        ],
    ),
]
