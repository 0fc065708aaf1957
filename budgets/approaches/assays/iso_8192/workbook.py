"""The sheets of a respiration inhibition test: each inhibition, and EC50 with its uncertainty."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from budgets.approaches.assays.iso_8192 import rate_sheets
from budgets.approaches.assays.iso_8192.rate_sheets import EQUATION, Budget, Derived, Rate, summed, write_rate
from budgets.approaches.assays.iso_8192.report import TERMS
from budgets.approaches.assays.iso_8192.run_sheets import (
    label_of,
    write_curves,
    write_repeatability,
    write_runs,
    write_setup,
)
from budgets.rendering.workbook.formulas import STUDENT, WELCH, Final, dof_figure, student
from budgets.rendering.workbook.sheets import INFINITE, NONE, Book, Cell, Figure, Formula, Page, Table
from labmu.metrology.assays.iso_8192 import Document, Result
from labmu.metrology.assays.iso_8192.ec50 import LOGIT_RANGE, WIDEST
from labmu.metrology.assays.iso_8192.mixtures import Mixture
from labmu.metrology.assays.iso_8192.model import INHIBITION
from labmu.metrology.assays.iso_8192.result import INHIBITIONS, RespirationEC50, RespirationOutput

NO_EC50 = {
    "above": "It lies above the highest concentration tested.",
    "below": "It lies at or below the lowest concentration tested.",
    "ambiguous": "The inhibition does not rise once through 50 %.",
}


def write_logarithm(page: Page, ec50: RespirationEC50, inhibitions: Sequence[Derived]) -> Derived:
    """ln EC50, from the inhibitions under and over 50 %."""
    table = Table(
        page, "Point", c="Concentration (mg/L)", I="Inhibition I", y="Straightened, y", slope="∂ ln EC50 / ∂I"
    )
    under, over = table.next(), table.next(1)
    logit = f"AND({under.I}>={LOGIT_RANGE[0]},{over.I}<={LOGIT_RANGE[1]})"
    width, gap = f"LN({over.c}/{under.c})", f"({under.y}-{over.y})"
    slopes = defaultdict(list)
    for label, c, inhibition, other in zip(
        ("Under 50 %", "Over 50 %"), ec50.between, inhibitions, (f"-{over.y}", under.y), strict=True
    ):
        r = table.next()
        table.add(
            label,
            c=c,
            I=inhibition.value,
            y=Formula(f"IF({logit},LN({r.I}/(100-{r.I})),{r.I}-50)"),
            slope=Formula(f"{other}*{width}/{gap}^2*IF({logit},100/({r.I}*(100-{r.I})),1)"),
        )
        for mixture, slope in inhibition.slopes.items():
            slopes[mixture].append(f"{r.slope}*({slope})")
    page.paragraph(
        f"y is the logit of I; or I − 50, if either I lies outside {LOGIT_RANGE[0]} to {LOGIT_RANGE[1]} %."
    )
    encloses = f"AND(ROUND({under.I},9)<=50,ROUND({over.I},9)>=50)"
    crossing = Formula(f'IF({encloses},LN({under.c})+{width}*{under.y}/{gap},"{NONE}")')
    ln = page.step("ln EC50", crossing, "Where the line of y against ln concentration crosses 0")
    return Derived(ln, {mixture: "+".join(slopes[mixture]) for mixture in sorted(slopes)})


def write_interval(
    page: Page,
    name: str,
    ec50: RespirationEC50,
    ln: Cell,
    budget: Budget,
    correlated: bool,
    probability: Cell,
) -> Iterator[Final]:
    page.gap()
    page.steps()
    root, parts = summed(budget, correlated)
    u = page.step(
        "u of ln EC50", root, f"{'With' if correlated else 'Without'} correlations", Figure(ec50.u_ln)
    )
    effective = Formula(f'IF(SUM({parts})=0,"{INFINITE}",MAX(1,{u}^4/SUM({parts})))')
    dof = page.step("Its ν", effective, f"{WELCH}; all vessels as one term", dof_figure(ec50.dof))
    t = page.step("Factor t", student(probability, dof), STUDENT, Figure(ec50.k))
    reach = f"MIN({t}*{u},{WIDEST})"
    lines = [(name, "", "exp(ln EC50)", ec50.value)]
    if ec50.interval:
        lines.append((f"{name}: lower limit", f"-{reach}", "exp(ln EC50 − t u)", ec50.interval[0]))
        lines.append((f"{name}: upper limit", f"+{reach}", "exp(ln EC50 + t u)", ec50.interval[1]))
    for label, shift, how, figure in lines:
        power = Formula(f'IF(ISNUMBER({ln}),EXP({ln}{shift}),"{NONE}")')
        yield Final(label, page.step(label, power, how, Figure(figure)), figure, "mg/L")


def write(book: Book, document: Document, result: Result) -> Iterator[Final]:
    setup = write_setup(book.page("Set-up", "The set-up of the respiration inhibition test"), document)
    curves = write_curves(book, document, result, setup)
    page = book.page("Runs", "The fall of oxygen in each vessel")
    runs = write_runs(page, document, curves, setup)
    vessel = write_repeatability(page, document, result, runs)
    outputs = {(output.symbol, output.concentration): output for output in result.outputs}
    finals: list[Final] = []

    page, rates = book.page("Rates", "The oxygen consumption rate of each mixture"), {}
    page.paragraph(f"{EQUATION} {rate_sheets.SUMS}")
    for mixture, rows in runs.items():
        output, label = outputs["R_H" if mixture.atu else "R_T", mixture.concentration], label_of(mixture)
        page.steps(label)
        value, budget = write_rate(page, rows, setup, vessel, output.value)
        rates[mixture] = Rate(label, value, budget)
        finals += rate_sheets.write_expanded(page, document, setup, budget, value, output, f"Rate, {label}")

    page, inhibitions = book.page("Inhibitions", "Inhibitions, in per cent"), {}
    page.paragraph(f"{TERMS[document.instrument_terms]} {rate_sheets.SUMS}")
    for (symbol, level), output in outputs.items():
        if symbol in INHIBITIONS:
            name = f"Inhibition of {INHIBITIONS[symbol]}, {level:g} mg/L"
            page.steps(name)
            found = inhibitions[symbol, level] = _inhibition(page, output, rates)
            budget = rate_sheets.write_propagated(page, document, found, rates)
            finals += rate_sheets.write_expanded(page, document, setup, budget, found.value, output, name)

    page = book.page("EC50", "EC50, between the two concentrations around 50 %")
    page.paragraph(
        "LabMU chose these two concentrations. If a change moves 50 % outside them, there is no figure."
    )
    for ec50 in result.ec50:
        page.heading(name := f"EC50, {INHIBITIONS[ec50.name]}")
        if ec50.status == "ok":
            ln = write_logarithm(page, ec50, [inhibitions[ec50.name, level] for level in ec50.between])
            budget = rate_sheets.write_propagated(page, document, ln, rates)
            rate_sheets.pool_vessels(page, budget, vessel.dof)
            yield from write_interval(
                page, name, ec50, ln.value, budget, document.correlated, setup.probability
            )
        else:
            page.paragraph(NO_EC50[ec50.status])
    yield from finals


def _inhibition(page: Page, output: RespirationOutput, rates: Mapping[Mixture, Rate]) -> Derived:
    kinds = INHIBITION[output.symbol][1]
    how = "Without ATU, less with ATU" if len(kinds) > 1 else ""
    test, blank = (
        page.step(label, Formula("-".join(str(rates[Mixture(level, atu)].value) for atu in kinds)), how)
        for label, level in (("Rate with the substance", output.concentration), ("Rate of the blank", 0))
    )
    value = page.step(
        "Inhibition", Formula(f"(1-{test}/{blank})*100"), "(1 − rate / blank’s) × 100", Figure(output.value)
    )
    slopes = {}
    for atu, sign in zip(kinds, (100, -100), strict=False):
        slopes[Mixture(output.concentration, atu)] = f"{-sign}/{blank}"
        slopes[Mixture(0, atu)] = f"{sign}*{test}/{blank}^2"
    return Derived(value, dict(sorted(slopes.items())))
