"""T* from given Weibull parameters. It reads and stores nothing."""

import json
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.management import arguments
from analysis.stats.laws import Weibull
from analysis.stats.policies import (
    POLICIES,
    Policy,
    Sequential,
    TermError,
    Terms,
    flat_range,
    solve,
)
from analysis.studies.policy.names import FAULTS, POLICY_NAMES, TERM_NAMES, VERDICTS
from analysis.studies.policy.scripting import add_term_options, flag_of, overrides_from, term_reader
from fmdsite.display import known, number, percent
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._words import labelled


class Command(TranslatedCommand):
    help = gettext_lazy("Give the best interval T* of a policy, from Weibull parameters.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=POLICIES, metavar="KIND", help=", ".join(POLICIES))
        parser.add_argument("--beta", type=arguments.shape, required=True, help="the shape")
        parser.add_argument(
            "--eta",
            type=arguments.positive,
            required=True,
            help="the scale, in the unit of all times and rates",
        )
        parser.add_argument("--gamma", type=term_reader("gamma"), default=0.0, help="the threshold")
        parser.add_argument("--json", action="store_true", help="print JSON, not a table")
        add_term_options(parser)

    def handle(self, *args: Any, kind: str, beta: float, **options: Any) -> None:
        terms = Terms(**overrides_from(options).values)
        if missing := [flag_of(name) for name in POLICIES[kind].needs if not terms.knows(name)]:
            text = _("The %(policy)s policy needs %(flags)s.")
            raise CommandError(
                text % {"policy": kind, "flags": get_text_list(list(missing), _("and"))}
            )
        try:
            result = _result(POLICIES[kind](terms), Weibull(beta, options["eta"], options["gamma"]))
        except TermError as error:
            raise CommandError(labelled(flag_of(error.term), FAULTS[error.fault])) from error
        self.stdout.write(json.dumps(result) if options["json"] else _table(result))


def _result(policy: Policy, law: Weibull) -> dict[str, Any]:
    solution = solve(policy, law)
    policy, period, rates = solution.policy, solution.period, solution.rates
    result: dict[str, Any] = {
        "policy": policy.name,
        "t_star": period,
        "verdict": solution.verdict,
        "cost_rate": known(float(rates.cost)),
        "availability": known(float(rates.availability)),
        "failure_rate": known(float(rates.failures)),
        "run_to_failure_cost_rate": known(float(policy.run_to_failure(law.mean).cost)),
        "within_5_percent": flat_range(policy, law) if period else None,
    }
    if policy.chooses:
        value = known(getattr(policy.terms, policy.chooses))
        result[policy.chooses] = int(value) if value is not None and value % 1 == 0 else value
    if isinstance(policy, Sequential):
        result["intervals"] = policy.intervals(law, period).tolist() if period else None
    if "revenue" in policy.needs:
        result["profit_rate"] = known(policy.terms.revenue - solution.loss)
    return result


def _table(result: dict[str, Any]) -> str:
    labels = {
        "t_star": "T*",
        "cost_rate": _("Cost per unit of time"),
        "availability": _("Availability"),
        "failure_rate": _("Failures per unit of time"),
        "run_to_failure_cost_rate": _("Cost per unit of time, with no planned job"),
        "within_5_percent": _("Within 5% of the best"),
        "intervals": _("Successive intervals"),
        "profit_rate": _("Profit per unit of time"),
    }
    lines = {_("Policy"): POLICY_NAMES[result["policy"]].label}
    if result["t_star"] is None:
        lines["T*"] = _("none. %(reason)s") % {"reason": VERDICTS[result["verdict"]]}
    for key, value in result.items():
        if key not in ("policy", "verdict") and value is not None:
            lines[labels.get(key) or str(TERM_NAMES[key].label)] = _text(key, value)
    width = max(map(len, lines))
    return "\n".join(f"{label:{width}}  {text}" for label, text in lines.items())


def _text(key: str, value: Any) -> str:
    if key == "within_5_percent":
        low, high = value
        if not high:
            return _("%(low)s or more") % {"low": number(low)}
        return _("%(low)s to %(high)s") % {"low": number(low), "high": number(high)}
    if key == "intervals":
        return "; ".join(number(interval, 4) for interval in value)
    return percent(value, 3) if key == "availability" else number(value, 5)
