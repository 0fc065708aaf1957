"""The few statements that every write repeats. Building them through the ORM took half of a write's time."""

import datetime
from typing import Any

from django.db import connection, models


def table(model: type[models.Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def first_row(sql: str, *parameters: Any) -> Any:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return cursor.fetchone()


def count_changed(sql: str, *parameters: Any) -> int:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return int(cursor.rowcount)


def exists(model: type[models.Model], pk: int) -> bool:
    return first_row(f"SELECT 1 FROM {table(model)} WHERE id = %s", pk) is not None


def set_updated_at(record: models.Model, now: datetime.datetime) -> None:
    moment = connection.ops.adapt_datetimefield_value(now)
    count_changed(f"UPDATE {table(type(record))} SET updated_at = %s WHERE id = %s", moment, record.pk)
