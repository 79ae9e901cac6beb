"""What an advice rests on, in words: its policy, its law and its costs."""

from django.utils.translation import gettext as _

from analysis.studies._phrases import failures_text, jobs_text
from analysis.studies.policy.ageing import Ageing
from analysis.studies.policy.case import Case, Origin, Source
from fmdsite.display import money


def why_this_policy(case: Case) -> str:
    if case.chosen is not None:
        chosen = {
            Origin.MACHINE: _("This policy is the one saved for this machine."),
            Origin.FAMILY: _("This policy is the one saved for its family."),
        }
        return chosen.get(case.chosen, "")
    if case.process:
        return _why_with_a_trend(case.process)
    if case.trend == -1:
        return _(
            "Failures are getting rarer, so no overhaul is called for, and the policy studied is "
            "replacement by age. Its early failures make it look worse than it is: try a later "
            "period."
        )
    if case.lives is None or case.lives.typed:
        return ""
    if case.trend != 0:
        return _(
            "Its failures are too few, or not in time order, to judge a trend. Each repair is "
            "taken to renew it, and the policy studied is replacement by age."
        )
    return _(
        "No trend shows in its failures, so each repair is taken to renew it, and the policy "
        "studied is replacement by age."
    )


def _why_with_a_trend(process: Ageing) -> str:
    if not process.credible:
        return _(
            "Its failures seem to be getting more frequent, but that is more likely a run of bad "
            "luck, so the policy is replacement by age. If you know of a cause, choose the "
            "overhaul with minimal repair."
        )
    if process.may_be_a_fluke:
        return _(
            "Failures seem to come faster, so repairs may not be renewing this machine. The "
            "interval is therefore worked out for a periodic overhaul, with minimal repairs in "
            "between (power-law model). Its age counts from the start of its record, or from its "
            "last planned renewal."
        )
    return _(
        "Failures are coming faster, so repairs are not renewing this machine. The interval "
        "is therefore worked out for a periodic overhaul, with minimal repairs in between "
        "(power-law model). Its age counts from the start of its record, or from its last "
        "planned renewal."
    )


def basis_text(case: Case) -> str:
    """What the advice rests on, where that is more than the machine's own Weibull law."""
    ageing = case.ageing
    if ageing is None or ageing.plausible is None:
        return ""
    if ageing.repaired and case.chosen:
        return _(
            "Failures seem to be getting more frequent, so the calculation takes the machine to "
            "be getting worse (power-law model)."
        )
    if ageing.plausible.name != "weibull":
        return _(
            "With this law, the uncertainty is gauged by refitting it to simulated histories, "
            "which is rough with few failures. Nothing is borrowed from the family."
        )
    if not ageing.family_failures:
        return ""
    values = {"failures": failures_text(ageing.family_failures)}
    if ageing.fitted:
        return _("The advice also draws on %(failures)s of other machines in its family.") % values
    if case.refusal:
        text = _(
            "No law fits its own failures, so every figure here rests on %(failures)s of other "
            "machines in its family."
        )
        return text % values
    return (
        _(
            "It has too few failures of its own, so every figure here rests on %(failures)s of "
            "other machines in its family."
        )
        % values
    )


def source_text(source: Source, case: Case) -> str:
    """Where a value comes from, and what a history's figure is made of."""
    text = {
        Origin.TYPED: _("Typed here, not saved."),
        Origin.MACHINE: _("Saved for this machine."),
        Origin.FAMILY: _("Saved for its family."),
        Origin.HISTORY: _("From %(stops)s in its history."),
        Origin.FAMILY_HISTORY: _("From %(stops)s in its family's history."),
        Origin.DEFAULT: _("A common value."),
    }[source.origin] % {"stops": jobs_text(source.stops)}
    if source.outlier:
        outlier = _("The dearest, %(cost)s, is far above the usual costs, and is capped at them.")
        text += " " + outlier % {"cost": money(source.outlier, case.currency)}
    if source.lost_production >= source.value > 0:
        return text + " " + _("Lost production alone: no repair cost is recorded.")
    if source.lost_production:
        lost = {"lost": money(source.lost_production, case.currency)}
        return text + " " + _("Includes %(lost)s of downtime at the hourly rate.") % lost
    return text
