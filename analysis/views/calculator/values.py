"""The Calculator's form for pasted values."""

import re
from typing import Any

import numpy as np
import pandas as pd
from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from analysis.stats.lives import Floats
from analysis.studies.calculator import CODE, calculated_machine
from analysis.studies.ledger import Machine
from analysis.studies.life import Choice
from equipment._usage import USAGE_UNITS
from equipment.columns import completed
from equipment.importing import Options, Reading, UnreadableFile, read_history
from equipment.models.equipment import Unit
from fmdsite.display import number

# The values travel in the page's address, which servers limit.
MOST_CHARACTERS = 20_000


def _box(label: Any, help_text: Any) -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": 4, "spellcheck": "false"})
    return forms.CharField(label=label, help_text=help_text, required=False, widget=widget)


class ValuesForm(forms.Form):
    values = _box(
        _("Times between failures (TBF)"),
        _("One a line, or a table with headings: TBF, TTR, suspended, count, lower, upper, entry."),
    )
    suspensions = _box(
        _("Suspensions"),
        _("Optional: running times that ended with no failure, or are still going."),
    )
    repairs = _box(_("Repair times (TTR), in hours"), _("Optional."))
    unit = forms.ChoiceField(label=_("Times are in"), choices=Unit.choices)

    def __init__(self, asked: QueryDict) -> None:
        given = any(name in asked for name in self.base_fields)
        super().__init__({"unit": "h", **asked.dict()} if given else None)
        self.assumptions: list[str] = []

    def clean(self) -> dict[str, Any]:
        typed = self.cleaned_data
        texts = [typed.get(name, "") for name in ("values", "suspensions", "repairs")]
        if not any(texts) and not self.errors:
            self.add_error("values", _("Paste or type some values here."))
        if sum(map(len, texts)) > MOST_CHARACTERS:
            message = _(
                "The Calculator takes up to %(limit)s characters. Import longer lists into a plant."
            )
            raise ValidationError(message % {"limit": number(MOST_CHARACTERS)})
        if self.errors:
            return typed
        self.rows = self._table(typed["unit"])
        # Beside lives in kilometres or cycles, suspensions are such too, and stay as they are.
        is_counted = "tbf_unit" in self.rows and self.rows["tbf_unit"].isin(USAGE_UNITS).any()
        unit = "h" if is_counted else typed["unit"]
        self.lists = self._list("suspensions", unit), self._list("repairs", "h")
        if self.lists[1].size and (self.rows["ttr"].notna() | (self.rows["count"] > 1)).any():
            self.add_error(
                "repairs", _("With this table, give the repair times in its TTR column.")
            )
        if self.lists[0].size and self.rows["start"].notna().any():
            self.add_error(
                "suspensions", _("With dates, the suspensions follow from them. Empty this box.")
            )
        return typed

    def machine(self, choice: Choice) -> Machine:
        return calculated_machine(choice, self.cleaned_data["unit"], self.rows, *self.lists)

    def _table(self, unit: str) -> pd.DataFrame:
        reading = self._read("values", unit)
        if reading is None:
            return completed(pd.DataFrame())
        rows = reading.rows
        if rows["equipment"].nunique() > 1:
            self.add_error(
                "values",
                _("This table holds several machines. Paste one, or import it into a plant."),
            )
        if rows["start"].notna().any():
            self.assumptions = [each for each in reading.assumptions if CODE not in each]
        return rows.assign(tbf=rows["tbf"].mask(rows["tbf"].isna().all() & rows["start"].isna(), 0))

    def _list(self, name: str, unit: str) -> Floats:
        reading = self._read(name, unit)
        if reading is None:
            return np.empty(0)
        if len(reading.columns) > 1 or reading.rows["start"].notna().any():
            self.add_error(name, _("Give one number a line here."))
        return reading.rows["tbf"].fillna(reading.rows["ttr"]).dropna().to_numpy()

    def _read(self, name: str, unit: str) -> Reading | None:
        """None for an empty box. What cannot be read is the box's error: nothing is left out."""
        if not self.cleaned_data[name]:
            return None
        try:
            return _reading(self.cleaned_data[name], unit)
        except ValidationError as error:
            self.add_error(name, error)
            return None


def _reading(text: str, unit: str) -> Reading:
    unreadable = _(
        "These values cannot be read. Give one number a line, or put a heading such as TBF or TTR "
        "above each column."
    )
    options = Options(unit=unit, equipment=CODE)
    try:
        reading = read_history(_one_a_line(text).encode(), "values.txt", options)
    except UnreadableFile as error:
        raise ValidationError(unreadable) from error
    if any(question.option == "decimal" for question in reading.questions):
        raise ValidationError(
            _("A number such as 1,200 can be read in two ways. Write it 1200 or 1.2.")
        )
    for question in reading.questions:
        if question.option == "units":
            advice = _("Write its unit in the heading, in brackets.")
            raise ValidationError(f"{question.text} {advice}")
    if reading.problems:
        sentence = _("“%(value)s”: %(problem)s")
        problems = reading.problems[:3]
        raise ValidationError(
            [sentence % {"value": p.value[:40], "problem": p.message} for p in problems]
        )
    if reading.questions or reading.rows.empty:
        raise ValidationError(unreadable)
    return reading


def _one_a_line(text: str) -> str:
    """On a single line, spaces separate numbers: "100 200" is not 100,200."""
    if not re.fullmatch(r"[-\d.,]*\d( +[-\d.,]*\d)+", text):
        return text
    if re.fullmatch(r"\d\d? \d{3}|.* 0\d\d.*", text):
        raise ValidationError(
            _(
                "Do these spaces separate numbers, or thousands? Give one number a line, with "
                "no space in it."
            )
        )
    return "\n".join(text.split())
