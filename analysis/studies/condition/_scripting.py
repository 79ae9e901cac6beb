"""A point's condition as JSON, for the command and the API."""

from analysis.studies.condition._study import Condition, Reach, date_of
from analysis.studies.condition._words import answer_of


def condition_json(condition: Condition) -> dict[str, object]:
    readings, answer = condition.readings, answer_of(condition)
    read = bool(len(readings.values))
    counted = condition.days[condition.course.start :]
    return {
        "equipment": readings.equipment,
        "component": readings.component or None,
        "parameter": readings.parameter,
        "unit": readings.unit or None,
        "alarm": readings.alarm,
        "limit": readings.limit,
        "direction": "rising" if condition.sign > 0 else "falling",
        "state": condition.state.value,
        "readings": len(readings.values),
        "last_date": date_of(readings.days[-1]).isoformat() if read else None,
        "last_value": float(readings.values[-1]) if read else None,
        "trend_since": date_of(counted[0]).isoformat() if len(counted) else None,
        "curve": condition.course.curve or None,
        **_dates("reaches_alarm", condition.reaches_alarm),
        **_dates("reaches_limit", condition.reaches_limit),
        "next_reading": condition.next_reading.isoformat(),
        "verdict": answer.text,
        "findings": [finding.code for finding in answer.findings],
    }


def _dates(key: str, reach: Reach | None) -> dict[str, object]:
    if reach is None:
        return {key: None, f"{key}_bounds": None}
    latest = reach.latest.isoformat() if reach.latest else None
    return {key: reach.day.isoformat(), f"{key}_bounds": [reach.earliest.isoformat(), latest]}
