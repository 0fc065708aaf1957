"""The few rows of a table that its preview shows."""

from collections.abc import Container
from typing import Any

from budgets.imports.mapped import BadCell
from labmu.decimals import as_typed
from labmu.tables import Column, Table

FIRST_ROWS = 3


def shown_rows(
    table: Table, chosen: Container[int] | None, bad: BadCell | None
) -> tuple[list[int], list[list[dict[str, Any]]]]:
    """The rows' numbers, and each column's cells in them. `chosen` are the numbers of the rows to import.

    A refused row comes first. Then the first rows, some with censored or unreadable cells, and the last.
    """
    rows = [index for index, number in enumerate(table.row_numbers) if not chosen or number in chosen]
    shown = {*rows[:FIRST_ROWS], *rows[-1:]}
    for odd in ("censored", "unreadable"):
        shown.update(
            sorted({i for column in table.columns for i in getattr(column, odd)}.intersection(rows))[:1]
        )
    refused = [index for index in rows if bad and table.row_numbers[index] == bad.row]
    order = [*refused, *sorted(shown.difference(refused))]
    cells = [
        [_cell(column, i) | {"refused": i in refused and bad and column.name == bad.column} for i in order]
        for column in table.columns
    ]
    return [table.row_numbers[index] for index in order], cells


def _cell(column: Column, index: int) -> dict[str, Any]:
    value = column.values[index]
    text = as_typed(value) if isinstance(value, float) else str(value or "")
    return {
        "text": column.censored.get(index) or column.unreadable.get(index) or text,
        "censored": index in column.censored,
        "unreadable": index in column.unreadable,
    }
