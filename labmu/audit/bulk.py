"""Inserting rows without a model instance for each, which would take most of a large import's time."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from typing import Any

from django.db import connection, models


def insert(template: models.Model, columns: Mapping[str, Sequence[Any]], count: int) -> None:
    """Insert `count` rows from the values in `columns`.

    A field that is not among the columns has the template's value in every row.
    """
    fields = [field for field in template._meta.concrete_fields if not field.primary_key]
    values: list[Iterable[Any]] = []
    for field in fields:
        if field.name not in columns:
            values.append(repeat(field.get_db_prep_save(getattr(template, field.attname), connection), count))
        elif isinstance(field, models.DateField):
            prepared = {day: field.get_db_prep_save(day, connection) for day in set(columns[field.name])}
            values.append(map(prepared.get, columns[field.name]))
        else:
            values.append(columns[field.name])
    quote = connection.ops.quote_name
    names, marks = ", ".join(quote(str(f.column)) for f in fields), ", ".join(["%s"] * len(fields))
    with connection.cursor() as cursor:
        statement = f"INSERT INTO {quote(template._meta.db_table)} ({names}) VALUES ({marks})"
        cursor.executemany(statement, zip(*values, strict=True))  # type: ignore[arg-type]
