"""Which language a command speaks."""

import locale
import os
import re
import sys
from collections.abc import Sequence

from django.conf import settings
from django.utils import translation

_SYSTEM_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")


def asked_language(flag: str | None) -> str | None:
    """That of --language, or else of FMD_LANGUAGE."""
    if flag:
        return _spoken(flag)
    name = os.environ.get("FMD_LANGUAGE", "").strip()
    if name and not _spoken(name):
        raise SystemExit(f"FMD_LANGUAGE is {name}. Choose en or fr.")
    return _spoken(name)


def script_language(flag: str | None) -> str:
    """For JSON and files, which must be the same on every computer."""
    return asked_language(flag) or _activated() or settings.LANGUAGE_CODE


def reader_language(flag: str | None) -> str:
    """For what a person reads in the terminal."""
    return asked_language(flag) or _activated() or _of_system() or settings.LANGUAGE_CODE


def language_flag(arguments: Sequence[str]) -> str | None:
    """The value of --language, for what is said before the arguments are parsed."""
    found = re.findall(r"(?:^| )--language[ =](\w+)", " ".join(arguments))
    return found[-1] if found else None


def _activated() -> str | None:
    """The language that a program has turned to before calling a command."""
    active = _spoken(translation.get_language() or "")
    return None if active == settings.LANGUAGE_CODE else active


def _of_system() -> str | None:
    for variable in _SYSTEM_VARIABLES:
        if names := os.environ.get(variable):
            return next(filter(None, map(_spoken, names.split(":"))), None)
    return _spoken(_of_windows())


def _of_windows() -> str:
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return ""


def _spoken(name: str) -> str | None:
    """The code of a locale such as fr_CA.UTF-8, or None for a language that we do not have."""
    code = re.split(r"[-_.@]", name.lower())[0]
    return code if code in dict(settings.LANGUAGES) else None
