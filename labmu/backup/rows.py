"""A table as lines of JSON, one list of values a row, and back.

Plain SQL carries stored JSON as its very text, on which hashes depend, and leaves time stamps alone.
"""

import base64
import json
from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime
from typing import IO, Any

from django.db import connection
from django.db.models import BinaryField, Model

from labmu.audit.fields import JSONText

_BATCH_BYTES = 2**20
_DECODERS: dict[str, Callable[[str], Any]] = {
    "BinaryField": base64.b64decode,
    "DateTimeField": lambda text: connection.ops.adapt_datetimefield_value(datetime.fromisoformat(text)),
}


def columns(model: type[Model]) -> list[str]:
    return [str(field.column) for field in model._meta.concrete_fields]


def dump(model: type[Model]) -> Iterator[bytes]:
    """Yield the table's rows as complete JSON lines, a batch at a time."""
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_as_text).encode
    table, key = _quoted(model._meta.db_table), _quoted(str(model._meta.pk.column))
    size = _batch_rows(model)
    with connection.chunked_cursor() as cursor:
        cursor.execute(f"SELECT {_quoted(*columns(model))} FROM {table} ORDER BY {key}")
        while batch := cursor.fetchmany(size):
            yield "".join([f"{encode(row)}\n" for row in batch]).encode()


def load(model: type[Model], names: list[str], file: IO[bytes]) -> None:
    table = _quoted(model._meta.db_table)
    target = f"{table} ({_quoted(*names)})"
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {table}")  # whatever a migration put there is in the archive too
        for batch in _batches(model, names, file):
            if connection.vendor == "postgresql":
                with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                    for row in batch:
                        copy.write_row(row)
            else:
                cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(names))})", batch)


def _batches(model: type[Model], names: list[str], file: IO[bytes]) -> Iterator[list[list[Any]]]:
    kinds = {field.column: field.get_internal_type() for field in model._meta.concrete_fields}
    decoders = [(i, _DECODERS[kinds[name]]) for i, name in enumerate(names) if kinds[name] in _DECODERS]
    while lines := file.readlines(_BATCH_BYTES):
        batch = [json.loads(line) for line in lines]
        for row in batch:
            for i, decode in decoders:
                if row[i] is not None:
                    row[i] = decode(row[i])
        yield batch


def _batch_rows(model: type[Model]) -> int:
    """How many rows to read at a time. A row with a file or a document can be megabytes."""
    kinds = {type(field) for field in model._meta.concrete_fields}
    return 1 if BinaryField in kinds else 20 if JSONText in kinds else 2000


def _as_text(value: Any) -> str:
    if isinstance(value, datetime):  # SQLite holds UTC without saying so
        return (value if value.tzinfo else value.replace(tzinfo=UTC)).isoformat()
    return value.isoformat() if isinstance(value, date) else base64.b64encode(value).decode()


def _quoted(*names: str) -> str:
    return ", ".join(map(connection.ops.quote_name, names))
