"""From readings, lines and stated components to each quantity's value, u and degrees of freedom."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from budgets.rendering.workbook import formulas
from budgets.rendering.workbook.formulas import WELCH, Term, dof_figure, welch
from budgets.rendering.workbook.sheets import Cell, Content, Figure, Formula, Page, span
from labmu.metrology.model.document import Input, Line
from labmu.metrology.model.measurement import Measurement, measurement_of
from labmu.metrology.model.quantities import Quantity

# The stated size, its divisor, and the clause.
TYPE_A = {
    "mean": ("SQRT({n})", "s / √n (GUM 4.2.3)"),
    "single": ("1", "s of one reading (GUM 4.2.2)"),
    "bayes": ("SQRT({n}*({n}-3)/({n}-1))", "With the Bayes factor (JCGM 101 6.4.9.4)"),
}


class Origin(NamedTuple):
    """A quantity as an input of its own. `upstream_value` is that of the result that it is added to."""

    entry: Input
    upstream_value: float | None = None


@dataclass(frozen=True)
class InputCells:
    """`errors` are in the quantity’s order. Relative components are fractions of `base`."""

    value: Cell
    base: Cell
    whole: Term
    errors: list[Term]
    readings: str


def write_inputs(page: Page, measurement: Measurement) -> list[InputCells]:
    origins = dict(_origins(measurement))
    return [_write(page, quantity, origins[i]) for i, quantity in enumerate(measurement.quantities)]


def _origins(measurement: Measurement) -> Iterator[tuple[int, Origin]]:
    for source in measurement.sources:
        entry = source.entry
        if entry.upstream and source.whole:
            yield source.own.start, Origin(entry, source.whole.value)
            for i, origin in _origins(measurement_of(entry.upstream.document)):
                yield source.inherited[i], origin
        elif entry.rows:
            separate = [c for c in entry.components if not c.common]
            for i, row in zip(source.own, entry.rows, strict=True):
                own = {"value": row.value, "observations": row.observations, "components": separate}
                yield i, Origin(entry.model_copy(update=own))
            for i, c in zip(source.common, (c for c in entry.components if c.common), strict=True):
                words = f"One {'factor on' if c.relative else 'offset to'} all rows of {entry.name}."
                shared = {"value": float(c.relative), "components": [c], "description": words}
                yield i, Origin(entry.model_copy(update=shared))
        else:
            yield source.own.start, Origin(entry)


def _write(page: Page, quantity: Quantity, origin: Origin) -> InputCells:
    entry, name, readings = origin.entry, quantity.name, ""
    page.heading(f"{name} ({quantity.unit})" if quantity.unit else name)
    if entry.description:
        page.paragraph(entry.description)
    type_a: tuple[tuple[Content, ...], str] | None = None
    if entry.observations:
        readings = page.column("Reading", entry.observations)
        n = page.step("Number of readings n", Formula(f"COUNT({readings})"))
        value = base = page.step(f"Value of {name}", Formula(f"AVERAGE({readings})"), "The mean (GUM 4.2.1)")
        divisor, clause = TYPE_A[entry.type_a]
        s, u = Formula(f"STDEV({readings})"), Formula(divisor.format(n=n))
        type_a = ("Readings (Type A)", "t", "s", s, u, Formula(f"{n}-1")), clause
    elif entry.line:
        value, u, dof, clause = _line(page, name, entry.line)
        base, type_a = value, (("Calibration line (Type A)", "t", "u", u, 1, dof), clause)
    elif entry.upstream:
        title = entry.upstream.reference or entry.upstream.document.title or entry.upstream.key
        equations = "; ".join(entry.upstream.document.equations)
        page.paragraph(f"From the budget “{title}”, whose inputs are also on this sheet: {equations}")
        base = page.step("Upstream result", Figure(origin.upstream_value))
        value = page.step(f"Correction to {name}", 0, "Carries only the components that are added here")
    else:
        value = base = page.step(f"Value of {name}", entry.value)

    names = [c.name or f"Component {number}" for number, c in enumerate(entry.components, 1)]
    given = [formulas.parameters(page, label, c) for label, c in zip(names, entry.components, strict=True)]
    errors = []
    if quantity.errors:
        page.header(*formulas.COLUMNS)
    if type_a:
        (*start, freedom), clause = type_a
        quotient = Formula(f"{page.at(3)}/{page.at(4)}")
        errors.append(formulas.component_row(page, *start, None, quotient, freedom, clause=clause))
    for label, c, cells in zip(names, entry.components, given, strict=True):
        size = c.at(origin.upstream_value or quantity.value)
        errors.append(
            formulas.size_row(page, label, size, cells, Formula(f"ABS({base})") if c.relative else None, base)
        )
    return InputCells(value, base, _whole(page, quantity, errors), errors, readings)


def _whole(page: Page, quantity: Quantity, errors: list[Term]) -> Term:
    label = f"u({quantity.name})"
    if not errors:
        return Term(page.step(label, 0, "Exact"), page.step("Degrees of freedom ν", quantity.dof))
    page.steps()
    squares = Formula(f"SQRT(SUMSQ({span(errors, 0)}))")
    u = page.step(label, squares, "√Σuᵢ² (GUM 5.1.2)", Figure(quantity.u))
    first, last = (Cell(page.name, e.u.row, formulas.WELCH_PART) for e in (errors[0], errors[-1]))
    dof = errors[0].dof if len(errors) == 1 else welch(u, first.to(last))
    return Term(u, page.step("Degrees of freedom ν", dof, WELCH, dof_figure(quantity.dof)))


def _line(page: Page, name: str, line: Line) -> tuple[Cell, Formula, Formula, str]:
    page.header("Point", "x", "y")
    rows = [page.row(str(i), x, y) for i, (x, y) in enumerate(zip(line.x, line.y, strict=True), 1)]
    xs, ys = span(rows, 1), span(rows, 2)
    n = page.step("Number of points n", Formula(f"COUNT({xs})"))
    slope = page.step("Slope", Formula(f"SLOPE({ys},{xs})"), "Least squares (GUM H.3.2)")
    intercept = page.step("Intercept", Formula(f"INTERCEPT({ys},{xs})"), "Least squares (GUM H.3.2)")
    residuals = f"SQRT(SUMPRODUCT(({ys}-{intercept}-{slope}*{xs})^2)/({n}-2))"
    s = page.step("Residual standard deviation", Formula(residuals), "GUM H.3.2")
    if line.responses:
        responses = page.column("Response", line.responses)
        read = Formula(f"(AVERAGE({responses})-{intercept})/{slope}")
        value = x = page.step(f"Value of {name}", read, "The x of the mean response (Eurachem QUAM E.4)")
        start, clause = f"{s}/ABS({slope})*SQRT(1/COUNT({responses})+", "Eurachem QUAM E.4"
    else:
        x = page.step("Read at x", line.at)
        value = page.step(f"Value of {name}", Formula(f"{intercept}+{slope}*{x}"), "GUM H.3.4")
        start, clause = f"{s}*SQRT(", "GUM H.3.4"
    return value, Formula(f"{start}1/{n}+({x}-AVERAGE({xs}))^2/DEVSQ({xs}))"), Formula(f"{n}-2"), clause
