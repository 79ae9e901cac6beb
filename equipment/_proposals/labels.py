"""Which label counts for a row: the recorded one, else the proposal."""

import numpy as np
import pandas as pd
from django.db.models import Case, F, Q, When
from django.db.models.functions import Upper
from django.db.models.lookups import Exact

PROPOSED = ("component", "mode")
# The fields of an intervention that follow from its description.
READ_IN_TEXT = ("work_done", "component_group", "proposed_component", "mode_group", "proposed_mode")
# What `History.rows` has beside `equipment.columns`: each one's type, and its value with no text.
TEXT_COLUMNS: dict[str, tuple[str, str | bool]] = {
    "work_done": ("str", ""),
    "component_proposed": ("bool", False),
    "mode_proposed": ("bool", False),
}


def unrecorded(field: str) -> Q:
    """A component that only repeats the machine's own code is none."""
    if field == "component":
        return Q(component="") | Q(Exact(Upper("component"), Upper("equipment__code")))
    return Q(**{field: ""})


def by_proposal(field: str) -> Q:
    return ~Q(**{f"proposed_{field}": ""}) & unrecorded(field)


def label_in_use(field: str) -> Case:
    return Case(When(unrecorded(field), then=F(f"proposed_{field}")), default=F(field))


def recorded_components(rows: pd.DataFrame) -> pd.Series:
    """As `unrecorded`, for a file's rows."""
    components = rows["component"]
    if not np.asarray(components).any():
        return components
    return components.mask(_upper(components) == _upper(rows["equipment"].astype("str")), "")


def _upper(labels: pd.Series) -> np.ndarray:
    codes, distinct = pd.factorize(labels)
    return np.array([label.upper() for label in distinct], dtype=object)[codes]
