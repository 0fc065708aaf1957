"""The log-logistic curve through measured responses, by least squares."""

import math
from collections.abc import Mapping
from functools import partial

from budgets.approaches.assays.dose_response.fitting_sheet import (
    Estimator,
    Groups,
    Linearised,
    OnLogScale,
    Solution,
    write_covariance,
    write_inverse,
    write_matrix,
    write_solution,
)
from budgets.rendering.workbook.sheets import Book, Cell, Figure, Formula, Page, Table, column_of
from labmu.metrology.assays.dose_response import Document
from labmu.metrology.assays.dose_response.result import DoseFit

NAMES = {"b": "Slope b", "e": "E = log₁₀ e", "d": "Control level d", "c": "Plateau c"}
SYMBOLS = {"b": "b", "e": "E", "d": "d", "c": "c"}


def write_fit(book: Book, document: Document, fit: DoseFit, groups: Groups, probability: Cell) -> Estimator:
    page = book.page("Fit", "The curve by least squares: y = c + (d − c) / (1 + (concentration / e)^b)")
    page.paragraph(
        "The sum of squares is least where Σ w r ∂ is 0 for each parameter, with w the number of responses, "
        "the residual r = mean − y, and ∂ the derivative of y by that parameter. "
        "D is ln(concentration / e), and L = 1 / (1 + exp(b D))." + " c is 0." * (document.plateau == "zero")
    )
    start = {
        p.name: (NAMES[p.name], math.log10(p.value) if p.name == "e" else p.value) for p in fit.parameters
    }
    names = {key: NAMES[key] for key in start}
    solution = write_solution(book, page, start, partial(_curve, groups))
    b, log_e = solution.parameters["b"], solution.parameters["e"]
    inverse = write_inverse(page, names, _hessian(page, groups, solution, names))
    V = write_covariance(page, names, inverse, solution.curve.variance)
    page.steps("Standard errors")
    page.step(
        "Residual standard deviation s",
        Formula(f"SQRT({solution.curve.variance})"),
        "V is s² times the inverse",
        Figure(fit.s),
    )
    for i, parameter in enumerate(fit.parameters):
        scale = f"*LN(10)*10^{log_e}" if parameter.name == "e" else ""
        page.step(f"Of {parameter.name}", Formula(f"SQRT({V[i][i]}){scale}"), "", Figure(parameter.se))
    dof = page.step(
        "Degrees of freedom", Formula(_dof(groups, len(names))), "Responses − parameters", Figure(fit.dof)
    )
    t = page.step("Factor t", Formula(f"TINV(1-{probability},{dof})"), "Student’s t")
    holds = f"IFERROR(AND({solution.solved},{t}*SQRT({V[0][0]})<{b}),FALSE)"

    def at(page: Page, effect: float) -> OnLogScale:
        p = page.step("Effect, as a fraction", effect / 100)
        odds = page.step("log₁₀ of its odds", Formula(f"LOG10({p}/(1-{p}))"))
        m = page.step("log₁₀ concentration m", Formula(f"{log_e}+{odds}/{b}"), "E + log₁₀ odds / b")
        by_b = page.step("∂m/∂b", Formula(f"-{odds}/{b}^2"))
        variance = f"{by_b}^2*{V[0][0]}+2*{by_b}*{V[0][1]}+{V[1][1]}"
        se = page.step(
            "Standard error of m", Formula(f"SQRT({variance})"), "Delta method, with V from the sheet Fit"
        )
        return OnLogScale(
            m, m, page.step("Half the width of its interval", Formula(f"{t}*{se}"), "t times that"), holds
        )

    return at


def _dof(groups: Groups, parameters: int) -> str:
    return f"SUM({column_of(groups.all, 'n')})-{parameters}"


def _curve(groups: Groups, page: Page, parameters: Mapping[str, Cell]) -> Linearised:
    b, log_e, d, c = (parameters.get(key, 0) for key in NAMES)
    titles = {"D": "D", "L": "L", "y": "Fitted y", "weight": "Weight w", "residual": "Residual r"}
    table = Table(page, "Concentration", **titles, **{key: f"∂y/∂{SYMBOLS[key]}" for key in parameters})
    for group in groups.all:
        r, is_control = table.next(), group is groups.control
        slope = f"({d}-{c})*{r.L}*(1-{r.L})"
        formulas = {
            "D": "0" if is_control else f"LN(10)*({group.x}-{log_e})",
            "L": "1" if is_control else f"1/(1+EXP(MIN(700,{b}*{r.D})))",
            "y": f"{c}+({d}-{c})*{r.L}",
            "weight": f"{group.n}",
            "residual": f"{group.observed}-{r.y}",
            "b": f"-{slope}*{r.D}",
            "e": f"{slope}*{b}*LN(10)",
            "d": f"{r.L}",
            "c": f"1-{r.L}",
        }
        table.add(group.label, **{key: Formula(text) for key, text in formulas.items()})
    between = f"SUMPRODUCT({table.span('weight')},{table.span('residual')}^2)"
    squares = f"SUM({column_of(groups.all, 'within')})+{between}"
    variance = page.row("Residual variance s²", Formula(f"({squares})/({_dof(groups, len(parameters))})"))[1]
    return Linearised(table, str(variance))


def _hessian(page: Page, groups: Groups, solution: Solution, names: Mapping[str, str]) -> list[list[Cell]]:
    """Of half the sum of squares: the information, less what the curve's bending adds."""
    b, _, d, c = (solution.parameters.get(key, 0) for key in NAMES)
    page.heading("Second derivatives, for the covariance")
    pairs = [first + second for first in "be" for second in names if first + second != "eb"]
    table = Table(page, "Concentration", **{p: f"∂²y/∂{SYMBOLS[p[0]]}∂{SYMBOLS[p[1]]}" for p in pairs})
    fitted = solution.curve.table
    for group, r in zip(groups.all, fitted.rows, strict=True):
        bend = f"(1-2*{r.L})"
        formulas = {
            "bb": f"-{r.b}*{bend}*{r.D}",
            "be": f"{r.e}*(1/{b}-{bend}*{r.D})",
            "ee": f"{r.e}*{bend}*{b}*LN(10)",
            **{f"{key}d": f"{getattr(r, key)}/({d}-{c})" for key in "be"},
            **{f"{key}c": f"-{getattr(r, key)}/({d}-{c})" for key in "be"},
        }
        table.add(group.label, **{key: Formula(text) for key, text in formulas.items()})

    def entry(information: Cell, first: str, second: str) -> str:
        pair = next((pair for pair in (first + second, second + first) if pair in pairs), None)
        weighted = f"{fitted.span('weight')},{fitted.span('residual')}"
        return f"{information}-SUMPRODUCT({weighted},{table.span(pair)})" if pair else str(information)

    entries = [
        [entry(cell, first, second) for second, cell in zip(names, row, strict=True)]
        for first, row in zip(names, solution.matrix, strict=True)
    ]
    return write_matrix(page, "Hessian, Σ w (∂ᵢ ∂ⱼ − r ∂²ᵢⱼ)", names, entries)
