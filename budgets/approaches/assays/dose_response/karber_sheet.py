"""The trimmed Spearman–Kärber method of Hamilton, Russo and Thurston (1977)."""

from collections.abc import Sequence
from itertools import pairwise

from budgets.approaches.assays.dose_response.fitting_sheet import Estimator, Groups, OnLogScale
from budgets.rendering.workbook.sheets import (
    Book,
    Cell,
    Content,
    Figure,
    Formula,
    Page,
    Row,
    Table,
    column_of,
)
from labmu.metrology.assays.dose_response import Document
from labmu.metrology.assays.dose_response.result import DoseFit


def write_fit(book: Book, document: Document, fit: DoseFit, groups: Groups, probability: Cell) -> Estimator:
    smoothed = _smoothed(book.page("Smoothing", "The shares affected, made to rise"), groups.all)
    page = book.page("Fit", "Trimmed Spearman–Kärber (Hamilton, Russo and Thurston, 1977)")
    page.steps()
    C = page.step(
        "Share affected in the control C",
        smoothed.pop(0) if groups.control else Formula("0"),
        "Smoothed; 0 without a control",
    )
    page.heading("Abbott’s correction, p = (smoothed − C) / (1 − C)")
    points = Table(page, "Concentration", x="x", smoothed="Smoothed", p="p", variance="Binomial variance")
    for group, share in zip(groups.tested, smoothed, strict=True):
        r = points.next()
        points.add(
            group.label,
            x=group.x,
            smoothed=share,
            p=Formula(f"ROUND(({r.smoothed}-{C})/(1-{C}),12)"),
            variance=Formula(f"{r.smoothed}*(1-{r.smoothed})/{group.n}"),
        )
    page.steps("Trim")
    ends = Formula(f"ROUND(MAX({points.rows[0].p},1-{points.rows[-1].p}),12)")
    least = page.step("The least possible", ends, "The larger of the first p, and 1 − the last")
    is_stated = document.trim is not None
    how = "As stated" if is_stated else "The least possible"
    trim = page.step("Trim", document.trim if is_stated else least, how, Figure(fit.trim))
    top = page.step("1 − trim", Formula(f"ROUND(1-{trim},12)"))
    sides = _sides(page, groups.tested, points.rows, trim, top)
    slopes = _sensitivities(page, groups.tested, sides, f"({top}-{trim})")
    variance = f"SUMPRODUCT({slopes}^2,{points.span('variance')})"
    if groups.control:
        variance += f"+SUMPRODUCT({slopes},1-{points.span('p')})^2*{C}*(1-{C})/{groups.control.n}"

    def at(page: Page, effect: float) -> OnLogScale:
        mean = Formula(f"SUM({sides.span('area')})/({top}-{trim})")
        m = page.step("log₁₀ concentration m", mean, "The sides’ areas over 1 − 2 trim")
        how = "√Σ(sensitivity² × variance) / (1 − C), with the control’s term"
        se = page.step("Standard error of m", Formula(f"SQRT({variance})/(1-{C})"), how)
        half = Formula(f"NORMSINV((1+{probability})/2)*{se}")
        width = page.step("Half the width of its interval", half, "Times the normal factor")
        return OnLogScale(m, m, width, f"IFERROR(AND({trim}>={least},{trim}<0.5,{se}>0),FALSE)")

    return at


def _smoothed(page: Page, groups: Sequence[Row]) -> list[Cell]:
    page.paragraph(
        "Neighbours that fall are replaced by their mean. Written without iteration, each cell is the least "
        "mean of a run that starts at its row and reaches its column or beyond. The largest in a column is "
        "that concentration’s smoothed share."
    )
    page.header("From", *(group.label for group in groups))
    first = page.at(0).row
    for i, group in enumerate(groups):
        cells: list[Content] = [None] * i
        for j in range(i, len(groups)):
            mean = f"AVERAGE({column_of(groups[i : j + 1], 'observed')})"
            cells.append(Formula(f"MIN({mean},{page.at(j + 2)})" if j + 1 < len(groups) else mean))
        page.row(group.label, *cells)
    columns = (Cell(page.name, first, j).to(page.at(j).below(-1)) for j in range(1, len(groups) + 1))
    return page.row("Smoothed", *(Formula(f"MAX({column})") for column in columns))[1:]


def _sides(page: Page, groups: Sequence[Row], points: Sequence[Row], trim: Cell, top: Cell) -> Table:
    page.heading("The sides of the polygon of p against x")
    page.paragraph("Start and end are the part of a side that the trim leaves, as fractions of its length.")
    table = Table(
        page,
        "Side",
        width="Width in x",
        rise="Rise in p",
        inside="Inside the trim (1 or 0)",
        start="Start",
        end="End",
        middle="Their middle",
        area="Area: x at the middle × rise left",
    )
    for (left, right), (a, b) in zip(pairwise(groups), pairwise(points), strict=True):
        r = table.next()
        table.add(
            f"{left.label} to {right.label}",
            width=Formula(f"{b.x}-{a.x}"),
            rise=Formula(f"{b.p}-{a.p}"),
            inside=Formula(f"IF(AND({b.p}>{trim},{a.p}<{top}),1,0)"),
            start=Formula(f"IF(AND({r.inside}=1,{a.p}<={trim}),({trim}-{a.p})/{r.rise},0)"),
            end=Formula(f"IF({r.inside}=0,0,IF({b.p}>={top},({top}-{a.p})/{r.rise},1))"),
            middle=Formula(f"({r.start}+{r.end})/2"),
            area=Formula(f"({a.x}+{r.middle}*{r.width})*({r.end}-{r.start})*{r.rise}"),
        )
    return table


def _sensitivities(page: Page, groups: Sequence[Row], sides: Table, height: str) -> str:
    page.heading("How much m falls as each p rises")
    page.paragraph(
        "Where just one concentration lies inside the trim, the US EPA’s program has one more term, "
        "which widens the limits. LabMU follows it."
    )
    table = Table(
        page,
        "Concentration",
        below="From the side below",
        above="From the side above",
        epa="US EPA’s term",
        total="Sensitivity",
    )
    for group, below, above in zip(groups, [None, *sides.rows], [*sides.rows, None], strict=True):
        r, formulas = table.next(), {}
        if below:
            formulas["below"] = f"{below.width}*({below.end}-{below.start})*{below.middle}"
            formulas["epa"] = f"IF(SUM({sides.span('inside')})=2,{below.width}*{below.start}^2,0)"
        if above:
            formulas["above"] = f"{above.width}*({above.end}-{above.start})*(1-{above.middle})"
        formulas["total"] = f"SUM({r.below.to(r.epa)})/{height}"
        table.add(group.label, **{key: Formula(text) for key, text in formulas.items()})
    return table.span("total")
