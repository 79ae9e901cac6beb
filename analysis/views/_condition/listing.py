"""A list of points, for the plant's page and a machine's tab."""

from dataclasses import dataclass

from django.core.paginator import Paginator
from django.http import HttpRequest

from analysis.models.condition import MeasuringPoint
from analysis.studies.answer import Answer
from analysis.studies.condition import _words
from analysis.studies.condition._of_plant import Watched
from analysis.studies.condition._study import date_of
from fmdsite import display

_PAGE = 50


@dataclass(frozen=True)
class Line:
    point: MeasuringPoint
    state: str
    state_name: str
    value: str
    read_on: str
    reaches: str
    bounds: str
    next_reading: str


def listing(request: HttpRequest, found: list[Watched]) -> dict[str, object]:
    page = Paginator(found, _PAGE).get_page(request.GET.get("points"))
    detail = ""
    if found and (found[0].condition.is_alert or found[0].condition.doubted):
        point, worst = found[0]
        detail = f"{point.equipment} · {_words.verdict_of(worst)} {_words.advice_of(worst)}"
    answer = Answer(_words.headline([each.condition for each in found]), detail)
    return {"answer": answer, "page": page, "lines": [_line(each) for each in page]}


def _line(watched: Watched) -> Line:
    point, condition = watched
    readings, reach = condition.readings, condition.reaches_limit
    read = bool(len(readings.values))
    return Line(
        point,
        condition.state,
        _words.state_name(condition.state),
        _words.measured(readings.values[-1] if read else None, point.unit),
        display.day(date_of(readings.days[-1])) if read else "",
        display.day(reach and reach.day),
        _words.bounds(reach) if reach else "",
        _words.when_to_read(condition),
    )
