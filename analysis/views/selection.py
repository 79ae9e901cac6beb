"""The period and scope of a page, which live in its URL."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import pandas as pd
from django import forms
from django.http import HttpRequest
from django.utils.http import urlencode
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from analysis.studies.ledger import Machine, Period, Scope, as_one, build_ledger, record_stamp
from equipment.history import History
from equipment.models import Equipment, Plant
from fmdsite.caching import remembered
from fmdsite.forms import DayField, check_period

T = TypeVar("T")
_MOST_PROPOSED = 100


class PeriodForm(forms.Form):
    """A period that cannot be read is shown with its error, and the whole history is used."""

    since = DayField(label=_("From"), required=False)
    until = DayField(label=_("To"), required=False)

    def clean(self) -> dict[str, Any]:
        check_period(self)
        return self.cleaned_data

    def chosen(self, name: str) -> Any:
        """A field's value, or its initial one where it is absent or wrong."""
        self.is_valid()
        return self.cleaned_data.get(name) or self.fields[name].initial

    @property
    def period(self) -> Period:
        if self.has_error("since") or self.has_error("until"):
            return Period()
        return Period.of_days(self.chosen("since"), self.chosen("until"))

    @property
    def query(self) -> str:
        """The period as the end of a URL, to carry it to another page."""
        days = {name: day for name in ("since", "until") if (day := self.chosen(name))}
        return f"?{urlencode(days)}" if days and self.period != Period() else ""


class MachineForm(PeriodForm):
    """The period, and which of a machine's failures to study."""

    component = forms.ChoiceField(label=_("Component"), required=False)
    mode = forms.ChoiceField(label=_("Failure mode"), required=False)
    parts = forms.ChoiceField(label=_("Its parts"), required=False)

    def __init__(self, request: HttpRequest, equipment: Equipment) -> None:
        super().__init__(request.GET, auto_id="scope_%s")
        self.equipment = equipment
        ids = equipment.subtree_ids()
        self.history = History.of_plant(equipment.plant, ids)
        has_rows = equipment.pk in self.history.rows["machine"].to_numpy()
        # A line with no record of its own can only be studied through its parts.
        self.with_parts = len(ids) > 1 and (request.GET.get("parts") == "with" or not has_rows)
        if not self.with_parts:
            self.history = self.history.only([equipment.pk])
        self._offer("parts", [("with", _("Included"))] * (len(ids) > 1 and has_rows), _("Left out"))
        for name in ("component", "mode"):
            self._offer(name, _labels(self.history.rows, name, request.GET.get(name)), _("All"))

    def _offer(self, name: str, choices: list[Any], default: Any) -> None:
        self.fields[name].choices = [("", default), *choices]  # type: ignore[attr-defined]
        if not choices:
            self.fields[name].widget = forms.HiddenInput()

    def machine(self) -> Machine:
        history = as_one(self.history, self.equipment.pk) if self.with_parts else self.history
        scope = Scope(self.chosen("component") or "", self.chosen("mode") or "")
        return build_ledger(history, self.period, scope).machine(self.equipment.pk)


def _labels(rows: pd.DataFrame, field: str, asked: str | None) -> list[tuple[str, str]]:
    """The recorded ones, then the commonest of the hundreds that descriptions can name."""
    is_proposed = rows[f"{field}_proposed"]
    recorded, counts = (
        set(rows.loc[~is_proposed, field]),
        rows.loc[is_proposed, field].value_counts(),
    )
    proposed = [label for label in counts.index if label not in recorded]
    offered = dict.fromkeys([*sorted(recorded), *proposed[:_MOST_PROPOSED], asked or ""])
    from_text = _("%(label)s (from the descriptions)")
    return [
        (label, from_text % {"label": label} if label in proposed else label)
        for label in offered
        if label
    ]


def page_result(plant: Plant, name: object, work: Callable[[], T], *more: Hashable) -> T:
    """What a page shows of the whole plant, in its reader's language.

    It is kept until the record changes, or one of the `more` stamps.
    """
    return remembered(plant, (name, get_language()), (record_stamp(plant), *more), work)
