"""Comparing a spreadsheet's own total with the u that its sources give."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from labmu.importers.spreadsheet_rows import SourceRow
from labmu.importers.spreadsheet_sources import Marks, figure_in, scale_between
from labmu.importers.spreadsheet_totals import Sorted, is_named_like_a_total
from labmu.metrology import ModelDocument, evaluate
from labmu.metrology.rounding import significant
from labmu.refusal import Refusal

# A sheet adds up figures that it has rounded.
_ROUNDING = 0.02
_MOST_TOTALS = 3  # u, k and U


class _Total(NamedTuple):
    u: float
    last_place: float
    written: str


def cross_check(document: ModelDocument, rows: Sorted, marks: Marks) -> Iterator[str]:
    """Notes on the sheet's total. A row that may be either a total or a source is refused."""
    result = evaluate(document, simulate=False)
    output = result.outputs[0]
    ours = f"{significant(output.u, 3)} {output.unit}".strip()
    agrees = False
    for row in filter(None, (rows.result, rows.combined)):
        total = _total_in(row, output.unit, output.value, marks)
        if total and abs(total.u - output.u) <= max(total.last_place, _ROUNDING * output.u):
            agrees = True
            yield f"{row.label}, is the sheet’s own u, {total.written}. LabMU agrees: {ours}."
        elif row is rows.result and row.has("value", "standard"):
            raise Refusal(
                "",
                f"{row.label}, is written like a result, but the rows above it combine to {ours}. If it is "
                "a source, fill in its cells like those of the other sources. If it is the result, remove "
                "its size.",
            )
        elif total:
            yield (
                f"{row.label}, has u = {total.written}, but its sources give {ours}. Look for a "
                "correlation, a missing row or a mistake in the sheet."
            )
        else:
            yield f"{row.label}, is taken as the result, not as a source."
    if not (agrees or rows.result):
        shares = {each.name: each.share or 0 for each in output.contributions}
        sizes = [math.sqrt(shares.get(entry.name, 0)) for entry in document.inputs[1:]]
        yield from _unnamed_totals(rows.sources, sizes, has_total=bool(rows.combined))


def _unnamed_totals(sources: list[SourceRow], sizes: list[float], has_total: bool) -> Iterator[str]:
    """Closing rows that are as large as u or U of the rows above them. `sizes` are in proportion to u."""
    for first in range(max(2, len(sources) - _MOST_TOTALS), len(sources)):
        u, row, foot = math.hypot(*sizes[:first]), sources[first], sizes[first:]
        is_u, is_U = (bool(u) and math.isclose(foot[0], k * u, rel_tol=_ROUNDING) for k in (1, 2))
        ends_with_U = len(foot) > 1 and any(math.isclose(foot[-1], k * u, rel_tol=_ROUNDING) for k in (1, 2))
        is_named = is_named_like_a_total(row)
        if is_U and (is_named or has_total):
            raise Refusal(
                "",
                f"{row.label}, is twice the rows above it combined. "
                "If it is the sheet’s U, remove it. If it is a source, move it up.",
            )
        if is_u and (len(foot) == 1 or ends_with_U or is_named):
            found = f"{row.label}, equals the rows above it combined."
            if is_named or ends_with_U or has_total or not row.has("divisor", "sensitivity"):
                raise Refusal("", f"{found} If it is a total, remove it. If it is a source, move it up.")
            yield f"{found} It is counted as a source. If it is the sheet’s result, remove it."


def _total_in(row: SourceRow, unit: str, value: float, marks: Marks) -> _Total | None:
    """The row's total in the result's unit, or None if it has no figure that converts to that unit."""
    key = next((key for key in ("contribution", "standard", "value") if row.has(key)), "")
    try:
        figure, written_in = figure_in(row.cells.get(key, ""), "u", marks)
    except Refusal:
        return None
    if key == "contribution":
        written_in = written_in or row.cells.get("contribution_unit", "")
    written_in = written_in or row.cells.get("unit", "") or unit
    scale = (
        1
        if written_in == unit
        else abs(value) / 100
        if written_in == "%"
        else scale_between(written_in, unit)
    )
    if not scale:
        return None
    # One in the last digit, as a total may be rounded up.
    last_place = 10.0 ** min(int(Decimal(repr(figure)).normalize().as_tuple().exponent), 0)
    return _Total(figure * scale, min(last_place, figure / 10) * scale, f"{figure:g} {written_in}".strip())
