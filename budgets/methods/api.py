"""The routes for methods, and for all analytes of a method together."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.methods.analytes import analytes_of
from budgets.methods.overview import standings
from budgets.methods.serializers import AnalyteRangeSerializer, AnalyteSerializer
from budgets.methods.set_up.export import MAX_BUDGETS
from budgets.methods.summary import download_summary
from budgets.methods.together import approve_together, confirm_signer, review_together, submit_together
from budgets.models import Budget, Method, Revision
from budgets.qc.filters import MethodText
from budgets.revisions.api import ApprovalSerializer, SubmissionSerializer
from labmu.accounts.models import Role
from labmu.api.fields import Day, Id, Text
from labmu.api.lists import RecordFilter
from labmu.api.schema import PDF_FILE
from labmu.api.serializers import STAMPS, Body, RecordSerializer
from labmu.api.views import ApiView, RecordViewSet
from labmu.refusal import Refusal

_REVISIONS = Revision.objects.brief()


class AnalyteStandingSerializer(AnalyteSerializer):
    state = serializers.CharField(help_text="`unfinished`, `draft`, or that of its revision.")
    revision = serializers.IntegerField(source="latest.pk", allow_null=True, help_text="The latest.")
    approved_revision = serializers.IntegerField(source="approved.pk", allow_null=True)
    in_force = AnalyteRangeSerializer(
        source="ranges_in_force", many=True, help_text="The ranges of the approved revision."
    )
    edited_by_hand = serializers.BooleanField(
        source="is_edited", help_text="The plan leaves such a draft as it is."
    )
    draft_changed = serializers.BooleanField(help_text="Since the latest revision.")


class AnalytesTableSerializer(serializers.Serializer):
    analytes = AnalyteStandingSerializer(many=True)


class AnalytesSubmissionSerializer(SubmissionSerializer):
    budgets = serializers.ListField(
        child=Id(queryset=Budget.objects.all()), min_length=1, max_length=MAX_BUDGETS
    )


class AnalytesApprovalSerializer(ApprovalSerializer):
    also_supersedes = None  # type: ignore[assignment]
    revisions = serializers.ListField(child=Id(queryset=_REVISIONS), min_length=1, max_length=MAX_BUDGETS)


class AnalytesReviewSerializer(Body):
    revisions = serializers.ListField(child=Id(queryset=_REVISIONS), min_length=1, max_length=MAX_BUDGETS)
    password = Text(trim_whitespace=False, write_only=True)
    review_due = Day(required=False, help_text="The day of the next review.")
    note = Text(required=False, allow_blank=True, help_text="What was reviewed.")


class AnalyteRevisionSerializer(serializers.Serializer):
    budget = serializers.IntegerField(source="budget_id")
    revision = serializers.IntegerField(source="pk")
    state = serializers.CharField()


class AnalyteLeftOutSerializer(serializers.Serializer):
    budget = serializers.IntegerField(source="budget.pk")
    analyte = serializers.CharField()
    reason = serializers.CharField()


class AnalytesRevisionsSerializer(serializers.Serializer):
    done = AnalyteRevisionSerializer(many=True)
    left_out = AnalyteLeftOutSerializer(many=True)


class OfMethod(ApiView):
    queryset = Method.objects.all()

    def ticked(self, key: str) -> tuple[list[Any], dict[str, Any]]:
        """The records under this key, which are of the method's analytes, and the rest of the body."""
        analytes, body = set(analytes_of(self.get_object()).values_list("pk", flat=True)), self.body()
        if strays := [record for record in body[key] if record.method_id not in analytes]:
            raise Refusal(key, f"{strays[0].pk} does not belong to an analyte of this method. Leave it out.")
        return body.pop(key), body


class Analytes(OfMethod):
    @extend_schema(operation_id="analytes_retrieve", responses=AnalytesTableSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """All analytes that share this one's method name, LIMS code and matrix, or its plan."""
        return Response(AnalytesTableSerializer({"analytes": standings(self.get_object())}).data)


class SubmitAnalytes(OfMethod):
    serializer_class = AnalytesSubmissionSerializer

    @extend_schema(operation_id="analytes_submit", responses=AnalytesRevisionsSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Submit these budgets. One that cannot be submitted is left out, with the reason."""
        budgets, body = self.ticked("budgets")
        return Response(AnalytesRevisionsSerializer(submit_together(budgets, self.by, **body)).data)


class ApproveAnalytes(OfMethod):
    serializer_class = AnalytesApprovalSerializer
    role_to_write = Role.APPROVER

    @extend_schema(operation_id="analytes_approve", responses=AnalytesRevisionsSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Sign these revisions. One that cannot be approved is left out, with the reason."""
        revisions, body = self.ticked("revisions")
        confirm_signer(self.by, body.pop("password"), body.get("effective_from"), body.get("review_due"))
        return Response(AnalytesRevisionsSerializer(approve_together(revisions, self.by, **body)).data)


class ReviewAnalytes(OfMethod):
    serializer_class = AnalytesReviewSerializer
    role_to_write = Role.APPROVER

    @extend_schema(operation_id="analytes_review", responses=AnalytesRevisionsSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Sign a periodic review of these revisions, which changes nothing but the day of the next one."""
        revisions, body = self.ticked("revisions")
        confirm_signer(self.by, body.pop("password"), None, body.get("review_due"))
        return Response(AnalytesRevisionsSerializer(review_together(revisions, self.by, **body)).data)


class AnalytesReport(OfMethod):
    @extend_schema(operation_id="analytes_pdf_retrieve", responses=PDF_FILE)
    def get(self, request: Request, pk: int) -> Any:
        """Each analyte's U with its signatures. What is not approved is marked as a draft."""
        return download_summary(self.get_object())


class MethodSerializer(RecordSerializer):
    class Meta:
        model = Method
        fields = ("id", "name", "analyte", "matrix", "unit", "procedure", "code", "loq", *STAMPS)


class MethodFilter(RecordFilter):
    code = MethodText("code")
    analyte = MethodText("analyte")
    matrix = MethodText("matrix")


class Methods(RecordViewSet):
    """A method is one measurand in one matrix, by one procedure."""

    queryset = Method.objects.all()
    serializer_class = MethodSerializer
    filterset_class = MethodFilter
    search_fields = ("name", "analyte", "matrix", "code")
    ordering_fields = ("name", "code", *STAMPS)
