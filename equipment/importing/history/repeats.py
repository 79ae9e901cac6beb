"""Rows that repeat one intervention, for each technician or part, and exact duplicates."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment._grades import WORK_DETAILS
from equipment.columns import COST_PARTS, TEXTS, elapsed_hours
from equipment.importing.fields import Fields
from equipment.importing.reading import Choice, Question, some
from equipment.importing.tables import SHEET
from equipment.importing.values.letters import ZERO
from equipment.importing.vocabulary.headings import understand
from fmdsite.display import number

_ADDED = ("labour_hours", *COST_PARTS, "total_cost")
_SAME = ("equipment", "start", "end", "kind", "component", "mode", "cause")
_DIGIT = re.compile(r"\d")
_BY_CHANCE = 0.1  # the share of jobs that may be two alike ones, folded by mistake
_LINES = ("technician", "part")


def group_ids(columns: Iterable[np.ndarray | pd.Series], size: int) -> np.ndarray:
    """A number for each row, equal for the rows that are equal in all the columns."""
    ids = np.zeros(size, dtype=np.int64)
    for column in columns:
        codes, distinct = pd.factorize(column, use_na_sentinel=False)
        ids, groups = pd.factorize(ids * len(distinct) + codes)
        if len(groups) == size:
            break
    return ids


def exact_copies(fields: Fields, rows: pd.DataFrame) -> np.ndarray:
    """The rows that equal an earlier one in every cell."""
    columns = (
        cells.codes[rows.index] for name, cells in fields.table.columns.items() if name != SHEET
    )
    return pd.Series(group_ids(columns, len(rows))).duplicated().to_numpy()


def fold_repeats(fields: Fields, rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each intervention. The index of `rows` is their position in the table."""
    if fields.options.repeats == "keep" or rows.empty:
        return rows
    numbered = _is_numbered(rows)
    ids = np.where(
        numbered, _by_order(fields, rows), len(rows) + _by_likeness(fields, rows, ~numbered)
    )
    repeated = pd.Series(ids).duplicated(keep=False).to_numpy()
    if not repeated.any():
        return rows
    folded = _folded(fields, rows[repeated], ids[repeated])
    fields.notes.assume(
        ngettext(
            "Rows that repeat one intervention, for another technician or part, count once: "
            "%(rows)s rows make %(count)s intervention.",
            "Rows that repeat one intervention, for another technician or part, count once: "
            "%(rows)s rows make %(count)s interventions.",
            len(folded),
        )
        % {"rows": number(repeated.sum()), "count": number(len(folded))}
    )
    return pd.concat([rows[~repeated], folded]).sort_index()


def _is_numbered(rows: pd.DataFrame) -> np.ndarray:
    """ "Verbal" or "none" is no order that rows could share."""
    orders = np.asarray(rows["work_order"])
    first_letters = orders.astype("U4").view(np.uint32).reshape(-1, 4)  # they settle most orders
    numbered = np.asarray((first_letters - ZERO < 10).any(axis=1))
    left = ~numbered & (orders != "")
    numbered[left] = [bool(_DIGIT.search(order)) for order in orders[left]]
    return numbered


def _varies(values: pd.Series, ids: np.ndarray) -> pd.Series:
    """For each group of several known values, whether they differ."""
    groups = values.groupby(ids)
    return (groups.nunique() > 1)[groups.count() > 1]


def _by_order(fields: Fields, rows: pd.DataFrame) -> np.ndarray:
    """One order is one intervention, unless its rows are stops of their own at other times."""
    orders = group_ids([rows["work_order"], rows["equipment"], rows["kind"]], len(rows))
    if orders.max() + 1 == len(rows) or not fields.has("work_order"):
        return orders
    by_start = group_ids([orders, rows["start"]], len(rows))
    downtime = rows["downtime"].where(rows["downtime"] > 0)
    firsts = ~pd.Series(by_start).duplicated().to_numpy()
    stated = _varies(downtime[firsts], orders[firsts])
    starts = rows["start"].groupby(orders)
    brief = (starts.transform("max") - starts.transform("min") <= pd.Timedelta(days=14)).to_numpy()
    lines = any(fields.has(role) for role in _LINES)
    costs = _varies(rows["total_cost"][firsts], orders[firsts])
    repeating = stated if len(stated) else costs
    together = (
        repeating.mean() < 0.5 if len(repeating) else lines or _are_steps(fields, rows, orders)
    )
    brief = brief & ~np.isin(orders, stated.index[stated])
    return group_ids([np.where(brief & together, orders, len(rows) + by_start)], len(rows))


def _are_steps(fields: Fields, rows: pd.DataFrame, orders: np.ndarray) -> bool:
    """Whether an order has a row for each status that it went through."""
    statuses = _varies(pd.Series(_line(fields, rows, "status")), orders)
    return bool(statuses.mean() > 0.8)


def _by_likeness(fields: Fields, rows: pd.DataFrame, unnumbered: np.ndarray) -> np.ndarray:
    """With no order number: the same stop, and a difference only in who worked or what was used."""
    alone = np.arange(len(rows))
    if not unnumbered.any():
        return alone
    shifts = [
        cells.codes[rows.index]
        for heading, cells in fields.table.columns.items()
        if understand(heading).notions == {"shift"}
    ]
    ids = group_ids([unnumbered, *(rows[name] for name in _SAME), *shifts], len(rows))
    if ids.max() + 1 == len(rows):
        return alone
    for name in ("downtime", "description", "total_cost", "ttr"):
        # A blank under a filled cell says "the same"; so does a merged cell.
        values = rows[name].replace("", np.nan).groupby(ids).ffill()
        if name != "downtime" and _is_of_the_line(fields, values, ids):
            values = values.mask(_surely_one_stop(rows, name))
        ids = group_ids([ids, values], len(rows))
    lines = group_ids([_line(fields, rows, role) for role in _LINES], len(rows))
    several = pd.Series(lines).groupby(ids).transform("nunique").to_numpy() > 1
    repeated = pd.Series(ids).duplicated().to_numpy() & unnumbered
    if repeated.sum() < unnumbered.sum() / 20:  # too few for a layout: two like stops in a day
        described = (rows["description"] != "") & (rows["downtime"] > 0)
        several &= (rows["start_timed"] | (rows["total_cost"] > 0) | described).to_numpy()
    unexplained = repeated & ~several
    if unexplained.any() and _folds_unexplained(fields, rows, unexplained):
        several = np.ones(len(rows), dtype=bool)
    return group_ids([np.where(several, ids, len(rows) + alone)], len(rows))


def _surely_one_stop(rows: pd.DataFrame, name: str) -> pd.Series:
    """Where rows are one job although this column differs. Other texts of one day are not."""
    if name == "description":
        return rows["start_timed"]
    return (
        rows["start_timed"] | (rows["downtime"] > 0) | (rows["description"] != "") | (name != "ttr")
    )


def _is_of_the_line(fields: Fields, values: pd.Series, ids: np.ndarray) -> bool:
    """Whether a column belongs to each technician or part, rather than to the intervention."""
    varies = _varies(values, ids)
    return any(map(fields.has, _LINES)) and len(varies) > 2 and varies.mean() > 0.5


def _line(fields: Fields, rows: pd.DataFrame, role: str) -> np.ndarray:
    cells = next((cells for _heading, cells in fields.columns(role)), None)
    return np.zeros(len(rows), dtype=int) if cells is None else cells.codes[rows.index]


def _folds_unexplained(fields: Fields, rows: pd.DataFrame, repeated: np.ndarray) -> bool:
    """Rows alike but for some column of unknown meaning: a few are chance, many are a layout."""
    if fields.options.repeats:
        return True
    figures = (rows["downtime"] > 0) | (rows["total_cost"] > 0) | rows["start_timed"]
    again = repeated & figures.to_numpy() & ~exact_copies(fields, rows)
    count, hours = int(again.sum()), rows["downtime"]
    # Long repairs take most parts and people, so a few rows may hold much of the downtime.
    if count >= max(2, 0.1 * len(rows)) or (count >= 5 and hours[again].sum() > 0.1 * hours.sum()):
        text = ngettext(
            "%(count)s row repeats the equipment, date, downtime and cost of another. Are they "
            "one intervention, with a row for each technician or part?",
            "%(count)s rows repeat the equipment, date, downtime and cost of another. Are they "
            "one intervention, with a row for each technician or part?",
            count,
        ) % {"count": number(count)}
        choices = Choice("fold", _("Yes, count them once")), Choice("keep", _("No, count each row"))
        reason = _("Chance would not give so many equal stops.")
        flag = "--repeats fold|keep"
        fields.notes.ask(Question(text, choices, flag, "repeats", "", "fold", reason))
    elif count:
        fields.notes.assume(
            ngettext(
                "%(count)s row repeats the equipment, date and figures of another, and is kept.",
                "%(count)s rows repeat the equipment, date and figures of another, and are kept.",
                count,
            )
            % {"count": number(count)}
        )
    return False


def _folded(fields: Fields, rows: pd.DataFrame, ids: np.ndarray) -> pd.DataFrame:
    groups = rows.groupby(ids, sort=False)
    firsts = rows[~pd.Series(ids).duplicated().to_numpy()]
    merged = {
        name: groups[name].max()
        for name in ("start_timed", "end", "end_timed", "downtime", "ttr", "meter")
    }
    merged["start"] = groups["start"].min()
    merged["downtime"] = merged["downtime"].fillna(_hours_with_gaps(rows, ids))
    for name in (*TEXTS, *WORK_DETAILS):
        merged[name] = rows[name].replace("", np.nan).groupby(ids, sort=False).first().fillna("")
    distinct = ~exact_copies(fields, rows)
    added = [name for name in _ADDED if _is_added(fields, name, rows[distinct], ids[distinct])]
    for name in _ADDED:
        merged[name] = (
            _sum(fields, name, rows[distinct], ids[distinct])
            if name in added
            else groups[name].max()
        )
    if added:
        fields.notes.assume(
            _("These are added up over the rows of one intervention: %(columns)s.")
            % {"columns": some([fields.heading(name) or name for name in added])}
        )
    order = pd.unique(ids)
    return firsts.assign(**{name: values.loc[order].to_numpy() for name, values in merged.items()})


def _hours_with_gaps(rows: pd.DataFrame, ids: np.ndarray) -> pd.Series:
    """The hours that an order's rows cover, where there are gaps between them."""
    spans = rows.assign(order=ids)[elapsed_hours(rows).notna()].sort_values("start")
    orders = spans.groupby("order")
    reached = orders["end"].cummax().groupby(spans["order"]).shift()
    gaps = (spans["start"] - reached).dt.total_seconds().clip(lower=0).groupby(spans["order"]).sum()
    whole = (orders["end"].max() - orders["start"].min()).dt.total_seconds()
    return ((whole - gaps) / 3600)[gaps > 0]


def costed_once(fields: Fields, rows: pd.DataFrame) -> pd.DataFrame:
    """An order for several machines or stops may show its whole cost beside each of them."""
    shared = rows.loc[rows["total_cost"] > 0, ["work_order", "total_cost"]]
    shared = shared[shared["work_order"].duplicated(keep=False)]
    shared = shared[_is_numbered(shared)]
    if shared.empty or fields.options.repeats == "keep":
        return rows
    if _varies(shared["total_cost"], shared["work_order"].to_numpy()).any():
        return rows
    again = rows.index.isin(shared.index[shared["work_order"].duplicated()])
    fields.notes.assume(
        ngettext(
            "A cost that is repeated on the rows of one order counts once: it is left out on "
            "%(count)s row.",
            "A cost that is repeated on the rows of one order counts once: it is left out on "
            "%(count)s rows.",
            int(again.sum()),
        )
        % {"count": number(again.sum())}
    )
    return rows.assign(**{name: rows[name].mask(again) for name in (*COST_PARTS, "total_cost")})


def _is_added(fields: Fields, name: str, rows: pd.DataFrame, ids: np.ndarray) -> bool:
    """A figure that hardly ever differs between the rows of one job is its total, repeated."""
    varies = _varies(rows[name], ids)
    if varies.any() and varies.mean() > _BY_CHANCE:
        return True
    is_total = "total" in understand(fields.heading(name)).notions
    return name == "labour_hours" and len(varies) > 0 and fields.has("technician") and not is_total


def _sum(fields: Fields, name: str, rows: pd.DataFrame, ids: np.ndarray) -> pd.Series:
    """Where technicians and parts are crossed, each technician's hours come once a part."""
    role = {"labour_hours": "technician", "labour_cost": "technician", "parts_cost": "part"}.get(
        name
    )
    if role and all(map(fields.has, _LINES)):
        lines = group_ids([ids, _line(fields, rows, role), rows["start"], rows[name]], len(rows))
        once = ~pd.Series(lines).duplicated().to_numpy()
        rows, ids = rows[once], ids[once]
    return rows[name].groupby(ids).sum(min_count=1)
