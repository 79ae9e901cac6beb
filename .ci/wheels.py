"""Asks pip for a wheel of each pinned requirement, on each system and Python that we claim."""

import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from run import CONSTRAINTS, NEWEST, OLDEST  # noqa: E402

# Each system's name in markers, and its platform tags.
SYSTEMS = {
    "Windows": ("win32", ["win_amd64"]),
    "macOS": ("darwin", ["macosx_14_0_arm64"]),
    "Linux": ("linux", [f"manylinux_2_{minor}_x86_64" for minor in range(5, 35)]),
}
PYTHONS = [f"3.{minor}" for minor in range(OLDEST[1], NEWEST[1] + 1)]


def pins_for(system: str, python: str) -> set[str]:
    lines = CONSTRAINTS.read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    there = {
        "sys_platform": SYSTEMS[system][0],
        "python_version": python,
        "python_full_version": f"{python}.0",
    }
    return {
        f"{pin.name}{pin.specifier}" for pin in pins if not pin.marker or pin.marker.evaluate(there)
    }


def pure_among(pins: set[str], system: str, python: str) -> set[str]:
    """Those whose wheel suits any system. Exits if one has no wheel."""
    platforms = [f"--platform={tag}" for tag in SYSTEMS[system][1]]
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pip", "install", "--dry-run", "--quiet", "--report=-"]
        command += ["--no-deps", "--only-binary=:all:", f"--target={folder}"]
        command += ["--ignore-requires-python"]  # pip would hold it against the Python that runs
        command += [f"--python-version={python}", *platforms, *sorted(pins)]
        done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{system}, Python {python}:\n{done.stderr}")
    wheels = [item["download_info"]["url"] for item in json.loads(done.stdout)["install"]]
    pure = {url.rpartition("/")[2].split("-")[0].lower() for url in wheels if "none-any" in url}
    return {pin for pin in pins if pin.partition("==")[0].replace("-", "_") in pure}


def main() -> None:
    ends = [("Windows", PYTHONS[0]), ("Windows", PYTHONS[-1])]
    others = [place for place in product(SYSTEMS, PYTHONS) if place not in ends]
    with ThreadPoolExecutor(4) as pool:
        pure = set.intersection(*pool.map(lambda at: pure_among(pins_for(*at), *at), ends))
        list(pool.map(lambda at: pure_among(pins_for(*at) - pure, *at), others))
    print(
        f"Every requirement has a wheel on {', '.join(SYSTEMS)}, for Python {', '.join(PYTHONS)}."
    )


if __name__ == "__main__":
    main()
