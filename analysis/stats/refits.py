"""The parametric bootstrap: the laws that a machine could have, for a law with no posterior."""

import numpy as np

from analysis.stats.fitting import FitOptions, fit_fleet
from analysis.stats.laws import Law, Weibull, WeibullMixture
from analysis.stats.lives import Lives
from analysis.stats.resampling import Resampler

_SAMPLES = 64


def refitted_laws(law: Law, lives: Lives, options: FitOptions) -> Law | None:
    """`law` refitted to samples drawn from it, with an array for each parameter.

    A sample that shows no threshold, or one population, gets a two-parameter Weibull law: leaving
    it out would overstate what is known. None if most samples give no law at all.
    """
    samples = Resampler(law, lives).draw(np.random.default_rng(0), _SAMPLES)
    values = np.array(list(fit_fleet(samples, options).laws.parameters.values()))
    if isinstance(law, Weibull | WeibullMixture):
        beta, eta, gamma = fit_fleet(samples, FitOptions()).laws.parameters.values()
        half = np.full(_SAMPLES, 0.5)
        plain = [beta, eta, gamma] if isinstance(law, Weibull) else [half, beta, eta, beta, eta]
        values = np.where(np.isnan(values), plain, values)
    values = values[:, np.isfinite(values).all(axis=0)]
    return type(law)(*values) if values.shape[1] >= _SAMPLES / 2 else None
