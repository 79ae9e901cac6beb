"""Repairable machines, and their risk now."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TEN_GAPS = _(
    "A fan runs 900, 700, 820, 450, 560, 300, 380, 150, 220 and 120 h between failures, in that "
    "order, and then 100 h more: 4,700 h in all."
)

TOPICS = [
    Topic(
        "trend",
        Section.TREND,
        _("Trend tests"),
        _("Do failures come faster or slower as time goes by?"),
        text=[
            _(
                "A life law ignores the order of the failures, so it supposes that the machine "
                "stays the same. Test that first. The Laplace test asks whether the failures lie "
                "late or early in the period; MIL-HDBK-189 does the same on a log scale."
            ),
            _(
                "Both suppose purely random failures, and raise false alarms when failures come "
                "in bursts. Lewis-Robinson allows for the real scatter of the times between "
                "failures, so it decides, where p is under 0.05. One steady machine in twenty is "
                "still flagged by chance. A sorted list is not tested."
            ),
            _(
                "A flagged trend is therefore given a chance of being real. For a worsening, that "
                "starts from the share of the plant's machines that really get worse, so the same "
                "failures count for less in a large, steady plant. Under an even chance, the "
                "machine is taken as steady."
            ),
        ],
        formula=_("Laplace: U = (mean age at failure − T/2) ÷ (T/√(12n))"),
        example=[
            TEN_GAPS,
            _(
                "The failures came at a mean age of 3,240 h, well past the middle, 2,350 h. So "
                "U = 2.07, and p = 0.038. Lewis-Robinson gives 2.82, and agrees: the fan is "
                "getting worse."
            ),
        ],
    ),
    Topic(
        "power-law",
        Section.TREND,
        _("The power-law model (Crow-AMSAA)"),
        _("With a trend, what is the MTBF now?"),
        text=[
            _(
                "The model takes each repair to leave the machine as it was just before, so that "
                "the failure rate follows its total age. With β above 1 it is getting worse, and "
                "below 1 better. This β is not that of the life law, whose age restarts at each "
                "repair."
            ),
            _(
                "Age counts from the start of the period, and again from each overhaul or "
                "replacement, unless the failures plainly carried on as before. Several machines "
                "can share one model."
            ),
        ],
        formula="N(t) = λ·t^β\nβ = n ÷ Σ ln(T/tᵢ)\nMTBF(T) = T ÷ (n·β)",
        example=[
            TEN_GAPS,
            _(
                "β = 2.11, with 90% bounds of 1.15 and 3.32. The MTBF over the whole period is "
                "470 h, but it now stands at 223 h."
            ),
        ],
    ),
    Topic(
        "mean-cumulative",
        Section.TREND,
        _("The mean cumulative function"),
        _("How many failures does a machine of this family have by a given age?"),
        text=[
            _(
                "Each failure adds 1 ÷ the number of machines still observed at that age, so "
                "short and long records can be mixed, with no model assumed. A straight line is a "
                "steady rate, and a curve that bends upwards is a family that ages. It is drawn "
                "in “Compare machines”."
            )
        ],
        example=[
            _(
                "Three pumps are observed, and one of them fails at 100 h: the mean is 1/3. One "
                "record ends at 200 h. A failure at 500 h then adds 1/2, which makes 0.83."
            )
        ],
    ),
    Topic(
        "repair-quality",
        Section.TREND,
        _("Repair quality (Kijima I and II)"),
        _("Does a repair leave the machine as good as new, as bad as old, or between?"),
        text=[
            _(
                "Kijima's models give the machine a virtual age, of which a repair leaves the "
                "share q. At q = 0 it is as good as new, and at q = 1 as bad as old. In model I "
                "the repair acts only on the age gained since the previous one; in model II, on "
                "all of it."
            ),
            _(
                "The verdict says which of the two ends the data rules out. It takes ten "
                "failures at the least, and often thirty. Where age has no effect on failures, "
                "no amount of data can tell."
            ),
        ],
        example=[
            _(
                "With q = 0.25, a first run of 400 h leaves a virtual age of 100 h. After a "
                "second run of 300 h, model I leaves 100 + 0.25 × 300 = 175 h, and model II "
                "leaves 0.25 × (100 + 300) = 100 h."
            )
        ],
    ),
    Topic(
        "before-after",
        Section.TREND,
        _("Did our change help?"),
        _("Have failures been rarer since a given date?"),
        text=[
            _(
                "The failures for each running hour after the date are divided by those before "
                "it. The change is proved when the bounds of that ratio leave out 1. Failures on "
                "the day itself count as before."
            ),
            _(
                "Give the real date of the change: one picked from the chart will nearly always "
                "look good. And a change made after a run of bad luck tends to seem helpful, "
                "because the run would have ended anyway."
            ),
        ],
        example=[
            _(
                "A conveyor failed 12 times in the 4,000 h before a new belt guide, and 3 times "
                "in the 4,000 h after. Its MTBF went from 333 to 1,333 h, a ratio of rates of "
                "0.25. The bounds depend on how regular the failures were."
            )
        ],
    ),
    Topic(
        "risk",
        Section.TREND,
        _("Risk now"),
        _("Which machine is the most likely to fail in the coming days?"),
        text=[
            _(
                "Every machine gets a chance of failing, and a number of failures to expect, even "
                "if it has never failed. They come from its own failures and from the plant's: "
                "the fewer it has had, the more it is taken to be like the others. Recent "
                "failures count most. How much more is learnt from the plant, by predicting its "
                "own past. The risk is counted from the end of the recorded history, not from "
                "today."
            ),
            _(
                "A machine that seems to wear is riskier when old than just after a repair. Its "
                "life law is weighed in as far as such laws have helped in this plant. Where "
                "downtime or costs are recorded, machines are ranked by the loss to expect: the "
                "failures expected, times what a typical one takes."
            ),
            _(
                "A list of times between failures with no dates has only its life law. The "
                "formula below then gives its chance from its present age: its running time since "
                "its last repair. Where the age is not known, the chance is averaged over all "
                "ages. With a trend, the power-law model weighs as much as the chance that the "
                "trend is real. A machine with dates shows this result too, under “What its life "
                "law alone says”."
            ),
        ],
        formula=_("chance = 1 − R(age + span) ÷ R(age)"),
        example=[
            _(
                "A pump with β = 2 and η = 1,000 h has run 800 h. R(800) is 52.7%, and ten days "
                "later R(1,040) is 33.9%. Its chance of failing within them is 36%, against 6% "
                "when new. Its mean time to the next failure is 433 h."
            )
        ],
    ),
    Topic(
        "track-record",
        Section.TREND,
        _("Track record"),
        _("Would these predictions have been right in my plant?"),
        text=[
            _(
                "We cut your history at past dates and hide all that follows. At each date, Risk "
                "now is worked out as it would have been then. We then look at what happened: did "
                "the machines given about 70% fail about 7 times in 10, did the head of the "
                "ranking fail more than the others, and did the failures expected come?"
            ),
            _(
                "The advice is worked out once, in the middle of the history, and replayed on the "
                "failures that followed. A time between failures longer than the advised interval "
                "would have ended in a planned replacement, and a shorter one in a failure all "
                "the same. No replay is made where it would mislead, as with failures a few days "
                "apart, dated by day only."
            ),
            _(
                "The history must be four times as long as the span, and hold 20 dated failures. "
                "A good record is no promise: a change in the plant, or in what is written down, "
                "cannot be foreseen."
            ),
        ],
        example=[
            _(
                "Over twelve dates, a chance between 50% and 70% was given 50 times, 60% on "
                "average. The machine then failed in 28 of those cases, which is 56%: the chances "
                "held. Had it failed in 15, which is 30%, they would have been too high."
            )
        ],
    ),
]
