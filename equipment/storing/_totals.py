"""A file's totals as its preview words them, and what in them calls for a second look."""

from collections import Counter

import pandas as pd
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.columns import completed, recorded_downtime
from equipment.importing import Reading
from equipment.importing.reading import Totals
from equipment.models import Content, ImportBatch
from equipment.open_orders import left_open
from fmdsite import display

Figure = dict[str, str]

_MANY_REJECTED = 0.1  # of the rows read
_MANY_PROBLEMS = 0.25  # likewise
_FEWEST_ROWS = 5  # for a share or a sum to say anything
_MACHINES_NAMED = 3


def exactly(value: float | None, unit: str = "") -> str:
    """To the hundredth, like the CMMS's own totals."""
    if value is None:
        return display.UNKNOWN
    digits = len(str(int(abs(value)))) + 2
    return f"{display.number(value, digits)}{display.SPACE}{unit}".rstrip(display.SPACE)


def _figure(label: str, value: str, note: str = "") -> Figure:
    return {"label": label, "value": value, "note": note}


def key_figures(batch: ImportBatch, reading: Reading, open_orders: pd.Series) -> list[Figure]:
    """Withheld while a question proposes no answer: they would rest on no reading at all."""
    if not all(question.has_proposal for question in reading.questions):
        return []
    counts, totals = reading.counts, reading.totals
    rejected = ngettext("%(count)s rejected", "%(count)s rejected", counts.rejected) % {
        "count": display.number(counts.rejected)
    }
    if not counts.rejected:
        rejected = _("none rejected")
    figures = [_figure(_("Rows read"), display.number(counts.read), rejected)]
    if batch.content == Content.HISTORY:
        figures.append(_interventions(reading))
    figures.append(_figure(_("Machines"), display.number(totals.equipment), _commonest(reading)))
    if totals.first:
        until = _("to %(day)s") % {"day": display.day(totals.last)}
        figures.append(_figure(_("Period"), display.day(totals.first), until))
    if batch.content == Content.HISTORY:
        figures.append(_downtime(totals, open_orders))
        figures.append(_sum(_("Cost"), totals.cost, batch.plant.currency))
    return figures


def _interventions(reading: Reading) -> Figure:
    corrective = ngettext(
        "%(count)s corrective", "%(count)s corrective", int(reading.totals.failures or 0)
    ) % {"count": display.number(reading.totals.failures)}
    return _figure(_("Interventions"), display.number(reading.rows["count"].sum()), corrective)


def _commonest(reading: Reading) -> str:
    """A few codes show at a glance whether the column holds machines."""
    codes = reading.rows["equipment"].value_counts().index
    named = [display.isolated(Truncator(code).chars(16)) for code in codes[:_MACHINES_NAMED]]
    return ", ".join(named) + "…" * (len(codes) > _MACHINES_NAMED)


def _sum(label: str, value: float | None, unit: str) -> Figure:
    if value is None:
        return _figure(label, display.UNKNOWN, _("not found"))
    return _figure(label, exactly(value, unit), _("sum of the rows"))


def _downtime(totals: Totals, open_orders: pd.Series) -> Figure:
    figure = _sum(_("Downtime"), totals.downtime, "h")
    if len(open_orders):
        figure["note"] = _("%(hours)s from orders left open") % {
            "hours": display.duration(open_orders.sum())
        }
    return figure


def comparable(totals: Totals, currency: str) -> dict[str, str]:
    """What one answer to a question would give, by label."""
    return {
        _("Machines"): display.number(totals.equipment),
        _("Interventions"): display.number(totals.rows),
        _("Corrective jobs"): display.number(totals.failures),
        _("Period"): _period(totals),
        _("Downtime"): display.duration(totals.downtime),
        _("Cost"): display.money(totals.cost, currency),
        _("Rejected rows"): display.number(totals.rejected),
    }


def _period(totals: Totals) -> str:
    if totals.first is None:
        return display.UNKNOWN
    return f"{display.day(totals.first)} – {display.day(totals.last)}"


def open_order_hours(reading: Reading) -> pd.Series:
    """The recorded downtime of each order that the analyses will take as left open."""
    if not reading.totals.downtime or reading.totals.first is None:
        return pd.Series(dtype=float)
    rows = completed(reading.rows).rename(columns={"equipment": "machine"})
    rows = rows[rows["excluded_reason"] == ""]
    return recorded_downtime(rows)[left_open(rows)].dropna()


def later_differences(reading: Reading, open_orders: pd.Series) -> list[str]:
    """How the overview's failures and downtime will differ from the sums of the rows."""
    rows, sentences = reading.rows, []
    if rows["start_timed"].any() or (reading.totals.downtime and reading.totals.first):
        sentences.append(
            _("The analyses may show less: they count overlapping jobs on a machine as one stop.")
        )
    if len(open_orders):
        text = ngettext(
            "%(count)s order left open (%(hours)s) will not count as downtime.",
            "%(count)s orders left open (%(hours)s) will not count as downtime.",
            len(open_orders),
        )
        hours = display.duration(open_orders.sum())
        sentences.append(text % {"count": display.number(len(open_orders)), "hours": hours})
    if excluded := int((rows["excluded_reason"] != "").sum()):
        text = ngettext(
            "%(count)s row has a reason for exclusion, and will count in no figure.",
            "%(count)s rows have a reason for exclusion, and will count in no figure.",
            excluded,
        )
        sentences.append(text % {"count": display.number(excluded)})
    return sentences


def many_rejected(rejected: int, read: int) -> bool:
    return rejected > _MANY_REJECTED * read


def gravest_doubt(reading: Reading, open_orders: pd.Series) -> str:
    """Why a reading that could be stored may still be the wrong one, or ""."""
    return (
        _rejected_rows(reading)
        or _impossible_downtime(reading.totals, open_orders)
        or _troubled_column(reading)
        or _no_failure(reading.totals)
    )


def _rejected_rows(reading: Reading) -> str:
    counts = reading.counts
    if not many_rejected(counts.rejected, counts.read):
        return ""
    share = display.percent(counts.rejected / counts.read, 0)
    text = _("%(share)s of the rows are rejected, and will be missing from every figure.")
    return f"{text % {'share': share}} {_commonest_problem(reading, rejects=True)[0]}"


def _commonest_problem(reading: Reading, rejects: bool) -> tuple[str, int]:
    """In words, and its number of rows."""
    found = Counter((p.column, p.message) for p in reading.problems if p.rejects == rejects)
    if not found:
        return "", 0
    (column, message), rows = found.most_common(1)[0]
    if not column:
        return message, rows
    text = ngettext(
        "In “%(column)s”, on %(count)s row: %(message)s",
        "In “%(column)s”, on %(count)s rows: %(message)s",
        rows,
    )
    return text % {"column": column, "count": display.number(rows), "message": message}, rows


def _troubled_column(reading: Reading) -> str:
    problem, rows = _commonest_problem(reading, rejects=False)
    if rows < max(_FEWEST_ROWS, _MANY_PROBLEMS * reading.counts.read):
        return ""
    return " ".join([_("A column may be read as the wrong thing."), problem])


def _impossible_downtime(totals: Totals, open_orders: pd.Series) -> str:
    if not (totals.downtime and totals.first and totals.last) or totals.rows < _FEWEST_ROWS:
        return ""
    calendar_hours = 24 * ((totals.last - totals.first).days + 1) * totals.equipment
    if totals.downtime > calendar_hours:
        return _(
            "The downtime is more than these machines could have had over the period. "
            "Check its column and its unit."
        )
    if open_orders.sum() > totals.downtime / 2:
        return _(
            "Most of the downtime comes from orders that stayed open while other failures were "
            "repaired. If that surprises you, check its column and its unit."
        )
    return ""


def _no_failure(totals: Totals) -> str:
    if totals.failures != 0 or not totals.rows:
        return ""
    return _("No row is a failure. Check the type of work, and what its codes mean.")
