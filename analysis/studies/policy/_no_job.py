"""Why no interval is advised, and what to do instead. It is never to stop maintaining."""

from django.utils.translation import gettext as _

from analysis.stats.policies import POLICIES, Rule, Verdict
from analysis.studies.policy.case import Case
from analysis.studies.policy.names import VERDICTS
from analysis.studies.policy.recommendation import Hold, Recommendation


def no_job_headline(found: Recommendation) -> str:
    case = found.case
    if found.advice and issubclass(POLICIES[case.policy], Rule):
        return _("No interval follows from this limit.")
    if case.worsening:
        return _("Find out why its failures are coming faster.")
    if found.unsettled:
        return _("No fixed replacement can be advised yet. Keep its present maintenance.")
    if case.policy != "age" and not _lacks_wear(found):
        return _("This policy does not pay here, though another may. Keep its present maintenance.")
    return _(
        "A fixed replacement would not pay here. Keep lubrication, the maker's jobs and statutory "
        "checks."
    )


def _lacks_wear(found: Recommendation) -> bool:
    return found.case.shows_no_wear or found.solution.verdict == Verdict.NO_WEAR_OUT


def why_no_job(found: Recommendation) -> str:
    case = found.case
    if found.held and found.held != Hold.NO_WEAR:
        return _hold_text(found.held)
    if found.advice is None and case.worsening:
        return _hold_text(Hold.OVERHAUL_COST)
    if found.advice is None:
        return _no_wear_text(case)
    if verdict := VERDICTS.get(found.solution.verdict):
        return str(verdict)
    if case.ageing and case.ageing.may_be_a_fluke:
        return _("The worsening may be chance. Allowing for that, no interval saves 2%.")
    if case.ageing and case.ageing.repaired:
        return _("No overhaul pays for itself yet.")
    if case.shows_no_wear:
        return _no_wear_text(case)
    if found.best and (found.best.gain or 0) < 0:
        return _("Even at its best interval, this policy costs more than the failures do.")
    if case.ageing and case.ageing.typed:
        return _("The best interval saves less than 2%, which is not worth a job.")
    return _("Its failures leave the wear too uncertain: allowing for that, no interval saves 2%.")


def _no_wear_text(case: Case) -> str:
    if case.lives and case.lives.fitted and case.lives.law.parameters.get("beta", 1) > 1:
        return _(
            "Its fitted β is above 1, but chance does that to many machines that do not wear. "
            "Weighed against the plant's other machines and what real plants show, wear is "
            "unlikely."
        )
    return _("Its failures show no wear, so a new part would be no safer, whatever it costs.")


def _hold_text(hold: Hold) -> str:
    return {
        Hold.OVERHAUL_COST: _(
            "An overhaul is weighed only once its own cost is entered, and helps only if the "
            "cause is wear."
        ),
        Hold.GONE: _(
            "Its records have stopped, so it may have left the plant. If it still runs, record its "
            "latest jobs to get an interval."
        ),
        Hold.UNPROVEN: _(
            "An interval may pay, but the chance of that is under 80%. Look again after its next "
            "failures."
        ),
        Hold.ONE_BURST: _(
            "Most of its failures came in one burst, which calls for finding the cause and cannot "
            "set an interval."
        ),
        Hold.DATED_BY_DAY: _(
            "The interval would be under two days, which dates with no time of day cannot show. "
            "Import the times of its failures."
        ),
        Hold.ONE_INVOICE: _(
            "One of its costs rests on a single invoice. Enter the usual cost to get an interval."
        ),
        Hold.NOT_BORNE_OUT: _(
            "The law suggests an interval, but on its latest failures that would have cost more "
            "than it saved."
        ),
    }[hold]


def what_instead(found: Recommendation) -> list[str]:
    case = found.case
    if issubclass(POLICIES[case.policy], Rule):
        return []
    if case.worsening:
        return [_("Read its latest failures for a common cause, and keep its present maintenance.")]
    if found.unsettled:
        return []
    return [
        _(
            "To have fewer failures, look into their causes and the quality of installation and "
            "repairs, and monitor its condition (vibration, temperature, oil)."
        )
    ]
