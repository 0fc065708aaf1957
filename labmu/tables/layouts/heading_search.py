"""Finding every row of column names in a file, and telling the main table's from those of others."""

from collections import Counter
from itertools import groupby, pairwise
from typing import NamedTuple

from labmu.tables.cells import Cell, Row, cell_text
from labmu.tables.layouts.row_kinds import Kind, is_only_units, is_statistic, is_value, used_columns
from labmu.tables.shape import filled, kind_of
from labmu.tables.units import unit_alone
from labmu.tables.vocabulary import has_heading_word, is_heading_word

_SAMPLE_ROWS = 5
_SEARCHED_ROWS = 12


class FoundHeading(NamedTuple):
    """By index: the row of names, and the first row after the headings. `size` counts the cells below.

    `is_main` is false for a table that is unlike the largest one.
    """

    start: int
    end: int
    names: frozenset[str]
    size: int
    is_main: bool = True


def find_headings(rows: list[Row], kinds: list[Kind]) -> list[FoundHeading]:
    headings = _above_data(rows, kinds)
    if not headings:
        return []
    sizes: Counter[frozenset[str]] = Counter()
    for heading in headings:
        sizes[heading.names] += heading.size
    main = max(headings, key=lambda heading: sizes[heading.names])
    alike = {names for names in sizes if _are_alike(names, main.names)} | {main.names}
    alike |= {h.names for h in headings if h.names not in alike and _begins_alike(h, main, rows)}
    headings = [
        heading if heading.names in alike else heading._replace(is_main=False)
        for heading in headings
        if heading.names in alike or _is_another_table(heading, rows, kinds)
    ]
    first = next(index for index, heading in enumerate(headings) if heading.is_main)
    # Small tables above the main one are details of the export.
    headings = [h for index, h in enumerate(headings) if index >= first or h.size >= 3 * len(h.names)]
    return _with_repeats(headings, rows, kinds)


def _above_data(rows: list[Row], kinds: list[Kind]) -> list[FoundHeading]:
    """Each run of rows without values may end in the headings of the data below it."""
    runs, start = [], 0
    for is_data, run in groupby(kinds, key=lambda kind: kind is Kind.DATA):
        stop = start + sum(1 for _ in run)
        runs.append((is_data, start, stop))
        start = stop
    headings: list[FoundHeading] = []
    known: dict[tuple[Cell, ...], frozenset[str]] = {}  # thousands of blocks may repeat one row of names
    for (is_data, start, stop), (_, _, end) in pairwise(runs):
        if is_data:
            continue
        below = rows[stop : min(end, stop + _SAMPLE_ROWS)]
        size = (end - stop) * filled(below[-1])
        if names := known.get(tuple(rows[stop - 1].cells)):
            headings.append(FoundHeading(stop - 1, stop, names, size))
        elif (
            index := _row_of_names(rows, kinds, range(max(start, stop - _SEARCHED_ROWS), stop), below)
        ) is not None:
            names = frozenset(cell_text(cell).casefold() for cell in rows[index].cells if cell != "")
            headings.append(FoundHeading(index, _end(rows, kinds, index), names, size))
            known[tuple(rows[index].cells)] = names
        elif headings:
            headings[-1] = headings[-1]._replace(size=headings[-1].size + size)
    return headings


def _with_repeats(headings: list[FoundHeading], rows: list[Row], kinds: list[Kind]) -> list[FoundHeading]:
    """A block may hold no value, as when a compound was found in no sample."""
    known = {tuple(rows[heading.start].cells): heading.names for heading in headings if heading.is_main}
    found = {heading.start: heading for heading in headings}
    for index, (row, kind) in enumerate(zip(rows, kinds, strict=True)):
        if kind is Kind.WORDS and index not in found and (names := known.get(tuple(row.cells))):
            found[index] = FoundHeading(index, _end(rows, kinds, index), names, 0)
    ordered = sorted(found.values())
    return ordered[:1] + [heading for before, heading in pairwise(ordered) if heading.start >= before.end]


def _end(rows: list[Row], kinds: list[Kind], start: int) -> int:
    end = start + 1
    while end < min(len(rows), start + _SEARCHED_ROWS) and _is_lower_heading(
        rows[end], kinds[end], rows[start]
    ):
        end += 1
    return end


def _row_of_names(rows: list[Row], kinds: list[Kind], run: range, below: list[Row]) -> int | None:
    used = used_columns(below)
    values = {column for row in below for column, cell in enumerate(row.cells) if is_value(cell)}
    merits = {}
    for index in run:
        is_among_data = len(run) == 1 and index > 0
        if kinds[index] is not Kind.WORDS or (is_among_data and is_only_units(rows[index])):
            continue
        cells = rows[index].cells
        words = {column for column, cell in enumerate(cells) if cell != "" and kind_of(cell) != "absent"}
        if words & values and 3 * len(words & used) >= len(used) and not is_statistic(rows[index]):
            texts = {str(cells[column]) for column in words}
            names = {text for text in texts if is_heading_word(text) or not unit_alone(text)}
            familiar = sum(map(has_heading_word, names))
            merits[index] = (2 * len(words) > len(used), min(familiar, 2), len(names), index)
    return max(merits, key=merits.__getitem__, default=None)


def _is_lower_heading(row: Row, kind: Kind, names: Row) -> bool:
    """Whether the row is a further row of headings.

    Unlike a row of data with no results, it has units, or nothing under the first name.
    """
    if kind in (Kind.DATA, Kind.DETAILS) or (kind is Kind.TITLE and row.cells[0] != ""):
        return False
    first = min(used_columns([names]))
    words = [cell_text(cell) for cell in row.cells[1:] if kind_of(cell) not in ("empty", "absent")]
    is_units = 2 * sum(unit_alone(word) is not None for word in words) > len(words) - (len(words) > 2)
    return is_units or (first < len(row.cells) and row.cells[first] == "" and row.cells[0] == "")


def _are_alike(names: frozenset[str], main: frozenset[str]) -> bool:
    shared = len(names & main)
    return shared >= 2 or (shared == 1 and len(main) <= 3 and len(names) <= 3)


def _begins_alike(heading: FoundHeading, main: FoundHeading, rows: list[Row]) -> bool:
    """Whether it begins like the main heading, as “Sample, Cu, Zn, Ni” does below “Sample, Pb, Cd, Hg”."""
    first = cell_text(rows[heading.start].cells[0])
    is_shared = first == rows[main.start].cells[0] != rows[heading.end].cells[0]
    return is_shared and has_heading_word(first) and len(heading.names) == filled(rows[heading.start])


def _is_another_table(heading: FoundHeading, rows: list[Row], kinds: list[Kind]) -> bool:
    """Whether the heading starts another table, and is not a row of data with words as its results."""
    row, start = rows[heading.start], heading.start
    stands_apart = not start or row.number > rows[start - 1].number + 1 or kinds[start - 1] is not Kind.DATA
    familiar = sum(has_heading_word(name) and not any(map(str.isdigit, name)) for name in heading.names)
    if stands_apart and row.cells[0] == "" and rows[heading.end].cells[0] != "":
        return True  # a row of data would name its sample, as the next one does
    return len(heading.names) > 2 and familiar + stands_apart >= 2
