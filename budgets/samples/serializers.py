"""A sample's result as it is sent, and as it is answered, in the look-up and in test reports alike.

These describe the rows in the schema. `budgets.samples.lookup` reads and writes them, many times faster.
"""

from functools import cache
from typing import Any

from django.urls import reverse
from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request

from budgets.approaches.sample import Status
from labmu.metrology.conformity import Kind, Verdict

RULES = [kind.value for kind in Kind]
QUALIFIERS = ["<", ">"]


def with_downloads(answers: list[dict[str, Any]], request: Request) -> list[dict[str, Any]]:
    @cache
    def url(revision: int) -> str:
        return request.build_absolute_uri(reverse("api-revision-report", args=[revision]))

    for answer in answers:
        answer["download"] = answer["revision"] and url(answer["revision"])
    return answers


def figure(help_text: str = "") -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text=help_text)


def text(help_text: str = "") -> serializers.CharField:
    return serializers.CharField(allow_null=True, allow_blank=True, help_text=help_text)


def _typed(schema: Any, help_text: str) -> serializers.Field:
    field = type("Typed", (serializers.JSONField,), {})
    return extend_schema_field(schema)(field)(help_text=help_text)


# (As a docstring, this would describe every subclass.) Any key may be left out, or be null.
class _AllOptional(serializers.Serializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        fields = super().get_fields()
        for field in fields.values():
            field.required, field.allow_null = False, True
        return fields


class InlineSpecificationSerializer(_AllOptional):
    """Limits that come with the result."""

    lower = figure()
    upper = figure()
    inclusive = serializers.BooleanField(help_text="A result on a limit is within it. True by default.")
    rule = serializers.ChoiceField(RULES, help_text="`simple` by default.")
    guard_factor = figure("The guard band as a multiple of U.")
    risk = figure("Or the guard band from this risk, a fraction.")


class SpecificationField(serializers.JSONField):
    pass


class _SpecificationSchema(OpenApiSerializerFieldExtension):
    target_class = SpecificationField

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        limits = auto_schema.resolve_serializer(InlineSpecificationSerializer(), direction).ref
        return {"oneOf": [{"type": "integer"}, {"type": "string"}, limits]}


INPUT = {"type": ["number", "string", "array"], "items": {"type": ["number", "string"]}}


class LookupRowSerializer(_AllOptional):
    id = _typed({"type": ["string", "integer"]}, "Your own identifier. It comes back with the answer.")
    sample = text("What identifies the item, where `id` does not.")
    method = text("The LIMS code, or else the name.")
    method_id = serializers.IntegerField(help_text="Instead of `method`.")
    analyte = text("Where methods share a code.")
    matrix = text("Where methods share a code.")
    qualifier = serializers.ChoiceField(QUALIFIERS, help_text="With it, the value is only a bound.")
    value = _typed({"type": ["number", "string"]}, "As reported, with the dilution in it; or `<0.5`, `<LOQ`.")
    unit = text("Checked, never converted.")
    dilution = figure("The factor that is already in the value.")
    tested_on = serializers.DateField(help_text="The revision in force on this day gives the uncertainty.")
    inputs = _typed(
        {"type": "object", "additionalProperties": INPUT},
        "A model’s own values, or what was counted, by name.",
    )
    output = text("Of a model with several results.")
    specification = SpecificationField(help_text="An id, a name, or limits.")


class ConformitySerializer(serializers.Serializer):
    specification = serializers.IntegerField(allow_null=True)
    name = text()
    lower = figure()
    upper = figure()
    rule = serializers.ChoiceField(RULES)
    rule_text = serializers.CharField()
    verdict = serializers.ChoiceField([verdict.value for verdict in Verdict])
    statement = serializers.CharField()
    acceptance_lower = figure()
    acceptance_upper = figure()
    guard_lower = figure()
    guard_upper = figure()
    guard_bands_overlap = serializers.BooleanField()
    probability_of_conformity = figure()


class LookupAnswerSerializer(serializers.Serializer):
    id = _typed({"type": ["string", "integer", "null"]}, "As it was sent.")
    sample = text()
    status = serializers.ChoiceField([status.value for status in Status])
    message = serializers.CharField(allow_blank=True, help_text="Why there is no U; with `ok`, a warning.")
    qualifier = serializers.ChoiceField(QUALIFIERS, allow_null=True)
    value = figure()
    unit = text()
    u = figure()
    U = figure("Absolute and unrounded.")
    relative_U = figure("A fraction.")
    u_log10 = figure("Of a count or an MPN.")
    k = figure()
    probability = figure("Of coverage.")
    interval = serializers.ListField(child=serializers.FloatField(), allow_null=True)
    statement = text("What to report: rounded, without the unit.")
    method = text("The LIMS code.")
    method_name = text()
    method_id = serializers.IntegerField(allow_null=True)
    analyte = text()
    matrix = text()
    dilution = figure()
    tested_on = serializers.DateField(allow_null=True)
    revision = serializers.IntegerField(allow_null=True)
    reference = text("The number of the revision’s report.")
    flagged = serializers.BooleanField()
    review_overdue = serializers.BooleanField()
    conformity = ConformitySerializer(allow_null=True)
    download = serializers.URLField(allow_null=True, help_text="The revision’s report.")
