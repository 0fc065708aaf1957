"""The routes for series and their results."""

from typing import Any

from django_filters import rest_framework as filters
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.models import Measurement, Series
from budgets.qc.charts.judging import broken_by
from budgets.qc.charts.limits import BrokenRuleSerializer
from budgets.qc.filters import MethodCode, MethodId
from budgets.qc.series.services import save_series
from labmu.api.fields import Choice, DayOrTime, Number
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.serializers import STAMPS, RecordSerializer
from labmu.api.views import RecordViewSet
from labmu.decimals import as_typed
from labmu.metrology.model.document import MOST_READINGS
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS


class ListedSeriesSerializer(RecordSerializer):
    count = serializers.IntegerField(read_only=True, help_text="Of its results, excluded ones too.")

    class Meta:
        model = Series
        fields: tuple[str, ...] = (
            *("id", "name", "kind", "method", "unit", "certified_value"),
            *("summary_mean", "summary_s", "summary_n", "count", *STAMPS),
        )


class Values(serializers.ListField):
    def get_attribute(self, instance: Series) -> list[float]:
        return instance.stored_values()


class SeriesSerializer(ListedSeriesSerializer):
    values = Values(
        child=Number(),
        required=False,
        max_length=MOST_READINGS,
        help_text=(
            "The values of the results that count. They replace the stored ones, "
            "unless a date or other detail would be lost."
        ),
    )

    class Meta(ListedSeriesSerializer.Meta):
        fields = (*ListedSeriesSerializer.Meta.fields, "values")


class SeriesFilter(RecordFilter):
    method = MethodId()
    method_code = MethodCode()
    certified_value = IdFilter()
    material = IdFilter("certified_value__material")

    class Meta:
        model = Series
        fields = ("kind",)


class AllSeries(RecordViewSet):
    """A series holds results that belong together, in the order in which they were entered."""

    queryset = Series.objects.with_count()
    filterset_class = SeriesFilter
    search_fields = ("name", "method__name", "method__analyte", "method__code")
    ordering_fields = ("name", *STAMPS)
    part_keys = ("values",)

    def get_serializer_class(self) -> type[RecordSerializer]:
        return ListedSeriesSerializer if self.action == "list" else SeriesSerializer

    def store(self, record: Series, **parts: Any) -> None:
        save_series(record, self.by, **parts)


class MeasuredValue(Number):
    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, str):
            raise serializers.ValidationError(
                'This must be a number, without quotation marks. For <0.5, send "qualifier": "<" with '
                '"value": 0.5. For other text, such as ND, send "censored" in place of "value".'
            )
        return super().to_internal_value(data)


class MeasuredSerializer(RecordSerializer):
    renamed = {"group": "sample"}
    qualifier = Choice(
        ["<", ">"],
        write_only=True,
        required=False,
        allow_blank=True,
        allow_null=True,
        help_text="Where `value` is only a bound. The two are stored, and come back, as `censored`.",
    )
    value = MeasuredValue(required=False, allow_null=True)
    date = DayOrTime(
        required=False, allow_null=True, help_text="If you send a time, its date is stored as written."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not (qualifier := attrs.pop("qualifier", "")):
            return attrs
        if attrs.get("value") is None or attrs.get("censored"):
            raise serializers.ValidationError({"qualifier": "Send this with “value”, and no “censored”."})
        return attrs | {"value": None, "censored": qualifier + as_typed(attrs["value"])}


class MeasurementSerializer(MeasuredSerializer):
    broken_rules = BrokenRuleSerializer(
        many=True,
        read_only=True,
        allow_null=True,
        help_text="Null, except in the answer that creates a result which breaks a chart’s rule.",
    )

    class Meta:
        model = Measurement
        fields = (
            *("id", "series", "qualifier", "value", "censored", "group", "added", "unspiked"),
            *(
                "date",
                *CONTEXT_FIELDS,
                "remark",
                "action_taken",
                "broken_rules",
                "exclusion_reason",
                "external_id",
                *STAMPS,
            ),
        )


class ObservationFilter(RecordFilter):
    series = IdFilter()
    method = MethodId("series__method")
    method_code = MethodCode("series__method")
    external_id = filters.CharFilter()
    excluded = filters.ChoiceFilter(choices=[("true", "true"), ("false", "false")], method="by_exclusion")

    def by_exclusion(self, results: Any, name: str, value: str) -> Any:
        return (results.exclude if value == "true" else results.filter)(exclusion_reason="")


class MeasurementFilter(ObservationFilter):
    date_from = filters.DateFilter("date", "gte")
    date_to = filters.DateFilter("date", "lte")
    sample = filters.CharFilter("group")

    class Meta:
        model = Measurement
        fields = tuple(CONTEXT_FIELDS)


class Measurements(RecordViewSet):
    """A measurement is one result in a series. A new one goes to its end. A reason excludes it."""

    queryset = Measurement.objects.all()
    serializer_class = MeasurementSerializer
    filterset_class = MeasurementFilter
    search_fields = ("series__name", "group", *CONTEXT_FIELDS, "exclusion_reason")
    ordering_fields = ("value", "date", *STAMPS)

    def create(self, request: Request) -> Response:
        response = super().create(request)
        if broken := list(broken_by({response.data["series"]: {response.data["id"]}})):
            response.data["broken_rules"] = broken
        return response
