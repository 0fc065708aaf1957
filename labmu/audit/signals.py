"""The signal that the audit trail sends after each change."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db import models
from django.dispatch import Signal

from labmu.audit.actor import Actor

# Sent with `records` and `by` after entries of the trail, inside their transaction.
# Of many rows that share an entry, `records` has one.
written = Signal()
_gathered: ContextVar[dict[Actor, list[models.Model]] | None] = ContextVar("gathered", default=None)


def announce(record: models.Model, by: Actor) -> None:
    if (gathered := _gathered.get()) is None:
        written.send(None, records=[record], by=by)
    else:
        gathered[by].append(record)


@contextmanager
def announced_together() -> Iterator[None]:
    """Send the signal once, at the end, so that a receiver needs one query for many records.

    Use it inside the transaction.
    """
    gathered: dict[Actor, list[models.Model]] = defaultdict(list)
    token = _gathered.set(gathered)
    try:
        yield
    finally:
        _gathered.reset(token)
    for by, records in gathered.items():
        written.send(None, records=records, by=by)
