"""The components or modes that were read in the descriptions, by group, largest loss first."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies.ledger import Ledger
from analysis.studies.ledger.selection import keys_of
from fmdsite import display

SAMPLES = 3
ENOUGH = 0.8  # of the loss: zone A of a Pareto


@dataclass(frozen=True)
class ProposedGroups:
    """`groups` has `name`, `loss`, `rows` and `samples`. Only failures have a loss."""

    measure: str  # downtime, cost or count
    unit: str
    total: float
    recorded: float  # the loss of the failures whose label is recorded
    groups: pd.DataFrame


@dataclass(frozen=True)
class Review:
    """How far the review has come. The shares are of the plant's loss."""

    found: ProposedGroups
    waiting: pd.DataFrame  # the groups to review, with their `share`
    settled: float

    @property
    def to_review(self) -> float:
        return float(self.waiting["share"].sum())

    @property
    def unnamed(self) -> float:
        return max(1 - self.settled - self.to_review, 0)

    @property
    def sentence(self) -> str:
        if not self.found.total:
            return _("No failure is recorded: these groups come from planned work.")
        said = {
            "downtime": _(
                "Recorded or confirmed labels cover %(share)s of the downtime due to failures."
            ),
            "cost": _("Recorded or confirmed labels cover %(share)s of the cost of failures."),
            "count": _("Recorded or confirmed labels cover %(share)s of the failures."),
        }[self.found.measure] % {"share": display.percent(self.settled, 0)}
        return f"{said} {self._next_step()}".strip()

    def _next_step(self) -> str:
        """The groups that reach `ENOUGH`; where none do, those that hold that much of the rest."""
        reached = self.settled + self.waiting["share"].cumsum().to_numpy()
        if self.to_review < 0.005:
            return ""
        goal = ENOUGH
        if not self.settled < ENOUGH <= reached[-1]:
            goal = self.settled + ENOUGH * self.to_review
        count = int(np.argmax(reached >= goal - 1e-9)) + 1
        return ngettext(
            "Review the first group below to reach %(share)s.",
            "Review the first %(count)s groups below to reach %(share)s.",
            count,
        ) % {"count": display.number(count), "share": display.percent(reached[count - 1], 0)}


def proposed_groups(ledger: Ledger, field: str) -> ProposedGroups:
    rows = ledger.rows
    measure, loss = losses_of(rows)
    proposed = rows[f"{field}_proposed"]
    own = pd.DataFrame({"name": rows[field], "text": rows["description"], "loss": loss})[proposed]
    if field == "mode":  # which the cause may have given
        causes = rows.loc[proposed, "cause"]
        own = own.assign(text=own["text"].mask(causes != "", causes + " – " + own["text"]))
    own = own.assign(key=keys_of(own["name"]))
    groups = own.groupby("key").agg(
        name=("name", "first"), loss=("loss", "sum"), rows=("loss", "size")
    )
    groups = groups.assign(samples=_samples(own))
    return ProposedGroups(
        measure,
        {"downtime": "h", "cost": ledger.history.currency, "count": ""}[measure],
        float(loss.sum()),
        float(loss[~proposed & (rows[field] != "")].sum()),
        groups.sort_values(["loss", "rows", "name"], ascending=[False, False, True]),
    )


def review_of(found: ProposedGroups, is_confirmed: Callable[[str], bool]) -> Review:
    total = found.total or 1
    groups = found.groups.assign(share=found.groups["loss"] / total)
    confirmed = groups["name"].map(is_confirmed).astype(bool)
    settled = found.recorded / total + groups.loc[confirmed, "share"].sum()
    return Review(found, groups[~confirmed], float(settled))


def losses_of(rows: pd.DataFrame) -> tuple[str, pd.Series]:
    """What each failure lost, in the first measure that the history holds. A refund is no loss."""
    failures = rows["count"].where(rows["failure"], 0).astype(float)
    for measure, column in (("downtime", "lost"), ("cost", "cost")):
        loss = rows[column].fillna(0).clip(lower=0) * failures
        if loss.any():
            return measure, loss
    return "count", failures


def _samples(rows: pd.DataFrame) -> pd.Series:
    """By group, the texts that lost most: a wrong one among them matters most."""
    texts = rows.groupby(["key", "text"], as_index=False).agg(
        loss=("loss", "sum"), rows=("loss", "size")
    )
    first = texts.sort_values(["loss", "rows"], ascending=False).groupby("key").head(SAMPLES)
    samples: dict[str, list[str]] = {}
    for key, text in zip(first["key"], first["text"], strict=True):
        samples.setdefault(key, []).append(text)
    return pd.Series(samples, dtype=object)
