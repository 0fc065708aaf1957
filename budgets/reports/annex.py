"""The data behind a top-down budget, with everything that was left out of it."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain
from typing import Literal

from budgets.charts import data_charts
from budgets.charts.reference_toxicant import warning_chart
from budgets.presentation import figures
from budgets.presentation.figures import stored
from budgets.presentation.topdown import present_top_down
from budgets.presentation.topdown.bias import material_mean
from budgets.presentation.topdown.precision import Details
from budgets.presentation.topdown.sizes import Sizes
from budgets.reports import blocks
from budgets.reports.blocks import Block, Column, in_unit, styled, symbol
from budgets.reports.inputs import MOST_READINGS, listing
from labmu.metrology.topdown import kinds
from labmu.metrology.topdown.component import BaseComponent
from labmu.metrology.topdown.document import TopDownDocument
from labmu.metrology.topdown.groups import Grouped
from labmu.metrology.topdown.kinds.materials import Material, WithMaterials
from labmu.metrology.topdown.kinds.proficiency import FromPT
from labmu.metrology.topdown.provenance import CONTEXT_FIELDS, Context, Traced
from labmu.metrology.topdown.result import TopDownResult

# Every exclusion must be seen; only a flood of censored results is left to the attachment.
MOST_LEFT_OUT = 2000
MOST_SIDE_BY_SIDE = 4
FEWEST_TO_FOLD, MOST_FOLDS = 12, 3
# In characters: what a line of a table holds, what a column's title needs, and what needs no wrapping.
LINE, NARROWEST, LONGEST_LABEL = 100, 8, 16
# A column's title, and a cell for each row.
Cells = tuple[Column, Sequence[str]]


def annex_blocks(document: TopDownDocument, result: TopDownResult) -> Iterator[Block]:
    view, annex = present_top_down(document, result), []
    for given, found, part in zip(document.ranges, result.ranges, view.ranges, strict=True):
        for component, row in zip(given.components, found.components, strict=True):
            if data := list(_component(component, row.details, Sizes.of(document.unit, row.basis), document)):
                annex += [
                    blocks.heading(
                        f"{row.name} ({part.label})" if len(view.ranges) > 1 else row.name, level=2
                    ),
                    *data,
                ]
    if annex:
        yield blocks.heading("Annex: the data")
        yield from annex


def _component(
    component: BaseComponent, found: Details, sizes: Sizes, document: TopDownDocument
) -> Iterator[Block]:
    if (window := component.window) and (window.start or window.to):
        ends = [f"{word} {day}" for word, day in (("from", window.start), ("until", window.to)) if day]
        yield blocks.paragraph(f"The budget takes the results {' '.join(ends)}.")
    warning = warning_chart(document, component)
    for chart in [warning] if warning else data_charts(component, sizes.unit, sizes.relative):
        yield blocks.chart(chart, f"{chart.title}.")
    match component:
        case kinds.Control(values=values):
            yield from _results("Results", sizes.unit, [stored(x) for x in values], component)
        case kinds.Recovery(recoveries=recoveries):
            yield from _results("Recoveries", "", [figures.stored_percent(r) for r in recoveries], component)
        case Grouped():
            yield from _groups(component, sizes.unit)
        case WithMaterials(materials=materials):
            for number, (material, row) in enumerate(zip(materials, found["materials"], strict=True), 1):
                yield from _material(material, number, row, sizes)
        case FromPT():
            yield from _proficiency(component, found, sizes)
    yield from _left_out(component)


def _results(title: str, unit: str, texts: Sequence[str], traced: Traced) -> Iterator[Block]:
    if _is_traced(traced):
        yield from _traced_table(traced, [(_in(title, unit), texts)])
    elif texts:
        yield blocks.facts((in_unit(title, unit), listing(texts)))


def _groups(component: Grouped, unit: str) -> Iterator[Block]:
    groups, largest = component.groups, max(map(len, component.groups))
    if largest > MOST_SIDE_BY_SIDE:
        texts = ["; ".join(map(stored, group)) for group in groups]
        yield from _traced_table(component, [(Column(in_unit("Results", unit), "prose"), texts)])
        return
    columns: list[Cells] = [
        (_in(f"Result {i + 1}", unit), [stored(group[i]) if i < len(group) else "" for group in groups])
        for i in range(largest)
    ]
    if largest == 2:
        columns.append((_in("Difference", unit), [_difference(*g) if len(g) == 2 else "" for g in groups]))
    yield from _traced_table(component, columns)


def _difference(first: float, second: float) -> str:
    """Of the digits as typed, so that 4.12 − 4.102 is 0.018."""
    return stored(float(Decimal(repr(first)) - Decimal(repr(second))))


def _in(title: str, unit: str) -> Column:
    return Column(f"{title}\n{unit}".strip())


def _is_traced(traced: Traced) -> bool:
    return any(any(cells) for _, cells in _context(traced.context))


def _traced_table(traced: Traced, results: Sequence[Cells]) -> Iterator[Block]:
    """Each result stands beside its date and sample. What all have in common is said once."""
    date, sample, *about = _context(traced.context)
    if not _is_traced(traced):
        sample = (Column("No.", "centred"), [str(n) for n in range(1, len(results[0][1]) + 1)])
    elif max(map(len, sample[1])) <= LONGEST_LABEL:
        sample = (Column("Sample", "centred"), sample[1])
    common = [(column, cells) for column, cells in about if len(cells) > 1 and len(set(cells)) == 1]
    if said := [(column.title, cells[0]) for column, cells in common if cells[0]]:
        yield blocks.facts(*said)
    yield from _table(
        [date, sample, *results, *(cells for cells in about if cells not in common)], folds=True
    )


def _context(contexts: Sequence[Context], kind: Literal["prose", "text"] = "prose") -> list[Cells]:
    texts = {name: [getattr(c, name) for c in contexts] for name in CONTEXT_FIELDS}
    texts["analyst"] = ["; ".join(c.analysts) or c.analyst for c in contexts]
    return [
        (Column("Date", "centred"), [str(c.date or "") for c in contexts]),
        (Column("Sample", kind), [c.label for c in contexts]),
        *((Column(field.label, kind), texts[name]) for name, field in CONTEXT_FIELDS.items()),
    ]


def _table(columns: Sequence[Cells], most: int = MOST_READINGS, folds: bool = False) -> Iterator[Block]:
    """Empty columns are left out. A long, narrow table that `folds` goes on beside itself."""
    titles, cells = zip(*(column for column in columns if any(column[1])), strict=True)
    rows = list(zip(*cells, strict=True))
    shown = rows[:most]
    width = sum(max(NARROWEST, *map(len, column[:most])) + 2 for column in cells)
    parts = max(1, min(MOST_FOLDS, LINE // width)) if folds and len(shown) > FEWEST_TO_FOLD else 1
    height = math.ceil(len(shown) / parts)
    shown += [("",) * len(titles)] * (height * parts - len(shown))
    yield blocks.table(titles * parts, [list(chain(*shown[i::height])) for i in range(height)])
    if len(rows) > most:
        yield blocks.paragraph(
            styled("emph", f"{figures.count(len(rows) - most)} more are in the attached budget.json.")
        )


def _material(material: Material, number: int, row: Details, sizes: Sizes) -> Iterator[Block]:
    certified, unit = stored(material.certified), sizes.unit
    if material.U is not None and material.k:
        printed = figures.plus_minus(material.certified, material.U)
        certificate = f"{figures.statement(printed, unit)}, k = {stored(material.k)}"
    else:
        certificate = f"{figures.with_unit(certified, unit)}, u = {sizes.absolute.stated(row['u_certified'])}"
    yield blocks.facts(
        ("Material", styled("strong", material.name or f"Material {number}")),
        ("Lot", material.lot),
        ("Expiry", str(material.expiry or "")),
        ("Certified value", certificate),
        (f"Mean of {figures.counted(row['n'], 'result')}", figures.with_unit(material_mean(row), unit)),
        ("Standard deviation", "" if row["s"] is None else sizes.absolute.full(row["s"])),
        ("Bias", sizes.step(row["bias"])),
    )
    yield from _results("Results", unit, [stored(x) for x in material.values], material)
    yield from _left_out(material)


def _proficiency(component: FromPT, found: Details, sizes: Sizes) -> Iterator[Block]:
    results = component.results

    def given(number: float | None) -> str:
        return "" if number is None else stored(number)

    rows = found["results"] if isinstance(component, kinds.ProficiencyTests) else []
    names = [" · ".join(filter(None, (r.round, r.sample, r.participant))) for r in results]
    unit = f"\n{sizes.absolute.heading}"
    yield from _table(
        [
            (Column("Date", "centred"), [str(r.date or "") for r in results]),
            (
                Column("Round, sample, participant" if any(names) else "No.", "prose"),
                [name or str(i) for i, name in enumerate(names, 1)],
            ),
            (Column(f"Result{unit}"), [stored(r.result) for r in results]),
            (Column(f"Assigned{unit}"), [stored(r.assigned) for r in results]),
            (Column([symbol("s", "R"), unit]), [given(r.s_R) for r in results]),
            (Column("Labs"), [given(r.participants) + " (robust)" * r.robust for r in results]),
            (
                Column([symbol("u", "ref"), unit]),
                ["" if r.u_assigned is None else figures.significant(r.u_assigned) for r in results],
            ),
            (
                Column("Bias\n% of assigned" if sizes.relative else f"Bias{unit}"),
                [sizes.bare(row["bias"]) for row in rows],
            ),
        ]
    )


def _left_out(traced: Traced) -> Iterator[Block]:
    if left := traced.left_out:
        yield blocks.heading("Excluded or censored results", level=3)
        texts = (Column("As written", "text"), [entry.text or figures.UNDEFINED for entry in left])
        reasons = (Column("Reason", "prose"), [entry.reason for entry in left])
        yield from _table([*_context(left, "text"), texts, reasons], most=MOST_LEFT_OUT)
