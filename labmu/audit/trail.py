"""The one place through which records are written: it checks them, and records who did what."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from django.conf import settings
from django.db import connection, models, router, transaction
from django.db.models.deletion import Collector
from django.utils import timezone

from labmu.audit import bulk, chain, quick_sql, validation
from labmu.audit.actor import Actor
from labmu.audit.fields import JSONText, to_json
from labmu.audit.models import Action, Entry
from labmu.audit.reasons import reason_for
from labmu.audit.record import Record, subject_of
from labmu.audit.rows import row_ids
from labmu.audit.signals import announce
from labmu.refusal import Problem, Refusal

M = TypeVar("M", bound=models.Model)

_BOOKKEEPING = {"id", "created_at", "updated_at", "last_login"}
_LOCK_KEY = int.from_bytes(b"LabMU")


def lock() -> None:
    """Become the only writer of records until the transaction ends. Call it before reading what you change.

    It is the one lock that writers take, and they take it first, so they cannot deadlock.
    """
    if not connection.in_atomic_block:
        raise transaction.TransactionManagementError("The trail is locked only inside a transaction.")
    if connection.vendor == "postgresql":  # SQLite's transactions begin IMMEDIATE, which is this lock
        with connection.cursor() as cursor:
            wait = f"{settings.LOCK_WAIT_SECONDS}s"
            cursor.execute(
                "SELECT set_config('lock_timeout', %s, true), pg_advisory_xact_lock(%s)", [wait, _LOCK_KEY]
            )


@transaction.atomic
def save(record: M, by: Actor, reason: str = "") -> M:
    """Create or change a record. One that has not changed leaves no entry."""
    lock()
    validation.check(record)
    stored = type(record)._base_manager.filter(pk=record.pk).first() if record.pk else None
    changes = _differences(stored, record)
    if stored and not changes:
        return record
    _refuse_rewriting(record, changes)
    if isinstance(record, Record):
        record.updated_at = timezone.now()
    models.Model.save(record)
    _append(record, Action.CHANGED if stored else Action.CREATED, changes, by, reason)
    return record


@transaction.atomic
def create_parts(parts: Sequence[Record], by: Actor, reason: str = "") -> None:
    """Create many rows of one kind that belong to one record, with one entry that lists their values."""
    if not parts:
        return
    for position, part in enumerate(parts):
        if problems := list(validation.unstorable_values(part)):
            raise Refusal.of(Problem(f"{position}.{p.field}", p.message) for p in problems)
    lock()
    model = type(parts[0])
    model._base_manager.bulk_create(parts, batch_size=2000)
    _append_many(parts, Action.CREATED, by, reason)


@transaction.atomic
def create_rows(
    model: type[Record], whole: Record, columns: Mapping[str, Sequence[Any]], by: Actor, reason: str = ""
) -> list[int]:
    """Like `create_parts`, but from a list of values for each field. The caller must check the values.

    It returns the ids of the new rows, in their order.
    """
    count = len(next(iter(columns.values())))
    if not count:
        return []
    lock()
    belonging = {str(model.PART_OF): whole}
    bulk.insert(model(**belonging), columns, count)
    newest = model._base_manager.filter(**belonging).order_by("-pk")
    if count == 1:
        row = newest[0]
        setattr(row, str(model.PART_OF), whole)
        _append_many([row], Action.CREATED, by, reason)
        return [row.pk]
    ids = sorted(newest.values_list("pk", flat=True)[:count])
    changes: dict[str, Any] = {"id": [None, ids]}
    for name, values in columns.items():
        if any(value not in (None, "") for value in values):
            changes[name] = [None, [None if v == "" else v for v in values] if "" in values else values]
    _append(model(**belonging), Action.CREATED, changes, by, reason, rows=count)
    return ids


@transaction.atomic
def delete(record: models.Model, by: Actor, reason: str = "") -> None:
    """Delete a record with its parts. One that another record uses is refused."""
    lock()
    collector = _PartCollector(using=router.db_for_write(type(record)), origin=record)
    try:
        collector.collect([record])
    except (models.ProtectedError, models.RestrictedError) as error:
        raise Refusal("", _in_use(record, error.args[1])) from error
    for model in collector.data:
        if getattr(model, "SEALED", False):
            kept = model._meta.verbose_name_plural
            raise Refusal("", f"“{record}” cannot be deleted: {kept} are controlled records, and are kept.")
    for model, rows in collector.data.items():
        if issubclass(model, Record):
            by_subject = defaultdict(list)
            for row in sorted(rows - {record}, key=lambda row: row.pk):  # type: ignore[operator]
                by_subject[getattr(row, f"{model.PART_OF}_id", None)].append(row)
            for parts in by_subject.values():
                _append_many(parts, Action.DELETED, by, reason)
    _append(record, Action.DELETED, _differences(record, None), by, reason)
    collector.delete()


@transaction.atomic
def delete_parts(parts: models.QuerySet[Any], by: Actor, reason: str = "") -> None:
    """Delete many rows of one record, to which nothing refers, with one entry that lists their values."""
    lock()
    if rows := list(parts.order_by("pk")):
        _append_many(rows, Action.DELETED, by, reason)
        parts.delete()


def history(record: models.Model) -> models.QuerySet[Entry]:
    """The entries of a record and of its parts, newest first."""
    subject = subject_of(record)
    entries = Entry.objects.filter(subject_type=subject._meta.label_lower, subject_id=subject.pk)
    if subject is record:
        return entries
    own = models.Q(record_type=record._meta.label_lower, record_id=record.pk)
    of_many = entries.filter(record_type=record._meta.label_lower, record_id=None)
    candidates = of_many.filter(changes__contains=str(record.pk)).iterator(chunk_size=5)
    own |= models.Q(pk__in=[entry.pk for entry in candidates if record.pk in row_ids(entry.changes)])
    for link in record._meta.related_objects:
        part: Any = link.related_model
        if getattr(part, "PART_OF", None) == link.field.name:
            ids = part._base_manager.filter(**{link.field.name: record}).values("pk")
            own |= models.Q(record_type=part._meta.label_lower, record_id__in=ids)
    return entries.filter(own)


def _refuse_rewriting(record: models.Model, changes: dict[str, list[Any]]) -> None:
    for field in recorded_fields(type(record)):
        if field.name in getattr(record, "WRITE_ONCE", ()) and changes.get(field.name, [None])[0] is not None:
            kind = record._meta.verbose_name
            message = f"“{field.verbose_name}” of this {kind} is already recorded, and cannot be changed."
            raise Refusal(field.name, f"{message} Submit a new revision instead.")


class _PartCollector(Collector):
    def can_fast_delete(self, *args: Any, **kwargs: Any) -> bool:
        return False  # a fast delete never loads the rows, whose values the trail must keep

    def _has_signal_listeners(self, model: type[models.Model]) -> bool:
        return True  # or Django would load only their keys


def _in_use(record: models.Model, users: set[models.Model]) -> str:
    names = sorted({f"{s._meta.verbose_name} “{s}”" for s in map(subject_of, list(users)[:50])})
    listed = ", ".join(names[:5]) + (" and more" if len(names) > 5 else "")
    return f"“{record}” cannot be deleted, as it is used by {listed}. Remove it from there first."


def recorded_fields(model: type[models.Model]) -> list[models.Field]:
    left_out = _BOOKKEEPING.difference(getattr(model, "WRITE_ONCE", ()))
    return [field for field in model._meta.concrete_fields if field.name not in left_out]


def _recorded_value(record: models.Model | None, field: models.Field) -> Any:
    """The value that the trail stores. Secrets and large contents are recorded by their hash."""
    value = getattr(record, field.attname) if record else None
    if value is None or value == "":
        return None
    if isinstance(field, models.BinaryField):
        return f"sha256:{hashlib.sha256(value).hexdigest()}"
    if isinstance(field, JSONText):
        return f"sha256:{hashlib.sha256(to_json(value).encode()).hexdigest()}"
    if field.name in getattr(record, "SECRET_FIELDS", ()):
        return f"secret:{hashlib.sha256(value.encode()).hexdigest()[:8]}"
    return value


def _differences(old: models.Model | None, new: models.Model | None) -> dict[str, list[Any]]:
    model = type(old or new)
    assert issubclass(model, models.Model)
    pairs = {f.name: [_recorded_value(old, f), _recorded_value(new, f)] for f in recorded_fields(model)}
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}


def _append_many(parts: Sequence[models.Model], action: Action, by: Actor, reason: str) -> None:
    """One entry, in which each field's value is the list of its values in all the rows."""
    first = parts[0]
    if len(parts) == 1:
        changes = _differences(None, first) if action == Action.CREATED else _differences(first, None)
        return _append(first, action, changes, by, reason)
    columns = {"id": [part.pk for part in parts]}
    for field in recorded_fields(type(first)):
        values = [_recorded_value(part, field) for part in parts]
        if field.name != getattr(first, "PART_OF", None) and any(value is not None for value in values):
            columns[field.name] = values
    changes = {name: [None, v] if action == Action.CREATED else [v, None] for name, v in columns.items()}
    return _append(first, action, changes, by, reason, rows=len(parts))


def _append(
    record: models.Model, action: Action, changes: dict[str, Any], by: Actor, reason: str, rows: int = 1
) -> None:
    subject, now = subject_of(record), timezone.now()
    whole: Any = record
    while whole is not subject:  # a change to a line's point is one to its input, and to its budget
        whole = getattr(whole, whole.PART_OF)
        whole.updated_at = now
        quick_sql.set_updated_at(whole, now)
    entry = Entry(
        at=now,
        username=by.user.username if by.user else "",
        channel=by.channel,
        action=action,
        record_type=record._meta.label_lower,
        record_id=record.pk if rows == 1 else None,
        label=f"{record._meta.verbose_name} {record}"
        if rows == 1
        else f"{rows} {record._meta.verbose_name_plural}",
        subject_type=subject._meta.label_lower,
        subject_id=subject.pk,
        changes=changes,
        reason=reason_for(record, action, changes, reason),
    )
    validation.check_reason(entry)
    chain.extend(entry)
    announce(record, by)
