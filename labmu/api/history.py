"""API routes that list, export and verify the audit trail."""

from django.http import StreamingHttpResponse
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.filters import SearchFilter
from rest_framework.request import Request
from rest_framework.response import Response

from labmu.api.lists import IdFilter, Since
from labmu.api.serializers import RecordSerializer
from labmu.api.views import ApiView, ApiViewSet
from labmu.audit import export, search, verification
from labmu.audit.models import Entry
from labmu.audit.record import trailed_models


@extend_schema_field(
    {"type": "object", "additionalProperties": {"type": "array", "items": {}, "minItems": 2, "maxItems": 2}}
)
class Changes(serializers.JSONField):
    pass


class AuditEntrySerializer(RecordSerializer):
    changes = Changes(
        help_text="The old and the new value of each changed field, under the field’s name in the database."
    )

    class Meta:
        model = Entry
        fields = (
            *("id", "at", "username", "channel", "action", "label", "changes", "reason"),
            *("record_type", "record_id", "subject_type", "subject_id", "previous_hash", "hash"),
        )


class RecordTypeFilter(filters.ChoiceFilter):
    def __init__(self, help_text: str) -> None:
        types = sorted(trailed_models())
        messages = {"invalid_choice": f"This must be one of: {', '.join(types)}."}
        super().__init__(choices=[(t, t) for t in types], help_text=help_text, error_messages=messages)


class EntryFilter(filters.FilterSet):
    updated_since = Since("at")
    record_type = RecordTypeFilter("The type of the record that changed, such as `budgets.component`.")
    record_id = IdFilter()
    subject_type = RecordTypeFilter(
        "The type of the main record that it belongs to, such as `budgets.budget`."
    )
    subject_id = IdFilter()
    date_from = filters.DateFilter(
        method=lambda entries, _, day: search.from_day(entries, day),
        validators=search.DAY_LIMITS,
        help_text="The first day, in the laboratory’s time zone.",
    )
    date_to = filters.DateFilter(
        method=lambda entries, _, day: search.to_day(entries, day),
        validators=search.DAY_LIMITS,
        help_text="The last day, in the laboratory’s time zone.",
    )

    class Meta:
        model = Entry
        fields = ("username", "channel", "action")


class History(mixins.ListModelMixin, ApiViewSet):
    """The audit trail, newest first. Filter by subject for the history of a record with all its parts."""

    queryset = Entry.objects.all()
    serializer_class = AuditEntrySerializer
    filterset_class = EntryFilter
    search_fields = search.TEXT_FIELDS
    ordering_fields = ("at",)


class HistoryExport(ApiViewSet):
    queryset = Entry.objects.all()
    filterset_class = EntryFilter
    search_fields = search.TEXT_FIELDS
    pagination_class = None
    filter_backends = [filters.DjangoFilterBackend, SearchFilter]

    def query_parameters(self) -> list[str]:
        return ["search", *EntryFilter.base_filters]

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.BINARY}, filters=True)
    def csv(self, request: Request) -> StreamingHttpResponse:
        """The audit trail for a spreadsheet, oldest first."""
        return export.download(self.filter_queryset(self.get_queryset()), "csv")

    @extend_schema(responses={(200, "application/jsonl"): OpenApiTypes.BINARY}, filters=True)
    def jsonl(self, request: Request) -> StreamingHttpResponse:
        """The audit trail as JSON lines, oldest first, whose hashes can be checked outside LabMU."""
        return export.download(self.filter_queryset(self.get_queryset()), "jsonl")


class ChainHeadSerializer(serializers.Serializer):
    number = serializers.IntegerField()
    hash = serializers.CharField()


class TrailProblemSerializer(serializers.Serializer):
    code = serializers.CharField()
    message = serializers.CharField()


class TrailVerdictSerializer(serializers.Serializer):
    sound = serializers.BooleanField()
    head = ChainHeadSerializer()
    entries = serializers.IntegerField()
    records = serializers.IntegerField()
    problem_count = serializers.IntegerField()
    problems = TrailProblemSerializer(many=True, help_text=f"The first {verification.MOST_LISTED}.")


class HistoryVerification(ApiView):
    """Whether the trail, sealed records and raw data are as LabMU left them."""

    serializer_class = TrailVerdictSerializer

    def query_parameters(self) -> list[str]:
        return ["expect"]

    @extend_schema(
        parameters=[
            OpenApiParameter(
                "expect",
                description="The hash of an entry that you noted earlier. The trail must still contain it.",
            )
        ]
    )
    def get(self, request: Request) -> Response:
        return Response(verification.verify(request.query_params.get("expect", "")).as_json())
