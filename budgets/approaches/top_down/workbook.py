"""A top-down budget's sheets: one for each range, and one for each of its components."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from budgets.approaches.top_down.kinds import AnyKind, kinds_in
from budgets.approaches.top_down.kinds.data_sheet import write_left_out
from budgets.approaches.top_down.report.ranges import ROLES
from budgets.rendering.workbook.formulas import WELCH, Final, Term, dof_figure, expanded, welch, welch_part
from budgets.rendering.workbook.sheets import Book, Cell, Content, Figure, Formula, Note, Page, span
from labmu.metrology import TopDownDocument, TopDownResult
from labmu.metrology.model.correlations import linked_sets
from labmu.metrology.top_down.budget import range_budget
from labmu.metrology.top_down.comparison import is_for_comparison
from labmu.metrology.top_down.document import Range
from labmu.metrology.top_down.lines import Line
from labmu.metrology.top_down.result import Curve, RangeResult
from labmu.metrology.top_down.selection import shared_sources

WEIGHT, SIZE, KEPT = 1, 2, 3


def write_selection(
    page: Page, part: Range, lines: Sequence[Line], terms: Sequence[Term]
) -> list[tuple[Cell, Cell]]:
    """For each component, the weight of its variance, and 1 or 0 for whether the one-third rule keeps it."""
    page.heading("What is counted (CALA P19-02, A1.6.1)")
    page.header("Component", "Weight of u²", "Size compared", "Kept (1 or 0)", Note("Why"))
    first = page.next_row

    def at(i: int, column: int) -> Cell:
        return Cell(page.name, first + i, column)

    overlaps = _overlaps(part, lines)
    largest = f"MAX({at(0, SIZE).to(at(len(lines) - 1, SIZE))})"
    for i, line in enumerate(lines):
        members = next((members for members in overlaps if i in members), [i])
        weight, why = _weight(part, lines, terms, i, members)
        pool = members if part.counted_twice == "pool" else [i]
        size = Formula(f"SQRT({page.book.total([f'{at(j, WEIGHT)}*{terms[j].u}^2' for j in pool])})")
        # Exactly a third stays, however the division rounds.
        kept = Formula(f"IF(3*{at(i, SIZE)}<{largest}*(1-1E-12),0,1)" if part.drop_below_third else "1")
        third = "Dropped if under a third of the largest." if part.drop_below_third else ""
        page.row(line.name, weight, size, kept, Note(f"{why} {third}".strip()))
    return [(at(i, WEIGHT), at(i, KEPT)) for i in range(len(lines))]


def _overlaps(part: Range, lines: Sequence[Line]) -> list[list[int]]:
    matrix = np.identity(len(lines))
    candidates = [i for i, line in enumerate(lines) if not is_for_comparison(line)]
    for i, j in combinations(candidates if part.counted_twice != "keep" else [], 2):
        matrix[i, j] = matrix[j, i] = bool(shared_sources(lines[i], lines[j]))
    return linked_sets(matrix)


def _weight(
    part: Range, lines: Sequence[Line], terms: Sequence[Term], i: int, members: Sequence[int]
) -> tuple[Content, str]:
    if is_for_comparison(lines[i]):
        return 0, "Only for comparison."
    if len(members) == 1:
        return 1, ""
    if part.counted_twice == "pool" and lines[i].role == "bias":
        return Formula(f"1/{len(members)}"), "Counted twice: biases are pooled equally."
    if part.counted_twice == "pool":
        dofs, n = ",".join(str(terms[j].dof) for j in members), len(members)
        return Formula(
            f"IF(COUNT({dofs})={n},{terms[i].dof}/SUM({dofs}),1/{n})"
        ), "Counted twice: pooled by ν."
    if not all(shared_sources(lines[a], lines[b]) for a, b in combinations(members, 2)):
        return Figure(
            int(lines[i].counts)
        ), "Not a formula: LabMU’s choice among sources that partly overlap."
    wins = ",".join(f"{terms[i].u}{'>' if j < i else '>='}{terms[j].u}" for j in members if j != i)
    return Formula(f"IF(AND({wins}),1,0)"), "Counted twice: the larger stays."


ROLE, SQUARE, WELCH_PART = 1, 2, 3
FRACTION = "relative, as a fraction"


class RangeCells(NamedTuple):
    title: str
    unit: str
    u: Cell
    dof: Cell
    k: Cell
    U: Cell


def write_top_down(book: Book, document: TopDownDocument, result: TopDownResult) -> Iterator[Final]:
    for cells, figures in zip(write_ranges(book, document, result), result.ranges, strict=True):
        yield Final(f"{cells.title}: u", cells.u, figures.u, cells.unit)
        yield Final(f"{cells.title}: ν", cells.dof, figures.dof)
        yield Final(f"{cells.title}: k", cells.k, figures.k)
        yield Final(f"{cells.title}: U", cells.U, figures.U, cells.unit)
    if result.curve:
        write_curve(book, result.curve)


def write_ranges(book: Book, document: TopDownDocument, result: TopDownResult) -> Iterator[RangeCells]:
    for number, (part, figures) in enumerate(zip(document.ranges, result.ranges, strict=True), 1):
        bounds = [f"{word} {x:.10g}" for word, x in (("from", part.start), ("to", part.to)) if x is not None]
        title = f"Range {number}" + (f", {' '.join(bounds)} {document.unit}".rstrip() if bounds else "")
        unit = FRACTION if part.basis == "relative" else document.unit
        page = book.page(f"Range {number}", f"{title} ({unit})" if unit else title)
        lines = range_budget(document, part).lines
        kinds = enumerate(kinds_in(document, part, figures), 1)
        own = [_component(book.page(f"Data {number}.{i}", kind.row.name), kind) for i, kind in kinds]
        terms = _converted(page, part, lines, own, figures)
        total = _combined(page, document, lines, terms, write_selection(page, part, lines, terms), figures)
        k, U = expanded(page, document.coverage, total, figures.k, figures.U)
        if document.default_U:
            default = page.step("Default U", document.default_U, "As a fraction of the result")
            if part.basis == "relative":
                page.step("U that is reported", Formula(f"MAX({U},{default})"), "The larger of the two")
            else:
                page.step(
                    "The default is reported above", Formula(f"{U}/{default}"), "The level at which they meet"
                )
        yield RangeCells(title, unit, *total, k, U)


def write_curve(book: Book, curve: Curve) -> tuple[Cell, Cell]:
    """The cells of s0 and s1."""
    page = book.page("Curve", "The curve through the ranges: u(x) = √(s0² + (s1 x)²)")
    page.steps()
    how = "Not a formula: fitted by LabMU to the ranges’ u"
    s0, s1 = (page.step(name, Figure(x), how) for name, x in (("s0", curve.s0), ("s1", curve.s1)))
    k = page.step("Coverage factor k", Figure(curve.k), "Not a formula: LabMU’s k for the whole curve")
    page.header("Level x", "u of the range", "u on the curve", "U on the curve")
    for point in curve.points:
        fitted = Formula(f"SQRT({s0}^2+({s1}*{page.at(0)})^2)")
        page.row(point.level, Figure(point.u), fitted, Formula(f"{k}*{page.at(2)}"))
    return s0, s1


def _component(page: Page, kind: AnyKind) -> Term:
    basis = FRACTION if kind.relative else f"absolute, in {kind.sizes.unit or 'the unit of the results'}"
    page.paragraph(f"{kind.given.TITLE}. Its u is {basis}. {kind.given.source}".strip())
    term = kind.write_sheet(page)
    write_left_out(page, kind.given)
    return term


def _converted(
    page: Page, part: Range, lines: Sequence[Line], own: Sequence[Term], figures: RangeResult
) -> list[Term]:
    level = page.row("Level, at which a basis is converted", part.level)[1] if part.level else None
    page.heading("Components")
    page.header(
        "Component", "Its basis", "u in its basis", f"u, {part.basis}", "LabMU’s u", "ν", Note("Sheet")
    )
    terms = []
    for line, term, shown in zip(lines, own, figures.components, strict=True):
        conversion = (
            "" if line.basis == part.basis else f"{'*' if line.basis == 'relative' else '/'}ABS({level})"
        )
        u = Formula(f"{page.at(2)}{conversion}")
        cells = page.row(line.name, line.basis, term.u, u, Figure(shown.u), term.dof, Note(term.u.sheet))
        terms.append(Term(cells[3], cells[5]))
    return terms


def _combined(
    page: Page,
    document: TopDownDocument,
    lines: Sequence[Line],
    terms: Sequence[Term],
    selected: Sequence[tuple[Cell, Cell]],
    figures: RangeResult,
) -> Term:
    only_precision = document.coverage.dof_from == "precision"
    counted = [
        f"{weight}*{kept}"
        for line, (weight, kept) in zip(lines, selected, strict=True)
        if line.role == "precision"
    ]
    page.heading("Variances")
    page.header("Component", "Role", "u² counted", "u⁴ / ν", "u² counted for ν")
    rows = []
    for line, term, (weight, kept) in zip(lines, terms, selected, strict=True):
        square, for_dof = f"{weight}*{kept}*{term.u}^2", str(page.at(SQUARE))
        if only_precision:
            # If the one-third rule has dropped them all, they still give ν.
            all_dropped = f"IF({page.book.total(counted)}=0,{weight}*{term.u}^2,{for_dof})"
            for_dof = all_dropped if line.role == "precision" else "0"
        part = welch_part(f"SQRT({page.at(4)})", term.dof)
        rows.append(page.row(line.name, line.role, Formula(square), part, Formula(for_dof)))
    page.steps("Result")
    for role, symbol, _ in ROLES:
        if any(line.role == role for line in lines):
            of_role = Formula(f'SQRT(SUMIF({span(rows, ROLE)},"{role}",{span(rows, SQUARE)}))')
            page.step(
                symbol, of_role, f"Root sum of squares of the role “{role}”", Figure(figures.u_of(role))
            )
    total = Formula(f"SQRT(SUM({span(rows, SQUARE)}))")
    u = page.step("Combined standard uncertainty u", total, "√Σuᵢ² (CALA P19-02, 6.3)", Figure(figures.u))
    how = "Of the precision components alone (CALA P19-02, 6.4)" if only_precision else WELCH
    dof = welch(f"SQRT(SUM({span(rows, 4)}))", span(rows, WELCH_PART))
    return Term(u, page.step("Effective degrees of freedom ν", dof, how, dof_figure(figures.dof)))
