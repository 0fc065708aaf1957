"""An analyte's figures as the API gives them."""

from typing import Any

from rest_framework import serializers

from budgets.methods.plan.changes import Change
from budgets.models import Basis
from budgets.qc.imports.selecting import MAX_TYPES
from labmu.api.fields import Choice, Day, Number, Text
from labmu.api.serializers import Body


class SetUpRangeSerializer(Body):
    to = Number(required=False, allow_null=True)
    basis = Choice(Basis.choices)
    uses = serializers.ListField(child=Text(), max_length=MAX_TYPES, help_text="The names of rules.")

    def get_fields(self) -> dict[str, Any]:
        return {"from": Number(required=False, allow_null=True)} | super().get_fields()


class AnalyteRangeSerializer(serializers.Serializer):
    to = serializers.FloatField(allow_null=True)
    basis = serializers.ChoiceField(Basis.choices)
    u_rw = serializers.FloatField(allow_null=True)
    u_bias = serializers.FloatField(allow_null=True)
    k = serializers.FloatField()
    U = serializers.FloatField()
    default_U = serializers.FloatField(
        source="default", allow_null=True, help_text="If it is reported in place of U."
    )
    fit_for_purpose = serializers.BooleanField(allow_null=True)

    def get_fields(self) -> dict[str, Any]:
        return {"from": serializers.FloatField(source="start", allow_null=True)} | super().get_fields()


class AnalyteFindingSerializer(serializers.Serializer):
    code = serializers.CharField()
    severity = serializers.CharField()
    message = serializers.CharField()


class AnalyteSerializer(serializers.Serializer):
    analyte = serializers.CharField()
    matrix = serializers.CharField(source="method.matrix")
    method = serializers.IntegerField(source="method.pk", allow_null=True)
    budget = serializers.IntegerField(source="budget.pk", allow_null=True)
    n = serializers.IntegerField(source="figures.n", allow_null=True, help_text="Results behind u_rw.")
    statement = serializers.CharField(source="figures.U", help_text="U as it is printed.")
    ranges = AnalyteRangeSerializer(source="figures.ranges", many=True)
    findings = AnalyteFindingSerializer(source="figures.findings", many=True)
    lacks = serializers.CharField(source="figures.lacks", help_text="Why it has no U, if it has none.")


class NewLotSerializer(Body):
    control = Text(max_length=200, help_text="The name of one of the plan’s controls.")
    name = Text(required=False, allow_blank=True, max_length=200)

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"from": Day(help_text="The first day on which the lot was used.")}


def fraction(help_text: str) -> Number:
    return Number(
        required=False, allow_null=True, min_value=0, help_text=f"{help_text} As a fraction: 0.25 for 25 %."
    )


class ChangedAnalyteSerializer(AnalyteSerializer):
    """`ranges` are as they will be, and `before` as they were."""

    before = AnalyteRangeSerializer(many=True)
    changed = serializers.BooleanField(help_text="Whether the draft’s ranges, components or target change.")
    edited_by_hand = serializers.BooleanField(help_text="If so, the plan has left the draft as it is.")
    notes = serializers.ListField(child=serializers.CharField())


def answer_for(change: Change) -> dict[str, Any]:
    """For `AnalyteSerializer` and those that extend it. A record that is not stored has no id."""
    return {
        "analyte": change.method.analyte,
        "method": change.method,
        "budget": change.after.budget if change.after else None,
        "figures": change.figures,
        "before": change.before.ranges if change.before else [],
        "changed": change.changes_budget,
        "edited_by_hand": bool(change.after and not change.follows),
        "is_new": bool(change.is_new and change.after),
        **{name: getattr(change, name) for name in ("new", "present", "undated", "notes")},
    }
