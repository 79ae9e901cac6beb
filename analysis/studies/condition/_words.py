"""A point's condition in words."""

import datetime
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from analysis.stats._condition.course import FEWEST, Drift
from analysis.studies.answer import Answer
from analysis.studies.condition._study import Condition, Reach, State, date_of, stated_sign
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from fmdsite import display


def state_name(state: State) -> str:
    return {
        State.PAST_LIMIT: pgettext("condition", "Past its limit"),
        State.ALARM: pgettext("condition", "In alarm"),
        State.DUE: pgettext("condition", "Nearing its limit"),
        State.DOUBT: pgettext("condition", "Read it again"),
        State.DRIFTING: pgettext("condition", "Drifting"),
        State.NO_LEVEL: pgettext("condition", "Drifting, no level set"),
        State.TOO_FEW: pgettext("condition", "Too few readings"),
        State.AWAY: pgettext("condition", "Moving away from its limit"),
        State.STEADY: pgettext("condition", "Steady"),
    }[state]


def measured(value: float | None, unit: str) -> str:
    if value is None:
        return display.UNKNOWN
    return f"{display.number(value, 5)}{display.SPACE}{unit}".rstrip(display.SPACE)


def bounds(reach: Reach) -> str:
    days = {"earliest": display.day(reach.earliest), "latest": display.day(reach.latest)}
    if reach.latest is None:
        return _("from %(earliest)s on, perhaps much later") % days
    return _("between %(earliest)s and %(latest)s") % days


def when_to_read(condition: Condition) -> str:
    day = condition.next_reading
    if day <= condition.today:
        return pgettext("next reading", "Now")
    return display.day(day)


def answer_of(condition: Condition) -> Answer:
    return Answer(
        verdict_of(condition),
        advice_of(condition),
        list(_findings(condition)),
        list(_figures(condition)),
    )


def verdict_of(condition: Condition) -> str:
    readings, state = condition.readings, condition.state
    said = {"point": display.isolated(readings.name)}
    said |= {name: measured(getattr(readings, name), readings.unit) for name in ("alarm", "limit")}
    if not len(condition.values):
        if readings.renewed and len(readings.values):
            return _("%(point)s: no reading since the renewal.") % said
        return _("%(point)s: no reading yet.") % said
    said["value"] = measured(condition.values[condition.trusted[-1]], readings.unit)
    if state == State.PAST_LIMIT:
        return _("%(point)s: at %(value)s, past the admissible level of %(limit)s.") % said
    if state == State.ALARM:
        alarm = _("%(point)s: at %(value)s, past the alarm level of %(alarm)s.") % said
        return f"{alarm} {_forecast(condition)}".strip()
    if state in (State.DUE, State.DRIFTING, State.NO_LEVEL):
        rising = (condition.course.drift == Drift.TOWARD) == (condition.sign > 0)
        drift = _("%(point)s: rising.") if rising else _("%(point)s: falling.")
        return f"{drift % said} {_forecast(condition)}".strip()
    if state == State.DOUBT:
        doubt = _("%(point)s: the last reading does not fit the others.") % said
        return f"{doubt} {_forecast(condition)}".strip()
    if state == State.TOO_FEW:
        text = _("%(point)s: too few readings for a trend, which takes %(fewest)s.")
        return text % (said | {"fewest": str(FEWEST)})
    if state == State.AWAY:
        return _("%(point)s: moving away from the limit, so there is no date to give.") % said
    return _("%(point)s: steady. The readings show no drift, so there is no date to give.") % said


def _forecast(condition: Condition) -> str:
    readings, reach, level = condition.readings, condition.reaches_limit, condition.readings.limit
    if level is None and condition.state != State.ALARM:
        reach, level = condition.reaches_alarm, readings.alarm
    if level is None or condition.course.drift != Drift.TOWARD:
        return ""
    said = {"level": measured(level, readings.unit)}
    if reach is None:
        return _("At this pace, %(level)s is too far off to be given a date.") % said
    said |= {"day": display.day(reach.day), "bounds": bounds(reach)}
    if reach.day < condition.today:
        return _("By its trend, it will have reached %(level)s around %(day)s (%(bounds)s).") % said
    return _("It should reach %(level)s around %(day)s (%(bounds)s).") % said


def advice_of(condition: Condition) -> str:
    reach = condition.reaches_limit
    if condition.state == State.PAST_LIMIT:
        return _("Confirm the reading, and do the job now.")
    if condition.is_alert and reach and reach.earliest > condition.today:
        return _("Plan the job before %(day)s.") % {"day": display.day(reach.earliest)}
    if condition.is_alert and reach:
        return _("Read it now, and be ready to do the job.")
    if condition.is_alert:
        return _("Look for the cause, and read it twice as often.")
    if condition.doubted:
        return _("Read it again now.")
    if condition.readings.limit is None:
        return _("Give its admissible level to get a date.")
    return ""


def headline(conditions: Sequence[Condition]) -> str:
    """For a machine or a plant. The most pressing point comes first."""
    if conditions and not any(each.readings.values.size for each in conditions):
        return _("No reading has been entered yet.")
    count = sum(each.is_alert for each in conditions)
    if not count:
        return _("No point is in alarm, or known to be nearing its limit.")
    return ngettext(
        "%(count)s point is in alarm or nearing its limit.",
        "%(count)s points are in alarm or nearing their limit.",
        count,
    ) % {"count": display.number(count)}


def _findings(condition: Condition) -> Iterator[Finding]:
    course, readings = condition.course, condition.readings

    def reading(at: int) -> str:
        day = display.day(date_of(condition.days[at]))
        return f"{measured(condition.values[at], readings.unit)} ({day})"

    if condition.doubted:
        remedy = _("It is a slip, or the start of a sudden fault. A second reading will tell.")
        if course.drift == Drift.DROPPED:
            remedy = _("It is back at the start, as after a renewal. A second reading will tell.")
        text = _("The last reading, %(reading)s, is far from what the others lead to expect.")
        yield Finding("last_reading_wild", text % {"reading": reading(-1)}, remedy)
    if earlier := [at for at in course.wild if at < len(condition.values) - 1]:
        text = _("Left out of the trend, as far from the others: %(readings)s.")
        said = {"readings": display.listed(map(reading, earlier))}
        yield Finding("wild_readings", text % said, _("Correct any typing error."), warning=False)
    yield from _restart(condition)
    yield from _levels(condition)


def _levels(condition: Condition) -> Iterator[Finding]:
    readings = condition.readings
    if readings.limit is not None and condition.state == State.PAST_LIMIT:
        past = condition.sign * (readings.values - readings.limit) >= 0
        if len(past) >= FEWEST and past.all():
            text = _("Every reading, from the first, is past the admissible level.")
            remedy = _("Check the levels, their unit and the direction.")
            yield Finding("always_past", text, remedy)
    level = readings.alarm if readings.limit is None else readings.limit
    if level is not None and len(condition.values) and not stated_sign(readings):
        text = _("%(level)s is taken as a maximum: wear raises the readings.")
        if condition.sign < 0:
            text = _("%(level)s is taken as a minimum: wear lowers the readings.")
        said = {"level": measured(level, readings.unit)}
        yield Finding("direction", text % said, _("If not, give the direction."), warning=False)


def _restart(condition: Condition) -> Iterator[Finding]:
    course, remedy = condition.course, _("Earlier readings are left out of the trend.")
    if course.restarted:
        said = {"day": display.day(date_of(condition.days[course.start]))}
        if course.restarted == "step":
            text = _("The readings jumped to another level on %(day)s.")
            remedy = _("Find what changed: the machine, its load or the instrument.") + f" {remedy}"
            yield Finding("step", text % said, remedy)
        else:
            text = _(
                "On %(day)s the readings went back to their start: this is taken for a renewal."
            )
            yield Finding("renewal_seen", text % said, remedy, warning=False)
    elif len(condition.days) < len(condition.readings.days):
        text = _("Renewed on %(day)s.") % {"day": display.day(condition.readings.renewed)}
        yield Finding("renewal_recorded", text, remedy, warning=False)


def _figures(condition: Condition) -> Iterator[KeyFigure]:
    readings = condition.readings
    if not len(condition.values):
        return
    last = measured(condition.values[-1], readings.unit)
    yield KeyFigure(_("Last reading"), last, display.day(date_of(condition.days[-1])))
    for label, level, reach in (
        (_("Alarm level, %(level)s"), readings.alarm, condition.reaches_alarm),
        (_("Admissible level, %(level)s"), readings.limit, condition.reaches_limit),
    ):
        if reach:
            title = label % {"level": measured(level, readings.unit)}
            yield KeyFigure(title, display.day(reach.day), bounds(reach), _method(condition))
    usual = datetime.timedelta(days=condition.usual_days)
    formula = _(
        "The usual interval (%(usual)s) after the last reading, or half of it in alarm. Never "
        "later than half way to the earliest date of the admissible level."
    ) % {"usual": display.duration(usual / datetime.timedelta(hours=1), "d")}
    yield KeyFigure(_("Next reading"), when_to_read(condition), formula=formula)


def _method(condition: Condition) -> str:
    if not condition.course.curve:
        return _("The first reading past this level, and the one before it.")
    curve = {
        "straight": _("a straight line"),
        "exponential": _("an exponential"),
        "power": _("a power of time"),
        "onset": _("a flat start, then a drift"),
    }[condition.course.curve]
    return _(
        "Straight, exponential and power curves are fitted to %(count)s readings. Each counts "
        "for as much as it fits; the likeliest is %(curve)s. The bounds hold 90%% of their dates."
    ) % {"count": display.number(len(condition.course.used)), "curve": curve}


def in_the_future(day: datetime.date) -> str:
    return _("%(day)s is in the future. Check the date.") % {"day": display.day(day)}
