"""The forms that start a fault tree and change it."""

from dataclasses import asdict, replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from analysis.models.fault_tree import MISSION, FaultTree
from analysis.studies.fault_trees import editing
from analysis.studies.fault_trees._modes import OTHERS, READ, modes_as_read, worth_an_event
from analysis.studies.fault_trees.chances import keys_of, labels_of, mode_text
from analysis.studies.fault_trees.drafting import draft_note, drafted
from analysis.studies.fault_trees.open_psa import MOST_BYTES, MissingError, read_tree
from analysis.studies.fault_trees.tree import (
    EVENTS,
    GATES,
    LINKED,
    LONGEST_LABEL,
    MOST_NODES,
    Node,
    RefusedError,
    Source,
    Symbol,
    Tree,
    as_label,
)
from analysis.studies.fmeca.evidence import evidence_of
from analysis.studies.ledger import plant_ledger
from analysis.views.choosing import equipment_choice
from equipment.columns import label_key
from equipment.models import Equipment, Plant
from equipment.models.fields import plausible
from fmdsite.forms import NumberField, form_field

_LONGEST_NAME = 200
# A search box fetches its own suggestions, which must not replace the tree as the panel's forms do.
_OWN_REQUESTS = dict.fromkeys(("hx-select", "hx-swap", "hx-replace-url", "hx-sync"), "unset")
_OUT_OF_RANGE = _("A probability lies between 0 and 1: type 0.02 for 2 in 100.")


def _label(label: Any) -> forms.CharField:
    widget = forms.TextInput(attrs={"autocomplete": "off"})
    return forms.CharField(label=label, max_length=LONGEST_LABEL, widget=widget)


def _probability(**options: Any) -> NumberField:
    errors = dict.fromkeys(("min_value", "max_value", "invalid"), _OUT_OF_RANGE)
    limits: dict[str, Any] = {"min_value": 0, "max_value": 1, "error_messages": errors}
    return NumberField(label=_("Probability"), required=False, **limits, **options)


def _hours(label: Any, **options: Any) -> NumberField:
    return NumberField(label=label, min_value=0.001, validators=[plausible], **options)


class SettingsForm(forms.ModelForm):
    class Meta:
        model = FaultTree
        fields = ["name", "mission", "note"]
        formfield_callback = form_field
        widgets = {"note": forms.Textarea(attrs={"rows": 4})}


class StartForm(forms.Form):
    """One way to start a tree."""

    def __init__(self, plant: Plant, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.plant = plant

    def made(self) -> tuple[str, Tree, str]:
        """The tree, with its name before and its note after."""
        raise NotImplementedError

    def save(self) -> FaultTree | None:
        if not self.is_valid():
            return None
        try:
            name, tree, note = self.made()
        except RefusedError as error:
            self.add_error(error.option if isinstance(error, MissingError) else None, str(error))
            return None
        return self.plant.fault_trees.create(
            name=name[:_LONGEST_NAME], note=note, **tree.as_fields()
        )


class EmptyForm(StartForm):
    label = _label(_("The event that you fear"))

    def made(self) -> tuple[str, Tree, str]:
        label = as_label(self.cleaned_data["label"])
        return label or "G1", editing.started(label), ""


class DraftForm(StartForm):
    mission = _hours(_("Mission time (h)"), initial=MISSION, help_text=_("168 h is a week."))

    def __init__(self, plant: Plant, *args: Any, **options: Any) -> None:
        super().__init__(plant, *args, **options)
        root = equipment_choice(plant, _("The whole plant"), label=_("Equipment"), required=False)
        self.fields = {"equipment": root} | self.fields

    def made(self) -> tuple[str, Tree, str]:
        tree = drafted(self.plant, self.cleaned_data["equipment"])
        tree = replace(tree, mission=self.cleaned_data["mission"])
        return tree.nodes[tree.top].label, tree, draft_note()


class UploadForm(StartForm):
    """The top gate and the mission time are shown only once a file leaves them open."""

    file = forms.FileField(label=_("Open-PSA file"), widget=forms.FileInput({"accept": ".xml"}))
    top = forms.CharField(label=_("Top gate"), required=False)
    mission = _hours(_("Mission time (h)"), required=False)

    def made(self) -> tuple[str, Tree, str]:
        given = self.cleaned_data
        return *read_tree(given["file"].read(MOST_BYTES + 1), given["top"], given["mission"]), ""


class CauseForm(forms.Form):
    """A new cause under a gate."""

    label = _label(_("New cause"))
    symbol = forms.ChoiceField(label=_("Kind of cause"), choices=Symbol.choices)
    probability = _probability(help_text=_("From 0 to 1. It can wait."))

    def apply(self, tree: Tree, gate: str) -> tuple[Tree, str]:
        """The changed tree, and what to select in it: a new gate, whose causes come next."""
        given = self.cleaned_data
        chance = given["probability"] if given["symbol"] in EVENTS else None
        node = Node(given["symbol"], as_label(given["label"]), probability=chance)
        name = editing.free_name(tree, node)
        return editing.with_cause(tree, gate, name, node), name if node.is_gate else gate


class NodeForm(forms.Form):
    """A gate or an event. `NEEDS` tells the page, and `clean`, when a field applies."""

    label = _label(_("Description"))
    symbol = forms.ChoiceField(label=_("Symbol"), choices=Symbol.choices)
    needed = forms.IntegerField(
        label=_("Causes needed (k)"), required=False, min_value=1, max_value=MOST_NODES
    )
    apart = forms.BooleanField(label=_("Draw on a page of its own (transfer)"), required=False)
    state = forms.BooleanField(label=_("This condition is true"), required=False)
    source = forms.ChoiceField(label=_("Its value is"), choices=Source.choices, required=False)
    probability = _probability()
    rate = NumberField(
        label=_("Failures an hour"),
        help_text=_("1 ÷ MTBF: 0.0005 or 5e-4 for an MTBF of 2000 h."),
        required=False,
        min_value=0,
        validators=[plausible],
    )
    equipment = forms.Field()  # keeps the place of the field that needs the plant
    failures = forms.ChoiceField(label=_("Which failures"), required=False)
    hours = _hours(
        _("Its own mission time (h)"), required=False, help_text=_("If not that of the tree.")
    )

    # Field: the symbols and the sources that it goes with.
    NEEDS: dict[str, tuple[Any, Any]] = {
        "needed": ([Symbol.VOTE], Source),
        "apart": (GATES, Source),
        "state": ([Symbol.HOUSE], Source),
        "source": (EVENTS, Source),
        "probability": (EVENTS, [Source.PROBABILITY]),
        "rate": (EVENTS, [Source.RATE]),
        "equipment": (EVENTS, LINKED),
        "failures": (EVENTS, LINKED),
        "hours": (EVENTS, [Source.RATE, Source.RECORD, Source.LAW]),
    }

    def __init__(self, plant: Plant, node: Node, data: Any = None, **options: Any) -> None:
        self.node, self.machine = node, plant.equipment.filter(pk=node.equipment or 0).first()
        shown = {"equipment": self.machine, "failures": _choice(node.failures)}
        super().__init__(data, initial=asdict(node) | shown, **options)
        self.fields["label"].required = bool(node.label)  # an imported tree may have none
        self.fields["equipment"] = equipment_choice(plant, label=_("Equipment"), required=False)
        self.fields["equipment"].widget.attrs |= _OWN_REQUESTS
        chosen = _machine_named(plant, self["equipment"].value())
        self.modes = _modes_of(chosen) if chosen else {}
        if chosen == self.machine:
            self.modes.setdefault(_choice(node.failures), node.failures)
        texts = {"": _("All")} | {key: _mode_label(one) for key, one in self.modes.items() if key}
        self.fields["failures"].choices = texts.items()  # type: ignore[attr-defined]
        for name, (symbols, sources) in self.NEEDS.items():
            attributes = {"data-symbols": " ".join(symbols), "data-sources": " ".join(sources)}
            self.fields[name].widget.attrs |= attributes

    def _applies(self, name: str) -> bool:
        symbols, sources = self.NEEDS[name]
        source = self.cleaned_data.get("source") or Source.PROBABILITY
        return self.cleaned_data.get("symbol") in symbols and source in list(sources)

    def clean(self) -> None:
        for name in ("needed", "source", "equipment"):
            if self._applies(name) and not self.cleaned_data.get(name) and name not in self.errors:
                self.add_error(name, self.fields[name].error_messages["required"])

    def apply(self, tree: Tree, name: str) -> tuple[Tree, str]:
        given = dict(self.cleaned_data)
        given["failures"] = self.modes.get(given["failures"], ())
        given["equipment"] = given["equipment"] and given["equipment"].pk
        values = {field: given[field] for field in self.NEEDS if self._applies(field)}
        node = Node(given["symbol"], as_label(given["label"]), self.node.inputs, **values)
        return editing.with_node(tree, name, node), name


def _choice(failures: tuple[str, ...]) -> str:
    return " | ".join(keys_of(failures))


def _machine_named(plant: Plant, code: str | None) -> Equipment | None:
    if not code:
        return None
    return plant.equipment.filter(key=label_key(code)).first()


def _modes_of(machine: Equipment) -> dict[str, tuple[str, ...]]:
    ledger = plant_ledger(machine.plant, machines=[machine.pk])
    found = evidence_of(ledger).get(machine.pk, [])
    offered: list[tuple[str, ...]] = [labels_of(mode) for mode in found]
    if as_read := modes_as_read(ledger).get(machine.pk):
        offered += [*worth_an_event(as_read), OTHERS]
    return {_choice(labels): labels for labels in offered}


def _mode_label(labels: tuple[str, ...]) -> str:
    if labels[3:] == (READ,):
        return _("%(label)s (from the descriptions)") % {"label": mode_text(labels)}
    return mode_text(labels)
