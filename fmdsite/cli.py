"""The `fmd` command."""

import io
import os
import sys

from django.core.management import execute_from_command_line

from fmdsite.version import VERSION

SERVE_OPTIONS = ("--host", "--port", "--no-browser", "--workers")


def main() -> None:
    """Run the command named on the command line; with none, `serve`."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
    for stream in (sys.stdout, sys.stderr):
        # Redirected output on Windows is in a code page that has no β.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    program, *arguments = sys.argv
    if arguments in (["--version"], ["version"]):
        print(VERSION)
        return
    if not arguments or arguments[0].partition("=")[0] in SERVE_OPTIONS:
        arguments.insert(0, "serve")
    execute_from_command_line([program, *arguments])
