"""Updates rows, keeping what they held so that the import can be undone."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd
from django.db import models

from equipment.models import ImportBatch, RowChange
from equipment.resources import BulkResource

Values = dict[int, dict[str, Any]]


@dataclass
class Changes:
    """The fields to change in the rows of one table, by row id."""

    model: type[models.Model]
    before: Values = field(default_factory=dict)
    after: Values = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.after)

    def set(self, pk: int, name: str, old: Any, new: Any) -> None:
        self.before.setdefault(pk, {}).setdefault(name, old)
        self.after.setdefault(pk, {})[name] = new

    def apply(self, batch: ImportBatch) -> None:
        BulkResource(self.model).update(self.after)
        log(batch, self.model, self.before, self.after)


def log(batch: ImportBatch, model: type[models.Model], before: Values, after: Values) -> None:
    """A row that is not in `before` is a new one."""
    entries = {
        "batch_id": batch.pk,
        "table": model._meta.model_name,
        "row_id": list(after),
        "before": [before.get(pk) for pk in after],
        "after": list(after.values()),
    }
    BulkResource(RowChange).create(pd.DataFrame(entries))
