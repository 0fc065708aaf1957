"""The uncertainty of sample results."""

import json

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, PolymorphicProxySerializer, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.samples.exports import SENAITE_COLUMNS, SHAPES, TYPES, export_ranges
from budgets.samples.lookup import MOST_SAMPLES, look_up_rows
from budgets.samples.serializers import LookupAnswerSerializer, LookupRowSerializer, figure, with_downloads
from labmu.accounts.models import Role
from labmu.api.views import ApiView
from labmu.metrology.messages import shown
from labmu.refusal import Refusal
from labmu.web.downloads import download

EXAMPLE = {"id": "S-1", "method": "NO3", "value": 43.2, "unit": "mg/L", "specification": {"upper": 50}}


class LookupSerializer(serializers.Serializer):
    results = serializers.ListField(
        child=LookupRowSerializer(),
        max_length=MOST_SAMPLES,
        help_text="A row that cannot be read is answered as `invalid`, and does not fail the rest.",
    )


class LookupAnswersSerializer(serializers.Serializer):
    results = LookupAnswerSerializer(many=True)


class RangeRowSerializer(serializers.Serializer):
    method = serializers.CharField(allow_blank=True, help_text="The LIMS code.")
    method_name = serializers.CharField()
    analyte = serializers.CharField(allow_blank=True)
    matrix = serializers.CharField(allow_blank=True)
    unit = serializers.CharField(allow_blank=True)
    revision = serializers.IntegerField()
    reference = serializers.CharField()
    to = figure()
    includes_to = serializers.BooleanField()
    basis = serializers.ChoiceField(["absolute", "relative"])
    U = serializers.FloatField(help_text="A fraction, where it is relative.")
    k = serializers.FloatField()
    probability = serializers.FloatField()

    def get_fields(self) -> dict[str, serializers.Field]:
        return {"from": figure()} | super().get_fields()


class SenaiteRowSerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        kinds = (serializers.CharField, serializers.FloatField, serializers.FloatField, serializers.CharField)
        return {key: kind() for key, kind in zip(SENAITE_COLUMNS, kinds, strict=True)}


class LeftOutRevisionSerializer(serializers.Serializer):
    revision = serializers.IntegerField()
    message = serializers.CharField()


class RangeTableSerializer(serializers.Serializer):
    results = PolymorphicProxySerializer(
        "RangeTableRow", [RangeRowSerializer, SenaiteRowSerializer], resource_type_field_name=None, many=True
    )
    left_out = LeftOutRevisionSerializer(many=True)


class LookUp(ApiView):
    """Each result’s uncertainty, by the revision in force. One bad row does not fail the rest."""

    role_to_write = Role.VIEWER

    @extend_schema(
        operation_id="uncertainty",
        request=LookupSerializer,
        responses={200: LookupAnswersSerializer},
        examples=[OpenApiExample("One result", {"results": [EXAMPLE]}, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        # Read and written by hand: serializers would take longer than the look-ups.
        body = dict(request.data)
        rows = body.pop("results", None)
        if not isinstance(rows, list):
            raise Refusal("results", f"Give a list of results, such as {json.dumps([EXAMPLE])}.")
        if body:
            raise Refusal("", f"{shown(next(iter(body)))} is not a known key. Give only results.")
        answers = look_up_rows(rows, timezone.localdate())
        return Response({"results": with_downloads([answer.as_json() for answer in answers], request)})


class RangesInForce(ApiView):
    """The ranges of every top-down revision in force, or of one, for a LIMS that holds its own table."""

    def query_parameters(self) -> list[str]:
        return ["revision", "shape", "format"]

    @extend_schema(
        operation_id="uncertainty_ranges",
        parameters=[
            OpenApiParameter("revision", int, description="An approved revision’s id."),
            OpenApiParameter("shape", str, enum=SHAPES, default="labmu"),
            OpenApiParameter("format", str, enum=list(TYPES), default="json"),
        ],
        responses={
            (200, "application/json"): RangeTableSerializer,
            (200, "text/csv"): OpenApiTypes.STR,
            (200, TYPES["xlsx"]): OpenApiTypes.BINARY,
        },
    )
    def get(self, request: Request) -> HttpResponse:
        asked = request.query_params
        choices = asked.get("revision", ""), asked.get("shape", "labmu"), asked.get("format", "json")
        return download(*export_ranges(*choices, timezone.localdate()))
