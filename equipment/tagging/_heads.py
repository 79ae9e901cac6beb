"""What sort of part a name stands for: a boom hose and a slew hose are both hoses."""

from collections.abc import Sequence

from equipment.tagging._lexicon import UNKNOWN
from equipment.tagging._texts import read_texts


def head_nouns(names: Sequence[str]) -> list[str]:
    """Empty for a name whose head says little by itself, such as "lube system"."""
    if not names:
        return []
    texts, places = read_texts(names, [], lambda _share: None)
    heads = [text.sense.name[0] if text.sense.name else None for text in texts]
    nouns = [head.name if head and head.role <= UNKNOWN else "" for head in heads]
    return [nouns[place] for place in places]
