"""Help on the list of actions."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "actions",
        Section.ACTION,
        _("The list of actions"),
        _("What should we do first, and did it work?"),
        text=[
            _(
                "Every machine and every part is searched for faults that come back, chronic "
                "losses, wear, a rising rate, a rate far above that of similar machines, repairs "
                "that wait, and failures that follow a routine job. The actions of your FMECAs "
                "join the same list."
            ),
            _(
                "Among hundreds of machines and parts, some look bad by luck. An action is listed "
                "only if luck is an unlikely cause, given how many were searched. The rows of one "
                "day count once, and each machine is compared with the plant's own activity, so "
                "weekends, shutdowns and a change in logging raise no alarm."
            ),
            _(
                "Open an action to read its rows. Take it up with an owner, a date and the five "
                "whys, or dismiss it with a reason. Once taken up, it stays on the list even if "
                "the evidence fades or the part is renamed."
            ),
            _(
                "Once it is done, each import shows whether it worked. A machine picked at its "
                "worst tends to improve anyway, so it is compared with its long-run rate, not "
                "with its worst months. A rare fault may need a year or two for a verdict."
            ),
        ],
        example=[
            _(
                "A sensor failed on 20 days in three years, and 13 times it failed again within "
                "a week, where chance would give about 2. The five whys lead to a loose bracket. "
                "In the 18 months after the repair it does not fail, where about 10 failures "
                "were to be expected: the action worked."
            )
        ],
    )
]
