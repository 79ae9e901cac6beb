"""A solved system's tables."""

from collections import Counter

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from analysis.stats.laws import Law, Weibull
from analysis.stats.systems.chain import Chain
from analysis.stats.systems.structure import Group, Unit
from analysis.studies.answer import TextTable
from analysis.studies.life.words import LAW_NAMES, beta_text
from analysis.studies.systems.document import REGIMES
from analysis.studies.systems.reading import Origin
from analysis.studies.systems.study import SystemStudy
from analysis.studies.systems.wording import CHANGE_NAMES, availability_text, path_text
from fmdsite import _naming
from fmdsite.display import UNKNOWN, duration, isolated, number, percent

LISTED_STATES = 60


def need_text(group: Group) -> str:
    return _("%(need)s of %(size)s") % {"need": group.need, "size": len(group.members)}


def ranking_table(study: SystemStudy) -> TextTable:
    rows = [
        [
            line.name,
            availability_text(line.down) if line.down else UNKNOWN,
            percent(line.share, 1),
            number(line.hours_lost),
        ]
        for line in study.ranking
    ]
    headings = [_("Group"), _("Availability"), _("Share of the downtime"), _("Hours lost a year")]
    return TextTable(_("Where the downtime comes from"), headings, rows)


def what_if_table(study: SystemStudy) -> TextTable:
    rows = [
        [path_text(one.path), *(number(study.hours_won(one, change)) for change in one.gains)]
        for one in study.what_ifs
    ]
    caption = _(
        "Hours that the whole system wins a year, for one change at a time. The added standby is a "
        "copy of the group's last member, or of the whole group if no number needed is given."
    )
    if any(UNKNOWN in row[1:] for row in rows):
        caption += " " + _("A dash means too large a chain: make the change in a copy instead.")
    return TextTable(_("What if?"), [_("Group"), *map(str, CHANGE_NAMES.values())], rows, caption)


def regimes_table(study: SystemStudy) -> TextTable | None:
    """None for a system that has only its normal regime."""
    regimes = study.regimes
    if len(regimes) == 1 or not all(one.solvable for one in regimes):
        return None
    needs = zip(*(_groups(one.solution.series) for one in regimes), strict=True)
    rows = [
        [same[0].name, *map(need_text, same)]
        for same in needs
        if len({group.need for group in same}) > 1
    ]
    columns = [_regime_column(one) for one in regimes]
    rows += [[label, *(column[label] for column in columns)] for label in columns[0]]
    headings = [_("Regime"), *(str(REGIMES[one.regime]) for one in regimes)]
    return TextTable(_("Operating regimes"), headings, rows)


def _groups(parts: tuple[Unit | Group, ...]) -> list[Group]:
    return [
        one for part in parts if isinstance(part, Group) for one in (part, *_groups(part.members))
    ]


def _regime_column(study: SystemStudy) -> dict[str, str]:
    solution = study.solution
    column = {
        _("Availability"): availability_text(solution.running_on.down),
        _("Availability, rest stopped"): availability_text(solution.stopped.down),
        _("Hours lost a year"): duration(study.hours_lost),
        _("Stops a year"): number(study.stops),
        _("Mean time to first failure"): duration(study.first_stop),
        _("Weakest group"): study.ranking[0].name,
    }
    if solution.simulated and not solution.running_on.down:
        column = dict.fromkeys(column, UNKNOWN)
    return column | {_("Solved by"): _("Simulation") if solution.simulated else _("Markov chain")}


def units_table(origins: list[Origin], *, laws: bool = False) -> TextTable:
    """With where each unit's figures come from, or else with its `laws`."""
    headings = [pgettext("of a system", "Unit"), _("How many"), "MTBF", "MTTR"]
    headings += [_("Life law"), _("Repair law")] if laws else [_("Figures from")]
    rows = [
        [one.place, number(one.count), duration(one.unit.mtbf), duration(one.unit.mttr)]
        + ([_law_text(one.unit.life), _law_text(one.unit.repair)] if laws else [_source_text(one)])
        for one in origins
    ]
    return TextTable(pgettext("of a system", "Units"), headings, rows)


def _source_text(origin: Origin) -> str:
    if origin.source is None or not origin.from_history:
        return _("Typed values")
    figures = origin.source.figures
    text = ngettext(
        "History of %(code)s (%(count)s failure)",
        "History of %(code)s (%(count)s failures)",
        int(figures.failures),
    ) % {
        "code": _naming.named(figures.code, figures.name),
        "count": number(figures.failures),
    }
    return text if len(origin.from_history) > 1 else f"{text}, {origin.from_history[0].upper()}"


def _law_text(law: Law | None) -> str:
    name = str(LAW_NAMES[law.name if law else "exponential"])
    return f"{name}, β {beta_text(law.beta)}" if isinstance(law, Weibull) else name


def likeliest_states(chain: Chain, most: int) -> list[int]:
    """In their own order. The likeliest state that is down is always among them."""
    ranked = (-chain.probabilities).argsort(kind="stable").tolist()
    down = next(state for state in ranked if not chain.up[state])
    return sorted({down, *[state for state in ranked if state != down][: most - 1]})


def states_table(chain: Chain) -> TextTable:
    shown = likeliest_states(chain, LISTED_STATES)
    rows = [
        [
            f"E{state} · {_state_text(chain, state)}",
            _("Group up") if chain.up[state] else _("Group down"),
            number(chain.probabilities[state], 6),
        ]
        for state in shown
    ]
    caption = part_shown(len(shown), len(chain.states))
    headings = [_("State"), _("Result"), _("Probability")]
    return TextTable(_("State probabilities"), headings, rows, caption)


def part_shown(shown: int, states: int) -> str:
    message = _("Only the %(shown)s likeliest of %(states)s states are shown.")
    return message % {"shown": shown, "states": number(states)} if shown < states else ""


def _state_text(chain: Chain, state: int) -> str:
    repaired: list[int] = []
    waiting: list[int] = []
    for node, group in chain.layout.groups.items():
        repaired += chain.states[state][node][: group.crews]
        waiting += chain.states[state][node][group.crews :]

    def named(nodes: list[int]) -> dict[str, str]:
        return {"names": ", ".join(_lot_text(chain, *lot) for lot in Counter(nodes).items())}

    sentences = [_("In repair: %(names)s.") % named(repaired)] if repaired else []
    sentences += [_("Waiting for a crew: %(names)s.") % named(waiting)] if waiting else []
    return " ".join(sentences) or _("Every unit is good.")


def _lot_text(chain: Chain, node: int, count: int) -> str:
    twins = chain.layout.twins[node]
    names = list(dict.fromkeys(isolated(twin.name) for twin in twins))
    name = "/".join(names if len(names) <= 3 else [names[0], "…", names[-1]])
    if isinstance(twins[0], Group):
        return _("the switch-over to %(name)s") % {"name": name}
    return f"{count} × {name}" if len(twins) > 1 else name
