"""The sheets that all fits share: the vessels' data, and the steps of weighted least squares."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from budgets.approaches.assays.formulas import exact_high, exact_low
from budgets.rendering.workbook.sheets import NONE, Book, Cell, Figure, Formula, Page, Row, Table, column_of
from labmu.metrology.assays.dose_response import Document
from labmu.metrology.assays.dose_response.document import MeasuredResponse, QuantalCount

STEPS = 10
# Lengths of a step, in standard errors. The first is not taken, so unchanged data keep LabMU's own estimate.
NEAR, SOLVED = "1E-5", "0.001"


class OnLogScale(NamedTuple):
    """log₁₀ of an effect concentration and of its interval. They mean something only if `holds` does."""

    value: Cell
    middle: Cell
    half_width: Cell
    holds: str


class Linearised(NamedTuple):
    """The table has `weight`, `residual`, and the derivative by each parameter under that parameter's key.

    `variance` is that of a residual of weight 1.
    """

    table: Table
    variance: str = "1"


class Solution(NamedTuple):
    """The last pass. `matrix` is Σ w JᵀJ, and `solved` is a condition."""

    parameters: dict[str, Cell]
    curve: Linearised
    matrix: list[list[Cell]]
    inverse: list[list[Cell]]
    solved: str


Curve = Callable[[Page, Mapping[str, Cell]], Linearised]
Estimator = Callable[[Page, float], OnLogScale]


def write_solution(book: Book, page: Page, start: Mapping[str, tuple[str, float]], curve: Curve) -> Solution:
    """`start` has each parameter's name and LabMU's estimate. The last pass is on `page`."""
    names = {key: name for key, (name, _) in start.items()}
    steps = book.page("Iterations", "The fit’s iterations, which follow a change to the data")
    steps.paragraph(
        "Each pass is laid out as the sheet Fit is, and hands its next estimates on. While the data are "
        "unchanged the start already solves the equations, so all passes are the same. If a change is too "
        "large for these passes, the estimates show no figure."
    )
    steps.steps("Start")
    how = "Not a formula: LabMU’s estimate, used only as the start"
    values = {key: steps.step(name, Figure(value), how) for key, (name, value) in start.items()}
    for number in range(1, STEPS + 1):
        steps.heading(f"Pass {number}")
        values = _pass(steps, names, values, curve)[1]
    page.steps("Parameters")
    values = {
        key: page.step(name, values[key], "From the sheet Iterations", Figure(value))
        for key, (name, value) in start.items()
    }
    page.heading("The curve at each concentration")
    return _pass(page, names, values, curve)[0]


def _pass(
    page: Page, names: Mapping[str, str], values: dict[str, Cell], curve: Curve
) -> tuple[Solution, dict[str, Cell]]:
    linear = curve(page, values)
    weight, residual = linear.table.span("weight"), linear.table.span("residual")
    J = [linear.table.span(key) for key in names]
    sums = [[f"SUMPRODUCT({weight},{a},{b})" for b in J] for a in J]
    matrix = write_matrix(page, "Information, Σ w ∂ᵢ ∂ⱼ", names, sums)
    inverse = write_inverse(page, names, matrix)
    page.gap()
    table = Table(page, "Equations, Σ w r ∂ = 0", score="Σ w r ∂", step="Step", next="Next estimate")
    scores = [table.next(i).score for i in range(len(names))]
    distance = page.at(1).below(len(names))
    for (key, name), derivative, row in zip(names.items(), J, inverse, strict=True):
        table.add(
            name,
            score=Formula(f"SUMPRODUCT({weight},{residual},{derivative})"),
            step=Formula("+".join(f"{a}*{b}" for a, b in zip(row, scores, strict=True))),
            next=Formula(f"{values[key]}+IF({distance}<{NEAR},0,{table.next().step})"),
        )
    length = f"SQRT(ABS(SUMPRODUCT({table.span('score')},{table.span('step')}))/{linear.variance})"
    page.row("Length of the step, in standard errors", Formula(length))
    solved = page.row(
        f"Solved, to {SOLVED} standard errors?", Formula(f'IFERROR(IF({distance}<{SOLVED},"yes","no"),"no")')
    )
    following = {key: row.next for key, row in zip(names, table.rows, strict=True)}
    return Solution(values, linear, matrix, inverse, f'{solved[1]}="yes"'), following


def write_matrix(
    page: Page, title: str, names: Mapping[str, str], formulas: Sequence[Sequence[str]]
) -> list[list[Cell]]:
    page.gap()
    page.header(title, *names.values())
    return [
        page.row(name, *map(Formula, row))[1:] for name, row in zip(names.values(), formulas, strict=True)
    ]


def write_inverse(page: Page, names: Mapping[str, str], matrix: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
    whole, places = matrix[0][0].to(matrix[-1][-1]), range(1, len(names) + 1)
    return write_matrix(
        page, "Its inverse", names, [[f"INDEX(MINVERSE({whole}),{i},{j})" for j in places] for i in places]
    )


def write_covariance(
    page: Page, names: Mapping[str, str], inverse: Sequence[Sequence[Cell]], times: str
) -> list[list[Cell]]:
    return write_matrix(page, "Covariance V", names, [[f"{cell}*{times}" for cell in row] for row in inverse])


class Groups(NamedTuple):
    """Each row has `label`, `x`, the number `n` and the mean `observed`. `tested` rises in concentration."""

    control: Row | None
    tested: list[Row]

    @property
    def all(self) -> list[Row]:
        return [self.control, *self.tested] if self.control else self.tested


def write_counts(page: Page, document: Document, probability: Cell) -> Groups:
    vessels = _vessels(page, document, document.counts, exposed="Exposed", affected="Affected")
    limits = {"low": "Exact lower limit", "high": "Exact upper limit"}
    table = _pooled(page, n="Exposed n", affected="Affected", observed="Share affected", **limits)
    for concentration, rows in vessels.items():
        r = table.next()
        table.add(
            _label(concentration, document),
            x=Formula(f"LOG10({rows[0].concentration})") if concentration else NONE,
            n=Formula(f"SUM({column_of(rows, 'exposed')})"),
            affected=Formula(f"SUM({column_of(rows, 'affected')})"),
            observed=Formula(f"{r.affected}/{r.n}"),
            low=Formula(exact_low(r.affected, r.n, probability)),
            high=Formula(exact_high(r.affected, r.n, probability)),
        )
    return _groups(list(vessels), table, document)


def write_responses(page: Page, document: Document) -> Groups:
    vessels = _vessels(page, document, document.responses, response=document.response_name or "Response")
    table = _pooled(page, n="Responses n", observed="Mean", within="Σ(y − mean)²")
    for concentration, rows in vessels.items():
        responses = column_of(rows, "response")
        table.add(
            _label(concentration, document),
            x=Formula(f"LOG10({rows[0].concentration})") if concentration else NONE,
            n=Formula(f"COUNT({responses})"),
            observed=Formula(f"AVERAGE({responses})"),
            within=Formula(f"DEVSQ({responses})"),
        )
    return _groups(list(vessels), table, document)


def _vessels(
    page: Page, document: Document, entered: Sequence[QuantalCount | MeasuredResponse], **titles: str
) -> dict[float, list[Row]]:
    """The vessels of a concentration share its cell, as the layout keeps them together."""
    page.heading("As entered, in order of concentration")
    unit = f" ({document.unit})" if document.unit else ""
    table, found = Table(page, "Row", concentration=f"Concentration{unit}", **titles), {}
    ordered = sorted(enumerate(entered, 1), key=lambda pair: pair[1].concentration)
    for concentration, vessels in groupby(ordered, key=lambda pair: pair[1].concentration):
        rows: list[Row] = []
        for number, vessel in vessels:
            shown = "control" if not concentration else rows[0].concentration if rows else concentration
            rows.append(table.add(str(number), **dict(vessel) | {"concentration": shown}))
        found[concentration] = rows
    return found


def _pooled(page: Page, **titles: str) -> Table:
    page.heading("Pooled by concentration")
    return Table(page, "Concentration", x="Its log₁₀, x", **titles)


def _label(concentration: float, document: Document) -> str:
    return f"{concentration:.10g} {document.unit}".strip() if concentration else "Control"


def _groups(concentrations: list[float], table: Table, document: Document) -> Groups:
    rows = [
        Row(**vars(row), label=_label(c, document)) for c, row in zip(concentrations, table.rows, strict=True)
    ]
    return Groups(None, rows) if concentrations[0] else Groups(rows[0], rows[1:])
