"""The policy and its terms, as typed on a page. They live in the URL until they are saved."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import nan
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.stats.policies import FIRST_RANK, POLICIES, SECOND_RANK
from analysis.stats.policies.base import COSTS, DURATIONS
from analysis.stats.policies.terms import term_fault
from analysis.studies.policy import Overrides
from analysis.studies.policy.case import Case, Origin
from analysis.studies.policy.names import _TODAY_IN, FAULTS, POLICY_NAMES, TERM_NAMES, TODAY
from analysis.studies.policy.sentences import source_text
from equipment._usage import is_untimed
from fmdsite.display import number, unit_symbol
from fmdsite.forms import NumberField


class TermField(NumberField):
    def __init__(self, name: str) -> None:
        super().__init__(label=TERM_NAMES[name].label, required=False)
        self.term = name

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value is not None and (fault := term_fault(self.term, value)):
            raise ValidationError(FAULTS[fault])


@dataclass(frozen=True)
class TermInput:
    """`value` is the user's own; `proposed` applies while the box is empty."""

    name: str
    label: str
    value: str
    proposed: str
    note: str
    error: str


class PolicyForm(forms.Form):
    policy = forms.ChoiceField(
        label=gettext_lazy("Policy"), required=False, choices=[(name, name) for name in POLICIES]
    )

    def __init__(self, data: QueryDict | None = None, **options: Any) -> None:
        super().__init__(data, **options)
        self.fields.update({name: TermField(name) for name in TERM_NAMES})

    def overrides(self) -> Overrides:
        """What was typed. An unreadable value is 0 or less, so that no proposal replaces it."""
        self.is_valid()
        typed = {
            name: self.cleaned_data.get(name, -1.0) for name in TERM_NAMES if name in self.data
        }
        values = {name: nan if value is None else value for name, value in typed.items()}
        todays = (TODAY, *_TODAY_IN.values())
        if values.keys() & _TODAY_IN.values():  # it replaces one that was typed in another unit
            values = dict.fromkeys(todays, nan) | values
        return Overrides(self.cleaned_data.get("policy") if "policy" in self.data else None, values)

    def inputs(self, case: Case) -> Iterator[TermInput]:
        """Those that the case's policy reads, and any other that holds an error."""
        policy, today = POLICIES[case.policy], _TODAY_IN.get(case.unit, TODAY)
        stops = () if is_untimed(case.unit) else DURATIONS
        names = [*policy.needs, *policy.optional, policy.chooses, *COSTS, *stops, today]
        if case.overhauls:
            names.insert(len(COSTS), "overhaul_cost")
        if case.overhauls and "preventive_cost" not in case.sources:
            names = [name for name in names if name != "preventive_cost"]
        names += self.errors
        for name in dict.fromkeys(name for name in names if name and name in TERM_NAMES):
            yield self._input(name, case)

    def _input(self, name: str, case: Case) -> TermInput:
        term, sources = TERM_NAMES[name], case.sources.get(name, [])
        own = [source for source in sources if source.origin in (Origin.TYPED, Origin.MACHINE)]
        inherited = [source for source in sources if source not in own]
        kept = self.fields[name].prepare_value(float(own[0].value)) if own else ""
        fault = sources and term_fault(name, sources[0].value)
        unit = {"money": case.currency, "hours": "h"}.get(term.measure)
        unit = unit_symbol(term.measure) if term.measure in _TODAY_IN else unit
        label = ", ".join(filter(None, [str(term.label), term.symbol]))
        shown = sources and (case.lives is None or not case.lives.typed or not own)
        return TermInput(
            name=name,
            label=f"{label} ({unit})" if unit else label,
            value=self.data.get(name, kept),
            proposed=number(inherited[0].value) if inherited else "",
            note=f"{source_text(sources[0], case) if shown else ''} {term.hint}".strip(),
            error=" ".join(map(str, self.errors.get(name, [FAULTS[fault]] if fault else []))),
        )


def policy_menu(case: Case) -> dict[str, Any]:
    """The groups of the menu, and the option that is selected in it."""
    ranks = ((_("Main policies"), FIRST_RANK), (_("More policies"), SECOND_RANK))
    own = case.chosen in (Origin.TYPED, Origin.MACHINE)
    automatic = _("Automatic")
    return {
        "automatic": automatic if own else f"{automatic} · {POLICY_NAMES[case.policy].label}",
        "groups": [
            (title, [(policy.name, POLICY_NAMES[policy.name].label) for policy in rank])
            for title, rank in ranks
        ],
        "selected": case.policy if own else "",
    }
