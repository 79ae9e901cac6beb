"""Writes a tree in the Open-PSA Model Exchange Format."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from analysis.studies.fault_trees.open_psa import FORMULAS, MISSION_PARAMETER
from analysis.studies.fault_trees.tree import Node, Source, Symbol, Tree, as_label

_TAGS = {str(symbol): tag for tag, symbol in FORMULAS.items()}


def write_tree(title: str, tree: Tree, probabilities: dict[str, float | None]) -> bytes:
    """An event that is tied to a machine goes out with its present probability."""
    root = Element("opsa-mef")
    gates = _labelled(SubElement(root, "define-fault-tree", name="tree"), title)
    data = SubElement(root, "model-data")
    _float(SubElement(data, "define-parameter", name=MISSION_PARAMETER, unit="hours"), tree.mission)
    for name in reversed(tree.names):
        node = tree.nodes[name]
        defined = SubElement(gates if node.is_gate else data, f"define-{_kind(node)}", name=name)
        _labelled(defined, node.label)
        if node.is_gate:
            _gate(defined, node, tree)
        elif node.is_event:
            _event(defined, node, probabilities[name])
        else:
            SubElement(defined, "constant", value=str(node.state).lower())
    indent(root)
    return tostring(root, encoding="utf-8", xml_declaration=True)


def _kind(node: Node) -> str:
    return "gate" if node.is_gate else "basic-event" if node.is_event else "house-event"


def _gate(defined: Element, gate: Node, tree: Tree) -> None:
    if gate.apart:
        _attribute(defined, "transfer", "true")
    formula = defined  # other programs refuse an <or> or an <and> of one input
    if len(gate.inputs) != 1 or gate.threshold != 1:
        least = {"min": str(gate.needed)} if gate.symbol == Symbol.VOTE else {}
        formula = SubElement(defined, _TAGS[gate.symbol], least)
    for name in gate.inputs:
        SubElement(formula, _kind(tree.nodes[name]), name=name)


def _event(defined: Element, event: Node, probability: float | None) -> None:
    if event.symbol == Symbol.UNDEVELOPED:
        _attribute(defined, "flavor", "undeveloped")
    if event.source == Source.RATE and event.rate is not None:
        law = SubElement(defined, "exponential")
        _float(law, event.rate)
        if event.hours is None:
            SubElement(law, "parameter", name=MISSION_PARAMETER)
        else:
            _float(law, event.hours)
    elif probability is not None:
        _float(defined, probability)


def _labelled(element: Element, label: str) -> Element:
    if label:
        SubElement(element, "label").text = as_label(label)
    return element


def _attribute(defined: Element, name: str, value: str) -> None:
    SubElement(SubElement(defined, "attributes"), "attribute", name=name, value=value)


def _float(parent: Element, value: float) -> None:
    SubElement(parent, "float", value=repr(float(value)))
