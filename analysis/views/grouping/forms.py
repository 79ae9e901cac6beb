"""The forms of a grouping: what to search for, and adopting what was found."""

import datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from analysis.models.plan import GroupingRun
from analysis.studies.grouping.jobs import Candidate, objection
from analysis.views.choosing import equipment_choice
from equipment.models import Equipment, Plant
from equipment.models.fields import plausible
from fmdsite.forms import DayField, NumberField

_TERMS = ("setup_cost", "budget", "crew_hours", "reliability", "seed")
_FIRST_STOP_WITHIN = datetime.timedelta(days=3653)


def above_zero(value: float) -> None:
    plausible(value)
    if value < 1e-6:
        raise ValidationError(_("Give a number above zero."))


def a_share(value: float) -> None:
    if not 0 < value < 1:
        raise ValidationError(_("Give a number between 0 and 1, such as 0.9."))


def positive(label: Any, help_text: Any = "", **options: Any) -> NumberField:
    return NumberField(label=label, help_text=help_text, validators=[above_zero], **options)


class LineForm(forms.Form):
    """By default the line of the `latest` search, or else the first. Blank is the whole plant."""

    def __init__(self, asked: QueryDict, plant: Plant, latest: GroupingRun | None) -> None:
        lines = plant.equipment.filter(pk__in=plant.equipment.values("parent"))
        usual = next((one for one in lines if latest is None or latest.line == str(one)), None)
        super().__init__({"line": asked.get("line", usual.code if usual else "")})
        self.has_lines = bool(lines)
        self.fields["line"] = equipment_choice(
            plant, _("Whole plant"), lines, label=_("Production line"), required=False
        )

    @property
    def line(self) -> Equipment | None:
        return self.cleaned_data["line"] if self.is_valid() else None


class GroupingForm(forms.Form):
    setup_cost = positive(
        _("Set-up cost of one stop"),
        _("Paid once, however many jobs are done: isolating, cooling, restarting."),
    )
    setup = forms.ChoiceField(
        label=_("This set-up cost is"),
        choices=[
            ("included", _("already in each job's cost")),
            ("on_top", _("on top of each job's cost")),
        ],
        help_text=_("So that it is counted once, and only once."),
    )
    budget = positive(_("Yearly budget"), _("For these jobs and their set-ups."), required=False)
    crew_hours = positive(_("Most crew hours at one stop"), required=False)
    reliability = NumberField(
        label=_("Least reliability"),
        help_text=_("0.9: nine times in ten, no failure before the job."),
        validators=[a_share],
        required=False,
    )
    seed = forms.IntegerField(
        label=_("Seed"),
        help_text=_("The search draws at random. The same seed gives the same result."),
        initial=1,
        min_value=0,
        max_value=999_999,
    )

    def __init__(self, data: Any, run: GroupingRun, candidates: list[Candidate]) -> None:
        """`run` is unsaved, or an earlier one whose terms are offered again."""
        super().__init__(data)
        self.run, self.candidates = run, candidates
        for name in ("setup_cost", "budget") if run.plant.currency else ():
            self.fields[name].label = f"{self.fields[name].label} ({run.plant.currency})"
        earlier = {job[0]: job[1:] for job in run.jobs}
        if run.pk:
            self.initial = {name: getattr(run, name) for name in _TERMS}
            self.initial["setup"] = "included" if run.setup_included else "on_top"
        for one in candidates:
            crew, duration = earlier.get(one.line.id, (one.crew_hours, one.duration))
            self._add_job(one, crew, duration)

    def _add_job(self, one: Candidate, crew: float | None, duration: float | None) -> None:
        fields = {
            "job": forms.BooleanField(label=_("Include"), initial=True, required=False),
            "crew": positive(_("Crew hours"), initial=_short(crew), required=False),
            "duration": positive(_("Duration (h)"), initial=_short(duration), required=False),
        }
        for name, field in fields.items():
            field.widget.attrs["aria-label"] = f"{one.line.code}: {field.label}"
            self.fields[f"{name}_{one.line.id}"] = field

    def jobs(self) -> list[tuple[Any, ...]]:
        return [
            (one.line, *(self[f"{name}_{one.line.id}"] for name in ("job", "crew", "duration")))
            for one in self.candidates
        ]

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if self.errors:
            return values
        chosen = [
            Candidate(line, values[crew.name], values[duration.name])
            for line, included, crew, duration in self.jobs()
            if values[included.name]
        ]
        self.run = GroupingRun(
            plant=self.run.plant,
            line=self.run.line,
            setup_included=values["setup"] == "included",
            jobs=[[one.line.id, one.crew_hours, one.duration] for one in chosen],
            **{name: values[name] for name in _TERMS},
        )
        if reason := objection(chosen, self.run):
            raise ValidationError(reason)
        return values


def _short(hours: float | None) -> float | None:
    return hours and float(f"{hours:.3g}")


class AdoptionForm(forms.Form):
    first_stop = DayField(label=_("First stop on"))
    reason = forms.CharField(label=_("Why"), max_length=2000, required=False)

    def __init__(self, data: Any, plant: Plant) -> None:
        self.today = plant.now().date()
        super().__init__(data, initial={"first_stop": self.today})

    def clean_first_stop(self) -> datetime.date:
        date = self.cleaned_data["first_stop"]
        if abs(date - self.today) > _FIRST_STOP_WITHIN:
            raise ValidationError(_("Choose a date within ten years of today."))
        return date
