"""Opening the installation for a command: Django is set up, and the database made or migrated."""

import os
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager

import django
from django.core.management import call_command
from django.db import DatabaseError, OperationalError, connection

from labmu import __version__
from labmu.home import home_folder
from labmu.refusal import Refusal

_ADVISORY_LOCK = int.from_bytes(b"labmu")
_LOCK_WAIT_SECONDS = 600


def open_installation(as_found: bool = False) -> None:
    """Set up Django and migrate the database.

    With `as_found`, migrate only if necessary: migrating puts back missing triggers, which a verification
    must be able to see.
    """
    with unmigrated(), alone():
        if _is_behind():
            _upgrade()
        elif not as_found:
            _migrate()


@contextmanager
def unmigrated() -> Iterator[None]:
    """The database as it is, which may be empty or of an older release."""
    set_up_django()
    try:
        _refuse_a_newer_database()
        yield
    except DatabaseError as error:
        if isinstance(error, OperationalError):
            what = "cannot be opened. Check this setting, and that the database is running."
        elif type(error) is DatabaseError:  # how SQLite tells of a damaged file
            what = "is damaged. Keep it, and restore a backup into an empty installation."
        else:
            raise
        raise Refusal(_setting(), f"The database {what}\n{error}") from error


def set_up_django() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "labmu.settings"
    try:
        django.setup()
    except OSError as error:
        raise Refusal(
            "LABMU_HOME",
            f"{error.filename} cannot be used: {error.strerror}. Name a writable folder.",
        ) from error


def _setting() -> str:
    return "DATABASE_URL" if os.environ.get("DATABASE_URL") else "LABMU_HOME"


def _refuse_a_newer_database() -> None:
    from labmu.backup import schema

    with alone():  # of two connections that switch a new SQLite file to WAL together, one fails
        unknown = schema.unknown(schema.applied())
    if unknown:
        raise Refusal(
            _setting(),
            f"A LabMU release newer than {__version__} has migrated the database ({unknown[-1]}). Upgrade "
            "LabMU, or restore an older backup into an empty installation.",
        )


def _is_behind() -> bool:
    from django.db.migrations.executor import MigrationExecutor

    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def _upgrade() -> None:
    from labmu.backup import schema, sequences

    if connection.vendor != "sqlite" or not schema.holds_records():
        return _migrate()
    from labmu.backup.writing import back_up_before

    print(f"Before the upgrade, the records were backed up to {back_up_before('upgrade')}", file=sys.stderr)
    last_ids = sequences.last_ids()
    _migrate()
    return sequences.advance(last_ids)  # SQLite forgets them when it rebuilds a table


def _migrate() -> None:
    call_command("migrate", interactive=False, verbosity=0)


@contextmanager
def alone() -> Iterator[None]:
    """A lock between processes: if two commands start together, one migrates and the other waits.

    The lock is released if its process is killed.
    """
    if connection.vendor == "postgresql":
        with closing(connection), connection.cursor() as cursor:  # the lock ends with the connection
            cursor.execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_LOCK])
            yield
    else:
        # An empty SQLite file is a file lock that works on every system.
        with closing(sqlite3.connect(home_folder() / "migration.lock", timeout=_LOCK_WAIT_SECONDS)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            yield
