"""How the risk and the advice would have fared on the plant's own past."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from analysis.charts._track_record import chances_chart, counts_chart
from analysis.studies.ledger import plant_ledger
from analysis.studies.policy import Overrides
from analysis.studies.track_record import track_record
from analysis.studies.track_record._words import advice_answer, risk_answer, scores_table
from analysis.views.risk import SpanForm
from analysis.views.selection import page_result
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.caching import Topic, plant_stamp
from fmdsite.forms import NumberField


class _TrackRecordForm(SpanForm):
    ratio = NumberField(
        label=_("Cost of a failure, in planned replacements"),
        required=False,
        min_value=1,
        max_value=10_000,
    )

    @property
    def supposed(self) -> float | None:
        self.is_valid()
        return self.cleaned_data.get("ratio")


def _shown(plant: Plant, days: int, ratio: float | None) -> dict[str, object]:
    def work() -> dict[str, object]:
        costs = {"corrective_cost": ratio, "preventive_cost": 1.0} if ratio else {}
        record = track_record(plant_ledger(plant), days, Overrides(values=costs))
        if not record.trials:
            return {"answer": risk_answer(record)}
        return {
            "answer": risk_answer(record),
            "charts": [chances_chart(record), counts_chart(record)],
            "advice": advice_answer(record, None if ratio else plant.currency),
            "scores": scores_table(record),
        }

    name = "track record", days, ratio
    return page_result(plant, name, work, plant_stamp(plant, Topic.CHOICES))


@plant_view()
def _track_record_page(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = _TrackRecordForm(request.GET)
    context = {"plant": plant, "form": form} | _shown(plant, form.span, form.supposed)
    return render(request, "analysis/track_record.html", context)


urlpatterns = [path("plants/<int:plant_id>/track-record/", _track_record_page, name="track_record")]
