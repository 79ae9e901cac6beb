"""What all the advised intervals save together, those of machines and those of parts."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.reports.subject import Subject
from analysis.studies.figures import KeyFigure
from analysis.studies.ledger import Scope
from analysis.studies.policy import Yearly
from analysis.studies.policy.sentences import rough
from fmdsite.display import number


@dataclass(frozen=True)
class Gain:
    """A year's saving against running to failure, and `on_today`'s intervals, for some `jobs`."""

    saving: float = 0.0
    low: float = 0.0
    high: float = 0.0
    on_today: float = 0.0
    jobs: int = 0

    @classmethod
    def of(cls, yearly: Yearly, on_today: float | None = None) -> "Gain":
        saving = yearly.saving or 0.0
        low, high, on_today = (
            saving if amount is None else amount
            for amount in (yearly.saving_low, yearly.saving_high, on_today)
        )
        return cls(saving, low, high, on_today, 1)

    def __add__(self, other: "Gain") -> "Gain":
        """Like machines err together, so the ends of the ranges add up, and do not cancel out."""
        return Gain(*(amount + getattr(other, name) for name, amount in vars(self).items()))


def gain_of(subject: Subject) -> Gain | None:
    """Renewing a machine and renewing its parts spare the same failures: the larger counts."""
    of_parts: dict[int, Gain] = defaultdict(Gain)
    for part in subject.worn_parts:
        if part.saving and part.found.advice:
            of_parts[part.machine] += Gain.of(part.found.advice)
    counted = dict(of_parts)
    for machine, gain in _of_machines(subject):
        if machine not in of_parts or gain.saving > of_parts[machine].saving:
            counted[machine] = gain
    total = sum(counted.values(), Gain())
    return total if total.saving else None


def _of_machines(subject: Subject) -> Iterator[tuple[int, Gain]]:
    """A decided interval takes the place of the advised one, but is about the whole machine."""
    for line in subject.plan.priced:
        if subject.ledger.scope == Scope():
            if line.period and line.yearly:
                yield line.id, Gain.of(line.yearly, line.saving_on_today)
        elif line.found.period and line.found.advice:
            yield line.id, Gain.of(line.found.advice)


def gain_sentence(gain: Gain, currency: str) -> str:
    amounts = {name: rough(getattr(gain, name), currency) for name in ("saving", "low", "high")}
    if gain.saving < 0:
        text = _("This plan costs about %(saving)s a year more than running to failure.")
        return text % {"saving": rough(-gain.saving, currency)}
    text = ngettext(
        "%(count)s job at a fixed interval would save about %(saving)s a year against waiting for "
        "failures.",
        "%(count)s jobs at a fixed interval would save about %(saving)s a year against waiting for "
        "failures.",
        gain.jobs,
    )
    said = [text % (amounts | {"count": number(gain.jobs)})]
    if amounts["low"] != amounts["high"]:
        said.append(_("The saving probably lies between %(low)s and %(high)s.") % amounts)
    on_today = {"money": rough(abs(gain.on_today), currency)}
    if gain.on_today < 0:
        text = _("Against the intervals in use today, it costs %(money)s more a year.")
        said.append(text % on_today)
    elif on_today["money"] != amounts["saving"]:
        said.append(_("Against the intervals in use today, it saves %(money)s a year.") % on_today)
    return " ".join(said)


def gain_figure(gain: Gain, currency: str) -> KeyFigure:
    low, high = rough(gain.low, currency), rough(gain.high, currency)
    between = _("From %(low)s to %(high)s") % {"low": low, "high": high}
    return KeyFigure(
        _("Yearly saving"), rough(gain.saving, currency), between if low != high else "", method()
    )


def method() -> str:
    return _(
        "The range of a total saving adds up the low ends, then the high ends, of each job's own "
        "range, as if all erred the same way. It allows for the doubt on wear, not on the costs. "
        "Where a machine and its parts both have an interval, only the larger saving counts."
    )
