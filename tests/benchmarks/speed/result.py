"""One line of the report, and how work is timed."""

import statistics
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Result:
    """`value` is a ratio from one run, a count or a size. With no bound, it is only shown.

    A value of NaN says that the work could not be measured, and misses any bound.
    """

    work: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def missed(self):
        low, high = self.at_least, self.at_most
        return not ((low is None or self.value >= low) and (high is None or self.value <= high))

    def __str__(self):
        bounds = {"≥": self.at_least, "≤": self.at_most}
        target = " ".join(f"{sign} {to:g}" for sign, to in bounds.items() if to is not None)
        verdict = "MISSED" if self.missed else "ok" if target else ""
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        figure = f"{value} {self.unit}".strip() + f" (target {target})" * bool(target)
        return f"{verdict:7}{self.work}: {figure}" + f"; {self.detail}" * bool(self.detail)


def seconds(work, repeats=1):
    """The median time on the wall clock of `work()`."""
    taken = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        taken.append(time.perf_counter() - started)
    return statistics.median(taken)
