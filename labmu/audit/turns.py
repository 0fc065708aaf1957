"""Long writing in short transactions, so that other users' saves get their turn in between."""

import time
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from django.db import connection, models, transaction

from labmu.audit import trail, versions
from labmu.audit.actor import Channel
from labmu.audit.models import Action, Entry
from labmu.audit.signals import announced_together

T = TypeVar("T")
TURN_SECONDS = 0.6
# A writer that waits for SQLite tries again every 0.1 s, so a shorter pause could pass unnoticed.
PAUSE_SECONDS = 0.12


class Turns:
    """Make one before reading. It then tells which records others have changed since, and must be read
    anew."""

    def __init__(self, progress: Callable[[float], None] | None = None) -> None:
        self.progress, self.seen = progress, versions.newest()
        self._changed: set[tuple[str, int]] = set()
        self._created: set[str] = set()

    def write(self, items: Sequence[T], store: Callable[[T], object]) -> None:
        """Call `store` for each item under the lock. If it raises, only the items of that turn are undone."""
        done = 0
        while done < len(items):
            with transaction.atomic(), announced_together():
                trail.lock()
                self._read_others()
                ends = time.monotonic() + TURN_SECONDS
                while done < len(items):
                    store(items[done])
                    done += 1
                    if time.monotonic() > ends:
                        break
                self.seen = versions.newest()
            if self.progress:
                self.progress(done / len(items))
            if done < len(items) and not connection.in_atomic_block:
                time.sleep(PAUSE_SECONDS)

    def others_changed(self, records: Iterable[models.Model]) -> bool:
        return bool(self._changed) and any((r._meta.label_lower, r.pk) in self._changed for r in records)

    def others_created(self, *kinds: type[models.Model]) -> bool:
        return any(kind._meta.label_lower in self._created for kind in kinds)

    def _read_others(self) -> None:
        """Workers add only checks, reports and results of calculations, which change no draft."""
        entries = Entry.objects.filter(id__gt=self.seen).exclude(channel=Channel.WORKER).order_by()
        for subject_type, pk, kind, action in entries.values_list(
            "subject_type", "subject_id", "record_type", "action"
        ):
            self._changed.add((subject_type, pk))
            self._created.update([kind] if action == Action.CREATED else [])
