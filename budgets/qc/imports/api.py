"""The routes that import a table, undo an import, and manage import profiles."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any

from django.db import transaction
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.models import ImportProfile, Method, Series, SeriesImport
from budgets.qc.imports.concerns.checks import stopping
from budgets.qc.imports.concerns.concern import refuse_any
from budgets.qc.imports.guessing import guess_mapping, mapping_as_before
from budgets.qc.imports.mapped import Mapped, OtherUnit
from budgets.qc.imports.materials import import_materials, plan_materials
from budgets.qc.imports.measurements import RECOVERY_FORMS
from budgets.qc.imports.plan import Choices
from budgets.qc.imports.profiles import changes_since, new_analytes, save_series_profile
from budgets.qc.imports.result_columns import is_empty
from budgets.qc.imports.results import import_results, plan_results, undo_import
from budgets.qc.imports.roles import MATERIALS, ROLES, SPLITTING
from budgets.qc.imports.rules import MAX_RULES, Rule, check_rules, sort_rows
from budgets.qc.imports.selecting import MAX_TYPES
from budgets.qc.imports.table_body import (
    NO_FILE,
    ExportAnswerSerializer,
    ExportSerializer,
    RuleSerializer,
    TableImport,
    TableImportSerializer,
    broken_rules,
    options_given,
    profile_named,
    proposing_rules,
    rules_answer,
    rules_sent,
    table_sent,
)
from labmu.accounts.access import actor
from labmu.api.fields import Choice, Flag, Id, Text
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.serializers import STAMPS, RecordSerializer
from labmu.api.views import ApiViewSet, RecordViewSet
from labmu.audit import reasons
from labmu.audit.actor import Channel
from labmu.refusal import Problem, Refusal
from labmu.tables import Table


class ResultsImportSerializer(ExportSerializer):
    series = Id(queryset=Series.objects.all(), required=False, help_text="Give this or `kind`.")
    kind = Choice(
        Series.Kind.choices,
        required=False,
        help_text="The kind of the series that are found or made by name.",
    )
    name = Text(
        required=False, help_text="The name of the series, or the start of each name if the table is split."
    )
    method = Id(queryset=Method.objects.all(), required=False)
    sample_types = serializers.ListField(
        child=Text(),
        required=False,
        max_length=MAX_TYPES,
        help_text="The rows to take, by their sample type.",
    )
    part = Text(required=False, help_text="The one series to take from a table that holds several.")
    recoveries = Choice(RECOVERY_FORMS, required=False, help_text="Needed unless the table says %.")
    group_by_date = Flag(required=False, help_text="Replicates of one date are one group.")
    robust = Flag(required=False, help_text="Assigned values are robust means or medians.")
    sigma_pt_is_s_R = Flag(required=False, help_text="`sigma_pt` is the scatter between the participants.")
    convert_units = Flag(required=False, help_text="Convert between prefixes, such as µg/L and mg/L.")
    keep_unreadable = Flag(required=False, help_text="Keep results that are not numbers, as excluded text.")
    add_undated = Flag(required=False, help_text="Add undated results even if they equal stored ones.")


class MaterialsImportSerializer(TableImportSerializer):
    name = Text(required=False, help_text="The name of the material, if no column gives it.")
    lot = Text(required=False, help_text="If no column gives it.")


class ImportedColumnSerializer(serializers.Serializer):
    name = serializers.CharField()
    type = serializers.ChoiceField(["number", "date", "text"])
    unit = serializers.CharField(allow_null=True)
    role = serializers.ChoiceField(list(ROLES), allow_null=True)


class ImportedSeriesSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="series.pk", allow_null=True, help_text="Null if yet to be made.")
    name = serializers.CharField(source="series.name")
    unit = serializers.CharField(source="series.unit")
    method = serializers.IntegerField(source="series.method_id", allow_null=True)
    created = serializers.IntegerField(source="new")
    unchanged = serializers.IntegerField(source="present")


class ImportedTableSerializer(serializers.Serializer):
    dry_run = serializers.BooleanField()
    created = serializers.IntegerField()
    unchanged = serializers.IntegerField(help_text="Already there, and not added again.")
    columns = ImportedColumnSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())


class ImportedResultsSerializer(ImportedTableSerializer, ExportAnswerSerializer):
    undated = serializers.IntegerField(
        help_text="Equal to stored results, with no date to prove them the same."
    )
    series = ImportedSeriesSerializer(many=True)


class ImportedMaterialsSerializer(ImportedTableSerializer):
    materials = serializers.ListField(child=serializers.IntegerField(), help_text="Ids of the stored ones.")


class ImportResults(TableImport):
    """Import results into one series or several. All or nothing; what is there already is not added again."""

    serializer_class = ResultsImportSerializer

    @extend_schema(operation_id="series_import", responses={200: ImportedResultsSerializer})
    def post(self, request: Request) -> Response:
        body = self.body()
        profile = profile_named(body, ImportProfile.UsedFor.SERIES)
        (table, filename, answers), rules = table_sent(body, profile), rules_sent(body, profile)
        if profile:
            unwanted = {"kind", "name"} if "series" in body else set()
            unwanted |= {"sample_types"} if rules else set()
            body = {key: value for key, value in profile.options.items() if key not in unwanted} | body
        _settle_kind(body)
        before = profile.mapping if profile else {}
        mapping = body["mapping"] if "mapping" in body else mapping_as_before(table, body["kind"], before)
        stem, cells = PurePath(filename).stem, Mapped(table, mapping, body["kind"])
        if not rules and all(is_empty(c) for c in table.columns if mapping.get(c.name) in SPLITTING):
            body.setdefault("name", stem)
        more: dict[str, Any] = {"rules": rules, "mapping_is_given": "mapping" in body, "file_name": stem}
        choices = Choices(**options_given(body, Choices) | more)
        changes = changes_since(profile, cells, sort_rows(cells, rules) if profile and rules else None)
        refuse_any(stopping(changes, choices.accept, mapping_is_given=False))
        by = actor(request, Channel.IMPORT)
        with proposing_rules(lambda: cells, rules), _naming_convert_units():
            if body.get("dry_run"):
                plan = plan_results(table, mapping, choices)
                refuse_any(plan.stopping)
            else:
                with transaction.atomic():
                    plan = import_results(table, mapping, choices, by, filename or NO_FILE)
                    if name := body.get("save_profile"):
                        save_series_profile(name, table, mapping, choices, answers, by)
        more = {"undated": plan.undated, "series": plan.series, "notes": table.notes + plan.notes}
        more |= {
            "warnings": new_analytes(profile, cells) + plan.warnings,
            "layouts": table.layouts,
            **rules_answer(plan.sorted_rows),
            **broken_rules(plan.series),
        }
        return Response(ImportedResultsSerializer(_answer(body, table, mapping, plan) | more).data)


def _settle_kind(body: dict[str, Any]) -> None:
    if series := body.get("series"):
        if body.setdefault("kind", series.kind) != series.kind:
            raise Refusal("kind", f"The series is of the kind “{series.kind}”. Leave this out.")
    elif "kind" not in body:
        raise Refusal("series", "Give the id of a series, or the `kind` of those to find or make by name.")


@contextmanager
def _naming_convert_units() -> Iterator[None]:
    try:
        yield
    except OtherUnit as refusal:
        remedy = Problem(
            "convert_units", "Set this to true, to convert the results that are in another unit."
        )
        raise Refusal.of([*refusal.problems, remedy]) from None


class ImportMaterials(TableImport):
    """Import reference materials with their certified values. All or nothing."""

    serializer_class = MaterialsImportSerializer

    @extend_schema(operation_id="materials_import", responses={200: ImportedMaterialsSerializer})
    def post(self, request: Request) -> Response:
        body = self.body()
        table, filename, _ = table_sent(body)
        mapping = body["mapping"] if "mapping" in body else guess_mapping(table, MATERIALS)
        named = {key: body[key] for key in ("name", "lot") if key in body}
        if body.get("dry_run"):
            plan = plan_materials(table, mapping, **named)
        else:
            plan = import_materials(
                table, mapping, actor(request, Channel.IMPORT), filename or NO_FILE, **named
            )
        more = {
            "materials": [material.pk for material in plan.materials if material.pk],
            "notes": table.notes,
        }
        return Response(ImportedMaterialsSerializer(_answer(body, table, mapping, plan) | more).data)


def _answer(body: dict[str, Any], table: Table, mapping: dict[str, str], plan: Any) -> dict[str, Any]:
    columns = [
        {"name": c.name, "type": c.type, "unit": c.unit, "role": mapping.get(c.name)} for c in table.columns
    ]
    return {
        "dry_run": body.get("dry_run", False),
        "created": plan.new,
        "unchanged": plan.present,
        "columns": columns,
    }


EXTENTS = ["series", "table"]


class SeriesImportSerializer(RecordSerializer):
    class Meta:
        model = SeriesImport
        fields = ("id", "series", "source", "analyte", "control", "count", *STAMPS)


class SeriesImportFilter(RecordFilter):
    series = IdFilter()


class SeriesImports(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """What one imported table added to one series."""

    queryset = SeriesImport.objects.defer("answers")
    serializer_class = SeriesImportSerializer
    filterset_class = SeriesImportFilter
    search_fields = ("source", "analyte", "control", "series__name")

    def query_parameters(self) -> list[str]:
        return [reasons.FIELD, "extent"] if self.action == "destroy" else super().query_parameters()

    @extend_schema(
        parameters=[
            OpenApiParameter(reasons.FIELD, str, description="For the audit trail."),
            OpenApiParameter(
                "extent",
                str,
                enum=EXTENTS,
                description="`table` undoes it in every series that its table filled.",
            ),
        ]
    )
    @transaction.atomic
    def destroy(self, request: Request, pk: int) -> Response:
        """Undo the import: delete its results, except those changed since. The trail keeps them."""
        if (extent := request.query_params.get("extent", "series")) not in EXTENTS:
            raise Refusal("extent", "Give `series` for this series alone, or `table` for all that it filled.")
        with reasons.because(request.query_params.get(reasons.FIELD, "")):
            undo_import(self.get_object(), self.by, whole_table=extent == "table")
        return Response(status=204)


class ImportProfileSerializer(RecordSerializer):
    mapping = serializers.DictField(
        child=Choice(list(ROLES), allow_blank=True),
        required=False,
        help_text="From each column’s name to its role, or to “” if it is left out.",
    )
    rules = serializers.ListField(child=RuleSerializer(), required=False, max_length=MAX_RULES)
    layouts = serializers.ListField(child=serializers.CharField(), read_only=True)
    analytes = serializers.ListField(child=serializers.CharField(), read_only=True)
    options = serializers.DictField(read_only=True, help_text="Other keys of the import that saved it.")

    class Meta:
        model = ImportProfile
        fields = ("id", "name", "used_for", "mapping", "rules", "layouts", "analytes", "options", *STAMPS)


class ImportProfileFilter(RecordFilter):
    class Meta:
        model = ImportProfile
        fields = ("name",)


class ImportProfiles(RecordViewSet):
    """How an instrument's export is read. An import saves one with `save_profile`."""

    queryset = ImportProfile.objects.all()
    serializer_class = ImportProfileSerializer
    filterset_class = ImportProfileFilter
    search_fields = ("name",)
    ordering_fields = ("name", *STAMPS)

    def store(self, record: ImportProfile, **parts: object) -> None:
        rules = [Rule.of(rule) for rule in record.rules]
        check_rules(rules)
        record.rules = [rule.as_json() for rule in rules]
        super().store(record)
