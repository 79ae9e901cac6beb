"""What `analyze` and `report` share: their options, and the ledger of the file that they name."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd
from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _

from analysis.management import arguments
from analysis.management._tree import subtree, with_parents
from analysis.stats.fitting import LIFE_LAWS, FitOptions, Method
from analysis.stats.policies import POLICIES
from analysis.stats.ranks import Ranks
from analysis.studies.ledger import Ledger, Period, Scope, as_one, build_ledger
from analysis.studies.life import Choice, with_choice
from analysis.studies.pareto import GROUPINGS, MEASURES, Pareto, pareto
from analysis.studies.policy import Overrides
from analysis.studies.policy.scripting import add_term_options, overrides_from
from equipment._proposals.labels import PROPOSED
from equipment.calendars import EVERY_DAY, WorkingCalendar
from equipment.columns import label_key
from equipment.history import History
from equipment.importing import Reading, add_options, options_from
from equipment.kinds import RENEWING_BY_DEFAULT, Kind
from equipment.management.reading import file_bytes, settled_reading
from equipment.models import Clock
from fmdsite._text import clean_text
from fmdsite.display import UNKNOWN, listed
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._words import MOST_LINES


@dataclass(frozen=True)
class FileStudy:
    """The ledger carries the choice of law and method."""

    name: str
    reading: Reading
    ledger: Ledger
    pareto: Pareto
    overrides: Overrides


class FileCommand(TranslatedCommand):
    """A command that studies a file and needs no database."""

    help: Any  # lazy, as in `TranslatedCommand`

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a history, or a list of TBF and TTR values")
        add_options(parser)
        _add_selection(parser.add_argument_group("what to study").add_argument)
        add_clock(parser.add_argument_group("how lives are measured").add_argument)
        _add_fit(parser.add_argument_group("the life law").add_argument)
        parser.add_argument("--policy", choices=POLICIES, help="default: it follows the data")
        add_term_options(parser)

    def uses_labels(self, options: dict[str, Any]) -> bool:
        """Whether the result depends on components or modes, which take time to propose."""
        return True

    def study(self, options: dict[str, Any]) -> FileStudy:
        return self._study_of(_reading_of(options), options)

    def _study_of(self, reading: Reading, options: dict[str, Any]) -> FileStudy:
        proposals = options.get("proposals", True) and self.uses_labels(options)
        ledger = file_ledger(reading, options | {"proposals": proposals})
        ledger = with_choice(ledger, Choice(_fit_options(options)))
        ranked = pareto(ledger, options["pareto"], options["measure"], options["all_work"])
        name = clean_text(Path(options["file"]).name)
        return FileStudy(name, reading, ledger, ranked, overrides_from(options))


def _reading_of(options: dict[str, Any]) -> Reading:
    path, accept = Path(options["file"]), options["accept_guesses"]
    return settled_reading(file_bytes(path), path.name, options_from(options), accept=accept)


def _asks_for_labels(options: dict[str, Any]) -> bool:
    return bool(options["component"] or options["mode"] or options["pareto"] in PROPOSED)


def add_window(add: Any) -> None:
    add("--from", dest="start", type=arguments.first_moment, metavar="DATE", help="2024-01-31")
    add("--to", dest="end", type=arguments.last_moment, metavar="DATE", help="that day included")
    add("--equipment", action="append", metavar="CODE", help="only this one (may be repeated)")


def _add_selection(add: Any) -> None:
    add_window(add)
    add("--component", default="", help="only the failures of this component")
    add("--mode", default="", help="only the failures in this mode")
    add("--pareto", choices=GROUPINGS, default="equipment", help="what the Pareto ranks")
    add("--measure", choices=MEASURES, default="", help="default: the first that the file holds")
    add("--all-work", action="store_true", help="count planned work in the Pareto too")
    add(
        "--no-proposals",
        dest="proposals",
        action="store_false",
        help="use only the recorded components and modes, not those read in the descriptions",
    )


def add_clock(add: Any) -> None:
    add("--clock", choices=Clock.values[1:], default="", help="default: the best that it allows")
    add("--hours-per-day", type=arguments.hours_per_day, default=24.0, metavar="HOURS")
    add("--day-start", type=int, choices=range(24), default=0, metavar="HOUR")
    add("--weekdays", type=arguments.weekdays, metavar="DAYS", help="worked: mon,tue,wed,thu,fri")
    add(
        "--renews",
        action="append",
        choices=[*Kind.values[1:], "none"],
        help="a kind of work that renews a machine (default: replacement and overhaul)",
    )


def _add_fit(add: Any) -> None:
    add("--law", choices=LIFE_LAWS, default="weibull")
    add("--method", choices=[method.value for method in Method], default=Method.MLE.value)
    add("--ranks", choices=[ranks.value for ranks in Ranks], default=Ranks.MEDIAN.value)
    add("--beta", type=arguments.shape, help="fix the Weibull shape")
    add("--level", type=arguments.level, default=0.9, help="of the bounds (default: 0.9)")
    add("--corrected", action="store_true", help="take the small-sample bias out of beta")


def _fit_options(options: dict[str, Any]) -> FitOptions:
    method, ranks = Method(options["method"]), Ranks(options["ranks"])
    law, beta, corrected = options["law"], options["beta"], options["corrected"]
    asked = FitOptions(law, method, ranks, beta, options["level"], corrected)
    for name in ("beta", "method", "corrected"):
        if getattr(asked, name) != getattr(asked.applicable(), name):
            text = _("--%(flag)s has no meaning with these options: leave it out.")
            raise CommandError(text % {"flag": name})
    return asked


def file_ledger(reading: Reading, options: dict[str, Any]) -> Ledger:
    period = Period(options["start"], options["end"])
    if period.start and period.end and period.end <= period.start:
        raise CommandError(_("--to is before --from. Check both dates."))
    hours, weekdays = options["hours_per_day"], options["weekdays"] or EVERY_DAY
    history = History.of_rows(reading.rows, reading.unit)
    if options.get("proposals"):
        history = history.with_proposals()
    history = replace(
        history,
        machines=history.machines.assign(clock=options["clock"]),
        calendar=WorkingCalendar(hours, options["day_start"], weekdays),
        renewing_kinds=tuple(options["renews"] or RENEWING_BY_DEFAULT),
    )
    whole = None
    if options["equipment"]:
        whole = build_ledger(history, period)
        history = _asked_for(with_parents(history, reading.rows), options["equipment"])
    for name in ("component", "mode"):
        if options[name]:
            _find(name, options[name], history.rows[name].drop_duplicates())
    ledger = build_ledger(history, period, Scope(options["component"], options["mode"]))
    if ledger.machines["failures"].isna().all():
        raise CommandError(_("No row lies between --from and --to, or all rows are left out."))
    return replace(ledger, whole=whole)


def _asked_for(history: History, codes: list[str]) -> History:
    """As on its page, a parent with no row of its own is studied through its parts, as one."""
    asked = dict.fromkeys(_find("equipment", code, history.machines["code"]) for code in codes)
    recorded = set(history.rows["machine"])
    wholes = [
        as_one(history.only(subtree(history, machine)), machine)
        for machine in asked
        if machine not in recorded
    ]
    alone = history.only(recorded.intersection(asked))
    if not wholes:
        return alone
    rows = pd.concat([alone.rows.assign(of_whole=True), *(whole.rows for whole in wholes)])
    if rows["id"].duplicated().any():
        raise CommandError(
            _("--equipment names both a parent and one of its parts. Ask for each apart.")
        )
    return replace(history.only(list(asked)), rows=rows)


def _find(flag: str, label: str, known: Any) -> int:
    """The index, in a Series of labels, of one that is a spelling of `label`."""
    found = known.index[known.map(label_key) == label_key(label)]
    if found.empty:
        held = listed(known[known != ""], MOST_LINES) or UNKNOWN
        text = _("--%(flag)s: the file has no “%(label)s”. It has: %(known)s.")
        raise CommandError(text % {"flag": flag, "label": label, "known": held})
    return found[0]
