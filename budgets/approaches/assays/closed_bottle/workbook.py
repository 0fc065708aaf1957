"""The sheets of a closed bottle test: its result with U, its validity and the verdict."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise

from budgets.approaches.assays.closed_bottle.degradation_sheet import Series, write_series
from budgets.approaches.top_down.workbook import write_curve, write_ranges
from budgets.rendering.workbook.formulas import STUDENT, Final, or_none, stated_coverage, student
from budgets.rendering.workbook.sheets import (
    NONE,
    Book,
    Cell,
    Content,
    Figure,
    Formula,
    Note,
    Page,
    Table,
    column_of,
)
from labmu.metrology.assays.closed_bottle import Document, Result
from labmu.metrology.assays.closed_bottle.checks import CONTROL_DAY, UNIT
from labmu.metrology.assays.closed_bottle.degradation import LAST_DAY
from labmu.metrology.assays.closed_bottle.document import DegradationBudget
from labmu.metrology.assays.closed_bottle.result import DegradationWindow
from labmu.metrology.assays.closed_bottle.window import DAYS, START_LEVEL
from labmu.metrology.top_down.evaluation import evaluate_top_down


def write_window(page: Page, days: int, means: Mapping[int, Cell], figures: DegradationWindow | None) -> Cell:
    """The most degradation within the window, which is no number if the window never opens."""
    page.heading(f"The {days}-day window, from {START_LEVEL} % degradation (OECD 301)")
    table = Table(
        page,
        "Straight line",
        first="From day",
        last="To day",
        before="From (%)",
        after="To (%)",
        opens=f"Day at {START_LEVEL} %",
        most="Reached in the window (%)",
    )
    curve = [(0, "0"), *((day, f"ROUND({mean},9)") for day, mean in means.items() if day <= LAST_DAY)]
    for (first, before), (last, after) in pairwise(curve):
        r = table.next()
        crossing = f"{r.first}+({r.last}-{r.first})*({START_LEVEL}-{r.before})/({r.after}-{r.before})"
        table.add(
            f"Days {first} to {last}",
            first=Formula(str(first)),
            last=Formula(str(last)),
            before=Formula(before),
            after=Formula(after),
            opens=Formula(f'IF(AND({r.before}<{START_LEVEL},{r.after}>={START_LEVEL}),{crossing},"{NONE}")'),
        )
    page.gap()
    page.steps()
    opens = table.span("opens")

    def step(label: str, formula: str, how: str, key: str) -> Cell:
        figure = Figure(or_none(getattr(figures, key, None)))
        return page.step(label, Formula(f'IF(COUNT({opens})=0,"{NONE}",{formula})'), how, figure)

    start = step("It opens on day", f"MIN({opens})", "The first of those days", "start")
    end = step(
        "It closes on day", f"MIN({start}+{days},{LAST_DAY})", f"By day {LAST_DAY} at the latest", "end"
    )
    for r in table.rows:
        reached = f"{r.before}+({r.after}-{r.before})*MIN(1,({end}-{r.first})/({r.last}-{r.first}))"
        page.put(r.most, Formula(f'IF(N({end})>{r.first},{reached},"{NONE}")'))
    return step("Most degradation in it", f"MAX({table.span('most')})", "", "value")


def write_uncertainty(
    book: Book, page: Page, document: Document, result: Result, value: Cell
) -> tuple[Cell, Cell]:
    """The cells of u and U, which are no numbers where there is none."""
    page.heading("Uncertainty, in % degradation")
    if budget := document.top_down_budget:
        u, dof, how = _from_budget(book, page, budget, value)
        page.steps()
    else:
        page.paragraph(f"Source: {document.stated_source}" if document.stated_U else "No U is stated.")
        page.steps()
        U = page.step("U, as stated", or_none(document.stated_U))
        u, dof, how = f"N({U})/{page.step('Its k', document.stated_k)}", math.inf, "U / k (GUM 4.3.3)"
    figures = dict(result.uncertainty or {})
    standard = page.step(
        "Standard uncertainty u", Formula(f'IF({u}>0,{u},"{NONE}")'), how, Figure(figures.get("u", NONE))
    )
    k = stated_coverage(page, document.coverage)
    if not document.coverage.k:
        k = page.step("Coverage factor k", student(k, page.step("Degrees of freedom ν", dof)), STUDENT)
    product = Formula(f'IF(ISNUMBER({standard}),{k}*{standard},"{NONE}")')
    return standard, page.step(
        "Expanded uncertainty U", product, "k u (GUM 6.2.1)", Figure(figures.get("U", NONE))
    )


def _from_budget(book: Book, page: Page, budget: DegradationBudget, value: Cell) -> tuple[str, Content, str]:
    source = ", ".join(filter(None, [budget.reference, budget.document.title])) or "a top-down budget"
    page.paragraph(f"Source: {source}. Its sheets follow this one.")
    result = evaluate_top_down(budget.document)
    table = Table(page, "Range", start="From", to="To", holds="Holds the result (1 or 0)", u="u", dof="ν")
    for part, total in zip(result.ranges, write_ranges(book, budget.document, result), strict=True):
        r, below = table.next(), "<=" if part is result.ranges[-1] else "<"
        inside = f"OR(ISBLANK({r.start}),{r.start}<={value}),OR(ISBLANK({r.to}),{value}{below}{r.to})"
        holds = Formula(f"IF(AND({inside}),1,0)")
        table.add(total.u.sheet, start=part.start, to=part.to, holds=holds, u=total.u, dof=total.dof)
    chosen = table.span("holds")
    dof = Formula(f'IFERROR(INDEX({table.span("dof")},MATCH(1,{chosen},0)),"{NONE}")')
    if result.curve:
        s0, s1 = write_curve(book, result.curve)
        return f"SUM({chosen})*SQRT({s0}^2+({s1}*{value})^2)", dof, "On the budget’s curve, at the result"
    return f"SUMPRODUCT({chosen},{table.span('u')})", dof, "U of the range that contains the result"


VERDICTS = {
    "pass": "passes",
    "fail": "fails",
    "window-missed": "window missed",
    "within-uncertainty": "within U",
    "invalid": "not valid",
    "unfinished": "unfinished",
    "no-uncertainty": "no U",
}


def write(book: Book, document: Document, result: Result) -> Iterator[Final]:
    series = write_series(book, document, result)
    page = book.page("Verdict", "The result, its validity and its uncertainty")
    page.steps()
    label = f"Degradation on day {result.day}"
    value = page.step(
        label, series["test"].means[result.day], "The mean of its bottles", Figure(result.value)
    )
    yield Final(label, value, result.value, UNIT, scale=1)
    valid = _validity(page, result, series)
    u, U = write_uncertainty(book, page, document, result, value)
    yield Final("u", u, result.uncertainty.u if result.uncertainty else NONE, UNIT)
    yield Final("U", U, result.uncertainty.U if result.uncertainty else NONE, UNIT)
    reached = value
    if days := DAYS.get(document.window):
        reached = write_window(page, days, series["test"].means, result.window)
        yield Final(
            f"Most in the {days}-day window", reached, result.window.value if result.window else NONE, UNIT
        )

    page.steps("Verdict")
    level = page.step("Pass level", result.pass_level, f"For {document.basis} (OECD 301)")
    margin = in_window = page.step("The result, less that", Formula(f"ROUND({value}-{level},9)"))
    if days:
        less = Formula(f"IF(ISNUMBER({reached}),ROUND({reached}-{level},9),{margin})")
        in_window = page.step("Highest value in the window, minus the pass level", less)
    words = {key: f'"{text}"' for key, text in VERDICTS.items()}
    missed = f"IF({in_window}<-{U},{words['window-missed']},{words['within-uncertainty']})"
    short = words["unfinished"] if result.day < LAST_DAY else f"IF({margin}<-{U},{words['fail']},{missed})"
    with_U = f"IF(MIN({margin},{in_window})>{U},{words['pass']},{short})"
    judged = f"IF(ISNUMBER({U}),{with_U},{words['no-uncertainty']})"
    how = "A verdict needs a distance of more than U from the pass level"
    verdict = page.step("Verdict", Formula(f"IF({valid},{judged},{words['invalid']})"), how)
    yield Final("Verdict", verdict, VERDICTS[result.verdict])


def _validity(page: Page, result: Result, series: Mapping[str, Series]) -> str:
    """The condition that every check is met."""
    test, reference = series["test"], series["reference"].means if "reference" in series else {}
    early = ",".join(str(mean) for day, mean in reference.items() if day <= CONTROL_DAY)
    last = column_of(test.bottles[result.day], "degradation")
    so_far = [row for day, rows in test.bottles.items() if day <= result.day for row in rows]
    formulas = {
        "control": f"MAX({early})",
        "replicates": f"MAX({last})-MIN({last})",
        "blank": f"{series['blank'].means[result.day]}",
        "residual": f"MIN({column_of(so_far, 'value')})",
    }
    page.heading("Validity (OECD 301)")
    table = Table(
        page, "Check", value="Workbook", labmu="LabMU", limit="Limit", met="Met?", unit=Note("Unit")
    )
    for check in result.checks:
        r, side = table.next(), "<=" if check.is_upper_limit else ">="
        table.add(
            check.title,
            value=NONE if check.value is None else Formula(formulas[check.name]),
            labmu=Figure(or_none(check.value)),
            limit=check.limit,
            met=Formula(
                f'IF(ISNUMBER({r.value}),IF(ROUND({r.value}-{r.limit},9){side}0,"yes","no"),"no data")'
            ),
            unit=Note(f"{check.unit}, at {'most' if check.is_upper_limit else 'least'}"),
        )
    return f'COUNTIF({table.span("met")},"yes")={len(table.rows)}'
