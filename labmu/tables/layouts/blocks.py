"""Cutting a file's rows into blocks: the lines that introduce each, its headings, and its rows of data."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from labmu.tables.cells import Row, cell_text
from labmu.tables.layouts.row_kinds import SECTION, Kind, first_text, is_value, kind_of_row, used_columns
from labmu.tables.shape import filled, kind_of
from labmu.tables.units import unit_alone
from labmu.tables.vocabulary import has_heading_word, statistic_named, summary_kind

_SAMPLE_ROWS = 5
_UPPER_ROWS = 2

# The first word of each line above the first block, and its count of cells. Later blocks repeat them.
_Keys = dict[str, int]


@dataclass
class Block:
    """`headings` begins with the row of names, and goes on with the rows below it, such as the units.

    The last rows of `lead_in` may turn out to be headings too. Blocks under one heading share its list.
    """

    lead_in: list[Row]
    headings: list[Row]
    rows: list[Row]

    def upper_rows(self) -> list[Row]:
        """The rows directly above the names that may name groups of columns, nearest first."""
        upper: list[Row] = []
        for row in reversed(self.lead_in[-_UPPER_ROWS:] if self.headings else []):
            is_adjacent = row.number == self.headings[0].number - len(upper) - 1
            kind = kind_of_row(row)
            if not is_adjacent or not (kind is Kind.WORDS or (kind is Kind.TITLE and row.cells[0] == "")):
                break
            if row.cells[0] != "" and not any(row.cells[2:]):
                break  # such as “Name, Caffeine”, which differs from block to block
            upper.append(row)
        return upper


@dataclass
class Blocks:
    """`unread` has the rows of tables whose headings are unlike those of the main one.

    `empty` has the sections that hold no value.
    """

    blocks: list[Block] = field(default_factory=list)
    unread: list[Row] = field(default_factory=list)
    empty: list[Row] = field(default_factory=list)

    def add(self, blocks: list[Block]) -> None:
        for block in blocks:
            if block.rows and not _is_empty_section(block):
                self.blocks.append(block)
            else:
                self.empty += block.lead_in + block.rows


class _Heading(NamedTuple):
    """By index: the row of names, and the first row after the headings. `size` counts the cells below."""

    start: int
    end: int
    names: frozenset[str]
    size: int


def find_blocks(rows: list[Row]) -> Blocks:
    kinds = [kind_of_row(row) for row in rows]
    headings = _headings(rows, kinds)
    sizes: Counter[frozenset[str]] = Counter()
    for heading in headings:
        sizes[heading.names] += heading.size
    if not sizes:
        return _without_headings(rows, kinds)
    main = max(sizes, key=sizes.__getitem__)
    alike = {names for names in sizes if _are_alike(names, main)}
    headings = [h for h in headings if h.names in alike or _is_another_table(h, rows, kinds)]
    first = next(index for index, heading in enumerate(headings) if heading.names in alike)
    # Small tables above the main one are details of the export.
    headings = [h for index, h in enumerate(headings) if index >= first or h.size >= 3 * len(h.names)]
    keys = _keys(rows[: headings[0].start])
    found, lead_in = Blocks(), rows[: headings[0].start]
    for heading, stop in zip(headings, [*(h.start for h in headings[1:]), len(rows)], strict=True):
        end = stop
        while stop < len(rows) and end > heading.end and _introduces(rows[end - 1], kinds[end - 1], keys):
            end -= 1
        if heading.names in alike:
            block = Block(lead_in, rows[heading.start : heading.end], rows[heading.end : end])
            found.add(_split_at_titles(block, kinds[heading.end : end], keys))
        else:
            found.unread += rows[heading.start : end]
        lead_in = rows[end:stop]
    return found


def _headings(rows: list[Row], kinds: list[Kind]) -> list[_Heading]:
    """Each run of rows without values may end in the headings of the data below it."""
    runs, start = [], 0
    for is_data, run in groupby(kinds, key=lambda kind: kind is Kind.DATA):
        stop = start + sum(1 for _ in run)
        runs.append((is_data, start, stop))
        start = stop
    headings: list[_Heading] = []
    for (is_data, start, stop), (_, _, end) in pairwise(runs):
        if is_data:
            continue
        below = rows[stop : min(end, stop + _SAMPLE_ROWS)]
        size = (end - stop) * filled(below[-1])
        index = _row_of_names(rows, kinds, range(max(start, stop - 12), stop), below)
        if index is not None:
            lower = index + 1
            while lower < stop and _is_lower_heading(rows[lower], kinds[lower], rows[index]):
                lower += 1
            names = frozenset(cell_text(cell).casefold() for cell in rows[index].cells if cell != "")
            headings.append(_Heading(index, lower, names, size))
        elif headings:
            headings[-1] = headings[-1]._replace(size=headings[-1].size + size)
    return headings


def _row_of_names(rows: list[Row], kinds: list[Kind], run: range, below: list[Row]) -> int | None:
    used = used_columns(below)
    values = {column for row in below for column, cell in enumerate(row.cells) if is_value(cell)}
    merits = {}
    for index in run:
        if kinds[index] is not Kind.WORDS:
            continue
        cells = rows[index].cells
        words = {column for column, cell in enumerate(cells) if cell != "" and kind_of(cell) != "absent"}
        if words & values and 3 * len(words & used) >= len(used) and not _is_statistic(rows[index]):
            names = {text for column in words if not unit_alone(text := str(cells[column]))}
            familiar = sum(map(has_heading_word, names))
            merits[index] = (2 * len(words) > len(used), min(familiar, 2), len(names), index)
    return max(merits, key=merits.__getitem__, default=None)


def _is_lower_heading(row: Row, kind: Kind, names: Row) -> bool:
    """Unlike a row of data that lacks its results, it has units, or nothing under the first name."""
    if kind is Kind.DETAILS or (kind is Kind.TITLE and row.cells[0] != ""):
        return False
    first = min(used_columns([names]))
    words = [cell_text(cell) for cell in row.cells[1:] if kind_of(cell) not in ("empty", "absent")]
    is_units = 2 * sum(unit_alone(word) is not None for word in words) > len(words) - (len(words) > 2)
    return is_units or (first < len(row.cells) and row.cells[first] == "" and row.cells[0] == "")


def _are_alike(names: frozenset[str], main: frozenset[str]) -> bool:
    shared = len(names & main)
    return shared >= 2 or (shared == 1 and len(main) <= 3 and len(names) <= 3)


def _is_another_table(heading: _Heading, rows: list[Row], kinds: list[Kind]) -> bool:
    """As against a row of data that has words for its results."""
    row, start = rows[heading.start], heading.start
    stands_apart = not start or row.number > rows[start - 1].number + 1 or kinds[start - 1] is not Kind.DATA
    familiar = sum(has_heading_word(name) and not any(map(str.isdigit, name)) for name in heading.names)
    if stands_apart and row.cells[0] == "" and rows[heading.end].cells[0] != "":
        return True  # a row of data would name its sample, as the next one does
    return len(heading.names) > 2 and familiar + stands_apart >= 2


def _is_empty_section(block: Block) -> bool:
    is_section = any(SECTION.fullmatch(first_text(row)) for row in block.lead_in)
    return is_section and all(kind_of_row(row) is not Kind.DATA for row in block.rows)


def _without_headings(rows: list[Row], kinds: list[Kind]) -> Blocks:
    widths = Counter(filled(row) for row, kind in zip(rows[:300], kinds, strict=False) if kind is Kind.DATA)
    if not widths:
        return Blocks()
    usual = max(widths, key=lambda width: width * widths[width])
    start = next(i for i, row in enumerate(rows) if kinds[i] is Kind.DATA and 3 * filled(row) > 2 * usual)
    found = Blocks()
    found.add(_split_at_titles(Block(rows[:start], [], rows[start:]), kinds[start:], _keys(rows[:start])))
    return found


def _keys(lead_in: list[Row]) -> _Keys:
    return {first_text(row): filled(row) for row in lead_in if not is_value(first_text(row))}


def _repeats_a_key(row: Row, keys: _Keys) -> bool:
    """A row of data may begin with the same word, but then it has more cells."""
    return filled(row) <= keys.get(first_text(row), 0)


def _introduces(row: Row, kind: Kind, keys: _Keys) -> bool:
    if _is_statistic(row):
        return False
    if kind is Kind.WORDS:
        return first_text(row) in keys or row.cells[0] == "" or filled(row) == 2
    return kind is not Kind.DATA or _repeats_a_key(row, keys)


def _is_statistic(row: Row) -> bool:
    label = first_text(row)
    return filled(row) > 1 and (summary_kind(label) in ("statistic", "total") or bool(statistic_named(label)))


def _split_at_titles(block: Block, kinds: list[Kind], keys: _Keys) -> list[Block]:
    """Blocks that have a title each, and one row of headings above them all."""
    rows = block.rows
    if all(kind is Kind.DATA for kind in kinds) and not (keys and any(_repeats_a_key(r, keys) for r in rows)):
        return [block]
    sample = [row for row, kind in zip(rows[:50], kinds, strict=False) if kind is Kind.DATA]
    values = {column for row in sample for column, cell in enumerate(row.cells) if is_value(cell)}
    width = len(used_columns(sample))

    def is_title(index: int) -> bool:
        row, kind = rows[index], kinds[index]
        if kind is not Kind.TITLE:
            is_detail = kind is Kind.DETAILS or (_repeats_a_key(row, keys) and filled(row) < width)
            return is_detail and not _is_statistic(row)
        # A sample whose results are all missing also has one cell.
        after_gap = index > 0 and row.number > rows[index - 1].number + 1
        return width > 1 and (kinds[0] is Kind.TITLE or after_gap or used_columns([row]) <= values)

    blocks = [Block(list(block.lead_in), block.headings, [])]
    last_data = max((index for index, kind in enumerate(kinds) if kind is Kind.DATA), default=0)
    for index, row in enumerate(rows):
        if index > last_data or not is_title(index):
            blocks[-1].rows.append(row)
        elif blocks[-1].rows:
            blocks.append(Block([row], block.headings, []))
        else:
            blocks[-1].lead_in.append(row)
    return blocks
