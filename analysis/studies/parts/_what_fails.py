"""What fails on one machine: its parts and its failure modes, by what they lose."""

from dataclasses import dataclass

from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies.ledger import Machine
from analysis.studies.pareto import NAMED, Pareto, pareto
from fmdsite.display import isolated, number, percent

_SHOWN = 4


@dataclass(frozen=True)
class Loss:
    name: str
    failures: str
    amount: str
    share: float


@dataclass(frozen=True)
class Ranking:
    """The largest `losses` by component or by mode. `unnamed` is the share that bears no label."""

    by: str
    measure: str  # its heading; empty where only the failures can be counted
    losses: list[Loss]
    unnamed: float


@dataclass(frozen=True)
class WhatFails:
    sentence: str
    rankings: list[Ranking]
    proposed: bool = False  # some of their labels were read in the descriptions


def what_fails(machine: Machine) -> WhatFails:
    failures = machine.figures.failures
    if not failures > 0:
        return WhatFails(_("No failure is recorded."), [])
    counted = ngettext(
        "It has failed %(count)s time.", "It has failed %(count)s times.", int(failures)
    )
    sentences = [counted % {"count": number(failures)}]
    ranked = [pareto(machine.ledger, by) for by in ("component", "mode")]
    named = [one for one in ranked if (one.items["name"] != "").any()]
    if named:
        sentences.append(_worst(named[0]))
    rows = machine.ledger.rows
    proposed = rows["failure"] & (rows["component_proposed"] | rows["mode_proposed"])
    return WhatFails(" ".join(sentences), [_ranking(one) for one in named], bool(proposed.any()))


def _worst(ranked: Pareto) -> str:
    worst = ranked.items[ranked.items["name"] != ""].head(NAMED)
    return _("What costs it most: %(names)s, with %(share)s of %(loss)s.") % {
        "names": get_text_list([isolated(name) for name in worst["name"]], _("and")),
        "share": percent(worst["share"].sum(), 0),
        "loss": ranked._loss(),
    }


def _ranking(ranked: Pareto) -> Ranking:
    items = ranked.items.fillna({"share": 0})
    named = items[items["name"] != ""].head(_SHOWN)
    lines = zip(*(named[name] for name in ("name", "count", "value", "share")), strict=True)
    return Ranking(
        ranked.by,
        "" if ranked.measure == "count" else ranked.measure_label,
        [
            Loss(name, number(count), ranked.shown(value), share)
            for name, count, value, share in lines
        ],
        float(items.loc[items["name"] == "", "share"].sum()),
    )
