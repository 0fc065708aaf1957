"""The routes of the register and of the audit pack."""

from collections.abc import Sequence

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.models import Budget, Method
from budgets.qc.filters import MethodCode, MethodId
from budgets.register import next_draft
from budgets.register.audit_pack import download_pack
from budgets.register.files import MEDIA_TYPES, download_register
from budgets.register.forms import PackForm
from budgets.register.table import Attention, RegisterRow, register_rows
from labmu.api import forms
from labmu.api.lists import Since, searched_and_ordered
from labmu.api.views import ApiView, ApiViewSet


class RegisterRowSerializer(serializers.Serializer):
    method = serializers.IntegerField(source="method_id", allow_null=True)
    budget = serializers.IntegerField(source="budget_id", allow_null=True)
    revision = serializers.IntegerField(source="revision_id", allow_null=True, help_text="The one in force.")
    name = serializers.CharField()
    matrix = serializers.CharField()
    code = serializers.CharField()
    reference = serializers.CharField()
    statement = serializers.CharField()
    scope = serializers.CharField(help_text="The range and the k that go with the statement.")
    approver_name = serializers.CharField()
    effective_from = serializers.DateField(allow_null=True)
    review_due = serializers.DateField(allow_null=True)
    attention = serializers.ListField(child=serializers.ChoiceField(Attention.choices))


class RegisterFilter(filters.FilterSet):
    updated_since = Since(
        *("updated_at", "method__updated_at", "revisions__updated_at", "revisions__flags__updated_at"),
        help_text="Only rows whose method, budget, revisions or flags have changed at or after this time.",
    )
    method = MethodId()
    method_code = MethodCode()
    attention = filters.ChoiceFilter(choices=Attention.choices)

    def narrowed(self, rows: Sequence[RegisterRow]) -> Sequence[RegisterRow]:
        asked = self.form.cleaned_data
        if since := asked["updated_since"]:
            budgets = set(
                self.filters["updated_since"].filter(self.queryset, since).values_list("pk", flat=True)
            )
            methods = set(Method.objects.filter(updated_at__gte=since).values_list("pk", flat=True))
            rows = [row for row in rows if row.budget_id in budgets or row.method_id in methods]
        rows = [row for row in rows if asked["method"] in (None, row.method_id)]
        if code := asked["method_code"]:
            coded = MethodCode().method_ids(code)
            rows = [row for row in rows if row.method_id in coded]
        return [row for row in rows if asked["attention"] in ("", *row.attention)]


class Register(ApiViewSet):
    """Each method with its U in force. What needs attention comes first."""

    queryset = Budget.objects.all()
    filterset_class = RegisterFilter
    search_fields = ("method", "matrix", "code", "budget", "reference")
    ordering_fields = ("code", "matrix", "reference", "effective_from", "review_due")
    lists_records = False

    @extend_schema(responses=RegisterRowSerializer(many=True))
    def list(self, request: Request) -> Response:
        asked = RegisterFilter(request.query_params, self.get_queryset())
        forms.check(asked.form)
        rows = asked.narrowed(register_rows(timezone.localdate()))
        page = self.paginate_queryset(searched_and_ordered(rows, self))
        return self.get_paginated_response(RegisterRowSerializer(page, many=True).data)


class AuditPack(ApiView):
    """A summary, the register, the uncertainty and test reports, the last self-test and the audit trail."""

    def query_parameters(self) -> list[str]:
        return ["since"]

    @extend_schema(
        operation_id="audit_pack",
        parameters=[
            OpenApiParameter(
                "since", OpenApiTypes.DATE, description="Only test reports issued from this day on."
            )
        ],
        responses={(200, "application/zip"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request) -> FileResponse:
        forms.check(form := PackForm(request.query_params))
        return download_pack(form.cleaned_data["since"])


class RegisterPdf(ApiView):
    """The uncertainty register of today, to print."""

    @extend_schema(operation_id="register_pdf", responses={(200, MEDIA_TYPES["pdf"]): OpenApiTypes.BINARY})
    def get(self, request: Request) -> HttpResponse:
        return download_register("pdf")


class RegisterXlsx(ApiView):
    """The uncertainty register of today, as a workbook."""

    @extend_schema(operation_id="register_xlsx", responses={(200, MEDIA_TYPES["xlsx"]): OpenApiTypes.BINARY})
    def get(self, request: Request) -> HttpResponse:
        return download_register("xlsx")


class DraftNextOutcomeSerializer(serializers.Serializer):
    message = serializers.CharField()


class DraftNext(ApiView):
    """Open the draft's closed date windows, so that it counts the newest results."""

    @extend_schema(request=None, responses=DraftNextOutcomeSerializer)
    def post(self, request: Request, pk: int) -> Response:
        return Response({"message": next_draft.draft_next(get_object_or_404(Budget, pk=pk), self.by)})
