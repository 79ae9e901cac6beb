"""A grouping in words and tables."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.models.plan import GroupingRun
from analysis.studies.answer import Answer, TextTable
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.grouping.results import Arrangement, Outcome, Result
from analysis.studies.policy.sentences import days_text, rough
from fmdsite._naming import named_list
from fmdsite.display import UNKNOWN, duration, money, number, percent


def terms_text(run: GroupingRun) -> str:
    """What was asked for."""
    currency = run.plant.currency
    included = _("Set-up cost of %(cost)s a stop, already in each job's cost.")
    on_top = _("Set-up cost of %(cost)s a stop, on top of each job's cost.")
    parts = [
        (included if run.setup_included else on_top) % {"cost": money(run.setup_cost, currency)}
    ]
    if run.budget:
        parts.append(_("Budget: %(cost)s a year.") % {"cost": money(run.budget, currency)})
    if run.crew_hours:
        parts.append(_("Crew: %(hours)s at one stop.") % {"hours": duration(run.crew_hours)})
    if run.reliability:
        parts.append(_("Least reliability: %(share)s.") % {"share": number(run.reliability, 6)})
    return " ".join([*parts, _("Seed: %(seed)s.") % {"seed": run.seed}])


def refusal(result: Result, currency: str) -> str:
    """Why there is no plan to show; empty if there is one."""
    if result.outcome == Outcome.OVER_BUDGET:
        return _(
            "No plan meets these limits. The nearest one found needs %(cost)s a year of planned "
            "work. Raise the budget, or ask for less reliability."
        ) % {"cost": money(result.choices[0].planned, currency)}
    reasons: dict[str, str] = {
        Outcome.BUDGET_PAYS_FOR_NOTHING: _(
            "No plan meets this budget: it is too small for any job to be done often enough to "
            "pay. Raise the budget."
        ),
        Outcome.RELIABILITY_OUT_OF_REACH: _(
            "No plan meets this limit: no interval keeps so high a reliability. Ask for less."
        ),
        Outcome.DATA_CHANGED: _("The plan changed while this search was waiting. Start it again."),
    }
    return reasons.get(result.outcome, "")


@dataclass(frozen=True)
class Reading:
    """One of a result's `choices`, beside the two ways of doing without a search."""

    result: Result
    choice: Arrangement
    separate: Arrangement
    shortest: Arrangement
    currency: str

    @property
    def shares_stops(self) -> bool:
        return any(self.choice.multiples)

    @property
    def answer(self) -> Answer:
        return Answer(
            self._verdict(), self._detail(), self._findings(), self._figures(), self._jobs()
        )

    @property
    def comparison(self) -> TextTable:
        ways = {
            _("This plan"): self.choice,
            _("Separate intervals"): self.separate,
            _("Everything at the shortest T*"): self.shortest,
        }
        headings = [
            *(
                _("Plan"),
                _("Cost a year"),
                _("Of which planned work"),
                _("Crew at the busiest stop"),
            ),
            *(_("Availability"), _("Keeps the limits")),
        ]
        rows = [
            [
                *(name, money(way.cost, self.currency), money(way.planned, self.currency)),
                *(duration(way.crew_hours), percent(way.availability, 2)),
                _("Yes") if way.keeps_limits else _("No"),
            ]
            for name, way in ways.items()
        ]
        caption = _(
            "Costs are those of failures, jobs and set-ups on these machines. On a shared stop a "
            "job has a fixed date, even just after a failure, and its cost allows for that."
        )
        return TextTable(_("Against the other ways"), headings, rows, caption)

    def _verdict(self) -> str:
        if all(self.choice.dropped):
            return _("With this set-up cost, none of these jobs pays for its stop.")
        if not self.shares_stops:
            return _("Sharing stops does not pay here. Keep each job on its own interval.")
        gain = self._gain_over(self.separate)
        values = {
            "days": days_text(self.choice.base_days),
            "money": rough(abs(gain), self.currency),
        }
        if gain < 0:
            message = _(
                "Group the jobs on a base period of %(days)s: that costs %(money)s a year more "
                "than separate stops."
            )
        else:
            message = _("Group the jobs on a base period of %(days)s: that saves %(money)s a year.")
        return message % values

    def _detail(self) -> str:
        if not self.separate.keeps_limits:
            return _("Separate intervals would not keep the budget.")
        if self.choice != self.result.choices[0]:
            return _("This is not the cheapest plan: it pays more to stop the line less.")
        if self.shares_stops:
            return _("That is against doing each job apart, at its own best interval.")
        return ""

    def _findings(self) -> list[Finding]:
        found, members = [], self.result.members
        dropped = [one for one, out in zip(members, self.choice.dropped, strict=True) if out]
        if dropped and not all(self.choice.dropped):
            message = _("These machines get no fixed replacement: %(codes)s.")
            remedy = _("With this set-up cost and these limits, their job does not pay.")
            found.append(Finding("jobs_dropped", message % {"codes": named_list(dropped)}, remedy))
        if self.choice.at_edge:
            message = _("This plan lies at the edge of the search, so a cheaper one may exist.")
            remedy = _("Group the frequent jobs and the rare ones in two separate searches.")
            found.append(Finding("edge_of_search", message, remedy))
        if self.choice.availability is None:
            message = _("The availability, and its trade-off with cost, cannot be computed.")
            remedy = _("They need each job's duration, and each machine's downtime for a failure.")
            found.append(Finding("no_downtime", message, remedy, warning=False))
        return found

    def _figures(self) -> list[KeyFigure]:
        if not self.shares_stops:
            return []
        choice = self.choice
        stops = ngettext(
            "%(count)s shared stop a year",
            "%(count)s shared stops a year",
            1 if choice.stops < 1.05 else 2,
        ) % {"count": number(choice.stops, 2)}
        skipped = _("A stop on which no job falls does not take place, and costs nothing.")
        return [
            KeyFigure(_("Base period"), days_text(choice.base_days), stops, skipped),
            self._gain(_("Yearly gain over separate intervals"), self.separate),
            self._gain(_("Yearly gain over everything at the shortest T*"), self.shortest),
        ]

    def _gain_over(self, other: Arrangement) -> float:
        gain, ceiling = other.cost - self.choice.cost, self.result.failures_cost
        return gain if ceiling is None else min(gain, ceiling)

    def _gain(self, label: str, other: Arrangement) -> KeyFigure:
        gain = self._gain_over(other)
        formula = f"{money(other.cost, self.currency)} − {money(self.choice.cost, self.currency)}"
        if gain == self.result.failures_cost:
            formula += "\n" + _("Capped at what these machines' failures have cost in a year.")
        return KeyFigure(label, rough(gain, self.currency), percent(gain / other.cost, 1), formula)

    def _jobs(self) -> TextTable:
        choice, rows = self.choice, []
        for at, member in enumerate(self.result.members):
            multiple = choice.multiples[at]
            if multiple:
                every = days_text(multiple * choice.base_days)
                place = [every, f"× {multiple}", str(choice.offsets[at] + 1)]
            else:
                apart = _("No fixed replacement") if choice.dropped[at] else _("On its own")
                place = [apart, UNKNOWN, UNKNOWN]
            own = days_text(member.own_days) if member.pays_alone else _("None pays")
            rows.append([f"{member.code} {member.name}".strip(), own, *place])
        headings = [
            *(_("Equipment"), _("Best interval by itself"), _("Interval in this plan")),
            *(_("Multiple of the base period"), _("First done at stop number")),
        ]
        kept = None if self.shares_stops else 3
        return TextTable(_("The jobs"), headings[:kept], [row[:kept] for row in rows])


def reading_of(result: Result, point: int, currency: str) -> Reading | None:
    """For the `point` of the front, or the nearest that exists. None after a refusal."""
    if result.outcome != Outcome.FOUND or not (result.separate and result.shortest):
        return None
    choice = result.choices[min(max(point, 0), len(result.choices) - 1)]
    return Reading(result, choice, result.separate, result.shortest, currency)
