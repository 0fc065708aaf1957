"""A budget as a whole: its document in and out, and its result."""

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.calculations import draft_result
from budgets.documents.exporting import draft_document
from budgets.documents.importing import import_document
from budgets.models import Budget
from labmu.api.media import RawBody
from labmu.api.schema import DOCUMENT, RESULT
from labmu.api.views import ApiView
from labmu.foreign import Answers, read_budget
from labmu.spreadsheets import XLSX

_MEDIA_TYPES = ("application/json", "application/yaml", "application/x-yaml", "text/yaml")
_OTHER_MEDIA_TYPES = (
    "application/octet-stream",
    "text/plain",
    "text/csv",
    "text/tab-separated-values",
    "application/vnd.ms-excel",
    XLSX,
    "application/vnd.oasis.opendocument.spreadsheet",
)

_MADE_UP_DOCUMENT = {
    "format": "labmu-budget/1",
    "title": "Density of a liquid (made-up data)",
    "approach": "model",
    "equations": ["rho = m / V"],
    "inputs": [
        {"name": "m", "unit": "g", "observations": [9.981, 9.984, 9.979, 9.982]},
        {"name": "V", "unit": "mL", "value": 10, "components": [{"U": 0.02, "k": 2}]},
    ],
}


class ImportedBudgetSerializer(serializers.Serializer):
    id = serializers.IntegerField(help_text="Of the new budget.")
    notes = serializers.ListField(
        child=serializers.CharField(), help_text="On how another tool’s file was read."
    )


class AnswersSerializer(serializers.Serializer):
    calculation = serializers.CharField(required=False, help_text="Of a Suncal project: its name or place.")
    sheet = serializers.CharField(required=False, help_text="Of a workbook.")
    name = serializers.CharField(required=False, help_text="Of a spreadsheet budget’s result.")
    value = serializers.FloatField(required=False, help_text="Of a spreadsheet budget’s result.")
    unit = serializers.CharField(required=False, help_text="Of a spreadsheet budget’s result.")


class Import(ApiView):
    """Create a budget, with the records that it needs, from a document or another tool’s file."""

    parser_classes = [
        type("DocumentBody", (RawBody,), {"media_type": name}) for name in _MEDIA_TYPES + _OTHER_MEDIA_TYPES
    ]

    def query_parameters(self) -> list[str]:
        return list(AnswersSerializer().fields)

    @extend_schema(
        operation_id="budgets_import",
        parameters=[AnswersSerializer],
        request={
            **dict.fromkeys(_MEDIA_TYPES, DOCUMENT),
            **dict.fromkeys(_OTHER_MEDIA_TYPES, OpenApiTypes.BINARY),
        },
        responses={201: ImportedBudgetSerializer},
        examples=[OpenApiExample("Density", _MADE_UP_DOCUMENT, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        content = request.data if isinstance(request.data, bytes) else b""  # no parser sees an empty body
        answers = AnswersSerializer(data=request.query_params)
        answers.is_valid(raise_exception=True)
        imported = read_budget(content, Answers(**answers.validated_data))
        budget = import_document(imported.for_the_record(), self.by)
        return Response({"id": budget.pk, "notes": imported.notes}, status=201)


class Document(ApiView):
    """The draft with all its data. An unfinished one is refused, with what it lacks."""

    queryset = Budget.objects.all()

    @extend_schema(responses={200: DOCUMENT})
    def get(self, request: Request, pk: int) -> Response:
        return Response(draft_document(self.get_object()).as_json())


class Result(ApiView):
    """The draft’s result. It has Monte Carlo figures once a job has simulated the draft as it is now."""

    queryset = Budget.objects.all()

    @extend_schema(responses={200: RESULT})
    def get(self, request: Request, pk: int) -> Response:
        return Response(draft_result(self.get_object()).as_json())
