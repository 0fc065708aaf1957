"""A database that is busy with another writer: recognising it, and not waiting for it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import OperationalError, connection

RETRY_SECONDS = 5
MESSAGE = (
    f"LabMU is busy with other work, and has not finished this request. Try again in {RETRY_SECONDS} seconds."
)
_LOCK_NOT_AVAILABLE = "55P03"  # PostgreSQL's code for a lock_timeout


def is_busy(error: BaseException) -> bool:
    cause = error.__cause__
    by_sqlite = getattr(cause, "sqlite_errorname", "").startswith(("SQLITE_BUSY", "SQLITE_LOCKED"))
    return isinstance(error, OperationalError) and (
        by_sqlite or getattr(cause, "sqlstate", "") == _LOCK_NOT_AVAILABLE
    )


@contextmanager
def unless_busy() -> Iterator[None]:
    """For a write that a reading request can do without. SQLite has one writer, and a read must not wait."""
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA busy_timeout = 0")
        try:
            yield
        except OperationalError as error:
            if not is_busy(error):
                raise
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {1000 * settings.LOCK_WAIT_SECONDS}")
