"""Presence or absence: from the verification counts to the rates of false results."""

from collections.abc import Iterator

from budgets.approaches.assays.formulas import exact_high, exact_level, exact_low
from budgets.approaches.assays.qualitative.report import AMONG, NO_FIGURE
from budgets.rendering.workbook.formulas import Final, or_none, stated_coverage
from budgets.rendering.workbook.sheets import NONE, Book, Cell, Figure, Formula, Page, Table
from labmu.metrology.assays.qualitative import (
    CLAUSE,
    ITEMS,
    FalseRate,
    QualitativeDocument,
    QualitativeResult,
)

# Short enough for a cell.
VERDICTS = {
    "met": "met",
    "not-met": "not met",
    "too-few": "too few samples",
    "no-specification": "no specification",
    "no-data": "not determined",
}
TALLIES = {
    "true_positive": "True positives",
    "false_positive": "False positives",
    "false_negative": "False negatives",
    "true_negative": "True negatives",
}


def write(book: Book, document: QualitativeDocument, result: QualitativeResult) -> Iterator[Final]:
    page = book.page("Rates", "From the verification counts to the rates of false results")
    table = Table(page, "Study", **TALLIES)
    for number, row in enumerate(document.verifications, 1):
        table.add(row.study or str(number), **{key: getattr(row, key) for key in TALLIES})
    if not table.rows:
        table.add("None entered", **dict.fromkeys(TALLIES, 0))
    _, tp, fp, fn, tn = page.row("All studies", *(Formula(f"SUM({table.span(key)})") for key in TALLIES))
    page.steps("Set-up")
    level = exact_level(page, document.coverage, stated_coverage(page, document.coverage))
    page.paragraph(f"{AMONG[document.rates_among]} Rates are fractions.")
    if document.specification:
        page.paragraph(f"Source of the specification: {document.specification}")
    beside_fp, beside_fn = (tn, tp) if document.rates_among == "samples" else (tp, tn)
    yield from _rate(page, result.false_positive, fp, beside_fp, level)
    yield from _rate(page, result.false_negative, fn, beside_fn, level)

    page = book.page("Statement", f"Summary statement ({CLAUSE})")
    page.paragraph(NO_FIGURE)
    for key, title in ITEMS.items():
        page.heading(title)
        page.paragraph(getattr(document, key).strip() or "Not stated.")


def _rate(page: Page, figures: FalseRate, false: Cell, true: Cell, level: Cell) -> Iterator[Final]:
    name = f"{figures.name.capitalize()} rate"
    page.steps(name)
    x = page.step("False results x", false, "", Figure(figures.false_results))
    n = page.step("Counted among n", Formula(f"{x}+{true}"), "", Figure(figures.total))
    exact = "Exact and two-sided (Clopper–Pearson)"
    cells = []
    for label, formula, how, figure in (
        (name, f"{x}/{n}", "x / n", figures.rate),
        (f"{name}: lower limit", exact_low(x, n, level), exact, figures.low),
        (f"{name}: upper limit", exact_high(x, n, level), exact, figures.high),
    ):
        cells.append(page.step(label, Formula(f'IF({n}=0,"{NONE}",{formula})'), how, Figure(or_none(figure))))
        yield Final(label, cells[-1], or_none(figure), "fraction")
    rate, _, high = cells
    limit = page.step("Specification, at most", or_none(figures.limit), "As stated")
    words = {key: f'"{text}"' for key, text in VERDICTS.items()}
    judged = f"IF({rate}>{limit},{words['not-met']},IF({high}<={limit},{words['met']},{words['too-few']}))"
    verdict = page.step(
        "Verdict",
        Formula(f"IF({n}=0,{words['no-data']},IF(ISNUMBER({limit}),{judged},{words['no-specification']}))"),
        "Met if the whole interval is within the specification; not met if the rate exceeds it",
    )
    yield Final(f"{name}: verdict", verdict, VERDICTS[figures.verdict])
    if figures.needed:
        how = "Not a formula: LabMU’s search, with no more false results"
        needed = page.step("Samples needed in all", Figure(figures.needed), how)
        enough, short = exact_high(x, needed, level), exact_high(x, f"({needed}-1)", level)
        least = Formula(f'IF(AND({enough}<={limit},{short}>{limit}),"yes","no")')
        page.step("Is that the least that is enough?", least, "The upper limit with so many, and one fewer")
