"""The rows of a spreadsheet budget as sources of uncertainty."""

import re
from typing import NamedTuple

from labmu.decimals import round_float_error
from labmu.importers.divisors import shape_of, size_of
from labmu.importers.draft import Data, Draft, about
from labmu.importers.spreadsheet_rows import SourceRow
from labmu.metrology.units import unit_factor
from labmu.refusal import Problem, Refusal
from labmu.tables.numerals import parse_quantity

_INFINITE = re.compile(r"(?i)∞|\.?inf\w*\.?|oo|")
# The decimal marks that the sheet’s cells prove.
Marks = set[str | None]


class Source(NamedTuple):
    """`sensitivity` is None where its cell is empty."""

    row: SourceRow
    name: str
    unit: str
    sensitivity: float | None
    sensitivity_unit: str
    component: Data


def decimal_marks(rows: list[SourceRow]) -> Marks:
    figures = [row.cells.get(key, "") for row in rows for key in ("value", "standard", "sensitivity")]
    return {quantity.mark for text in figures if (quantity := parse_quantity(_bare(text)))} - {None}


def sources_of(rows: list[SourceRow], marks: Marks, draft: Draft) -> list[Source]:
    sources: list[Source] = []
    problems: list[Problem] = []
    for row in rows:
        try:
            with about(row.label):
                sources.append(_source(row, marks, draft))
        except Refusal as refusal:
            problems += refusal.problems
    if problems:
        raise Refusal.of(problems[:20])
    if not sources:
        raise Refusal(
            "", "There is no source with a size. Add a row for each source, such as: Balance; 0.05; normal; 2"
        )
    return sources


def _source(row: SourceRow, marks: Marks, draft: Draft) -> Source:
    name, cells = row.name or row.place, row.cells
    size, unit = figure_in(cells.get("value") or cells.get("standard", ""), "value", marks)
    if size < 0:
        raise Refusal("", "The value is the ± size, and cannot be negative. Put the sign in the sensitivity.")
    degrees = cells.get("dof", "")
    dof = None if _INFINITE.fullmatch(degrees) else figure_in(degrees, "degrees of freedom", marks)[0]
    distribution = cells.get("distribution", "")
    if "standard" in cells:
        component: Data = {"distribution": shape_of(distribution) or "normal", "u": size}
    else:
        component = size_of(size, distribution, cells.get("divisor", ""), dof, name[:60], draft)
    kind = "A" if cells.get("type", "").upper().removeprefix("TYPE").strip() == "A" else "B"
    c, per = figure_in(cells["sensitivity"], "sensitivity", marks) if "sensitivity" in cells else (None, "")
    component |= {"dof": dof, "type": kind}
    return Source(row, name, unit or cells.get("unit", ""), c, per, component)


def _bare(text: str) -> str:
    return text.removeprefix("±").removeprefix("+/-").strip()


def figure_in(text: str, what: str, marks: Marks) -> tuple[float, str]:
    if not (quantity := parse_quantity(_bare(text))):
        found = f"“{text[:40]}”" if text else "an empty cell"
        raise Refusal("", f"For its {what} there is {found}. Enter a number, such as 0.25.")
    mark = "," if marks == {","} else "."
    if quantity.is_ambiguous and mark not in text:
        raise Refusal(
            "", f"“{text[:40]}” can be read in two ways. Add a decimal, or leave out the separator."
        )
    return quantity.value(mark), quantity.unit or ""


def scale_between(unit: str, wanted: str) -> float | None:
    """How many of `wanted` one `unit` is, if they are of one kind."""
    factor = unit_factor(unit, wanted) if wanted else None
    return factor and round_float_error(factor)
