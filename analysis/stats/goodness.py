"""Goodness of fit: the Kolmogorov–Smirnov, Anderson–Darling and chi-square tests.

Printed tables suppose that the law was known beforehand, and pass almost any law fitted to the
same lives. Here p-values come from samples that are simulated, and fitted again, alike.
With suspensions, the observed F is Kaplan and Meier's. Lives of the same number of days are spaced
out as the law would space them, so that only their number counts. With late entry, the tests bear
on the hazard that each life went through under watch, which is exponential if the law is right.
"""

from dataclasses import dataclass, replace
from operator import itemgetter

import numpy as np
from scipy import special

from analysis.stats._days import spread_over_days
from analysis.stats.fitting import Fit, FitOptions, fit_fleet
from analysis.stats.laws import Law, quiet
from analysis.stats.likelihood import for_each_life, in_interval
from analysis.stats.lives import Flags, Floats, Ints, Lives
from analysis.stats.ranks import in_order, product_limit
from analysis.stats.resampling import Resampler, inspection_ages, rounding_steps

RISK = 0.05  # of rejecting a true law
# Anderson–Darling weighs the two ends of the plot, where mixed failure modes make it bend.
BEND_RISK = 0.01
FEWEST_FAILURES = 5
_FAILURES_A_CLASS = 5
_FEWEST_EXPECTED = 2
_MOST_SIMULATED = 25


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
    critical: float  # from the printed table, at the chosen risk, for the number of failures

    @property
    def rejected(self) -> bool:
        return bool(self.gap.max() > self.critical)


def kolmogorov_table(fit: Fit, risk: float = RISK) -> KolmogorovTable | None:
    if in_interval(fit.lives).any() or fit.lives.has_entries or not fit.lives.failed.any():
        return None
    seen = _Comparison(fit.law, fit.lives)
    columns = seen.lives.time, seen.before, seen.after, seen.fitted, seen.gaps()
    time, before, after, fitted, gap = (column[seen.lives.failed] for column in columns)
    critical = special.smirnovi(int(fit.lives.failures[0]), risk / 2)
    return KolmogorovTable(time, before, after, fitted, gap, float(critical))


def fit_tests(fit: Fit, seed: int = 0) -> FitTests:
    """From up to 999 simulated samples; fewer for long samples and laws that are slow to fit."""
    return _judged(*_bootstrap(fit, seed))


@quiet()
def rejected_fits(lives: Lives, options: FitOptions) -> Flags:
    """`fit_tests(...).rejected` for each group, with no simulation where the fit is plainly good.

    In a large fleet, machines that were observed alike share one simulation, so that a verdict
    on the very edge of the risk may differ from the machine's own.
    """
    fleet = fit_fleet(lives, options)
    seen = _Comparison(fleet.laws, lives)
    # On these scales, the statistics hardly depend on how many lives were followed, or how far.
    reach = np.minimum(2 * seen.top, 1)
    scales = np.array([np.sqrt(lives.failures) / reach, 1 / reach, np.ones(lives.groups)])
    scaled = scales * [seen.kolmogorov_smirnov(), seen.anderson_darling(), np.zeros(lives.groups)]
    inspected = lives.sum(in_interval(lives)) > 0
    # These limits lie below the critical values, which fall as a law gains parameters.
    room = 1 if options.free_parameters <= 2 else 0.6
    doubtful = inspected | (scaled[0] > 0.7 * room) | (scaled[1] > 0.7 * room**2)
    groups = np.flatnonzero(doubtful & (lives.failures >= FEWEST_FAILURES) & (fleet.reason == ""))
    models = groups
    if groups.size > _MOST_SIMULATED:
        apart = inspected | (lives.sum(lives.entry) > 0)
        models = np.where(apart[groups], groups, _observed_alike(lives, fleet.laws, groups))
    rejected = np.zeros(lives.groups, dtype=np.bool_)
    for model in np.unique(models):
        law = fleet.laws.mapped(itemgetter(model))
        observed, null = _bootstrap(Fit(law, lives.of_group(model), options), 0, most_classes=0)
        for group in groups[models == model]:
            statistics = observed if group == model else scaled[:, group] / scales[:, model]
            rejected[group] = _judged(statistics, null).rejected
    return rejected


def _observed_alike(lives: Lives, laws: Law, groups: Ints) -> Ints:
    """For each of `groups`, the first with about as many failures and suspensions, as coarse."""
    failures = lives.failures
    coarseness = (
        np.sqrt(failures) * rounding_steps(lives) / (laws.quantile(0.75) - laws.quantile(0.25))
    )
    # Dated lives are spaced out, so that their days matter far less than a rounding does.
    fineness = np.where(lives.sum(lives.dated) > 0, -2, 8) * np.log1p(coarseness)
    traits = np.round([np.log2(failures), 5 * failures / lives.sum(1), fineness])
    _, first, kind = np.unique(traits.T[groups], axis=0, return_index=True, return_inverse=True)
    return groups[first][kind]


def _bootstrap(fit: Fit, seed: int, most_classes: int = 30) -> tuple[Floats, Floats]:
    """The three statistics, and a row of simulated values for each.

    `most_classes` concerns exact failure times, on which chi-square never decides.
    """
    lives, ages = fit.lives, inspection_ages(fit.lives)
    failures = lives.failures[0]
    if failures < FEWEST_FAILURES or (ages is None and in_interval(lives).any()):
        return np.full(3, np.nan), np.empty((3, 0))
    classes = int(min(failures // _FAILURES_A_CLASS, np.ceil(2 * failures**0.4), most_classes))
    ages = None if ages is None else _class_ends(fit, ages)
    resampler = Resampler(fit.law, lives)
    size = resampler.units.time.size
    entries = failures + np.count_nonzero(~lives.failed)
    slow = fit.options.free_parameters > 2 or entries > (60 if lives.has_dates else 300)
    simulated = resampler.draw(np.random.default_rng(seed), 199 if slow else 999)
    refits = fit_fleet(simulated, fit.options)
    null = _statistics(refits.laws, simulated, classes, ages)[:, refits.reason == ""]
    null[0] *= np.sqrt(size / lives.count.sum())
    return _statistics(fit.law, lives, classes, ages)[:, 0], null


def _class_ends(fit: Fit, ages: Floats) -> Floats:
    """Those of the inspection ages that leave a few expected failures in every class."""
    n, ends, counted = fit.lives.count.sum(), [], 0.0
    for age, expected in zip(ages, n * fit.law.failure_probability(ages), strict=True):
        if age > 0 and min(expected - counted, n - expected) >= _FEWEST_EXPECTED:
            ends.append(age)
            counted = expected
    return np.array(ends)


def _judged(observed: Floats, null: Floats) -> FitTests:
    samples = null.shape[1]
    if samples * RISK < 1:
        return FitTests()
    beyond = (null >= observed[:, None] * (1 - 1e-9)).sum(axis=1)
    distance, weighted, chi_square = (
        None if np.isnan(value) else FitTest(float(value), float(count + 1) / (samples + 1))
        for value, count in zip(observed, beyond, strict=True)
    )
    return FitTests(distance, weighted, chi_square, samples)


@quiet()
def _statistics(laws: Law, lives: Lives, classes: int, ages: Floats | None) -> Floats:
    """Rows of D, A² and χ², with NaN for those that do not apply."""
    seen, absent = _Comparison(laws, lives), np.full(lives.groups, np.nan)
    if ages is not None:
        limits = laws.failure_probability(ages[:, None])
        return np.array([absent, absent, seen.chi_square(limits) if ages.size >= 2 else absent])
    limits = np.outer(np.arange(1, classes + 1) / classes, seen.top)
    chi_square = seen.chi_square(limits) if classes >= 3 else absent
    return np.array([seen.kolmogorov_smirnov(), seen.anderson_darling(), chi_square])


def _hazards_under_watch(laws: Law, lives: Lives) -> Lives:
    """Cox and Snell's residuals, as lives from new."""
    law = for_each_life(laws, lives)
    unseen = np.where(lives.entry > 0, law.cumulative_hazard(lives.entry), 0)
    return replace(lives, time=law.cumulative_hazard(lives.time) - unseen, entry=np.empty(0))


class _Comparison:
    """Each group's observed F beside its law's, up to `top`: the law's F where observation ends."""

    def __init__(self, laws: Law, lives: Lives) -> None:
        lives = spread_over_days(lives, laws)
        if lives.has_entries:
            lives = in_order(_hazards_under_watch(laws, lives))
            hazard = lives.time
        else:
            lives = in_order(lives)
            hazard = for_each_life(laws, lives).cumulative_hazard(lives.time)
        self.lives = lives
        self.before, self.after = product_limit(lives)
        self.hazard = np.maximum(hazard, 1e-300)
        self.fitted = -np.expm1(-self.hazard)
        self.last = np.diff(lives.group, append=lives.groups) > 0
        self.top = self._total(np.where(lives.failed, 1.0, self.fitted) * self.last)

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
