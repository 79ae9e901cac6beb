"""Which word a plant means by each thing that it types."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from equipment.importing.vocabulary import fold
from equipment.tagging._lexicon import (
    AND,
    CLAUSE,
    ENGLISH,
    FAULT,
    FILLER,
    FRENCH,
    GENERIC,
    MACHINE,
    PART,
    SKIPPED,
    UNKNOWN,
    WORK,
    Word,
    lexicon,
    singulars,
    tokens,
)
from equipment.tagging._slips import find_slips

CODE = Word(SKIPPED, "0")  # a number, or a code with one in it
_MARK = Word(CLAUSE, ".")
# Adverbs, participles and adjectives, by their form.
_NO_NOUN = {
    ENGLISH: re.compile(r"...(ly|[^e]ed)$|^(un|in|non).*(sive|tive|ble)$"),
    FRENCH: re.compile(r"...(amment|ellement)$|..[^t]ée?s?$"),
}


class Spelling:
    """`chunks` counts the texts' runs of characters between spaces, with every number as 0."""

    def __init__(self, chunks: Counter[str], language: str) -> None:
        self.language, self._lexicon = language, lexicon(language)
        self._other = lexicon(FRENCH if language == ENGLISH else ENGLISH)
        pieces = {chunk: list(self._pieces(chunk)) for chunk in chunks}
        self._counts: Counter[str] = Counter()
        self._typed: dict[str, str] = {}  # with its accents, if it ever has them
        for chunk, count in sorted(chunks.items()):
            for piece in pieces[chunk]:
                token = fold(piece)
                self._counts[token] += count
                if token not in self._typed or not piece.isascii():
                    self._typed[token] = piece
        self._words = {token: word for token in self._counts if (word := self._listed(token))}
        self._settle([token for token in self._counts if token not in self._words])
        self._chunks = {chunk: self._read_chunk(chunk, pieces[chunk]) for chunk in chunks}
        self._phrases = self._phrase_table()

    def read(self, chunks: list[str]) -> list[Word]:
        """A text's words, with each phrase as one."""
        known, phrases = self._chunks, self._phrases
        words = [word for chunk in chunks for word in known[chunk]]
        at = 0
        while at < len(words) - 1:
            following = phrases.get(words[at].key)
            if following and words[at + 1].key in following:
                for keys, phrase in following[words[at + 1].key]:
                    if [word.key for word in words[at + 2 : at + 2 + len(keys)]] == keys:
                        words[at : at + 2 + len(keys)] = [phrase]
                        break
            at += 1
        return words

    def _pieces(self, chunk: str) -> Iterator[str]:
        """Abbreviations are spelt out, and a slash divides words unless it is part of one."""
        short = self._lexicon.abbreviations
        if chunk in self._lexicon.words:
            yield chunk
            return
        for token in tokens(chunk):
            folded = fold(token)
            whole = folded in self._lexicon.words or folded in short or "/" not in token[1:]
            for piece in [token] if whole else token.split("/"):
                folded = fold(piece)
                if folded not in short and folded not in self._lexicon.words:
                    folded = folded.removesuffix("s")
                yield from short.get(folded, piece).split()

    def _read_chunk(self, chunk: str, pieces: list[str]) -> list[Word]:
        """A full stop after an abbreviation or an initial ends no sentence."""
        words: list[Word] = []
        for before, piece in zip(["", *pieces], pieces, strict=False):
            is_short = len(before) == 1 or before not in chunk
            if piece != "." or not before or not is_short:
                words += self._words[fold(piece)]
        return words

    def _listed(self, token: str) -> list[Word]:
        if word := self._lexicon.find(token):
            return [word]
        if "0" in token:
            return [CODE]
        if not token[:1].isalpha():  # a letter that is all accent folds to nothing
            return [_MARK]
        if len(token.rstrip("'")) < 3:
            return [Word(SKIPPED, token)]
        if (word := self._other.words.get(token)) and word.role == PART and len(token) > 4:
            return [word]
        return []

    def _settle(self, strange: list[str]) -> None:
        """Each word that no list knows is a slip for another, or else one of the plant's own."""
        counts = self._counts
        strange.sort(key=lambda token: (-counts[token], token))
        known = {token: word.role for token, word in self._lexicon.words.items()}
        known |= {token + "s": role for token, role in known.items() if role == PART}
        known |= {token: words[0].role for token, words in self._words.items()}
        slips = find_slips(strange, known, counts, self.language)
        parts = [t for t, words in self._words.items() if words[0].role in (PART, MACHINE)]
        by_start = defaultdict(list)
        for part in sorted(parts, key=lambda part: (-counts[part], part)):
            for length in range(4, len(part) - 2):
                by_start[part[:length]].append(part)
        own: dict[str, Word] = {}
        for token in strange:
            meant = slips.get(token) or next(iter(by_start.get(token, ())), "")
            words = meant and (self._words.get(meant) or self._listed(meant))
            self._words[token] = words or self._run_together(token) or [self._own(token, own)]

    def _run_together(self, token: str) -> list[Word]:
        """Two words with no space between them, which the plant more often writes apart."""
        for cut in range(3, min(len(token) - 3, 15)):
            first, second = self._words.get(token[:cut]), self._words.get(token[cut:])
            if not first or not second or self._counts[token[:cut]] <= self._counts[token]:
                continue
            if first[0].role <= FAULT and second[0].role in (PART, MACHINE, FAULT):
                return [*first, *second]
        return []

    def _own(self, token: str, own: dict[str, Word]) -> Word:
        if _NO_NOUN[self.language].search(self._typed[token]):
            return Word(FILLER, token)
        key = next((form for form in singulars(token) if form in self._counts), token)
        return own.setdefault(key, Word(UNKNOWN, key, self._typed[key]))

    def _phrase_table(self) -> dict[str, dict[str, list[tuple[list[str], Word]]]]:
        """By the keys of its first two words: the keys of a phrase's others, and the phrase."""
        found: dict[tuple[str, ...], Word] = dict(self._split_words())
        for spelling, phrase in self._lexicon.words.items():
            if " " in spelling:
                words = [
                    self._words.get(token) or self._listed(token) for token in spelling.split()
                ]
                keys = [
                    word[0].key if word else token
                    for word, token in zip(words, spelling.split(), strict=True)
                ]
                found[tuple(keys)] = phrase
                found.setdefault(tuple(map(self._lexicon.stem, spelling.split())), phrase)
                found.setdefault((self._lexicon.stem(spelling.split()[0]), *keys[1:]), phrase)
                if phrase.role == PART:  # "fin course" for "fin de course"
                    bare = tuple(key for key in keys if key not in ("de", "d'", "a"))
                    found.setdefault(bare, phrase)
        table: dict[str, dict[str, list[tuple[list[str], Word]]]] = {}
        for first, second, *others in sorted((k for k in found if k[1:]), key=len, reverse=True):
            phrase = found[first, second, *others]
            table.setdefault(first, {}).setdefault(second, []).append((others, phrase))
        return table

    def _split_words(self) -> Iterator[tuple[tuple[str, str], Word]]:
        """A noun that is written in one word is also known in two: gear box."""
        nouns = {t: word for t, word in self._lexicon.words.items() if word.role <= MACHINE}
        for token, (word, *others) in self._words.items():
            if word.role == UNKNOWN and not others and self._counts[token] >= 2:
                nouns[token] = word
        for token, noun in nouns.items():
            for cut in range(3, min(len(token) - 2, 12)):
                first, second = self._words.get(token[:cut]), self._words.get(token[cut:])
                second = second or self._words.get(token[cut:] + "s")
                if first and second and second[0].role not in (SKIPPED, AND, GENERIC, WORK):
                    yield (first[0].key, second[0].key), noun
