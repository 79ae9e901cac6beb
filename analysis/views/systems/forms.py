"""The builder's forms: one for each group and unit, nested as they are."""

import copy
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from analysis.studies.systems.document import MOST_LEVELS, STANDBYS, Json, Path, walk
from analysis.studies.systems.reading import LONGEST_NAME, Fault, clean_name, name_of
from fmdsite.forms import NumberField


def _number(label: Any, placeholder: Any = "") -> NumberField:
    field = NumberField(label=label, required=False)
    field.widget.attrs["placeholder"] = placeholder
    return field


class NameForm(forms.Form):
    name = forms.CharField(label=_("Name of the system"), max_length=LONGEST_NAME)


class GroupForm(forms.Form):
    name = forms.CharField(label=_("Name of the group"), max_length=LONGEST_NAME, required=False)
    need = _number(_("Members needed"), pgettext_lazy("members needed", "all"))
    standby = forms.ChoiceField(label=_("Standby"), choices=list(STANDBYS.items()), required=False)
    crews = _number(_("Repair crews"), "1")
    switch_failure = _number(_("Failed switch-overs (%)"), "0")
    need_minimal = _number(_("Needed in the minimal regime"))
    need_maximal = _number(_("Needed in the maximal regime"))

    folded = ("switch_failure", "need_minimal", "need_maximal")


class UnitForm(forms.Form):
    equipment = forms.CharField(
        label=_("Machine of the plant"), max_length=LONGEST_NAME, required=False
    )
    name = forms.CharField(label=_("Name"), max_length=LONGEST_NAME, required=False)
    mtbf = _number("MTBF (h)")
    mttr = _number("MTTR (h)")
    count = _number(_("How many"), "1")
    beta = _number(_("Weibull shape β of its TBF"))
    repair_spread = _number(_("Spread of its repairs (σ ÷ MTTR)"))

    folded = ("beta", "repair_spread")


def key_of(path: Path) -> str:
    return "part" + "".join(f"_{at}" for at in path)


def new_group() -> Json:
    return {"standby": "cold", "units": [{}]}


def draft_of(groups: list[Json]) -> list[Json]:
    """A stored system as the forms show it. A draft has the same shape, with values as typed."""
    draft = copy.deepcopy(groups)
    for _path, part in walk(draft):
        if "switch_failure" in part:
            part["switch_failure"] *= 100
    return draft


def posted_draft(posted: QueryDict, above: Path = ()) -> list[Json]:
    parts: list[Json] = []
    while kind := posted.get(key := key_of(path := (*above, len(parts)))):
        is_group = not above or (kind == "group" and len(path) <= MOST_LEVELS)
        names = (GroupForm if is_group else UnitForm).base_fields
        part: Json = {name: posted.get(f"{key}-{name}", "") for name in names}
        parts.append(part | {"units": posted_draft(posted, path)} if is_group else part)
    return parts


def rearrange(draft: list[Json], action: str) -> Path | None:
    """Do what a button asks, such as "remove part_0_1". Gives the part to go to next."""
    verb, _space, key = action.partition(" ")
    parts: dict[Path, Json] = {(): {"units": draft}, **dict(walk(draft))}
    path = next((path for path in parts if key_of(path) == key), None)
    if path is None:
        return None
    inner = parts[path].get("units")
    if verb in ("unit", "group") and inner is not None:
        inner.append(new_group() if verb == "group" or not path else {})
        return (*path, len(inner) - 1)
    if not path:
        return None
    *above, at = path
    siblings = parts[tuple(above)]["units"]
    if verb == "raise" and at:
        siblings.insert(at - 1, siblings.pop(at))
    elif verb == "remove":
        del siblings[at]
    return (*above, max(at - 1, 0)) if siblings else tuple(above)


@dataclass
class Part:
    """A group or a unit, with its form. `members` is None for a unit."""

    path: Path
    form: GroupForm | UnitForm
    members: list["Part"] | None

    @property
    def key(self) -> str:
        return key_of(self.path)

    @property
    def name(self) -> str:
        return name_of(self.values(), self.path)

    @property
    def may_nest(self) -> bool:
        return len(self.path) < MOST_LEVELS

    @property
    def lacks_need(self) -> bool:
        """Whether a group has several members but, saying nothing, needs them all."""
        counts = [member.values().get("count", 1) for member in self.members or []]
        return sum(counts) > 1 and "need" not in self.values()

    @property
    def fields(self) -> list[forms.BoundField]:
        return [field for field in self.form if field.name not in self.form.folded]

    @property
    def folded(self) -> list[forms.BoundField]:
        return [self.form[name] for name in self.form.folded]

    @property
    def unfolded(self) -> bool:
        return any(field.data for field in self.folded)

    def values(self) -> Json:
        """As stored, less what could not be read."""
        self.form.is_valid()
        values = {name: _stored(name, value) for name, value in self.form.cleaned_data.items()}
        if self.members is not None:
            values["units"] = [member.values() for member in self.members]
        return {name: value for name, value in values.items() if value not in (None, "")}


def _stored(name: str, value: Any) -> Any:
    if not isinstance(value, float):
        return clean_name(value)
    value = float(f"{value / 100:.15g}") if name == "switch_failure" else value
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def parts_of(draft: list[Json], above: Path = ()) -> list[Part]:
    parts = []
    for at, typed in enumerate(draft):
        path = (*above, at)
        data = {f"{key_of(path)}-{name}": value for name, value in typed.items()}
        members = parts_of(typed["units"], path) if "units" in typed else None
        form = (UnitForm if members is None else GroupForm)(data, prefix=key_of(path))
        parts.append(Part(path, form, members))
    return parts


def each_part(parts: list[Part]) -> Iterator[Part]:
    for part in parts:
        yield part
        yield from each_part(part.members or [])


def unreadable(parts: list[Part], above: str = "") -> Iterator[Fault]:
    """What was typed and is not a number, or is too long."""
    for part in parts:
        place = f"{above} › {part.name}" if above else part.name
        for key, errors in part.form.errors.items():
            yield Fault(part.path, key, f"{place} › {part.form[key].label}", str(errors[0]))
        yield from unreadable(part.members or [], place)
