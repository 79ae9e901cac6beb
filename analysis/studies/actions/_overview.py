"""What the list and an action's page open with."""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.models.action import ActionState
from analysis.stats._screening.effect import Verdict
from analysis.studies.actions._action import Action, ActionKind
from analysis.studies.actions._basis import Basis
from analysis.studies.actions._of_plant import Item
from analysis.studies.answer import Answer
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.policy.sentences import rough
from fmdsite.display import SPACE, duration, number


def list_answer(items: Sequence[Item], basis: Basis | None) -> Answer:
    to_do = [item for item in items if item.state in (ActionState.PROPOSED, ActionState.OPEN)]
    findings = []
    if basis and not basis.labelled:
        message = _("Most failures name no part, so the search is mostly by whole machine.")
        remedy = _("Import the description or the component of each job to search part by part.")
        findings.append(Finding("no_parts", message, remedy, warning=False))
    if not to_do:
        return Answer(_nothing(bool(items), basis), _progress(items), findings)
    first = to_do[0].action
    verdict = ngettext(
        "There is %(count)s thing to do: %(first)s.",
        "There are %(count)s things to do. Start with %(first)s.",
        len(to_do),
    ) % {"count": number(len(to_do)), "first": title_of(first)}
    return Answer(verdict, _progress(items), findings)


def _nothing(dealt_with: bool, basis: Basis | None) -> str:
    if dealt_with:
        return _("Every action has been dealt with. Import the next history to look again.")
    if basis is None:
        return _("The search needs failures with dates. Import a history that has them.")
    return _(
        "No fault and no machine stands out from what chance would give. The Pareto still shows "
        "where the losses are."
    )


def _progress(items: Sequence[Item]) -> str:
    done = [item for item in items if item.state == ActionState.DONE]
    if not done:
        return ""
    worked = sum(bool(one.follow_up and one.follow_up.verdict == Verdict.WORKED) for one in done)
    progress = ngettext("%(done)s action is done.", "%(done)s actions are done.", len(done))
    proof = _("None is shown to have worked yet.")
    if worked:
        proof = ngettext(
            "%(count)s is shown to have worked.", "%(count)s are shown to have worked.", worked
        )
    return f"{progress} {proof}" % {"done": number(len(done)), "count": number(worked)}


def title_of(action: Action) -> str:
    if not action.subject:
        return action.equipment
    return _("“%(subject)s” on %(machine)s") % {
        "subject": action.subject,
        "machine": action.equipment,
    }


def stakes_text(action: Action, currency: str = "") -> list[str]:
    """Those that are known, money first."""
    texts = []
    if action.money is not None:
        texts.append(rough(action.money, currency) if currency else _cost_text(action.money))
    if action.hours is not None:
        texts.append(duration(action.hours))
    if action.failures is not None:
        count = round(action.failures)
        text = ngettext("%(count)s failure", "%(count)s failures", count)
        texts.append((text % {"count": number(count)}).replace(" ", SPACE))
    return texts


def _cost_text(amount: float) -> str:
    return _("%(amount)s in costs") % {"amount": rough(amount)}


def action_answer(item: Item, currency: str) -> Answer:
    action, findings = item.action, []
    if item.follow_up:
        return Answer(
            f"{item.follow_up.label}.", item.follow_up.sentence, [], _figures(action, currency)
        )
    if item.faded:
        message = _("Today's history no longer shows this beyond chance.")
        remedy = _("The evidence and the figures here are those of the day it was dealt with.")
        findings.append(Finding("faded", message, remedy, warning=False))
    return Answer(action.evidence, action.advice, findings, _figures(action, currency))


def _figures(action: Action, currency: str) -> list[KeyFigure]:
    counted = {
        ActionKind.REPEAT_FAILURES: _("Only the failures that came back count."),
        ActionKind.WORSENING: _("Only the share above its earlier rate counts."),
        ActionKind.WORSE_THAN_LIKE: _("Only the share above the rate of similar machines counts."),
        ActionKind.AFTER_ROUTINE: _("Only the share that chance does not explain counts."),
        ActionKind.WAITING: _("Only the hours of waiting count."),
        ActionKind.REPLACE: _("With an interval, only what it would avoid counts."),
    }.get(action.kind, "")
    summed = _("The sum over the rows below, in the history's last 12 months.")
    capped = _("The worst day counts no more than the second worst.")
    formula = " ".join(filter(None, [summed, counted, capped]))
    figures = []
    if action.money is not None:
        figures.append(
            KeyFigure(_("Money at stake in a year"), rough(action.money, currency), formula=formula)
        )
    if action.hours is not None:
        figures.append(
            KeyFigure(_("Downtime at stake in a year"), duration(action.hours), formula=formula)
        )
    if action.failures is not None:
        formula = f"{summed} {counted}".strip()
        figures.append(
            KeyFigure(
                _("Failures at stake in a year"), number(round(action.failures)), formula=formula
            )
        )
    return figures
