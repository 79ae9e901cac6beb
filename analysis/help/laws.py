"""Life and repair laws. Most examples share the ten lives of the first topic."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TEN_LIVES = _(
    "Ten times between failures of a pump, in hours: 950, 410, 1500, 790, 1280, 200, 1850, 620, "
    "1100 and 1300."
)

TOPICS = [
    Topic(
        "weibull",
        Section.LAWS,
        _("The Weibull law"),
        _("Does the machine wear out, fail at random, or fail in bursts?"),
        text=[
            _(
                "The shape β tells how the failure rate moves with age. Above 1 it rises: wear, "
                "which renewing in time can forestall. At 1 it is constant, and from 0.85 to 1.15 "
                "nearly so. The scale η is the age by which 63% have failed, and γ, if used, is "
                "an age before which none fails."
            ),
            _(
                "Well below 1, the rate falls. For a repaired machine, that means that failures "
                "come in bursts: find the cause that keeps coming back. For a list of parts, it "
                "means early failures. Neither is a reason to give up lubrication, the maker's "
                "jobs or statutory checks."
            ),
            _(
                "A machine that fails almost daily also seems to do so in bursts if it rests at "
                "weekends. Give the plant its working calendar first."
            ),
            _(
                "R(t) is the chance of lasting beyond the age t, F = 1 − R that of failing by "
                "then, f its density, and λ = f/R the failure rate. B10 is the age by which one "
                "in ten has failed."
            ),
        ],
        formula="R(t) = exp(−((t − γ)/η)^β)",
        example=[
            TEN_LIVES,
            _(
                "Maximum likelihood gives β = 2.18 and η = 1,127 h: the pump wears out. Its "
                "chance of lasting 500 h is 84%, its B10 life is 402 h, and its mean time to "
                "failure is 998 h."
            ),
        ],
    ),
    Topic(
        "rank-regression",
        Section.LAWS,
        _("Weibull paper and maximum likelihood"),
        _("Why do two methods give two values of β?"),
        text=[
            _(
                "On Weibull paper the law is a straight line of slope β. Each failure is placed "
                "by its rank i among n values, adjusted for suspensions, and rank regression "
                "draws the closest line, measuring the gaps either vertically (on Y) or "
                "horizontally (on X). Use it to reproduce a study done by hand. With β fixed, "
                "only the line's position is fitted."
            ),
            _(
                "Maximum likelihood picks the law under which your data were the most probable. "
                "It makes full use of suspensions, and is the default. With few failures the "
                "methods differ, but by less than their bounds."
            ),
        ],
        formula=_("median rank: F = (i − 0.3)/(n + 0.4)\nmean rank: F = i/(n + 1)"),
        example=[
            TEN_LIVES,
            _(
                "The shortest stands at a median rank of 0.7 ÷ 10.4 = 6.7%. Regression gives "
                "β = 1.63 on Y and 1.68 on X, and maximum likelihood gives 2.18."
            ),
        ],
    ),
    Topic(
        "bounds",
        Section.LAWS,
        _("Confidence bounds"),
        _("How far could the true value be from the estimate?"),
        text=[
            _(
                "Bounds at 90% are built so as to hold the true value nine times in ten. Those of "
                "a law are by likelihood ratio: they span all the laws that explain the data "
                "nearly as well as the best one. Four times as many failures make them about half "
                "as wide. They allow for chance, not for a faulty record or a wrong law."
            ),
            _(
                "Wear is proved only when the lower bound of β is above 1. With few failures, "
                "maximum likelihood overstates β; the small-sample correction takes that bias out."
            ),
            _(
                "Of a hundred machines that do not wear, about five pass that test by chance. In a "
                "plant's history, a machine is said to wear out only if that is still likely once "
                "the plant's other machines are weighed."
            ),
        ],
        example=[
            TEN_LIVES,
            _(
                "β = 2.18 has 90% bounds of 1.36 and 3.24, so wear is proved. The B10 life may be "
                "anywhere from 186 to 631 h. Corrected for the small sample, β is 1.87."
            ),
        ],
    ),
    Topic(
        "laws",
        Section.LAWS,
        _("Choosing a law"),
        _("Is another law better than Weibull's for these failures?"),
        text=[
            _(
                "The exponential law has a constant rate. The normal law suits steady wear, the "
                "lognormal law fatigue and repair times, and the gamma law damage that builds up "
                "by shocks. A mixture of two Weibulls describes two populations, such as good and "
                "bad repairs."
            ),
            _(
                "The AICc ranks them: it rewards a close fit and charges for each parameter. The "
                "lowest is best, but a gap under 2 means little; then keep the Weibull law. Your "
                "choice is kept with the equipment and used everywhere."
            ),
        ],
        example=[
            TEN_LIVES,
            _(
                "The AICc is 157.4 for Weibull, 157.7 for the normal law and 160.7 for the "
                "exponential. The first two cannot be told apart; the third is less good."
            ),
        ],
    ),
    Topic(
        "fit-tests",
        Section.LAWS,
        _("Tests of fit"),
        _("Do the data stray from the law by more than chance?"),
        text=[
            _(
                "Kolmogorov–Smirnov takes the widest gap D between the observed share of failures "
                "and the law's. Anderson–Darling weighs the shortest and longest times more. "
                "Chi-square compares counts by class, and needs more failures."
            ),
            _(
                "The p-value is how often a true law would give so wide a gap; under 0.05 the law "
                "is rejected. Printed tables pass almost any law fitted to the same data, so the "
                "p-value here comes from simulation. A law that is not rejected is not thereby "
                "proved."
            ),
        ],
        example=[
            TEN_LIVES,
            _(
                "For the Weibull law D = 0.133, far under the table's 0.409, and p is about 0.9. "
                "For the exponential, D = 0.262 and p is about 0.2: ten values cannot reject it."
            ),
        ],
    ),
    Topic(
        "few-failures",
        Section.LAWS,
        _("With few failures, or none"),
        _("What can be said with fewer than three failures?"),
        text=[
            _(
                "So few failures cannot give a shape. If you know β from similar machines or from "
                "the maker, fix it: only η is then estimated, from all the running times, "
                "suspensions included. The result is only as good as that β. With no failure, η "
                "is worked out as if one were about to happen, which errs on the safe side."
            )
        ],
        formula=_("η = (Σ t^β ÷ failures)^(1/β)"),
        example=[
            _(
                "One bearing failed at 1,200 h, and two are still running at 2,000 h. With β fixed "
                "at 2, η = √(1,200² + 2,000² + 2,000²) = 3,072 h."
            )
        ],
    ),
    Topic(
        "dated-lives",
        Section.LAWS,
        _("Dates with no time, and late entry"),
        _("How is a time to failure used when it is only partly known?"),
        text=[
            _(
                "Two failures on successive days may be a minute apart, or nearly 48 h. Taken as "
                "exactly 24 h, such times make random failures look like wear. So each is fitted "
                "as an interval, of a day either way. On charts, times of the same number of days "
                "are spread over a day. Dates that only give the month allow no fit."
            ),
            _(
                "A unit that was already old when records began could not have been seen to fail "
                "young. Give that age in a column named “entry”: its life then counts only from "
                "there. Otherwise the units seem to last longer than they do."
            ),
        ],
        example=[
            _(
                "Failures on 3, 3 and 8 May give times between failures of 0–24 h and 96–144 h. A "
                "transformer first recorded at 30 years that fails at 34 adds 4 years of "
                "observation, not 34."
            )
        ],
    ),
    Topic(
        "repair-times",
        Section.LAWS,
        _("Repair times and maintainability"),
        _("What is the chance that a repair is done within a given time?"),
        text=[
            _(
                "Maintainability M(t) is the share of repairs that are done within t, and g(t) is "
                "its density. The textbook takes a constant repair rate μ = 1/MTTR. Real repairs "
                "are often lognormal: many short ones, and a few very long. To promise a restart, "
                "use the time by which 90% are done, not the mean."
            )
        ],
        formula="M(t) = 1 − exp(−μt)",
        example=[
            _(
                "Eight repairs took 1, 2, 2, 3, 4, 5, 7 and 16 h, so the MTTR is 5 h. At a "
                "constant rate, M(8 h) is 80%, and nine repairs in ten are done by 11.5 h. The "
                "lognormal law gives 84% and 10 h."
            )
        ],
    ),
    Topic(
        "kaplan-meier",
        Section.LAWS,
        _("The Kaplan–Meier curve"),
        _("What is the reliability, with no law assumed?"),
        text=[
            _(
                "At each failure, R is multiplied by the share that reached that age and went on "
                "running. A suspension makes no step, but leaves fewer running for the next one. "
                "The curve is the yardstick for a fitted law, and says nothing beyond the longest "
                "time seen."
            )
        ],
        example=[
            _(
                "Of five parts, one fails at 100 h, one is suspended at 150 h, and one fails at "
                "200 h. R falls to 4/5 = 80% at 100 h. Three reach 200 h, so R then falls to 4/5 "
                "× 2/3 = 53%."
            )
        ],
    ),
    Topic(
        "ttt",
        Section.LAWS,
        _("The TTT plot and the bathtub curve"),
        _("Does the failure rate rise with age, whatever the law?"),
        text=[
            _(
                "The total time on test (TTT) at a failure is the sum of all the running times, "
                "each counted up to that age. The plot sets its share of the final total against "
                "the share of failures. A constant rate follows the diagonal, a rising rate "
                "arches above it, and a falling rate sags below."
            ),
            _(
                "Klefsjö's A2 test says whether the bend is more than chance. A falling, constant "
                "or rising rate places the machine in the early, flat or wear-out part of the "
                "bathtub curve. Age here counts from each repair, so on a repaired machine a "
                "falling rate means bursts. For the course over the years, see the trend tests."
            ),
        ],
        example=[
            TEN_LIVES,
            _(
                "At the shortest, each of the ten times had reached 200 h: 2,000 h of 10,000, or "
                "20% of the time for 10% of the failures. A2 is 2.91, where a constant rate stays "
                "within ±2.4: the rate rises."
            ),
        ],
    ),
]
