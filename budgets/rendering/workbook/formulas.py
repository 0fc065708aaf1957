"""Spreadsheet formulas that all approaches use: stated sizes, sums of squares, degrees of freedom and k."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from budgets.rendering.workbook.sheets import INFINITE, NONE, Cell, Content, Figure, Formula, Note, Page, span
from labmu.metrology.coverage import Coverage
from labmu.metrology.distributions.discrete import Poisson, Resampled
from labmu.metrology.distributions.positive import Exponential
from labmu.metrology.distributions.skewed import AsymmetricTriangular, TruncatedNormal
from labmu.metrology.sizes import SIZE_KEYS, Size

WELCH = "u⁴ / Σ(uᵢ⁴ / νᵢ), Welch–Satterthwaite (GUM G.4.1)"
STUDENT = "Student’s t at ν rounded down (GUM G.3.2, G.6.4)"


class Term(NamedTuple):
    """A standard uncertainty and its degrees of freedom."""

    u: Cell
    dof: Cell


class Final(NamedTuple):
    """A line of the first sheet. A `figure` of None is infinite. One near 0 is compared against `scale`."""

    label: str
    cell: Cell
    figure: float | str | None
    unit: str = ""
    scale: float = 0


def dof_figure(dof: float | str | None) -> Figure:
    return Figure(math.inf if dof is None else dof)


def or_none(figure: float | None) -> float | str:
    """For a figure that the data may not give."""
    return NONE if figure is None else figure


def welch_part(u: object, dof: object) -> Formula:
    return Formula(f"IF(ISNUMBER({dof}),{u}^4/{dof},0)")


def welch(u: object, parts: str) -> Formula:
    return Formula(f'IF(SUM({parts})=0,"{INFINITE}",{u}^4/SUM({parts}))')


def combined(page: Page, terms: Sequence[tuple[str, Content, Content]], how: str) -> Term:
    """Independent terms, each a label, a standard uncertainty and its degrees of freedom."""
    page.heading("Terms")
    page.header("Term", "u", "ν", "u⁴ / ν")
    rows = [page.row(*term, welch_part(page.at(1), page.at(2))) for term in terms]
    page.steps("Standard uncertainty")
    u = page.step("u", Formula(f"SQRT(SUMSQ({span(rows, 1)}))"), how)
    return Term(u, page.step("Degrees of freedom ν", welch(u, span(rows, 3)), WELCH))


def stated_coverage(page: Page, coverage: Coverage) -> Cell:
    """The cell of k or, if none is stated, of the probability."""
    if coverage.k:
        return page.step("Coverage factor k", coverage.k, "As stated (GUM 6.3)")
    return page.step("Coverage probability p", coverage.probability, "As stated")


def student(p: Cell, dof: Cell) -> Formula:
    # TINV takes only whole degrees of freedom, from 1 to 10¹⁰.
    below_one = f"SQRT({dof}*(1/BETAINV(1-{p},{dof}/2,0.5)-1))"
    t = f"IF({dof}<1,{below_one},TINV(1-{p},INT({dof}*(1+1E-9))))"
    return Formula(f"IF(OR(ISTEXT({dof}),N({dof})>1E9),NORMSINV((1+{p})/2),{t})")


def expanded(page: Page, coverage: Coverage, term: Term, k: float, U: float) -> tuple[Cell, Cell]:
    """The cells of k and U, with LabMU's figures beside them."""
    factor = stated_coverage(page, coverage)
    if not coverage.k:
        factor = page.step("Coverage factor k", student(factor, term.dof), STUDENT, Figure(k))
    return factor, page.step(
        "Expanded uncertainty U", Formula(f"{factor}*{term.u}"), "k u (GUM 6.2.1)", Figure(U)
    )


COLUMNS: tuple[str | Note, ...] = (
    "Component",
    "Distribution",
    "Stated as",
    "Size",
    "Divisor",
    "Multiplied by",
    "u",
    "ν",
    "u⁴ / ν",
    Note("Clause"),
)
U, WELCH_PART = 6, 8


def parameters(page: Page, name: str, size: Size) -> dict[str, str]:
    """The addresses of what a distribution needs besides its size."""
    found = {}
    for key in (*size.family.PARAMETERS, "reliability"):
        if isinstance(given := getattr(size, key), list):
            found[key] = page.column(f"{name}: {key}", given)
        elif given is not None:
            found[key] = str(page.row(f"{name}: {key}", given)[1])
    return found


def size_row(
    page: Page, name: str, size: Size, given: dict[str, str], times: Content = None, value: Cell | None = None
) -> Term:
    """`times` scales the size, as the magnitude of the input's `value` does for a relative one."""
    stated_as, amount, divisor, clause = _stated(size, given, value)
    dof: Content = size.degrees_of_freedom
    if size.reliability:
        dof, clause = Formula(f"ROUND(1/(2*{given['reliability']}^2),9)"), f"{clause}; ν by G.4.2"
    u = f"{page.at(3)}/{page.at(4)}" + (f"*{page.at(5)}" if times else "")
    return component_row(
        page, name, size.distribution, stated_as, amount, divisor, times, Formula(u), dof, clause=clause
    )


def component_row(page: Page, *contents: Content, clause: str) -> Term:
    """`contents` fill `COLUMNS` as far as ν."""
    cells = page.row(*contents, welch_part(page.at(U), page.at(U + 1)), Note(clause))
    return Term(cells[U], cells[U + 1])


def _stated(size: Size, given: dict[str, str], value: Cell | None) -> tuple[str, Content, Content, str]:
    family = size.family
    if family is Poisson:
        return "√value", Formula(f"SQRT({value})"), 1, "Poisson variance"
    if family is Exponential:
        return "the value", value, 1, "JCGM 101 6.4.10"
    if family is Resampled:
        return "s of the samples", Formula(f"STDEV({given['samples']})"), 1, "GUM 4.2.2"
    if family is AsymmetricTriangular:
        a, b = given["below"], given["above"]
        return "√(a² + ab + b²)", Formula(f"SQRT({a}^2+{a}*{b}+{b}^2)"), Formula("SQRT(18)"), "Triangle"
    key = next((key for key in SIZE_KEYS if getattr(size, key) is not None), None)
    if key is None:
        return "u", Figure(size.standard_uncertainty), 1, "Not a formula: LabMU’s u of this distribution"
    amount, stated_as = getattr(size, key), key.replace("_", "-")
    if family is TruncatedNormal:
        divisor = amount / size.standard_uncertainty if size.standard_uncertainty else 1
        return stated_as, amount, Figure(divisor), "Not a formula: LabMU’s divisor for this distribution"
    if key == "U":
        return stated_as, amount, size.k, "GUM 4.3.3"
    if key == "resolution":
        return stated_as, amount, Formula("2*SQRT(3)"), "GUM F.2.2.1"
    if key != "half_width":
        return stated_as, amount, 1, "GUM 4.3.1"
    if "beta" in given:
        return stated_as, amount, Formula(f"SQRT(6/(1+{given['beta']}^2))"), "GUM 4.3.9"
    return stated_as, amount, Formula(f"SQRT({(size.shape.divisor or 1) ** 2:.12g})"), "GUM 4.3.7, 4.3.9"
