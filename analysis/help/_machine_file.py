"""Help on the machine file."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "machine-file",
        Section.DATA,
        _("The machine file and its QR label"),
        _("Where do I keep what we know of a machine?"),
        text=[
            _(
                "The “Machine file” tab of a machine holds its nameplate, its criticality, its "
                "special tools, spare parts, modifications, documents and photo. It prints as one "
                "PDF, with the machine's tasks and its history sheet."
            ),
            _(
                "To fill many files at once, export the list of equipment, complete its columns "
                "and import it again. An empty cell erases nothing. A column such as “Power (kW)” "
                "becomes a characteristic."
            ),
            _(
                "Criticality is high, medium or low, for safety, the environment and production. "
                "Once a machine has one, the actions and the plan can be sorted by it."
            ),
            _(
                "A QR label opens the machine on a phone, to record a breakdown or a reading. "
                "Print one from the file, or a sheet from the list of equipment. It still works "
                "after the machine is renamed or merged."
            ),
            _(
                "An intervention can carry its maintenance level, from 1 to 5, and its finer "
                "kind: palliative or curative for a repair; systematic, condition-based or "
                "predictive for planned work. The Pareto ranks by both."
            ),
        ],
        example=[
            _(
                "On 18 March you fit a mechanical seal to a pump, and note it as a modification. "
                "A year later, “Did our change help?”, beside that line, compares the failures "
                "before and after that day."
            )
        ],
    )
]
