"""Fitting by maximum likelihood or rank regression, and ranking the laws by AICc."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from analysis.stats import maximum_likelihood, threshold
from analysis.stats._entry import unwatched_ages
from analysis.stats.laws import Exponential, Law, Lognormal, Normal, Weibull, quiet
from analysis.stats.likelihood import in_interval, log_likelihood, subset
from analysis.stats.lives import Flags, Lives
from analysis.stats.no_fit import NoFit, NoFitError
from analysis.stats.ranks import Ranks, plotting_positions
from analysis.stats.regression import regress
from analysis.stats.weibull import unbiasing_factor


class Method(StrEnum):
    MLE = "mle"  # maximum likelihood
    RRX = "rrx"  # rank regression, with the errors on the times
    RRY = "rry"  # rank regression, with the errors on the probabilities


@dataclass(frozen=True)
class _Recipe:
    most_likely: Callable[[Lives], Law]
    parameters: int
    on_paper: type[Law] | None = None
    fewest_failures: int = 3
    refusal: NoFit = NoFit.NO_MAXIMUM


_RECIPES = {
    "weibull": _Recipe(maximum_likelihood.weibull, 2, Weibull),
    "weibull3": _Recipe(threshold.most_likely, 3, Weibull, 5, NoFit.NO_THRESHOLD),
    "exponential": _Recipe(maximum_likelihood.exponential, 1, Exponential),
    "lognormal": _Recipe(maximum_likelihood.lognormal, 2, Lognormal),
    "normal": _Recipe(maximum_likelihood.normal, 2, Normal),
    "gamma": _Recipe(maximum_likelihood.gamma, 2),
    "mixture": _Recipe(maximum_likelihood.mixture, 5, None, 10, NoFit.ONE_POPULATION),
}
LIFE_LAWS = tuple(_RECIPES)
REPAIR_LAWS = ("exponential", "lognormal", "gamma", "weibull")


@dataclass(frozen=True)
class FitOptions:
    """`beta` fixes the shape; `corrected` takes the small-sample bias out of a fitted one."""

    law: str = "weibull"
    method: Method = Method.MLE
    ranks: Ranks = Ranks.MEDIAN
    beta: float | None = None
    level: float = 0.9
    corrected: bool = False

    def applicable(self) -> "FitOptions":
        """These options, less those that have no meaning for the law."""
        beta = self.beta if self.law == "weibull" else None
        method = self.method if _RECIPES[self.law].on_paper else Method.MLE
        free_shape = self.law == "weibull" and beta is None
        corrected = self.corrected and free_shape and method == Method.MLE
        return replace(self, beta=beta, method=method, corrected=corrected)

    @property
    def fewest_failures(self) -> int:
        options = self.applicable()
        if options.beta is None:
            return _RECIPES[self.law].fewest_failures
        return 0 if options.method == Method.MLE else 1

    @property
    def free_parameters(self) -> int:
        return 1 if self.applicable().beta else _RECIPES[self.law].parameters


@dataclass(frozen=True)
class Fit:
    """One law fitted to one group of lives, with the options that applied."""

    law: Law
    lives: Lives
    options: FitOptions

    @property
    def log_likelihood(self) -> float:
        return float(log_likelihood(self.law, self.lives)[0])

    @property
    def aicc(self) -> float | None:
        """Akaike's criterion, corrected for small samples; the lower the better."""
        k, n = self.options.free_parameters, float(self.lives.count.sum())
        return 2 * k * n / (n - k - 1) - 2 * self.log_likelihood if n > k + 1 else None


@dataclass(frozen=True)
class FleetFit:
    """`laws` has arrays for parameters: NaN where `reason` holds a `NoFit` code and not ""."""

    laws: Law
    reason: NDArray[np.str_]
    lives: Lives
    options: FitOptions

    def law(self, group: int) -> Law | None:
        return None if self.reason[group] else self.laws.mapped(lambda value: float(value[group]))


@quiet()
def fit_fleet(lives: Lives, options: FitOptions) -> FleetFit:
    options, failures = options.applicable(), lives.failures
    enough = failures >= options.fewest_failures
    unranked = _unranked(lives, options)
    usable = enough & ~unranked
    laws = _estimate(lives if usable.all() else subset(lives, usable[lives.group]), options)
    values = np.array(np.broadcast_arrays(*laws.parameters.values()))
    fitted = usable & np.isfinite(values).all(axis=0)
    if options.law == "weibull3":
        # Dates cannot show a threshold of under a day.
        day = lives.sum(lives.slack * lives.dated) / failures
        fitted &= laws.parameters["gamma"] >= day
    reason = np.select(
        [fitted, failures == 0, ~enough, unranked],
        ["", NoFit.NO_FAILURES, NoFit.FEW_FAILURES, NoFit.NO_RANKS],
        _RECIPES[options.law].refusal,
    )
    return FleetFit(type(laws)(*np.where(fitted, values, np.nan)), reason, lives, options)


def fit(lives: Lives, options: FitOptions | None = None) -> Fit:
    """The fit of all `lives` as one group. Raises `NoFitError`."""
    lives, options = lives.pooled(), (options or FitOptions()).applicable()
    fleet = fit_fleet(lives, options)
    law = fleet.law(0)
    if law is None:
        raise NoFitError(NoFit(fleet.reason[0]))
    return Fit(law, lives, options)


@dataclass(frozen=True)
class Ranking:
    """Maximum likelihood fits from the best AICc down, and why the other laws have none."""

    fits: tuple[Fit, ...]
    refused: dict[str, NoFit]


def rank_laws(lives: Lives, laws: Iterable[str] = LIFE_LAWS, level: float = 0.9) -> Ranking:
    fits, refused = [], {}
    for law in laws:
        try:
            fits.append(fit(lives, FitOptions(law, level=level)))
        except NoFitError as error:
            refused[law] = error.reason
    fits.sort(key=lambda each: np.inf if each.aicc is None else each.aicc)
    return Ranking(tuple(fits), refused)


def _unranked(lives: Lives, options: FitOptions) -> Flags:
    """The groups whose late entry a rank regression cannot honour."""
    unranked = np.zeros(lives.groups, dtype=np.bool_)
    if options.method != Method.MLE:
        for group in np.unique(lives.group[lives.entry > 0]).tolist():
            own = lives.of_group(group)
            unranked[group] = unwatched_ages(own)[0].size > 0 or in_interval(own).any()
    return unranked


def _estimate(lives: Lives, options: FitOptions) -> Law:
    recipe, on_x = _RECIPES[options.law], options.method == Method.RRX
    if options.beta is not None and options.method == Method.MLE:
        return maximum_likelihood.weibull_of_shape(lives, np.full(lives.groups, options.beta))
    if options.corrected:
        beta = maximum_likelihood.weibull(lives).beta * unbiasing_factor(lives.failures)
        return maximum_likelihood.weibull_of_shape(lives, beta)
    if options.method == Method.MLE or recipe.on_paper is None:
        return recipe.most_likely(lives)
    positions = plotting_positions(lives, options.ranks)
    if options.law == "weibull3":
        return threshold.straightest(positions, on_x=on_x)
    return regress(recipe.on_paper, positions, on_x=on_x, beta=options.beta)
