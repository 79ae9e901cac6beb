"""Drafts a plant's review when its watched folder has brought new rows."""

import logging
import time

from django.utils import translation

from analysis.reports.review import draft_review
from equipment._watching.looking import Watcher
from equipment.models._watched import WatchedFolder
from fmdsite.jobs import run_waiting_jobs
from fmdsite.locks import database_lock

logger = logging.getLogger(__name__)

_watcher = Watcher()


def look_at_folders(watcher: Watcher = _watcher, now: float | None = None) -> None:
    """Workers call this every few seconds. One looks at a time."""
    folders = list(WatchedFolder.objects.exclude(path="").select_related("plant"))
    if not folders:
        return
    with database_lock("watched-folders", wait=False) as free:
        for folder in folders if free else ():
            try:
                _look(watcher, folder, time.monotonic() if now is None else now)
            except Exception:  # one plant's file must not stop the others', nor the jobs
                logger.exception("The watched folder of %s failed", folder.plant)


def _look(watcher: Watcher, folder: WatchedFolder, now: float) -> None:
    with translation.override(folder.language):
        if watcher.look(folder, now):
            run_waiting_jobs()  # the new rows' descriptions may wait to be read
            draft_review(folder.plant, folder.language)
