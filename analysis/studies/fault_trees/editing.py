"""The changes that can be made to a tree. Each returns a new one, or is refused."""

from dataclasses import replace
from itertools import count

from django.utils.translation import gettext as _

from analysis.models.fault_tree import FaultTree
from analysis.studies.fault_trees.tree import MOST_NODES, Node, RefusedError, Symbol, Tree


def started(label: str) -> Tree:
    return Tree("G1", {"G1": Node(Symbol.OR, label)})


def free_name(tree: Tree, node: Node) -> str:
    letter = "G" if node.is_gate else "E"
    return next(name for number in count(1) if (name := f"{letter}{number}") not in tree.nodes)


def with_cause(tree: Tree, gate: str, name: str, node: Node | None = None) -> Tree:
    """Put under `gate` a new `node`, or else the one that already has this `name`."""
    if not tree.nodes[gate].is_gate:
        raise RefusedError(_("Only a gate has causes. Change this event into a gate first."))
    if node and len(tree.nodes) >= MOST_NODES:
        raise too_many_nodes()
    if node is None and name not in reusable(tree, gate):
        raise RefusedError(_("A gate cannot have a cause twice, nor be one of its own causes."))
    longer = replace(tree.nodes[gate], inputs=(*tree.nodes[gate].inputs, name))
    return replace(tree, nodes=tree.nodes | {gate: longer, name: node or tree.nodes[name]})


def reusable(tree: Tree, gate: str) -> list[str]:
    """What can also be put under `gate` without closing a cycle."""
    above = {gate}
    for name in tree.names:
        if above.intersection(tree.nodes[name].inputs):
            above.add(name)
    taken = above.union(tree.nodes[gate].inputs)
    return [name for name in tree.names if name not in taken]


def without_cause(tree: Tree, gate: str, name: str) -> Tree:
    inputs = tuple(one for one in tree.nodes[gate].inputs if one != name)
    return replace(tree, nodes=tree.nodes | {gate: replace(tree.nodes[gate], inputs=inputs)})


def with_node(tree: Tree, name: str, node: Node) -> Tree:
    if not node.is_gate and name == tree.top:
        raise RefusedError(_("The top event must stay a gate."))
    if not node.is_gate and node.inputs:
        raise RefusedError(_("An event has no causes. Remove this gate's causes first."))
    return replace(tree, nodes=tree.nodes | {name: node})


def too_many_nodes() -> RefusedError:
    message = _("A tree holds at most %(most)s gates and events. Split it into several trees.")
    return RefusedError(message % {"most": MOST_NODES})


def keep(stored: FaultTree, tree: Tree) -> None:
    nodes = tree.as_fields()["nodes"]
    if nodes != stored.nodes:
        stored.undo, stored.nodes, stored.revision = stored.nodes, nodes, stored.revision + 1
        stored.save()


def undo(stored: FaultTree, revision: str) -> None:
    """`revision` is the one that the user was looking at."""
    if stored.undo is None or revision != str(stored.revision):
        raise RefusedError(_("The tree has changed since. Check it before you undo anything."))
    stored.undo, stored.nodes, stored.revision = None, stored.undo, stored.revision + 1
    stored.save()
