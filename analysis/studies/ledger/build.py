"""The steps from a history to its ledger."""

import pandas as pd

from analysis.studies.ledger import indicators
from analysis.studies.ledger.clocks import GIVEN, METER, WORKING, choose_clocks
from analysis.studies.ledger.meters import meters_of
from analysis.studies.ledger.results import Ledger
from analysis.studies.ledger.selection import Period, Scope, marked
from analysis.studies.ledger.stops import placed, stops_of
from analysis.studies.ledger.stretches import inside, lives_of, stretches_of, windows_of
from equipment.calendars import HOURS_A_YEAR
from equipment.history import History

ALL_DATES, ALL_FAILURES = Period(), Scope()


def build_ledger(
    history: History, period: Period = ALL_DATES, scope: Scope = ALL_FAILURES
) -> Ledger:
    meters = meters_of(history)
    clocks = choose_clocks(history, meters)
    rows = marked(history, scope)
    rows = rows.assign(clock=clocks.loc[rows["machine"]].to_numpy())
    rows = placed(rows[rows["start"].notna() | (rows["clock"] == GIVEN)], history.calendar)
    stops = stops_of(rows, history.calendar)
    windows = windows_of(history, clocks, stops, period)
    stops = indicators.with_repairs(stops.assign(inside=inside(stops, windows)))
    rows = rows[stops["inside"].to_numpy()[rows["stop"]]]
    stretches = stretches_of(stops, windows, meters)
    lives = lives_of(stretches, windows)

    machines = history.machines.rename(columns={"clock": "asked_clock"}).join(
        [windows, indicators.with_ratios(indicators.sums_of(rows, stretches, lives))]
    )
    repaired = stops[stops["inside"] & stops["repair"].notna()].groupby("machine")
    running = lives[lives["open"]].set_index("machine")
    machines = machines.assign(
        repair_source=repaired["repair_source"].first().reindex(machines.index, fill_value=""),
        ordered=indicators.in_time_order(stretches).reindex(machines.index, fill_value=True),
        open_stretch=running["time"],
        age=running["time"].where(running["known"]).mask(clocks == GIVEN),
        hours_a_day=_hours_a_day(history, machines, stretches),
    )
    lives = lives[lives["time"] > 0].reset_index(drop=True)
    return Ledger(history, period, scope, machines, rows, stretches, lives, meters)


def _hours_a_day(history: History, machines: pd.DataFrame, stretches: pd.DataFrame) -> pd.Series:
    """How far each machine's clock advances in a calendar day, on average."""
    clock, planned = machines["clock"], 24 * history.calendar.hours_per_year / HOURS_A_YEAR
    dated = stretches[stretches["inside"]].dropna(subset="start").groupby("machine")
    run = dated["age"].last() - dated["age"].first()
    days = (dated["start"].last() - dated["start"].first()).dt.total_seconds() / 86_400
    given = (run / days.where(days > 0)).where(run > 0).reindex(machines.index)
    metered = 24 * machines["up"] / (machines["high"] - machines["low"]).where(machines["up"] > 0)
    rate = given.where(clock == GIVEN, metered.where(clock == METER))
    # Lives given in days are calendar days, whatever the plant's working hours.
    on_calendar = (clock == WORKING) | ((clock == GIVEN) & (machines["unit"] != "d"))
    return rate.fillna(on_calendar.map({True: planned, False: 24.0})).clip(upper=24)
