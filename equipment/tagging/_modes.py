"""The failure mode that a text reports."""

from equipment.tagging._ambiguity import role_at
from equipment.tagging._lexicon import FAULT, FLUID, JOIN, MODIFIER, NO, NOT, PART, Word

_VAGUE_MODES = {"alarm": 1, "alarme": 1, "fault": 2, "défaut": 2, "stopped": 3, "arrêt": 3}


def mode_of(words: list[Word], french: bool) -> tuple[str, float]:
    """The first fault that says most. "No leak" and "check for leaks" report none."""
    modes = []
    vague = "défaut" if french else "fault"
    for at, word in enumerate(words):
        if word.role == FAULT:
            before = at - 1 - (role_at(words, at - 1) == JOIN)
            is_sought = at > 0 and words[at - 1].key == "for"
            is_denied = role_at(words, before) == NO or (
                role_at(words, before) == NOT and not french
            )
            if not is_sought and not is_denied:
                modes.append(word.mode)
        elif word.role == NOT or (word.role == NO and _is_lack(words, at)):
            modes.append(vague)
    if not modes:
        return "", 0.0
    mode = min(modes, key=lambda each: _VAGUE_MODES.get(each, 0))
    rivals = any(each != mode and each not in _VAGUE_MODES for each in modes)
    return mode, 0.65 if rivals or mode in _VAGUE_MODES else 0.85


def _is_lack(words: list[Word], at: int) -> bool:
    """ "No pressure", "pas de signal"."""
    following = role_at(words, at + 1 + (role_at(words, at + 1) == JOIN))
    return following in (MODIFIER, FLUID, PART) and words[at].key in ("no", "pas", "plus")
