"""A test report's rows as a table of text, and back."""

import csv
import datetime
import io
from collections.abc import Iterable, Mapping
from typing import Any

from budgets.models import Method
from budgets.models.specification import Specification
from budgets.samples.customer_reports.drafts import naming
from budgets.samples.pasted import results_in
from labmu.decimals import as_typed
from labmu.metrology.schema import did_you_mean
from labmu.refusal import Refusal, within
from labmu.tables import Column, Table, read_number

TITLES = {
    **{name: name.capitalize() for name in ("sample", "description", "method", "analyte", "matrix")},
    "value": "Result",
    **{name: name.capitalize() for name in ("unit", "dilution", "specification", "provider", "output", "id")},
    **{f"{name}_on": name.capitalize() for name in ("sampled", "received", "tested")},
}
FIELDS = {spelt: name for name, title in TITLES.items() for spelt in (title.lower(), name.replace("_", " "))}
FIELDS["date"] = "tested_on"
# A column “Input m” holds a row's inputs["m"], and “Specification upper” a limit that comes with the row.
NESTED = {"input": "inputs", "specification": "specification"}
BETWEEN_NUMBERS = "|"


def as_table(rows: Iterable[Mapping[str, Any]]) -> str:
    methods, specifications = Method.objects.in_bulk(), Specification.objects.in_bulk()
    lines = [_cells(row, methods, specifications) for row in rows]
    used = dict.fromkeys(title for cells in lines for title, text in cells.items() if text)
    titles = dict.fromkeys(["Sample", *(title for title in TITLES.values() if title in used), *used])
    text = io.StringIO()
    writer = csv.DictWriter(text, titles, delimiter=";", extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(lines)
    return text.getvalue()


def rows_in(table: Table, decimal: str | None) -> list[dict[str, Any]]:
    keys = [_keys_of(column) for column in table.columns]
    if len(set(keys)) < len(keys):
        raise Refusal("results", "Two columns mean the same. Remove one of them.")
    if missing := [TITLES[name] for name in ("sample", "method") if (name, "") not in keys]:
        raise Refusal("results", f"The first line must name the columns. Add {', '.join(missing)}.")
    rows: list[dict[str, Any]] = [{} for _ in table.row_numbers]
    for (key, inner), column in zip(keys, table.columns, strict=True):
        values = results_in(column, decimal) if key == "value" else column.values
        for position, (text, value) in enumerate(zip(column.texts(), values, strict=True)):
            with within(f"results.{position}"):
                if text.strip():
                    _put(rows[position], key, inner, text.strip(), value)
            if key == "value" and column.unit:
                rows[position].setdefault("unit", column.unit)
    for position, row in enumerate(rows):
        if missing := [TITLES[name] for name in ("sample", "method") if name not in row]:
            raise Refusal(f"results.{position}", f"Fill in {', '.join(missing)}, or remove the line.")
    return rows


def _cells(
    row: Mapping[str, Any], methods: Mapping[int, Method], specifications: Mapping[int, Specification]
) -> dict[str, str]:
    if method := methods.get(row.get("method_id") or 0):
        row = {**row, **naming(method)}
    cells = {title: _text(row.get(key)) for key, title in TITLES.items()}
    if qualifier := row.get("qualifier"):
        cells["Result"] = qualifier + (cells["Result"] or "LOQ")
    if isinstance(named := row.get("specification"), int):
        cells["Specification"] = specifications[named].name
    for title, key in NESTED.items():
        if isinstance(inner := row.get(key), Mapping):
            cells.pop(title.capitalize(), None)
            cells |= {f"{title.capitalize()} {name}": _text(value) for name, value in inner.items()}
    return cells


def _keys_of(column: Column) -> tuple[str, str]:
    title = column.name.strip()
    if column.unit:
        title = title.removesuffix(f"({column.unit})").removesuffix(f"[{column.unit}]").strip()
    first, _, inner = title.partition(" ")
    if inner and first.lower() in NESTED:
        return NESTED[first.lower()], inner.strip()
    if field := FIELDS.get(title.lower().replace("_", " ")):
        return field, ""
    hint = (
        did_you_mean(title, TITLES.values()) or f" Name them in the first line: {', '.join(TITLES.values())}."
    )
    raise Refusal("results", f"“{title}” is not a column of a test report.{hint}")


def _put(row: dict[str, Any], key: str, inner: str, text: str, value: Any) -> None:
    if key == "specification" and key in row and not (inner and isinstance(row[key], dict)):
        raise Refusal(key, "Name a specification or give its limits, but not both.")
    if inner:
        row.setdefault(key, {})[inner] = _inner_value(inner, text, value)
    elif key.endswith("_on"):
        if not isinstance(value, datetime.date):
            raise Refusal(key, f"“{text}” is not read as a date. Write this column’s dates as 2026-01-31.")
        row[key] = value
    else:
        row[key] = value if key == "value" or (key == "dilution" and isinstance(value, float)) else text


def _inner_value(name: str, text: str, value: Any) -> Any:
    if name in ("positive", "rule"):
        return text
    if name == "inclusive":
        return {"true": True, "false": False}.get(text.lower(), text)
    if BETWEEN_NUMBERS in text:
        return [read_number(part) for part in text.split(BETWEEN_NUMBERS)]
    return value if isinstance(value, float) else read_number(text)


def _text(value: Any) -> str:
    if isinstance(value, list):
        return BETWEEN_NUMBERS.join(map(_text, value))
    return as_typed(value) if isinstance(value, float) else "" if value is None else str(value)
