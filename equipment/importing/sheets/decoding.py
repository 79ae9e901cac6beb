"""Bytes to text."""

import codecs
import re

from django.utils.translation import gettext as _

from equipment.importing.errors import UnreadableFile
from equipment.importing.reading import Notes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "éèêëàâäáãçîïíôöóõùûüúñßœÉÈÊÀÂÄÁÃÇÍÔÖÓÜÚÑ°º€£’–«»\xa0"
# The code pages of Latin scripts, likeliest first, each with the characters that are usual in it.
_LATIN = {
    "cp1252": _WESTERN + "ìòåøæÅØ“”…µ²³ª",
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
    "cp1250": "ąćęłńóśźżčďěňřšťůžáéíúýőűăîâşţöüäĄĆĘŁŃŚŹŻČŘŠŽ°€\xa0",
}
_OTHER_SCRIPTS = ["cp1256", "cp1251", "cp1253"]
_SAMPLE = 200_000
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1e]")


def decode(data: bytes, encoding: str, notes: Notes) -> str:
    """The text of a file, in the encoding given, else the one that it marks, else the likeliest."""
    wide = next((name for mark, name in _MARKS if data.startswith(mark)), "") or _unmarked(data)
    try:
        text = data.decode(encoding or wide or "utf-8")
    except (UnicodeError, LookupError):
        if encoding or wide:
            raise UnreadableFile(
                _("The file is not valid %(encoding)s text. Check its encoding or export it again.")
                % {"encoding": encoding or wide},
                "--encoding NAME",
            ) from None
        text = _legacy(data, notes)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if _is_binary(text[:4000]):
        raise UnreadableFile(
            _("The file is neither a spreadsheet nor text. Export the list as Excel or CSV.")
        )
    return text.replace("\x00", "")


def _is_binary(start: str) -> bool:
    """A name with a stray control character comes back on each row, but always with the same."""
    controls = _CONTROL.findall(start)
    if len(controls) <= max(2, len(start) // 100):
        return False
    return len(set(controls)) > 5 or len(controls) > len(start) / 5


def _unmarked(data: bytes) -> str:
    """UTF-16 without its mark shows by the zero in every other byte."""
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8 and min(even, odd) <= max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _legacy(data: bytes, notes: Notes) -> str:
    text = data.decode("utf-8", "surrogateescape")
    head = text[:_SAMPLE]
    stray = len(_ESCAPED_BYTE.findall(head))
    if len(re.findall("[\xa0-\xff\u0600-\u06ff\ufeff]", head)) > stray / 4:
        # UTF-8, to which another program added rows.
        return _ESCAPED_BYTE.sub(
            lambda m: bytes([ord(m[0]) % 256]).decode("cp1252", "replace"), text
        )
    encoding = _code_page(data)
    notes.assume(
        _("The text is read as %(encoding)s. If accents look wrong, choose another encoding.")
        % {"encoding": encoding}
    )
    return data.decode(encoding, "replace")


def _code_page(data: bytes) -> str:
    first = re.search(rb"[\x80-\xff]", data)
    sample = data[first.start() if first else 0 :][:_SAMPLE]
    if double := _two_byte_page(sample):
        return double
    high = bytes(byte for byte in sample if byte > 127)
    words = re.findall(rb"[\x80-\xff]{4,}", sample)
    if sum(map(len, words)) > len(high) / 4:
        return _other_script(b" ".join(re.findall(rb"[\x80-\xff]+", sample)))
    return max(_LATIN, key=lambda name: sum(c in _LATIN[name] for c in high.decode(name, "ignore")))


def _two_byte_page(sample: bytes) -> str:
    """Korean and Chinese take two high bytes a character, so no word has an odd number of them."""
    runs = set(re.findall(rb"[\x80-\xff]+(?=[\x00-\x7f])", sample))
    if len(runs) < 5 or any(len(run) % 2 or min(run) < 0xA1 for run in runs):
        return ""
    firsts = b"".join(run[::2] for run in runs)
    return "cp949" if max(firsts) <= 0xC8 else "gb18030"  # Korean's syllables end there


def _other_script(words: bytes) -> str:
    from charset_normalizer import from_bytes

    if "ال".encode("cp1256") in words:  # the article: too short a text misleads the library
        return "cp1256"
    best = from_bytes(words, cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else _OTHER_SCRIPTS[0]
