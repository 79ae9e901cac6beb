"""What to forecast and how, which lives in the URL; and the file of a series."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from analysis.stats.forecasting.contest import Model
from analysis.studies.forecast import (
    MEASURES,
    Forecast,
    NoSeries,
    Series,
    Settings,
    Step,
    forecast_of,
)
from analysis.studies.forecast.names import MODEL_NAMES
from analysis.studies.forecast.outlook import LONGEST_HORIZON, typed_orders
from analysis.studies.forecast.periods import named_period
from analysis.studies.forecast.reading import read_series
from analysis.studies.forecast.sources import default_upload, history_series, uploaded_series
from analysis.studies.forecast.wording import chance
from analysis.views.choosing import equipment_choice
from analysis.views.selection import PeriodForm
from equipment.importing import Options, UnreadableFile
from equipment.models import Plant

_STEPS = {Step.MONTH.value: _("Month"), Step.QUARTER.value: _("Quarter")}
_FOLDED = ("model", "order", "seasonal", "level", "since", "until")
_ORDER = ("series", "equipment", "measure", "by", "horizon", *_FOLDED)
_MOST_BYTES = 10_000_000


def _example(text: Any) -> forms.TextInput:
    return forms.TextInput({"placeholder": text, "size": 10})


class ForecastForm(PeriodForm):
    series: forms.Field = forms.ModelChoiceField(
        None, label=_("Source"), required=False, empty_label=_("The plant's history")
    )
    measure = forms.ChoiceField(
        label=_("Measure"), choices=MEASURES, initial="failures", required=False
    )
    by = forms.ChoiceField(label=_("By"), choices=_STEPS, initial="month", required=False)
    horizon = forms.IntegerField(
        label=_("Periods ahead"), required=False, min_value=1, max_value=LONGEST_HORIZON
    )
    model = forms.ChoiceField(label=_("Model"), required=False)
    level = forms.TypedChoiceField(
        label=_("Prediction interval"), coerce=int, initial=90, required=False
    )
    order = forms.CharField(
        label=_("SARIMA orders p,d,q"), required=False, widget=_example(_("automatic"))
    )
    seasonal = forms.CharField(
        label=_("Seasonal P,D,Q,s"), required=False, widget=_example(_("automatic"))
    )

    def __init__(self, request: HttpRequest, plant: Plant) -> None:
        data = request.GET.copy()
        super().__init__(data)
        self.plant, uploads = plant, plant.uploaded_series.all()
        if "series" not in data and (default := default_upload(plant)):
            data["series"] = str(default.pk)
        self.stored = next((one for one in uploads if str(one.pk) == data.get("series")), None)
        fields: dict[str, Any] = self.fields
        fields["series"].queryset = uploads
        fields["equipment"] = equipment_choice(
            plant, _("The whole plant"), label=_("Equipment"), required=False
        )
        fields["level"].choices = [(level, chance(level / 100)) for level in (90, 80, 95)]
        fields["model"].choices = [("", _("The best on past periods")), *MODEL_NAMES.items()]
        for name in self._idle_fields(bool(uploads)):
            del fields[name]
        step = self.stored and uploaded_series(self.stored).step
        self.step = Step.QUARTER if Step.QUARTER in (step, data.get("by")) else Step.MONTH
        fields["horizon"].widget.attrs["placeholder"] = self.step.season
        self.order_fields(_ORDER)

    @property
    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in _FOLDED]

    @property
    def folded_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in _FOLDED]

    @property
    def unfolded(self) -> bool:
        return any(str(one.data or "") not in ("", str(one.initial)) for one in self.folded_fields)

    def _idle_fields(self, uploads: bool) -> list[str]:
        idle = ["series"] * (not uploads and not self.data.get("series"))
        if self.data.get("model") != Model.SARIMA:
            idle += ["order", "seasonal"]
        if self.stored:
            idle += ["equipment", "measure", "since", "until"]
            idle += ["by"] * (uploaded_series(self.stored).step == Step.QUARTER)
        return idle

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        try:
            cleaned["orders"] = typed_orders(cleaned.get("order"), cleaned.get("seasonal"))
        except ValueError as error:
            raise ValidationError(str(error)) from error
        return cleaned

    def forecast(self) -> Forecast:
        return forecast_of(self._series(), self._settings())

    def _series(self) -> Series:
        if self.stored:
            return uploaded_series(self.stored, self.step)
        equipment, measure = self.chosen("equipment"), self.chosen("measure")
        return history_series(self.plant, equipment, self.period, measure, self.step)

    def _settings(self) -> Settings:
        model, orders = self.chosen("model"), self.cleaned_data["orders"]
        level = self.chosen("level") / 100
        return Settings(self.chosen("horizon"), Model(model) if model else None, orders, level)


class UploadForm(forms.Form):
    """Once valid, `found` holds the file's series by the name under which to store each."""

    file = forms.FileField(label=_("Excel or CSV file"))
    name = forms.CharField(
        label=_("Name"),
        required=False,
        max_length=60,
        help_text=_("By default, the column's heading. A series of the same name is replaced."),
    )
    first = forms.CharField(
        label=_("First period"),
        required=False,
        help_text=_("Only for a bare list of values: 2024-03 or 2024Q1."),
    )

    def __init__(self, request: HttpRequest, plant: Plant) -> None:
        super().__init__(*((request.POST, request.FILES) if request.method == "POST" else ()))
        self.plant = plant
        self.found: dict[str, Series] = {}

    def clean_first(self) -> Any:
        text = self.cleaned_data["first"]
        period = named_period(text)
        if text and period is None:
            raise ValidationError(_("Write a month as 2024-03, or a quarter as 2024Q1."))
        return period

    def clean(self) -> None:
        if self.errors:
            return
        file, name, first = (self.cleaned_data[key] for key in ("file", "name", "first"))
        try:
            if file.size > _MOST_BYTES:
                raise NoSeries(
                    _("This file is too large for a series. Keep only the series' sheet.")
                )
            columns = read_series(file.read(), Options(), self.plant.now(), first)
        except (NoSeries, UnreadableFile) as error:
            self.add_error("file", str(error))
            return
        for series in columns:
            own = f"{name} · {series.name}" if len(columns) > 1 else name
            self.found[own if name else series.name] = series
