from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "parts-and-faults",
        Section.DATA,
        _("Parts and faults"),
        _("Which part failed, and how, when only the description says so?"),
        text=[
            _(
                "After each import, the descriptions are read for a component, a failure mode and "
                "the work done. What is sure enough fills the blanks, and is marked “proposed”. "
                "It never replaces what a file, a person or a keyword rule wrote, and it is not "
                "exported."
            ),
            _(
                "The Pareto, the study of a part, spares, and FMECA and fault-tree drafts use "
                "the proposals at once. Review the groups that lose most: confirm a name, type a "
                "better one, give two groups one name to merge them, or reject a group that names "
                "nothing."
            ),
            _(
                "A decision holds for later imports, helps to name rows that are worded alike, "
                "and can be undone. To correct one row, open it: remove its proposal, or type the "
                "right label. Rows like it then take that label, unless their group is confirmed."
            ),
        ],
        formula=_(
            "Settled = loss of the failures whose label is recorded or confirmed ÷ loss of all "
            "failures. The loss is the downtime, else the cost, else the number of failures."
        ),
        example=[
            _(
                "Failures lost 1,000 h. You confirm “drive belt” (300 h), then rename “belt” "
                "(100 h) to “drive belt”. The Pareto now has one bar of 400 h, and the share that "
                "is settled is 400 ÷ 1,000."
            )
        ],
    )
]
