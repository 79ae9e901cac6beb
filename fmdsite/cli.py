"""The `fmd` command."""

import io
import os
import sys
from difflib import get_close_matches

from django.core.management import BaseCommand, ManagementUtility, get_commands
from django.utils import translation
from django.utils.translation import gettext as _

from fmdsite.management._language import language_flag, reader_language
from fmdsite.version import VERSION

SERVE_OPTIONS = ("--host", "--port", "--no-browser", "--workers")
_OUR_APPS = ("analysis", "equipment", "fmdsite")
_FOR_DEVELOPERS = ("translations",)


def main() -> None:
    """Run the command named on the command line; with none, `serve`."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
    for stream in (sys.stdout, sys.stderr):
        # Redirected output on Windows is in a code page that has no β.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    program, *arguments = sys.argv
    arguments = _command_first(arguments)
    if arguments[0] == "version":
        print(VERSION)
    else:
        _Utility([program, *arguments]).execute()


def _command_first(arguments: list[str]) -> list[str]:
    """The same request as Django expects it: a command's name, then its arguments."""
    language = []
    if arguments and arguments[0].partition("=")[0] == "--language":
        language = [f"--language={language_flag(arguments) or ''}"]
        arguments = arguments[1:] if "=" in arguments[0] else arguments[2:]
    if not arguments or arguments[0].partition("=")[0] in SERVE_OPTIONS:
        return ["serve", *arguments, *language]
    first, *others = arguments
    first = {"--help": "help", "-h": "help", "--version": "version"}.get(first, first)
    if first == "help" and others and not others[0].startswith("-"):
        return [others[0], *language, *others[1:], "--help"]
    if first == "help" and (flag := language_flag(others)):
        return ["help", f"--language={flag}"]
    return [first, *language, *others]


class _Utility(ManagementUtility):
    """Lists our commands alone. Django's still run."""

    def main_help_text(self, commands_only: bool = False) -> str:
        if commands_only:
            return super().main_help_text(commands_only)
        names, program = _our_commands(), {"program": self.prog_name}
        width = max(map(len, names))
        with translation.override(reader_language(language_flag(self.argv))):
            lines = [
                f"FMD Workbench {VERSION}",
                "",
                _("Usage: %(program)s COMMAND [OPTIONS]. With no command, it serves the pages.")
                % program,
                "",
                *(f"  {name:{width}}  {self.fetch_command(name).help}" for name in names),
                "",
                _("“%(program)s COMMAND --help” lists a command's options.") % program,
                _("--language fr or --language en chooses the language."),
            ]
        return "\n".join(lines)

    def fetch_command(self, subcommand: str) -> BaseCommand:
        if subcommand in get_commands():
            return super().fetch_command(subcommand)
        with translation.override(reader_language(language_flag(self.argv))):
            words = [_("There is no command “%(name)s”.") % {"name": subcommand}]
            for name in get_close_matches(subcommand, _our_commands(), 1):
                words.append(_("Did you mean “%(name)s”?") % {"name": name})
            words.append(_("“%(program)s --help” lists them.") % {"program": self.prog_name})
        sys.exit(" ".join(words))


def _our_commands() -> list[str]:
    ours = (name for name, app in get_commands().items() if app in _OUR_APPS)
    return sorted(name for name in ours if name not in _FOR_DEVELOPERS)
