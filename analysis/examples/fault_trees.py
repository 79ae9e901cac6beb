"""The examples' fault trees."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from analysis.studies.fault_trees.drafting import drafted
from analysis.studies.fault_trees.tree import Node, Source, Symbol, Tree
from equipment.models import Plant


def add_tube_mill_tree(plant: Plant) -> None:
    """As drafted, over a working week of the mill."""
    tree = replace(drafted(plant, plant.equipment.get()), mission=40)
    _store(plant, tree, _("Drafted from the logbook, for a working week of 40 hours."))


def add_bottling_trees(plant: Plant) -> None:
    """None is drafted: a draft reads recorded labels only, and this history has few."""
    note = _(
        "The risk over one day. The compressors and the boiler follow the simulated history. The "
        "logic and the typed values are illustrative."
    )
    _store(plant, Tree("G1", _utilities(plant), mission=24), note)


def _utilities(plant: Plant) -> dict[str, Node]:
    def tied(label: str, code: str, source: Source) -> Node:
        return Node(Symbol.BASIC, label, source=source, equipment=plant.equipment.get(code=code).pk)

    def typed(label: str, symbol: Symbol = Symbol.BASIC, **value: Any) -> Node:
        return Node(symbol, _("%(event)s (illustrative)") % {"event": label}, **value)

    switches = {
        f"E{6 + number}": typed(_("Level switch %(n)s trips") % {"n": number}, probability=0.02)
        for number in (1, 2, 3)
    }
    return switches | {
        "G1": Node(Symbol.OR, _("The line loses its air or its steam"), ("G2", "G5")),
        "G2": Node(Symbol.AND, _("No compressed air"), ("G3", "G4")),
        "G3": Node(Symbol.OR, _("The main compressor stops"), ("E1", "E2")),
        "G4": Node(Symbol.OR, _("The second compressor does not take over"), ("E3", "E2", "E4")),
        "G5": Node(Symbol.OR, _("No steam"), ("E5", "E6", "G6"), apart=True),
        "G6": Node(Symbol.VOTE, _("False low-water trip"), tuple(switches)),
        "E1": tied(_("C-1 fails"), "C-1", Source.RECORD),
        "E2": typed(_("The switchboard trips"), source=Source.RATE, rate=5e-5),
        "E3": tied(_("C-2 is under repair"), "C-2", Source.UNAVAILABILITY),
        "E4": Node(Symbol.HOUSE, _("C-2 is away for overhaul")),
        "E5": tied(_("B-1 fails"), "B-1", Source.RECORD),
        "E6": typed(_("The gas supply is cut"), Symbol.UNDEVELOPED, probability=0.001),
    }


def _store(plant: Plant, tree: Tree, note: str) -> None:
    plant.fault_trees.create(name=tree.nodes[tree.top].label, note=note, **tree.as_fields())
