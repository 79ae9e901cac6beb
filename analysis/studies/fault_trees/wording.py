"""What a solved tree says, in sentences."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats.fault_trees.logic import Solution
from analysis.studies.answer import Answer
from analysis.studies.fault_trees._modes import may_overlap
from analysis.studies.fault_trees.chances import keys_of
from analysis.studies.fault_trees.study import Study
from analysis.studies.fault_trees.tree import Source, Tree
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from fmdsite.display import duration, listed, number

MOST_DOUBTS = 4
_ALL_BUT_CERTAIN = 0.999
_TIMED = (Source.RATE, Source.RECORD, Source.LAW)


def chance_text(probability: float | None) -> str:
    """With as many digits as keep a likely event from reading as a certain one."""
    texts = (number(probability, digits) for digits in range(3, 8))
    if probability is None or probability == 1:
        return next(texts)
    return next((text for text in texts if text != "1"), "≈ 1")


def answer_of(study: Study) -> Answer:
    tree, solution = study.tree, study.solution
    if tree.unfinished:
        detail = _("These gates need more causes: %(names)s.")
        return Answer(_("The tree is not finished."), detail % _named(tree, tree.unfinished))
    if solution is None:
        return Answer(_("The tree could not be solved."), study.refusal)
    detail = _weak_points(tree, solution)
    if study.unknown:
        lacking = _("These events have no value: %(names)s. Select each and give it one.")
        detail = f"{lacking % _named(tree, study.unknown)} {detail}"
    findings = [*_doubts(study), *_double_counts(tree), *_cautions(study, solution)]
    return Answer(_verdict(tree, solution), detail, findings, _figures(solution))


def _named(tree: Tree, names: list[str]) -> dict[str, str]:
    return {"names": listed([tree.title(name) for name in names], 3)}


def _over_the_mission(tree: Tree) -> bool:
    return any(event.source in _TIMED and event.hours is None for event in tree.events.values())


def _verdict(tree: Tree, solution: Solution) -> str:
    probability = solution.least
    if solution.probability is None and not probability:
        return _("The top event has no probability yet.")
    sentence = _("“%(top)s” has a probability of %(chance)s.")
    if _over_the_mission(tree):
        sentence = _("“%(top)s” has a probability of %(chance)s over %(mission)s of operation.")
        if probability > _ALL_BUT_CERTAIN:
            sentence = _(
                "“%(top)s” is all but certain over %(mission)s of operation. Shorten the mission "
                "time to get a useful probability."
            )
    chance = chance_text(probability)
    if 1e-9 < probability < 0.2:
        odds = {"chance": chance, "odds": number(float(f"{1 / probability:.2g}"))}
        chance = _("%(chance)s (about 1 in %(odds)s)") % odds
    if solution.probability is None:
        chance = _("%(chance)s or more") % {"chance": chance_text(probability)}
    top = tree.nodes[tree.top].label or tree.top
    return sentence % {"top": top, "chance": chance, "mission": duration(tree.mission)}


def _weak_points(tree: Tree, solution: Solution) -> str:
    if not solution.orders or 0 in solution.orders:
        return _("The house events alone decide the top event, as they are now set.")
    if singles := solution.single_points:
        return ngettext(
            "%(count)s event is enough by itself to cause it: %(names)s.",
            "%(count)s events are each enough to cause it: %(names)s.",
            len(singles),
        ) % {"count": number(len(singles)), **_named(tree, singles)}
    sentence = _("No single point of failure: it takes at least %(count)s events together.")
    return sentence % {"count": min(solution.orders)}


def _figures(solution: Solution) -> list[KeyFigure]:
    orders = [
        _("%(count)s of order %(order)s") % {"count": number(count), "order": order}
        for order, count in solution.orders.items()
    ]
    return [
        KeyFigure(
            _("Probability of the top event"),
            f"≥ {chance_text(solution.least)}"
            if solution.probability is None and solution.least
            else chance_text(solution.probability),
            formula=_(
                "Exactly, by binary decision diagram, for independent events. An event that "
                "appears several times counts once."
            ),
        ),
        KeyFigure(
            _("Minimal cut sets"),
            number(solution.cut_sets),
            listed(orders),
            _("The smallest groups of events that cause the top event. The order is their size."),
        ),
        KeyFigure(_("Single points of failure"), number(len(solution.single_points))),
    ]


def _doubts(study: Study) -> Iterator[Finding]:
    """What is doubtful in the events' data: each kind once, with the events that it touches."""
    touched, first = defaultdict(list), dict[tuple[str, str], Finding]()
    for name in study.ranked:
        for doubt in study.chances[name].doubts:
            first.setdefault((doubt.code, doubt.message), doubt)
            touched[doubt.code, doubt.message].append(name)
    for key, doubt in list(first.items())[:MOST_DOUBTS]:
        message = _("%(names)s: %(doubt)s") % {
            **_named(study.tree, touched[key]),
            "doubt": doubt.message,
        }
        yield Finding(doubt.code, message, doubt.remedy)
    if others := [name for key in list(first)[MOST_DOUBTS:] for name in touched[key]]:
        message = _("There are other warnings on %(names)s.")
        named = _named(study.tree, list(dict.fromkeys(others)))
        yield Finding("other_doubts", message % named, _("Select an event to read its own."))


def _double_counts(tree: Tree) -> Iterator[Finding]:
    by_machine = defaultdict(list)
    for name, event in tree.events.items():
        if event.is_linked:
            by_machine[event.equipment].append((name, keys_of(event.failures)))
    pairs = (pair for events in by_machine.values() for pair in combinations(events, 2))
    for (name, modes), (other, others) in pairs:
        if may_overlap(modes, others):
            yield Finding(
                "same_failures",
                _("%(names)s rest on the same failures, yet count as independent.")
                % _named(tree, [name, other]),
                _("If they are one event, keep one, and reuse it under the other gate."),
            )
            return


def _cautions(study: Study, solution: Solution) -> Iterator[Finding]:
    sources = {event.source for event in study.tree.events.values()}
    if sources.intersection(_TIMED) and Source.UNAVAILABILITY in sources:
        yield Finding(
            "mixed_sources",
            _("This tree mixes unavailabilities with chances of failing over the mission."),
            _(
                "That is right for a standby or a protection that is down when it is called on. "
                "Otherwise use one kind throughout."
            ),
            warning=False,
        )
    elif sources.intersection(_TIMED) and max(solution.orders, default=0) > 1:
        yield Finding(
            "no_repair",
            _("Nothing is taken to be repaired during the mission."),
            _(
                "If a failed unit is repaired while the other runs, the true risk is lower. "
                "“Systems” takes repairs into account."
            ),
            warning=False,
        )
    if solution.probability and not solution.fussell_vesely:
        yield Finding(
            "no_importance",
            _("Fussell–Vesely importance was beyond the limit of time or memory."),
            _("The other figures are exact. Events are ranked by the risk that they remove."),
            warning=False,
        )
