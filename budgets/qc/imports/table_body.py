"""A table in the body of a request: a file or text, and how to read it."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields
from typing import Any, NamedTuple

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser

from budgets.models import ImportProfile
from budgets.qc.charts.judging import broken_by
from budgets.qc.charts.limits import BrokenRuleSerializer
from budgets.qc.imports.concerns.concern import listed
from budgets.qc.imports.id_groups import groups_of, propose_rules
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.plan import SeriesPlan
from budgets.qc.imports.profiles import rules_of
from budgets.qc.imports.reading import read_export
from budgets.qc.imports.roles import ROLES
from budgets.qc.imports.rules import MAX_RULES, RULE_USES, Rule, SortedRows
from labmu.api.fields import Choice, Flag, Text, WholeNumber
from labmu.api.media import JSONObject
from labmu.api.serializers import Body
from labmu.api.views import ApiView
from labmu.refusal import Problem, Refusal
from labmu.tables import ReadOptions, Table
from labmu.tables.limits import check_size
from labmu.tables.options import DATE_ORDERS, DECIMALS, LAYOUTS

NO_FILE = "Text sent to the API"


@extend_schema_field(OpenApiTypes.BINARY)
class File(serializers.FileField):
    pass


class TableImportSerializer(Body):
    file = File(required=False, max_length=255, help_text="In a multipart body. Give this or `text`.")
    text = Text(required=False, trim_whitespace=False, help_text="The table as CSV or tab-separated text.")
    filename = Text(required=False, max_length=255, help_text="For the trail, with `text`.")
    mapping = serializers.DictField(
        child=Choice(list(ROLES)),
        required=False,
        help_text="From a column’s name to its role; other columns are left out. Guessed if it is not given.",
    )
    dry_run = Flag(required=False, help_text="Say what would happen, and change nothing.")
    decimal = Choice(list(DECIMALS), required=False)
    date_order = Choice(DATE_ORDERS, required=False)
    encoding = Text(required=False)
    separator = Text(required=False, trim_whitespace=False)
    sheet = Text(required=False, trim_whitespace=False)
    header_row = WholeNumber(required=False, min_value=0)
    layout = Choice(
        LAYOUTS, required=False, help_text="`plain` reads one table as it stands, with no layout."
    )


class RuleSerializer(Body):
    match = Text(max_length=150, help_text="Tried on the sample’s ID, in any letter case. `*` is any text.")
    name = Text(required=False, allow_blank=True, max_length=150, help_text="Of the rows’ series.")

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"is": Choice(RULE_USES, help_text="What the rows are.")}


class TakenRowsSerializer(RuleSerializer):
    rows = serializers.IntegerField(help_text="For duplicates, with their twins.")


class ExportSerializer(TableImportSerializer):
    rules = serializers.ListField(
        child=RuleSerializer(), required=False, max_length=MAX_RULES, help_text="Tried in order."
    )
    accept = serializers.ListField(
        child=Text(),
        required=False,
        max_length=100,
        help_text="The codes of concerns that you have checked and accept.",
    )
    profile = Text(
        required=False,
        max_length=300,
        help_text="The name of a saved profile. It supplies the keys that the body leaves out.",
    )
    save_profile = Text(required=False, max_length=300, help_text="A name to save these answers under.")


class ExportAnswerSerializer(serializers.Serializer):
    layouts = serializers.ListField(child=serializers.CharField())
    rules = TakenRowsSerializer(many=True)
    broken_rules = BrokenRuleSerializer(many=True, help_text="Empty in a dry run.")
    unmatched = serializers.IntegerField(help_text="Rows that no rule matches. They are not stored.")
    unmatched_ids = serializers.ListField(child=serializers.CharField(), help_text="As patterns.")
    warnings = serializers.ListField(
        child=serializers.CharField(), help_text="Warnings about the rows. They do not stop the import."
    )


def broken_rules(plans: Sequence[SeriesPlan]) -> dict[str, Any]:
    records = [plan.record for plan in plans if plan.record]
    added = {each.series_id: range(each.first_result, each.last_result + 1) for each in records}
    return {"broken_rules": list(broken_by(added))}


class TableImport(ApiView):
    parser_classes = [JSONObject, MultiPartParser]

    def body(self) -> dict[str, Any]:
        data: Any = self.request.data
        if hasattr(data, "getlist"):
            data = self._typed(data.dict())
        serializer = self.get_serializer(data=data)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def _typed(self, parts: dict[str, Any]) -> dict[str, Any]:
        """Every part of a multipart body is text. Those that stand for something else are written as JSON."""
        for name, field in self.get_serializer().fields.items():  # type: ignore[attr-defined]
            if isinstance(parts.get(name), str) and not isinstance(field, Text | Choice | File):
                try:
                    parts[name] = json.loads(parts[name])
                except (ValueError, RecursionError):
                    raise Refusal(name, "Write this as JSON: true, false, a number or an object.") from None
        return parts


def options_given(body: dict[str, Any], options: Any) -> dict[str, Any]:
    return {field.name: body[field.name] for field in fields(options) if field.name in body}


class SentTable(NamedTuple):
    """`answers` are those that a profile keeps for reading the next such file."""

    table: Table
    filename: str
    answers: dict[str, Any]


def table_sent(body: dict[str, Any], profile: ImportProfile | None = None) -> SentTable:
    if ("file" in body) == ("text" in body):
        raise Refusal("file", "Give the table once: as `file` in a multipart body, or as `text`.")
    if "text" in body:
        content, filename = body["text"], ""
    else:
        check_size(body["file"].size)
        content, filename = body["file"].read(), body["file"].name
    options, remembered = ReadOptions(**options_given(body, ReadOptions)), profile.options if profile else {}
    table, answers = read_export(content, options, remembered, body.get("mapping", ()))
    return SentTable(table, body.get("filename", filename), answers)


def profile_named(body: dict[str, Any], used_for: str) -> ImportProfile | None:
    if "profile" not in body:
        return None
    profile = ImportProfile(name=body["profile"]).namesake()
    if profile and profile.used_for != used_for:
        route = "series/import/" if used_for == ImportProfile.UsedFor.ANALYTES else "methods/analytes/set-up/"
        raise Refusal("profile", f"The profile “{profile}” is for another route. Send the file to {route}.")
    if not profile:
        names = ImportProfile.objects.filter(used_for=used_for).values_list("name", flat=True)
        remedy = f"Name one of {listed(names, 20)}." if names else "Save one first, with `save_profile`."
        raise Refusal("profile", f"This route has no profile “{body['profile']}”. {remedy}")
    return profile


def rules_sent(body: dict[str, Any], profile: ImportProfile | None) -> list[Rule]:
    if "rules" in body or "sample_types" in body:
        return [Rule.of(rule) for rule in body.get("rules", ())]
    return rules_of(profile)


def rules_answer(rows: SortedRows | None) -> dict[str, Any]:
    if not rows:
        return {"rules": [], "unmatched": 0, "unmatched_ids": []}
    return {
        "rules": [
            rule.as_json() | {"rows": len(own)} for rule, own in zip(rows.rules, rows.rows, strict=True)
        ],
        "unmatched": len(rows.unmatched),
        "unmatched_ids": [group.match for group in groups_of(rows.ids, rows.unmatched)[:MAX_RULES]],
    }


@contextmanager
def proposing_rules(cells: Callable[[], Mapped], rules: Sequence[Rule]) -> Iterator[None]:
    """A refusal that asks for rules also gives some to start from."""
    try:
        yield
    except Refusal as refusal:
        if (
            rules
            or all(p.field != "rules" for p in refusal.problems)
            or not (found := propose_rules(cells()))
        ):
            raise
        proposal = json.dumps([rule.as_json() for rule in found], ensure_ascii=False)
        more = Problem("rules", f"These rules fit the IDs. Check them, and send them as `rules`: {proposal}")
        raise Refusal.of([*refusal.problems, more]) from None
