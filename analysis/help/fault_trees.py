"""Help on fault trees."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "fault-trees",
        Section.CAUSES,
        _("Fault trees"),
        _("How likely is the event that we fear, and what leads to it?"),
        text=[
            _(
                "Write the feared event at the top, and ask what would cause it. An OR gate occurs "
                "when any of its causes does, an AND gate when all do, and a voting gate when at "
                "least k of its n causes do. Go on down to events whose probability you know."
            ),
            _(
                "A circle is a basic event, and a diamond one that you chose not to develop. A "
                "house is a condition that you set to true or false, such as “the standby is under "
                "overhaul”. A triangle is a transfer: that gate is drawn on another page."
            ),
            _(
                "An event takes a probability, or a failure rate that applies over the mission "
                "time. It can also be tied to a machine, and then follows the history: its "
                "recorded rate, its reliability law counted from new, or its unavailability, "
                "which is the share of time that failures keep it down."
            ),
            _(
                "Events are taken to be independent. If two branches share a cause, such as the "
                "power supply, reuse the same event in both. Do not type it twice: the tree would "
                "then promise a redundancy that is not there."
            ),
        ],
        formula=_("AND: P = p₁ × p₂\nOR: P = 1 − (1 − p₁) × (1 − p₂)\nRate λ: p = 1 − exp(−λ × t)"),
        example=[
            _(
                "Cooling is lost if the power fails (0.01) or if both pumps fail (0.1 each). Both "
                "pumps: 0.1 × 0.1 = 0.01. The top event: 1 − 0.99 × 0.99 = 0.0199."
            )
        ],
    ),
    Topic(
        "cut-sets",
        Section.CAUSES,
        _("Minimal cut sets and importance"),
        _("Which events of a fault tree should we work on first?"),
        text=[
            _(
                "A minimal cut set is a group of events that together cause the top event, with "
                "none to spare. Its order is its number of events. A set of order 1 is a single "
                "point of failure: look at those first."
            ),
            _(
                "Birnbaum importance says how sensitive the top event is to an event, however rare "
                "that event is: it shows where redundancy would help. Fussell–Vesely importance "
                "says how often the event has a hand in the top event: it shows where maintenance "
                "would help."
            ),
            _(
                "The top probability is exact. Adding up the cut sets, as is done by hand, always "
                "gives at least as much, and far too much when events are not rare."
            ),
        ],
        formula=_(
            "Birnbaum = P(top | event) − P(top | no event)\n"
            "Fussell–Vesely = P(a cut set with the event occurs) ÷ P(top)"
        ),
        example=[
            _(
                "With the power at 0.01 and two pumps at 0.1, the cut sets are the power alone "
                "and the two pumps. The power's Birnbaum importance is 1 − 0.01 = 0.99, and a "
                "pump's is 0.99 × 0.1 = 0.099. Each of the three has a Fussell–Vesely importance "
                "of 0.01 ÷ 0.0199 = 0.503."
            )
        ],
    ),
]
