"""A track record in sentences and tables that need no statistics."""

from collections import Counter

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats.scoring import Calibration
from analysis.studies._phrases import machines_text
from analysis.studies.answer import Answer, TextTable
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.policy.sentences import days_text, in_days, rough
from analysis.studies.risk._pooled_words import count_text
from analysis.studies.track_record.study import FEWEST_FAILURES, TrackRecord, days_needed
from fmdsite._naming import named
from fmdsite.display import UNKNOWN, day, number, percent

_QUOTED = 0.7  # the band nearest to this chance is quoted, however it fared
_CLOSE = 0.1
_LUCK = 2  # standard deviations
_FAR, _FAR_BY_LUCK = 0.2, 4  # a share, and Poisson deviations: bursts widen those
_LISTED = 20


def risk_answer(record: TrackRecord) -> Answer:
    """How the chances, the ranking and the numbers of failures fared."""
    if not record.trials:
        return _too_short(record)
    how = _(
        "We went back to %(count)s dates, from %(first)s to %(last)s. At each, we gave every "
        "machine its chance of failing within %(span)s, knowing only the history up to that date."
    ) % {
        "count": number(len(record.trials)),
        "first": day(record.trials[0].cut),
        "last": day(record.trials[-1].cut),
        "span": days_text(record.days),
    }
    bands = record.calibration
    if bands.worst is None:
        verdict = _("There are too few cases to tell whether the chances hold.")
        held, findings = "", list[Finding]()
    else:
        quoted = int(np.argmin(np.where(bands.telling, np.abs(bands.said - _QUOTED), np.inf)))
        verdict = _(
            "When we gave a chance of failing of about %(said)s, it happened %(happened)s of the "
            "time."
        ) % _band_values(bands, quoted)
        held, findings = _judgement(bands)
    first, *rest = filter(None, [*_missed_total(record), verdict, held, how])
    return Answer(first, " ".join(rest), findings, _figures(record), _bands_table(bands))


def _missed_total(record: TrackRecord) -> list[str]:
    """What to say first if the number of failures was far off, however well the chances held."""
    expected, actual = record.expected, record.actual
    gap = actual - expected
    if abs(gap) <= max(_FAR * expected, _FAR_BY_LUCK * np.sqrt(max(expected, actual))):
        return []
    if gap > 0:
        verdict = _("We expected too few failures: %(expected)s, where %(actual)s came.")
    else:
        verdict = _("We expected too many failures: %(expected)s, where %(actual)s came.")
    said = [verdict % {"expected": count_text(expected), "actual": number(actual)}]
    worst = max(record.trials, key=lambda trial: (trial.actual - trial.expected) / gap)
    if len(record.trials) > 2 and (worst.actual - worst.expected) / gap > 0.5:
        text = _(
            "Most of that gap is in the %(span)s from %(date)s, which had %(actual)s against "
            "%(expected)s expected."
        )
        values = {"expected": count_text(worst.expected), "actual": number(worst.actual)}
        said.append(text % (values | {"span": days_text(record.days), "date": day(worst.cut)}))
    return said


def too_short_text(length: int, days: int) -> str:
    return _(
        "The history covers %(length)s. Checking predictions made %(span)s ahead takes %(needed)s."
    ) % {
        "length": days_text(length),
        "span": days_text(days),
        "needed": days_text(days_needed(days)),
    }


def _too_short(record: TrackRecord) -> Answer:
    verdict = _("The history is too short to tell how good the predictions are.")
    if not record.failures:
        detail = _("It has no dated failure, so there is no past date to go back to.")
    elif record.length < days_needed(record.days):
        remedy = _("Look fewer days ahead, or import a longer history.")
        detail = f"{too_short_text(record.length, record.days)} {remedy}"
    else:
        detail = _(
            "A check needs at least %(needed)s dated failures, spread over the history. This one "
            "has %(count)s."
        ) % {"count": number(record.failures), "needed": FEWEST_FAILURES}
    return Answer(verdict, detail)


def _band_values(bands: Calibration, band: int) -> dict[str, str]:
    return {"said": percent(bands.said[band], 0), "happened": percent(bands.happened[band], 0)}


def _judgement(bands: Calibration) -> tuple[str, list[Finding]]:
    """A sentence if the chances held, or else a warning on the band that was furthest off."""
    gaps = np.where(bands.telling, np.abs(bands.said - bands.happened), 0)
    if gaps.max() <= _CLOSE:
        return _("Wherever there were enough cases, the chances held to within ten points."), []
    beyond_luck = gaps > _LUCK * np.sqrt(bands.said * (1 - bands.said) / bands.cases)
    if not (beyond_luck & (gaps > _CLOSE)).any():
        return _("Some chances were over ten points off, but on so few cases luck can do that."), []
    band = int(np.argmax(gaps * beyond_luck))
    if bands.said[band] > bands.happened[band]:
        message = _(
            "Chances of about %(said)s were too high: it happened %(happened)s of the time."
        )
    else:
        message = _("Chances of about %(said)s were too low: it happened %(happened)s of the time.")
    remedy = _("Read today's chances of that size with the same margin.")
    return "", [Finding("chances_off", message % _band_values(bands, band), remedy)]


def _figures(record: TrackRecord) -> list[KeyFigure]:
    figures = []
    if top := record.riskiest:
        value = _("%(count)s of %(size)s") % {"count": number(top.failed, 2), "size": top.size}
        luck = number(top.at_random, 2)
        if top.size == 1:
            value, luck = percent(top.failed, 0), percent(top.at_random, 0)
        note = _("against %(count)s when picking at random") % {"count": luck}
        how = _(
            "The first machines on the Risk now page at each past date, averaged over the dates."
        )
        figures.append(KeyFigure(_("Riskiest machines that then failed"), value, note, how))
    happened = _("against %(count)s in fact") % {"count": number(record.actual)}
    how = _("In the whole plant, added up over the spans that followed the past dates.")
    figures.append(KeyFigure(_("Failures expected"), count_text(record.expected), happened, how))
    if record.average_miss is not None:
        figures.append(
            KeyFigure(
                _("Average error on that number"),
                percent(record.average_miss, 0),
                _("over one span of %(span)s") % {"span": days_text(record.days)},
                _("The errors at each date, up or down, divided by the failures that happened."),
            )
        )
    return figures


def _bands_table(bands: Calibration) -> TextTable:
    rows = []
    for band, cases in enumerate(bands.cases):
        edges = {"low": percent(bands.low[band], 0), "high": percent(bands.high[band], 0)}
        values = _band_values(bands, band)
        happened = values["happened"] if bands.telling[band] else _("too few cases")
        failed = number(round(cases * bands.happened[band]))
        rows.append(
            [_("%(low)s to %(high)s") % edges, number(cases), failed, values["said"], happened]
        )
    return TextTable(
        _("The chances that we gave"),
        [_("Chance given"), _("Cases"), _("Then failed"), _("We said"), _("It happened")],
        rows,
        _("A case is one machine at one past date."),
    )


def advice_answer(record: TrackRecord, currency: str | None) -> Answer:
    """For a record with trials. With no `currency`, the costs were supposed: only shares count."""
    date, valid = {"date": day(record.advised_on)}, record.valid_replays
    if not record.replays:
        return Answer(
            _("On %(date)s we would have advised no fixed replacement.") % date,
            _(
                "So nothing was saved, and nothing lost. An interval is advised only for a machine "
                "that wears, and whose costs are known."
            ),
        )
    advised = ngettext(
        "On %(date)s we would have advised an interval for %(count)s machine.",
        "On %(date)s we would have advised an interval for %(count)s machines.",
        len(record.replays),
    ) % (date | {"count": number(len(record.replays))})
    if not valid:
        verdict = _("What the advice would have saved cannot be told.")
        return Answer(verdict, f"{advised} {_left_out(record)}")
    paid = _("It could be checked on %(machines)s, and would have paid on %(paid)s.") % {
        "machines": machines_text(len(valid)),
        "paid": number(sum((one.saving or 0) > 0 for one in valid)),
    }
    detail = f"{advised} {paid} {_left_out(record)}".strip()
    return Answer(_saving_text(record, currency), detail, table=_replays_table(record, currency))


def _saving_text(record: TrackRecord, currency: str | None) -> str:
    if record.gain is None:
        return _("No failure followed, so the advised jobs would all have been wasted.")
    size = percent(abs(record.gain), 0)
    if currency is not None:
        size = f"{size} ({rough(abs(record.saving), currency)})"
    if record.gain >= 0:
        sentence = _(
            "The advised intervals would have saved %(size)s; we had announced %(promised)s."
        )
    else:
        sentence = _(
            "The advised intervals would have cost %(size)s more than waiting for failures; we "
            "had announced a saving of %(promised)s."
        )
    return sentence % {"size": size, "promised": percent(record.promised, 0)}


def _left_out(record: TrackRecord) -> str:
    reasons = Counter(one.invalid for one in record.replays if one.invalid)
    return " ".join(f"{_unchecked(count)} {reason.text}" for reason, count in reasons.most_common())


def _unchecked(count: int) -> str:
    text = ngettext(
        "%(count)s machine could not be checked.", "%(count)s machines could not be checked.", count
    )
    return text % {"count": number(count)}


def _replays_table(record: TrackRecord, currency: str | None) -> TextTable:
    headings = [_("Equipment"), _("Interval advised"), _("Failures that followed")]
    headings += [_("Saving announced"), _("Saving on the failures that followed")]
    largest = sorted(record.valid_replays, key=lambda one: -abs(one.saving or 0))
    rows = []
    for one in largest[:_LISTED]:
        saving = UNKNOWN if one.gain is None else percent(one.gain, 0)
        if currency is not None:
            saving = f"{saving} ({rough(one.saving, currency)})"
        period = in_days(one.period, one.found.case)
        machine = named(one.code, one.name)
        rows.append([machine, period, number(one.failures), percent(one.promised, 0), saving])
    caption = _("Against waiting for each failure. A negative saving is a loss.")
    if len(largest) > _LISTED:
        caption += " " + _("Only the %(count)s largest gains and losses.") % {"count": _LISTED}
    return TextTable(_("Machine by machine"), headings, rows, caption)


def scores_table(record: TrackRecord) -> TextTable:
    share = record.cases["failed"].mean()
    scores = (
        (_("Risk now"), record.brier()),
        (_("Each machine's MTBF alone"), record.brier("by_mtbf")),
        (_("One chance for all machines"), share * (1 - share)),
    )
    return TextTable(
        _("Scores"),
        [_("Chances taken from"), _("Brier score")],
        [[name, number(score)] for name, score in scores],
        _("The mean squared error of the chances: the lower the better, and 0 is perfect."),
    )
