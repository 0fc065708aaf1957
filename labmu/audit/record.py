"""The base class of audited records, and functions that relate a record to its parts."""

from collections.abc import Iterator
from typing import Any, ClassVar, NoReturn

from django.apps import apps
from django.conf import settings
from django.db import models
from django.utils import timezone


class Record(models.Model):
    """A row that is written only through `labmu.audit.trail`, so that no change goes unrecorded."""

    created_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False)

    # The foreign key to the record that this one is a part of, in whose history it shows.
    PART_OF: ClassVar[str | None] = None
    # What the trail's pages call its creation.
    CREATED_AS: ClassVar[str] = "created"
    # It is never deleted, and `labmu audit verify` compares it with its entries.
    SEALED: ClassVar[bool] = False
    # Fields that cannot change once they are neither null nor empty.
    WRITE_ONCE: ClassVar[tuple[str, ...]] = ()
    # Raw data: it can be corrected, and `labmu audit verify` compares it with its entries.
    REPLAYED: ClassVar[bool] = False

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("Write records with labmu.audit.trail.save, which records who did it.")

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("Delete records with labmu.audit.trail.delete, which records who did it.")


def subject_of(record: models.Model) -> models.Model:
    """The main record that this one is a part of: a component's budget, or a measurement's series."""
    while (part_of := getattr(record, "PART_OF", None)) and (whole := getattr(record, part_of)):
        record = whole
    return record


def is_derived(model: type[models.Model]) -> bool:
    """Whether the model is derived from a record, as jobs, calculations and revisions are.

    A change to a derived row is not an edit of the record.
    """
    return getattr(model, "DERIVED", False)


def parts_of(record: models.Model) -> Iterator[models.QuerySet[Any]]:
    """The rows that are edited as parts of a record, kind by kind, with those that it has to itself."""
    for field in record._meta.get_fields():
        model: Any = field.related_model
        if model is None or is_derived(model):
            continue
        if isinstance(field, models.OneToOneField):
            yield model._base_manager.filter(pk=getattr(record, field.attname))
        elif isinstance(field, models.ManyToOneRel) and field.field.name == getattr(model, "PART_OF", None):
            yield model._base_manager.filter(**{field.field.name: record})


def record_models() -> dict[str, type[Record]]:
    """All record models, by the name that audit entries use for them."""
    return {model._meta.label_lower: model for model in apps.get_models() if issubclass(model, Record)}


def trailed_models() -> dict[str, type[models.Model]]:
    """The record models and the user model.

    Users are written through the trail, although Django also saves them when they sign in.
    """
    user = apps.get_model(settings.AUTH_USER_MODEL)
    return {**record_models(), user._meta.label_lower: user}
