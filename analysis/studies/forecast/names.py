"""What the models, and their reasons for giving no forecast, are called."""

from django.utils.translation import gettext_lazy as _

from analysis.stats.forecasting.contest import Entry, Model
from analysis.stats.forecasting.prediction import Reason

MODEL_NAMES = {
    Model.MEAN: _("Mean"),
    Model.NAIVE: _("Naive (last value)"),
    Model.ADDITIVE: _("Holt-Winters, additive"),
    Model.MULTIPLICATIVE: _("Holt-Winters, multiplicative"),
    Model.SARIMA: "SARIMA",
    Model.FAILURES: _("The machines' failure rates"),
}
REASONS = {
    Reason.TOO_SHORT: _("The series is too short"),
    Reason.ZEROS: _("It cannot take periods at zero"),
    Reason.CONSTANT: _("The series varies too little"),
    Reason.NO_SOLUTION: _("Its fit found no solution"),
    Reason.NO_FAILURES: _("There are too few failures"),
    Reason.TOO_LARGE: _("The history has too many rows"),
    Reason.YARDSTICK: _("For comparison only"),
    Reason.LAST_PERIOD: _("It rests too much on the last period"),
}


def model_name(entry: Entry) -> str:
    """A SARIMA model's has its orders: SARIMA(0,1,1)(1,1,0,4)."""
    orders = entry.prediction.orders if entry.prediction else None
    parts = [orders.plain, *[orders.seasonal] * any(orders.seasonal)] if orders else []
    return str(MODEL_NAMES[entry.model]) + "".join(f"({','.join(map(str, one))})" for one in parts)
