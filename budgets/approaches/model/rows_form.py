"""An input's table, as it is pasted and as it is shown for correcting."""

import csv
import io
from collections.abc import Sequence
from dataclasses import replace

from budgets.models import TableRow
from labmu.decimals import as_typed
from labmu.metrology.model.document import MOST_ROWS
from labmu.refusal import Refusal
from labmu.tables import Ambiguity, Column, ReadOptions, Table, read_table

Rows = list[tuple[str, list[float]]]
_LABEL = "Label"


def rows_text(rows: Sequence[TableRow]) -> str:
    if not rows:
        return ""
    width, labelled = max(len(row.values) for row in rows), any(row.label for row in rows)
    names = [f"Reading {n + 1}" for n in range(width)] if width > 1 else ["Value"]
    lines = [[_LABEL, *names], *([row.label, *map(as_typed, row.values)] for row in rows)]
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        line if labelled else line[1:] for line in lines
    )
    return text.getvalue().rstrip("\n")


def read_rows(text: str, *, first_column: str = "", decimal: str = "") -> Rows:
    """A label or none, then one value or several readings. `first_column` is "label", "value" or unsaid."""
    if not text.strip():
        return []
    table = _read(text, ReadOptions(decimal=decimal or None))
    if len(table.row_numbers) > MOST_ROWS:
        raise Refusal("table", f"A table can have {MOST_ROWS} rows at most. Split it into two inputs.")
    _refuse_skipped_lines(text, table)
    columns, labels = table.columns, [""] * len(table.row_numbers)
    if _starts_with_labels(columns, first_column):
        columns, labels = columns[1:], columns[0].texts()
    for column in columns:
        _refuse_words(column, table.row_numbers)
    rows = []
    for index, (line, label) in enumerate(zip(table.row_numbers, labels, strict=True)):
        if not (values := [c.values[index] for c in columns if c.values[index] is not None]):
            raise Refusal("table", f"Line {line} has no value. Enter one, or remove the line.")
        rows.append((label, values))
    return rows


def _read(text: str, options: ReadOptions) -> Table:
    try:
        return read_table(text, options)
    except Ambiguity as ambiguity:
        question = ambiguity.questions[0]
        if question.option == "date_order" and not options.date_order:  # a label is kept as it is written
            return _read(text, replace(options, date_order=question.choices[0][0]))
        if question.option == "decimal":
            raise Refusal("decimal", f"{question.question} Choose the decimal mark.") from None
        raise Refusal("table", f"{question.question} Copy the cells from a spreadsheet instead.") from None
    except Refusal as refusal:
        raise Refusal("table", refusal.problems[0].message) from None


def _refuse_skipped_lines(text: str, table: Table) -> None:
    """The reader passes over titles and totals. Here a row that is left out would change a sum unseen."""
    read = set(table.row_numbers)
    skipped = [n for n, line in enumerate(text.splitlines(), 1) if line.strip(" \t;,") and n not in read]
    if skipped and skipped[0] < min(read) and any(not c.name.startswith("Column ") for c in table.columns):
        del skipped[0]
    if skipped:
        raise Refusal(
            "table",
            f"Line {skipped[0]} does not read as a row of data. Remove it, or give it another label: "
            "paste only the rows, under one line of column names at most.",
        )


def _starts_with_labels(columns: list[Column], said: str) -> bool:
    first = columns[0]
    if said or len(columns) == 1:
        return said == "label"
    if first.type != "number" or first.name == _LABEL:
        return True
    if all(value is None or value.is_integer() for value in first.values):
        raise Refusal(
            "first_column",
            "The first column holds whole numbers, which may be labels, such as days, or readings. "
            "Choose which they are.",
        )
    return False


def _refuse_words(column: Column, lines: list[int]) -> None:
    for line, text, value in zip(lines, column.texts(), column.values, strict=True):
        if text.strip() and not isinstance(value, float):
            raise Refusal(
                "table",
                f"“{text}” on line {line} is not a number. Correct it or empty its cell. "
                "Only the first column can hold labels.",
            )
