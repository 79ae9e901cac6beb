"""The policies, their terms and their refusals, in words."""

from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from analysis.stats.policies import Fault, Verdict
from equipment._usage import USAGE_UNITS

# Not a term of any policy, but typed and kept with them: the interval that the plant uses now.
TODAY = "today"


@dataclass(frozen=True)
class PolicyName:
    """`order` tells the crew what to do, given an `interval`."""

    label: Any
    summary: Any
    order: Any
    formula: str


_REPLACE = _("Replace every %(interval)s")
_OVERHAUL = _("Overhaul every %(interval)s")
_AT_THE_LATEST = _("Replace after %(interval)s at the latest")
_AGE = "C(T) = (Cp·R(T) + Cc·F(T)) / ∫R"
_BY_CHANCE = "C(T) = (c·(1 − R(T)^p)/p + Cp·R(T)^p) / ∫R^p"

POLICY_NAMES = {
    "age": PolicyName(
        _("Replacement by age"),
        _("Replace at the age T, or on failure. Either one restarts the count."),
        _REPLACE,
        _AGE,
    ),
    "block": PolicyName(
        _("Replacement at fixed dates (block)"),
        _("Replace every T, even if a failure has just forced a replacement."),
        _REPLACE,
        "C(T) = (Cp + Cc·M(T)) / T",
    ),
    "minimal": PolicyName(
        _("Periodic overhaul, minimal repair"),
        _("Renew every T. In between, a repair leaves the machine as worn as it was."),
        _OVERHAUL,
        "C(T) = (Cp + Cc·H(T)) / T",
    ),
    "imperfect": PolicyName(
        _("Imperfect maintenance"),
        _("A partial job every T, after which wear is faster. Every Kth job is a full overhaul."),
        _("Service every %(interval)s"),
        "C(T) = (Cc·H(T)·Σe^(αk) + (K − 1)·Cp + Cov) / (K·T)",
    ),
    "availability": PolicyName(
        _("Greatest availability"),
        _("Renew every T for the least downtime, with minimal repairs in between."),
        _OVERHAUL,
        "A(T) = T / (T + tc·H(T) + tp)",
    ),
    "reliability": PolicyName(
        _("Keep a target reliability"),
        _("Replace at the age at which reliability falls to the target, whatever that costs."),
        _REPLACE,
        "R(T) = R₀",
    ),
    "profit": PolicyName(
        _("Greatest profit"),
        _("Replace by age, counting the revenue that each stop loses."),
        _REPLACE,
        "P(T) = (r·∫R − Cp·R(T) − Cc·F(T)) / (∫R + tp·R(T) + tc·F(T))",
    ),
    "failure_rate": PolicyName(
        _("Limit on the failure rate"),
        _("Renew when the failure rate reaches a limit, with minimal repairs until then."),
        _OVERHAUL,
        "λ(T) = λmax",
    ),
    "sequential": PolicyName(
        _("Imperfect maintenance, shrinking intervals"),
        _("Partial jobs come closer together as the machine ages. The Kth is a full overhaul."),
        _("Service first after %(interval)s"),
        "C = (Cc·Σe^(αk)·H(Tk) + (K − 1)·Cp + Cov) / ΣTk",
    ),
    "nth_failure": PolicyName(
        _("Replacement at T or at the Nth failure"),
        _("Patch the first failures. Replace at the Nth one, or at the age T."),
        _AT_THE_LATEST,
        "C(T) = (Cr·Σ[j<N] P(n(T) ≥ j) + Cc·P(n(T) ≥ N) + Cp·P(n(T) < N)) / ∫P(n(t) < N)",
    ),
    "repair_then_replace": PolicyName(
        _("Repair while young, then replace"),
        _("Patch failures until the age t0. Then replace at the next failure, or at the age T."),
        _AT_THE_LATEST,
        "C(T) = (Cr·H(t0) + Cc + (Cp − Cc)·R(T)/R(t0)) / (t0 + ∫[t0,T] R/R(t0))",
    ),
    "partial_renewal": PolicyName(
        _("Some failures renew"),
        _("A share p of failures ends in a replacement. Replace at the age T otherwise."),
        _AT_THE_LATEST,
        f"{_BY_CHANCE}\nc = p·Cc + (1 − p)·Cr",
    ),
    "repair_cost_limit": PolicyName(
        _("Limit on the repair cost"),
        _("Replace when a repair would cost more than a limit, or at the age T."),
        _AT_THE_LATEST,
        f"{_BY_CHANCE}\np = e^(−L/Cr), c = p·(Cc − L) + (1 − p)·Cr",
    ),
    "repair_time_limit": PolicyName(
        _("Limit on the repair time"),
        _("Give up a repair that outlasts a limit and replace, or replace at the age T."),
        _AT_THE_LATEST,
        f"{_BY_CHANCE}\np = e^(−L/tc), c = p·Cc + (1 − p)·Cr",
    ),
    "modified_block": PolicyName(
        _("Fixed dates, sparing young parts"),
        _("Replace on failure, and every T unless the part is younger than t0."),
        _REPLACE,
        "C(T) = (Cp + Cc·E[n]) / E[L]",
    ),
    "used_spares": PolicyName(
        _("Fixed dates, with used spares"),
        _("Replace every T. A failure later than r in the period gets a used part, of age T."),
        _REPLACE,
        "C(T) = (Cp + Cc·M(r) + Cu·E[n(T) − n(r)]) / T",
    ),
    "patch_then_wait": PolicyName(
        _("Patch, then wait for the planned date"),
        _("Patch until the age t0 and replace at T. A failure in between waits, or is replaced."),
        _REPLACE,
        "C(T) = (Cr·H(t0) + Cp + Cd·∫[t0,T] (1 − R/R(t0))) / T",
    ),
    "two_failure_types": PolicyName(
        _("Minor and major failures"),
        _(
            "A share p of failures is major, and renews. Patch the others, but replace at the "
            "Nth, at the first one after the age t0, or at the age T."
        ),
        _AT_THE_LATEST,
        "C(T) = (Cr·E[n] + Cc·(1 − S(T)) + Cp·S(T)) / ∫S\n"
        "S(t) = R(t)^p·P(n(t) < N), t ≤ t0\nS(t) = S(t0)·R(t)/R(t0), t > t0",
    ),
    "repair_replace": PolicyName(
        _("Replacement after T without a failure"),
        _("Repair every failure. Replace once the machine has run T since its last intervention."),
        _("Replace %(interval)s after the last repair or replacement"),
        "C(T) = (Cr·F(T) + Cp·Rv(T)) / (Rv(T)·∫R + F(T)·∫Rv)\nRv(t) = R(v + t)/R(v)",
    ),
    "imperfect_repairs": PolicyName(
        _("Repairs that shorten the TBF"),
        _(
            "Each of the first N repairs shortens the next TBF. Then patch, and renew after T, "
            "or at a major failure."
        ),
        _("Replace %(interval)s after repair number N at the latest"),
        "C(T) = (N·Cr + c·(1 − S(T))/p + Cp·S(T)) / (MTTF·Σ[k<N] a^k + ∫S)\n"
        "S(t) = R(t/a^N)^p, c = p·Cc + (1 − p)·Cr",
    ),
}


@dataclass(frozen=True)
class TermName:
    """`measure` is "money", "hours" or "" for a plain number."""

    label: Any
    symbol: str
    measure: str
    hint: Any = ""


_BEST_IF_EMPTY = _("Leave it empty to get the best one.")

TERM_NAMES = {
    "corrective_cost": TermName(
        _("Cost of a failure"), "Cc", "money", _("The repair and the production lost.")
    ),
    "preventive_cost": TermName(
        _("Cost of the planned job"),
        "Cp",
        "money",
        _("To make it as good as new: labour, parts and any production lost."),
    ),
    "overhaul_cost": TermName(_("Cost of a full overhaul"), "Cov", "money"),
    "repair_cost": TermName(
        _("Cost of a patched failure"), "Cr", "money", _("On average, when nothing is replaced.")
    ),
    "corrective_time": TermName(_("Downtime for a failure"), "tc", "hours"),
    "preventive_time": TermName(_("Downtime for the planned job"), "tp", "hours"),
    "alpha": TermName(
        _("Wear left by a partial job"),
        "α",
        "",
        _("With 0.1, failures come about a tenth more often after each partial job."),
    ),
    "cycles": TermName(_("Intervals between overhauls"), "K", "", _BEST_IF_EMPTY),
    "target": TermName(
        _("Reliability to keep"), "R₀", "", _("0.9: nine times in ten, no failure before the job.")
    ),
    "revenue": TermName(
        _("Revenue for a running hour"),
        "r",
        "money",
        _("This counts the production lost, so leave that out of the two costs."),
    ),
    "rate_limit": TermName(_("Highest failure rate"), "λmax", "", _("In failures an hour.")),
    "failure_limit": TermName(_("Replace at failure number"), "N", "", _BEST_IF_EMPTY),
    "repair_until": TermName(_("Patch until the age"), "t0", "hours", _BEST_IF_EMPTY),
    "renewal_probability": TermName(_("Share of failures that renew"), "p", "", _("From 0 to 1.")),
    "cost_limit": TermName(_("Dearest repair worth doing"), "L", "money", _BEST_IF_EMPTY),
    "time_limit": TermName(_("Longest repair worth waiting for"), "L", "hours"),
    "keep_until": TermName(_("Keep a part younger than"), "t0", "hours", _BEST_IF_EMPTY),
    "used_from": TermName(_("Fit used parts after"), "r", "hours", _BEST_IF_EMPTY),
    "used_cost": TermName(
        _("Cost of a failure with a used part"),
        "Cu",
        "money",
        _("The repair and the production lost."),
    ),
    "downtime_cost": TermName(
        _("Cost of an hour of waiting"),
        "Cd",
        "money",
        _("Leave it empty to replace at once instead of waiting."),
    ),
    "repaired_age": TermName(
        _("Equivalent age after a repair"), "v", "hours", _("0 if a repair makes it as new.")
    ),
    "life_factor": TermName(
        _("Share of the TBF left by a repair"),
        "a",
        "",
        _("With 0.8, each TBF is a fifth shorter than the one before."),
    ),
    "repairs": TermName(_("Number of such repairs"), "N", "", _BEST_IF_EMPTY),
    TODAY: TermName(
        pgettext_lazy("maintenance interval", "Today's interval"),
        "",
        "hours",
        _("If the machine is already renewed on a schedule."),
    ),
}

# The same, for a machine whose lives are no times.
_TODAY_IN = {unit: f"{TODAY}_{unit}" for unit in USAGE_UNITS}
TERM_NAMES |= {name: replace(TERM_NAMES[TODAY], measure=unit) for unit, name in _TODAY_IN.items()}

FAULTS = {
    Fault.MISSING: _("This policy needs a value here."),
    Fault.NOT_POSITIVE: _("Give a number above zero."),
    Fault.NEGATIVE: _("Give zero or more."),
    Fault.NOT_A_SHARE: _("Give a number between 0 and 1, such as 0.9."),
    Fault.NOT_A_COUNT: _("Give a whole number from 1 to 100."),
    Fault.TOO_LARGE: _("This number is too large. Check its digits."),
    Fault.NO_BEST: _("The cost keeps falling as this grows, so none is best. Give a value."),
}

VERDICTS = {
    Verdict.NO_WEAR_OUT: _(
        "The failure rate does not rise with age (β ≤ 1), so a new part is no safer."
    ),
    Verdict.FAILURE_IS_NO_DEARER: _(
        "A failure costs no more than the planned job. Does its cost include lost production?"
    ),
    Verdict.NO_GAIN: _(
        "Wear is too slow, or failures are too cheap, for any interval to pay for the planned jobs."
    ),
    Verdict.UNPROFITABLE: _(
        "The machine costs more than it earns at every interval. Check the revenue and the costs."
    ),
    Verdict.LIMIT_NEVER_REACHED: _("The failure rate never reaches this limit."),
    Verdict.LIMIT_CANNOT_BE_MET: _(
        "Even a new machine is past this limit, so no interval can keep it. Relax the limit."
    ),
    Verdict.OUT_OF_RANGE: _("The two costs are too far apart to give an interval. Check them."),
}
