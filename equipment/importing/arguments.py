"""`Options` on the command line."""

import argparse
import zoneinfo
from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from equipment.columns import HOURS_PER_UNIT
from equipment.importing.options import KEEP, KIND_ALIASES, SKIP, WAITING, Options
from equipment.importing.roles import _METER_UNIT_NAMES, ROLES, UNIT_NAMES
from equipment.kinds import Kind

_MARKS = {"comma": ",", "point": ".", ",": ",", ".": "."}
_ROLE_ALIASES = {"type": "kind", "date": "start", "cost": "total_cost", "order": "work_order"}


def add_table_options(parser: argparse.ArgumentParser, roles: Collection[str]) -> Any:
    """Those that any table needs. Returns their group."""
    group = parser.add_argument_group("reading the file")
    add, column = group.add_argument, partial(_column, roles)
    text = "a column's role; ROLE= for none (may be repeated)"
    add("--column", type=column, metavar="ROLE=HEADING", action="append", help=text)
    add("--sheet", metavar="NAME", action="append", help="a sheet to read (may be repeated)")
    add("--heading-row", type=_row, metavar="N", help="the row of the headings; 0 for none")
    add("--dates", choices=("dmy", "mdy", "ymd"), help="the order of day, month and year")
    add("--encoding", type=_encoding, help="of a text file, such as cp1252")
    add("--accept-guesses", action="store_true", help="take the proposed answer of each question")
    return group


def add_options(parser: argparse.ArgumentParser) -> None:
    add = add_table_options(parser, ROLES).add_argument
    kinds = [*Kind.values, *KIND_ALIASES, SKIP]
    for flag, parse, metavar, text in (
        ("--ignore-column", str, "HEADING", "a column not to use"),
        (
            "--column-unit",
            _pair(UNIT_NAMES | _METER_UNIT_NAMES),
            "HEADING=UNIT",
            "h, min, s, d or h.mm for one column; km, mi or cycles for a meter or a TBF",
        ),
        ("--kind", _pair(kinds), "CODE=KIND", "what a type code means: " + ", ".join(kinds)),
        (
            "--status",
            _pair((KEEP, SKIP, WAITING)),
            "CODE=keep|skip|waiting",
            "whether rows of a status count",
        ),
    ):
        add(flag, type=parse, metavar=metavar, action="append", help=f"{text} (may be repeated)")
    for flag, choices, text in (
        ("--swapped-dates", ("swap", KEEP), "dates whose day and month Excel swapped"),
        ("--unit", tuple(HOURS_PER_UNIT), "the unit of durations that state none"),
        ("--blank-equipment", ("above", "reject"), "rows with no equipment"),
        ("--blank-dates", ("above", "reject"), "rows with no date"),
        ("--repeats", ("fold", KEEP), "rows that seem to repeat one intervention"),
        ("--zero-downtime", (SKIP, KEEP), "corrective rows with a downtime of 0"),
        ("--cells", ("downtime", "failures", "cost", "no"), "of a column a month or a machine"),
        ("--placeholders", ("reject", KEEP), "rows whose equipment is 0, unknown or the like"),
        ("--many-rejected", ("accept",), "go on although many rows are rejected"),
    ):
        add(flag, choices=choices, help=text)
    add("--decimal", choices=_MARKS, metavar="comma|point", help="the decimal mark")
    add("--default-equipment", metavar="CODE", help="the equipment of rows that name none")
    add("--drop-duplicates", action="store_true", help="drop exact copies of rows")
    add("--time-zone", type=_zone, metavar="ZONE", help="for times with an offset: Europe/Paris")


def options_from(arguments: argparse.Namespace | Mapping[str, Any]) -> Options:
    given = vars(arguments) if isinstance(arguments, argparse.Namespace) else arguments
    texts = (
        "dates",
        "swapped_dates",
        "unit",
        "blank_equipment",
        "blank_dates",
        "repeats",
        "zero_downtime",
        "cells",
        "placeholders",
        "many_rejected",
    )
    settings: dict[str, Any] = {n: given.get(n) or "" for n in (*texts, "encoding", "time_zone")}
    return Options(
        columns=dict(given.get("column") or ()),
        ignored=tuple(given.get("ignore_column") or ()),
        units=dict(given.get("column_unit") or ()),
        kinds=dict(given.get("kind") or ()),
        statuses=dict(given.get("status") or ()),
        sheets=tuple(given.get("sheet") or ()),
        heading_row=given.get("heading_row"),
        decimal=_MARKS.get(given.get("decimal") or "", ""),
        equipment=given.get("default_equipment") or "",
        drop_duplicates=bool(given.get("drop_duplicates")),
        **settings,
    )


def _refuse(text: str, choices: Collection[str]) -> argparse.ArgumentTypeError:
    return argparse.ArgumentTypeError(
        _("“%(text)s” is not understood. Write one of: %(choices)s.")
        % {"text": text, "choices": ", ".join(choices)}
    )


def _column(roles: Collection[str], text: str) -> tuple[str, str]:
    role, equals, heading = text.partition("=")
    role = role.strip().lower().replace("-", "_")
    role = _ROLE_ALIASES.get(role, role)
    if not equals or role not in roles:
        raise _refuse(text, [f"{each}=…" for each in roles])
    return role, heading.strip()


def _pair(choices: Collection[str]) -> Callable[[str], tuple[str, str]]:
    def parse(text: str) -> tuple[str, str]:
        key, _equals, value = (part.strip() for part in text.rpartition("="))
        if not key or value.lower() not in choices:
            raise _refuse(text, [f"…={choice}" for choice in choices])
        return key, value.lower()

    return parse


def _row(text: str) -> int:
    if not text.isdecimal():
        raise _refuse(text, ["0", "1", "2…"])
    return int(text)


def _encoding(text: str) -> str:
    try:
        "a".encode(text)
    except (LookupError, ValueError):
        raise _refuse(text, ["utf-8", "utf-16", "cp1252", "cp1256…"]) from None
    return text


def _zone(text: str) -> str:
    if text not in zoneinfo.available_timezones():
        raise _refuse(text, ["UTC", "Africa/Algiers", "Europe/Paris…"])
    return text
