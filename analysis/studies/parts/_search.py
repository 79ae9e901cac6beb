"""The search for wear over a whole plant's parts. It needs no costs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analysis.stats._part_wear import find_wear, plausible_laws
from analysis.stats.evidence import Evidence
from analysis.stats.fitting import FitOptions, fit_fleet
from analysis.stats.laws import Law, Weibull, quiet
from analysis.stats.likelihood import only_groups
from analysis.stats.lives import Flags, Floats, Ints, Lives
from analysis.studies.ledger import Ledger
from analysis.studies.ledger._part_work import SECOND_VISIT_HOURS, SECOND_VISIT_SHARE
from analysis.studies.ledger._pooling import rescaled, split_by_measure, use_per_hour
from analysis.studies.ledger.groups import Groups, either, ratio
from analysis.studies.parts._lives import PartLives, part_lives
from analysis.studies.policy.case import DAYS_A_YEAR, WEARS, Ageing

_FEWEST_FAILURES = 3
# Lives of a few days, dated by day, look regular when the plant only logs on working days.
_SHORTEST_LIFE_DAYS = 7
# A part that first ran this many times its longest life without failing has met a cause, unless
# it has since been regular for as long, or for a year.
_LONG_CALM = 3


@dataclass(frozen=True)
class Worn:
    """`ageing.law` is the fit to its own lives. `law` also draws on the others of its `pool`."""

    ageing: Ageing
    law: Law
    pool: int


@dataclass(frozen=True)
class Search:
    """`chance` is each pair's chance of wear, NaN where its lives cannot tell."""

    parts: PartLives
    chance: Floats
    worn: dict[int, Worn]  # by pair, where wear is sure enough to act on


def search(ledger: Ledger) -> Search:
    if Search not in ledger.memo:
        ledger.memo[Search] = _search(ledger, part_lives(ledger))
    return ledger.memo[Search]


@quiet()
def _search(ledger: Ledger, parts: PartLives) -> Search:
    lives, machine = parts.lives, parts.pairs["machine"]
    day = ledger.machines["hours_a_day"].to_numpy()[machine]
    mean = ratio(lives.sum(lives.time), lives.failures)
    tried = (lives.sum(1) > 0) & ~(parts.by_day & (mean < _SHORTEST_LIFE_DAYS * day))
    chance = np.full(parts.size, np.nan)
    if not lives.failures[tried].any():
        return Search(parts, chance, {})

    # Machines lend each other their kilometres, which each runs in its own hours.
    units = ledger.machines["unit"]
    scale = use_per_hour(units)[machine]
    part = _numbered(split_by_measure(parts.pairs["part"], units.iloc[machine])[tried])
    family = parts.pairs["family"][tried]
    kin = _numbered(part * (family.max() + 2) + family)
    unseen = np.fmin(SECOND_VISIT_HOURS / 24 * day, SECOND_VISIT_SHARE * either(mean, 0))
    watched = rescaled(_seen_from(lives, unseen * parts.pairs["told"]), scale)
    evidence = Evidence.of_lives(only_groups(watched, tried))
    wear = find_wear(evidence, part, kin)
    chance[tried] = wear.chance

    # Only a family vouches for a machine that has next to no lives of its own.
    sure = (wear.chance >= WEARS) & (evidence.failures >= np.where(family < 0, _FEWEST_FAILURES, 1))
    sure &= _can_carry_advice(ledger, parts)[tried]
    if not sure.any():
        return Search(parts, chance, {})
    pairs = np.flatnonzero(tried)[sure]
    wearing, plausible = (
        Weibull(laws.beta, laws.eta / scale[pairs, None])
        for laws in plausible_laws(evidence, wear, kin, sure)
    )
    own = only_groups(lives, np.isin(np.arange(parts.size), pairs))
    found = _worn(own, wearing, plausible, part[sure], wear.chance[sure])
    return Search(parts, chance, {int(pairs[row]): worn for row, worn in found})


def _worn(
    lives: Lives, wearing: Weibull, plausible: Weibull, pool: Ints, chance: Floats
) -> Iterator[tuple[int, Worn]]:
    """For each group of `lives` that has a law, be it one that it owes to its pool."""
    middle = Weibull(np.median(wearing.beta, axis=1), np.median(wearing.eta, axis=1))
    known, failures, oldest = np.isfinite(middle.beta), lives.failures, lives.longest
    lent = Groups.numbered(pool).count(failures * known)[pool] - failures
    fits = fit_fleet(lives, FitOptions())
    for row in np.flatnonzero(known).tolist():
        own, shared = fits.law(row), _row(middle, row).mapped(float)
        ageing = Ageing(
            own or shared,
            _row(plausible, row),
            float(oldest[row]),
            fitted=bool(own),
            family_failures=int(lent[row]),
            wear_chance=float(chance[row]),
        )
        yield row, Worn(ageing, shared if lent[row] else ageing.law, int(pool[row]))


def _numbered(codes: Ints) -> Ints:
    return np.unique(codes, return_inverse=True)[1]


def _row(laws: Weibull, row: int) -> Weibull:
    return Weibull(np.asarray(laws.beta)[row], np.asarray(laws.eta)[row])


def _seen_from(lives: Lives, age: Floats) -> Lives:
    """Younger failures were taken for second visits, so their absence is no sign of wear."""
    entry = age[lives.group]
    return replace(lives, entry=entry).picked(lives.time - lives.slack / 2 > entry)


def _can_carry_advice(ledger: Ledger, parts: PartLives) -> Flags:
    machines, table = ledger.machines, parts.table
    left = machines["gone"].to_numpy() | (machines["retired"] <= ledger.end).to_numpy()
    calm = Groups(table["group"], parts.size).count(table["time"] * ~table["known"])
    year = DAYS_A_YEAR * machines["hours_a_day"].to_numpy()[parts.pairs["machine"]]
    lately = parts.lives.sum(parts.lives.time) < np.minimum(calm, year)
    return ~left[parts.pairs["machine"]] & ~(lately & (calm > _LONG_CALM * parts.lives.longest))
