"""Comparing sealed records and raw data with what their audit entries say they should hold."""

import hashlib
import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from labmu.audit.fields import JSONText
from labmu.audit.models import Action, Entry
from labmu.audit.reading import Row, stored_rows
from labmu.audit.record import Record, record_models
from labmu.audit.rows import each_row
from labmu.audit.trail import recorded_fields


def replayed_models() -> list[type[Record]]:
    return [model for model in record_models().values() if model.SEALED or model.REPLAYED]


def differences(model: type[Record]) -> Iterator[tuple[int, str]]:
    """Each id whose row is not what the trail says, with what happened to it."""
    fields = {field.name: field for field in recorded_fields(model)}
    with closing(sqlite3.connect("")) as scratch:  # a temporary file, so that memory stays small
        scratch.execute("CREATE TABLE expected (id INTEGER PRIMARY KEY, fields TEXT)")
        for number, entry in stored_rows(Entry.objects.filter(record_type=model._meta.label_lower)):
            try:
                yield from _apply(scratch, model, fields, entry or {})
            except (ValueError, TypeError, LookupError, AttributeError, OverflowError, sqlite3.Error):
                yield 0, f"cannot be checked against entry {number}, which is damaged"
        for pk, row in stored_rows(model._base_manager.all()):
            expected = _take(scratch, pk)
            if expected is None:
                yield pk, "was inserted outside LabMU"
            elif row is None:
                yield pk, "was changed outside LabMU, and cannot be read"
            elif wrong := [f for n, f in fields.items() if not _agrees(f, expected, _as_recorded(f, row[n]))]:
                yield pk, f"was changed outside LabMU: {_labels(wrong)}"
        for (pk,) in scratch.execute("SELECT id FROM expected"):
            yield pk, "was removed outside LabMU"


def _apply(
    scratch: sqlite3.Connection, model: type[Record], fields: dict[str, models.Field], entry: Row
) -> Iterator[tuple[int, str]]:
    for pk, changes in each_row(entry["record_id"], json.loads(entry["changes"])):
        expected = _take(scratch, pk)
        if entry["action"] == Action.CREATED:
            if expected is not None:
                yield pk, f"was removed outside LabMU before entry {entry['id']}"
            expected = {model.PART_OF: entry["subject_id"]} if model.PART_OF else {}  # many rows omit it
        elif expected is None:
            yield pk, f"was inserted outside LabMU before entry {entry['id']}"
            expected = {}
        elif entry["action"] == Action.CHANGED:  # or a later correction would hide the tampering
            known = [(fields[name], old) for name, (old, _) in changes.items() if name in fields]
            if wrong := [field for field, old in known if not _agrees(field, expected, old)]:
                yield pk, f"was changed outside LabMU before entry {entry['id']}: {_labels(wrong)}"
        if entry["action"] != Action.DELETED:
            expected |= {name: new for name, (_, new) in changes.items()}
            scratch.execute("INSERT INTO expected VALUES (?, ?)", (pk, json.dumps(expected)))


def _take(scratch: sqlite3.Connection, pk: int) -> Row | None:
    found = scratch.execute("SELECT fields FROM expected WHERE id = ?", (pk,)).fetchone()
    if found is None:
        return None
    scratch.execute("DELETE FROM expected WHERE id = ?", (pk,))
    return dict(json.loads(found[0]))


def _as_recorded(field: models.Field, value: Any) -> Any:
    if value is None or value == "":
        return None
    if isinstance(field, JSONText | models.BinaryField):
        content = value if isinstance(value, bytes | memoryview) else str(value).encode()
        return f"sha256:{hashlib.sha256(content).hexdigest()}"
    return value


def _agrees(field: models.Field, expected: Row, value: Any) -> bool:
    if field.name not in expected:  # it was left empty, or a later release added it
        return value is None or (field.has_default() and value == field.get_default())
    recorded = expected[field.name]
    try:
        return bool(recorded == value or _comparable(field, recorded) == _comparable(field, value))
    except (ValidationError, TypeError, ValueError):
        return False


def _comparable(field: models.Field, value: Any) -> Any:
    if not isinstance(field, models.DateField | models.FloatField):
        return value
    value = field.to_python(value)
    if isinstance(value, datetime):  # entries keep milliseconds
        return value.replace(microsecond=value.microsecond // 1000 * 1000)
    return value


def _labels(fields: list[models.Field]) -> str:
    return ", ".join(str(field.verbose_name) for field in fields)
