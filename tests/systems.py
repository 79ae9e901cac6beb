"""Small systems, written out or posted as the builder would."""

from analysis.studies.systems.document import walk
from analysis.views.systems.forms import key_of

PUMP = {"name": "Pump", "mtbf": 1000, "mttr": 10}


def pumps(**terms):
    """Two pumps on cold standby, which are down 0.0001/1.0101 of the time."""
    return {"name": "Pumps", "need": 1, "standby": "cold", "units": [PUMP, PUMP], **terms}


def builder_fields(series, **others):
    fields = {"name": "Water", "action": "save", **others}
    for path, part in walk(series):
        fields[key_of(path)] = "group" if "units" in part else "unit"
        fields |= {f"{key_of(path)}-{key}": part[key] for key in part if key != "units"}
    return fields
