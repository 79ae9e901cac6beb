"""Each machine's present failure rate, for the risk and the forecasts alike."""

import numpy as np

from analysis.stats.rates import Rates, pooled_rates
from analysis.studies.ledger import Ledger
from analysis.studies.risk._records import dated_records, in_service, without_hindsight

_USUAL_SPAN = 30


def fleet_rates(ledger: Ledger, days: float = _USUAL_SPAN) -> Rates:
    """Entry i is the machine on line i of the ledger, over the next `days`, in calendar days.

    Only what precedes the end of the ledger's period is used. A list of lives with no dates has
    the rate of its own MTBF. NaN: the machine is out of service, or there is nothing to go by.
    """
    ledger = without_hindsight(ledger)
    machines, dated = ledger.machines, dated_records(ledger)
    now = dated.now if dated else ledger.period.end or ledger.history.last
    listed = in_service(ledger, now) & (machines["ended"] > 0) & (machines["up"] > 0)
    shape = np.where(listed, machines["ended"], np.nan)
    rate = np.where(listed, machines["up"] / machines["hours_a_day"], np.nan)
    if dated is None:
        return Rates(shape, rate)
    pooled = pooled_rates(dated.records, days)
    shape[dated.pooled], rate[dated.pooled] = pooled.shape, pooled.rate
    return Rates(shape, rate, pooled.unlisted)
