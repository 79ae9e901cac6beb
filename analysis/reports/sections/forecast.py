"""The next year: what the Forecasts page shows by default."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.forecast import forecast_chart
from analysis.reports import freezing
from analysis.reports._doubts import doubts
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Sentence
from analysis.reports.subject import Subject
from analysis.studies.forecast import Forecast, NoSeries, forecast_of, series_of, wording
from analysis.studies.forecast.names import REASONS, model_name
from analysis.studies.forecast.series import period_name
from analysis.studies.forecast.sources import default_upload, uploaded_series


def write(subject: Subject) -> Iterator[Block]:
    plant = subject.ledger.history.plant
    stored = default_upload(plant) if plant else None
    try:
        series = uploaded_series(stored) if stored else series_of(subject.ledger)
        if series.values.size < series.step.season:
            return
        forecast = forecast_of(series)
    except NoSeries:
        return
    answer = wording.answer_of(forecast)
    yield Sentence(answer.verdict, "answer")
    yield from doubts(answer.findings)
    yield from freezing.figures(answer.figures)
    yield from freezing.charts(forecast_chart(forecast))
    yield from _tables(forecast)


def _tables(forecast: Forecast) -> Iterator[Block]:
    table, entries = wording.periods_table(forecast), forecast.contest.entries.values()
    columns = zip(*forecast.estimates, forecast.total, strict=True)
    yield from freezing.tables(
        table.title,
        freezing.texts(table.headings[0], [*map(period_name, forecast.periods), _("Total")]),
        *map(freezing.estimates, table.headings[1:], columns),
        printed=0,
        caption=table.caption,
    )
    table = wording.models_table(forecast)
    yield from freezing.tables(
        table.title,
        freezing.texts(_("Model"), map(model_name, entries)),
        freezing.estimates(_("Expected total"), map(forecast.expected_by, entries)),
        freezing.estimates(_("Error (RMSE)"), (one.score and one.score.rmse for one in entries)),
        freezing.texts(_("Result"), (REASONS[one.reason] if one.reason else "" for one in entries)),
        printed=0,
        caption=table.caption,
    )


SECTION = Section("forecast", gettext_lazy("Forecast"), 65, write, needs_history=False)
