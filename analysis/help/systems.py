"""Help on systems with redundancy."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "systems",
        Section.ACTION,
        _("Systems with redundancy"),
        _("How available is the whole, and where would one more unit help?"),
        text=[
            _(
                "A system is a series of groups, and stops when any of them does. A group needs "
                "some of its members, such as two boilers out of three. A member is a unit or "
                "another group: a pump and its motor make a group that needs both. The minimal "
                "and maximal regimes change how many members are needed."
            ),
            _(
                "In active standby every member runs, and can fail. In cold standby only the "
                "first good members run: the others neither age nor fail, and a repaired member "
                "takes its place back. A standby whose switch-over fails goes to repair, and the "
                "next one is tried."
            ),
            _(
                "A group's crews repair its own units, in the order of their failures. A group "
                "inside another has its own crews. A group that is down keeps running the units "
                "that it has left."
            ),
            _(
                "While one group is down, the others may run on, or stop too, in which case they "
                "neither age nor fail, and their repairs wait. Both availabilities are given. "
                "They differ little when stops are rare. The other figures follow the first."
            ),
        ],
        example=[
            _(
                "A pump with an MTBF of 1,000 h and an MTTR of 10 h is available 99.01% of the "
                "time, and loses 86.8 h a year. With a second pump on cold standby, the loss falls "
                "to 0.868 h. If one switch-over in ten fails, it is 9.54 h: the switch matters "
                "more than the pumps."
            )
        ],
        formula="D = ΠDᵢ\nD = 1/(Σ1/Dᵢ − (m − 1))",
    ),
    Topic(
        "markov",
        Section.ACTION,
        _("Markov chain"),
        _("How is the availability of a group computed?"),
        text=[
            _(
                "A state says which units are down. A running unit fails at the rate λ = 1/MTBF, "
                "and a crew ends a repair at the rate μ = 1/MTTR. In the long run each state is "
                "entered as often as it is left, which gives its probability. The availability "
                "is the sum over the states in which enough members are good."
            ),
            _(
                "Identical units need only be counted, so three of them make four states. Unlike "
                "units make many more. Beyond 2,000 states the group is simulated instead, and "
                "the page says so."
            ),
        ],
        example=[
            _(
                "Two pumps on cold standby with one crew have λ/μ = 0.01. The states with none, "
                "one and two pumps down weigh 1, 0.01 and 0.0001. The availability is "
                "1.01 ÷ 1.0101 = 99.9901%."
            )
        ],
        formula="πQ = 0, Σπ = 1",
    ),
    Topic(
        "system-simulation",
        Section.ACTION,
        _("Simulating a system"),
        _("Do wear and real repair times change the availability?"),
        text=[
            _(
                "Each run draws times between failures and repair times from the units' laws, "
                "over the years that you ask for. A unit ages only while it runs, and a repair "
                "makes it as good as new. Runs start with units that are already in service, not "
                "new. The same seed gives the same result."
            ),
            _(
                "The laws are scaled to the chain's MTBF and MTTR, so any gap comes from their "
                "shapes. Without redundancy the shapes hardly matter. Four times as many runs "
                "halve the interval."
            ),
        ],
        example=[
            _(
                "Two pumps on cold standby have an MTBF of 100 h and an MTTR of 30 h. The chain "
                "gives 93.5%. If every repair takes just 30 h, no long repair leaves the standby "
                "alone, and the availability is 96.1%."
            )
        ],
    ),
]
