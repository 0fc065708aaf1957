"""The routes for methods, and for all analytes of a method together."""

from dataclasses import replace
from typing import Any

from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.methods.choices import RangeChoice, SetUp
from budgets.methods.export import Export, guess_columns
from budgets.methods.overview import analytes_of, standings
from budgets.methods.setting_up import save_set_up, set_up_analytes
from budgets.methods.summary import download_summary
from budgets.methods.together import approve_together, submit_together
from budgets.models import Basis, Budget, ImportProfile, Method, Revision
from budgets.qc.filters import MethodText
from budgets.qc.imports.concerns.checks import stopping
from budgets.qc.imports.concerns.concern import refuse_any
from budgets.qc.imports.profiles import changes_since, new_analytes
from budgets.qc.imports.rules import Rule, Use
from budgets.qc.imports.selecting import MAX_TYPES
from budgets.qc.imports.table_body import (
    NO_FILE,
    ExportAnswerSerializer,
    ExportSerializer,
    TableImport,
    options_given,
    profile_named,
    proposing_rules,
    rules_answer,
    rules_sent,
    table_sent,
)
from budgets.revisions.api import ApprovalSerializer, SubmissionSerializer
from labmu.accounts.access import actor
from labmu.accounts.models import Role
from labmu.api.fields import Choice, Flag, Id, Number, Text
from labmu.api.lists import RecordFilter
from labmu.api.schema import PDF_FILE
from labmu.api.serializers import STAMPS, Body, RecordSerializer
from labmu.api.views import ApiView, RecordViewSet
from labmu.audit.actor import Channel
from labmu.refusal import Problem, Refusal


class SetUpRangeSerializer(Body):
    to = Number(required=False, allow_null=True)
    basis = Choice(Basis.choices)
    uses = serializers.ListField(child=Text(), max_length=MAX_TYPES, help_text="The names of rules.")

    def get_fields(self) -> dict[str, Any]:
        return {"from": Number(required=False, allow_null=True)} | super().get_fields()


class AnalytesSetUpSerializer(ExportSerializer):
    name = Text(required=False, max_length=300, help_text="Of the method. Needed unless a profile gives it.")
    code = Text(required=False, allow_blank=True, max_length=100)
    matrix = Text(required=False, allow_blank=True, max_length=300)
    unit = Text(required=False, allow_blank=True, max_length=100, help_text="Where the export states none.")
    sample_types = serializers.DictField(
        child=Choice(Use.choices), required=False, help_text="From a type to its use. Give this or `rules`."
    )
    basis = Choice(Basis.choices, required=False, help_text="Of the only range. Give this or `ranges`.")
    ranges = serializers.ListField(child=SetUpRangeSerializer(), required=False, max_length=20)
    convert_units = Flag(required=False, help_text="Convert between prefixes, such as µg/L and mg/L.")
    certificates = Text(required=False, trim_whitespace=False, help_text="A table of certified values.")
    u_spike = Number(required=False, min_value=0, help_text="As a fraction of the amount added.")
    group_by_date = Flag(required=False, help_text="Duplicates are of one sample and one date.")
    keep_unreadable = Flag(required=False, help_text="Keep results that are not numbers, as excluded text.")
    add_undated = Flag(required=False, help_text="Add undated results even if they equal stored ones.")


class AnalyteRangeSerializer(serializers.Serializer):
    to = serializers.FloatField(allow_null=True)
    basis = serializers.ChoiceField(Basis.choices)
    u_rw = serializers.FloatField(allow_null=True)
    u_bias = serializers.FloatField(allow_null=True)
    k = serializers.FloatField()
    U = serializers.FloatField()

    def get_fields(self) -> dict[str, Any]:
        return {"from": serializers.FloatField(source="start", allow_null=True)} | super().get_fields()


class AnalyteFindingSerializer(serializers.Serializer):
    code = serializers.CharField()
    severity = serializers.CharField()
    message = serializers.CharField()


class AnalyteSerializer(serializers.Serializer):
    analyte = serializers.CharField()
    method = serializers.IntegerField(source="method.pk", allow_null=True)
    budget = serializers.IntegerField(source="budget.pk", allow_null=True)
    n = serializers.IntegerField(source="figures.n", allow_null=True, help_text="Results behind u_rw.")
    statement = serializers.CharField(source="figures.U", help_text="U as it is printed.")
    ranges = AnalyteRangeSerializer(source="figures.ranges", many=True)
    findings = AnalyteFindingSerializer(source="figures.findings", many=True)
    lacks = serializers.CharField(source="figures.lacks", help_text="Why it has no U, if it has none.")


class AnalyteOutcomeSerializer(AnalyteSerializer):
    is_new = serializers.BooleanField()
    created = serializers.IntegerField(source="new", help_text="Results that were added.")
    unchanged = serializers.IntegerField(source="present", help_text="Results that were there already.")
    undated = serializers.IntegerField()
    notes = serializers.ListField(child=serializers.CharField())


class AnalytesSetUpOutcomeSerializer(ExportAnswerSerializer):
    notes = serializers.ListField(child=serializers.CharField())
    dry_run = serializers.BooleanField()
    mapping = serializers.DictField(child=serializers.CharField())
    analytes = AnalyteOutcomeSerializer(many=True)


class AnalyteStandingSerializer(AnalyteSerializer):
    state = serializers.CharField(help_text="`unfinished`, `draft`, or that of its revision.")
    revision = serializers.IntegerField(source="latest.pk", allow_null=True, help_text="The latest.")
    approved_revision = serializers.IntegerField(source="approved.pk", allow_null=True)
    draft_changed = serializers.BooleanField(help_text="Since the latest revision.")


class AnalytesTableSerializer(serializers.Serializer):
    analytes = AnalyteStandingSerializer(many=True)


class AnalytesSubmissionSerializer(SubmissionSerializer):
    budgets = serializers.ListField(child=Id(queryset=Budget.objects.all()), min_length=1, max_length=1000)


class AnalytesApprovalSerializer(ApprovalSerializer):
    also_supersedes = None  # type: ignore[assignment]
    revisions = serializers.ListField(
        child=Id(queryset=Revision.objects.all()), min_length=1, max_length=1000
    )


class AnalyteRevisionSerializer(serializers.Serializer):
    budget = serializers.IntegerField(source="budget_id")
    revision = serializers.IntegerField(source="pk")
    state = serializers.CharField()


class AnalyteLeftOutSerializer(serializers.Serializer):
    budget = serializers.IntegerField(source="budget.pk")
    analyte = serializers.CharField()
    reason = serializers.CharField()


class AnalytesRevisionsSerializer(serializers.Serializer):
    done = AnalyteRevisionSerializer(many=True)
    left_out = AnalyteLeftOutSerializer(many=True)


class SetUpAnalytes(TableImport):
    """Each analyte's method, series and top-down budget from one export. All or nothing."""

    serializer_class = AnalytesSetUpSerializer

    @extend_schema(operation_id="analytes_set_up", responses={200: AnalytesSetUpOutcomeSerializer})
    def post(self, request: Request) -> Response:
        body = self.body()
        profile = profile_named(body, ImportProfile.UsedFor.ANALYTES)
        (table, filename, answers), rules = table_sent(body, profile), rules_sent(body, profile)
        body = _with_profile(body, profile, has_rules=bool(rules))
        before = profile.mapping if profile else None
        export = Export(table, body["mapping"] if "mapping" in body else guess_columns(table, before))
        by, dry_run = actor(request, Channel.IMPORT), body.get("dry_run", False)
        with proposing_rules(lambda: export.cells, rules), transaction.atomic():
            set_up = _set_up_in(body, rules)
            changes = changes_since(profile, export.cells, export.sort_by(rules) if rules else None)
            refuse_any(stopping(changes, set_up.accept, mapping_is_given=False))
            done = set_up_analytes(export, set_up, by, filename or NO_FILE, dry_run=dry_run)
            refuse_any(done.stopping)
            new = new_analytes(profile, export.cells)
            if (name := body.get("save_profile")) and not dry_run:
                save_set_up(name, export, set_up, answers, by)
        analytes = done.analytes
        if dry_run:  # their ids were undone
            analytes = [replace(o, method=None, budget=None) if o.is_new else o for o in analytes]
        own = [f"{plan.series}: {text}" for plan in done.series for text in plan.warnings.values()]
        answer = {
            "dry_run": dry_run,
            "mapping": export.mapping,
            "analytes": analytes,
            "layouts": table.layouts,
        }
        answer |= {"warnings": [*new, *done.warnings, *own], **rules_answer(export.sorted_rows)}
        answer["notes"] = table.notes + done.notes
        return Response(AnalytesSetUpOutcomeSerializer(answer).data)


def _with_profile(body: dict[str, Any], profile: ImportProfile | None, has_rules: bool) -> dict[str, Any]:
    unwanted = {"basis", "ranges"} if body.keys() & {"basis", "ranges"} else set()
    unwanted |= {"sample_types"} if has_rules else set()
    return {
        key: value for key, value in (profile.options if profile else {}).items() if key not in unwanted
    } | body


def _set_up_in(body: dict[str, Any], rules: list[Rule]) -> SetUp:
    missing = [] if "name" in body else [Problem("name", "Give the method’s name.")]
    if not rules and "sample_types" not in body:
        missing.append(Problem("sample_types", "Say what each sample type is, or give `rules`."))
        missing.append(Problem("rules", "Give these if only the sample’s ID says what a row is."))
    if missing:
        raise Refusal.of(missing)
    ranges = [RangeChoice.of(each) for each in body.get("ranges", ())]
    more: dict[str, Any] = {"rules": rules, "ranges": ranges, "mapping_is_given": "mapping" in body}
    return SetUp(**options_given(body, SetUp) | more)


class OfMethod(ApiView):
    queryset = Method.objects.all()

    def ticked(self, key: str) -> tuple[list[Any], dict[str, Any]]:
        """The records under this key, which are of the method's analytes, and the rest of the body."""
        analytes, body = set(analytes_of(self.get_object()).values_list("pk", flat=True)), self.body()
        if strays := [record for record in body[key] if record.method_id not in analytes]:
            raise Refusal(key, f"{strays[0].pk} does not belong to an analyte of this method. Leave it out.")
        return body.pop(key), body


class Analytes(OfMethod):
    @extend_schema(operation_id="analytes_retrieve", responses=AnalytesTableSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """All analytes that share this one's method name, LIMS code and matrix."""
        return Response(AnalytesTableSerializer({"analytes": standings(self.get_object())}).data)


class SubmitAnalytes(OfMethod):
    serializer_class = AnalytesSubmissionSerializer

    @extend_schema(operation_id="analytes_submit", responses=AnalytesRevisionsSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Submit these budgets. One that cannot be submitted is left out, with the reason."""
        budgets, body = self.ticked("budgets")
        return Response(AnalytesRevisionsSerializer(submit_together(budgets, self.by, **body)).data)


class ApproveAnalytes(OfMethod):
    serializer_class = AnalytesApprovalSerializer
    role_to_write = Role.APPROVER

    @extend_schema(operation_id="analytes_approve", responses=AnalytesRevisionsSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Sign these revisions. One that cannot be approved is left out, with the reason."""
        revisions, body = self.ticked("revisions")
        return Response(AnalytesRevisionsSerializer(approve_together(revisions, self.by, **body)).data)


class AnalytesReport(OfMethod):
    @extend_schema(operation_id="analytes_pdf_retrieve", responses=PDF_FILE)
    def get(self, request: Request, pk: int) -> Any:
        """Each analyte's U with its signatures. What is not approved is marked as a draft."""
        return download_summary(self.get_object())


class MethodSerializer(RecordSerializer):
    class Meta:
        model = Method
        fields = ("id", "name", "analyte", "matrix", "unit", "procedure", "code", "loq", *STAMPS)


class MethodFilter(RecordFilter):
    code = MethodText("code")
    analyte = MethodText("analyte")
    matrix = MethodText("matrix")


class Methods(RecordViewSet):
    """A method is one measurand in one matrix, by one procedure."""

    queryset = Method.objects.all()
    serializer_class = MethodSerializer
    filterset_class = MethodFilter
    search_fields = ("name", "analyte", "matrix", "code")
    ordering_fields = ("name", "code", *STAMPS)
