"""Components, modes and causes from free text: the user's rules, and the words worth one."""

import functools
import re
import unicodedata
from collections import Counter
from typing import Any

from django.db import transaction
from django.db.models import Count, Q

from equipment.kinds import Kind
from equipment.models import Intervention, KeywordRule, Plant
from equipment.models.intervention import RULED
from equipment.resources import BulkResource

_WORD = re.compile(r"[^\W\d_]{3,}")
_DESCRIPTIONS_READ = 20_000
# Words that name no part and no cause, without their accents.
_COMMON = frozenset(
    """
    the and for with from not was has have after before due out off new are been per
    replace replaced replacement change changed repair repaired check checked fix fixed
    failure failed fault problem breakdown stop stopped machine work
    les des une sur sous dans pour par avec sans pas est suite cause apres avant aux niveau
    changement changer remplacement remplacer remplace reparation reparer verification controle
    panne defaut probleme arret intervention mise remise etat travaux
    del los las con por para una cambio falla fallo averia com nao troca falha
    der die das und mit von defekt
    """.split()  # noqa: SIM905
)


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def keywords_of(words: str) -> list[str]:
    return [word for word in map(_plain, re.split(r"[,;،]", words)) if word]


def _pattern(rule: KeywordRule) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, keywords_of(rule.words)))})")


@transaction.atomic
def apply_rules(plant: Plant) -> None:
    """The first rule that fits wins. What a file or a person wrote is never replaced."""
    rules = [(rule, _pattern(rule)) for rule in plant.keyword_rules.all()]

    @functools.lru_cache(100_000)
    def fitting(description: str) -> list[KeywordRule]:
        text = _plain(description)
        return [rule for rule, pattern in rules if pattern.search(text)]

    for name in RULED:
        flag = f"{name}_by_rule"
        rows = plant.interventions.filter(
            Q(**{flag: True}) | (Q(**{name: ""}) & ~Q(description=""))
        )
        changes: dict[int, dict[str, Any]] = {}
        for pk, text, old, typed in rows.values_list(
            "pk", "description", name, "by_hand"
        ).iterator():
            label = next(filter(None, (getattr(rule, name) for rule in fitting(text))), "")
            if label != old and name not in (typed or ()):
                changes[pk] = {name: label, flag: bool(label)}
        BulkResource(Intervention).update(changes)


def frequent_words(plant: Plant, limit: int = 30) -> list[tuple[str, int]]:
    """Words that no rule has yet, with the number of unlabelled failures that use them."""
    rows = plant.interventions.filter(Q(cause="") | Q(component=""), kind=Kind.CORRECTIVE)
    texts = rows.exclude(description="").values_list("description").annotate(rows=Count("pk"))
    counts: Counter[str] = Counter()
    spelled: dict[str, str] = {}
    for text, count in texts.order_by("-rows", "description")[:_DESCRIPTIONS_READ]:
        for key, word in {_plain(word): word for word in _WORD.findall(text.lower())}.items():
            spelled.setdefault(key, word)
            counts[key] += count
    taken = tuple(word for rule in plant.keyword_rules.all() for word in keywords_of(rule.words))
    return [
        (spelled[key], count)
        for key, count in counts.most_common()
        if count > 1 and key not in _COMMON and not key.startswith(taken)
    ][:limit]
