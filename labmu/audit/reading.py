"""Reading whole tables in little memory, also where somebody has damaged a row."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import DataError, OperationalError, connection, models, transaction
from django.db.models.functions import Cast

from labmu.audit.fields import JSONText

Row = dict[str, Any]

_DAMAGED = (ValueError, TypeError, AttributeError, OverflowError, DataError, OperationalError)


def stored_rows(records: models.QuerySet[Any]) -> Iterator[tuple[int, Row | None]]:
    """Yield each id in rising order, with the row's values by field.

    JSON is given as its text. The values are None for an unreadable row.
    """
    fields = records.model._meta.concrete_fields
    names = [field.name for field in fields]
    columns = [Cast(f.name, models.TextField()) if isinstance(f, JSONText) else f.attname for f in fields]
    records = remaining = records.order_by("pk")
    while ids := list(remaining.values_list("pk", flat=True)[:2000]):
        waiting = dict.fromkeys(ids)
        batch = records.filter(pk__range=(ids[0], ids[-1])).values_list(*columns)
        try:
            for values in batch.iterator(chunk_size=20):  # one row can be megabytes
                row = dict(zip(names, values, strict=True))
                waiting.pop(row["id"], None)
                yield row["id"], row
        except _DAMAGED:
            for pk in waiting:
                try:
                    yield pk, dict(zip(names, batch.get(pk=pk), strict=True))
                except _DAMAGED:
                    yield pk, None
        remaining = records.filter(pk__gt=ids[-1])


@contextmanager
def snapshot() -> Iterator[None]:
    """See the database as it is at one moment, without keeping its writers waiting."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    else:
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")  # Django's would be IMMEDIATE
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
