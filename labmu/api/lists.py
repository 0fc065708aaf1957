"""Paging, filtering and ordering. A value that cannot be used is refused, never ignored."""

from collections.abc import Iterable
from datetime import UTC, datetime
from operator import attrgetter
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import Q, QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field
from rest_framework.filters import OrderingFilter
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

from labmu.audit.models import Entry
from labmu.refusal import Refusal


class Pages(PageNumberPagination):
    page_size = 100
    max_page_size = 1000
    page_size_query_param = "page_size"
    last_page_strings = ()
    invalid_page_message = "There is no page “{page_number}”. Start at page 1, and follow “next”."

    def get_page_size(self, request: Request) -> int:
        size = request.query_params.get("page_size", str(self.page_size))
        if not (size.isdecimal() and 1 <= int(size) <= self.max_page_size):
            raise Refusal("page_size", f"This must be a whole number from 1 to {self.max_page_size}.")
        return int(size)

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        page, size = super().get_schema_operation_parameters(view)
        page["schema"] |= {"minimum": 1}
        size["schema"] |= {"minimum": 1, "maximum": self.max_page_size, "default": self.page_size}
        return [page, size]

    def get_paginated_response_schema(self, schema: Any) -> dict[str, Any]:
        link = {"type": ["string", "null"], "format": "uri"}  # DRF's own says `nullable`, as OpenAPI 3.0 did
        properties = {"count": {"type": "integer"}, "next": link, "previous": link, "results": schema}
        return {"type": "object", "required": list(properties), "properties": properties}


class Ordering(OrderingFilter):
    """Orders by the view's `ordering_fields`, and then by id, so that no row is on two pages."""

    def get_ordering(self, request: Request, queryset: QuerySet, view: Any) -> list[str]:
        terms = {
            sign + key: sign + name
            for name, key in getattr(view.serializer_class, "renamed", {}).items()
            for sign in ("", "-")
        }
        asked = [terms.get(term, term) for term in self.asked(request, view)]
        return [*asked, "id"] if asked else []

    def asked(self, request: Request, view: Any) -> list[str]:
        asked = [term.strip() for term in request.query_params.get("ordering", "").split(",") if term]
        known = self._known(view)
        if any(term.removeprefix("-") not in known for term in asked):
            raise Refusal("ordering", f"Order by {', '.join(known)}. A leading - reverses the order.")
        return asked

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        [parameter] = super().get_schema_operation_parameters(view)
        terms = [sign + name for name in self._known(view) for sign in ("", "-")]
        schema = {"type": "array", "items": {"type": "string", "enum": terms}}
        return [parameter | {"schema": schema, "style": "form", "explode": False}]

    @staticmethod
    def _known(view: Any) -> list[str]:
        is_stored = getattr(view, "lists_records", True)
        return list(dict.fromkeys([*(["id"] if is_stored else []), *getattr(view, "ordering_fields", ())]))


@extend_schema_field({"type": "integer", "minimum": 1, "maximum": 2**63 - 1})
class IdFilter(filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, field_name: str | None = None, **options: Any) -> None:
        super().__init__(field_name, min_value=1, max_value=2**63 - 1, **options)


class Since(filters.IsoDateTimeFilter):
    """A filter that keeps the rows in which any of these times is at or after the given time."""

    def __init__(self, *times: str, help_text: str = "Only what has changed at or after this time.") -> None:
        # The first and the last day that Python knows overflow when their time zone is converted.
        first, last = datetime(1, 1, 3, tzinfo=UTC), datetime(9999, 12, 29, tzinfo=UTC)
        super().__init__(
            times[0],
            help_text=help_text,
            validators=[MinValueValidator(first), MaxValueValidator(last)],
            # django-filter formats the message with %, so the sign is doubled.
            error_messages={"invalid": "Give a time such as 2026-01-31T08:00:00Z. In a URL, + is %%2B."},
        )
        self.times = times

    def filter(self, rows: QuerySet, value: datetime | None) -> QuerySet:
        if value is None:
            return rows
        since = Q(*((f"{time}__gte", value) for time in self.times), _connector=Q.OR)
        return rows.filter(pk__in=rows.model._base_manager.filter(since).values("pk"))


class SinceInTrail(Since):
    """The `Since` filter for a record whose changes are dated only by the audit trail."""

    def filter(self, rows: QuerySet, value: datetime | None) -> QuerySet:
        if value is None:
            return rows
        entries = Entry.objects.filter(record_type=rows.model._meta.label_lower, at__gte=value)
        return rows.filter(pk__in=entries.values("record_id"))


def searched_and_ordered(rows: Iterable[Any], view: Any) -> list[Any]:
    """Apply `search` and `ordering` to rows that are not in the database. Rows with no value come last."""
    words = view.request.query_params.get("search", "").casefold().split()
    texts = ((row, " ".join(getattr(row, name) for name in view.search_fields).casefold()) for row in rows)
    found = [row for row, text in texts if all(word in text for word in words)]
    for term in reversed(Ordering().asked(view.request, view)):
        value = attrgetter(term.removeprefix("-"))
        stated = sorted((row for row in found if value(row) is not None), key=value, reverse=term[0] == "-")
        found = stated + [row for row in found if value(row) is None]
    return found


class RecordFilter(filters.FilterSet):
    updated_since = Since("updated_at")
