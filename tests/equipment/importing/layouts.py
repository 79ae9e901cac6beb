"""Small exports of other systems with their right totals, and how a reading fares on one."""

import math
import tomllib

from equipment.importing import Reading
from tests.reference import DATA


def layouts(name: str) -> dict[str, dict]:
    return tomllib.loads((DATA / "layouts" / f"{name}.toml").read_text(encoding="utf-8"))


def totals(reading: Reading) -> dict[str, object]:
    rows, found = reading.rows, reading.totals
    return {
        "equipment": found.equipment,
        "interventions": found.rows,
        "failures": int((rows["kind"] == "corrective").sum()),
        "first": str(found.first),
        "last": str(found.last),
        "downtime": found.downtime,
        "cost": found.cost,
        "ttr": float(rows["ttr"].sum()),
    }


def differences(reading: Reading, expected: dict[str, object]) -> dict[str, object]:
    """The totals that are not as expected."""
    found = totals(reading)
    return {name: found[name] for name in expected if not _same(found[name], expected[name])}


def _same(found: object, expected: object) -> bool:
    if isinstance(found, float) and isinstance(expected, float):
        return math.isclose(found, expected, rel_tol=1e-3)
    return expected == ("none" if found is None else found)
