"""Bids for a column of unknown codes as the type of work, from the rows that bear each code."""

from collections import defaultdict

import numpy as np
from django.utils.translation import gettext as _

from equipment.importing.guessing._profiles import (
    Bid,
    Profiles,
    set_texts,
    steady_interval,
)
from equipment.importing.vocabulary._clues import (
    hinted_kind,
    is_just,
)
from equipment.importing.vocabulary.codes import (
    suggested_kind,
)
from equipment.importing.vocabulary.headings import understand


def bid_by_signs(profiles: Profiles, heading: str) -> Bid | None:
    return (
        _by_descriptions(profiles, heading)
        or _by_breakdowns(profiles, heading)
        or _by_initials(profiles, heading)
        or _by_rhythm(profiles, heading)
        or _by_set_texts(profiles, heading)
    )


def _by_descriptions(profiles: Profiles, heading: str) -> Bid | None:
    """Codes of which some go with the words of planned work, and others never do."""
    profile, texts = profiles[heading], profiles.of("description")
    if not texts or texts is profile or not 1 < profile.distinct <= 12 or profile.words > 2:
        return None
    if "foreign" in understand(heading).notions:  # planned work has a low priority
        return None
    planned = defaultdict(list)
    for at in range(0, len(profile.cells.codes), len(profile.cells.codes) // 300 + 1):
        kind = hinted_kind(texts.cells.text(at))
        planned[profile.cells.codes[at]].append(kind not in ("", "corrective"))
    shares = [sum(own) / len(own) for own in planned.values() if len(own) > 1]
    if len(shares) < 2 or max(shares) < 0.75 or min(shares) > 0.15:
        return None
    return Bid(heading, 60, _("Some of its codes always come with the words of planned work."))


def _by_breakdowns(profiles: Profiles, heading: str) -> Bid | None:
    """Where one of a few labels says just "Breakdown", the unknown ones are something else."""
    profile = profiles[heading]
    if not 1 < profile.distinct <= min(6, profile.counts.sum() / 2):
        return None
    known = [text for text in dict.fromkeys(profile.texts) if hinted_kind(text)]
    if len(known) != 1 or not is_just(known[0], "corrective"):
        return None
    if "repair" in understand(known[0]).notions:  # beside "Adjustment", it is what was done
        return None
    return Bid(heading, 50, _("Only some of its rows say “%(text)s”.") % {"text": known[0]})


def _by_initials(profiles: Profiles, heading: str) -> Bid | None:
    """Nothing but C and P, or P and U."""
    if set(map(suggested_kind, profiles[heading].texts)) != {"corrective", "preventive"}:
        return None
    return Bid(heading, 55, _("Its letters suggest it."))


def _by_rhythm(profiles: Profiles, heading: str) -> Bid | None:
    """Codes of which some come back to each machine at a steady interval, and others do not."""
    profile = profiles[heading]
    if not 1 < profile.distinct <= min(12, profile.counts.sum() / 4) or profile.fill < 0.8:
        return None
    if understand(heading).notions - {"code", "type", "family", "work", "order"}:
        return None
    machines, days, codes = profiles.machines(), profiles.moments(), profile.cells.codes
    steady = [
        steady_interval(machines[codes == code], days[codes == code]) is not None
        for code in np.unique(codes)
    ]
    if not any(steady) or all(steady) or steady_interval(machines, days):
        return None
    return Bid(heading, 50, _("Some of its codes come back at a steady interval."))


def _by_set_texts(profiles: Profiles, heading: str) -> Bid | None:
    """In any language, planned work repeats its text, and each failure has its own."""
    profile, texts = profiles[heading], profiles.of("description")
    if not texts or texts is profile or not 1 < profile.distinct <= 4 or profile.fill < 0.8:
        return None
    if understand(heading).notions - {"code", "type", "family", "work", "order"}:
        return None
    if not set_texts(profile.cells.codes, texts.cells):
        return None
    return Bid(heading, 45, _("The rows of some of its codes repeat one text, as plans do."))
