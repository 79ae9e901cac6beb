"""Finds the files of a watched folder that are new and wholly written."""

import fnmatch
import logging
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from equipment._watching.taking import refuse_large, take
from equipment.importing.errors import MAX_BYTES
from equipment.models._watched import WatchedFile, WatchedFolder
from fmdsite._text import clean_text

logger = logging.getLogger(__name__)

# A file that has not changed for this long is taken to be wholly written.
QUIET_SECONDS = 30
# The names that programs give a file while they write it, and those of Windows' own files.
_PASSING = (".*", "~*", "*.tmp", "*.part", "*.filepart", "*.crdownload", "thumbs.db", "desktop.ini")


@dataclass
class Watcher:
    """Remembers since when each file has been as it is. The folder's clock is not trusted."""

    _since: dict[int, dict[tuple[str, str], float]] = field(default_factory=dict)

    def look(self, folder: WatchedFolder, now: float) -> bool:
        """Take the folder's quiet files, the oldest first. Returns whether the plant changed."""
        try:
            files, unreachable = _files_in(folder), False
        except OSError:
            files, unreachable = [], True
        if unreachable != folder.unreachable:
            WatchedFolder.objects.filter(pk=folder.pk).update(unreachable=unreachable)
        names = {_name_of(path) for path, _version in files}
        for large in folder.files.filter(reason=WatchedFile.Reason.TOO_LARGE):
            if large.name not in names:  # its notice has no draft to be dropped with
                large.delete()
        changed = False
        for path, version in self._quiet(folder, files, now):
            changed |= _read_and_take(folder, path, version)
        return changed

    def _quiet(
        self, folder: WatchedFolder, files: list[tuple[Path, str]], now: float
    ) -> Iterator[tuple[Path, str]]:
        met = set(folder.files.values_list("name", "version"))
        new = {(_name_of(path), version): path for path, version in files}
        before = self._since.get(folder.pk, {})
        since = self._since[folder.pk] = {
            key: before.get(key, now) for key in new if key not in met
        }
        for key, first_seen in since.items():
            if now - first_seen >= QUIET_SECONDS:
                yield new[key], key[1]


def _name_of(path: Path) -> str:
    return clean_text(path.name)


def _version(status: os.stat_result) -> str:
    return f"{status.st_size} {status.st_mtime_ns}"


def _files_in(folder: WatchedFolder) -> list[tuple[Path, str]]:
    """Links are left alone: they could lead outside the folder that was chosen."""
    found = []
    for path in Path(folder.path).iterdir():
        if not _is_wanted(path.name.lower(), folder.names.lower()):
            continue
        try:
            status = path.lstat()
            if status.st_size and path.is_file() and not path.is_symlink():
                found.append((status.st_mtime_ns, path, _version(status)))
        except OSError:  # gone since it was listed
            continue
    return [(path, version) for _changed, path, version in sorted(found)]


def _is_wanted(name: str, pattern: str) -> bool:
    passing = any(fnmatch.fnmatchcase(name, each) for each in _PASSING)
    return not passing and fnmatch.fnmatchcase(name, pattern or "*")


def _read_and_take(folder: WatchedFolder, path: Path, version: str) -> bool:
    try:
        if path.lstat().st_size > MAX_BYTES:
            refuse_large(folder, _name_of(path), version)
            return False
        data = path.read_bytes()
        if _version(path.lstat()) != version:
            return False
    except OSError as error:  # Windows refuses a file that its writer still holds
        logger.info("%s cannot be read just now: %s", path, error)
        return False
    return take(folder, _name_of(path), version, data)
