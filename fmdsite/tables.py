"""The look and behaviour that all sorted, paged tables share."""

from collections.abc import Callable
from typing import Any

import django_tables2 as tables
import numpy as np
import pandas as pd
from django.db.models import QuerySet
from django.http import HttpRequest
from django_tables2.data import TableData, TableQuerysetData

NUMERIC = {"th": {"class": "num"}, "td": {"class": "num"}}
# The columns of a machine's code and name. A phone has room for one, with the name under the code.
_CODE = {"td": {"data-name": lambda record: tables.A("name").resolve(record) or None}}
_NAME = {"th": {"class": "machine-name"}, "td": {"class": "machine-name"}}


class Table(tables.Table):
    def paged(self, request: HttpRequest, rows: int = 50) -> "Table":
        """Sorted and turned to the page that the URL asks for."""
        if order := request.GET.getlist(self.prefixed_order_by_field):
            self.order_by = [name for name in order if name]
        self.paginate(per_page=rows)
        self.page = self.paginator.get_page(request.GET.get(self.prefixed_page_field))
        return self

    def hide_empty_columns(self, *names: str) -> None:
        """Real histories are thin: hide those of these columns that are blank on this page."""
        for name in names:
            accessor = self.columns[name].accessor
            values = (accessor.resolve(row.record, quiet=True) for row in self.page)
            if all(value in (None, "") for value in values):
                self.columns.hide(name)


class FigureColumn(tables.Column):
    """A number, shown by a function of `fmdsite.display`. It sorts largest first."""

    def __init__(self, label: Any, show: Callable[[Any], str], **options: Any) -> None:
        super().__init__(label, attrs=NUMERIC, initial_sort_descending=True, **options)
        self.show = show

    def render(self, value: Any) -> str:
        return self.show(value)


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


class CountedData(TableQuerysetData):
    """A query whose number of rows is known already."""

    def __init__(self, rows: QuerySet[Any], count: int) -> None:
        super().__init__(rows)
        self.count = count

    def __len__(self) -> int:
        return self.count
