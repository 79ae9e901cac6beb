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
import re
import shutil
import subprocess
import sysconfig
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
MANAGE = str(ROOT / "manage.py")
CONSTRAINTS = ROOT / "fmdsite" / "constraints.txt"
OLDEST, NEWEST = (3, 11), (3, 15)  # CI checks that every requirement has a wheel for these
NO_NETWORK = "ConnectionError|ConnectTimeout|ReadTimeout|Connection broken|Network is unreachable"
# Words of pip's output, and what they mean. The first that fits is the cause.
CAUSES = {
    "No space left|not enough space": "The disk is full. Free about 1 GB.",
    "Permission denied|Access is denied|WinError (5|32)\\b": (
        "A file cannot be written. Close FMD Workbench if it is running, or move its folder to "
        "one of your own, such as Documents."
    ),
    "Long Path|WinError 206": "The folder's path is too long. Move it to one like C:\\FMD.",
    "CERTIFICATE_VERIFY_FAILED": (
        "The connection's certificate was refused. Ask IT for the company's certificate, and name "
        "its file in PIP_CERT."
    ),
    "ProxyError": "The proxy refused the connection. Ask IT what to put in HTTPS_PROXY.",
    NO_NETWORK: "The packages cannot be reached. Check the internet connection.",
}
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
    if made_by_another_python():
        rebuild(needed)
        return
    record = VENV / "installed.txt"
    if not (record.exists() and PYTHON.exists()):
        try:
            venv.create(VENV, clear=not PYTHON.exists(), symlinks=os.name != "nt", with_pip=True)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"Could not create {VENV}: {error}\nOn Debian, install python3-venv.")
    met = set(record.read_text(encoding="utf-8").splitlines()) if record.exists() else set()
    pins = CONSTRAINTS.read_text(encoding="utf-8").splitlines()
    if met.issuperset(needed + pins):
        return
    print("Installing. This needs the internet once, and takes a few minutes.", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    pip += ["--only-binary=:all:", "--constraint", str(CONSTRAINTS)]
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as log:
        if subprocess.call([*pip, *needed], stdout=log, stderr=log):
            log.seek(0)
            said = log.read()
            sys.exit(f"{said}\nThe installation failed. {cause_of(said)} Then start again.")
    known = met if met.issuperset(requirements() + pins) else set()
    record.write_text("\n".join(sorted(known.union(needed, pins))), encoding="utf-8")


def made_by_another_python() -> bool:
    try:
        settings = (VENV / "pyvenv.cfg").read_text(encoding="utf-8")
    except OSError:
        return False
    version = re.search(r"^version\w* *= *(\d+)\.(\d+)", settings, re.MULTILINE)
    if version and (int(version[1]), int(version[2])) != sys.version_info[:2]:
        return True
    home = re.search(r"^home *= *(.+)", settings, re.MULTILINE)
    return home is not None and not Path(home[1].strip()).exists()


def rebuild(needed: list[str]) -> None:
    """The old .venv is put back if the new one fails: this computer may be offline."""
    print(f"{VENV} was made by another Python, and is made again.", file=sys.stderr)
    old = VENV.with_name(f"{VENV.name}.old")
    shutil.rmtree(old, ignore_errors=True)
    try:
        VENV.rename(old)
    except OSError as error:
        sys.exit(f"Could not replace {VENV}: {error}\nClose FMD Workbench, then start again.")
    try:
        install(needed)
    except BaseException:
        shutil.rmtree(VENV, ignore_errors=True)
        old.rename(VENV)
        raise
    shutil.rmtree(old, ignore_errors=True)


def cause_of(pip_output: str) -> str:
    for words, cause in CAUSES.items():
        if re.search(words, pip_output):
            return cause
    lacking = re.search(
        r"(?:No matching distribution found for|Cannot install) ([\w.-]+)", pip_output
    )
    if lacking is None:
        return "Mend what pip reports above."
    this = f"Python {sys.version_info[0]}.{sys.version_info[1]} on {sysconfig.get_platform()}"
    return (
        f"No ready-made package of {lacking[1]}, or of what it needs, was found for {this}. "
        f"Use a 64-bit Python from {OLDEST[0]}.{OLDEST[1]} to {NEWEST[0]}.{NEWEST[1]}."
    )


def python(arguments: list[str], folder: Path | None = None) -> int:
    process = subprocess.Popen([str(PYTHON), *arguments], cwd=folder)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # the child got it too: let it close cleanly
            continue


def main(arguments: list[str]) -> int:
    if arguments in (["--version"], ["version"]):  # with nothing installed
        from fmdsite.version import VERSION

        print(VERSION)
        return 0
    if arguments[:1] == ["test"]:
        install(requirements("test"))
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each core already has a test process
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each process compiles the project anew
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
