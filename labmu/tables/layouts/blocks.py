"""Cutting a file's rows into blocks: the lines that introduce each, its headings, and its rows of data."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from labmu.tables.cells import Row
from labmu.tables.layouts.heading_search import find_headings
from labmu.tables.layouts.row_kinds import (
    SECTION,
    Kind,
    first_text,
    is_only_units,
    is_statistic,
    is_value,
    kind_of_row,
    used_columns,
)
from labmu.tables.shape import filled, kind_of

_UPPER_ROWS = 2
_DISTANT_ROWS = 4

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
        """The rows above the names that may name groups of columns, nearest first."""
        upper: list[Row] = []
        for row in reversed(self.lead_in[-_UPPER_ROWS:] if self.headings else []):
            is_adjacent = row.number == self.headings[0].number - len(upper) - 1
            kind = kind_of_row(row)
            if not is_adjacent or not (kind is Kind.WORDS or (kind is Kind.TITLE and row.cells[0] == "")):
                break
            if _is_about_the_block(row, self.headings[0]):
                break
            upper.append(row)
        return upper or self._distant_group_names()

    def _distant_group_names(self) -> list[Row]:
        """Further up, a row counts only if it has another name for each repeat of the headings."""
        names = self.headings[0].cells if self.headings and self.lead_in else []
        if len(set(names)) == len(names):
            return []
        first = next((name for name in names if name != "" and names.count(name) > 1), None)
        starts = {place for place, name in enumerate(names) if name == first}
        for row in reversed(self.lead_in[-_DISTANT_ROWS:] if starts else []):
            is_aligned = used_columns([row]) - {0} == starts and kind_of_row(row) is Kind.WORDS
            if is_aligned and len({row.cells[place] for place in starts}) == len(starts):
                return [row]
        return []


@dataclass
class Blocks:
    """`unread` has the rows of tables whose headings are unlike those of the main one.

    `details` has the titles of those tables, and the sections that hold no value.
    """

    blocks: list[Block] = field(default_factory=list)
    unread: list[Row] = field(default_factory=list)
    details: list[Row] = field(default_factory=list)

    def add(self, blocks: list[Block]) -> None:
        for block in blocks:
            if block.rows and not _is_empty_section(block):
                self.blocks.append(block)
            else:
                self.details += block.lead_in + block.rows


def find_blocks(rows: list[Row]) -> Blocks:
    kinds = [kind_of_row(row) for row in rows]
    headings = find_headings(rows, kinds)
    if not headings:
        return _without_headings(rows, kinds)
    found, lead_in = Blocks(), list[Row]()
    pattern = next((_pattern(rows[h.end]) for h in headings if h.is_main and h.size), None)
    for row in rows[: headings[0].start]:
        # Results above the first headings are no details of the export.
        is_result = filled(row) > 2 and _pattern(row) == pattern and kind_of_row(row) is Kind.DATA
        (found.unread if is_result else lead_in).append(row)
    keys = _keys(lead_in)
    for heading, stop in zip(headings, [*(h.start for h in headings[1:]), len(rows)], strict=True):
        end = stop
        while stop < len(rows) and end > heading.end and _introduces(rows[end - 1], kinds[end - 1], keys):
            end -= 1
        if heading.is_main:
            block = Block(lead_in, rows[heading.start : heading.end], rows[heading.end : end])
            for part, its_kinds in _split_at_units(block, kinds[heading.end : end]):
                found.add(_split_at_titles(part, its_kinds, keys))
        else:
            found.unread += rows[heading.start : end]
            found.details += lead_in
        lead_in = rows[end:stop]
    return found


def _is_about_the_block(row: Row, names: Row) -> bool:
    """Whether the row describes the block.

    Examples are “Name, Caffeine”, or “Sample, QC 1, Operator, JN” above column names that are complete
    without it.
    """
    if row.cells[0] != "" and not any(row.cells[2:]):
        return True
    starts = (each.cells[: filled(each)] for each in (row, names))
    return all("" not in cells and len(set(cells)) == len(cells) for cells in starts)


def _pattern(row: Row) -> dict[int, str]:
    return {place: kind_of(cell) for place, cell in enumerate(row.cells) if cell != ""}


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
    """Whether the row repeats a key from above the first block.

    A row of data may begin with the same word, but then it has more cells.
    """
    return filled(row) <= keys.get(first_text(row), 0)


def _introduces(row: Row, kind: Kind, keys: _Keys) -> bool:
    if is_statistic(row):
        return False
    if kind is Kind.WORDS:
        return first_text(row) in keys or row.cells[0] == "" or filled(row) == 2
    return kind is not Kind.DATA or _repeats_a_key(row, keys)


def _split_at_units(block: Block, kinds: list[Kind]) -> Iterator[tuple[Block, list[Kind]]]:
    """A new row of units may stand among the data, without the names above it."""
    rows, start = block.rows, 0
    for index, row in enumerate(rows if len(block.headings) > 1 else ()):
        if kinds[index] is not Kind.DATA and _are_new_units(row, block.headings[-1]):
            yield replace(block, rows=rows[start:index]), kinds[start:index]
            block, start = Block([], [*block.headings[:-1], row], []), index + 1
    yield (replace(block, rows=rows[start:]), kinds[start:]) if start else (block, kinds)


def _are_new_units(row: Row, units: Row) -> bool:
    return used_columns([row]) == used_columns([units]) and is_only_units(row)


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
            return is_detail and not is_statistic(row)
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
