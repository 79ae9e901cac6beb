"""When each intervention started and ended, and how long the machine was down."""

from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.importing.fields import Fields
from equipment.importing.fields.moments import UNSURE, Moments, Times
from equipment.importing.fields.quantities import Quantities
from equipment.importing.guessing._sums import is_stop_flag
from equipment.importing.guessing.mapping import column_flag
from equipment.importing.guessing.scores import SURE
from equipment.importing.reading import Choice, Question, some
from equipment.importing.tables.table import END
from equipment.importing.values.dates import NONE
from equipment.importing.values.labels import parse_flag
from equipment.importing.vocabulary.headings import understand
from fmdsite.display import number

_BATCH = 5  # orders of different days, closed on one
_RARE = 0.1  # of the rows
_INSTANT, _LONG_OPEN, _WEEK = 0.06, 72, 168  # hours


def read_stops(fields: Fields, quantities: Quantities, dated: bool) -> dict[str, Any]:
    moments = Moments(fields)
    start = moments.times("start", needed=dated and not fields.verbatim)
    end = _ends(fields, moments, start)
    start = _from_midnight(fields, start, end)
    start, end = start.beside(end), end.beside(start)
    elapsed = np.where(start.timed & end.timed, (end.seconds - start.seconds) / 3600, np.nan)
    shift = np.nan_to_num(moments.offsets("end") - moments.offsets("start"))
    elapsed -= shift
    downtime = quantities.hours("downtime", elapsed)
    # The rows hold wall-clock times, so a stop across a change of clocks must state its length.
    downtime = np.where(np.isnan(downtime) & (shift != 0), elapsed, downtime)
    if not fields.verbatim:
        differs = abs(downtime - elapsed) > np.maximum(0.11, 0.05 * elapsed)
        message = _("The downtime differs from end minus start. The downtime is used.")
        fields.report(differs, fields.heading("downtime"), message)
        _doubt_stated(fields, downtime, elapsed)
        end = end.without(_batch_closures(fields, start, end, np.isnan(downtime), elapsed))
        end = end.without(_kept_running(fields, np.isnan(downtime) & end.known))
        _tell_source(fields, start, end, np.isnan(downtime) & ~fields.rejected)
        unstated = np.isnan(downtime) & end.timed & start.timed
        _doubt_ends(fields, elapsed[unstated], unstated.sum() > (~np.isnan(downtime)).sum())
    ttr = quantities.hours("ttr", elapsed)
    return {
        "start": start.dates,
        "start_timed": start.timed,
        "end": end.dates,
        "end_timed": end.timed,
        "downtime": downtime,
        "ttr": np.where(np.isnan(ttr), _repair_hours(fields, moments, start, end), ttr),
        "labour_hours": quantities.hours("labour_hours"),
    }


def _from_midnight(fields: Fields, start: Times, end: Times) -> Times:
    """Among stops with their times, a rare one with two bare dates runs from midnight."""
    bare = (start.clocks == UNSURE) & (end.clocks == UNSURE) & (end.days > start.days)
    if not 0 < bare.sum() <= max(1, _RARE * end.known.sum()) or not (start.timed & end.timed).any():
        return start
    text = ngettext(
        "A stop with no time at either end runs from midnight to midnight: row %(rows)s.",
        "A stop with no time at either end runs from midnight to midnight: rows %(rows)s.",
        int(bare.sum()),
    )
    fields.notes.assume(text % {"rows": some(fields.table.rows[bare].tolist())})
    return Times(start.days, np.where(bare, 0, start.clocks))


def _ends(fields: Fields, moments: Moments, start: Times) -> Times:
    end, heading = moments.times("end"), fields.heading("end")
    if not fields.has("end"):
        end, heading = moments.range_ends("start"), fields.heading("start")
    if not fields.has("end") and fields.has("end_time"):
        clocks, heading = moments.clocks("end_time"), fields.heading("end_time")
        if not (clocks > 0).any():  # 00:00:00 is what a system writes for no time
            return end
        overnight = ~end.known & start.timed & (clocks != NONE) & (clocks < start.clocks)
        days = np.where(end.known, end.days, start.days + overnight)
        end = Times(days, clocks).where(start.known & (clocks != NONE), end)
        if overnight.any():
            fields.notes.assume(
                ngettext(
                    "On %(count)s row, the end time is before the start time: the stop ends the "
                    "next day.",
                    "On %(count)s rows, the end time is before the start time: the stop ends the "
                    "next day.",
                    int(overnight.sum()),
                )
                % {"count": number(overnight.sum())}
            )
    both = start.timed & end.timed
    put_back = 3600 * np.nan_to_num(moments.offsets("start") - moments.offsets("end"))
    early = (
        start.known
        & end.known
        & np.where(both, end.seconds + put_back < start.seconds, end.days < start.days)
    )
    fields.discard(early, heading, _("The end is before the start."))
    return end.without(early)


def _repair_hours(fields: Fields, moments: Moments, start: Times, end: Times) -> np.ndarray:
    """From the start of the repair, which may come long after the failure, to its end."""
    if fields.has("repair_start"):
        begun = moments.times("repair_start").beside(end)
    elif fields.has("repair_start_time"):
        clocks = moments.clocks("repair_start_time")
        next_day = start.timed & (clocks < start.clocks)
        begun = Times(np.where(start.known, start.days + next_day, NONE), clocks)
    else:
        return np.full(len(start.days), np.nan)
    done = moments.times("repair_end") if fields.has("repair_end") else end
    hours = np.where(begun.timed & done.timed, (done.seconds - begun.seconds) / 3600, np.nan)
    heading = fields.heading("repair_start") or fields.heading("repair_start_time")
    fields.discard(hours < 0, heading, _("The end is before the start."))
    if (hours >= 0).any():
        text = _("The TTR runs from “%(heading)s” to the end of the repair.")
        fields.notes.assume(text % {"heading": heading})
    return np.where(hours < 0, np.nan, hours)


def _batch_closures(
    fields: Fields, start: Times, end: Times, unstated: np.ndarray, elapsed: np.ndarray
) -> np.ndarray:
    """Old orders closed on one day: their ends say when the paperwork was done."""
    rows = np.flatnonzero(unstated & (elapsed > _LONG_OPEN) & ~fields.rejected)
    closed = np.zeros(len(elapsed), dtype=bool)
    if len(rows) < _BATCH:
        return closed
    days = pd.Series(start.days[rows]).groupby(end.days[rows])
    usual = np.median(np.unique(end.days[end.known], return_counts=True)[1])
    crowded = days.transform("size") > 3 * usual
    all_at_once = days.transform("size") > end.known.sum() / 3
    closed[rows] = (days.transform("nunique") >= _BATCH) & (crowded | all_at_once)
    message = _("Many old orders were closed on this day, so it is not the end of a stop.")
    fields.discard(closed, fields.heading("end"), message)
    return closed


def _kept_running(fields: Fields, unstated: np.ndarray) -> np.ndarray:
    """The rows whose work did not stop the machine: their ends are not those of stops."""
    rows = np.zeros(len(unstated), dtype=bool)
    for heading, cells in fields.columns("was_a_stop"):
        if is_stop_flag(heading):
            rows = unstated & cells.map(lambda value: parse_flag(value, "") == 0, bool)
    if rows.any():
        text = ngettext(
            "On %(count)s row where “%(heading)s” says no, there is no downtime.",
            "On %(count)s rows where “%(heading)s” says no, there is no downtime.",
            int(rows.sum()),
        )
        fields.notes.assume(
            text % {"heading": fields.heading("was_a_stop"), "count": number(rows.sum())}
        )
    return rows


def _doubt_stated(fields: Fields, downtime: np.ndarray, elapsed: np.ndarray) -> None:
    """A downtime may hold some waiting too, but is not many times end minus start throughout."""
    both, heading = (downtime > 0) & (elapsed > 0), fields.heading("downtime")
    if both.sum() < 3 or "downtime" in fields.options.columns:
        return
    if np.median(downtime[both] / elapsed[both]) > 5 and not fields.notes.questions:
        text = _("“%(heading)s” is far longer than end minus start. Is it the downtime?")
        choices = (
            Choice(heading, _("Yes, this is the downtime")),
            Choice("", _("No, do not use this column")),
        )
        proposal = "", _("The start and the end say otherwise.")
        if understand(heading).scores.get("downtime", 0) >= SURE:
            proposal = heading, _("Its heading says so.")
        flag = column_flag("downtime", optional=True)
        text %= {"heading": heading}
        fields.notes.ask(Question(text, choices, flag, "columns", "downtime", *proposal))


def _doubt_ends(fields: Fields, elapsed: np.ndarray, mostly: bool) -> None:
    """From an order's creation to its closing is paperwork: a minute for some, weeks for others.

    `elapsed` is end minus start where that is the downtime, which it `mostly` may be.
    """
    heading = fields.heading("end")
    if heading in ("", END) or "end" in fields.options.columns or len(elapsed) < 3:
        return
    notions = understand(heading).notions | understand(fields.heading("start")).notions
    of_a_stop = bool(notions & {"failure", "stop", "downtime"})
    of_an_order = bool(notions & {"created", "close"}) and not of_a_stop
    if not (reason := _sign_of_paperwork(elapsed, of_an_order, of_a_stop, mostly)):
        return
    text = _("Was the machine down all the time from “%(start)s” to “%(heading)s”?")
    text %= {"start": fields.heading("start"), "heading": heading}
    choices = (
        Choice(heading, _("Yes, this is the downtime")),
        Choice("", _("No, do not use this column")),
    )
    proposed = ""
    if of_a_stop:
        proposed, reason = heading, _("The stops would be long, but the headings speak of stops.")
    flag = column_flag("end", optional=True)
    fields.notes.ask(Question(text, choices, flag, "columns", "end", proposed, reason))


def _sign_of_paperwork(
    elapsed: np.ndarray, of_an_order: bool, of_a_stop: bool, mostly: bool
) -> str:
    usual = np.median(elapsed)
    if usual > (_LONG_OPEN if of_an_order else _WEEK):
        return _("The usual stop would last %(days).0f days.") % {"days": usual / 24}
    if of_a_stop or not mostly:
        return ""
    long, instant = (elapsed > _WEEK).mean(), (elapsed < _INSTANT).mean()
    if long > 0.1 and long + instant > 0.3 and (instant > 0.1 or len(elapsed) >= 10):
        return _("Many stops would last weeks, or only a minute or two.")
    if of_an_order:
        return _("These dates say when an order was opened or closed.")
    return ""


def _tell_source(fields: Fields, start: Times, end: Times, unstated: np.ndarray) -> None:
    if (unstated & start.timed & end.timed).any():
        fields.notes.assume(_("Where no downtime is stated, it is end minus start."))
    if (unstated & end.known & ~(start.timed & end.timed)).any():
        fields.notes.assume(
            _("Dates with no time of day give no downtime: orders are often closed long after.")
        )
