"""The forecast page, its spreadsheet, and the series that are uploaded for it."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from analysis.charts.forecast import correlation_charts, forecast_chart
from analysis.studies.forecast import Forecast, NoSeries, wording
from analysis.studies.forecast.sources import store_series
from analysis.views.forecast.forms import ForecastForm, UploadForm
from analysis.views.selection import page_result
from equipment.models import Plant
from equipment.views.editing import delete
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.spreadsheets import table_response


@plant_view()
def forecast_page(request: HttpRequest, plant: Plant) -> HttpResponseBase:
    if not (plant.interventions.exists() or plant.uploaded_series.exists()):
        return render(request, "analysis/forecast/page.html", {"plant": plant})
    form = ForecastForm(request, plant)
    context: dict[str, Any] = {"plant": plant, "form": form}
    try:
        if form.is_valid() and request.GET.get("form") == "xlsx":
            return _spreadsheet(form.forecast())
        context |= _kept(form) if form.is_valid() else {}
    except NoSeries as refusal:
        context["refusal"] = str(refusal)
    return render(request, "analysis/forecast/page.html", context)


def _kept(form: ForecastForm) -> dict[str, Any]:
    """The history's forecast is kept until the record or the day changes."""
    if form.stored:
        return _shown(form.forecast())
    name = ("forecast", *sorted(form.data.items()))
    return page_result(form.plant, name, lambda: _shown(form.forecast()), form.plant.now().date())


def _shown(forecast: Forecast) -> dict[str, Any]:
    answer = wording.answer_of(forecast)
    return {
        "answer": answer,
        "lead": replace(answer, findings=answer.findings[:1]),  # the others go under the chart
        "chart": forecast_chart(forecast),
        "models": wording.models_table(forecast),
        "residuals": wording.residual_verdict(forecast),
        "correlations": correlation_charts(forecast),
    }


def _spreadsheet(forecast: Forecast) -> HttpResponseBase:
    series, table = forecast.series, wording.periods_table(forecast)
    lines: list[list[Any]] = [
        [str(period), float(value), None, None, None]
        for period, value in zip(series.periods(), series.values, strict=True)
    ]
    names = [*map(str, forecast.periods), _("Total")]
    for name, estimate in zip(names, [*forecast.estimates, forecast.total], strict=True):
        lines.append([name, None, *(round(value, 2) for value in estimate)])
    headings = [table.headings[0], wording.labelled(series), *table.headings[1:]]
    return table_response(_("Forecast"), "xlsx", headings, lines)


@plant_view(Role.EDITOR)
def series_upload(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = UploadForm(request, plant)
    if not form.is_valid():
        return render(request, "analysis/forecast/upload.html", {"plant": plant, "form": form})
    with transaction.atomic():
        saved = [store_series(plant, series, name) for name, series in form.found.items()]
    for (stored, new), series in zip(saved, form.found.values(), strict=True):
        text = _("Saved: %(what)s.") if new else _("Replaced: %(what)s.")
        notes = [finding.message for finding in series.findings]
        level = messages.WARNING if notes else messages.SUCCESS
        messages.add_message(request, level, " ".join([text % {"what": stored}, *notes]))
    return redirect(saved[0][0])


@plant_view(Role.EDITOR)
def series_delete(request: HttpRequest, plant: Plant, series_id: int) -> HttpResponse:
    stored = get_object_or_404(plant.uploaded_series, pk=series_id)
    then = reverse("forecast", args=[plant.pk])
    return delete(request, stored, back=stored.get_absolute_url(), then=then)


_ROOT = "plants/<int:plant_id>/forecasts/"
urlpatterns = [
    path(_ROOT, forecast_page, name="forecast"),
    path(f"{_ROOT}upload/", series_upload, name="series_upload"),
    path(f"{_ROOT}<int:series_id>/delete/", series_delete, name="series_delete"),
]
