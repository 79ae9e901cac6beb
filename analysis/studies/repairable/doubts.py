"""Why the order of a machine's failures cannot be studied, or only with care."""

from django.utils.translation import gettext as _

from analysis.studies.answer import Answer
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Machine
from analysis.studies.record import record_findings
from fmdsite.display import number

_ABOUT_LIVES = ("lives_exceed_window", "long_silence", "period_beyond_history")


def record_doubts(ledger: Ledger) -> dict[int, list[Finding]]:
    """For each machine id, the findings on its record that bear on its lives."""
    found = record_findings(ledger)
    return {
        machine: [finding for finding in found[machine] if finding.code in _ABOUT_LIVES]
        for machine in ledger.machines.index
    }


def poor_power_law() -> Finding:
    return Finding(
        "poor_fit",
        _("The power law follows these failures poorly, so what it says of the present is rough."),
        _("The rate may have changed suddenly: study the period since that change alone."),
    )


def too_few(failures: float, needed: int) -> Answer:
    return Answer(
        _("Too few failures to tell."),
        _(
            "This method needs %(needed)s usable failures, and has %(count)s. Widen the period, "
            "or study similar machines together."
        )
        % {"count": number(failures), "needed": needed},
    )


def refusal(machine: Machine, ordered: bool, failures: float, needed: int) -> Answer | None:
    """The answer for a history that is too short, or whose order in time is not known."""
    if machine.figures.by_month:
        return Answer(
            _("Failures dated by month cannot show this."),
            _("Import the day of each failure to learn how it fails."),
        )
    if not ordered and machine.figures.failures >= needed:
        return Answer(
            _("The order in which these failures came is not known."),
            _(
                "The list is sorted or grouped, and would show a trend that is not there. Give "
                "the values in the order in which they happened, or with their dates."
            ),
        )
    if failures < needed:
        return too_few(failures if ordered else machine.lives.failures[0], needed)
    return None
