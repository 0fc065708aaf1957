"""Audit entries in plain words: labels for fields, names for ids."""

import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from django.db import models
from django.db.models.functions import Cast
from django.urls import reverse
from django.utils import timezone
from django.utils.text import capfirst

from labmu.audit.fields import JSONText
from labmu.audit.models import Action, Entry
from labmu.audit.record import trailed_models
from labmu.audit.rows import Changes, row_at, row_ids


class Change(NamedTuple):
    label: str
    old: str
    new: str


@dataclass(frozen=True)
class Line:
    """One audit entry as a page shows it.

    `act` follows the entry's label: “created”, or more exactly “submitted” or “excluded”.
    """

    entry: Entry
    act: str
    changes: list[Change]
    subject: str
    subject_url: str


def brief(entries: models.QuerySet[Entry]) -> models.QuerySet[Any]:
    """The entries for a list, without the values of entries for many rows, which can be megabytes."""
    of_one_row = models.When(record_id__isnull=False, then=Cast("changes", models.TextField()))
    return entries.defer("changes").annotate(brief_changes=models.Case(of_one_row))


class Wording:
    """Puts audit entries into words. Each linked record is looked up only once."""

    def __init__(self) -> None:
        self._models = trailed_models()
        self._names: dict[tuple[str, Any], str] = {}

    def lines(self, entries: Iterable[Any], only_row: int | None = None) -> list[Line]:
        """The lines for entries from `brief`.

        With `only_row`, an entry for many rows shows that row's values.
        """
        return [self._line(entry, only_row) for entry in entries]

    def changes(self, record_type: str, changes: Changes) -> list[Change]:
        model = self._models.get(record_type)
        fields = {field.name: field for field in model._meta.concrete_fields} if model else {}
        return [
            Change(
                capfirst(str(fields[name].verbose_name) if name in fields else name),
                *(self._value(model, fields.get(name), value) for value in pair),
            )
            for name, pair in changes.items()
        ]

    def name(self, record_type: str, pk: int) -> str:
        """The record's current name or, if it is deleted, its last name."""
        if (record_type, pk) not in self._names:
            model = self._models.get(record_type)
            if model and (record := model._base_manager.defer(*_heavy(model)).filter(pk=pk).first()):
                name = str(record)
            else:
                labels = Entry.objects.filter(record_type=record_type, record_id=pk).values_list("label")
                label = labels[0][0] if labels.exists() else f"no. {pk}"
                name = f"{label.removeprefix(f'{model._meta.verbose_name} ') if model else label} (deleted)"
            self._names[record_type, pk] = name
        return self._names[record_type, pk]

    def _line(self, entry: Any, only_row: int | None) -> Line:
        try:
            changes = json.loads(entry.brief_changes or "{}")
            if entry.record_id is None and only_row:
                changes = row_at(entry.changes, row_ids(entry.changes).index(only_row))
            part_of = getattr(self._models.get(entry.record_type), "PART_OF", None)
            shown = {n: p for n, p in changes.items() if p[0] != p[1] and (n != part_of or None not in p)}
            worded, act = self.changes(entry.record_type, shown), self._act(entry, shown)
        except (ValueError, TypeError, LookupError, AttributeError):
            worded = [Change("Damaged", "", "This entry cannot be read. Verify the trail.")]
            act = entry.action
        url = reverse("history", args=[entry.subject_type, entry.subject_id]) if self._known(entry) else ""
        return Line(entry, act, worded, self.name(entry.subject_type, entry.subject_id), url)

    def _act(self, entry: Entry, changes: Changes) -> str:
        model = self._models.get(entry.record_type)
        if entry.action != Action.CHANGED:
            return str(
                getattr(model, "CREATED_AS", entry.action) if entry.action == Action.CREATED else entry.action
            )
        if "state" in changes:
            [state] = self.changes(entry.record_type, {"state": changes["state"]})
            return f"is now {state.new.lower()}"
        if exclusion := changes.get(getattr(model, "EXPLAINED_BY", "")):
            return "changed" if all(exclusion) else "excluded" if exclusion[1] else "included again"
        return entry.action

    def _known(self, entry: Entry) -> bool:
        return entry.subject_type in self._models and entry.subject_id > 0

    def _value(self, model: Any, field: models.Field | None, value: Any) -> str:
        if value is None:
            return ""
        if isinstance(value, bool):
            return "yes" if value else "no"
        if field is None:
            return str(value)
        if field.name in getattr(model, "SECRET_FIELDS", ()):
            return "(secret)"
        if isinstance(field, JSONText | models.BinaryField):
            return f"content {value.removeprefix('sha256:')[:12]}…"
        if isinstance(field, models.ForeignKey):
            return self.name(field.target_field.model._meta.label_lower, value)
        if isinstance(field, models.DateTimeField):
            with suppress(ValueError):
                return f"{timezone.localtime(datetime.fromisoformat(value)):%Y-%m-%d %H:%M:%S %Z}"
        return str(dict(field.flatchoices).get(value, value))


def _heavy(model: type[models.Model]) -> list[str]:
    return [f.name for f in model._meta.concrete_fields if isinstance(f, JSONText | models.BinaryField)]
