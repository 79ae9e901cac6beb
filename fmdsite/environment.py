"""Settings read from the environment. A wrong one stops the program with a sentence."""

import os
import re
from typing import Any

import dj_database_url


def public_url() -> str:
    url = os.environ.get("FMD_URL", "").strip().rstrip("/").lower()
    if url and not re.fullmatch(r"https?://([\w.-]+|\[[0-9a-f:]+\])(:\d{1,5})?", url):
        raise SystemExit(f"FMD_URL is {url}. Write it like https://fmd.example.org, with no path.")
    return url


def postgresql() -> dict[str, Any] | None:
    url = os.environ.get("DATABASE_URL")
    if not url:
        return None
    try:
        database: dict[str, Any] = dict(dj_database_url.parse(url, conn_health_checks=True))
    except ValueError:
        database = {}
    if database.get("ENGINE") != "django.db.backends.postgresql" or not database["NAME"]:
        raise SystemExit(
            "DATABASE_URL is not understood. Write it like postgresql://user:password@host/name, "
            "or unset it to use SQLite."
        )
    database.setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
    return database


def log_level() -> str:
    level = os.environ.get("FMD_LOG_LEVEL", "").upper()
    if level not in ("", "DEBUG", "INFO", "WARNING", "ERROR"):
        raise SystemExit(f"FMD_LOG_LEVEL is {level}. Choose DEBUG, INFO, WARNING or ERROR.")
    return level
