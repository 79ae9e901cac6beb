"""Where tests find published data."""

import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
STUDIES = ROOT / "analysis" / "examples" / "studies"
REFERENCE = ROOT.parent / "shared" / "reference"

# Computed by independent solvers; they hold to a relative 1e-4, or 1e-3 for `block` and `weibull3`.
EXPECTED = json.loads((DATA / "expected.json").read_text(encoding="utf-8"))


def reference_file(name):
    """The file that an entry of EXPECTED names. Skips the test if it may not ship with us."""
    folder, _, file = name.partition("/")
    if folder in ("textbook", "fault-trees"):
        if not (REFERENCE / name).exists():
            pytest.skip(f"{file} is not ours to copy, and {REFERENCE / folder} is absent")
        return REFERENCE / name
    return STUDIES / file if (STUDIES / file).exists() else DATA / file
