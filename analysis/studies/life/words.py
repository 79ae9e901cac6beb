"""The names of laws and methods, and how bounds are written."""

import math
from collections.abc import Callable

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.stats.bounds import BoundsMethod
from analysis.stats.fitting import FitOptions, Method
from analysis.stats.no_fit import NoFit
from analysis.stats.ranks import Ranks
from fmdsite.display import duration, number, percent

LAW_NAMES = {
    "weibull": gettext_lazy("Weibull"),
    "weibull3": gettext_lazy("Weibull, three parameters"),
    "exponential": gettext_lazy("Exponential"),
    "lognormal": gettext_lazy("Lognormal"),
    "normal": gettext_lazy("Normal"),
    "gamma": gettext_lazy("Gamma"),
    "mixture": gettext_lazy("Mixture of two Weibulls"),
}
METHOD_NAMES = {
    Method.MLE: gettext_lazy("Maximum likelihood"),
    Method.RRX: gettext_lazy("Rank regression on X"),
    Method.RRY: gettext_lazy("Rank regression on Y"),
}
RANK_NAMES = {
    Ranks.MEDIAN: gettext_lazy("Median ranks"),
    Ranks.MEAN: gettext_lazy("Mean ranks"),
    Ranks.CUSTOMARY: gettext_lazy("Median ranks up to 20 values, mean ranks above"),
}
BOUNDS_NAMES = {
    BoundsMethod.LIKELIHOOD_RATIO: gettext_lazy("Likelihood-ratio bounds"),
    BoundsMethod.FISHER: gettext_lazy("Fisher-matrix bounds"),
    BoundsMethod.ZERO_FAILURES: gettext_lazy("One-sided bounds, as there is no failure"),
}
REFUSALS = {
    NoFit.NO_FAILURES: gettext_lazy("No complete time to failure is known."),
    NoFit.FEW_FAILURES: gettext_lazy("Too few values for this law."),
    NoFit.NO_MAXIMUM: gettext_lazy("The values are too alike to give the law a shape."),
    NoFit.NO_THRESHOLD: gettext_lazy("These values show no failure-free period γ."),
    NoFit.ONE_POPULATION: gettext_lazy("These values do not split into two populations."),
    NoFit.NO_RANKS: gettext_lazy(
        "These units were already in service when records began, so a rank regression cannot be "
        "used."
    ),
    NoFit.BY_MONTH: gettext_lazy(
        "Its failures are dated by month, so the time from one to the next is not known."
    ),
}


def method_text(options: FitOptions) -> str:
    """Such as "Weibull · Rank regression on Y · Mean ranks"."""
    words = [str(LAW_NAMES[options.law]), str(METHOD_NAMES[options.method])]
    if options.method != Method.MLE:
        words.append(str(RANK_NAMES[options.ranks]))
    if options.beta is not None:
        words.append(_("β fixed at %(beta)s") % {"beta": number(options.beta)})
    if options.corrected:
        words.append(_("β corrected for a small sample"))
    return " · ".join(words)


def level_text(share: float) -> str:
    """A share that was chosen, not measured, with no trailing zero: 90%, 97.5%."""
    return percent(share, len(f"{100 * share:.4f}".rstrip("0").partition(".")[2]))


def range_text(bounds: tuple[float, float], show: Callable[[float], str]) -> str:
    lower, upper = bounds
    if math.isinf(upper):
        return _("at least %(lower)s") % {"lower": show(lower)}
    first, second = show(lower), show(upper)
    # "120–180 h", with the unit only once.
    figures, _space, unit = first.rpartition("\u00a0")
    if figures and not unit[0].isdigit() and second.endswith(unit):
        first = figures
    return f"{first} – {second}" if lower < 0 else f"{first}–{second}"


def bounds_text(bounds: tuple[float, float], level: float, show: Callable[[float], str]) -> str:
    values = {"level": level_text(level), "range": range_text(bounds, show)}
    if math.isinf(bounds[1]):
        return _("%(range)s, with %(level)s confidence") % values
    return _("%(level)s bounds %(range)s") % values


def _age_text(hours: float, unit: str, finest: float) -> str:
    """An age, unless it is below the `finest` that dates can show."""
    if hours < finest:
        return _("under a day")
    return duration(hours, unit)


def beta_text(beta: float) -> str:
    """Two digits, or enough to tell on which side of 1 it lies."""
    return number(beta, 3 if abs(beta - 1) < 0.06 else 2)
