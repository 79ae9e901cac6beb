"""A review as JSON, for the command and the API."""

from collections.abc import Sequence

from analysis.studies._book.book import Book
from analysis.studies.review._comparison import COURSE, Comparison
from analysis.studies.review._indicators import INDICATORS
from analysis.studies.review._machines import Worst, ZoneMoves
from analysis.studies.review._readings import Reading
from analysis.studies.review._spans import IN_A_YEAR
from fmdsite.display import is_known, known

Json = dict[str, object]
_ALSO = ("interventions", "lost_to_failures", "direct_cost", "repeats")
_COUNTS = ("failures", "interventions", "repeats")


def as_json(
    comparison: Comparison, readings: list[Reading], worst: list[Worst], moves: ZoneMoves | None
) -> Json:
    """The reviewed period is under "month", whatever its kind."""
    book = comparison.book
    has = {name: is_known(comparison.value(name)) for name in ("downtime", "cost")}
    return {
        "kind": comparison.span.kind,
        "month": _period(comparison, 0),
        "previous": _period(comparison, 1),
        "last_year": _period(comparison, IN_A_YEAR[comparison.span.kind]),
        "course": [_period(comparison, back) for back in reversed(range(COURSE))],
        "targets": {one.indicator.key: one.target for one in readings if one.target_text},
        "judged": comparison.is_judged,
        "changes": [
            {
                "indicator": key,
                "higher": change.higher,
                "usual": change.usual,
                "equipment": _codes(book, change.machines),
            }
            for key, change in comparison.changes.items()
        ],
        "worst": [
            {
                "code": book.machines.at[one.machine, "code"],
                "name": book.machines.at[one.machine, "name"],
                "failures": int(one.failures),
                "downtime": round(one.downtime, 6) if has["downtime"] else None,
                "cost": round(one.cost, 6) if has["cost"] else None,
                "faults": [label for label, _count in one.faults],
            }
            for one in worst
        ],
        "zone_a": moves
        and {"entered": _codes(book, moves.entered), "left": _codes(book, moves.left)},
    }


def _period(comparison: Comparison, back: int) -> Json:
    span = comparison.spans[-1 - back]
    figures: Json = {}
    for key in (*INDICATORS, *_ALSO):
        value = known(comparison.value(key, back))
        figures[key] = value if value is None else round(value, None if key in _COUNTS else 9)
    return {
        "period": span.key,
        "first": span.first.isoformat(),
        "last": span.last.isoformat(),
        "complete": comparison.is_complete(back),
        **figures,
    }


def _codes(book: Book, machines: Sequence[int]) -> list[str]:
    return book.machines["code"].loc[list(machines)].tolist()
