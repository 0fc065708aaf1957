"""The routes for a model's inputs, their components and their correlations."""

from typing import Any

from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.approaches.model.services import delete_input, hand_over, save_input
from budgets.models import CalibrationPoint, Component, Correlation, Input, TableRow
from budgets.models.numbers import numbers_in, numbers_text
from budgets.models.size import StatedSize
from labmu.api.fields import Id, Number, Text
from labmu.api.lists import IdFilter, RecordFilter, Since
from labmu.api.serializers import STAMPS, Body, RecordSerializer
from labmu.api.views import ApiView, RecordViewSet
from labmu.audit import trail
from labmu.metrology.model.document import MOST_READINGS, MOST_ROWS
from labmu.metrology.sizes import PARAMETER_KEYS
from labmu.refusal import Problem, Refusal

# The sources that use each key's data.
_USED_BY = {
    "value": ("value",),
    "readings": ("readings", "line"),
    "series": ("series",),
    "points": ("line",),
    "line_at": ("line",),
    "rows": ("table",),
    "upstream_budget": ("upstream",),
}


class Readings(serializers.ListField):
    child = Number()

    def get_attribute(self, instance: Input) -> list[float]:
        return instance.own_readings()


class PointSerializer(RecordSerializer):
    class Meta:
        model = CalibrationPoint
        fields = ("x", "y")


class RowSerializer(Body):
    label = Text(required=False, allow_blank=True)  # type: ignore[assignment]
    values = serializers.ListField(
        child=Number(), min_length=1, max_length=MOST_READINGS, help_text="One value, or several readings."
    )


class InputSerializer(RecordSerializer):
    readings = Readings(
        required=False,
        max_length=MOST_READINGS,
        help_text="The input’s own readings, or its responses on a line. They replace the stored ones.",
    )
    readings_series = Id(
        source="readings", read_only=True, allow_null=True, help_text="The series that holds `readings`."
    )
    points = serializers.ListSerializer[CalibrationPoint](
        child=PointSerializer(),
        required=False,
        max_length=MOST_READINGS,
        help_text="The points of the calibration line. They replace the stored ones.",
    )
    rows = serializers.ListSerializer[TableRow](
        child=RowSerializer(),
        required=False,
        max_length=MOST_ROWS,
        help_text="The rows of the table. They replace the stored ones.",
    )
    upstream_revision = serializers.IntegerField(
        source="upstream_revision.pk",
        read_only=True,
        allow_null=True,
        help_text="The revision of `upstream_budget` that the draft uses now.",
    )

    class Meta:
        model = Input
        fields = (
            *("id", "budget", "name", "unit", "description", "position", "source", "value"),
            *("readings", "readings_series", "series", "type_a", "simultaneous_group"),
            *("points", "line_at", "rows"),
            *("upstream_budget", "upstream_output", "upstream_use", "upstream_revision", *STAMPS),
        )


class InputFilter(RecordFilter):
    updated_since = Since(
        "updated_at",
        "readings__updated_at",
        "series__updated_at",
        "upstream_budget__revisions__updated_at",
        help_text="Only inputs that have changed at or after this time, or whose data have.",
    )
    budget = IdFilter()
    series = IdFilter()
    upstream_budget = IdFilter()

    class Meta:
        model = Input
        fields = ("name", "source")


class Inputs(RecordViewSet):
    """An input quantity of a budget. `source` chooses which of its data are used; the others are kept."""

    queryset = Input.objects.select_related("readings", "upstream_budget").prefetch_related(
        "readings__measurements", "points", "rows"
    )
    serializer_class = InputSerializer
    filterset_class = InputFilter
    search_fields = ("name", "description")
    ordering_fields = ("name", "position", *STAMPS)
    part_keys = ("readings", "points", "rows")

    def store(self, record: Input, **parts: Any) -> None:
        _refuse_data_that_would_lie_unused(record, self.request.data)
        if record.pk is None and "position" not in self.request.data:
            last = record.budget.inputs.last()
            record.position = last.position + 1 if last else 0
        if "points" in parts:
            parts["points"] = [(point["x"], point["y"]) for point in parts["points"]]
        if "rows" in parts:
            parts["rows"] = [(row.get("label", ""), row["values"]) for row in parts["rows"]]
        try:
            save_input(record, self.by, **parts)
        except Refusal as refusal:
            raise Refusal.of(Problem(_key_of(p.field, record), p.message) for p in refusal.problems) from None

    def remove(self, record: Input) -> None:
        delete_input(record, self.by)


def _refuse_data_that_would_lie_unused(input: Input, body: Any) -> None:
    """Unless the body names its source, the caller would believe that the budget now uses these data."""
    for key, sources in _USED_BY.items():
        if "source" not in body and body.get(key) not in (None, []) and input.source not in sources:
            raise Refusal(
                "source",
                f"The source of {input} is “{input.source}”, which does not use “{key}”. "
                f"Send the source “{sources[0]}” too, or “{input.source}” to keep the data unused.",
            )


def _key_of(field: str, input: Input) -> str:
    """An input is checked as a part of the document, whose keys are not all the record's."""
    match field.split("."):
        case ["observations", *_] if input.source == Input.Source.SERIES:
            return "series"
        case ["observations", *position] | ["line", "responses", *position]:
            return ".".join(["readings", *position])
        case ["line", "at"]:
            return "line_at"
        case ["line", axis, position]:
            return f"points.{position}.{axis}"
        case ["line", *_]:
            return "points"
        case ["rows", position, "value" | "observations", *_]:
            return f"rows.{position}.values"
        case ["upstream", "output"]:
            return "upstream_output"
        case ["upstream", *_]:
            return "upstream_budget"
    return field


class HandOverSerializer(Body):
    to = Id(queryset=Input.objects.all(), help_text="An input of the same budget that has no data.")


class HandOver(ApiView):
    queryset = Input.objects.all()
    serializer_class = HandOverSerializer

    @extend_schema(responses=InputSerializer)
    @transaction.atomic
    def post(self, request: Request, pk: int) -> Response:
        """Give this input’s data the name of an empty input, which it replaces."""
        trail.lock()
        input, to = self.get_object(), self.body()["to"]
        return Response(InputSerializer(hand_over(input, to, self.by)).data)


SIZE_API_FIELDS = ("stated_as", "size", "k", "distribution", "dof", "reliability", *PARAMETER_KEYS)


class Samples(serializers.ListField):
    """A list here, and text in the record."""

    child = Number()

    def get_attribute(self, instance: StatedSize) -> list[float]:
        return numbers_in(instance.samples)

    def run_validation(self, data: Any = serializers.empty) -> str:
        return numbers_text(super().run_validation(data))


class SizeSerializer(RecordSerializer):
    samples = Samples(required=False, help_text="What the `resampled` distribution draws from.")


class ComponentSerializer(SizeSerializer):
    class Meta:
        model = Component
        fields = (
            *("id", "input", "name", "source", *SIZE_API_FIELDS),
            *("unit", "relative", "common", "type", *STAMPS),
        )


class ComponentFilter(RecordFilter):
    input = IdFilter()
    budget = IdFilter("input__budget")


class Components(RecordViewSet):
    """A component is one stated source of uncertainty in an input. `stated_as` says what `size` is."""

    queryset = Component.objects.all()
    serializer_class = ComponentSerializer
    filterset_class = ComponentFilter
    search_fields = ("name", "source")
    ordering_fields = ("name", *STAMPS)

    def store(self, record: Component, **parts: Any) -> None:
        if record.common and record.pk is None and record.input.source != Input.Source.TABLE:
            raise Refusal(
                "common",
                f"{record.input} is not a table, so no error is common to its rows. Leave common out.",
            )
        super().store(record)


class CorrelationSerializer(RecordSerializer):
    class Meta:
        model = Correlation
        fields = ("id", "budget", "first", "second", "r", "description", *STAMPS)


class CorrelationFilter(RecordFilter):
    budget = IdFilter()


class Correlations(RecordViewSet):
    """The correlation of two inputs of one budget, whose ids are `first` and `second`."""

    queryset = Correlation.objects.all()
    serializer_class = CorrelationSerializer
    filterset_class = CorrelationFilter
    search_fields = ("first__name", "second__name")
    ordering_fields = ("r", *STAMPS)
