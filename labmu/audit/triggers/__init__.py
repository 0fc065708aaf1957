"""Triggers by which the database itself refuses to change the trail and sealed records."""

from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType

from django.db import DEFAULT_DB_ALIAS, connections, transaction

from labmu.audit.triggers import postgresql, sqlite
from labmu.audit.triggers.guard import Guard, guards


def unguarded(using: str = DEFAULT_DB_ALIAS) -> list[Guard]:
    """The tables that have a missing, disabled or altered trigger."""
    with connections[using].cursor() as cursor:
        return [guard for guard in guards() if not _dialect(using).is_installed(cursor, guard)]


def install(using: str = DEFAULT_DB_ALIAS) -> None:
    for guard in unguarded(using):
        if _is_migrated(guard, using):
            with transaction.atomic(using), connections[using].cursor() as cursor:
                _dialect(using).install(cursor, guard)


def drop(using: str = DEFAULT_DB_ALIAS) -> None:
    with transaction.atomic(using), connections[using].cursor() as cursor:
        _dialect(using).drop(cursor)


@contextmanager
def lifted(using: str = DEFAULT_DB_ALIAS) -> Iterator[None]:
    """Remove the triggers inside the block, for a restore.

    Like any DROP TRIGGER, this needs the tables' owner.
    """
    drop(using)
    try:
        yield
    finally:
        install(using)


def _dialect(using: str) -> ModuleType:
    return postgresql if connections[using].vendor == "postgresql" else sqlite


def _is_migrated(guard: Guard, using: str) -> bool:
    """Whether the guard's table and columns exist.

    `migrate` can be told to stop at an earlier state, which lacks the table or a column.
    """
    introspection = connections[using].introspection
    with connections[using].cursor() as cursor:
        if guard.table not in introspection.table_names(cursor):
            return False
        columns = {column.name for column in introspection.get_table_description(cursor, guard.table)}
    return all(field.column in columns for field in guard.model._meta.concrete_fields)
