"""The classic spreadsheet budget as a model: the result's value, plus an error of zero for each source."""

import re
from dataclasses import replace
from typing import cast

from labmu.decimals import as_typed
from labmu.importers.draft import Draft, about
from labmu.importers.imported import Answers, Imported
from labmu.importers.spreadsheet_checks import cross_check
from labmu.importers.spreadsheet_rows import SourceRow, source_rows
from labmu.importers.spreadsheet_sources import (
    Marks,
    Source,
    decimal_marks,
    figure_in,
    scale_between,
    sources_of,
)
from labmu.importers.spreadsheet_totals import sort_rows
from labmu.metrology import ModelDocument
from labmu.metrology.equations.names import MOST_INPUTS
from labmu.refusal import Refusal
from labmu.tables.units import unit_key

_PER_CENT = re.compile(r"(?i)(rel\w*\.? ?)?% ?(\(?rel\w*\.?\)?|rsd|of (the )?(reading|result|value))?")


def read_spreadsheet(content: bytes | str, answers: Answers) -> Imported:
    draft = Draft("a list of sources")
    rows = source_rows(content, answers.sheet, draft)
    if len(rows) > 2 * MOST_INPUTS:
        raise Refusal("", f"A budget can have {MOST_INPUTS} sources at most. Split it.")
    marks, parts = decimal_marks(rows), sort_rows(rows, draft)
    sources = sources_of(parts.sources, marks, draft)
    imported = _model(sources, _with_the_result(answers, parts.result, marks), draft)
    origin, *notes = imported.notes
    checks = cross_check(cast(ModelDocument, imported.document), parts, marks)
    return replace(imported, notes=[origin, *checks, *notes])


def _with_the_result(answers: Answers, row: SourceRow | None, marks: Marks) -> Answers:
    """The answers, completed from the sheet's result row.

    The user's answers take priority, and the sheet's value is used only with the sheet's unit.
    """
    if row is None or not row.has("estimate"):
        return answers
    with about(row.label):
        value, unit = figure_in(row.cells["estimate"], "estimate", marks)
    unit = unit or row.cells.get("unit", "")
    answers = replace(answers, name=answers.name or row.cells.get("symbol", row.name))
    if answers.value is None and (not answers.unit or unit_key(answers.unit) == unit_key(unit)):
        return replace(answers, value=value, unit=unit)
    return answers if answers.unit else replace(answers, unit=unit)


def _model(sources: list[Source], answers: Answers, draft: Draft) -> Imported:
    relative = [source for source in sources if _is_relative(source, answers.unit)]
    unit = answers.unit or _common_unit([source for source in sources if source not in relative])
    if answers.value is None and relative == sources and not unit:
        relative, unit = [], "%"
        draft.note(
            "Every source is in per cent and the result has no value, so u and U are in per cent of it."
        )
    elif relative and not answers.value:
        raise Refusal(
            "value", f"{relative[0].row.label} is in per cent of the result. Give the result’s value."
        )
    elif answers.value is None:
        draft.note("The result’s value was not given, and is 0. It does not change u or U.")
    result = draft.renamed(answers.name or "y")
    estimate = draft.new_name(f"{result}_measured")
    draft.inputs.append(
        {
            "name": estimate,
            "unit": unit,
            "value": answers.value or 0.0,
            "description": "The result as measured",
        }
    )
    equation = f"{result} = {estimate}"
    for source in sources:
        name = draft.new_name(source.row.cells.get("symbol") or source.name[:24])
        if source in relative:
            draft.note(f"{source.row.label} is taken as per cent of the result.")
            equation += _term(source.sensitivity, f"{estimate} * {name} / 100")
        else:
            # Between kinds of quantity, even a sensitivity of 1 has a unit, so it is written out.
            is_other_kind = _is_in_other_unit(source, unit) and scale_between(source.unit, unit) is None
            equation += _term(_sensitivity_in(unit, source, draft), name, with_one=is_other_kind)
        own_unit = source.unit or (unit if source.sensitivity in (None, 1, -1) else "")
        entry = {"name": name, "unit": own_unit, "description": _description(source, name), "value": 0.0}
        draft.inputs.append(entry | {"components": [source.component]})
    draft.equations, draft.outputs = [equation], [{"name": result, "unit": unit}]
    return draft.finish()


def _is_relative(source: Source, unit: str) -> bool:
    if not _PER_CENT.fullmatch(source.unit) or source.sensitivity_unit.endswith("%"):
        return False
    if source.unit == "%" and unit.startswith("%"):
        raise Refusal(
            "",
            f"{source.row.label} is in %, and so is the result. Write “% rel” for per cent of the result, "
            "or no unit for percentage points.",
        )
    return True


def _common_unit(sources: list[Source]) -> str:
    """The unit of the result, judged from the sources.

    A source that counts one to one is in the result's unit.
    """
    return next((s.unit for s in sources if s.unit and s.sensitivity in (None, 1, -1)), "")


def _description(source: Source, name: str) -> str:
    cells = source.row.cells
    parts = [] if source.name == name else [source.name]
    if "estimate" in cells:
        parts.append(f"The error of {cells['estimate']} {cells.get('unit', '')}".strip())
    return ". ".join(parts)


def _is_in_other_unit(source: Source, unit: str) -> bool:
    return bool(source.unit) and unit_key(source.unit) != unit_key(unit)


def _sensitivity_in(unit: str, source: Source, draft: Draft) -> float | None:
    """The sensitivity, in `unit` per the source's own unit.

    A sensitivity of 1 between mg and g is a pure number, not 1 g per mg.
    """
    c, label = source.sensitivity, source.row.label
    if not _is_in_other_unit(source, unit) or _PER_CENT.fullmatch(source.unit):
        return c
    scale = scale_between(source.unit, unit)
    if c not in (None, 1, -1):
        if scale not in (None, 1):
            draft.note(f"{label}: its sensitivity is taken to be in {unit} per {source.unit}.")
        return c
    if scale is None and c is None:
        raise Refusal(
            "",
            f"{label} is in {source.unit}, and the result in {unit}. "
            f"Give its sensitivity in {unit} per {source.unit}.",
        )
    draft.note(f"{label}: 1 {source.unit} is taken to change the result by {scale or 1:g} {unit}.")
    return (c or 1) * (scale or 1)


def _term(sensitivity: float | None, error: str, *, with_one: bool = False) -> str:
    c = 1.0 if sensitivity is None else sensitivity
    times = f"{as_typed(abs(c))} * " if with_one or abs(c) != 1 else ""
    return f" {'-' if c < 0 else '+'} {times}{error}"
