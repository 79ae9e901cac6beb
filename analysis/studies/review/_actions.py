"""What became of a plant's actions in a period: opened, done, and proved by the record."""

import datetime

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from analysis.models.action import ActionState, TakenAction
from analysis.studies.actions import Item, Verdict, plant_actions
from analysis.studies.review._listing import Line, Listing
from analysis.studies.review._spans import Span
from analysis.studies.review._study import Part
from equipment.models import Plant
from fmdsite._naming import cut, named
from fmdsite.display import day, number

_LISTED, _LONGEST_SUBJECT, _LONGEST_OWNER = 4, 48, 24
_YEAR = datetime.timedelta(days=365)


def actions_in(plant: Plant, span: Span, part: Part) -> Listing | None:
    """None if there is nothing to tell. Proof takes months, so it is of a year's actions."""
    if not TakenAction.objects.filter(equipment__plant=plant, opened_on__lte=span.last).exists():
        return None
    machines = part.machines and set(part.machines)
    items = [
        item
        for item in plant_actions(plant)
        if item.state in (ActionState.OPEN, ActionState.DONE)
        and _between(item.opened_on, datetime.date.min, span.last)
        and (not machines or item.action.machine in machines)
    ]
    opened = [item for item in items if _between(item.opened_on, span.first, span.last)]
    done = [item for item in items if _between(item.done_on, span.first, span.last)]
    running = [item for item in items if not _between(item.done_on, datetime.date.min, span.last)]
    past = [item for item in items if _between(item.done_on, span.last - _YEAR, span.last)]
    proved = [item for item in past if item.follow_up and item.follow_up.verdict == Verdict.WORKED]
    if not (running or past):
        return None
    sentence = _("In this period: %(opened)s, %(done)s, and %(running)s at its end.") % {
        "opened": _count(
            ngettext("%(n)s action opened", "%(n)s actions opened", len(opened)), opened
        ),
        "done": _count(ngettext("%(n)s done", "%(n)s done", len(done)), done),
        "running": _count(ngettext("%(n)s still open", "%(n)s still open", len(running)), running),
    }
    if past:
        proof = ngettext(
            "Of %(all)s done in twelve months, %(n)s has been shown to work since.",
            "Of %(all)s done in twelve months, %(n)s have been shown to work since.",
            len(proved),
        )
        sentence += " " + proof % {"n": number(len(proved)), "all": number(len(past))}
    ranked = {id(item): item for item in (*done, *opened, *proved, *running)}
    lines = [_line(item, span) for item in list(ranked.values())[:_LISTED]]
    headings = [_("Equipment"), pgettext("thing to do", "Action"), _("State")]
    return Listing(sentence, headings, lines, ["text", "text"], ["action", "state"])


def _between(when: datetime.date | None, first: datetime.date, last: datetime.date) -> bool:
    return when is not None and first <= when <= last


def _count(text: str, items: list[Item]) -> str:
    return text % {"n": number(len(items))}


def _line(item: Item, span: Span) -> Line:
    action = item.action
    about = " · ".join(
        filter(None, [str(action.kind.label), cut(action.subject, _LONGEST_SUBJECT)])
    )
    if _between(item.done_on, datetime.date.min, span.last):
        parts = [_("Done on %(day)s") % {"day": day(item.done_on)}]
        parts += [item.follow_up.label] if item.follow_up else []
    else:
        parts = [str(ActionState.OPEN.label), cut(item.owner, _LONGEST_OWNER)]
        parts += [_("due on %(day)s") % {"day": day(item.due)}] if item.due else []
    cells = [about, " · ".join(filter(None, parts))]
    return Line(action.machine, action.code, named(action.code, action.name), cells, [*cells])
