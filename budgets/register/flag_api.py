"""The routes for checks, flags and changes of method."""

from typing import get_args

from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.methods.together import dismiss_together
from budgets.models import Basis, Check, Flag, MethodChange
from budgets.qc.filters import MethodCode, MethodId
from budgets.revisions import flags
from labmu.accounts.models import Role
from labmu.api.fields import Id, Text
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.serializers import STAMPS, Body, RecordSerializer
from labmu.api.views import ApiViewSet
from labmu.metrology.top_down.significance import Outcome


class RecentChangeSerializer(serializers.Serializer):
    """`outside` of the `count` results from `since` on lie outside U."""

    since = serializers.DateField(allow_null=True)
    count = serializers.IntegerField()
    outside = serializers.IntegerField()


class CheckTestSerializer(serializers.Serializer):
    """One statistical test. `found` fails above `limit`; they and `approved` are in `basis`."""

    subject = serializers.CharField()
    test = serializers.ChoiceField(get_args(Outcome.model_fields["test"].annotation))
    verdict = serializers.ChoiceField(Check.Verdict.values)
    message = serializers.CharField()
    basis = serializers.ChoiceField(Basis.values, allow_null=True)
    unit = serializers.CharField(help_text="Of absolute figures.")
    dof = serializers.FloatField(allow_null=True, help_text="Of the new results.")
    approved = serializers.FloatField(allow_null=True)
    found = serializers.FloatField(allow_null=True)
    limit = serializers.FloatField(allow_null=True)
    change = RecentChangeSerializer(allow_null=True)


class NewResultsSerializer(serializers.Serializer):
    series = serializers.IntegerField()
    name = serializers.CharField()
    count = serializers.IntegerField()
    first_date = serializers.DateField(allow_null=True)
    last_date = serializers.DateField(allow_null=True)


class CheckSerializer(RecordSerializer):
    new_results = NewResultsSerializer(many=True, read_only=True)
    tests = CheckTestSerializer(many=True, read_only=True)
    stopped_on = serializers.DateField(
        read_only=True,
        allow_null=True,
        help_text="The day of the newest result, if that is over half a year ago.",
    )

    class Meta:
        model = Check
        fields = (
            "id",
            "revision",
            "as_of",
            "verdict",
            "summary",
            "tests",
            "new_results",
            "stopped_on",
            *STAMPS,
        )


class OfRevisionFilter(RecordFilter):
    revision = IdFilter()
    budget = IdFilter("revision__budget")
    method = MethodId("revision__method")
    method_code = MethodCode("revision__method")


class Checks(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """Comparisons of approved revisions with new data, newest first."""

    queryset = Check.objects.all()
    serializer_class = CheckSerializer
    filterset_class = OfRevisionFilter


class FlagSerializer(RecordSerializer):
    class Meta:
        model = Flag
        fields = (
            "id",
            "revision",
            "kind",
            "message",
            "change",
            "closed_at",
            "dismissed_by_name",
            "reason",
            *STAMPS,
        )


class FlagFilter(OfRevisionFilter):
    open = filters.TypedChoiceFilter(
        "closed_at",
        "isnull",
        choices=[("true", "true"), ("false", "false")],
        coerce=lambda text: text == "true",
    )


class DismissalSerializer(Body):
    reason = Text()
    also_dismisses = serializers.ListField(
        child=Id(queryset=Flag.objects.all()),
        required=False,
        max_length=1000,
        help_text="The same flags on the method’s other analytes, to dismiss with the same reason.",
    )


class Flags(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """Warnings that a revision's U may no longer hold, from a failed check or a recorded change."""

    queryset = Flag.objects.all()
    serializer_class = FlagSerializer
    filterset_class = FlagFilter
    role_to_write = Role.APPROVER

    @extend_schema(responses=FlagSerializer)
    @action(detail=True, methods=["post"], serializer_class=DismissalSerializer)
    def dismiss(self, request: Request, pk: int) -> Response:
        """Dismiss a flag, with the reason. With others, it is all or nothing."""
        flag, body = self.get_object(), self.body()
        dismissed = dismiss_together(flag, body.get("also_dismisses", ()), self.by, body["reason"])
        return Response(FlagSerializer(dismissed).data)


class MethodChangeSerializer(RecordSerializer):
    class Meta:
        model = MethodChange
        fields = ("id", "method", "kind", "date", "description", *STAMPS)


class MethodChangeFilter(RecordFilter):
    method = MethodId()
    method_code = MethodCode()


class MethodChanges(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """Changes of instrument, analyst or supplier. Each flags its method's revisions in force."""

    queryset = MethodChange.objects.all()
    serializer_class = MethodChangeSerializer
    filterset_class = MethodChangeFilter

    def create(self, request: Request) -> Response:
        change = flags.record_change(MethodChange(**self.body()), self.by)
        return Response(self.get_serializer(change).data, status=201)
