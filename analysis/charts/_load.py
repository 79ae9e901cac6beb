"""The work that the plan gives each trade, week by week."""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.charts import theme
from analysis.studies.tasks._year import Load, Week
from fmdsite.display import number


def load_chart(load: Load, weeks: Sequence[Week], links: Sequence[str] = ()) -> theme.Chart | None:
    """`links` are those of the weeks."""
    if not load.total.any():
        return None
    title = _("Hours of work") if load.in_hours else _("Number of jobs")
    figure = theme.figure("", title, 320, barmode="stack", showlegend=True)
    mondays = [week.monday.isoformat() for week in weeks]
    for trade, weekly in load.by_trade.items():
        name = theme.plain(trade, 30)
        figure.add_bar(
            x=mondays,
            y=weekly.tolist(),
            name=name,
            hoverinfo="text",
            hovertext=[
                _("Week %(week)s") % {"week": week.number} + f"<br>{name} · {number(amount)}"
                for week, amount in zip(weeks, weekly.tolist(), strict=True)
            ],
            meta={"links": list(links)},
        )
    caption = _("A routine's trade is proposed from its words. Open a task to change it.")
    if not load.in_hours:
        caption += " " + _("Give the tasks their hours of work to see the load in hours.")
    elif load.untimed:
        untimed = ngettext(
            "%(count)s task has no hours of work, and is left out.",
            "%(count)s tasks have no hours of work, and are left out.",
            load.untimed,
        )
        caption += " " + untimed % {"count": number(load.untimed)}
    return theme.Chart(_("Load by trade and week"), figure, caption)
