"""The trade that a routine's words suggest. Histories do not record it."""

import re

from django.utils.translation import pgettext_lazy

from analysis.studies.tasks._texts import words_of

# The first whose words begin one of the text's.
_TRADES = [
    (pgettext_lazy("trade", "Lubrication"), r"greas|graiss|lubri|lube|vidang|oil$|oiling|huile"),
    (pgettext_lazy("trade", "Instrumentation"), r"calibr|etalonn|sensor|capteur|sonde|transmett"),
    (pgettext_lazy("trade", "Electrical"), r"elec|thermogra|armoire|cabinet|cabl|wiring|batter"),
    (
        pgettext_lazy("trade", "Mechanical"),
        r"mec|belt|courroie|chain|bearing|roulement|palier|align|gearbox|reducteur|hydraul|pneumat",
    ),
]


def trade_of(text: str) -> str:
    words = words_of(text)
    for trade, beginnings in _TRADES:
        if any(re.match(beginnings, word) for word in words):
            return str(trade)
    return ""
