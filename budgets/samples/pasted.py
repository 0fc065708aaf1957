"""A pasted table of sample results as rows to look up."""

import re
from typing import Any

from labmu.decimals import as_typed
from labmu.refusal import Refusal
from labmu.tables import Column, Table
from labmu.tables.numerals import parse_quantity
from labmu.tables.options import DECIMALS

HEADINGS = {
    "id": ("id", "sample", "sample id", "sample no", "sample number", "lab id"),
    "method": ("method", "code", "method code", "lims code", "test"),
    "analyte": ("analyte", "measurand", "parameter"),
    "matrix": ("matrix",),
    "qualifier": ("qualifier",),
    "value": ("value", "result"),
    "unit": ("unit", "units"),
    "dilution": ("dilution", "dilution factor"),
    "tested_on": ("tested", "tested on", "date", "analysis date", "date of analysis"),
    "output": ("output",),
    "specification": ("specification", "spec"),
}
KEYS = {heading: key for key, headings in HEADINGS.items() for heading in headings}
INPUT = re.compile(r"inputs?[ .:]+(\w+)", re.IGNORECASE)


def rows_of(table: Table, decimal: str | None) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows, and the headings of the columns that were not used."""
    rows: list[dict[str, Any]] = [{"inputs": {}} for _ in table.row_numbers]
    used: dict[str, Column] = {}
    unused = []
    for column in table.columns:
        heading = column.name.replace(column.unit or "", "").replace("_", " ").strip(" ()[],.:/").casefold()
        if own := INPUT.match(column.name):
            for row, cell in zip(rows, _cells(column, typed=own[1] != "positive"), strict=True):
                row["inputs"] |= {} if cell == "" else {own[1]: cell}
        elif not (key := KEYS.get(heading)):
            unused.append(column.name)
        elif key in used:
            raise Refusal("table", f"“{used[key].name}” and “{column.name}” are both the {key}. Keep one.")
        else:
            used[key] = column
            for row, cell in zip(rows, _cells(column, key in ("dilution", "tested_on")), strict=True):
                row[key] = cell
    if "value" in used:
        for row, cell in zip(rows, results_in(used["value"], decimal), strict=True):
            row["value"] = cell
    if "value" not in used and not any(row["inputs"] for row in rows):
        raise Refusal("table", "No column is headed “Result” or “Value”. Paste the table with its headings.")
    if "value" in used and (unit := used["value"].unit):
        for row in rows:
            row["unit"] = row.get("unit") or unit
    return rows, unused


def results_in(column: Column, decimal: str | None) -> list[Any]:
    """The table's decimal mark holds for its bounds too: among 0,5 and 2,25, “>1.500” is above 1500."""
    cells = _cells(column, typed=True)
    figures = [parse_quantity(text.lstrip("<> ")) for text in column.texts()]
    marks = {DECIMALS[decimal]} if decimal else {each.mark for each in figures if each and each.mark}
    for index, (cell, figure) in enumerate(zip(cells, figures, strict=True)):
        is_bound = isinstance(cell, str) and cell.startswith(("<", ">"))
        if is_bound and figure and figure.is_ambiguous and not figure.unit and len(marks) == 1:
            cells[index] = cell[0] + as_typed(figure.value(*marks))
    return cells


def notes_of(table: Table) -> list[str]:
    """Sample results have no statistics to leave a bound out of."""
    return [note for note in table.notes if "left out of statistics" not in note]


def _cells(column: Column, typed: bool) -> list[Any]:
    """A cell that could not be read stays as it was written, so that its row can say why."""
    texts = column.texts()
    if not typed:
        return texts
    return [text if value is None else value for value, text in zip(column.values, texts, strict=True)]
