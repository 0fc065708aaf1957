"""The validation of this installation."""

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.register.waiting import last_selftest
from budgets.selftest.running import run_selftest
from budgets.selftest.views import download_record, keep
from labmu.api.fields import Choice
from labmu.api.schema import PDF_FILE
from labmu.api.views import ApiView


class SelftestQuerySerializer(serializers.Serializer):
    format = Choice(["json", "pdf"], default="json", help_text="The figures, or the record to sign.")


class SelftestFigureSerializer(serializers.Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    published = serializers.FloatField()
    computed = serializers.FloatField(allow_null=True)
    tolerance = serializers.FloatField()
    agrees = serializers.BooleanField()


class SelftestExampleSerializer(serializers.Serializer):
    title = serializers.CharField()
    source = serializers.CharField()  # type: ignore[assignment]
    note = serializers.CharField()
    figures = SelftestFigureSerializer(many=True)
    error = serializers.CharField()
    verdict = serializers.ChoiceField(["passed", "failed", "not counted"])


class SelftestSerializer(serializers.Serializer):
    passed = serializers.BooleanField()
    summary = serializers.CharField()
    ran_at = serializers.DateTimeField()
    versions = serializers.DictField(child=serializers.CharField())
    examples = SelftestExampleSerializer(many=True)


class Selftest(ApiView):
    """Recompute every published example on this installation. It takes some seconds, and is kept."""

    def query_parameters(self) -> list[str]:
        return list(SelftestQuerySerializer().fields)

    @extend_schema(
        operation_id="selftest",
        request=None,
        parameters=[SelftestQuerySerializer],
        responses={200: SelftestSerializer, **PDF_FILE},
    )
    def post(self, request: Request) -> HttpResponse:
        asked = SelftestQuerySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        outcome = run_selftest()
        run = keep(outcome, self.by)
        if asked.validated_data["format"] == "json":
            return Response(outcome.as_json())
        return download_record(run)


class SelftestRecord(ApiView):
    """The record of the last self-test."""

    @extend_schema(operation_id="selftest_pdf", responses=PDF_FILE)
    def get(self, request: Request) -> HttpResponse:
        return download_record(last_selftest())
