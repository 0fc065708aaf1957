"""A model's sheets, and the budget of each of its results."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from budgets.approaches.model.workbook.equations import write_equations, write_sensitivities
from budgets.approaches.model.workbook.inputs import InputCells, write_inputs
from budgets.rendering.workbook.formulas import WELCH, Final, Term, dof_figure, expanded, welch, welch_part
from budgets.rendering.workbook.sheets import (
    INFINITE,
    NONE,
    Book,
    Cell,
    Content,
    Figure,
    Formula,
    Note,
    Page,
    span,
)
from labmu.metrology import ModelDocument, ModelResult
from labmu.metrology.model.measurement import Measurement, measurement_of
from labmu.metrology.model.result import OutputResult


class Pair(NamedTuple):
    """`group` is the place of the simultaneous set, and None for a stated correlation."""

    first: int
    second: int
    label: str
    covariance: Cell
    group: int | None


def write_correlations(book: Book, measurement: Measurement, inputs: Sequence[InputCells]) -> list[Pair]:
    known = measurement.correlations
    wanted: list[tuple[int, int, int | None]] = [(i, j, None) for i, j in known.stated]
    for number, together in enumerate(known.simultaneous):
        wanted += [(i, j, number) for i, j in combinations(together.members, 2)]
    if not wanted:
        return []
    page = book.page("Correlations", "Correlations between inputs")
    page.header("Inputs", "r", "u of the first", "u of the second", "Covariance", Note("Clause"))
    reasons = {frozenset(entry.between): entry.description for entry in measurement.document.correlations}
    pairs = []
    for i, j, group in wanted:
        a, b = inputs[i], inputs[j]
        names = measurement.quantities[i].name, measurement.quantities[j].name
        label = " and ".join(names)
        covariance = Formula(f"{page.at(1)}*{page.at(2)}*{page.at(3)}")
        if group is None:
            r = float(known.matrix[i, j])
            how = Note(": ".join(filter(None, ("As stated (GUM 5.2.2)", reasons.get(frozenset(names))))))
            cells = page.row(label, r, a.whole.u, b.whole.u, covariance, how)
        else:
            u_a, u_b = a.errors[0].u, b.errors[0].u
            observed = Formula(f"IF(OR({u_a}=0,{u_b}=0),0,CORREL({a.readings},{b.readings}))")
            how = Note("Read together, so Type A only (GUM 5.2.3)")
            cells = page.row(label, observed, u_a, u_b, covariance, how)
        pairs.append(Pair(i, j, label, cells[4], group))
    return pairs


SENSITIVITY, SQUARE, SHARE = 5, 7, 8


def write_model(book: Book, document: ModelDocument, result: ModelResult) -> Iterator[Final]:
    measurement = measurement_of(document)
    pages = [
        book.page(f"Budget {i}", f"Uncertainty budget of {o.name}") for i, o in enumerate(result.outputs, 1)
    ]
    first = book.page("Inputs", "Inputs: from the data to each standard uncertainty")
    inputs = write_inputs(first, measurement)
    model = write_equations(book.page("Model", "The measurement model"), measurement, inputs)
    chain = write_sensitivities(book.page("Sensitivities", "Sensitivity coefficients"), measurement, model)
    for i, cells in enumerate(inputs):
        if cells.base != cells.value and i in chain.added_to:
            first.put(cells.base, chain.added_to[i])
    pairs = write_correlations(book, measurement, inputs)
    for page, output, slopes in zip(pages, result.outputs, chain.sensitivities, strict=True):
        rows = _contributions(page, measurement, inputs, slopes)
        c = {i: row[SENSITIVITY] for i, row in rows.items()}
        variance = f"SUM({span(list(rows.values()), SQUARE)})" if rows else "0"
        covariances = _covariances(page, pairs, c)
        freedom = _freedom(page, measurement, inputs, c, covariances)
        page.steps("Result")
        value = model[measurement.sheet.places.results[output.name]]
        value = page.step(output.name, value, "From the model (GUM 4.1.4)", Figure(output.value))
        how = "√Σ(cᵢuᵢ)² (GUM 5.1.2)"
        if terms := list(covariances.values()):
            # Where correlated terms cancel, rounding can leave a little, of either sign.
            total = f"{variance}+SUM({terms[0].to(terms[-1])})"
            variance = f"IF({total}>1E-15*{variance},{total},0)"
            how = "With the covariance terms (GUM 5.2.2)"
        u = page.step("Combined standard uncertainty u", Formula(f"SQRT({variance})"), how, Figure(output.u))
        for row in rows.values():
            page.put(row[SHARE], Formula(f'IF({u}=0,"{NONE}",{row[SQUARE]}/{u}^2)'))
        dof = page.step(
            "Effective degrees of freedom ν", _effective(u, freedom), WELCH, dof_figure(output.dof)
        )
        k, U = expanded(page, document.coverage, Term(u, dof), output.k, output.U)
        write_not_formulas(page, output)
        yield Final(output.name, value, output.value, output.unit)
        yield Final(f"u({output.name})", u, output.u, output.unit)
        yield Final(f"ν({output.name})", dof, output.dof)
        yield Final(f"k({output.name})", k, output.k)
        yield Final(f"U({output.name})", U, output.U, output.unit)


def _contributions(
    page: Page, measurement: Measurement, inputs: Sequence[InputCells], slopes: Mapping[int, Cell]
) -> dict[int, list[Cell]]:
    """The row of each quantity. Its share is left for when u has a cell."""
    page.heading("Contributions (GUM 5.1.3)")
    page.header(
        "Input",
        "Value",
        "Unit",
        "u",
        "ν",
        "Sensitivity c",
        "c u",
        "(c u)²",
        "Share of u²",
        Note("Distribution"),
    )
    rows = {}
    for i in sorted(slopes):
        quantity, cells, u = measurement.quantities[i], inputs[i], page.at(3)
        c = Formula(f'IFERROR({slopes[i]},"not finite")')
        term, square = Formula(f"IF({u}=0,0,{page.at(5)}*{u})"), Formula(f"{page.at(6)}^2")
        shapes = Note(", ".join(dict.fromkeys(error.distribution for error in quantity.errors)))
        rows[i] = page.row(
            quantity.name, cells.value, quantity.unit, *cells.whole, c, term, square, None, shapes
        )
    return rows


def _covariances(page: Page, pairs: Sequence[Pair], c: Mapping[int, Cell]) -> dict[Pair, Cell]:
    if pairs := [pair for pair in pairs if pair.first in c and pair.second in c]:
        page.heading("Covariance terms (GUM 5.2.2)")
        page.header("Inputs", "Covariance", "2 cᵢ cⱼ u(xᵢ, xⱼ)")
    terms = {}
    for pair in pairs:
        term = Formula(f"IF({page.at(1)}=0,0,2*{c[pair.first]}*{c[pair.second]}*{page.at(1)})")
        terms[pair] = page.row(pair.label, pair.covariance, term)[2]
    return terms


def _freedom(
    page: Page,
    measurement: Measurement,
    inputs: Sequence[InputCells],
    c: Mapping[int, Cell],
    covariances: Mapping[Pair, Cell],
) -> list[list[Cell]]:
    """The terms with finite degrees of freedom. Readings taken together are one (GUM H.2.4)."""

    def acting(i: int, n: int) -> str:
        return f"IF({inputs[i].errors[n].u}=0,0,{c[i]}*{inputs[i].errors[n].u})"

    groups = measurement.correlations.simultaneous
    together = {i for group in groups for i in group.members}
    terms = [
        (
            f"{measurement.quantities[i].name}: {error.name or f'component {n + 1}'}",
            acting(i, n),
            inputs[i].errors[n].dof,
        )
        for i in c
        for n, error in enumerate(measurement.quantities[i].errors)
        if math.isfinite(error.dof) and (n or i not in together)
    ]
    for number, group in enumerate(groups):
        if members := [i for i in group.members if i in c]:
            parts = [f"{acting(i, 0)}^2" for i in members]
            parts += [str(cell) for pair, cell in covariances.items() if pair.group == number]
            label = f"{', '.join(measurement.quantities[i].name for i in members)}: read together (GUM H.2.4)"
            terms.append((label, f"SQRT(MAX(0,{page.book.total(parts)}))", inputs[members[0]].errors[0].dof))
    if terms:
        page.heading("Terms with finite degrees of freedom (GUM G.4.1)")
        page.header("Component", "c u", "ν", "(c u)⁴ / ν")
    return [
        page.row(
            label,
            Formula(u),
            Formula(f'IF({page.at(1)}=0,"{INFINITE}",{dof})'),
            welch_part(page.at(1), page.at(2)),
        )
        for label, u, dof in terms
    ]


def _effective(u: Cell, rows: Sequence[Sequence[Cell]]) -> Content:
    """Never below the smallest ν, to which correlations that cancel could otherwise take it."""
    if not rows:
        return math.inf
    bounded = f"MAX({welch(u, span(rows, 3)).text},MIN({span(rows, 2)}))"
    return Formula(f'IF(OR({u}=0,SUM({span(rows, 3)})=0),"{INFINITE}",{bounded})')


def write_not_formulas(page: Page, output: OutputResult) -> None:
    if output.u_second_order is not None:
        how = "Not a formula: LabMU’s figure, from second and third derivatives (GUM 5.1.2, note)"
        page.step("u to second order", None, how, Figure(output.u_second_order))
    if run := output.monte_carlo:
        page.steps("Monte Carlo (JCGM 101)")
        figures: dict[str, float | str | None] = {"Mean": run.mean, "Standard uncertainty": run.u}
        for name, (low, high) in (("Symmetric", run.symmetric), ("Shortest", run.shortest)):
            figures |= {f"{name} interval, from": low, f"{name} interval, to": high}
        figures.update(Trials=run.trials, Seed=str(run.seed))
        for label, figure in figures.items():
            page.step(label, None, "Not a formula: from LabMU’s simulation", Figure(figure))
