"""Which texts name the same job, through typing errors, week numbers and order numbers."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import lru_cache

from rapidfuzz.distance import OSA

from analysis.stats._rhythm import MONTH

Words = tuple[str, ...]

_MONTHS = (
    "jan(?:uary|v|vier)?|f[eé]b(?:ruary)?|f[eé]v(?:r|rier)?|mar(?:ch|s)?|apr(?:il)?|avr(?:il)?"
    "|ma[yi]|june?|juin|july?|juil(?:let)?|aug(?:ust)?|ao[uû]t|sep(?:t|tember|tembre)?"
    "|oct(?:ober|obre)?|nov(?:ember|embre)?|d[eé]c(?:ember|embre)?"
)
_UNIT = r"(?:h|hrs?|hours?|hourly|heures?|km|kms|miles?|cycles?)"
_REFERENCE = re.compile(
    rf"""\b\d{{1,4}}[/.-]\d{{1,2}}[/.-]\d{{1,4}}\b | \b\d\d?[/.-]20\d\d\b | \b20\d\d[/-]\d\d\b
    | \b(?:w|wk|week|s|sem|semaine|kw|cw)[\s.#-]*(?:n[°o]\s*)?\d\d?\b(?:/\d+)?
    | \b(?:q|t|qtr|trim)[1-4]\b
    | \b(?:wo|ot|bt|di|order|ordre|job|ref)[\s.:#-]*(?:n[°o]\s*)?\d{{3,}}(?:[/-]\d+)*\b
    | (?:\#\s*|\bn[°o]\s*)\d{{3,}}\b
    | \b(?:\d{{5,}}|20(?!00)[0-4]\d)\b(?![\s-]*{_UNIT}\b)
    | \b(?:{_MONTHS})\b\.?""",
    re.IGNORECASE | re.VERBOSE,
)
_USE = re.compile(rf"(?<!\d)(\d{{1,3}}(?:[ ,.]000)+|\d+)[\s-]*{_UNIT}\b")
_HOURS = re.compile(r"\d+h")
_WORD = re.compile(r"[^\W_]+")
_FILLERS = frozenset(
    "the of and on to for at in de du des la le les l d et sur au aux en".split()  # noqa: SIM905
)
# One letter or two apart, or one word more, and yet another job.
_TELLING = re.compile(
    r"(?:bi|semi|tri)?(?:daily|weekly|monthly|quarterly|yearly|annual|hebdo|hebdomadaire"
    r"|(?:mensuel|mestriel|semestriel|annuel)(?:le)?)|left|right|lh|rh|gauche|droite?|[a-f]|.*\d.*"
)
# The interval that a word states, in days.
_STATED = {
    r"weekly|hebdo(madaire)?": 7,
    r"monthly|mensuel(le)?": MONTH,
    r"quarterly|trimestriel(le)?": 3 * MONTH,
    r"semiannual|semestriel(le)?": 6 * MONTH,
    r"yearly|annual|annuel(le)?": 12 * MONTH,
}
_FEW_TEXTS, _MOST_LEADERS = 15, 40


def without_references(text: str) -> str:
    """Without dates, week numbers and order numbers."""
    text = re.sub(r"[(\[][\s/-]*[)\]]", "", _REFERENCE.sub(" ", text))
    return " ".join(text.split()).strip(" -–:;,./#")


@lru_cache(maxsize=65536)
def words_of(text: str) -> Words:
    """Sorted, without case or accents. "250 hr" and "250-hour" both give "250h"."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    plain = _USE.sub(lambda use: f" {re.sub('[ ,.]', '', use[1])}h ", plain)
    plain = re.sub(r"\b(bi|semi)[ -]", r"\1", plain)
    return tuple(sorted(set(_WORD.findall(plain)) - _FILLERS))


def wordings_of(counts: Mapping[str, int]) -> dict[str, str]:
    """For each of one machine's texts, counted without references, the usual text of its job."""
    plain = _without_rare_numbers(counts)
    spellings: dict[Words, Counter[str]] = defaultdict(Counter)
    for text, count in counts.items():
        spellings[words_of(plain[text])][plain[text]] += count
    totals = {words: found.total() for words, found in spellings.items()}
    leaders: list[Words] = []
    usual = {}
    for words in sorted(totals, key=lambda words: (-totals[words], len(words), words)):
        leader = next((one for one in leaders if same_words(words, one)), None)
        if leader is None:
            commoner = (one for one in leaders if totals[words] < max(3, totals[one] / 6))
            leader = _only([one for one in commoner if is_variant(words, one)])
        may_lead = totals[words] > 1 or len(totals) <= _FEW_TEXTS
        if leader is None and may_lead and len(leaders) < _MOST_LEADERS:
            leaders.append(words)
        usual[words] = spellings[leader or words].most_common(1)[0][0] if words else ""
    return {text: usual[words_of(plain[text])] for text in counts}


@lru_cache(maxsize=65536)
def stated_days(text: str) -> float | None:
    for pattern, days in _STATED.items():
        if any(re.fullmatch(pattern, word) for word in words_of(text)):
            return days
    return None


def subject_of(text: str) -> Words:
    """Its words but for how often: the same for a 250-hour service and a 1000-hour one."""
    words = words_of(text)
    return tuple(word for word in words if not (stated_days(word) or _HOURS.fullmatch(word)))


def same_job(one: str, other: str) -> bool:
    return same_words(words_of(one), words_of(other))


@lru_cache(maxsize=65536)
def same_words(one: Words, other: Words) -> bool:
    if len(one) == len(other):
        return _holds(one, other) and _holds(other, one)
    # A space was left out or added.
    return abs(len(one) - len(other)) == 1 and sorted("".join(one)) == sorted("".join(other))


def _only(leaders: list[Words]) -> Words | None:
    return leaders[0] if len(leaders) == 1 else None


def is_variant(words: Words, leader: Words) -> bool:
    """The leader with a remark added, or with a word left out."""
    short, long = sorted((words, leader), key=len)
    if 3 * len(short) < len(long) or not _holds(long, short):
        return False
    return _holds(leader, tuple(word for word in words if _TELLING.fullmatch(word)))


def _holds(words: Words, wanted: Words) -> bool:
    return all(word in words or any(_alike(word, one) for one in words) for word in wanted)


@lru_cache(maxsize=65536)
def _alike(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    if _TELLING.fullmatch(short) and _TELLING.fullmatch(long):
        return (
            long in (f"{short}le", f"{short}madaire", f"{short}e", f"{short}h") and len(short) > 1
        )
    if OSA.distance(short, long) <= (len(long) >= 3) + (len(long) >= 8):
        return not (short.isdigit() or long.isdigit())
    if len(short) < 3 or short[0] != long[0]:
        return False
    rest = iter(long)
    contracted = short[-1] == long[-1] and not set(short[1:-1]) & set("aeiou")
    return long.startswith(short) or (contracted and all(letter in rest for letter in short))


def _without_rare_numbers(counts: Mapping[str, int]) -> dict[str, str]:
    """A number that comes back tells two jobs apart ("pump 2"). A rare one is a reference."""
    numbers = {text: [word for word in words_of(text) if _is_number(word)] for text in counts}
    stems = {text: frozenset(words_of(text)).difference(numbers[text]) for text in counts}
    jobs: Counter[frozenset[str]] = Counter()
    seen: Counter[str] = Counter()
    for text, count in counts.items():
        jobs[stems[text]] += count
        seen.update(dict.fromkeys(numbers[text], count))
    plain = {}
    for text in counts:
        plain[text] = text
        for number in numbers[text]:
            if seen[number] < max(2, 0.1 * jobs[stems[text]]):
                cut = re.sub(rf"(?i)(?:\bn°\s*)?\b{re.escape(number)}\b", " ", plain[text])
                plain[text] = without_references(cut)
    return plain


def _is_number(word: str) -> bool:
    """Not an amount of use such as 250h, which always tells."""
    return not word.isalpha() and not _HOURS.fullmatch(word)
