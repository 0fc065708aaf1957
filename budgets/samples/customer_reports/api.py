"""Test reports for customers."""

from typing import Any

from django.db import transaction
from django.db.models import Prefetch
from django.urls import reverse
from django_filters import rest_framework as filters
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_serializer
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.models.customer_report import CustomerReport, ReportState, ReportSubmission, SampleResult
from budgets.revisions.api import ReturningSerializer, WithdrawalSerializer
from budgets.samples.customer_reports import drafts, review
from budgets.samples.customer_reports.content import content_of, draft_file
from budgets.samples.customer_reports.drafts import as_row, read_rows
from budgets.samples.customer_reports.warnings import doubts
from budgets.samples.serializers import LookupAnswerSerializer, LookupRowSerializer, text, with_downloads
from labmu.accounts.models import Role
from labmu.api.fields import Text
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.schema import PDF_FILE
from labmu.api.serializers import STAMPS, Body, RecordSerializer
from labmu.api.views import RecordViewSet
from labmu.audit import reasons, trail


class TestReportRowSerializer(LookupRowSerializer):
    """A look-up's row. It needs `tested_on`, and `sample` or `id`."""

    description = text("Of the item, and its condition.")
    sampled_on = serializers.DateField()
    received_on = serializers.DateField()
    provider = text("The external laboratory, if one tested it.")

    def run_validation(self, data: Any = None) -> Any:
        return data  # `read_rows` checks them all at once, as it does for the page

    def to_representation(self, result: SampleResult) -> dict[str, Any]:
        return as_row(drafts.values_of(result))


class TestReportSubmissionSerializer(serializers.ModelSerializer):
    submitted_by = serializers.CharField(source="author_name")
    submitted_at = serializers.DateTimeField(source="created_at")
    issued_by = serializers.CharField(source="approver_name", allow_blank=True)
    issued_at = serializers.DateTimeField(source="approved_at", allow_null=True)
    closed_by = serializers.CharField(source="closed_by_name", allow_blank=True)
    doubts = serializers.ListField(child=serializers.CharField(), allow_null=True, help_text="When issued.")

    class Meta:
        model = ReportSubmission
        fields = (
            *("submitted_by", "submitted_at", "issued_by", "issued_at", "doubts", "justification", "sha256"),
            *("closed_by", "closed_at", "comment"),
        )


@extend_schema_serializer(component_name="TestReport")
class CustomerReportSerializer(RecordSerializer):
    reference = serializers.CharField(source="number", read_only=True, help_text="Its printed number.")
    state = serializers.ChoiceField(ReportState.values, read_only=True)
    results = TestReportRowSerializer(many=True, required=False, help_text="They replace those that it has.")
    submissions = TestReportSubmissionSerializer(many=True, read_only=True)
    download = serializers.SerializerMethodField()

    class Meta:
        model = CustomerReport
        fields = (
            *("id", "reference", "state", "external_id", *drafts.HEADER, "results"),
            *("replaces", "changes", "amendment_reason", "submissions", "download", *STAMPS),
        )
        read_only_fields = ("replaces",)
        extra_kwargs: dict[str, Any] = {"external_id": {"validators": []}}  # a known one is a retry

    def get_download(self, report: CustomerReport) -> str | None:
        """The PDF, once it is issued."""
        url = reverse("api-test-report-pdf", args=[report.pk])
        return self.context["request"].build_absolute_uri(url) if report.is_issued else None


class TestReportResultSerializer(LookupAnswerSerializer):
    printed = serializers.CharField(
        allow_blank=True, help_text="The result as the PDF has it, with its unit."
    )
    blocks_submission = serializers.BooleanField(help_text="If so, `message` says what to correct.")


class TestReportResultsSerializer(serializers.Serializer):
    results = TestReportResultSerializer(many=True)
    doubts = serializers.ListField(
        child=serializers.CharField(),
        help_text="The warnings that apply now. If there are any, issuing needs a `justification`.",
    )


class TestReportIssueSerializer(Body):
    password = Text(trim_whitespace=False, write_only=True)
    justification = Text(required=False, allow_blank=True, help_text="Why it is issued despite the warnings.")


class AmendmentSerializer(Body):
    changes = Text(help_text="What has changed.")
    amendment_reason = Text(help_text="Why.")


RESULT = {"sample": "W-101", "method": "NO3", "value": 43.2, "unit": "mg/L", "tested_on": "2026-03-02"}
EXAMPLE = {
    "external_id": "JOB-17",
    "customer": "Made-up Water",
    "contact": "1 Example Road",
    "results": [RESULT],
}


class CustomerReportFilter(RecordFilter):
    state = filters.ChoiceFilter(choices=ReportState.choices)
    revision = IdFilter("citations__revision", help_text="Issued reports that cite this revision.")

    class Meta:
        model = CustomerReport
        fields = ("external_id", "customer")


class CustomerReports(RecordViewSet):
    """A customer's results with their uncertainties and conformity. Only a draft can be changed."""

    queryset = CustomerReport.objects.prefetch_related(
        "results", Prefetch("submissions", ReportSubmission.objects.defer("content", "pdf"))
    )
    serializer_class: Any = CustomerReportSerializer
    filterset_class = CustomerReportFilter
    search_fields = ("customer", "customer_reference", "external_id")
    ordering_fields = ("customer", *STAMPS)
    part_keys = ("results",)

    def body(self) -> dict[str, Any]:
        body = super().body()
        if "results" in body:
            body["results"] = read_rows(body["results"])
        return body

    def store(self, record: CustomerReport, **parts: Any) -> None:
        drafts.save_draft(record, self.by, **parts)

    def remove(self, record: CustomerReport) -> None:
        drafts.delete_draft(record, self.by)

    @extend_schema(
        responses={200: CustomerReportSerializer, 201: CustomerReportSerializer},
        examples=[OpenApiExample("One result", EXAMPLE, request_only=True)],
    )
    @transaction.atomic
    def create(self, request: Request) -> Response:
        """A draft with its results. A known `external_id` gives 200 and that report, updated if a draft."""
        body = self.body()
        trail.lock()
        known = (
            self.get_queryset()
            .exclude(external_id="")
            .filter(external_id=body.get("external_id", ""))
            .first()
        )
        if known is None:
            return Response(self._write(CustomerReport(), body), status=201)
        header = {key: value for key, value in body.items() if key not in ("results", reasons.FIELD)}
        if drafts.is_same(known, header, body.get("results", drafts.results_of(known))):
            return Response(self.written(known))
        return Response(self._write(known, body))

    @extend_schema(responses=TestReportResultsSerializer)
    @action(["get"], True)
    def results(self, request: Request, pk: int) -> Response:
        """Each result as the look-up answers it: as of now for a draft, and otherwise as submitted."""
        content = content_of(self.get_object())
        answers = [
            line.answer | {"printed": line.statement, "blocks_submission": bool(line.obstacle)}
            for line in content.lines
        ]
        doubted = [doubt.message for doubt in doubts(content)]
        return Response({"results": with_downloads(answers, request), "doubts": doubted})

    @extend_schema(request=None, responses=CustomerReportSerializer)
    @action(["post"], True)
    def submit(self, request: Request, pk: int) -> Response:
        """Freeze the draft for review. The laboratory's name and address must have been entered."""
        return self._shown(review.submit(self.get_object(), self.by))

    @extend_schema(responses=CustomerReportSerializer)
    @action(["post"], True, serializer_class=TestReportIssueSerializer, role_to_write=Role.APPROVER)
    def issue(self, request: Request, pk: int) -> Response:
        """Sign and issue it. Whoever submitted it gets 403, unless the second person is switched off."""
        return self._shown(review.issue(self.get_object(), self.by, **self.body()))

    @extend_schema(responses=CustomerReportSerializer)
    @action(["post"], True, "return", "return", serializer_class=ReturningSerializer)
    def send_back(self, request: Request, pk: int) -> Response:
        """Make it a draft again. An approver can, and whoever submitted it."""
        return self._shown(review.send_back(self.get_object(), self.by, self.body()["comment"]))

    @extend_schema(responses=CustomerReportSerializer)
    @action(["post"], True, serializer_class=WithdrawalSerializer, role_to_write=Role.APPROVER)
    def withdraw(self, request: Request, pk: int) -> Response:
        """Withdraw an issued report. Its file is kept."""
        return self._shown(review.withdraw(self.get_object(), self.by, self.body()["reason"]))

    @extend_schema(responses={201: CustomerReportSerializer})
    @action(["post"], True, serializer_class=AmendmentSerializer)
    def amend(self, request: Request, pk: int) -> Response:
        """A new draft, copied from this issued report, which it replaces once it is issued."""
        return self._shown(drafts.amend(self.get_object(), self.by, **self.body()), 201)

    @extend_schema(responses=PDF_FILE)
    @action(["get"], True)
    def pdf(self, request: Request, pk: int) -> Any:
        """The issued PDF, always the same bytes. 404 until it is issued."""
        return review.issued_file(pk)

    @extend_schema(responses=PDF_FILE)
    @action(["get"], True)
    def preview(self, request: Request, pk: int) -> Any:
        """The PDF, unsigned and marked as a draft."""
        return draft_file(self.get_object())

    def get_serializer(self, *args: Any, **kwargs: Any) -> Any:
        """Only the report's own body takes a reason for the audit trail."""
        if self.serializer_class is CustomerReportSerializer:
            return super().get_serializer(*args, **kwargs)
        return self.serializer_class(*args, **kwargs)

    def _shown(self, report: CustomerReport, status: int = 200) -> Response:
        fresh = self.get_queryset().get(pk=report.pk)
        return Response(CustomerReportSerializer(fresh, context=self.get_serializer_context()).data, status)
