"""Does the law fit? Kolmogorov–Smirnov, Anderson–Darling and chi-square.

Printed tables suppose that the law was known beforehand, and pass almost any law fitted to the
same lives. Here p-values come from samples that are simulated, and fitted again, alike.
With suspensions, the observed F is Kaplan and Meier's.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.stats.fitting import Fit, FitOptions, FleetFit, fit_fleet
from analysis.stats.laws import Law, quiet
from analysis.stats.likelihood import for_each_life, in_interval
from analysis.stats.lives import Flags, Floats, Lives
from analysis.stats.ranks import in_order, product_limit
from analysis.stats.resampling import Resampler, inspection_ages

RISK = 0.05  # of rejecting a true law
# Anderson–Darling weighs the two ends of the plot, where mixed failure modes make it bend.
BEND_RISK = 0.01
FEWEST_FAILURES = 5
FAILURES_A_CLASS = 5
_BATCH = 100


@dataclass(frozen=True)
class FitTest:
    statistic: float
    p_value: float

    @property
    def rejected(self) -> bool:
        return self.p_value <= RISK


@dataclass(frozen=True)
class FitTests:
    """A test is None where it does not apply.

    Chi-square needs three classes; the other two need exact failure times.
    """

    kolmogorov_smirnov: FitTest | None = None
    anderson_darling: FitTest | None = None
    chi_square: FitTest | None = None
    samples: int = 0

    @property
    def rejected(self) -> bool:
        deciding = self.kolmogorov_smirnov or self.chi_square
        bends = self.anderson_darling is not None and self.anderson_darling.p_value <= BEND_RISK
        return bends or (deciding is not None and deciding.rejected)


@dataclass(frozen=True)
class KolmogorovTable:
    """For each failure time: the observed F just before and after it, the law's, and the gap."""

    time: Floats
    before: Floats
    after: Floats
    fitted: Floats
    gap: Floats
    critical: float  # from the printed table, at `RISK`, for the number of failures

    @property
    def rejected(self) -> bool:
        return bool(self.gap.max() > self.critical)


def kolmogorov_table(fit: Fit) -> KolmogorovTable | None:
    if in_interval(fit.lives).any() or not fit.lives.failed.any():
        return None
    seen = _Comparison(fit.law, fit.lives)
    columns = seen.lives.time, seen.before, seen.after, seen.fitted, seen.gaps()
    time, before, after, fitted, gap = (column[seen.lives.failed] for column in columns)
    critical = special.smirnovi(int(fit.lives.failures[0]), RISK / 2)
    return KolmogorovTable(time, before, after, fitted, gap, float(critical))


def fit_tests(fit: Fit, seed: int = 0) -> FitTests:
    """From up to 1,000 simulated samples; fewer for long samples and laws that are slow to fit."""
    return [FitTests(), *_growing_tests(fit, seed)][-1]


@quiet()
def rejected_fits(lives: Lives, options: FitOptions, fleet: FleetFit) -> Flags:
    """`fit_tests(...).rejected` for each group, simulating only while the verdict is in doubt."""
    seen = _Comparison(fleet.laws, lives)
    # The limits lie below the critical values, which fall as a law gains parameters.
    room = 1 if options.free_parameters <= 2 else 0.6
    distance = seen.kolmogorov_smirnov() * np.sqrt(lives.failures) / seen.top
    close = (distance < 0.72 * room) & (seen.anderson_darling() / seen.top < 0.75 * room**2)
    close &= lives.sum(in_interval(lives)) == 0
    rejected = np.zeros(lives.groups, dtype=np.bool_)
    for group in np.flatnonzero(~close & (lives.failures >= FEWEST_FAILURES)):
        if (law := fleet.law(group)) is not None:
            for tests in _growing_tests(Fit(law, lives.of_group(group), options), seed=0):
                rejected[group] = tests.rejected
                if _is_settled(tests):
                    break
    return rejected


def _is_settled(tests: FitTests) -> bool:
    """Whether the p-values are so far from their risks that more samples would not cross them."""
    deciding = tests.kolmogorov_smirnov or tests.chi_square
    margins = [
        (np.sqrt(test.p_value - 1 / (tests.samples + 1)) - np.sqrt(risk))
        * 2
        * np.sqrt(tests.samples)
        for test, risk in ((deciding, RISK), (tests.anderson_darling, BEND_RISK))
        if test is not None
    ]
    return min(margins, default=np.inf) > 2.5 or min(margins) < -3


def _growing_tests(fit: Fit, seed: int) -> Iterator[FitTests]:
    """The tests after each further batch of simulated samples."""
    lives, ages = fit.lives, inspection_ages(fit.lives)
    failures, n = lives.failures[0], lives.count.sum()
    if failures < FEWEST_FAILURES or (ages is None and in_interval(lives).any()):
        return
    classes = int(min(failures // FAILURES_A_CLASS, np.ceil(2 * failures**0.4), 30))
    observed = _statistics(fit.law, lives, classes, ages)[:, 0]
    resampler, rng = Resampler(fit.law, lives), np.random.default_rng(seed)
    size = resampler.units.time.size
    scaled = observed * [np.sqrt(n / size), 1, 1]
    slow = fit.options.free_parameters > 2 or size > 500
    samples, beyond = 0, np.zeros(3)
    for _ in range(2 if slow else 10):
        simulated = resampler.draw(rng, _BATCH)
        refits = fit_fleet(simulated, fit.options)
        statistics = _statistics(refits.laws, simulated, classes, ages)[:, refits.reason == ""]
        samples += statistics.shape[1]
        beyond += (statistics >= scaled[:, None] * (1 - 1e-9)).sum(axis=1)
        distance, weighted, chi_square = (
            FitTest(float(value), float(p_value)) if not np.isnan(value) else None
            for value, p_value in zip(observed, (beyond + 1) / (samples + 1), strict=True)
        )
        if samples * RISK >= 1:
            yield FitTests(distance, weighted, chi_square, samples)


@quiet()
def _statistics(laws: Law, lives: Lives, classes: int, ages: Floats | None) -> Floats:
    """Rows of D, A² and χ², with NaN for those that do not apply."""
    seen, absent = _Comparison(laws, lives), np.full(lives.groups, np.nan)
    if ages is not None:
        limits = laws.failure_probability(ages[1:, None])
        return np.array([absent, absent, seen.chi_square(limits) if ages.size > 3 else absent])
    limits = np.outer(np.arange(1, classes + 1) / classes, seen.top)
    chi_square = seen.chi_square(limits) if classes >= 3 else absent
    return np.array([seen.kolmogorov_smirnov(), seen.anderson_darling(), chi_square])


class _Comparison:
    """Each group's observed F beside its law's, up to `top`: the law's F where observation ends."""

    def __init__(self, laws: Law, lives: Lives) -> None:
        self.lives = lives = in_order(lives)
        self.before, self.after = product_limit(lives)
        hazard = for_each_life(laws, lives).cumulative_hazard(lives.time)
        self.hazard = np.maximum(hazard, 1e-300)
        self.fitted = -np.expm1(-self.hazard)
        self.last = np.diff(lives.group, append=lives.groups) > 0
        self.top = self._total(self.last * np.where(lives.failed, 1, self.fitted))

    def gaps(self) -> Floats:
        gap = np.maximum(self.after - self.fitted, self.fitted - self.before)
        return np.where(self.lives.failed, gap, 0)

    def kolmogorov_smirnov(self) -> Floats:
        widest = np.zeros(self.lives.groups)
        np.fmax.at(widest, self.lives.group, self.gaps())
        return widest

    def anderson_darling(self) -> Floats:
        """n·∫(observed − F)²/(F(1 − F)) dF, summed by parts over the steps of the observed F."""
        before, after = self.before, self.after
        steps = (before**2 - after**2) * np.log(self.fitted)
        steps += ((1 - before) ** 2 - (1 - after) ** 2) * self.hazard
        end = after**2 * np.log(self.top[self.lives.group]) + (1 - after) ** 2 * self.hazard
        return self.lives.sum(1) * (self._total(steps + self.last * end) - self.top)

    def chi_square(self, limits: Floats) -> Floats:
        """Σ(observed − expected)²/expected, over classes that end where F reaches `limits`."""
        mass = self.after - self.before
        within = self.fitted <= limits[:, self.lives.group] * (1 + 1e-12)
        reached = [self._total(mass * rows) for rows in within]
        observed, expected = (np.diff(f, axis=0, prepend=0, append=1) for f in (reached, limits))
        terms = np.where(expected > 0, (observed - expected) ** 2 / expected, 0)
        return self.lives.sum(1) * terms.sum(axis=0)

    def _total(self, values: Floats) -> Floats:
        return np.bincount(self.lives.group, values, self.lives.groups).astype(np.float64)
