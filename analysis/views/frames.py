"""Sorted, paged tables whose rows come from a DataFrame."""

from typing import Any

import numpy as np
import pandas as pd
from django_tables2.data import TableData


class FrameData(TableData):
    """Only the rows of the page that is shown become Python objects. Unknowns sort last."""

    data: pd.DataFrame

    def __len__(self) -> int:
        return len(self.data)

    def __getitem__(self, key: slice) -> list[dict[str, Any]]:
        rows = self.data.iloc[key]
        cells = np.where(rows.isna(), None, rows.to_numpy(object))
        return [dict(zip(rows.columns, line, strict=True)) for line in cells]

    def __iter__(self) -> Any:
        return iter(self[:])

    def order_by(self, aliases: Any) -> None:
        frame = self.data
        names = [str(self.table.columns[alias.bare].accessor) for alias in aliases]
        ascending = [alias.is_ascending for alias in aliases]
        self.data = frame.sort_values(names, ascending=ascending, kind="stable") if names else frame
