"""A mean and a standard deviation below each set of replicates, with no word that says so."""

import math
from functools import lru_cache
from statistics import fmean

from labmu.tables.cells import Row, cell_number
from labmu.tables.layouts.statistic_rows import last_digit
from labmu.tables.shape import Shape

_PROBED_ROWS = 40
_MOST_REPLICATES = 10
_LEAST_RATIO = 5  # of a mean to its s. Below it, four results near zero could fit by chance.

_number = lru_cache(maxsize=2048)(cell_number)


def unnamed_statistics(rows: list[Row], shape: Shape) -> list[Row]:
    """Find the unlabelled rows of mean and s.

    The whole table is searched only if its first rows show the pattern more than once.
    """
    columns = [column for column, kind in shape.value_kinds.items() if kind == "number"][:12]
    if sum(_evidence(rows, index, columns) for index in range(3, min(len(rows), _PROBED_ROWS))) < 2:
        return []
    found = (index for index in range(3, len(rows)) if _evidence(rows, index, columns))
    return [row for index in found for row in rows[index - 1 : index + 1]]


def _evidence(rows: list[Row], index: int, columns: list[int]) -> int:
    """In how many columns this row is the s, and the row before it the mean, of the rows above them."""
    pairs = {
        column: (mean, s)
        for column in columns
        if (mean := _number(rows[index - 1].cells[column])) is not None
        and (s := _number(rows[index].cells[column])) is not None
    }
    telling = {column for column, (mean, s) in pairs.items() if 0 < _LEAST_RATIO * s < abs(mean)}
    for count in range(2, min(index - 1, _MOST_REPLICATES) + 1) if telling else ():
        above = rows[index - 1 - count : index - 1]
        agreeing = {column for column in pairs if _agree(above, column, *pairs[column])}
        if 2 * len(agreeing) > len(pairs):
            return len(agreeing & telling)
    return 0


def _agree(above: list[Row], column: int, mean: float, s: float) -> bool:
    """Whether the mean and s match the rows above, within the rounding of the replicates."""
    values = [value for row in above if (value := _number(row.cells[column])) is not None]
    if len(values) < len(above) or not all(abs(value) < 1e100 for value in values):
        return False
    rounding, centre = 2 * min(last_digit(row.cells[column]) for row in above), fmean(values)
    spread = math.dist(values, [centre] * len(values)) / math.sqrt(len(values) - 1)
    return abs(centre - mean) <= rounding and abs(spread - s) <= rounding
