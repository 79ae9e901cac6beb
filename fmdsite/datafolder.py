"""The folder that holds the database and the secret key."""

import contextlib
import os
import secrets
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    chosen = os.environ.get("FMD_DATA_DIR") or platformdirs.user_data_dir("fmd-workbench", False)
    folder = Path(chosen).expanduser().resolve()
    with contextlib.suppress(OSError):  # commands that store nothing work without it
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def new_secret() -> str:
    return secrets.token_urlsafe(48)


def kept_secret(path: Path) -> str:
    """The secret in `path`, made on first use and readable by its owner alone."""
    if not path.exists() or not path.stat().st_size:
        path.touch(mode=0o600)
        path.write_text(new_secret(), encoding="ascii")
    return path.read_text(encoding="ascii").strip()
