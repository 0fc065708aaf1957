"""The parts of a top-down budget."""

from typing import Any

from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.approaches.api import OfApproach
from budgets.approaches.calculations import draft_result
from budgets.approaches.model.api import SIZE_API_FIELDS, SizeSerializer
from budgets.approaches.top_down.kinds import OPTION_FIELDS
from budgets.approaches.top_down.services import copy_components, save_component, save_range
from budgets.models import Approach, Range, RangeComponent, Series, Source
from labmu.accounts.models import Laboratory
from labmu.api.fields import Id
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.serializers import STAMPS, Body, RecordSerializer
from labmu.api.views import ApiView, RecordViewSet
from labmu.audit import trail
from labmu.metrology import TopDownResult
from labmu.metrology.top_down.counts_and_toxicity import dilution_factor
from labmu.metrology.top_down.sample import sample_result
from labmu.refusal import Refusal


class OfBudget(RecordFilter):
    budget = IdFilter()


class RangeSerializer(RecordSerializer):
    renamed = {"lower": "from", "upper": "to"}

    class Meta:
        model = Range
        fields = (
            "id",
            "budget",
            "lower",
            "upper",
            "basis",
            "level",
            "drop_below_third",
            "counted_twice",
            *STAMPS,
        )


class Ranges(RecordViewSet):
    """A range of a top-down budget holds `from` ≤ x < `to`. The last also holds its `to`."""

    queryset = Range.objects.all()
    serializer_class = RangeSerializer
    filterset_class = OfBudget
    search_fields = ("budget__title",)
    ordering_fields = ("from", *STAMPS)

    def store(self, record: Range, **parts: Any) -> None:
        save_range(record, self.by)


class RangeComponentSerializer(SizeSerializer):
    renamed = {"start": "date_from", "end": "date_to", "reproducibility": "s_R", "repeatability": "s_r"}
    series = serializers.ListField(
        child=Id(queryset=Series.objects.all()),
        source="all_series",
        required=False,
        max_length=100,
        help_text="The series that hold its data. They replace the stored ones.",
    )
    covers = serializers.ListField(
        child=Id(queryset=Source.objects.all()),
        source="covered_sources",
        required=False,
        max_length=500,
        help_text="The sources of uncertainty that it covers. They replace the stored ones.",
    )

    class Meta:
        model = RangeComponent
        fields = (
            *("id", "range", "kind", "name", "role", "basis", "source", "series", "covers"),
            *("start", "end", "only_in_range", "all_participants", *OPTION_FIELDS),
            *(*SIZE_API_FIELDS, "of", *STAMPS),
        )


class RangeComponentFilter(RecordFilter):
    range = IdFilter()
    budget = IdFilter("range__budget")

    class Meta:
        model = RangeComponent
        fields = ("kind",)


class RangeComponents(RecordViewSet):
    """One term of a range. It refers to series, within a date window. Relative figures are fractions."""

    queryset = RangeComponent.objects.prefetch_related("data_sets__series", "covers__source")
    serializer_class = RangeComponentSerializer
    filterset_class = RangeComponentFilter
    search_fields = ("name", "source")
    ordering_fields = ("name", *STAMPS)
    part_keys = ("all_series", "covered_sources")

    def store(self, record: RangeComponent, **parts: Any) -> None:
        save_component(record, self.by, series=parts.get("all_series"), covers=parts.get("covered_sources"))


class UncertaintySourceSerializer(RecordSerializer):
    class Meta:
        model = Source
        fields = ("id", "budget", "name", "branch", *STAMPS)


class Sources(RecordViewSet):
    """A row of a top-down budget's source table. Components tick it with `covers`."""

    queryset = Source.objects.all()
    serializer_class = UncertaintySourceSerializer
    filterset_class = OfBudget
    search_fields = ("name", "branch")
    ordering_fields = ("name", *STAMPS)


class CopyComponentsSerializer(Body):
    to = Id(queryset=Range.objects.all(), help_text="A range of the same budget that has no components.")


class CopiedComponentsSerializer(serializers.Serializer):
    components = RangeComponentSerializer(many=True)


class CopyComponents(ApiView):
    queryset = Range.objects.all()
    serializer_class = CopyComponentsSerializer

    @extend_schema(responses={201: CopiedComponentsSerializer})
    @transaction.atomic
    def post(self, request: Request, pk: int) -> Response:
        """Copy this range’s components to another. Each then takes the samples in its own range."""
        trail.lock()
        original, to = self.get_object(), self.body()["to"]
        if to.budget_id != original.budget_id or to.components.exists():
            raise Refusal("to", "Choose a range of the same budget that has no components yet.")
        copy_components(original, to, self.by)
        return Response(CopiedComponentsSerializer({"components": to.components.all()}).data, status=201)


class SampleQuerySerializer(serializers.Serializer):
    reading = serializers.FloatField(help_text="The colonies on the filter or plate, or the response.")
    volume = serializers.FloatField(
        required=False, help_text="The volume that was tested. If left out, it equals `per`."
    )
    per = serializers.FloatField(default=100.0, help_text="The volume that results are reported for.")
    diluted = serializers.FloatField(default=1.0, help_text="100 for a sample that was diluted 1 in 100.")


class DraftSampleSerializer(serializers.Serializer):
    value = serializers.FloatField(help_text="The reading times the dilution factor.")
    dilution = serializers.FloatField()
    U = serializers.FloatField(allow_null=True, help_text="Absolute. Null where the budget gives none.")
    k = serializers.FloatField(allow_null=True)
    interval = serializers.ListField(child=serializers.FloatField(), allow_null=True)
    statement = serializers.CharField()


class Sample(OfApproach):
    """A reading as a result with its interval, by the draft: 60 colonies from 10 mL read 600 ± 200."""

    approach = Approach.TOP_DOWN

    def query_parameters(self) -> list[str]:
        return list(SampleQuerySerializer().fields)

    @extend_schema(parameters=[SampleQuerySerializer], responses={200: DraftSampleSerializer})
    def get(self, request: Request, pk: int) -> Response:
        budget, query = self.get_object(), SampleQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        asked, result = query.validated_data, draft_result(budget)
        assert isinstance(result, TopDownResult)
        dilution = dilution_factor(asked.get("volume", asked["per"]), asked["per"], asked["diluted"])
        found = sample_result(result, asked["reading"], dilution, Laboratory.current().rounding)
        return Response(found.as_json())
