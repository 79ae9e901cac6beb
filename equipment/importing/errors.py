"""What stops a file from being read at all."""

from django.utils.translation import gettext as _

MAX_BYTES = 250_000_000
MAX_UNPACKED_BYTES = 1_500_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 50_000_000


class UnreadableFile(ValueError):
    """There is no table to show. The message names the cause and the cure."""

    def __init__(self, message: str, flag: str = "") -> None:
        super().__init__(message)
        self.flag = flag  # the command-line option that may settle it


def check_bytes(size: int) -> None:
    """Refuse a file past the limit. An upload can be checked before it is loaded."""
    if size > MAX_BYTES:
        raise UnreadableFile(
            _("The file is larger than %(limit)s MB. Export it in several periods.")
            % {"limit": MAX_BYTES // 10**6}
        )


def check_area(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise UnreadableFile(
            _(
                "The file is too large: the limits are %(rows)s million rows, %(columns)s columns "
                "and %(cells)s million cells. Export fewer columns or a shorter period, and "
                "delete any stray cell far from the table."
            )
            % {"rows": MAX_ROWS // 10**6, "columns": MAX_COLUMNS, "cells": MAX_CELLS // 10**6}
        )


def damaged() -> UnreadableFile:
    return UnreadableFile(
        _("The file is damaged or incomplete. Export it again, or open it in Excel and save it.")
    )
