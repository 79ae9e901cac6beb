"""The preview's first sentence: which columns matter most, each a list to choose another from."""

import dataclasses
from functools import partial

from django import forms
from django.utils.translation import gettext as _

from equipment.forms._import_fields import AddField, choice_field
from equipment.importing import ROLES, Options
from equipment.importing.reading import Column
from equipment.importing.values.dates import is_written_date
from equipment.models import Content
from equipment.storing.preview import Preview
from fmdsite import display

_ROLES_NAMED = {
    "history": ("equipment", "start", "kind", "downtime"),
    "lives": ("tbf", "ttr", "equipment", "start"),
    "equipment": ("equipment", "equipment_name", "family", "parent"),
    "meters": ("equipment", "start", "meter"),
}
# The roles that give the same thing where no column has the role itself.
_STAND_INS = {
    "start": ("year", "month", "day"),
    "kind": ("stop_reason",),
    "downtime": ("end", "end_time"),
    "tbf": ("age", "tbf_lower"),
    "ttr": ("downtime",),
}
_NONE, _AS_READ = "none", "as-read"


def with_role(options: Options, heading: str, role: str) -> Options:
    """`options`, where that column has this role and no other. With "", it is not used."""
    columns = {each: name for each, name in options.columns.items() if name != heading}
    ignored = tuple(name for name in options.ignored if name != heading)
    if role:
        return dataclasses.replace(options, columns=columns | {role: heading}, ignored=ignored)
    return dataclasses.replace(options, columns=columns, ignored=(*ignored, heading))


def _without(options: Options, *roles: str) -> Options:
    return dataclasses.replace(options, columns={**options.columns, **dict.fromkeys(roles, "")})


class Sentence:
    """`fields` are by role. `shape` is a key of `_ROLES_NAMED`."""

    def __init__(self, content: str, preview: Preview, add: AddField) -> None:
        every = [Column(**each) for each in preview.get("columns", ())]
        self.columns = [column for column in every if column.samples or column.role]
        self.has_downtime = preview.get("has_downtime", True)
        questions = preview.get("questions", ())
        self.asked = {each["subject"]: each for each in questions if each["option"] == "columns"}
        self.shape = content or Content.HISTORY.value
        dated = self._headings("start", *_STAND_INS["start"]) or "start" in self.asked
        timed = self._headings("tbf", "ttr", *_STAND_INS["tbf"], *_STAND_INS["ttr"])
        if self.shape == Content.HISTORY and timed and not dated:
            self.shape = "lives"
        self.fields = {
            role: add(self._field(role), partial(self._choose, role), f"column_{role}")
            for role in _ROLES_NAMED[self.shape]
        }

    @property
    def unused(self) -> str:
        return display.listed(self._headings(""), most=8)

    def _headings(self, *roles: str) -> list[str]:
        return [column.heading for column in self.columns if column.role in roles]

    def _field(self, role: str) -> forms.ChoiceField:
        # Numbered, because a browser does not send back every heading as it was.
        choices = {str(at): self._label(role, column) for at, column in enumerate(self.columns)}
        choices[_NONE] = _("no column")
        current, label = self._current(role)
        if current == _AS_READ:
            choices = {_AS_READ: label} | {
                at: text for at, text in choices.items() if text != label
            }
        name = _("Column for “%(role)s”") % {"role": ROLES[role].label}
        field = choice_field(name, choices.items(), current)
        if self.asked.keys() & {role, *_STAND_INS.get(role, ())}:
            field.widget.attrs["data-asked"] = True
        return field

    def _label(self, role: str, column: Column) -> str:
        if role == "downtime" and self._is_end(column):
            return f"{self._headings('start')[0]} → {column.heading}"
        return column.heading

    def _is_end(self, column: Column) -> bool:
        """Chosen for the downtime, a column of dates is the end of the stop."""
        if column.role in ("start", "downtime") or not self._headings("start"):
            return False
        return column.role == "end" or all(map(is_written_date, column.samples))

    def _current(self, role: str) -> tuple[str, str]:
        """The choice that the reading stands at, with its label unless it is a plain one."""
        question = self.asked.get(role)
        if question and not (question["suggested"] or question.get("reason")):
            return _AS_READ, _("a column to choose")
        if role == "downtime" and not self._headings(role):
            return self._downtime_from_dates()
        headings = self._headings(role) or self._headings(*_STAND_INS.get(role, ()))
        if len(headings) > 1:
            return _AS_READ, " + ".join(headings)
        if headings:
            return str([column.heading for column in self.columns].index(headings[0])), ""
        return _NONE, ""

    def _downtime_from_dates(self) -> tuple[str, str]:
        if not self.has_downtime:
            return _NONE, ""
        starts = self._headings("start_time") or self._headings("start")
        ends = self._headings("end_time") or self._headings("end")
        if starts and ends:
            return _AS_READ, f"{starts[0]} → {ends[0]}"
        return _AS_READ, _("the times of the rows")

    def _choose(self, role: str, options: Options, choice: str) -> Options:
        if choice in ("", _AS_READ):
            return options
        if role == "kind":  # the same code may mean something else in another column
            options = dataclasses.replace(options, kinds={})
        if choice == _NONE:
            for heading in self._headings(role):  # or it would be taken for something else
                options = with_role(options, heading, "")
            return _without(options, role, *filter(self._headings, _STAND_INS.get(role, ())))
        column = self.columns[int(choice)]
        if role == "downtime" and self._is_end(column):
            return with_role(_without(options, role), column.heading, "end")
        return with_role(options, column.heading, role)
