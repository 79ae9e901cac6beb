"""The search for wear over a whole plant's parts. It needs no costs."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.stats._part_wear import find_wear, plausible_laws
from analysis.stats.evidence import Evidence
from analysis.stats.fitting import FitOptions, fit_fleet
from analysis.stats.laws import Weibull, quiet
from analysis.stats.likelihood import only_groups
from analysis.stats.lives import Flags, Floats, Ints, Lives
from analysis.studies.ledger import Ledger
from analysis.studies.ledger._part_work import SECOND_VISIT_HOURS, SECOND_VISIT_SHARE
from analysis.studies.ledger._pooling import rescaled, use_per_hour
from analysis.studies.ledger.groups import Groups, either, ratio
from analysis.studies.ledger.selection import keys_of
from analysis.studies.parts._lives import PartLives, part_lives
from analysis.studies.policy._usage import in_hours
from analysis.studies.policy.case import WEARS, Ageing
from equipment._usage import measure_of

_FEWEST_FAILURES = 3
# Lives of a few days, dated by day, look regular when the plant only logs on working days.
_SHORTEST_LIFE_DAYS = 7
# A part that first ran this many times its longest life without failing met a cause, not wear.
_LONG_CALM = 3


@dataclass(frozen=True)
class Search:
    """`chance` is each pair's chance of wear: NaN where its lives cannot tell.

    `worn` has the laws of the pairs that surely wear. Pairs of one `pool` lent each other lives.
    """

    parts: PartLives
    chance: Floats
    worn: dict[int, Ageing]
    pool: Ints
    beta: dict[int, float]
    mean_life: dict[int, float]


def search(ledger: Ledger) -> Search:
    if Search not in ledger.memo:
        ledger.memo[Search] = _search(ledger)
    return ledger.memo[Search]


@quiet()
def _search(ledger: Ledger) -> Search:
    parts = part_lives(ledger)
    lives, machine = parts.lives, parts.pairs["machine"]
    day = ledger.machines["hours_a_day"].to_numpy()[machine]
    mean = ratio(lives.sum(lives.time), lives.failures)
    by_day = lives.sum(lives.dated) > lives.failures / 2
    tried = (lives.sum(1) > 0) & ~(by_day & (mean < _SHORTEST_LIFE_DAYS * day))
    chance, pool = np.full(parts.size, np.nan), np.arange(parts.size)
    if not lives.failures[tried].any():
        return Search(parts, chance, {}, pool, {}, {})

    # Machines lend each other their kilometres, which each runs in its own hours.
    units = ledger.machines["unit"]
    scale = use_per_hour(units)[machine]
    measure = pd.factorize(units.map(measure_of))[0][machine]
    part = pd.factorize((parts.pairs["part"] * (measure.max() + 1) + measure)[tried])[0]
    family = pd.factorize(keys_of(ledger.machines["family"].fillna("")))[0][machine]
    unseen = np.fmin(SECOND_VISIT_HOURS / 24 * day, SECOND_VISIT_SHARE * either(mean, 0))
    watched = rescaled(_seen_from(lives, unseen * parts.pairs["told"]), scale)
    evidence = Evidence.of_lives(only_groups(watched, tried))
    wear = find_wear(evidence, part, family[tried])
    chance[tried] = wear.chance

    sure = (wear.chance >= WEARS) & _can_carry_advice(ledger, parts, lives)[tried]
    sure &= evidence.failures >= np.where(wear.pool < 0, _FEWEST_FAILURES, 1)
    if not sure.any():
        return Search(parts, chance, {}, pool, {}, {})
    wearing, plausible = plausible_laws(evidence, wear, sure)
    known = np.isfinite(np.asarray(wearing.beta)[:, 0])
    pairs = np.flatnonzero(tried)[sure]
    pool[pairs[known]] = parts.size + part[sure][known]
    fits = fit_fleet(only_groups(lives, np.isin(np.arange(parts.size), pairs)), FitOptions())
    lent = Groups.numbered(pool).count(lives.failures)[pool] - lives.failures
    middle = Weibull(np.median(wearing.beta, axis=1), np.median(wearing.eta, axis=1))
    means, oldest = np.asarray(middle.mean) / scale[pairs], lives.longest
    worn, beta, mean_life = {}, {}, {}
    for row, pair in zip(np.flatnonzero(known).tolist(), pairs[known].tolist(), strict=True):
        shared = Ageing(_row(middle, row), _row(plausible, row), fitted=False)
        shared = in_hours(shared, scale[pair])
        own = fits.law(row)
        worn[pair] = replace(
            shared,
            law=own or shared.law,
            fitted=bool(own),
            oldest=float(oldest[pair]),
            family_failures=int(lent[pair]),
            wear_chance=float(chance[pair]),
        )
        if own and not lent[pair]:
            beta[pair], mean_life[pair] = own.parameters["beta"], float(own.mean)
        else:
            beta[pair], mean_life[pair] = shared.law.parameters["beta"], float(means[row])
    return Search(parts, chance, worn, pool, beta, mean_life)


def _row(laws: Weibull, row: int) -> Weibull:
    return Weibull(np.asarray(laws.beta)[row], np.asarray(laws.eta)[row])


def _seen_from(lives: Lives, age: Floats) -> Lives:
    """Younger failures were taken for second visits, so their absence is no sign of wear."""
    entry = age[lives.group]
    return replace(lives, entry=entry).picked(lives.time - lives.slack / 2 > entry)


def _can_carry_advice(ledger: Ledger, parts: PartLives, lives: Lives) -> Flags:
    machines, table = ledger.machines, parts.table
    left = machines["gone"].to_numpy() | (machines["retired"] <= ledger.end).to_numpy()
    calm = Groups(table["group"], parts.size).count(table["time"] * ~table["known"])
    return ~left[parts.pairs["machine"]] & (calm <= _LONG_CALM * lives.longest)
