"""Reads fault trees in the Open-PSA Model Exchange Format, and refuses what it does not know."""

import math
from dataclasses import replace
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree
from django.utils.translation import gettext as _

from analysis.models.fault_tree import MISSION
from analysis.stats.fault_trees.logic import TreeError, bottom_up
from analysis.studies.fault_trees.editing import too_many_nodes
from analysis.studies.fault_trees.refusals import refusal_text
from analysis.studies.fault_trees.tree import (
    LONGEST_LABEL,
    MOST_NODES,
    Node,
    RefusedError,
    Source,
    Symbol,
    Tree,
    as_label,
)
from fmdsite.display import listed

MOST_BYTES = 10_000_000
MISSION_PARAMETER = "mission-time"
FORMULAS = {"or": Symbol.OR, "and": Symbol.AND, "atleast": Symbol.VOTE}
_REFERENCES = ("gate", "basic-event", "house-event", "event")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter")
_REMARKS = ("label", "attributes")
_UNITS = (None, "bool", "int", "float", "hours", "hours-1", "demands")


class MissingError(RefusedError):
    """The file leaves open an `option` of `read_tree`."""

    def __init__(self, message: str, option: str) -> None:
        super().__init__(message)
        self.option = option


def read_tree(data: bytes, top: str = "", mission: float | None = None) -> tuple[str, Tree]:
    """The tree's title, and the tree. `top` is needed only where the file has several."""
    root = _root(data)
    try:
        reader = _Reader(root, mission)
        whole = Tree("", reader.read_nodes(), reader.mission or MISSION)
        whole.under(*whole.nodes)
    except TreeError as error:
        raise RefusedError(refusal_text(error)) from error
    top = _top(whole, top)
    holder = root.find("define-fault-tree")
    title = "" if holder is None else _label(holder) or as_label(holder.get("name", ""))
    return title or top, replace(whole, top=top)


def _root(data: bytes) -> Element:
    if len(data) > MOST_BYTES:
        raise RefusedError(_("A fault tree's file may not exceed 10 MB."))
    try:
        root = ElementTree.fromstring(data)
    except DefusedXmlException as error:
        message = _("The file declares XML entities, which are not read. Export it without them.")
        raise RefusedError(message) from error
    except (ParseError, ValueError, LookupError) as error:
        message = _("This is not valid XML (%(why)s). Export the tree in the Open-PSA format.")
        raise RefusedError(message % {"why": error}) from error
    if root.tag != "opsa-mef":
        raise RefusedError(_("This is not an Open-PSA file: it does not begin with <opsa-mef>."))
    return root


def _top(tree: Tree, asked: str) -> str:
    gates = [name for name, node in tree.nodes.items() if node.is_gate]
    used = {name for node in tree.nodes.values() for name in node.inputs}
    tops = [name for name in gates if name not in used]
    if not tops:
        raise RefusedError(_("The file defines no gate."))
    if asked in gates or (not asked and len(tops) == 1):
        return asked or tops[0]
    message = _("Name the top gate, among those of the file: %(names)s.")
    raise MissingError(message % {"names": listed(tops)}, "top")


class _Reader:
    def __init__(self, root: Element, mission: float | None) -> None:
        self.parameters: dict[str, Element] = {}
        self.defined: dict[str, Element] = {}
        for holder in _content(root):
            grouped = holder.tag in ("define-fault-tree", "model-data")
            for element in _content(holder) if grouped else [holder]:
                self._define(element)
        self.mission = mission
        if mission is None and MISSION_PARAMETER in self.parameters:
            reference = Element("parameter", name=MISSION_PARAMETER)
            self.mission = self._hours(reference, MISSION_PARAMETER)

    def _define(self, element: Element) -> None:
        name = element.get("name", "")
        if element.tag not in _DEFINITIONS:
            raise _unsupported(element.tag, name or "opsa-mef")
        if not name or as_label(name) != name:
            message = _("A <%(tag)s> has no name, or one that cannot be used: “%(name)s”.")
            raise RefusedError(message % {"tag": element.tag, "name": name[:LONGEST_LABEL]})
        known = self.parameters if element.tag == "define-parameter" else self.defined
        if known.setdefault(name, element) is not element:
            raise RefusedError(_("“%(name)s” is defined twice. Keep one.") % {"name": name})

    def read_nodes(self) -> dict[str, Node]:
        bottom_up(self.parameters, self._parameters_in)
        nodes: dict[str, Node] = {}
        self.waiting = list(self.defined.items())  # and then the formulas nested in them
        for name, element in self.waiting:
            if len(self.waiting) > MOST_NODES:
                raise too_many_nodes()
            nodes[name] = replace(self._node(name, element), label=_label(element))
        return nodes

    def _parameters_in(self, name: str) -> list[str] | None:
        if name not in self.parameters:
            return None
        return [one.get("name") or "?" for one in self.parameters[name].iter("parameter")]

    def _node(self, name: str, element: Element) -> Node:
        if element.tag in FORMULAS:
            return self._gate(name, element)
        body = _body(element, name)
        if element.tag == "define-house-event":
            return Node(Symbol.HOUSE, state=body is not None and _truth(body, name))
        if element.tag == "define-gate":
            apart = _attribute(element, "transfer") == "true"
            return replace(self._gate(name, Element("or") if body is None else body), apart=apart)
        undeveloped = _attribute(element, "flavor") == "undeveloped"
        event = Node(Symbol.UNDEVELOPED if undeveloped else Symbol.BASIC)
        return event if body is None else self._with_chance(event, name, body)

    def _gate(self, name: str, formula: Element) -> Node:
        if formula.tag in _REFERENCES:
            return Node(Symbol.OR, inputs=(self._input(name, formula),))
        if formula.tag not in FORMULAS:
            raise _unsupported(formula.tag, name)
        inputs = [self._input(name, one) for one in formula]
        gate = Node(FORMULAS[formula.tag], inputs=tuple(dict.fromkeys(inputs)))
        if gate.symbol != Symbol.VOTE:
            return gate
        needed = _number(formula.get("min", ""), name)
        if needed not in range(1, len(inputs) + 1) or len(gate.inputs) < len(inputs):
            message = _(
                "The voting gate “%(name)s” needs distinct inputs, and a minimum between 1 and "
                "their number."
            )
            raise RefusedError(message % {"name": name})
        return replace(gate, needed=int(needed))

    def _input(self, gate: str, element: Element) -> str:
        if element.tag in _REFERENCES:
            return element.get("name") or "?"
        if element.tag not in FORMULAS:
            raise _unsupported(element.tag, gate)
        name = f"{gate.partition('--')[0]}--{len(self.waiting)}"
        while name in self.defined:
            name += "a"
        self.waiting.append((name, element))
        return name

    def _with_chance(self, event: Node, name: str, expression: Element) -> Node:
        expression = self._resolved(expression, name)
        if expression.tag == "exponential" and len(expression) == 2:
            rate, time = expression
            hours = self._hours(time, name)
            own = None if hours == self.mission else hours
            return replace(event, source=Source.RATE, rate=self._amount(rate, name), hours=own)
        probability = self._value(expression, name)
        if not 0 <= probability <= 1:
            message = _("The probability of “%(name)s” is %(value)s. It must lie between 0 and 1.")
            raise RefusedError(message % {"name": name, "value": probability})
        return replace(event, probability=probability)

    def _hours(self, time: Element, name: str) -> float:
        if self.mission and time.tag == "parameter" and time.get("name") == MISSION_PARAMETER:
            return self.mission
        if self._resolved(time, name).tag not in ("system-mission-time", "mission-time"):
            return self._amount(time, name)
        if self.mission is None:
            message = _("“%(name)s” depends on the mission time, which the file does not give.")
            raise MissingError(message % {"name": name}, "mission")
        return self.mission

    def _amount(self, expression: Element, name: str) -> float:
        if (value := self._value(expression, name)) < 0:
            raise RefusedError(_("“%(name)s” has a negative rate or time.") % {"name": name})
        return value

    def _value(self, expression: Element, name: str) -> float:
        expression = self._resolved(expression, name)
        if expression.tag not in ("float", "int"):
            raise _unsupported(expression.tag, name)
        return _number(expression.get("value", ""), name)

    def _resolved(self, expression: Element, name: str) -> Element:
        """Parameters are followed to their value. Hours are the only unit of time."""
        while expression.get("unit") in _UNITS and expression.tag == "parameter":
            used = expression.get("name", "")
            definition = self.parameters.get(used)
            if definition is None or (body := _body(definition, used)) is None:
                message = _("The parameter “%(used)s” of “%(name)s” has no value. Define it.")
                raise RefusedError(message % {"used": used, "name": name})
            expression = body if definition.get("unit") in _UNITS else definition
        if expression.get("unit") not in _UNITS:
            message = _("“%(name)s” uses the unit “%(unit)s”. Give times and rates in hours.")
            raise RefusedError(message % {"name": name, "unit": expression.get("unit")})
        return expression


def _content(element: Element) -> list[Element]:
    return [child for child in element if child.tag not in _REMARKS]


def _body(definition: Element, name: str) -> Element | None:
    content = _content(definition)
    if len(content) > 1:
        raise _unsupported(content[1].tag, name)
    return content[0] if content else None


def _label(element: Element) -> str:
    return as_label(element.findtext("label", ""))


def _attribute(element: Element, name: str) -> str | None:
    found = element.find(f"attributes/attribute[@name='{name}']")
    return None if found is None else found.get("value")


def _truth(constant: Element, name: str) -> bool:
    if constant.tag != "constant" or constant.get("value") not in ("true", "false"):
        raise RefusedError(_("The house event “%(name)s” must be true or false.") % {"name": name})
    return constant.get("value") == "true"


def _number(text: str, name: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    message = _("“%(name)s” has “%(text)s” where a number such as 0.01 is expected.")
    raise RefusedError(message % {"name": name, "text": text[:LONGEST_LABEL]})


def _unsupported(tag: str, name: str) -> RefusedError:
    message = _(
        "<%(tag)s>, in “%(name)s”, is not supported. A gate may be <and>, <or> or <atleast>, and "
        "an event may have a <float>, a <parameter> or an <exponential>."
    )
    return RefusedError(message % {"tag": tag, "name": name})
