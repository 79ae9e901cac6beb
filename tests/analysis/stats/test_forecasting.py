import numpy as np
import pytest
from scipy import stats

from analysis.stats.forecasting.backtest import back_test, origins_of
from analysis.stats.forecasting.contest import Model, hold_contest
from analysis.stats.forecasting.diagnostics import correlogram, ljung_box
from analysis.stats.forecasting.drift import with_drift
from analysis.stats.forecasting.failures import renewals_ahead
from analysis.stats.forecasting.holt_winters import _error_shape, holt_winters
from analysis.stats.forecasting.orders import choose_orders
from analysis.stats.forecasting.prediction import Orders, Reason
from analysis.stats.forecasting.sarima import sarima
from analysis.stats.forecasting.simple import mean_forecast, naive_forecast

SEASON = np.array([1.4, 1.0, 0.5, 1.1])
NOISE = np.random.default_rng(0).normal(size=4000)


def test_the_total_of_the_mean_has_the_textbook_interval_and_not_the_sum_of_bounds():
    prediction = mean_forecast(10 + 3 * stats.zscore(NOISE[:36], ddof=1), 12)
    reach = stats.t.ppf(0.95, 35) * 3 * np.sqrt(12 + 144 / 36)
    lower, upper = prediction.total_bounds(0.9)
    assert lower == pytest.approx(120 - reach)
    assert 120 + reach < upper < 142
    assert prediction.bounds(0.9)[1].sum() > 182


def test_the_mean_holds_the_total_of_a_wandering_level_once_it_allows_for_a_drift():
    rng, held = np.random.default_rng(5), []
    for values in 100 + rng.normal(size=(120, 20)) + rng.normal(0, 0.6, (120, 20)).cumsum(axis=1):
        fixed = mean_forecast(values[:16], 4)
        bounds = fixed.total_bounds(0.9), with_drift(fixed, values[:16], 4).total_bounds(0.9)
        held.append([lower < values[16:].sum() < upper for lower, upper in bounds])
    fixed, drifting = np.mean(held, axis=0)
    assert fixed < 0.6 < 0.75 < drifting < 0.97


@pytest.mark.parametrize("wave", [0, 3])
def test_a_long_steady_series_keeps_nearly_the_textbook_interval_whatever_its_season(wave):
    values = 50 + NOISE[:96] + wave * np.sin(np.arange(96) * np.pi / 6)
    fixed = mean_forecast(values, 12)
    assert 1 <= with_drift(fixed, values, 12).covariance.sum() / fixed.covariance.sum() < 1.2


def test_the_errors_of_a_random_walk_persist_in_its_total():
    prediction = naive_forecast(np.array([50.0, 52, 50, 52]), 3)
    assert prediction.covariance.sum() == pytest.approx(4 * (9 + 4 + 1))


@pytest.mark.parametrize("multiplicative", [False, True])
def test_holt_winters_continues_a_slope_and_a_season(multiplicative):
    line, season = 100 + 3.0 * np.arange(30), np.tile(SEASON, 8)[:30]
    truth = line * season if multiplicative else line + 40 * season
    prediction = holt_winters(truth[:24] + 0.2 * NOISE[:24], 4, 6, multiplicative)
    assert prediction.mean == pytest.approx(truth[24:], rel=0.02)


def test_holt_winters_with_no_smoothing_has_the_errors_of_a_regression():
    time = np.arange(26)
    past, future = np.split(np.column_stack([time, np.eye(4)[time % 4]]), [20])
    expected = np.eye(6) + future @ np.linalg.inv(past.T @ past) @ future.T
    assert _error_shape(20, 4, 6, 0, 0, 0) == pytest.approx(expected)


def test_holt_winters_has_the_published_variances():
    """Hyndman, Koehler, Ord and Snyder (2008), class 1: 1 + Σ (α + jαβ + γ·[j = season])²."""
    weights = [0.4 + 0.08 * j + 0.3 * (j == 4) for j in range(1, 6)]
    variances = _error_shape(400, 4, 6, 0.4, 0.2, 0.3).diagonal()
    assert variances == pytest.approx(np.cumsum([1, *np.square(weights)]), rel=1e-3)


def test_sarima_has_the_variances_of_statsmodels_and_the_total_of_a_closed_form():
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    values = 100 + np.cumsum(NOISE[1:81] - 0.5 * NOISE[:80])
    prediction = sarima(values, 4, 3, Orders((0, 1, 1)))
    theirs = SARIMAX(values, order=(0, 1, 1)).fit(disp=False)
    variances = theirs.get_forecast(3).var_pred_mean
    assert prediction.covariance.diagonal() == pytest.approx(variances, rel=0.02)
    kept, shock = 1 + theirs.params[0], theirs.params[1]
    total = shock * ((1 + 2 * kept) ** 2 + (1 + kept) ** 2 + 1)
    assert prediction.covariance.sum() == pytest.approx(total, rel=0.02)


def test_orders_are_recognised_in_simulated_series():
    assert choose_orders(50 + NOISE[:100], 4) == Orders()
    assert choose_orders(50 + NOISE[:100].cumsum(), 4).plain == (0, 1, 0)
    assert choose_orders(50 + NOISE[1:121] - 0.8 * NOISE[:120], 4).plain == (0, 0, 1)
    assert choose_orders(20 * np.tile(SEASON, 15) + NOISE[:60], 4).seasonal == (0, 1, 1, 4)


def test_a_back_test_scores_each_trial_on_what_followed_it():
    values = np.arange(10.0)
    score = back_test(lambda known, ahead: naive_forecast(values[:known], ahead), values, [6, 9], 2)
    assert (score.rmse, score.mae, score.bias) == pytest.approx((2**0.5, 4 / 3, -4 / 3))
    assert score.widening == pytest.approx(np.sqrt((3**2 + 1) / (5 + 1)))


def test_the_back_test_does_not_see_a_jump_that_comes_after_its_trials():
    values = 50 + NOISE[:15]
    jumped = np.append(values[:-1], values[-1] + 1e6)
    assert origins_of(15, 4, 1) == [12, 13, 14]
    before, after = (hold_contest(one, 4, 1).entries for one in (values, jumped))
    for model, entry in after.items():
        assert entry.score.bias == pytest.approx(before[model].score.bias - 1e6 / 3, abs=1e-6)


def test_a_season_beats_the_mean():
    contest = hold_contest(20 * np.tile(SEASON, 4) + 0.5 * NOISE[:16], 4, 4)
    assert contest.used.model not in (Model.MEAN, Model.NAIVE)
    assert contest.prediction.mean == pytest.approx(20 * SEASON, abs=2)


@pytest.mark.parametrize(
    ("values", "asked", "reason"),
    [
        ([3, 5, 4, 6, 2, 5, 4], Model.ADDITIVE, Reason.TOO_SHORT),
        ([3, 5, 4], Model.SARIMA, Reason.TOO_SHORT),
        ([3, 0, 4, 6] * 3, Model.MULTIPLICATIVE, Reason.ZEROS),
        ([4] * 16, Model.SARIMA, Reason.CONSTANT),
    ],
)
def test_a_model_that_cannot_take_the_series_falls_back_with_its_reason(values, asked, reason):
    contest = hold_contest(np.array(values, dtype=float), 4, 4, asked=asked)
    assert (contest.entries[asked].reason, contest.used.model) == (reason, Model.MEAN)


def test_a_falling_series_is_never_forecast_below_zero():
    prediction = holt_winters(40 - 3.0 * np.arange(12) + NOISE[:12], 4, 8, False)
    assert prediction.unclipped.min() < 0
    assert prediction.mean.min() == prediction.bounds(0.9)[0].min() == 0


def test_renewals_from_an_age_agree_with_a_simulation():
    rng, beta, eta, age = np.random.default_rng(3), 3.0, 4.0, 3.0
    first = eta * ((age / eta) ** beta + rng.exponential(size=40_000)) ** (1 / beta) - age
    times = np.vstack([first, eta * rng.weibull(beta, (7, first.size))]).cumsum(axis=0)
    simulated = np.histogram(times, np.arange(9))[0] / first.size
    expected = renewals_ahead(np.array([beta, 1]), np.array([eta, 2]), np.array([age, 5]), 8)
    assert expected[0] == pytest.approx(simulated, abs=0.01)
    assert expected[1] == pytest.approx(0.5, rel=0.01)


def test_the_residual_test_is_that_of_statsmodels_and_a_pacf_cuts_off():
    from scipy.signal import lfilter
    from statsmodels.stats.diagnostic import acorr_ljungbox

    ours, theirs = ljung_box(NOISE[:60], 4, 2), acorr_ljungbox(NOISE[:60], [8], model_df=2)
    assert (ours.statistic, ours.p_value) == pytest.approx(tuple(theirs.iloc[0]))
    found = correlogram(lfilter([1], [1, -0.7], NOISE), 4)
    assert (*found.acf[:2], *found.pacf[:2]) == pytest.approx((0.7, 0.49, 0.7, 0), abs=0.1)
