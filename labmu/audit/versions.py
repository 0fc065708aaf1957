"""Optimistic locking, so that one user's edit never silently overwrites another's.

A version is the id of a trail entry. Whoever holds that version has not seen any later entry.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.db import models

from labmu.audit import trail
from labmu.audit.actor import Channel
from labmu.audit.concurrent_changes import sentences
from labmu.audit.models import Action, Entry
from labmu.audit.record import is_derived, parts_of, subject_of
from labmu.refusal import Problem, Refusal


class Stale(Refusal):
    """Refuses a change that was made without knowing of another user's change."""


def stale(unseen: Iterable[Entry], remedy: str) -> Stale:
    """The refusal of an edit that would overwrite these unseen changes."""
    return Stale.of(Problem("", text) for text in [*sentences(unseen), remedy])


def newest() -> int:
    """The id of the newest entry in the audit trail."""
    return Entry.objects.order_by("-id").values_list("id", flat=True).first() or 0


def version_of(record: models.Model, upto: int) -> int:
    """The record's version: the id of its newest entry.

    `upto` is what `newest` gave before the record was read.
    """
    return max((entry.pk for entry in _newest_of_each(record, upto)), default=0)


def changes_since(record: models.Model, version: int) -> list[Entry]:
    found = (entry for entries in _entries(record, models.Q(id__gt=version)) for entry in entries)
    return sorted(found, key=lambda entry: entry.pk)


@contextmanager
def overwriting_nothing_since(
    version: int, remedy: str, edited: models.Model | None = None
) -> Iterator[None]:
    """Refuse what is written inside if it overwrites a change made after `version`.

    Use it within a transaction.

    It compares the entries that the change has left with those of others. So it need not be told what a form
    edits, and a change to other fields or rows is no obstacle.
    """
    trail.lock()
    before = newest()
    yield
    if version >= before:
        return
    ours = list(_edits().filter(id__gt=before))
    undone: list[Entry] = []
    for kind, pk in {(entry.subject_type, entry.subject_id) for entry in ours}:
        theirs = _edits().filter(subject_type=kind, subject_id=pk, id__gt=version, id__lte=before)
        here = [entry for entry in ours if (entry.subject_type, entry.subject_id) == (kind, pk)]
        undone += [other for other in theirs if any(_undoes(entry, other, edited) for entry in here)]
    if undone:
        raise stale(sorted(undone, key=lambda entry: entry.pk), remedy)


def _edits() -> models.QuerySet[Entry]:
    derived = [model._meta.label_lower for model in apps.get_models() if is_derived(model)]
    return Entry.objects.exclude(record_type__in=derived).exclude(channel=Channel.WORKER)


def _undoes(ours: Entry, theirs: Entry, edited: models.Model | None) -> bool:
    if ours.record_type != theirs.record_type:
        return False
    if _ids(ours) & _ids(theirs):
        return ours.action == Action.DELETED or bool(ours.changes.keys() & theirs.changes.keys())
    if theirs.action != Action.DELETED or ours.action == Action.DELETED:
        return False
    if edited and (edited._meta.label_lower, edited.pk) == (ours.record_type, ours.record_id):
        return False
    # A list that was pasted, or ticked, brings a deleted row back under another id.
    return any(
        row and all(gone.get(name) == value for name, value in row.items())
        for gone in _rows(theirs, 0)
        for row in _rows(ours, 1)
    )


def _ids(entry: Entry) -> set[int]:
    if entry.record_id is not None:
        return {entry.record_id}
    old, new = entry.changes.get("id", ([], []))
    return set(old or new)


def _rows(entry: Entry, side: int) -> list[dict[str, Any]]:
    """Each row's old (0) or new (1) values."""
    values = {name: pair[side] for name, pair in entry.changes.items() if name != "id"}
    if entry.record_id is not None:
        return [values]
    return [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]


def _newest_of_each(record: models.Model, upto: int) -> Iterator[Entry]:
    for entries in _entries(record, models.Q(id__lte=upto)):
        if entry := next(entries, None):
            yield entry


def _entries(record: models.Model, period: models.Q) -> Iterator[Iterator[Entry]]:
    """The entries that touch a record or its parts, in several runs that each begin with their newest."""
    if record.pk is None:
        return
    subject = subject_of(record)
    entries = (
        trail.history(subject) if is_derived(type(record)) else _edits() & trail.history(subject)
    ).filter(period)
    if subject is record:
        yield _one_by_one(entries)
        return
    yield _touching(entries, type(record), {record.pk})
    for parts in parts_of(record):
        part_of = getattr(parts.model, "PART_OF", None)
        if part_of is None or any(True for _ in parts_of(parts.model(pk=0))):
            for part in parts:
                yield from _entries(part, period)
        if part_of:
            ids = set(parts.values_list("pk", flat=True))
            yield _touching(entries, parts.model, ids, taken_from=(part_of, record.pk))


def _touching(
    entries: models.QuerySet[Entry], model: Any, ids: set[int], taken_from: tuple[str, int] | None = None
) -> Iterator[Entry]:
    entries = entries.filter(record_type=model._meta.label_lower)
    if not taken_from:
        entries = entries.filter(models.Q(record_id__in=ids) | models.Q(record_id=None))
    for entry in _one_by_one(entries):
        if ids & _ids(entry) or (taken_from and entry.changes.get(taken_from[0]) == [taken_from[1], None]):
            yield entry


def _one_by_one(entries: models.QuerySet[Entry]) -> Iterator[Entry]:
    """Yield the entries newest first, read in growing batches.

    Usually only the first entry is needed, and the entry of an import is large.
    """
    entries, size = entries.order_by("-id"), 1
    batch = list(entries[:size])
    while batch:
        yield from batch
        if len(batch) < size:
            return
        size = min(size * 8, 500)
        batch = list(entries.filter(id__lt=batch[-1].pk)[:size])
