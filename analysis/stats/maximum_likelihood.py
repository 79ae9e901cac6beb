"""Maximum likelihood for each group, under any censoring. With no peak, parameters are NaN."""

from dataclasses import replace

import numpy as np

from analysis.stats._days import spread_over_days
from analysis.stats.climb import climb
from analysis.stats.laws import Exponential, Gamma, Lognormal, Normal, Weibull, WeibullMixture
from analysis.stats.likelihood import in_interval, log_likelihood
from analysis.stats.lives import Flags, Floats, Lives
from analysis.stats.weibull import eta_given_beta, fit_weibull

# A mixture's likelihood is endless where one part closes in on a single failure. Peaks that
# are that narrow, or rest on so few failures, are accidents of the sample.
_STEEPEST_PART = 20
_FEWEST_FAILURES_OF_A_PART = 3


def weibull(lives: Lives) -> Weibull:
    guess = fit_weibull(_at_midpoints(lives))
    inspected = lives.sum(in_interval(lives)) > 0
    if not inspected.any():
        return Weibull(guess.beta, guess.eta)
    peak = climb(Weibull(np.where(inspected, guess.beta, np.nan), guess.eta), lives)
    return Weibull(*np.where(inspected, [peak.beta, peak.eta], [guess.beta, guess.eta]))


def weibull_of_shape(lives: Lives, beta: Floats) -> Weibull:
    """Weibayes. With no failure, one is taken to be imminent: η is then a 63% lower bound."""
    eta = eta_given_beta(_at_midpoints(lives), beta, np.maximum(lives.failures, 1))
    inspected = lives.sum(in_interval(lives)) > 0
    if inspected.any():
        rate = climb(Exponential(np.where(inspected, 1, np.nan)), _hazards(lives, beta, eta)).rate
        eta = np.where(inspected, eta * rate ** (-1 / beta), eta)
    return Weibull(beta, np.where(eta > 0, eta, np.nan))


def _hazards(lives: Lives, beta: Floats, eta: Floats) -> Lives:
    """The lives on the scale (t/η)^β, where a Weibull law of that shape is exponential."""
    lives = spread_over_days(lives, Weibull(beta, eta))
    law = Weibull(beta[lives.group], eta[lives.group])
    time, lower = law.cumulative_hazard(lives.time), law.cumulative_hazard(lives.lower)
    return replace(lives, time=time, lower=lower, entry=law.cumulative_hazard(lives.entry))


def exponential(lives: Lives) -> Exponential:
    return Exponential(1 / weibull_of_shape(lives, np.ones(lives.groups)).eta)


def lognormal(lives: Lives) -> Lognormal:
    guess = fit_weibull(_at_midpoints(lives))
    return climb(Lognormal(np.log(guess.eta) - 0.45 / guess.beta, 1.3 / guess.beta), lives)


def normal(lives: Lives) -> Normal:
    middles = _at_midpoints(lives)
    mean = lives.sum(middles.time) / lives.sum(1)
    spread = np.sqrt(lives.sum((middles.time - mean[lives.group]) ** 2) / lives.sum(1))
    return climb(Normal(mean, np.where(spread > 1e-9 * mean, spread, np.nan)), lives)


def gamma(lives: Lives) -> Gamma:
    fits = fit_weibull(_at_midpoints(lives))
    guess = Weibull(fits.beta, fits.eta)
    shape = np.maximum((guess.mean / guess.std) ** 2, guess.beta)
    return climb(Gamma(shape, guess.eta / shape), lives)


def mixture(lives: Lives) -> WeibullMixture:
    """The best sound peak from several first guesses, with the earlier population first."""
    whole = fit_weibull(_at_midpoints(lives))
    best, height = np.full((5, lives.groups), np.nan), np.full(lives.groups, -np.inf)
    for guess in _mixture_guesses(Weibull(whole.beta, whole.eta), lives.failures / lives.sum(1)):
        peak = climb(guess, lives)
        reached = log_likelihood(peak, lives)
        better = (reached > height) & _is_sound(peak, lives)
        best = np.where(better, list(peak.parameters.values()), best)
        height = np.where(better, reached, height)
    swapped = np.array([1 - best[0], *best[3:], *best[1:3]])
    return WeibullMixture(*np.where(best[2] > best[4], swapped, best))


def _mixture_guesses(whole: Weibull, failed_share: Floats) -> list[WeibullMixture]:
    """Early failures apart from late ones, at three places; and a wear-out amid random failures."""
    guesses = [
        WeibullMixture(
            share,
            2 * whole.beta,
            whole.quantile(0.6 * share),
            1.5 * whole.beta,
            whole.quantile(share + 0.6 * (1 - share)),
        )
        for share in np.outer([0.2, 0.5, 0.8], failed_share)
    ]
    late = whole.quantile(0.75 * failed_share)
    return [*guesses, WeibullMixture(0.5, 0.8 * whole.beta, whole.eta, 3 * whole.beta, late)]


def _is_sound(law: WeibullMixture, lives: Lives) -> Flags:
    each = law.mapped(lambda value: value[lives.group])
    time = _at_midpoints(lives).time
    belonging = each.share * np.exp(each.parts[0].log_density(time) - each.log_density(time))
    first = lives.sum(np.where(lives.failed, belonging, 0))
    fewest = np.round(np.minimum(first, lives.failures - first))
    steepest = np.maximum(law.beta1, law.beta2)
    return (fewest >= _FEWEST_FAILURES_OF_A_PART) & (steepest <= _STEEPEST_PART)


def _at_midpoints(lives: Lives) -> Lives:
    between = in_interval(lives)
    if not between.any():
        return lives
    middle = (np.maximum(lives.lower, lives.entry) + lives.time) / 2
    return replace(lives, time=np.where(between, middle, lives.time))
