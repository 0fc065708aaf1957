"""What an import's preview shows: a few rows of the table, and the figures and plot of each series."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from math import fsum, sqrt
from statistics import median
from typing import Any

from budgets.models import Series
from budgets.qc.imports.concerns.concern import listed
from budgets.qc.imports.mapped import BadCell
from budgets.qc.imports.plan import SeriesPlan
from budgets.rendering.figures import UNDEFINED, significant, to_place_of
from labmu.decimals import as_typed
from labmu.metrology.schema import LARGEST
from labmu.metrology.statistics import mean, sd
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


PLOT_WIDTH, PLOT_HEIGHT = 140, 26
_MARGIN, _MOST_POINTS = 3, 120
_FAR = 6 * 1.4826  # standard deviations, from the median absolute deviation
_FEWEST_FOR_AN_OUTLIER = 6
_Kind = Series.Kind
_RATIOS = {_Kind.PROFICIENCY: "% of assigned", _Kind.SPIKE: "% recovery"}


@dataclass(frozen=True)
class SeriesRow:
    """Of all the table's results for it, stored before or not. `points` is an SVG path of their plot."""

    plan: SeriesPlan
    n: int
    mean: str
    s: str
    unit: str
    points: str
    remarks: list[str]


def series_rows(plans: Iterable[SeriesPlan]) -> list[SeriesRow]:
    """Those with a warning come first, then those with a remark."""
    return sorted(map(_row, plans), key=lambda row: (not row.plan.warnings, not row.remarks))


def gathered_warnings(plans: Sequence[SeriesPlan]) -> list[str]:
    """One paragraph for each kind of warning, however many series have it."""
    by_label = defaultdict(list)
    for plan in plans:
        for label, text in plan.warnings.items():
            by_label[label].append((plan.series.name, text))
    paragraphs = []
    for label, ((name, text), *others) in by_label.items():
        more = f" {len(others):,} more series {'have' if others[1:] else 'has'} this warning, “{label}”."
        paragraphs.append(f"{name}: {text}" + more * bool(others) if len(plans) > 1 else text)
    return paragraphs


def gathered_notes(notes: Iterable[tuple[str, str]], everyone: int) -> list[str]:
    """Each text once, after the names that it holds for."""
    names = defaultdict(list)
    for name, text in notes:
        names[text].append(name)
    return [text if len(own) == everyone else f"{listed(own, 8)}: {text}" for text, own in names.items()]


def _row(plan: SeriesPlan) -> SeriesRow:
    rows, kind = plan.part.rows, plan.series.kind
    values = [value for value in _plotted(plan) if abs(value) < LARGEST]
    s = _within_samples(plan) if kind == _Kind.REPLICATES else sd(values) if len(values) > 1 else None
    centre = (
        UNDEFINED if not values else to_place_of(mean(values), s, 2) if s else significant(mean(values), 4)
    )
    remarks = []
    if censored := sum(row.figures[0] is None for row in rows):
        remarks.append(f"{censored:,} censored or not a number")
    if kind != _Kind.REPLICATES and (far := _far_out(values)):
        remarks.append(f"{far:,} far from the others")
    unit = _RATIOS.get(_Kind(kind), plan.series.results_unit)
    return SeriesRow(plan, len(rows), centre, significant(s, 2), unit, _points(values), remarks)


def _plotted(plan: SeriesPlan) -> list[float]:
    """Spikes and PT samples are at many levels, so their recoveries say more than their values."""
    rows, kind = plan.part.rows, plan.series.kind
    if kind == _Kind.PROFICIENCY:
        return [100 * row.result / row.assigned for row in rows if row.assigned]
    rows = [row for row in rows if row.value is not None]
    if kind == _Kind.SPIKE:
        return [100 * (row.value - (row.unspiked or 0)) / row.added for row in rows]
    return [row.value for row in rows]


def _within_samples(plan: SeriesPlan) -> float | None:
    groups = defaultdict(list)
    for row in plan.part.rows:
        if row.value is not None and abs(row.value) < LARGEST:
            groups[row.position if len(plan.part.columns) > 1 else row.group].append(row.value)
    repeated = [group for group in groups.values() if len(group) > 1]
    dof = sum(len(group) - 1 for group in repeated)
    return sqrt(fsum(sd(group) ** 2 * (len(group) - 1) for group in repeated) / dof) if dof else None


def _far_out(values: list[float]) -> int:
    if len(values) < _FEWEST_FOR_AN_OUTLIER:
        return 0
    middle = median(values)
    limit = max(_FAR * median(abs(value - middle) for value in values), 0.1 * abs(middle))
    return sum(abs(value - middle) > limit for value in values) if limit else 0


def _points(values: list[float]) -> str:
    """In the table's order. Of a long series, each stretch keeps its lowest and its highest result."""
    if not values:
        return ""
    if len(values) > _MOST_POINTS:
        step = -(-2 * len(values) // _MOST_POINTS)
        stretches = (values[start : start + step] for start in range(0, len(values), step))
        values = [end for stretch in stretches for end in (min(stretch), max(stretch))]
    low, high = min(values), max(values)
    across, up = PLOT_WIDTH - 2 * _MARGIN, PLOT_HEIGHT - 2 * _MARGIN
    return "".join(
        f"M{_MARGIN + across * (index + 0.5) / len(values):.1f} "
        f"{_MARGIN + up * ((high - value) / (high - low) if high > low else 0.5):.1f}h0"
        for index, value in enumerate(values)
    )
