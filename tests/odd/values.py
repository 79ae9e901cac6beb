"""Odd texts, numbers and dates, and the seeds that choose among them."""

import os
import unicodedata

import pytest

# What is typed, and what must be kept of it.
TEXTS = {
    "Po\x00m\x07pe\x1b": "Pompe",
    "two\x0bwords\x7f\x9b\uffff": "two words",
    **{
        text: text
        for text in (
            "tab\tand\nline",
            'l\'arbre "A" \\ `b`; c, d',
            '"><odd-tag odd-attribute="1">&amp;</script>',
            "' odd-attribute='1",
            "<r>]]><!--&#0;</r>",
            "=1+1",
            "@SUM(A1:A2)",
            "-2+3",
            "مضخة ١٢ \u202eabc",
            "🔧👨\u200d🔧 泵 ßİǆ",
            "100% %s %(name)s %{x} {0} {name} {{ 7 }} {% if %}",
            '#panic("x") $\\frac{a$ _*[(',
            "a/b\\c:d?e*f|g#h",
            "x" * 190,
            "long words " * 17 + "end",
            "²①٣",
            "None",
        )
    },
}
# These may be refused, or cut short.
EXTREME_TEXTS = (
    "",
    " ",
    "\x00",
    "\u200b",
    "\u0301",
    "\xa0\t",
    ".",
    "y" * 201,
    "z " * 20_000,
    "9" * 5000,
)
# What is typed, and its value, if it has one.
NUMBERS = {
    **{text: float(text) for text in ("0", "-0", "-1", "-1e308", "1e308", "1e-300", "5e-324")},
    **{text: float(text) for text in ("0.000001", "2147483648", "99999999999999", "9" * 20)},
    **dict.fromkeys(("NaN", "Infinity", "-INF", "1e999", "9" * 400, "²", "#DIV/0!")),
}
DAYS = (
    *("0001-01-01", "1677-09-21", "1899-12-31", "1900-01-01", "1970-01-01", "2023-02-29"),
    *("2200-12-31", "2262-04-12", "9999-12-31", "275760-09-13"),
)
ANYTHING = (*TEXTS, *EXTREME_TEXTS, *NUMBERS, *DAYS)
ASKED_SEEDS = os.environ.get("FMD_ODD_SEEDS")


def seeds(quick=(), slow=()):
    """FMD_ODD_SEEDS=100-120 tries those instead, each with every link and form."""
    if ASKED_SEEDS:
        first, _dash, last = ASKED_SEEDS.partition("-")
        return pytest.mark.parametrize("seed", range(int(first), int(last or first) + 1))
    tours = [pytest.param(seed, marks=pytest.mark.tour) for seed in slow]
    return pytest.mark.parametrize("seed", [*quick, *tours])


def seen(text):
    """What a reader sees of a text: neither its spacing nor its marks of direction."""
    letters = unicodedata.normalize("NFKC", text)
    return "".join(each for each in letters if unicodedata.category(each) != "Cf").split()
