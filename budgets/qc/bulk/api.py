"""Loading results by the LIMS’s own identifiers."""

from typing import Any

from django.db import transaction
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.models import CertifiedValue, Measurement, PTResult, PTRound, Series
from budgets.qc.bulk import services
from budgets.qc.charts.judging import broken_by
from budgets.qc.charts.limits import BrokenRuleSerializer
from budgets.qc.imports.splitting import MAX_SERIES
from budgets.qc.series.api import MeasuredSerializer
from labmu.api.fields import Choice, DayOrTime, Flag, Id, Identifier, Text
from labmu.api.serializers import Body, RecordSerializer, naming_keys
from labmu.api.views import ApiView
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS

MOST_ROWS = 100_000
OUTCOMES = ("created", "unchanged", "corrected")


class IdentifiedSerializer(RecordSerializer):
    external_id = Identifier(
        max_length=200, help_text="The identifier in the LIMS. It is unique within the series."
    )


class BulkMeasurementSerializer(IdentifiedSerializer, MeasuredSerializer):
    class Meta:
        model = Measurement
        fields = (
            *("external_id", "qualifier", "value", "censored", "group", "added", "unspiked"),
            *("date", *CONTEXT_FIELDS, "remark"),
        )


class NamedRoundSerializer(RecordSerializer):
    date = DayOrTime(required=False, allow_null=True)

    class Meta:
        model = PTRound
        fields = ("name", "provider", "date")


class BulkPTResultSerializer(IdentifiedSerializer):
    round = NamedRoundSerializer(required=False, help_text="Found by name and provider, or else created.")

    class Meta:
        model = PTResult
        fields = (
            *("external_id", "round", "sample", "participant", "result", "assigned"),
            *("u_assigned", "s_R", "participants", "robust", "sigma_pt", "U_result", "remark"),
        )


class BatchSerializer(Body):
    id = Id(
        queryset=Series.objects.all(), required=False, help_text="The id of the series. Or give its name."
    )
    name = Text(required=False, max_length=500)
    method = Text(required=False, help_text="The code of the named series’ method.")
    analyte = Text(required=False, allow_blank=True, help_text="Where methods share a code.")
    matrix = Text(required=False, allow_blank=True, help_text="Where methods share a code.")
    create = Flag(required=False, help_text="Create the named series if there is none.")  # type: ignore[assignment]
    unit = Text(
        required=False, max_length=100, help_text="The unit of the results. It must be that of the series."
    )


class MeasurementBatchSerializer(BatchSerializer):
    kind = Choice(
        [kind for kind in Series.Kind.values if kind != Series.Kind.PROFICIENCY],
        required=False,
        help_text="A new series is `control` by default.",
    )
    certified_value = Id(
        queryset=CertifiedValue.objects.all(), required=False, help_text="For a reference material."
    )
    results = serializers.ListField(child=BulkMeasurementSerializer(), max_length=MOST_ROWS)


class PTBatchSerializer(BatchSerializer):
    results = serializers.ListField(child=BulkPTResultSerializer(), max_length=MOST_ROWS)


class LoadSerializer(Body):
    reason = Text(required=False, allow_blank=True, help_text="Needed if a stored result is corrected.")
    dry_run = Flag(required=False, help_text="Say what would happen, and change nothing.")


class MeasurementLoadSerializer(LoadSerializer):
    series = serializers.ListField(child=MeasurementBatchSerializer(), max_length=MAX_SERIES)


class PTLoadSerializer(LoadSerializer):
    series = serializers.ListField(child=PTBatchSerializer(), max_length=MAX_SERIES)


class CountsSerializer(serializers.Serializer):
    created = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    corrected = serializers.IntegerField()


class SeriesLoadOutcomeSerializer(CountsSerializer):
    id = serializers.IntegerField(allow_null=True, help_text="Null in a dry run, if it is yet to be made.")
    name = serializers.CharField()


class LoadOutcomeSerializer(CountsSerializer):
    dry_run = serializers.BooleanField()
    series = SeriesLoadOutcomeSerializer(many=True, help_text="In the order in which they were sent.")
    broken_rules = BrokenRuleSerializer(many=True)


class Load(ApiView):
    model: type[services.Result]
    row_serializer: type[RecordSerializer]

    def post(self, request: Request) -> Response:
        """Load results for many series, all or nothing. A retry adds nothing, and exclusions stay."""
        body = self.body()
        dry_run = body.get("dry_run", False)
        with transaction.atomic(), naming_keys(self.row_serializer):
            loaded = services.load(self.model, body["series"], self.by, body.get("reason", ""))
            added = {each.series.pk: each.added for each in loaded}
            broken = list(broken_by(added)) if dry_run else None
            transaction.set_rollback(dry_run)
        broken = list(broken_by(added)) if broken is None else broken  # other writers need not wait for this
        stored = Series.objects.only("pk").in_bulk([each.series.pk for each in loaded])
        series: list[dict[str, Any]] = [
            {"id": each.series.pk if each.series.pk in stored else None, "name": each.series.name}
            | {key: each.counts[key] for key in OUTCOMES}
            for each in loaded
        ]
        counts = {key: sum(each[key] for each in series) for key in OUTCOMES}
        return Response(counts | {"dry_run": dry_run, "series": series, "broken_rules": broken})


def _described(name: str, result: dict[str, Any]) -> Any:
    sent = {"series": [{"method": "NO3", "name": name, "create": True, "unit": "mg/L", "results": [result]}]}
    counts = {"created": 1, "unchanged": 0, "corrected": 0}
    answered = counts | {"dry_run": False, "series": [{"id": 1, "name": name} | counts]}
    examples = [
        OpenApiExample("Made up", sent, request_only=True),
        OpenApiExample("Loaded", answered, response_only=True),
    ]
    return extend_schema_view(post=extend_schema(responses=LoadOutcomeSerializer, examples=examples))


@_described("Control 10", {"external_id": "QC-1041", "value": 10.2, "date": "2026-03-02"})
class LoadMeasurements(Load):
    model = Measurement
    row_serializer = BulkMeasurementSerializer
    serializer_class = MeasurementLoadSerializer


@_described(
    "PT from the LIMS", {"external_id": "PT-7", "round": {"name": "2026-1"}, "result": 20.4, "assigned": 20.0}
)
class LoadPTResults(Load):
    model = PTResult
    row_serializer = BulkPTResultSerializer
    serializer_class = PTLoadSerializer
