"""The negative binomial chance of at least one failure, recalibrated by logistic regression."""

import numpy as np
from scipy import special

from analysis.stats._pooling.cuts import SEASON, Cuts
from analysis.stats._pooling.learning import logistic_slopes
from analysis.stats._pooling.pace import Pace
from analysis.stats.lives import Flags, Floats

_RIDGE = 30.0
_SUREST = 7.0  # log-odds: no record makes a machine sure to fail


def chances_of(cuts: Cuts, pace: Pace, spans: Floats) -> Floats:
    """A table as in `Cuts`, for each line's span.

    The negative binomial chance is corrected by a logistic regression on what followed each cut.
    """
    odds, used = _log_odds(pace, cuts.span), cuts.weights > 0
    middle = np.sum(cuts.weights * odds) / max(cuts.weights.sum(), 1)
    signs = np.array(
        [
            np.ones_like(odds),
            np.clip(odds - middle, -4, 4) / 2,
            cuts.bad_days[-1] == 0,
            np.log1p(np.minimum(cuts.bad_days[-1], 10)),
            np.log1p(cuts.planned[SEASON]),
        ]
    )
    happened = cuts.failed_after[used]
    slopes = logistic_slopes(signs[:, used], odds[used], happened, cuts.weights[used], _RIDGE)
    corrected = _log_odds(pace, spans) + np.tensordot(slopes, signs, 1)
    return special.expit(np.minimum(corrected, _SUREST))


def expected_with(chances: Floats, pace: Pace, span: float, known: Flags) -> Floats:
    """The failures expected from now, shared out anew to agree with the corrected `chances`."""
    plain = pace.failures[-1] * span
    agreeing = plain * chances / special.expit(_log_odds(pace, span)[-1])
    return np.maximum(agreeing * plain[known].sum() / agreeing[known].sum(), chances)


def _log_odds(pace: Pace, span: Floats | float) -> Floats:
    log_none = -pace.shape * np.log1p(pace.bad_days * span / pace.shape)
    return np.log(-np.expm1(log_none)) - log_none
