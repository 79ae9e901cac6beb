"""The log files of the processes that run for long."""

import logging
from logging.handlers import RotatingFileHandler

from django.conf import settings


def log_to_file(name: str) -> None:
    """Each process has its own file, since Windows cannot rotate one that another holds open."""
    folder = settings.DATA_DIR / "logs"
    folder.mkdir(exist_ok=True)
    handler = RotatingFileHandler(
        folder / f"{name}.log", maxBytes=5_000_000, backupCount=3, encoding="utf-8"
    )
    handler.setFormatter(logging.Formatter(settings.LOG_FORMAT))
    logging.getLogger().addHandler(handler)
