"""Help on FMECA worksheets, functions and fishbones."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "fmeca",
        Section.CAUSES,
        _("FMECA: modes, effects and criticality"),
        _("Which ways of failing deserve an action first?"),
        text=[
            _(
                "A worksheet has a row for each way in which a machine can fail. Each gets three "
                "scores: its frequency F, its severity G and its non-detection D. Their product is "
                "its criticality C. From the plant's limit up, a mode calls for an action."
            ),
            _(
                "“Draft from history” makes a row for each component and mode recorded. It "
                "proposes F from the failures a year, and G from the mean stop. Raise G yourself "
                "where safety or quality is at stake. D is always yours to give, and so are the "
                "modes that have never happened."
            ),
            _(
                "After an import, a score that no longer fits the record is marked “!”. Go to its "
                "cell to take the record's score or keep yours. New modes are listed under the "
                "worksheet. Drafting again renews the proposals, and never what you typed."
            ),
            _(
                "Scores are ranks, not measures: a C of 24 is not twice as bad as 12. Look at "
                "every mode with the highest G, whatever its C."
            ),
        ],
        formula="C = F · G · D",
        example=[
            _(
                "A seal leaked 6 times in 2 years, and stopped its pump for 14 h on average. That "
                "is 3 times a year, at most once a quarter: F = 3. The stop lasts 12 to 24 h: "
                "G = 2. The leak is hard to find: D = 3. So C = 18, above the limit of 16. With a "
                "leak detector, D falls to 1 and C to 6."
            )
        ],
    ),
    Topic(
        "functions",
        Section.CAUSES,
        _("A machine's functions"),
        _("What must the machine do, and for whom?"),
        text=[
            _(
                "A failure is the loss of a function, so an FMECA starts from the functions. A "
                "main function (FP) links two outside elements through the machine. A constraint "
                "(FC) adapts the machine to one element: its supply, its operator, the weather."
            ),
            _(
                "In the worksheet, type a function's code to get its words. One button starts a "
                "row for each function that has no failure mode yet."
            ),
        ],
        example=[
            _(
                "For a pump, FP1 is “Carry syrup from the tank to the filler”, and FC1 is “Run on "
                "the mains supply”. FP1 can be missed in three ways: no flow, too little flow, a "
                "leak. Each is a row of the worksheet."
            )
        ],
    ),
    Topic(
        "ishikawa",
        Section.CAUSES,
        _("Ishikawa's fishbone"),
        _("Where can this failure mode come from?"),
        text=[
            _(
                "A fishbone sorts the causes of one failure mode by the five Ms: machine, method, "
                "material, manpower and milieu. An empty branch is a question not yet asked."
            ),
            _(
                "It starts from the recorded causes, whose counts follow each import. A branch is "
                "proposed from a cause's words: confirm it or move it. Then add the causes that "
                "the team suspects. They have no count, since nothing proves them yet."
            ),
        ],
        example=[
            _(
                "A bearing seized 10 times: 6 from poor lubrication (method), 3 from wear "
                "(machine) and 1 from dust (milieu). A greasing round aims at 6 failures in 10, "
                "and a stronger bearing at 3."
            )
        ],
    ),
]
