"""What each machine's job saves, and how sure that is."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts._names import name_bars
from analysis.charts.thinning import noting_first
from analysis.studies.plan import Plan
from analysis.studies.plan.wording import action
from analysis.studies.policy.sentences import rough
from fmdsite._naming import named

MOST_BARS = 20


def money_title(title: str, currency: str) -> str:
    return f"{title} ({theme.plain(currency)})" if currency else title


def savings_chart(plan: Plan, links: Sequence[str] = ()) -> theme.Chart | None:
    """`links` are those of the plan's first priced jobs, in its order."""
    jobs = [line for line in plan.priced if line.period]
    lines = jobs[:MOST_BARS]
    if len(lines) < 2:
        return None
    figure = theme.figure("", money_title(_("Yearly saving"), plan.currency), 320, showlegend=False)
    places = list(range(len(lines)))
    figure.add_bar(
        x=places,
        y=[line.saving for line in lines],
        marker_color=theme.SKY,
        hoverinfo="text",
        hovertext=[
            f"<b>{theme.plain(named(line.code, line.name))}</b><br>{action(line)}<br>"
            + theme.plain(rough(line.saving, plan.currency))
            for line in lines
        ],
        meta={"links": list(links)},
    )
    for place, line in enumerate(lines):
        if line.yearly and line.yearly.saving_low is not None:
            ends = [line.yearly.saving_low, line.yearly.saving_high]
            figure.add_scatter(
                x=[place, place], y=ends, mode="lines", line_color=theme.INK, hoverinfo="skip"
            )
    name_bars(figure, ((line.code, line.name) for line in lines))
    caption = _(
        "Each bar is the saving against running to failure. The line is its likely range (9 "
        "chances in 10)."
    )
    caption = noting_first(caption, len(jobs), MOST_BARS)
    return theme.Chart(_("Where the saving comes from"), figure, caption)
