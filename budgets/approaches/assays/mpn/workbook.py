"""Most probable numbers with their limits, and the review of unusual combinations."""

from collections.abc import Iterator, Sequence

from budgets.approaches.assays.formulas import DesignCells, Solved, across, exact_level, write_tubes
from budgets.rendering.workbook.formulas import Final, stated_coverage
from budgets.rendering.workbook.sheets import INFINITE, NONE, Book, Cell, Figure, Formula, Page, Table, span
from labmu.metrology.assays.mpn import CLAUSE, MpnDocument, MpnResult
from labmu.metrology.assays.mpn.design import combination

NEWTON_STEPS = 12


def write(book: Book, document: MpnDocument, result: MpnResult) -> Iterator[Final]:
    combinations = [
        (sample.name, combination(reading.positive, document.levels))
        for sample, reading in zip(result.samples, document.results, strict=True)
    ]
    design, solved = write_tubes(book, document.levels, document.amount_unit, combinations)
    page = book.page("Limits", f"Each result with its limits ({result.unit})")
    page.steps()
    per = page.step(f"Reported for ({document.amount_unit})", document.per, "As stated")
    k = stated = stated_coverage(page, document.coverage)
    if not document.coverage.k:
        k = page.step("Coverage factor k", Formula(f"NORMSINV((1+{stated})/2)"), "Normal distribution")
    level = exact_level(page, document.coverage, stated)
    if_none, if_all = _open_ends(page, design, page.step("One tail α", Formula(f"(1-{level})/2")))
    page.heading("Results")
    page.paragraph("The limits are the MPN divided and multiplied by 10^(k u), or for < and > as above.")
    table = Table(
        page,
        "Sample",
        dilution="Dilution factor",
        relation="Range",
        mpn="MPN",
        u="u of log₁₀ MPN",
        low="Lower limit",
        high="Upper limit",
    )
    for reading, sample, found in zip(document.results, result.samples, solved, strict=True):
        r = table.next()
        scale, none, every = f"{per}*{r.dilution}", f'{r.relation}="<"', f'{r.relation}=">"'
        table.add(
            sample.name,
            dilution=reading.dilution_factor,
            relation=found.relation,
            mpn=Formula(f"{found.mpn}*{scale}"),
            u=Formula(f'IF({r.relation}="=",{found.u_log10},"{NONE}")'),
            low=Formula(f"IF({none},0,IF({every},{if_all}*{scale},{r.mpn}/10^({k}*{r.u})))"),
            high=Formula(f'IF({none},{if_none}*{scale},IF({every},"{INFINITE}",{r.mpn}*10^({k}*{r.u})))'),
        )
    yield from _review(
        book.page("Rarity", f"Unusual combinations ({CLAUSE})"), document, result, design, solved
    )
    for sample, r in zip(result.samples, table.rows, strict=True):
        beyond = {"=": "", "<": ", less than", ">": ", more than"}[sample.relation]
        yield Final(f"{sample.name}: MPN{beyond}", r.mpn, sample.mpn, result.unit)
        yield Final(f"{sample.name}: lower limit", r.low, sample.low, result.unit)
        yield Final(f"{sample.name}: upper limit", r.high, sample.high, result.unit)


def _open_ends(page: Page, design: DesignCells, alpha: Cell) -> tuple[Cell, Cell]:
    n, a = design.n, design.a
    page.steps("The one limit of a result beyond the range, as m")
    if_none = page.step(
        "Upper limit, if no tube is positive", Formula(f"-LN({alpha})/SUMPRODUCT({n}*{a})"), "−ln α / Σ n a"
    )
    start = Formula(f"SUMPRODUCT(MAX(-LN(1-{alpha}^(1/{n}))/{a}))")
    m = page.step("Start, if all are positive", start, "The highest limit that one dilution alone gives")
    for number in range(1, NEWTON_STEPS + 1):
        p = design.p(f"{m}*{a}")
        h = f"SUMPRODUCT({n}*LN({p}))"
        step = f"{m}-LN({h}/LN({alpha}))*{h}/SUMPRODUCT({n}*{a}*EXP(-{m}*{a})/{p})"
        label = "Lower limit, if all are positive" if number == NEWTON_STEPS else f"Step {number}"
        m = page.step(label, Formula(step), "Newton’s step on ln(Σ n ln p / ln α) = 0")
    return if_none, m


def _review(
    page: Page, document: MpnDocument, result: MpnResult, design: DesignCells, solved: Sequence[Solved]
) -> Iterator[Final]:
    page.paragraph(
        "Rarity is the binomial probability of this combination of tubes, "
        "divided by that of the most probable one at the same MPN. "
        "Category 1 is from 0.05, category 2 from 0.01, and category 3 below that."
    )
    page.header("Sample", "Rarity", "LabMU’s rarity", "Category", *design.titles("Likeliest at dilution"))
    rows = []
    for sample, found in zip(result.samples, solved, strict=True):
        n, x, rarity = design.n, across(found.positive), page.at(1)
        mode, organisms = page.at(4).to(page.at(3 + len(design.levels))), f"{found.mpn}*{design.a}"
        ways = f"GAMMALN({mode}+1)+GAMMALN({n}-{mode}+1)-GAMMALN({x}+1)-GAMMALN({n}-{x}+1)"
        log_ratio = f"SUMPRODUCT(({x}-{mode})*(LN({design.p(organisms)})+{organisms})+{ways})"
        likeliest = (
            Formula(f"MIN({tubes},INT(({tubes}+1)*{design.p(f'{found.mpn}*{amount}')}))")
            for tubes, amount in zip(design.tubes, design.amounts, strict=True)
        )
        rows.append(
            page.row(
                sample.name,
                Formula(f'IF({found.relation}="=",MIN(1,EXP({log_ratio})),1)'),
                Figure(sample.rarity),
                Formula(f"IF({rarity}>=0.05,1,IF({rarity}>=0.01,2,3))"),
                *likeliest,
            )
        )
    page.steps("Review")
    first = page.step("Unusual from category", 3 if document.unusual == "category-3" else 2, "As stated")
    categories = span(rows, 3)
    unusual = page.step("Unusual combinations", Formula(f"SUMPRODUCT(--({categories}>={first}))"))
    share = page.step("Their share", Formula(f"{unusual}/COUNT({categories})"), "A fraction")
    within = Formula(f'IF(100*{unusual}<=COUNT({categories}),"yes","no")')
    conforms = page.step("Within the limit of 1 %?", within, CLAUSE)
    yield Final("Unusual combinations", unusual, result.unusual_count)
    yield Final("Their share", share, result.unusual_share, "fraction")
    yield Final("Within the limit of 1 %?", conforms, "yes" if result.conforms else "no")
