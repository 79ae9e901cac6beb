"""Shows a label that was read in a description as the proposal that it is."""

from dataclasses import dataclass

from django.utils.html import format_html
from django.utils.translation import gettext as _

from equipment._proposals.decisions import Decided
from equipment.models import Intervention, Plant


def recorded_label(row: Intervention, field: str) -> str:
    """As `labels.unrecorded`, for one row."""
    label = getattr(row, field)
    if field == "component" and label.upper() == row.equipment.code.upper():
        return ""
    return label


def proposal_for(row: Intervention, field: str) -> str:
    if recorded_label(row, field):
        return ""
    return getattr(row, f"proposed_{field}")


class Marks:
    """A page's marks. The decisions are looked up only once it has a proposal to show."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.decided: dict[str, Decided] = {}

    def marked(self, field: str, label: str, partly: bool = False) -> str:
        if field not in self.decided:
            self.decided[field] = Decided(self.plant, field)
        if self.decided[field].confirms(label):
            mark = _("confirmed")
        elif partly:
            mark = _("partly proposed")
        else:
            mark = _("proposed")
        hint = _("Read in the description, not recorded")
        return format_html(
            '<bdi>{}</bdi> <span class="proposed" title="{}">{}</span>', label, hint, mark
        )


@dataclass(frozen=True)
class RowProposal:
    heading: str
    shown: str
    field: str = ""  # where it can be refused
    refused: bool = False


def proposals_of(row: Intervention) -> list[RowProposal]:
    """What an intervention's own page says was read in its description."""
    from equipment.tagging import WorkDone

    marks, found = Marks(row.plant), []
    for field, heading in (("component", _("Component")), ("mode", _("Failure mode"))):
        if proposal := proposal_for(row, field):
            found.append(RowProposal(heading, marks.marked(field, proposal), field))
        elif getattr(row, f"{field}_refused") and not recorded_label(row, field):
            found.append(RowProposal(heading, _("none: its proposal was removed"), field, True))
    if row.work_done:
        found.append(RowProposal(_("Work done"), str(WorkDone(row.work_done).label)))
    return found
