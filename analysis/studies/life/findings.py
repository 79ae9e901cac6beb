"""When the lives do not carry the conclusion."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats.goodness import rejected_fits
from analysis.stats.no_fit import NoFit
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from analysis.studies.life.fits import Life, by_choice, fleet_lives
from analysis.studies.life.words import REFUSALS
from fmdsite.display import number

ENOUGH_FAILURES = 10


def life_findings(ledger: Ledger, fits: dict[int, Life] | None = None) -> dict[int, list[Finding]]:
    """For each machine id. `fits` is `fleet_lives(ledger)`, if it is already at hand."""
    fits = fits or fleet_lives(ledger)
    findings: dict[int, list[Finding]] = {machine: [] for machine in fits}
    for choice, machines, lives in by_choice(ledger):
        if choice.typed_law:
            continue
        rejected = rejected_fits(lives, choice.options)
        for machine, poor in zip(machines, rejected, strict=True):
            life = fits[machine]
            found = (
                _capped_values(life) if life.capped else None,
                _no_law(life.reason, life) if life.reason else _few_failures(life),
                _poor_fit() if poor else None,
                _no_wear_out(life),
            )
            findings[machine] = [finding for finding in found if finding]
    return findings


def _no_law(reason: NoFit, life: Life) -> Finding | None:
    if reason == NoFit.BY_MONTH:
        return None  # a finding on the record says so
    message = str(REFUSALS[reason])
    if reason in (NoFit.NO_THRESHOLD, NoFit.ONE_POPULATION):
        return Finding("law_refused", message, _("Choose the two-parameter Weibull law."))
    if reason == NoFit.NO_RANKS:
        return Finding("law_refused", message, _("Choose maximum likelihood."))
    if reason == NoFit.FEW_FAILURES:
        message = ngettext(
            "Only %(count)s time to failure is known, and this law needs %(needed)s.",
            "Only %(count)s times to failure are known, and this law needs %(needed)s.",
            life.failures,
        ) % {"count": life.failures, "needed": life.options.fewest_failures}
    if life.failures + life.suspensions == 0:
        message = _("No time between failures is known.")
        remedy = _("Add its failures, or give its commissioning date if it was then new.")
    else:
        remedy = _("Fix β from experience with similar machines, or study its family as a whole.")
    return Finding("few_failures", message, remedy)


def _few_failures(life: Life) -> Finding | None:
    if life.failures >= ENOUGH_FAILURES:
        return None
    if not life.failures:
        return Finding(
            "few_failures",
            _("With no failure to go by, η is worked out as if one were about to happen."),
            _("These figures are cautious: it probably lasts longer."),
        )
    return Finding(
        "few_failures",
        ngettext(
            "The law rests on only %(count)s failure.",
            "The law rests on only %(count)s failures.",
            life.failures,
        )
        % {"count": life.failures},
        _("Go by the bounds rather than the estimates, or study its family as a whole."),
    )


def _no_wear_out(life: Life) -> Finding | None:
    if life.wear == 0:
        message = _("Nothing proves that the failure rate rises with age.")
        if life.nearly_constant:
            message = _("The failure rate hardly moves with age.")
        remedy = _(
            "A fixed replacement may gain nothing. Keep lubrication, the maker's jobs and "
            "statutory checks, and study one component at a time."
        )
    elif life.in_bursts:
        message = _("The failures come in bursts, which a fixed replacement would not prevent.")
        remedy = _(
            "Read the failures that followed each other closely, and find the cause that keeps "
            "coming back. Keep the routine maintenance."
        )
    elif life.wear == -1:
        message = _("The failure rate falls with age, so a new part is no safer than an old one.")
        remedy = _("Look into the quality of the parts, of their storage and of their fitting.")
    else:
        return None
    return Finding("no_wear_out", message, remedy, warning=False)


def _poor_fit() -> Finding:
    return Finding(
        "poor_fit",
        _("The fitted law describes these failures poorly: the gap is more than chance."),
        _(
            "Several failure modes may be mixed. Study one mode or component at a time, or "
            "compare the other laws."
        ),
    )


def _capped_values(life: Life) -> Finding:
    return Finding(
        "capped_values",
        _("%(capped)s of the %(failures)s times between failures sit at the same maximum.")
        % {"capped": number(life.capped), "failures": number(life.failures)},
        _(
            "They look like the run hours of a month, or stops on a schedule, and then β means "
            "nothing. Give the time from one failure to the next, and mark planned stops as "
            "suspensions."
        ),
    )
