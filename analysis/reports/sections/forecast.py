"""The failures to expect over the next year: what the Forecasts page shows by default."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.forecast import forecast_chart
from analysis.reports import freezing
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Sentence
from analysis.reports.subject import Subject
from analysis.studies.forecast import Forecast, NoSeries, forecast_of, series_of, wording
from analysis.studies.forecast.names import REASONS, model_name
from analysis.studies.forecast.series import period_name

_FEWEST_MONTHS = 12


def write(subject: Subject) -> Iterator[Block]:
    try:
        series = series_of(subject.ledger)
        if series.values.size < _FEWEST_MONTHS:
            return
        forecast = forecast_of(series)
    except NoSeries:
        return
    answer = wording.answer_of(forecast)
    yield Sentence(f"{answer.verdict} {answer.detail}", "answer")
    yield from freezing.findings(answer.findings)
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
        freezing.estimates(_("Expected total"), map(forecast.total_by, entries)),
        freezing.estimates(_("Error (RMSE)"), (one.score and one.score.rmse for one in entries)),
        freezing.texts(_("Result"), (REASONS[one.reason] if one.reason else "" for one in entries)),
        caption=table.caption,
    )


SECTION = Section("forecast", gettext_lazy("Forecast of failures"), 65, write)
