"""The interval of a test for a hidden failure, in words."""

import math

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats._condition.hidden import availability_with_tests, interval_for
from analysis.studies.answer import Answer
from analysis.studies.figures import KeyFigure
from equipment.calendars import HOURS_A_YEAR
from fmdsite import display


def proof_test(years: float, target: float, repair: float) -> tuple[int | None, Answer]:
    """The interval in whole days, rounded down so that it keeps the target; None if none does."""
    mtbf = years * HOURS_A_YEAR
    days = math.floor((interval_for(target, mtbf, repair) or 0) / 24)
    if not days:
        best = display.percent(availability_with_tests(24, mtbf, repair))
        verdict = _("Even a daily test gives only %(availability)s.") % {"availability": best}
        return None, Answer(verdict, _("Add a second unit, repair faster, or make it test itself."))
    reached = availability_with_tests(24 * days, mtbf, repair)
    verdict = ngettext("Test it every day.", "Test it every %(days)s days.", days)
    formula = _(
        "A = MTBF × F ÷ (T + F × repair), where F = 1 − exp(−T ÷ MTBF).\n"
        "MTBF = %(mtbf)s, T = %(interval)s, repair = %(repair)s."
    ) % {
        "mtbf": display.duration(mtbf),
        "interval": display.duration(24 * days),
        "repair": display.duration(repair),
    }
    detail = _("This holds if it fails at a constant rate, and if each test finds any failure.")
    shown = display.percent(reached, 4 if reached > 0.999 else 2)
    figure = KeyFigure(_("Chance that it works when called on"), shown, formula=formula)
    return days, Answer(verdict % {"days": display.number(days)}, detail, figures=[figure])
