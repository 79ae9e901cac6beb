"""What was said at past dates, in bars beside what happened."""

from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.studies.risk._pooled_words import count_text
from analysis.studies.track_record import TrackRecord
from fmdsite.display import day, number, percent


def chances_chart(record: TrackRecord) -> theme.Chart | None:
    bands = record.calibration
    shown = bands.telling
    if not shown.any():
        return None
    names = [
        f"{100 * low:.0f}–{percent(high, 0)}"
        for low, high in zip(bands.low[shown], bands.high[shown], strict=True)
    ]
    figure = theme.figure(_("Chance given"), _("Machines that fail"), barmode="group")
    for name, shares, colour in (
        (_("We said"), bands.said[shown], theme.SKY),
        (_("It happened"), bands.happened[shown], theme.INK),
    ):
        texts = [percent(share, 0) for share in shares]
        labels = {"text": texts, "textposition": "outside", "hoverinfo": "skip"}
        figure.add_bar(x=names, y=shares, name=name, marker_color=colour, **labels)
    figure.update_xaxes(type="category")
    figure.update_yaxes(tickformat=".0%", range=[0, 1.09])
    caption = _("The chances can be trusted where the two bars of a pair are about as tall.")
    return theme.Chart(_("Did the chances come true?"), figure, caption)


def counts_chart(record: TrackRecord) -> theme.Chart:
    dates = [trial.cut for trial in record.trials]
    figure = theme.figure(_("Date of the prediction"), _("Failures"), barmode="group")
    for name, counts, show, colour in (
        (_("We said"), [trial.expected for trial in record.trials], count_text, theme.SKY),
        (_("It happened"), [trial.actual for trial in record.trials], number, theme.INK),
    ):
        hover = [f"{day(date)}<br>{show(count)}" for date, count in zip(dates, counts, strict=True)]
        labels = {"hovertext": hover, "hoverinfo": "text+name"}
        figure.add_bar(x=dates, y=counts, name=name, marker_color=colour, **labels)
    figure.update_xaxes(type="date", showgrid=False)
    caption = _("In the whole plant, over the span that followed each date.")
    return theme.Chart(_("Failures expected, and those that came"), figure, caption)
