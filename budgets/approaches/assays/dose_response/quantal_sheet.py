"""A probit or logit line by maximum likelihood, with Fieller's limits."""

from collections.abc import Mapping
from functools import partial

from budgets.approaches.assays.dose_response.fitting_sheet import (
    Estimator,
    Groups,
    Linearised,
    OnLogScale,
    write_covariance,
    write_solution,
)
from budgets.rendering.workbook.formulas import or_none
from budgets.rendering.workbook.sheets import NONE, Book, Cell, Content, Figure, Formula, Page, Table
from labmu.metrology.assays.dose_response import Document
from labmu.metrology.assays.dose_response.fitted import SIGNIFICANCE
from labmu.metrology.assays.dose_response.result import DoseFit

# F, its density and its inverse. The logistic function is written so that EXP cannot overflow.
LINKS = {
    "probit": ("NORMSDIST({z})", "NORMDIST({z},0,1,FALSE)", "NORMSINV({p})"),
    "log-logistic": ("1/(1+EXP(MIN(700,-({z}))))", "EXP(-ABS({z}))/(1+EXP(-ABS({z})))^2", "LN({p}/(1-{p}))"),
}


def write_fit(book: Book, document: Document, fit: DoseFit, groups: Groups, probability: Cell) -> Estimator:
    shape = "normal" if document.fit == "probit" else "logistic"
    page = book.page("Fit", "The line by maximum likelihood: P = C + (1 − C) F(a + b x)")
    page.paragraph(
        f"F is the {shape} distribution function. The likelihood is greatest where Σ w r ∂ is 0 for each "
        "parameter, with the weight w = n / (P (1 − P)), the residual r = share affected − P, and ∂ the "
        "derivative of P by that parameter."
    )
    intercept, slope = fit.parameters
    start = {"a": ("Intercept a", intercept.value), "b": ("Slope b", slope.value)}
    conditions = []
    if fit.control_response:
        start["C"] = ("Natural response C", fit.control_response / 100)
    elif groups.control:
        page.paragraph("C is 0, as none of the control was affected. If that is changed, there is no figure.")
        conditions.append(f"{groups.control.affected}=0")
    solution = write_solution(book, page, start, partial(_curve, groups, document.fit))
    table, a, b = solution.curve.table, solution.parameters["a"], solution.parameters["b"]

    page.steps("Goodness of fit")
    squares = Formula(f"SUMPRODUCT({table.span('weight')},{table.span('residual')}^2)")
    chi = page.step("Pearson’s χ²", squares, "Σ w r²", Figure(fit.chi_squared))
    dof = page.step("Degrees of freedom", Formula(f"COUNT({table.span('x')})-2"), "Concentrations − 2")
    chance = Formula(f'IF({dof}=0,"{NONE}",CHIDIST({chi},{dof}))')
    p = page.step("Lack of fit, p", chance, "", Figure(or_none(fit.lack_of_fit_p)))
    poor = f"AND({dof}>0,N({p})<{SIGNIFICANCE})"
    factor = page.step(
        "Heterogeneity factor",
        Formula(f"IF({poor},{chi}/{dof},1)"),
        f"χ² over its degrees of freedom if p < {SIGNIFICANCE}. It multiplies the inverse",
        Figure(fit.heterogeneity or 1),
    )
    quantile = Formula(f"IF({poor},TINV(1-{probability},{dof}),NORMSINV((1+{probability})/2))")
    t = page.step("Factor t", quantile, "Student’s t if there is heterogeneity, or else normal")
    names = {key: name for key, (name, _) in start.items()}
    (aa, ab, *_), (_, bb, *_), *_ = write_covariance(page, names, solution.inverse, str(factor))
    page.steps("Standard errors")
    page.step("Of the intercept", Formula(f"SQRT({aa})"), "", Figure(intercept.se))
    page.step("Of the slope", Formula(f"SQRT({bb})"), "", Figure(slope.se))
    g = page.step(
        "Fieller’s g", Formula(f"{t}^2*{bb}/{b}^2"), "t² V(b, b) / b². From 1 on, there are no limits"
    )
    holds = f"IF({solution.solved},AND({','.join([f'{g}<1', f'{b}>0', *conditions])}),FALSE)"

    def at(page: Page, effect: float) -> OnLogScale:
        y = LINKS[document.fit][2].format(p=page.step("Effect, as a fraction", effect / 100))
        m = page.step("log₁₀ concentration m", Formula(f"({y}-{a})/{b}"), "(F⁻¹(effect) − a) / b")
        shifted = Formula(f"{m}+{g}/(1-{g})*({m}+{ab}/{bb})")
        spread = f"{aa}+2*{m}*{ab}+{m}^2*{bb}-{g}*({aa}-{ab}^2/{bb})"
        half = Formula(f"{t}/({b}*(1-{g}))*SQRT(MAX(0,{spread}))")
        how = "Fieller’s theorem, with g, t and V from the sheet Fit"
        return OnLogScale(
            m,
            page.step("Middle of its interval", shifted, how),
            page.step("Half its width", half, how),
            holds,
        )

    return at


def _curve(groups: Groups, link: str, page: Page, parameters: Mapping[str, Cell]) -> Linearised:
    F, density, _ = LINKS[link]
    C = parameters.get("C")
    titles = {
        "x": "x",
        "z": "a + b x",
        "P": "P",
        "Q": "1 − P",
        "weight": "Weight w",
        "residual": "Residual r",
    }
    table = Table(page, "Concentration", **titles, **{key: f"∂P/∂{key}" for key in parameters})
    rest = f"(1-{C})*" if C else ""
    for group in groups.all if C else groups.tested:
        r = table.next()
        formulas = {"P": f"{C}", "Q": f"1-{C}", "a": "0", "b": "0", "C": "1"}
        if group is not groups.control:
            formulas = {
                "x": f"{group.x}",
                "z": f"{parameters['a']}+{parameters['b']}*{r.x}",
                "P": f"MAX(1E-15,{f'{C}+' if C else ''}{rest}{F.format(z=r.z)})",
                "Q": f"MAX(1E-15,{rest}{F.format(z=f'-{r.z}')})",
                "a": f"{rest}{density.format(z=r.z)}",
                "b": f"{r.a}*{r.x}",
                "C": F.format(z=f"-{r.z}"),
            }
        formulas |= {"weight": f"{group.n}/({r.P}*{r.Q})", "residual": f"{group.observed}-{r.P}"}
        contents: dict[str, Content] = {key: Formula(text) for key, text in formulas.items()}
        table.add(group.label, **contents)
    return Linearised(table)
