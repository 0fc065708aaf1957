"""The routes that take an export, a certificate or a PT sheet for all analytes of a method."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.methods.serializers import (
    AnalyteSerializer,
    ChangedAnalyteSerializer,
    NewLotSerializer,
    SetUpRangeSerializer,
    answer_for,
    fraction,
)
from budgets.methods.set_up.choices import SetUp, stored_plan
from budgets.methods.set_up.export import Export, guess_columns
from budgets.methods.set_up.inbox import from_profile
from budgets.methods.set_up.preparing import Prepared
from budgets.methods.set_up.sheets import CERTIFICATE, PT, Sheet
from budgets.models import Basis, ImportProfile, Method
from budgets.qc.imports.concerns.checks import stopping
from budgets.qc.imports.concerns.concern import refuse_any
from budgets.qc.imports.guessing import guess_mapping
from budgets.qc.imports.profiles import changes_since, new_analytes
from budgets.qc.imports.rules import Rule, Use
from budgets.qc.imports.table_body import (
    NO_FILE,
    ExportAnswerSerializer,
    ExportSerializer,
    TableImport,
    TableImportSerializer,
    broken_rules,
    profile_named,
    proposing_rules,
    rules_answer,
    rules_sent,
    table_sent,
)
from labmu.accounts.access import actor
from labmu.api.fields import Choice, Flag, Number, Text
from labmu.audit.actor import Channel
from labmu.refusal import Problem, Refusal


class AnalytesSetUpSerializer(ExportSerializer):
    name = Text(required=False, max_length=300, help_text="Of the method. Needed unless a profile gives it.")
    code = Text(required=False, allow_blank=True, max_length=100)
    matrix = Text(required=False, allow_blank=True, max_length=300)
    unit = Text(required=False, allow_blank=True, max_length=100, help_text="Where the export states none.")
    sample_types = serializers.DictField(
        child=Choice(Use.choices), required=False, help_text="From a type to its use. Give this or `rules`."
    )
    basis = Choice(
        Basis.choices,
        required=False,
        help_text=(
            "Of the only range. With neither this nor `ranges`, the plan’s ranges are used, or proposed."
        ),
    )
    ranges = serializers.ListField(child=SetUpRangeSerializer(), required=False, max_length=20)
    convert_units = Flag(required=False, help_text="Convert between prefixes, such as µg/L and mg/L.")
    certificates = Text(required=False, trim_whitespace=False, help_text="A table of certified values.")
    u_spike = Number(required=False, min_value=0, help_text="As a fraction of the amount added.")
    target = fraction("For a new plan: the largest U that is fit for purpose.")
    default_U = fraction("For a new plan: the U that is reported wherever an analyte’s own is lower.")
    calibrator_U = fraction("For a new plan: the calibrator’s U, with k = 2.")
    split_by = Choice(
        ["matrix", "instrument", "nothing"],
        required=False,
        help_text="For a new plan. By default, a column of matrices gives a budget for each matrix.",
    )
    matrix_groups = serializers.DictField(
        child=Text(max_length=200), required=False, help_text="From a matrix to the group that it counts in."
    )
    new_lots = serializers.ListField(child=NewLotSerializer(), required=False, max_length=100)
    group_by_date = Flag(required=False, help_text="Duplicates are of one sample and one date.")
    keep_unreadable = Flag(required=False, help_text="Keep results that are not numbers, as excluded text.")
    add_undated = Flag(required=False, help_text="Add undated results even if they equal stored ones.")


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
    ranges = SetUpRangeSerializer(many=True, help_text="Those of the plan.")
    possible_lots = NewLotSerializer(many=True, help_text="Steps of a control that look like a new lot.")


class SetUpAnalytes(TableImport):
    """Each analyte's method, series and top-down budget from one export. A refusal stores nothing."""

    serializer_class = AnalytesSetUpSerializer

    @extend_schema(operation_id="analytes_set_up", responses={200: AnalytesSetUpOutcomeSerializer})
    def post(self, request: Request) -> Response:
        body = self.body()
        profile = profile_named(body, ImportProfile.UsedFor.ANALYTES)
        (table, filename, answers), rules = table_sent(body, profile), rules_sent(body, profile)
        before = profile.mapping if profile else None
        export = Export(table, body["mapping"] if "mapping" in body else guess_columns(table, before))
        with proposing_rules(lambda: export.cells, rules):
            set_up = _set_up_in(body, profile, export, rules)
            changes = changes_since(profile, export.cells, export.sort_by(rules) if rules else None)
            refuse_any(stopping(changes, set_up.accept, mapping_is_given=False))
            done = Prepared(export, set_up)
            refuse_any(done.stopping)
        new, dry_run = new_analytes(profile, export.cells), body.get("dry_run", False)
        if not dry_run:
            done.plan.profile = done.plan.profile or profile
            done.store(
                actor(request, Channel.IMPORT), filename or NO_FILE, (body.get("save_profile", ""), answers)
            )
        own = [f"{plan.series}: {text}" for plan in done.series for text in plan.warnings.values()]
        steps = [f"{step.message} If that is a new lot, send it in `new_lots`." for step in done.open_steps]
        answer = {
            "dry_run": dry_run,
            "mapping": export.mapping,
            "analytes": list(map(answer_for, done.changes)),
            "ranges": done.plan.ranges,
            "possible_lots": [{"control": each.control, "from": each.start} for each in done.open_steps],
            "layouts": table.layouts,
            "warnings": [*new, *done.warnings, *own, *steps],
            "notes": table.notes + done.notes,
        }
        return Response(
            AnalytesSetUpOutcomeSerializer(
                answer | rules_answer(export.sorted_rows) | broken_rules(done.series)
            ).data
        )


def _set_up_in(
    body: dict[str, Any], profile: ImportProfile | None, export: Export, rules: list[Rule]
) -> SetUp:
    options = profile.options if profile else {}
    identity = tuple((options | body).get(key, "").casefold() for key in ("name", "code", "matrix"))
    unwanted = {"basis", "ranges"} if body.keys() & {"basis", "ranges"} else set()
    unwanted |= {"sample_types"} if rules else set()
    kept = from_profile(options, export, has_plan=bool(stored_plan(identity)))
    given = {key: value for key, value in kept.items() if key not in unwanted} | body
    missing = [] if "name" in given else [Problem("name", "Give the method’s name.")]
    if not rules and "sample_types" not in given:
        missing.append(Problem("sample_types", "Say what each sample type is, or give `rules`."))
        missing.append(Problem("rules", "Give these if only the sample’s ID says what a row is."))
    if missing:
        raise Refusal.of(missing)
    more = {"rules": [rule.as_json() for rule in rules], "mapping_is_given": "mapping" in body}
    return SetUp.of(given | more | ({"split_by": ""} if given.get("split_by") == "nothing" else {}))


class CertificateSheetSerializer(TableImportSerializer):
    material = Text(
        required=False, max_length=200, help_text="The plan’s name for it, if the plan has several."
    )


class PTSheetSerializer(TableImportSerializer):
    matrix = Text(
        required=False, max_length=300, help_text="Needed if the plan has a budget for each matrix."
    )
    robust = Flag(required=False, help_text="Assigned values are robust means or medians.")
    sigma_pt_is_s_R = Flag(required=False, help_text="`sigma_pt` is the scatter between the participants.")
    accept = serializers.ListField(
        child=Text(), required=False, max_length=100, help_text="The codes of concerns that you accept."
    )


class SheetOutcomeSerializer(serializers.Serializer):
    dry_run = serializers.BooleanField()
    mapping = serializers.DictField(child=serializers.CharField())
    created = serializers.IntegerField(help_text="PT results, or certified values that a series now has.")
    analytes = ChangedAnalyteSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())
    notes = serializers.ListField(child=serializers.CharField())


class AddSheet(TableImport):
    queryset = Method.objects.all()
    kind = ""

    def add(self) -> Response:
        method, body = self.get_object(), self.body()
        table, filename, _ = table_sent(body)
        mapping = body["mapping"] if "mapping" in body else guess_mapping(table, self.kind)
        sheet = Sheet(method, self.kind, table, mapping, body | {"mapping_is_given": "mapping" in body})
        refuse_any(sheet.stopping)
        if not (dry_run := body.get("dry_run", False)):
            sheet.store(actor(self.request, Channel.IMPORT), filename or NO_FILE)
        answer = {"dry_run": dry_run, "mapping": mapping, "created": sheet.new, "warnings": sheet.warnings}
        answer |= {"analytes": list(map(answer_for, sheet.changes)), "notes": table.notes + sheet.notes}
        return Response(SheetOutcomeSerializer(answer).data)


class AddCertificate(AddSheet):
    serializer_class, kind = CertificateSheetSerializer, CERTIFICATE

    @extend_schema(operation_id="analytes_certificate", responses={200: SheetOutcomeSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Give each analyte's results on the plan's reference material their certified value."""
        return self.add()


class AddPTSheet(AddSheet):
    serializer_class, kind = PTSheetSerializer, PT

    @extend_schema(operation_id="analytes_pt_sheet", responses={200: SheetOutcomeSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Add a PT provider's results to each analyte. They then count in every range of the plan."""
        return self.add()
