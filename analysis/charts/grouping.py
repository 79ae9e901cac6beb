"""How a genetic algorithm converged, and the front of cost against availability."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts.plan import money_title
from analysis.studies.grouping.results import Arrangement
from analysis.studies.grouping.wording import Reading
from analysis.studies.policy.sentences import days_text
from fmdsite.display import money, percent


def convergence_chart(
    best: Sequence[float | None], median: Sequence[float | None], y_title: str
) -> theme.Chart | None:
    if not any(best):
        return None
    figure, generations = theme.figure(_("Generation"), y_title), list(range(1, len(best) + 1))
    for costs, name, colour in ((median, _("Median"), theme.SKY), (best, _("Best"), theme.INK)):
        figure.add_scatter(x=generations, y=list(costs), name=name, mode="lines", line_color=colour)
    caption = _(
        "The cost of the best plan and of the median plan at each step of the search. A long flat "
        "stretch at the end shows that the search finds nothing better."
    )
    return theme.Chart(_("Convergence of the genetic algorithm"), figure, caption)


def front_chart(reading: Reading, links: Sequence[str] = ()) -> theme.Chart | None:
    """`links` open each point of the front."""
    if reading.choice.availability is None:
        return None
    figure = theme.figure(money_title(_("Cost a year"), reading.currency), _("Availability"))
    figure.update_yaxes(tickformat=".2%")

    def add(
        ways: Sequence[Arrangement], name: str, marker: dict[str, object], **more: object
    ) -> None:
        figure.add_scatter(
            x=[way.cost for way in ways],
            y=[way.availability for way in ways],
            name=name,
            mode="markers",
            marker={"size": 11, **marker},
            hoverinfo="text",
            hovertext=[_hover(way, reading.currency) for way in ways],
            **more,
        )

    front = {"color": theme.BLUE, "size": 7}
    add(reading.result.choices, _("Best trade-offs"), front, meta={"links": list(links)})
    add([reading.choice], _("This plan"), {"color": theme.INK, "symbol": "circle-open", "size": 16})
    add([reading.separate], _("Separate intervals"), {"color": theme.VERMILION, "symbol": "square"})
    caption = _(
        "No plan found is both cheaper and more available than a blue point. Click one to see it. "
        "The machines are taken to be in series, and the jobs of a stop to be done side by side."
    )
    return theme.Chart(_("Cost against availability"), figure, caption)


def _hover(way: Arrangement, currency: str) -> str:
    figures = theme.plain(f"{money(way.cost, currency)} · {percent(way.availability, 2)}")
    return f"{figures}<br>{days_text(way.base_days)}" if any(way.multiples) else figures
