"""Serializers check the shape of a body. They never save, and the rules are the models' own."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, ClassVar

from django.db import models
from rest_framework import serializers
from rest_framework.validators import UniqueValidator

from labmu.api.fields import Choice, Day, Flag, Id, Number, Text, WholeNumber
from labmu.metrology.schema import did_you_mean
from labmu.refusal import Problem, Refusal

STAMPS = ("created_at", "updated_at")


# Refuses unknown keys. Read-only ones are passed over, so what a GET gave can be sent back.
# (As a docstring, this would describe every subclass in the OpenAPI schema.)
class Body(serializers.Serializer):
    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [key for key in data if key not in self.fields]):
            known = [name for name, field in self.fields.items() if not field.read_only]
            listing = f" The keys here are {', '.join(known)}."
            raise serializers.ValidationError(
                {k: [f"“{k}” is not a known key.{did_you_mean(k, known) or listing}"] for k in unknown[:20]}
            )
        return super().to_internal_value(data)


class RecordSerializer(Body, serializers.ModelSerializer):
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.BigIntegerField: WholeNumber,
        models.BooleanField: Flag,
        models.CharField: Text,
        models.DateField: Day,
        models.FloatField: Number,
        models.IntegerField: WholeNumber,
        models.PositiveIntegerField: WholeNumber,
        models.PositiveSmallIntegerField: WholeNumber,
        models.TextField: Text,
    }
    serializer_choice_field = Choice
    serializer_related_field = Id
    # From a field of the model to its key, where the two differ. `Meta.fields` lists the fields.
    renamed: ClassVar[Mapping[str, str]] = {}

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        for name in self.renamed:
            fields[name].source = name
        return {self.renamed.get(name, name): field for name, field in fields.items()}

    # Uniqueness is checked, in the model's own words, when the record is written.
    def get_validators(self) -> list[Any]:
        return []

    def get_uniqueness_extra_kwargs(self, names: Any, declared: Any, extra_kwargs: Any) -> tuple[Any, Any]:
        return extra_kwargs, {}

    def build_standard_field(self, field_name: str, model_field: Any) -> tuple[Any, Any]:
        kind, options = super().build_standard_field(field_name, model_field)
        checks = [v for v in options.get("validators", ()) if not isinstance(v, UniqueValidator)]
        return kind, options | {"validators": checks}


@contextmanager
def naming_keys(serializer: type[RecordSerializer]) -> Iterator[None]:
    """Make a refusal that is raised inside the block name the key that the caller sent, not the model's
    field.
    """

    def key_of(field: str) -> str:
        path, dot, name = field.rpartition(".")
        return path + dot + serializer.renamed.get(name, name)

    try:
        yield
    except Refusal as refusal:
        refusal.problems = tuple(Problem(key_of(p.field), p.message) for p in refusal.problems)
        raise
