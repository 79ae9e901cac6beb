"""What the history says should be done, and whether what was done has worked."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from analysis.models.action import ActionState
from analysis.reports import freezing
from analysis.reports._actions import basis_for, what_to_do
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Column, Sentence
from analysis.reports.subject import Subject, joined
from analysis.studies.actions import Item
from analysis.studies.ledger import Period
from fmdsite.display import day, number


def write(subject: Subject) -> Iterator[Block]:
    done = [item for item in subject.actions if item.state == ActionState.DONE]
    if subject.to_do:
        yield Sentence(_opening(subject.to_do), "answer")
        yield from _to_do(subject)
    yield from _done(done)
    if subject.actions and subject.ledger.history.plant and subject.ledger.period != Period():
        note = _("Actions rest on the whole history, whatever the report's period.")
        yield Sentence(note, "note")


def _opening(items: list[Item]) -> str:
    text = ngettext(
        "There is %(count)s action to take.",
        "There are %(count)s actions to take, the most pressing first.",
        len(items),
    ) % {"count": number(len(items))}
    if taken := sum(item.state == ActionState.OPEN for item in items):
        under_way = ngettext("%(count)s is under way.", "%(count)s are under way.", taken)
        text += " " + under_way % {"count": number(taken)}
    return text


def _about(items: list[Item]) -> Column:
    names = (joined(item.action.equipment, item.action.subject) for item in items)
    return freezing.texts(_("Equipment"), names)


def _to_do(subject: Subject) -> Iterator[Block]:
    items, basis = subject.to_do, basis_for(subject.ledger)
    actions = [item.action for item in items]
    said = (f"{item.action.evidence} {what_to_do(item)}".strip() for item in items)
    owners = (joined(item.owner, day(item.due) if item.due else "") for item in items)
    caption = ""
    if basis:
        caption = _("Costs, downtime and failures are those %(at_stake)s.") % {
            "at_stake": basis.label
        }
        caption = f"{caption} {basis.text}"
    return freezing.tables(
        _("Actions"),
        _about(items),
        freezing._off_paper(freezing.texts(_("Problem"), (one.kind.label for one in actions))),
        freezing.texts(_("What the history shows, and what to do"), said),
        freezing.estimates(subject.priced(_("Cost")), (one.money for one in actions)),
        freezing.estimates(_("Downtime (h)"), (one.hours for one in actions)),
        freezing.numbers(_("Failures"), (one.failures and round(one.failures) for one in actions)),
        freezing.texts(_("Who, and by when"), owners),
        printed=freezing.WORST_ROWS,
        caption=caption,
    )


def _done(items: list[Item]) -> Iterator[Block]:
    results = (
        f"{item.follow_up.label}. {item.follow_up.sentence}" if item.follow_up else ""
        for item in items
    )
    return freezing.tables(
        _("Actions done"),
        _about(items),
        freezing.texts(_("Problem"), (item.action.kind.label for item in items)),
        freezing.dates(_("Done on"), (item.done_on for item in items)),
        freezing.texts(_("Result"), results),
        printed=freezing.WORST_ROWS,
    )


def methods(subject: Subject) -> Iterator[Block]:
    if subject.actions:
        yield Sentence(
            _(
                "An action is proposed only where a machine or a part stands out from what chance "
                "would give, once the number of places searched is allowed for."
            )
        )


SECTION = Section("actions", gettext_lazy("Actions"), 2, write, methods)
