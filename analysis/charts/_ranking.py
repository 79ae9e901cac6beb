"""The head of a Pareto as lying bars, which leave room for long names."""

from analysis.charts import theme
from analysis.charts._names import on_two_lines
from analysis.charts.pareto import ZONE_COLOURS, hover_texts
from analysis.studies.pareto import Pareto
from fmdsite._naming import named
from fmdsite.display import percent

_LONGEST_NAME = 32


def ranking_chart(pareto: Pareto, title: str, most: int) -> theme.Chart:
    items = pareto.items.head(most)
    unit = f" ({theme.plain(pareto.unit)})" if pareto.unit else ""
    figure = theme.figure(pareto.measure_label + unit, "", 70 + 24 * len(items), showlegend=False)
    ranks = list(range(len(items)))
    figure.add_bar(
        x=items["value"].tolist(),
        y=ranks,
        orientation="h",
        marker_color=items["zone"].map(ZONE_COLOURS).tolist(),
        text=[percent(share, 0) for share in items["share"].fillna(0)],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="text",
        hovertext=hover_texts(pareto, items),
    )
    labels = zip(items["label"], items["machine_name"], strict=True)
    names = [theme.plain(named(code, name, _LONGEST_NAME)) for code, name in labels]
    figure.update_yaxes(tickvals=ranks, ticktext=names, autorange="reversed", showgrid=False)
    narrow = list(map(on_two_lines, items["label"], items["machine_name"]))
    figure.update_layout(margin={"t": 10, "r": 40}, meta={"narrow": narrow})
    return theme.Chart(title, figure)
