"""Rows such as Mean and Sd among the results, whichever column names them."""

import re
from collections.abc import Iterable

from labmu.tables.cells import Cell, Row, cell_number, cell_text
from labmu.tables.shape import Shape
from labmu.tables.vocabulary import statistic_named, summary_kind

_REPLICATE_NUMBER = re.compile(r"(?:(?:rep\w*|run|inj\w*|#)\W*)?\d{1,3}(?: ?(?:of|/) ?\d+)?|", re.IGNORECASE)
_MOST_REPLICATES = 30
_CHECKED_MEANS = 20


def statistic_rows(rows: list[Row], texts: Iterable[str], shape: Shape) -> list[Row]:
    """Find the rows of statistics. `texts` has the distinct words of the rows.

    “Max”, “SD” and “Media” are also names, initials and levels. So one word is not enough: its column must
    show that it names statistics.
    """
    labels = {text: kind for text in texts if (kind := statistic_named(text))}
    marked = [row for row in rows if not labels.keys().isdisjoint(row.cells)] if labels else []
    columns = {column for row in marked for column, cell in enumerate(row.cells) if cell in labels}
    found: dict[int, Row] = {}
    for column in sorted(columns):
        kinds = [labels.get(cell_text(row.cells[column]), "") for row in rows]
        if _names_statistics(rows, column, kinds, shape):
            found |= {row.number: row for row in _to_skip(rows, column, kinds, shape)}
    return sorted(found.values(), key=lambda row: row.number)


def _names_statistics(rows: list[Row], column: int, kinds: list[str], shape: Shape) -> bool:
    if {"mean", "spread"} <= set(kinds) and not _may_be_initials(rows, column):
        return True
    others = {cell_text(row.cells[column]) for row, kind in zip(rows, kinds, strict=True) if not kind}
    if any(others) and all(map(_REPLICATE_NUMBER.fullmatch, others)) and _has_other_numbers(column, shape):
        return True
    means = [index for index, kind in enumerate(kinds) if kind == "mean"][:_CHECKED_MEANS]
    return 2 * sum(_is_mean_of_above(rows, index, column, shape) for index in means) > len(means)


def _may_be_initials(rows: list[Row], column: int) -> bool:
    """Whether the labels may be people's initials.

    “MW” and “SD” beside “JK” are people, unless their numbers show otherwise.
    """
    return all(len(text := cell_text(row.cells[column])) in (2, 3) and text.isalpha() for row in rows)


def _has_other_numbers(column: int, shape: Shape) -> bool:
    return any(kind == "number" and index != column for index, kind in shape.value_kinds.items())


def _is_mean_of_above(rows: list[Row], index: int, label: int, shape: Shape) -> bool:
    """Whether most of its numbers are the mean of two or more rows above it, to the digits that it shows."""
    above = rows[max(0, index - _MOST_REPLICATES) : index]
    own = {
        column: number
        for column, kind in shape.value_kinds.items()
        if kind == "number" and column != label and (number := cell_number(rows[index].cells[column]))
    }

    def agrees(column: int, count: int) -> bool:
        values = [value for row in above[-count:] if (value := cell_number(row.cells[column])) is not None]
        tolerance = last_digit(rows[index].cells[column])
        return len(values) > 1 and abs(sum(values) / len(values) - own[column]) <= tolerance

    return any(
        2 * sum(agrees(column, count) for column in own) > len(own) for count in range(2, len(above) + 1)
    )


def last_digit(cell: Cell) -> float:
    decimals = re.search(r"[.,](\d+)", cell_text(cell))
    return 0.6 * 10 ** -min(len(decimals[1]), 9) if decimals else 0.5


def _to_skip(rows: list[Row], column: int, kinds: list[str], shape: Shape) -> list[Row]:
    """The rows to skip.

    A mean is kept if the file has no single result of its sample, because the mean is then the result.
    """
    texts = [
        index for index in range(len(rows[0].cells)) if index != column and index not in shape.value_kinds
    ]
    singles = [row for row, kind in zip(rows, kinds, strict=True) if not kind]
    name_at = next((index for index in texts if any(row.cells[index] for row in rows[:50])), None)
    measured = {row.cells[name_at] for row in singles} if name_at is not None else set()
    skipped: list[Row] = []
    for index, (row, kind) in enumerate(zip(rows, kinds, strict=True)):
        name = row.cells[name_at] if name_at is not None else ""
        if kind == "mean":
            stands_alone = any(map(str.isalnum, cell_text(name))) and name not in measured
            skip = bool(singles) and not (stands_alone and not _is_mean_of_above(rows, index, column, shape))
        else:
            follows = bool(skipped) and skipped[-1] is rows[index - 1]
            skip = bool(kind) or (follows and summary_kind(cell_text(row.cells[column])) is not None)
        if skip:
            skipped.append(row)
    return skipped
