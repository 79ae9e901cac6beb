"""The trade's words in each language, and what each can be in a sentence."""

import dataclasses
import functools
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from equipment.importing.vocabulary import fold

ENGLISH, FRENCH = "english", "french"

# A word's role. The first seven can stand in a name; the grammar tests `role <= WHOLE`.
PART, MACHINE, UNKNOWN, FLUID, MODIFIER, GENERIC, WHOLE = range(7)
WORK, FAULT, SIDE, END, OWNER, JOIN, NOT, NO, AND, CLAUSE, SKIPPED, FILLER = range(7, 19)

_ROLES = {
    "fillers": FILLER,
    "skipped": SKIPPED,
    "clauses": CLAUSE,
    "conjunctions": AND,
    "absences": NO,
    "negations": NOT,
    "joins": JOIN,
    "owner": OWNER,
    "whole": WHOLE,
    "generic": GENERIC,
    "modifiers": MODIFIER,
    "fluids": FLUID,
    "machines": MACHINE,
    "parts": PART,
}
_ENDS = {ENGLISH: ("front", "rear"), FRENCH: ("avant", "arrière")}
_INFLECTED = {
    ENGLISH: re.compile(r"..(s|ed|ing)$"),
    FRENCH: re.compile(r"...(e|s|er|ez|ent)$"),
}
_TOKEN = re.compile(r"n°|[^\W_]+(?:/[^\W_]+)*'?|[,;:.!?()\[\]&+/@#~=>|]|^-+$")
_APOSTROPHE = re.compile(r"(?<=n)'(?=t\b)|'s\b|(?<=\w{3})'|(?<=\bo)'")


@dataclass(frozen=True, eq=False, slots=True)
class Word:
    """All the spellings of a word share its `key`. A noun may also have a `work` or a `mode`."""

    role: int
    key: str
    name: str = ""  # as it is shown
    work: str = ""  # one of `WorkDone`, or "other"
    mode: str = ""


def tokens(chunk: str) -> list[str]:
    """The words and marks of a run of lower-case characters that has no space in it."""
    if chunk.isalpha():
        return [chunk]
    return _TOKEN.findall(_APOSTROPHE.sub("", chunk))


def singulars(token: str) -> list[str]:
    """What a folded word may be the plural of, likeliest first."""
    if len(token) < 4 or token.endswith(("ss", "is")):
        return []
    if token.endswith("ies"):
        return [token[:-1], token[:-3] + "y"]
    if token.endswith("aux"):
        return [token[:-1], token[:-3] + "al"]
    if token.endswith(("ches", "shes", "sses", "xes")):
        return [token[:-1], token[:-2]]
    return [token[:-1]] if token.endswith("s") else []


class Lexicon:
    def __init__(self, language: str) -> None:
        import snowballstemmer

        self.language = language
        self._stemmer = snowballstemmer.stemmer(language)
        lists = tomllib.loads(Path(__file__).with_name(f"{language}.toml").read_text("utf-8"))
        self.abbreviations: dict[str, str] = lists["abbreviations"]
        self.words: dict[str, Word] = {}  # by folded spelling; a phrase has spaces
        self._verbs: dict[str, Word] = {}  # by stem
        for spelling, word in _plain_words(lists, language):
            self.words[_spaced(spelling)] = word
        for meaning in ("work", "mode"):
            for label, spellings in lists["work" if meaning == "work" else "modes"].items():
                for spelling in spellings.split():
                    self._add_verb(spelling, meaning, label)
        for spelling in lists.get("verbs", "").split():
            self.words.setdefault(spelling, Word(FILLER, spelling))
            self._verbs.setdefault(self.stem(spelling), Word(FILLER, spelling))

    def _add_verb(self, name: str, meaning: str, label: str) -> None:
        spelling = _spaced(name)
        stem = spelling if " " in spelling else self.stem(spelling)
        verb = Word(FAULT, stem, mode=label)
        if meaning == "work":
            verb = Word(WORK, stem, name, work=label)
        noun = self.words.get(spelling)
        if noun and noun.role <= WHOLE:
            work, mode = verb.work or noun.work, verb.mode or noun.mode
            self.words[spelling] = dataclasses.replace(noun, work=work, mode=mode)
        else:
            self.words[spelling] = verb
        self._verbs.setdefault(stem, verb)

    def stem(self, token: str) -> str:
        if self.language == FRENCH:  # the stemmer needs the accents that typists leave out
            token = re.sub(r"(?<=...)e(e?s?|r|z)$", "é", token)
        return self._stemmer.stemWord(token)

    def lists(self, token: str) -> bool:
        return (
            token in self.words
            or token in self.abbreviations
            or token.removesuffix("s") in self.words
        )

    def find(self, token: str) -> Word | None:
        """A folded word as it is listed, or as the plural or another form of a listed one."""
        if token in self.words:
            return self.words[token]
        forms = singulars(token)
        if self.language == FRENCH:
            forms += [form for form in [token.removesuffix("s")[:-1]] if self._agrees(form, token)]
        for form in forms:
            if form in self.words and self.words[form].role not in (JOIN, OWNER, CLAUSE, NO):
                return self.words[form]
        if _INFLECTED[self.language].search(token):
            return self._verbs.get(self.stem(token))
        return None

    def _agrees(self, form: str, token: str) -> bool:
        """Whether `token` is the feminine of an adjective."""
        is_adjective = form in self.words and self.words[form].role in (MODIFIER, FAULT)
        return is_adjective and token.endswith(("e", "es"))


def _plain_words(lists: dict, language: str) -> Iterator[tuple[str, Word]]:
    for heading, role in _ROLES.items():
        for spelling in lists.get(heading, "").split():
            yield spelling, Word(role, _spaced(spelling), spelling.replace("_", " "))
    for side in ("left", "right"):
        for spelling in lists[side].split():
            yield spelling, Word(SIDE, _spaced(spelling), side)
    for heading, name in zip(("front", "rear"), _ENDS[language], strict=True):
        for spelling in lists[heading].split():
            yield spelling, Word(END, fold(name), name)
    for key, spellings in lists["spellings"].items():
        for spelling in spellings.split():
            yield spelling, Word(PART, fold(key), spelling.replace("_", " "))


def _spaced(spelling: str) -> str:
    return " ".join(tokens(fold(spelling))) or spelling


@functools.cache
def lexicon(language: str) -> Lexicon:
    return Lexicon(language)
