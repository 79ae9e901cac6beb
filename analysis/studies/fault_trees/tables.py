"""A tree's cut sets and events, as tables for the page, the report and the command."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from analysis.studies.answer import TextTable
from analysis.studies.fault_trees.study import Study
from analysis.studies.fault_trees.wording import chance_text
from fmdsite.display import number, percent


@dataclass(frozen=True)
class Listing:
    """`values` has the exact figures of each row of `text`, after its first cell."""

    text: TextTable
    values: list[list[float | None]]


def cut_set_listing(study: Study, by_weight: bool = False) -> Listing | None:
    solution = study.solution
    if solution is None or not solution.orders or 0 in solution.orders:
        return None
    top = solution.probability
    sets = solution.likeliest if by_weight and solution.likeliest else solution.shortest
    rows, values = [], []
    for one in sets:
        weight = one.probability / top if top and one.probability is not None else None
        names = " + ".join(map(study.tree.title, one.events))
        rows.append([names, str(len(one.events)), chance_text(one.probability), percent(weight, 1)])
        values.append([len(one.events), one.probability, weight])
    caption = _(
        "Order 1 is a single point of failure. The weight is the set's probability over that of "
        "the top event; sets can occur together, so weights may add up to more than the whole."
    )
    caption += _cut_short(len(sets), solution.cut_sets)
    headings = [_("Events that occur together"), _("Order"), _("Probability"), _("Weight")]
    return Listing(TextTable(_("Minimal cut sets"), headings, rows, caption), values)


def importance_listing(study: Study, most: int | None = None) -> Listing | None:
    solution = study.solution
    if solution is None or not solution.birnbaum:
        return None
    rows, values = [], []
    for name in study.ranked[:most]:
        chance, birnbaum = study.probability_of(name), solution.birnbaum[name]
        shares = solution.fussell_vesely.get(name), study.reduction(name)
        texts = chance_text(chance), chance_text(birnbaum), *(percent(one, 1) for one in shares)
        rows.append([study.tree.title(name), *texts])
        values.append([chance, birnbaum, *shares])
    headings = [_("Event"), _("Probability"), "Birnbaum", "Fussell–Vesely", _("Risk removed")]
    caption = _(
        "Birnbaum: the top probability if the event occurs, less that if it does not. "
        "Fussell–Vesely: the share of top events in which a cut set with this event has occurred. "
        "Risk removed: how much the top probability falls if the event is eliminated."
    )
    caption += _cut_short(len(rows), len(study.chances))
    return Listing(TextTable(_("Importance of the events"), headings, rows, caption), values)


def _cut_short(shown: int, count: int) -> str:
    counts = {"shown": shown, "all": number(count)}
    return " " + _("The first %(shown)s of %(all)s are listed.") % counts if shown < count else ""
