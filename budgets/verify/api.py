"""Checking a report that somebody holds."""

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.verify.provenance import IssuedToCustomer, NotIssued, Standing, examine
from labmu.accounts.models import Role
from labmu.api.media import FileBody, RawBody
from labmu.api.views import ApiView


class PdfBody(RawBody):
    media_type = "application/pdf"


class ReportDifferenceSerializer(serializers.Serializer):
    field = serializers.CharField()
    message = serializers.CharField()


class VerificationSerializer(serializers.Serializer):
    agrees = serializers.BooleanField(help_text="Whether every figure agrees.")
    summary = serializers.CharField()
    reference = serializers.CharField(help_text="The number that it bears.")
    draft = serializers.BooleanField()
    title = serializers.CharField()
    statement = serializers.CharField(help_text="The recomputed result in a line.")
    fingerprint = serializers.CharField()
    made_with = serializers.CharField()
    checked_with = serializers.CharField()
    differences = ReportDifferenceSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())
    sha256 = serializers.CharField(help_text="Of the file.")
    issued = serializers.BooleanField(help_text="Whether this laboratory issued exactly this file.")
    status = serializers.ChoiceField([standing.value for standing in Standing], allow_null=True)
    revision = serializers.IntegerField(allow_null=True)
    superseded_by = serializers.IntegerField(allow_null=True, help_text="A revision, or else a test report.")
    test_report = serializers.IntegerField(
        allow_null=True, help_text="Its id, if the file is one or names one."
    )


NOT_RECOMPUTED: dict[str, object] = {
    **dict.fromkeys(("title", "statement", "fingerprint", "made_with", "checked_with"), ""),
    **dict.fromkeys(("status", "revision", "superseded_by")),
    **{"draft": False, "differences": (), "notes": ()},
}


def _of_other_file(found: NotIssued) -> dict[str, object]:
    return NOT_RECOMPUTED | {
        "agrees": False,
        "summary": found.summary,
        "reference": found.number,
        "sha256": found.sha256,
        "issued": False,
        "test_report": found.named and found.named.pk,
    }


def _of_test_report(found: IssuedToCustomer) -> dict[str, object]:
    report = found.customer_report
    return NOT_RECOMPUTED | {
        "agrees": True,
        "summary": f"This laboratory issued exactly this file, as test report {report.number}.",
        "reference": report.number,
        "title": str(report),
        "notes": ["A test report is recognised by its hash. Its figures are not recomputed."],
        "sha256": found.sha256,
        "issued": True,
        "status": found.standing,
        "superseded_by": report.amendment.pk if report.amendment and report.amendment.is_issued else None,
        "test_report": report.pk,
    }


class Verify(ApiView):
    """Recompute a report, sent as the body, and say whether it was issued here and is in force."""

    parser_classes = [PdfBody, FileBody]
    role_to_write = Role.VIEWER

    @extend_schema(
        operation_id="verify",
        request={parser.media_type: OpenApiTypes.BINARY for parser in parser_classes},
        responses={200: VerificationSerializer},
    )
    def post(self, request: Request) -> Response:
        found = examine(
            request.data if isinstance(request.data, bytes) else b""
        )  # no parser sees an empty body
        if isinstance(found, IssuedToCustomer):
            return Response(VerificationSerializer(_of_test_report(found)).data)
        if isinstance(found, NotIssued):
            return Response(VerificationSerializer(_of_other_file(found)).data)
        revision = found.revision
        here = {
            "sha256": found.sha256,
            "issued": revision is not None,
            "status": found.standing,
            "revision": revision and revision.pk,
            "superseded_by": revision and revision.superseded_by_id,
            "test_report": None,
        }
        return Response(VerificationSerializer(found.verdict.as_json() | here).data)
