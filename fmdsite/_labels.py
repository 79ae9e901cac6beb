"""When two spellings are one label."""

import unicodedata

_UNSEEN = {"Mn", "Cf"}  # combining accents; zero-width and direction marks


def label_key(text: str) -> str:
    """What is left of a code or label without case, accents and spaces: equal keys, one label."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not c.isspace() and unicodedata.category(c) not in _UNSEEN)
