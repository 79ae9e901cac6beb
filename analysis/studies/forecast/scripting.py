"""A forecast as plain values, for the command and the API. Scripts rely on these keys."""

from dataclasses import asdict
from typing import Any

from analysis.stats.forecasting.contest import Entry
from analysis.studies.forecast.doubts import forecast_findings
from analysis.studies.forecast.outlook import Forecast


def forecast_json(forecast: Forecast) -> dict[str, Any]:
    series, test, contest = forecast.series, forecast.residual_test, forecast.contest
    expected, lower, upper = map(list, zip(*forecast.estimates, strict=True))
    return {
        "forecast": expected,
        "lower": lower,
        "upper": upper,
        "periods": list(map(str, forecast.periods)),
        "total": forecast.total._asdict(),
        "level": forecast.settings.level,
        "unit": series.unit or None,
        "model": forecast.model.value,
        "best": contest.best.model.value,
        "models": [_model(forecast, entry) for entry in contest.entries.values()],
        "ljung_box": asdict(test) if test else None,
        "series": {"periods": list(map(str, series.periods())), "values": series.values.tolist()},
        "findings": [asdict(finding) for finding in forecast_findings(forecast)],
    }


def _model(forecast: Forecast, entry: Entry) -> dict[str, Any]:
    prediction = entry.prediction
    orders = prediction.orders if prediction else None
    return {
        "model": entry.model.value,
        "total": forecast.expected_by(entry),
        **{name: getattr(entry.score, name, None) for name in ("rmse", "mae", "bias")},
        "order": orders and list(orders.plain),
        "seasonal": orders and list(orders.seasonal),
        "parameters": prediction.parameters if prediction else {},
        "reason": entry.reason and entry.reason.value,
    }
