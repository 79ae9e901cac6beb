"""What all our commands share: their language, and our version."""

import sys
from collections.abc import Callable
from typing import Any, Literal, TypeVar

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation

from fmdsite._text import clean_data
from fmdsite.management._language import language_flag, reader_language, script_language
from fmdsite.version import VERSION

_T = TypeVar("_T")


class TranslatedCommand(BaseCommand):
    """It speaks its reader's language. JSON and files change only for one that is asked for."""

    help: Any  # one line, translated lazily: `fmd --help` lists it
    file_language: str
    requires_system_checks: list[str] | Literal["__all__"] = []  # they would load every page

    def get_version(self) -> str:
        return VERSION

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        usual = super().create_parser(prog_name, subcommand, **kwargs)
        usual.add_argument(
            "--language",
            choices=dict(settings.LANGUAGES),
            help="default: FMD_LANGUAGE; else the system's, but English in JSON and in files",
        )
        return _Parser(
            parents=[usual],
            add_help=False,
            prog=usual.prog,
            description=usual.description,
            formatter_class=usual.formatter_class,
            called_from_command_line=usual.called_from_command_line,
        )

    def execute(self, *args: Any, **options: Any) -> str | None:
        flag = options.get("language")
        self.file_language = script_language(flag)
        with translation.override(_language(flag, as_json=bool(options.get("json")))):
            return super().execute(*args, **options)

    def in_file_language(self, work: Callable[[], _T]) -> _T:
        """Do work whose words are written to a file, or stored."""
        try:
            with translation.override(self.file_language):
                return work()
        except CommandError:
            if translation.get_language() == self.file_language:
                raise
        return work()  # to be refused again, in the reader's language


class _Parser(CommandParser):
    """Cleans the texts, and refuses a value in the language that the command would have spoken."""

    def parse_args(self, args: Any = None, namespace: Any = None) -> Any:
        given = sys.argv[1:] if args is None else args
        with translation.override(_language(language_flag(given), as_json="--json" in given)):
            parsed = super().parse_args(args, namespace)
        vars(parsed).update(clean_data(vars(parsed)))  # a `Path` stays the name of its file
        return parsed

    def format_help(self) -> str:
        self.description = str(self.description)
        return super().format_help()


def _language(flag: str | None, *, as_json: bool) -> str:
    if as_json:
        return script_language(flag)
    return reader_language(flag)
