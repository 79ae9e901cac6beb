"""Finding text and labels as people type them: in any case, with or without accents."""

import re
import unicodedata
from typing import Any

from django.db.models import Q, QuerySet

from equipment.columns import label_key

_ACCENTED = {"a": "àáâãä", "c": "ç", "e": "èéêë", "i": "ìíîï", "n": "ñ", "o": "òóôõö", "u": "ùúûü"}
_PLAIN = {accented: plain for plain, forms in _ACCENTED.items() for accented in forms}


def containing(text: str, *fields: str) -> Q:
    """Each word of `text` is in one of the fields. SQLite's own LIKE knows only ASCII."""
    found = Q()
    for word in unicodedata.normalize("NFC", text).lower().split():
        pattern = "".join(_any_accent(_PLAIN.get(letter, letter)) for letter in word)
        found &= Q(*((f"{field}__iregex", pattern) for field in fields), _connector=Q.OR)
    return found


def _any_accent(letter: str) -> str:
    forms = _ACCENTED.get(letter)
    return f"[{letter}{forms}{forms.upper()}]" if forms else re.escape(letter)


def labelled(rows: QuerySet[Any], field: str, label: str) -> QuerySet[Any]:
    """The rows whose `field` is some spelling of `label`."""
    spellings = rows.order_by().values_list(field, flat=True).distinct()
    key = label_key(label)
    return rows.filter(**{f"{field}__in": [text for text in spellings if label_key(text) == key]})
