"""Recognising the layouts of a file, and making one long table of it."""

from dataclasses import replace

from labmu.tables.body import data_rows, refuse_overflow
from labmu.tables.cells import Cell, Row
from labmu.tables.header import Header
from labmu.tables.layouts import names
from labmu.tables.layouts.block_labels import details_of, group_subject, label_blocks
from labmu.tables.layouts.blocks import Block, find_blocks
from labmu.tables.layouts.column_groups import Groups, column_groups
from labmu.tables.layouts.grid import Grid, Heading
from labmu.tables.layouts.heading_rows import HeadingRows
from labmu.tables.layouts.shifted_headings import realigned
from labmu.tables.layouts.stacking import stacked
from labmu.tables.remarks import Remarks
from labmu.tables.shape import pad
from labmu.tables.words import quoted

_Cells = tuple[tuple[Cell, ...], ...]


class _Headings:
    """What one set of heading rows means. It is worked out once for all the blocks that repeat it."""

    def __init__(self, blocks: list[Block], width: int) -> None:
        self.blocks = blocks
        sample = [Row(row.number, list(row.cells)) for block in blocks[:60] for row in block.rows[:60]]
        pad(sample, width)
        rows = HeadingRows.of(replace(blocks[0], rows=sample), width)
        moved = realigned(rows, sample, (row for block in blocks for row in block.rows))
        self.is_shifted, rows = bool(moved), moved or rows
        self.groups: Groups | None = column_groups(rows)
        self.columns: tuple[Heading, ...] = (rows if self.groups else replace(rows, upper=[])).headings()
        self.has_more_rows = bool(rows.lower) and any(rows.units)
        self.subject = ""
        if self.groups:
            shared, by_label, _ = self.groups
            self.subject = group_subject(by_label, Grid((*shared, *next(iter(by_label.values()))), sample))

    def grids(self, block: Block) -> list[Grid]:
        if not self.groups:
            return [Grid(self.columns, block.rows)]
        return [
            Grid((*self.groups.shared, *own), _with_cells(block.rows, own), {self.subject: label})
            for label, own in self.groups.by_label.items()
        ]


def arranged(rows: list[Row], separator: str, remarks: Remarks) -> tuple[Header, list[Row]] | None:
    """The headings and the rows of data. None, with nothing changed, if the file is one plain table."""
    found = find_blocks(rows)
    blocks = found.blocks
    if not blocks:
        return None
    width = max(len(row.cells) for row in rows)
    meanings = _meanings(blocks, width)
    lead_ins = [_lead_in(block, meaning) for block, meaning in zip(blocks, meanings, strict=True)]
    distinct = list(dict.fromkeys(meanings))
    samples = [[_sample(block, meaning, width)] for block, meaning in zip(blocks, meanings, strict=True)]
    layouts = [
        names.COLUMN_GROUPS * any(meaning.groups for meaning in distinct),
        names.HEADING_ROWS * any(meaning.has_more_rows and not meaning.groups for meaning in distinct),
        label_blocks(samples, details_of(lead_ins)),
        names.CHANGED_HEADINGS * (len({_folded(meaning.columns) for meaning in distinct}) > 1),
        names.SHIFTED_HEADINGS * any(meaning.is_shifted for meaning in distinct),
    ]
    if not any(layouts) and not found.unread:
        return None
    remarks.layouts += filter(None, layouts)
    remarks.leave_unread(found.unread)
    titles = {row.number: row.text for lead_in in (*lead_ins, found.details) for row in lead_in}
    remarks.note_places("Taken as titles and details, not as results", dict(sorted(titles.items())))
    for meaning in distinct:
        _note_headings(meaning, remarks)
        _keep_data(meaning, separator, width, remarks)
    grids = []
    for block, meaning, (sample,) in zip(blocks, meanings, samples, strict=True):
        grids += [replace(grid, labels=sample.labels | grid.labels) for grid in meaning.grids(block)]
    read = {row.number for grid in grids for row in grid.rows}
    blank = {row.number: row.text for block in blocks for row in block.rows if row.number not in read}
    remarks.note_places("Skipped as rows with nothing in any group of columns", blank)
    return stacked(grids)


def _meanings(blocks: list[Block], width: int) -> list[_Headings]:
    """The meaning of each block's headings. Blocks under one heading follow the first of them."""
    keys: list[tuple[_Cells, _Cells]] = []
    alike: dict[tuple[_Cells, _Cells], list[Block]] = {}
    for block in blocks:
        own, upper = _cells(block.headings), _cells(block.upper_rows())
        # A new page may repeat the names, but not the analytes above them.
        keys.append(keys[-1] if keys and not upper and own == keys[-1][0] else (own, upper))
        alike.setdefault(keys[-1], []).append(block)
    meanings = {key: _Headings(same, width) for key, same in alike.items()}
    return [meanings[key] for key in keys]


def _cells(rows: list[Row]) -> _Cells:
    return tuple(tuple(row.cells) for row in rows)


def _lead_in(block: Block, meaning: _Headings) -> list[Row]:
    upper = block.upper_rows()[:1] if meaning.groups else []
    return [row for row in block.lead_in if row not in upper]


def _sample(block: Block, meaning: _Headings, width: int) -> Grid:
    """The first rows of a block, from which the meaning of its title is judged."""
    rows = [
        row if len(row.cells) == width else Row(row.number, [*row.cells, *[""] * (width - len(row.cells))])
        for row in block.rows[:20]
    ]
    if meaning.groups:
        return Grid(meaning.groups.shared, rows, {meaning.subject: ""})
    return Grid(meaning.columns, rows)


def _folded(headings: tuple[Heading, ...]) -> tuple[tuple[str, str], ...]:
    return tuple((heading.name.casefold(), heading.unit) for heading in headings)


def _keep_data(meaning: _Headings, separator: str, width: int, remarks: Remarks) -> None:
    """Takes statistics and footnotes out of the blocks."""
    rows, headings = [row for block in meaning.blocks for row in block.rows], meaning.blocks[0].headings
    pad(rows, width)
    kept = data_rows(rows, headings, remarks)
    if separator == "," and headings and not meaning.is_shifted:
        refuse_overflow(kept, max(headings, key=lambda row: len(row.cells)))
    if len(kept) < len(rows):
        numbers = {row.number for row in kept}
        for block in meaning.blocks:
            block.rows = [row for row in block.rows if row.number in numbers]


def _note_headings(meaning: _Headings, remarks: Remarks) -> None:
    lower = meaning.blocks[0].headings[1:]
    remarks.note_places("Taken as part of the headings", {row.number: row.text for row in lower})
    if meaning.is_shifted:
        remarks.note(
            "The headings are not above their columns, so they were matched to the columns from left to "
            "right."
        )
    if meaning.groups and meaning.groups.left_out:
        listed = ", ".join(map(quoted, meaning.groups.left_out[:5]))
        remarks.note(f"Groups of columns that hold no result were not read, such as {listed}.")


def _with_cells(rows: list[Row], own: tuple[Heading, ...]) -> list[Row]:
    return [row for row in rows if any(row.cells[heading.place] != "" for heading in own)]
