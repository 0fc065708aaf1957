"""The route that reads and changes a method's plan."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.methods.analytes import analytes_of
from budgets.methods.plan.changing import PlanChange, plan_for
from budgets.methods.plan.lots import stored_lots
from budgets.methods.plan.settings import FRACTIONS, MOST_RANGES
from budgets.methods.serializers import (
    ChangedAnalyteSerializer,
    NewLotSerializer,
    SetUpRangeSerializer,
    answer_for,
    fraction,
)
from budgets.methods.set_up.export import MAX_BUDGETS
from budgets.models import Method, PlanRow, Range
from budgets.models.numbers import numbers_in
from labmu.api.fields import Choice, Flag, Number, Text, WholeNumber
from labmu.api.serializers import Body
from labmu.api.views import ApiView


class PlanAnalyteSerializer(Body):
    method = WholeNumber(help_text="The id of the analyte’s method.")
    loq = Number(required=False, allow_null=True)
    splits = serializers.ListField(
        child=Number(),
        required=False,
        max_length=MOST_RANGES,
        help_text="Empty for the proposed split points.",
    )
    target = fraction("Null for the plan’s target.")
    leaves_out = serializers.ListField(
        child=Text(), required=False, max_length=100, help_text="The names of data that do not count for it."
    )


class PlanSettingsSerializer(Body):
    ranges = serializers.ListField(child=SetUpRangeSerializer(), required=False, max_length=MOST_RANGES)
    biases = Choice(
        Range.CountedTwice.choices, required=False, help_text="Where two kinds of data show the bias."
    )
    target = fraction("The largest U that is fit for purpose.")
    default_U = fraction("It is reported wherever an analyte’s own U is lower.")
    calibrator_U = fraction("With k = 2.")
    u_spike = fraction("The standard uncertainty of the amount added.")
    analytes = serializers.ListField(child=PlanAnalyteSerializer(), required=False, max_length=MAX_BUDGETS)


class PlanChangeSerializer(PlanSettingsSerializer):
    new_lots = serializers.ListField(child=NewLotSerializer(), required=False, max_length=100)
    remove_lots = serializers.ListField(
        child=NewLotSerializer(), required=False, max_length=100, help_text="Their results stay."
    )
    overwrite = serializers.ListField(
        child=WholeNumber(),
        required=False,
        max_length=MAX_BUDGETS,
        help_text=(
            "The ids of methods whose budgets follow the plan again, although they were edited by hand."
        ),
    )
    dry_run = Flag(required=False, help_text="Say what would happen, and change nothing.")


class PlanSerializer(PlanSettingsSerializer):
    is_stored = serializers.BooleanField(help_text="If not, it is the plan that the method’s budgets show.")
    name = serializers.CharField()
    split_by = serializers.CharField()
    matrix_groups = serializers.DictField(child=serializers.CharField())
    uses = serializers.DictField(child=serializers.CharField(), help_text="What the data of each name are.")
    lots = NewLotSerializer(many=True)


class PlanOutcomeSerializer(serializers.Serializer):
    dry_run = serializers.BooleanField()
    analytes = ChangedAnalyteSerializer(many=True)


class PlanOfMethod(ApiView):
    queryset = Method.objects.all()
    serializer_class = PlanChangeSerializer

    @extend_schema(operation_id="analytes_plan_retrieve", responses=PlanSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """The plan of the method that this analyte belongs to."""
        method = self.find_object()
        plan = plan_for(method)
        rows = {row.method_id: row for row in plan.rows.all()} if plan.pk else {}
        names = ("name", "split_by", "matrix_groups", "uses", "ranges", "biases", *FRACTIONS)
        shown = {name: getattr(plan, name) for name in names} | {"is_stored": bool(plan.pk)}
        shown["lots"] = [lot.as_json() for lot in stored_lots(plan)] if plan.pk else []
        shown["analytes"] = [_row(each, rows.get(each.pk) or PlanRow()) for each in analytes_of(method)]
        return Response(PlanSerializer(shown).data)

    @extend_schema(operation_id="analytes_plan_change", responses=PlanOutcomeSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Change the keys that are sent, and the drafts that follow the plan. A method with no plan gets
        one."""
        method, body = self.get_object(), self.body()
        change = PlanChange(method, body)
        if not (dry_run := body.get("dry_run", False)):
            change.store(self.by)
        return Response(
            PlanOutcomeSerializer(
                {"dry_run": dry_run, "analytes": list(map(answer_for, change.changes))}
            ).data
        )


def _row(method: Method, row: PlanRow) -> dict[str, Any]:
    own = {"splits": numbers_in(row.splits), "target": row.target, "leaves_out": row.leaves_out.splitlines()}
    return {"method": method.pk, "loq": method.loq, **own}
