"""The SQLite triggers that protect the audit trail and sealed records."""

from django.db.backends.utils import CursorWrapper

from labmu.audit.triggers.guard import PREFIX, Guard


def install(cursor: CursorWrapper, guard: Guard) -> None:
    for name, statement in _statements(cursor, guard).items():
        cursor.execute(f'DROP TRIGGER IF EXISTS "{name}"')
        cursor.execute(statement)


def is_installed(cursor: CursorWrapper, guard: Guard) -> bool:
    return _statements(cursor, guard).items() <= _installed(cursor).items()


def drop(cursor: CursorWrapper) -> None:
    for name in _installed(cursor):
        cursor.execute(f'DROP TRIGGER "{name}"')


def _installed(cursor: CursorWrapper) -> dict[str, str]:
    cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
    return {name: sql for name, sql in cursor.fetchall() if name.startswith(PREFIX)}


def _statements(cursor: CursorWrapper, guard: Guard) -> dict[str, str]:
    # REPLACE deletes the rows in its way without firing their DELETE trigger.
    clashes = _clashes(cursor, guard)
    refused = {
        "INSERT": " OR ".join([f'EXISTS (SELECT 1 FROM "{guard.table}" WHERE id = NEW.id)', *clashes]),
        "UPDATE": " OR ".join([guard.forbidden_update("IS NOT"), *clashes]),
    } | ({"DELETE": "1 = 1"} if guard.sealed else {})
    return {
        (name := f"{PREFIX}{guard.table}_{event.lower()}"): (
            f'CREATE TRIGGER "{name}" BEFORE {event} ON "{guard.table}" WHEN {condition} '
            f"BEGIN SELECT RAISE(ABORT, '{guard.message}'); END"
        )
        for event, condition in refused.items()
    }


def _clashes(cursor: CursorWrapper, guard: Guard) -> list[str]:
    """For each unique index, the condition that NEW collides with another row."""
    new_row = ", ".join(f'NEW."{f.column}" AS "{f.column}"' for f in guard.model._meta.concrete_fields)
    cursor.execute(
        "SELECT i.name, m.sql FROM pragma_index_list(%s) i JOIN sqlite_master m ON m.name = i.name "
        'WHERE i."unique" ORDER BY i.name',
        [guard.table],
    )
    clashes = []
    for index, sql in cursor.fetchall():
        covered = (sql or "").partition(" WHERE ")[2] or "1 = 1"
        cursor.execute("SELECT name FROM pragma_index_info(%s)", [index])
        same = " AND ".join(f'"{column}" = NEW."{column}"' for (column,) in cursor.fetchall())
        clashes.append(
            f'(EXISTS (SELECT 1 FROM "{guard.table}" WHERE id <> NEW.id AND {same} AND ({covered})) '
            f"AND EXISTS (SELECT 1 FROM (SELECT {new_row}) WHERE {covered}))"
        )
    return clashes
