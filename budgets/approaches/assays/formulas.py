"""Spreadsheet formulas that several tests share: confidence limits, and the most probable number."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from budgets.rendering.workbook.sheets import Book, Cell, Formula, Page
from labmu.metrology.assays.mpn.design import Design
from labmu.metrology.coverage import Coverage

# Amounts further apart than this make 1 − EXP(−z) lose its digits.
WIDE = 1e6


class DesignCells(NamedTuple):
    """`tubes` and `amounts` are rows, with a column for each dilution."""

    levels: Design
    tubes: list[Cell]
    amounts: list[Cell]

    @property
    def n(self) -> str:
        return across(self.tubes)

    @property
    def a(self) -> str:
        return across(self.amounts)

    @property
    def spread(self) -> float:
        return max(a for _, a in self.levels) / min(a for _, a in self.levels)

    def p(self, organisms: str) -> str:
        """The probability that a tube with this mean number of organisms is positive."""
        if self.spread > WIDE:
            return f"(TANH({organisms}/2)*(1+EXP(-{organisms})))"
        return f"(1-EXP(-{organisms}))"

    def titles(self, words: str) -> list[str]:
        return [f"{words} {number}" for number in range(1, len(self.levels) + 1)]


class Solved(NamedTuple):
    """One combination. `mpn` is in a unit amount of what was put into the tubes."""

    positive: list[Cell]
    relation: Cell
    mpn: Cell
    u_log10: Cell


def across(cells: Sequence[Cell]) -> str:
    return cells[0].to(cells[-1])


def write_tubes(
    book: Book, levels: Design, unit: str, combinations: Sequence[tuple[str, Sequence[int]]]
) -> tuple[DesignCells, list[Solved]]:
    page = book.page("Tubes", "Positive tubes or wells")
    page.header("Design", *(f"Dilution {number}" for number in range(1, len(levels) + 1)))
    tubes = page.row("Tubes n", *(level.tubes for level in levels))[1:]
    amounts = page.row(f"Amount a in each ({unit})", *(level.amount for level in levels))[1:]
    design = DesignCells(levels, tubes, amounts)
    page.heading("Readings")
    page.paragraph(
        "With no tube positive (<) or all (>) there is no MPN. The end of the design’s range is then that of "
        "the nearest combination, which differs by one tube of the smallest amount. x is what is solved for."
    )
    page.header("Sample", *design.titles("Positive at dilution"), "Range", *design.titles("x at dilution"))
    read = [_reading(page, design, label, positive) for label, positive in combinations]

    page = book.page(
        "Likelihood", f"The most probable number m in 1 {unit} (Jarvis, Wilrich and Wilrich, 2010)"
    )
    page.paragraph(
        "A tube is positive with p = 1 − exp(−m a). The likelihood is greatest where g = Σ x a (1 − p) / p "
        "equals the sterile amount S = Σ (n − x) a. Newton’s steps on ln g rise to that m from the start "
        "Σx / (S + Σ x a / 2). The u of log₁₀ m is 0.4343 / √Σ x (m a)² (1 − p) / p²."
    )
    steps = 6 + math.ceil(math.log10(design.spread))
    page.header(
        "Sample", "MPN m", "u of log₁₀ m", "Is g = S?", "S", "Start", *(f"Step {i + 1}" for i in range(steps))
    )
    page.sheet.freeze_panes(page.next_row, 1)
    return design, [
        Solved(positive, relation, *_solved(page, design, label, x, steps))
        for (label, _), (positive, relation, x) in zip(combinations, read, strict=True)
    ]


def _reading(
    page: Page, design: DesignCells, label: str, positive: Sequence[int]
) -> tuple[list[Cell], Cell, str]:
    count = len(positive)
    cells, relation = [page.at(1 + i) for i in range(count)], page.at(1 + count)
    total = f"SUM({across(cells)})"
    solved_for: list[Cell | Formula] = list(cells)
    smallest = min(range(count), key=lambda i: design.levels[i].amount)
    solved_for[smallest] = Formula(f'{cells[smallest]}+IF({relation}="<",1,IF({relation}=">",-1,0))')
    row = page.row(
        label, *positive, Formula(f'IF({total}=0,"<",IF({total}=SUM({design.n}),">","="))'), *solved_for
    )
    return cells, relation, across(row[-count:])


def _solved(page: Page, design: DesignCells, label: str, x: str, steps: int) -> tuple[Cell, Cell]:
    a, mpn, sterile = design.a, page.at(1), page.at(4)

    def total(m: Cell, power: int) -> str:
        """g for the power 1, and −dg/dm for 2."""
        raised = "^2" if power == 2 else ""
        return f"SUMPRODUCT({x}*{a}{raised}*EXP(-{m}*{a})/{design.p(f'{m}*{a}')}{raised})"

    tried = [page.at(5 + i) for i in range(steps + 1)]
    row = page.row(
        label,
        tried[-1],
        Formula(f"LOG10(EXP(1))/({mpn}*SQRT({total(mpn, 2)}))"),
        Formula(f'IF(ABS({total(mpn, 1)}/{sterile}-1)<1E-8,"yes","no")'),
        Formula(f"SUMPRODUCT(({design.n}-{x})*{a})"),
        Formula(f"SUM({x})/({sterile}+SUMPRODUCT({x}*{a})/2)"),
        *(Formula(f"{m}+LN({total(m, 1)}/{sterile})*{total(m, 1)}/{total(m, 2)}") for m in tried[:-1]),
    )
    return row[1], row[2]


def interval_probability(page: Page, coverage: Coverage, stated: Cell) -> Cell:
    """`stated` is the cell of k or, if there is none, of the probability."""
    label = "Probability of an interval"
    if coverage.probability:
        return page.step(label, coverage.probability, "As stated") if coverage.k else stated
    return page.step(label, Formula(f"2*NORMSDIST({stated})-1"), "That of k, if normal (GUM G.1.3)")


def exact_level(page: Page, coverage: Coverage, stated: Cell) -> Cell:
    """As `interval_probability`, but for the limits that microbiology pairs with k = 2."""
    if coverage.probability:
        return interval_probability(page, coverage, stated)
    label = "Confidence level of exact limits"
    of_k = Formula(f"IF({stated}=2,0.95,MIN(2*NORMSDIST({stated})-1,1-1E-12))")
    return page.step(label, of_k, "95 % for k = 2, as in microbiology’s tables; else that of k (GUM G.1.3)")


def exact_low(x: object, n: object, level: Cell) -> str:
    """Clopper and Pearson's lower limit for x in n."""
    return f"IF({x}=0,0,BETAINV((1-{level})/2,{x},{n}-{x}+1))"


def exact_high(x: object, n: object, level: Cell) -> str:
    return f"IF({x}={n},1,BETAINV((1+{level})/2,{x}+1,{n}-{x}))"
