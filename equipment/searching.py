"""Finding text and labels as people type them: in any case, with or without accents."""

import re
import unicodedata
from typing import Any

from django.db.models import F, Lookup, Q, QuerySet

from equipment.columns import label_key

_ACCENTED = {"a": "àáâãä", "c": "ç", "e": "èéêë", "i": "ìíîï", "n": "ñ", "o": "òóôõö", "u": "ùúûü"}
_PLAIN = {accented: plain for plain, forms in _ACCENTED.items() for accented in forms}
_LONGEST_SEARCH = 200


class _Holds(Lookup):
    """Whether a text holds a word, whatever the case and accents of its letters.

    SQLite's LIKE knows only ASCII, and its REGEXP calls Python for each row. GLOB does neither.
    """

    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        text, parameters = self.process_lhs(compiler, connection)
        letters = [_forms(letter) for letter in self.rhs]
        if connection.vendor == "sqlite":
            pattern = "".join(f"[{one}]" if one in "*?[" or one[1:] else one for one in letters)
            return f"{text} GLOB %s", [*parameters, f"*{pattern}*"]
        pattern = "".join(f"[{one}]" if one[1:] else re.escape(one) for one in letters)
        return f"{text} ~ %s", [*parameters, pattern]


def containing(text: str, *fields: str) -> Q:
    """Each word of `text` is in one of the fields."""
    found = Q()
    for word in _words(text):
        found &= Q(*(_Holds(F(field), word) for field in fields), _connector=Q.OR)
    return found


def _words(text: str) -> list[str]:
    """Of a pasted page, only the start is sought: a database refuses a query beyond some size."""
    return unicodedata.normalize("NFC", text.strip()[:_LONGEST_SEARCH]).lower().split()


def _forms(letter: str) -> str:
    plain = _PLAIN.get(letter, letter)
    lower = plain + _ACCENTED.get(plain, "")
    capitals = (capital for form in lower if len(capital := form.upper()) == 1)
    return "".join(dict.fromkeys([*lower, *capitals]))


def labelled(rows: QuerySet[Any], field: str, label: str) -> QuerySet[Any]:
    """The rows whose `field` is some spelling of `label`."""
    spellings = rows.order_by().values_list(field, flat=True).distinct()
    key = label_key(label)
    return rows.filter(**{f"{field}__in": [text for text in spellings if label_key(text) == key]})
