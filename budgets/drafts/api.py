"""The routes for a budget as a whole: its settings, its document, its result and its draft reports."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.approaches.calculations import draft_result
from budgets.approaches.documents import draft_document, import_document
from budgets.approaches.services import delete_budget, equations_text, save_budget, set_outputs
from budgets.models import Budget, Output, Report
from budgets.qc.filters import MethodCode, MethodId
from labmu.api.fields import Text
from labmu.api.lists import IdFilter, RecordFilter, Since
from labmu.api.media import RawBody
from labmu.api.schema import DOCUMENT, PDF_FILE, RESULT
from labmu.api.serializers import STAMPS, RecordSerializer
from labmu.api.views import ApiView, ApiViewSet, RecordViewSet
from labmu.importers import Answers, read_budget
from labmu.metrology.model.document import MOST_OUTPUTS
from labmu.refusal import within
from labmu.spreadsheets import XLSX
from labmu.web.downloads import download


class Equations(serializers.ListField):
    """A list here, and one on each line in the record."""

    child = Text()

    def get_attribute(self, instance: Budget) -> list[str]:
        return instance.equation_lines()

    def run_validation(self, data: Any = serializers.empty) -> str:
        return equations_text(super().run_validation(data))


class OutputSerializer(RecordSerializer):
    class Meta:
        model = Output
        fields = ("name", "unit", "description")


class BudgetSerializer(RecordSerializer):
    equations = Equations(
        required=False, help_text="Each name that they use and do not define gets an input."
    )
    outputs = serializers.ListSerializer[Output](
        child=OutputSerializer(),
        required=False,
        max_length=MOST_OUTPUTS,
        help_text="They replace the stored outputs. With none, the last equation is reported.",
    )

    class Meta:
        model = Budget
        fields = (
            *("id", "title", "description", "method", "approach", "k", "probability"),
            *("equations", "outputs", "units", "second_order"),
            *("monte_carlo", "trials", "most_trials", "seed", "digits"),
            *("unit", "dof_from_precision", "smooth", "target", "target_basis", "default_U"),
            *("bias_corrected", "bias_reason", "discipline", "count_design", "organisms", *STAMPS),
        )


class BudgetFilter(RecordFilter):
    updated_since = Since(
        "updated_at",
        "method__updated_at",
        "inputs__readings__updated_at",
        "inputs__series__updated_at",
        "inputs__upstream_budget__revisions__updated_at",
        "ranges__components__data_sets__series__updated_at",
        "ranges__components__data_sets__series__certified_value__material__updated_at",
        help_text="Only budgets that have changed at or after this time, or whose method or data have.",
    )
    method = MethodId()
    method_code = MethodCode()

    class Meta:
        model = Budget
        fields = ("approach",)


class Budgets(RecordViewSet):
    """The draft of an uncertainty budget. It may be unfinished."""

    queryset = Budget.objects.prefetch_related("outputs")
    serializer_class = BudgetSerializer
    filterset_class = BudgetFilter
    search_fields = ("title", "description", "method__name", "method__code")
    ordering_fields = ("title", *STAMPS)
    part_keys = ("outputs",)

    def store(self, record: Budget, **parts: Any) -> None:
        if "k" not in self.request.data and record.pk is None and record.probability is not None:
            record.k = None  # as in a document, a probability alone asks for Student's t
        save_budget(record, self.by)
        if "outputs" in parts:
            with within("outputs"):
                set_outputs(record, [Output(**output) for output in parts["outputs"]], self.by)

    def remove(self, record: Budget) -> None:
        delete_budget(record, self.by)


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
        child=serializers.CharField(), help_text="Notes on how another tool’s file was read."
    )


class AnswersSerializer(serializers.Serializer):
    calculation = serializers.CharField(
        required=False, help_text="The name or position of the calculation in a Suncal project."
    )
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


class DraftReportSerializer(RecordSerializer):
    download = serializers.HyperlinkedIdentityField("api-report-pdf")

    class Meta:
        model = Report
        fields = ("id", "budget", "filename", "download", *STAMPS)


class ReportFilter(RecordFilter):
    budget = IdFilter()


class Reports(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """The reports that jobs have made of drafts, newest first. An issued one is its revision’s `pdf/`."""

    queryset = Report.objects.defer("pdf")
    serializer_class = DraftReportSerializer
    filterset_class = ReportFilter
    search_fields = ("filename", "budget__title")
    ordering_fields = STAMPS

    @extend_schema(responses=PDF_FILE)
    @action(detail=True)
    def pdf(self, request: Request, pk: int) -> HttpResponse:
        """The report’s file."""
        report = self.get_object()
        return download(report.pdf, report.filename, "application/pdf")
