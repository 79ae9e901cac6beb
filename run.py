#!/usr/bin/env python
"""Installs FMD Workbench into .venv and starts it. Needs only Python 3.11 or later.

python run.py            start the application and open the browser
python run.py test       run the tests
python run.py check      run the linters and the project's other static checks
python run.py benchmark  measure its speed against its targets
python run.py COMMAND    any command of manage.py, such as: analyze history.xlsx
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036 (this file must explain itself to an older Python)
    sys.exit("FMD Workbench needs Python 3.11 or later: get it from python.org.")

import os
import subprocess
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
MANAGE = str(ROOT / "manage.py")
CHECKS = [
    ["-m", "ruff", "check", "."],
    ["-m", "ruff", "format", "--check", "."],
    ["-m", "mypy"],
    ["-c", "from importlinter.cli import lint_imports_command as lint; lint()"],
    [MANAGE, "makemigrations", "--check", "--dry-run"],
    [MANAGE, "translations", "--check"],
]


def requirements(*groups: str) -> list[str]:
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    needed = [name for line in lines if (name := line.partition("#")[0].strip())]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    return needed + [name for group in groups for name in project["dependency-groups"][group]]


def install(needed: list[str]) -> None:
    """Call pip only for requirements that it has not yet met, so later starts need no network."""
    record = VENV / "installed.txt"
    if not (record.exists() and PYTHON.exists()):
        try:
            venv.create(VENV, clear=not PYTHON.exists(), symlinks=os.name != "nt", with_pip=True)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"Could not create {VENV}: {error}\nOn Debian, install python3-venv.")
    met = set(record.read_text(encoding="utf-8").splitlines()) if record.exists() else set()
    if met.issuperset(needed):
        return
    print("Installing. This needs the internet once, and takes a few minutes.", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, *needed], stdout=sys.stderr):
        sys.exit("The installation failed. Check the internet connection, then start again.")
    known = met if met.issuperset(requirements()) else set()
    record.write_text("\n".join(sorted(known.union(needed))), encoding="utf-8")


def python(arguments: list[str], folder: Path | None = None) -> int:
    process = subprocess.Popen([str(PYTHON), *arguments], cwd=folder)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # the child got it too: let it close cleanly
            continue


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        install(requirements("test"))
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each core already has a test process
        spread = ["-n", "logical", "--maxprocesses", "4", "--dist", "worksteal"]
        return python(["-m", "pytest", *spread, *arguments[1:]], ROOT)
    if arguments == ["check"]:
        install(requirements("test", "lint"))
        return int(any([python(check, ROOT) for check in CHECKS]))  # noqa: C419 (run them all)
    install(requirements())
    if arguments[:1] == ["benchmark"]:
        return python(["-m", "tests.benchmarks.speed.runner", *arguments[1:]], ROOT)
    if os.name == "posix":  # become the server, so that whoever stops this process stops it
        os.execv(PYTHON, [str(PYTHON), MANAGE, *arguments])
    return python([MANAGE, *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
