"""Importing results into series, and undoing an import."""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any
from uuid import uuid4

from django.db import transaction

from budgets.models import Measurement, Method, PTResult, Series, SeriesImport
from budgets.qc.imports.analyte_names import all_labels, analyte_names, line_in
from budgets.qc.imports.concerns.checks import concerns_about, lasting, stopping, warnings_of
from budgets.qc.imports.concerns.concern import ALL, Reading, refuse_any
from budgets.qc.imports.concerns.unused import numbers_left_out
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.matching import by_content, by_identifier
from budgets.qc.imports.measurements import (
    is_wide,
    measurement_columns,
    measurement_parts,
    stored_measurement_rows,
)
from budgets.qc.imports.plan import Choices, Part, Plan, SeriesPlan
from budgets.qc.imports.proficiency import pt_columns, pt_parts, stored_pt_rows
from budgets.qc.imports.selecting import Chosen, chosen_parts, chosen_rows, leave_out_singles
from budgets.qc.imports.series_warnings import beside_stored, warnings_about
from budgets.qc.imports.splitting import series_before_split, series_for
from budgets.qc.imports.wide import new_replicates
from labmu.audit import trail, validation
from labmu.audit.actor import Actor
from labmu.refusal import Refusal
from labmu.tables import Question, Table

# The choices that hold for the next such table too.
REMEMBERED = ("sample_types", "group_by_date", "robust", "sigma_pt_is_s_R", "convert_units", "accept")


def plan_results(
    table: Table, mapping: Mapping[str, str], choices: Choices, asked: list[Question] | None = None
) -> Plan:
    """What `import_results` would do now. `asked` gets the questions about rows, answered or not."""
    chosen, parts, notes = _parts(table, mapping, choices, [] if asked is None else asked)
    plan = _plan(chosen, parts, notes, choices)
    _judge(plan, table, mapping, chosen, choices)
    numbers = chosen.mapped.table.row_numbers
    plan.row_numbers = {numbers[row.position] for part in parts for row in part.rows}
    return plan


def import_results(
    table: Table,
    mapping: Mapping[str, str],
    choices: Choices,
    by: Actor,
    source: str,
) -> Plan:
    """All or nothing. `source`, the file's name, is the trail's reason."""
    chosen, parts, notes = _parts(table, mapping, choices, [])
    answers = answers_of(table, mapping, choices, uuid4().hex)
    with transaction.atomic():
        trail.lock()
        plan = _plan(chosen, parts, notes, choices)
        _judge(plan, table, mapping, chosen, choices)
        refuse_any(plan.stopping)
        for each in plan.series:
            trail.save(each.series, by, source)
            store_results(each, by, source, answers)
    return plan


def answers_of(table: Table, mapping: Mapping[str, str], choices: Choices, key: str) -> dict[str, Any]:
    """What an import's record keeps. All series of one table share a `key`, and can be undone together."""
    answers = {name: getattr(choices, name) for name in REMEMBERED}
    answers["accept"] = lasting(choices.accept)
    answers["mapping"] = {column.name: mapping.get(column.name, "") for column in table.columns}
    return answers | {"table": key, "rules": [rule.as_json() for rule in choices.rules]}


def plan_part(mapped: Mapped, part: Part, choices: Choices) -> SeriesPlan:
    """What one part adds to `choices.series`. It makes no query, since that series holds its contents."""
    assert choices.series
    plan = _series_plan(mapped, part, series_for(part, choices, [], [choices.series]), choices)
    plan.warnings = warnings_about(plan)
    return plan


def store_results(plan: SeriesPlan, by: Actor, source: str, answers: Mapping[str, Any]) -> None:
    """Into a series that is stored. The caller holds the lock."""
    if plan.rows:
        ids = _add_results(plan, by, source)
        own = {"part": str(plan.origin), "line": line_in(plan.part.label)}
        plan.record = trail.save(_record_of(plan, ids, source, {**answers, **own}), by, source)


def _add_results(plan: SeriesPlan, by: Actor, source: str) -> list[int]:
    if plan.series.kind == Series.Kind.PROFICIENCY:
        return trail.create_rows(PTResult, plan.series, pt_columns(plan.rows, by, source), by, source)
    return trail.create_rows(Measurement, plan.series, measurement_columns(plan.rows), by, source)


def _record_of(plan: SeriesPlan, ids: list[int], source: str, answers: dict[str, Any]) -> SeriesImport:
    return SeriesImport(
        series=plan.series,
        source=source,
        analyte=plan.origin.analyte,
        control=plan.origin.control,
        count=plan.new,
        first_result=ids[0],
        last_result=ids[-1],
        answers=answers,
    )


def _parts(
    table: Table, mapping: Mapping[str, str], choices: Choices, asked: list[Question]
) -> tuple[Chosen, list[Part], list[str]]:
    """The chosen rows, their parts, and notes on what is left out."""
    chosen = chosen_rows(table, mapping, choices, asked)
    mapped = chosen.mapped
    mapped.analyte_names = analyte_names(all_labels(mapped), _earlier_imports(choices), Method.objects.all())
    parts = (pt_parts if choices.kind == Series.Kind.PROFICIENCY else measurement_parts)(mapped, choices)
    if not parts:
        raise Refusal("mapping", "The column of results is empty. Choose another one.")
    notes = list(chosen.notes)
    if empty := mapped.size - len({row.position for part in parts for row in part.rows}):
        notes.append(f"Rows with no result are left out: {empty:,}.")
    wanted = chosen_parts(parts, choices, asked)
    if len(wanted) < len(parts):
        notes.append(f"Only the results for “{wanted[0].origin}” are imported.")
    if singles := leave_out_singles(wanted, choices, is_wide(mapped)):
        notes.append(f"Samples with no duplicate are left out: {singles:,}.")
    return chosen, wanted, notes


def _earlier_imports(choices: Choices) -> Iterator[tuple[str, Any]]:
    """Into the series that this one may fill."""
    imports = SeriesImport.objects.filter(series__kind=choices.kind)
    if choices.series:
        imports = imports.filter(series=choices.series)
    start = f"{choices.name}: " if choices.name and not choices.series else ""
    for name, analyte, answers in imports.order_by("id").values_list("series__name", "analyte", "answers"):
        if choices.series or name.casefold().startswith(f"{start}{analyte}".casefold()):
            yield analyte, answers


def _plan(chosen: Chosen, parts: list[Part], notes: list[str], choices: Choices) -> Plan:
    series = Series.objects.filter(pk=choices.series.pk) if choices.series else Series.objects.all()
    stored, methods = list(series.filter(kind=choices.kind)), list(Method.objects.all())
    targets = [series_for(part, choices, methods, stored) for part in parts]
    if len(parts) == 1 and not targets[0].pk and (old := series_before_split(chosen.mapped, choices, stored)):
        targets = [series_for(parts[0], replace(choices, series=old), methods, stored)]
    for target in targets:
        validation.check(target)
    plans = [_series_plan(chosen.mapped, *each, choices) for each in zip(parts, targets, strict=True)]
    for plan in plans:
        plan.warnings = warnings_about(plan)
        measurand = plan.series.method.analyte if plan.series.method else ""
        if measurand and plan.origin.analyte.casefold() not in ("", measurand.casefold()):
            notes.append(f"The table says “{plan.origin.analyte}”, and “{plan.series}” is for {measurand}.")
    return Plan(plans, notes, list(beside_stored(plans, stored)), sorted_rows=chosen.sorted_rows)


def _judge(plan: Plan, table: Table, mapping: Mapping[str, str], chosen: Chosen, choices: Choices) -> None:
    if ALL in choices.accept:
        return
    series = [each.results(chosen.places) for each in plan.series]
    reading = Reading(table, mapping, chosen.mapped.labels, series, chosen.places)
    plan.concerns = concerns_about(reading, choices.accept)
    plan.stopping = stopping(plan.concerns, choices.accept, choices.mapping_is_given)
    plan.notes += numbers_left_out(reading)
    plan.general_warnings += chosen.sorted_rows.warnings() if chosen.sorted_rows else []
    plan.general_warnings += warnings_of(reading, plan.concerns, plan.stopping, choices.accept)


def _series_plan(mapped: Mapped, part: Part, series: Series, choices: Choices) -> SeriesPlan:
    read = stored_pt_rows if series.kind == Series.Kind.PROFICIENCY else stored_measurement_rows
    stored: list[Any] = read(series) if series.pk else []
    if choices.kind == Series.Kind.REPLICATES and is_wide(mapped):
        new, undated = new_replicates(part.rows, stored, mapped, choices.add_undated)
    else:
        new, unclaimed = by_identifier(part.rows, stored, mapped)
        undated = 0
        if series.kind != Series.Kind.PROFICIENCY and all(days := {row.date for row in new}):
            unclaimed = [row for row in unclaimed if not row.date or row.date in days]  # no other can match
        if new and unclaimed:
            matches = by_content(new, unclaimed)
            new = matches.new + (matches.undated if choices.add_undated else [])
            new.sort(key=lambda row: row.position)
            undated = len(matches.undated)
    return SeriesPlan(series, not series.pk, new, len(part.rows) - len(new), undated, part)


@transaction.atomic
def undo_import(record: SeriesImport, by: Actor, *, whole_table: bool = False) -> int:
    """Delete the results that are as it added them, and count them. It needs a reason."""
    trail.lock()
    if not SeriesImport.objects.filter(pk=record.pk).exists():
        raise Refusal("", "This import has just been undone. There is nothing more to do.")
    count = 0
    for each in record.of_its_table() if whole_table else [record]:
        unchanged = each.results.exclude(pk__in=each.changed_results.values("pk"))
        count += unchanged.count()
        trail.delete_parts(unchanged, by)
        trail.delete(copy.copy(each), by)  # deleting clears the id, even if it is rolled back
    return count
