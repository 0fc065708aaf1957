"""Describing, in plain words, what other users changed while a form was open."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.apps import apps
from django.db import models
from django.utils import timezone
from django.utils.text import Truncator

from labmu import time_formats
from labmu.audit.models import Action, Entry
from labmu.decimals import as_typed

MOST_TOLD = 8


def sentences(entries: Iterable[Entry]) -> Iterator[str]:
    """Sentences that say who changed what."""
    entries = list(entries)
    if len(entries) > MOST_TOLD:
        yield f"There were {len(entries)} changes. The latest are shown here. The history lists them all."
    for entry in entries[-MOST_TOLD:]:
        when = time_formats.in_sentence(timezone.localtime(entry.at))
        verb = "added" if entry.action == Action.CREATED else entry.action
        details = f": {'; '.join(_details(entry))}" if entry.action == Action.CHANGED else ""
        why = f" Reason: “{entry.reason}”." if entry.reason else ""
        yield f"On {when}, {entry.username or 'a command'} {verb} {entry.label}{details}.{why}"


def _details(entry: Entry) -> Iterator[str]:
    model = apps.get_model(entry.record_type)
    for field in model._meta.concrete_fields:
        if field.name in getattr(model, "SECRET_FIELDS", ()) and field.name in entry.changes:
            yield str(field.verbose_name)
        elif field.name in entry.changes:
            old, new = (_shown(field, value) for value in entry.changes[field.name])
            yield f"{field.verbose_name} from {old} to {new}"


def _shown(field: models.Field, value: Any) -> str:
    if value is None:
        return "empty"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return as_typed(value)
    if isinstance(field, models.ForeignKey):
        related: Any = field.related_model
        value = related._base_manager.filter(pk=value).first() or "a deleted record"
    elif field.choices:
        value = dict(field.flatchoices).get(value, value)
    return f"“{Truncator(str(value)).chars(300)}”"
