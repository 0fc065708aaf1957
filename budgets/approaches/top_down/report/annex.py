"""The tables in which the annex lists a top-down component’s data, and what was left out."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain
from typing import Literal

from budgets.rendering import blocks, figures
from budgets.rendering.blocks import MOST_READINGS, Block, Column, in_unit, listing, styled
from budgets.rendering.figures import stored
from labmu.metrology.top_down.groups import Grouped
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS, Context, Traced

# Every exclusion must be seen; only a flood of censored results is left to the attachment.
MOST_LEFT_OUT = 2000
MOST_SIDE_BY_SIDE = 4
FEWEST_TO_FOLD, MOST_FOLDS = 12, 3
# In characters: what a line of a table holds, what a column's title needs, and what needs no wrapping.
LINE, NARROWEST, LONGEST_LABEL = 100, 8, 16
# A column's title, and a cell for each row.
Cells = tuple[Column, Sequence[str]]


def results(title: str, unit: str, texts: Sequence[str], traced: Traced) -> Iterator[Block]:
    if _is_traced(traced):
        yield from _traced_table(traced, [(_in(title, unit), texts)])
    elif texts:
        yield blocks.facts((in_unit(title, unit), listing(texts)))


def groups(component: Grouped, unit: str) -> Iterator[Block]:
    rows, largest = component.groups, max(map(len, component.groups))
    if largest > MOST_SIDE_BY_SIDE:
        texts = ["; ".join(map(stored, group)) for group in rows]
        yield from _traced_table(component, [(Column(in_unit("Results", unit), "prose"), texts)])
        return
    columns: list[Cells] = [
        (_in(f"Result {i + 1}", unit), [stored(group[i]) if i < len(group) else "" for group in rows])
        for i in range(largest)
    ]
    if largest == 2:
        columns.append((_in("Difference", unit), [_difference(*g) if len(g) == 2 else "" for g in rows]))
    yield from _traced_table(component, columns)


def _difference(first: float, second: float) -> str:
    """Of the digits as typed, so that 4.12 − 4.102 is 0.018."""
    return stored(float(Decimal(repr(first)) - Decimal(repr(second))))


def _in(title: str, unit: str) -> Column:
    return Column(f"{title}\n{unit}".strip())


def _is_traced(traced: Traced) -> bool:
    return any(any(cells) for _, cells in _context(traced.context))


def _traced_table(traced: Traced, values: Sequence[Cells]) -> Iterator[Block]:
    """Each result stands beside its date and sample. What all have in common is said once."""
    date, sample, *about = _context(traced.context)
    if not _is_traced(traced):
        sample = (Column("No.", "centred"), [str(n) for n in range(1, len(values[0][1]) + 1)])
    elif max(map(len, sample[1])) <= LONGEST_LABEL:
        sample = (Column("Sample", "centred"), sample[1])
    common = [(column, cells) for column, cells in about if len(cells) > 1 and len(set(cells)) == 1]
    if said := [(column.title, cells[0]) for column, cells in common if cells[0]]:
        yield blocks.facts(*said)
    yield from table([date, sample, *values, *(cells for cells in about if cells not in common)], folds=True)


def _context(contexts: Sequence[Context], kind: Literal["prose", "text"] = "prose") -> list[Cells]:
    texts = {name: [getattr(c, name) for c in contexts] for name in CONTEXT_FIELDS}
    texts["analyst"] = ["; ".join(c.analysts) or c.analyst for c in contexts]
    return [
        (Column("Date", "centred"), [str(c.date or "") for c in contexts]),
        (Column("Sample", kind), [c.label for c in contexts]),
        *((Column(field.label, kind), texts[name]) for name, field in CONTEXT_FIELDS.items()),
    ]


def table(columns: Sequence[Cells], most: int = MOST_READINGS, folds: bool = False) -> Iterator[Block]:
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


def left_out(traced: Traced) -> Iterator[Block]:
    if left := traced.left_out:
        yield blocks.heading("Excluded or censored results", level=3)
        texts = (Column("As written", "text"), [entry.text or figures.UNDEFINED for entry in left])
        reasons = (Column("Reason", "prose"), [entry.reason for entry in left])
        yield from table([*_context(left, "text"), texts, reasons], most=MOST_LEFT_OUT)
