"""The parameters that resources share: a page of a list, and a period."""

import datetime
from typing import Annotated, Any, Self

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Schema
from ninja.pagination import PaginationBase
from pydantic import model_validator

from analysis.studies.ledger import Period

FIRST_DAY, LAST_DAY = datetime.date(1900, 1, 1), datetime.date(2200, 12, 31)
MOST_ITEMS = 10_000

Day = Annotated[datetime.date, Field(ge=FIRST_DAY, le=LAST_DAY)]


class Paged(PaginationBase):
    class Input(Schema):
        limit: int = Field(1000, ge=1, le=MOST_ITEMS)
        offset: int = Field(0, ge=0, lt=2**31)

    class Output(Schema):
        count: int
        next: str | None = Field(description="The address of the next page; null on the last.")
        items: list[Any]

    def paginate_queryset(
        self, queryset: Any, pagination: Any, request: HttpRequest, **parameters: Any
    ) -> dict[str, Any]:
        count = queryset.count() if isinstance(queryset, QuerySet) else len(queryset)
        end, query = pagination.offset + pagination.limit, request.GET.copy()
        query["offset"] = end
        following = request.build_absolute_uri(f"?{query.urlencode()}") if end < count else None
        return {"count": count, "next": following, "items": queryset[pagination.offset : end]}


class Days(Schema):
    since: Day | None = Field(default=None, description="The first day. By default, the history's.")
    until: Day | None = Field(default=None, description="The last day, included.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.since and self.until and self.until < self.since:
            raise ValueError("until is before since")
        return self

    @property
    def period(self) -> Period:
        return Period.of_days(self.since, self.until)
