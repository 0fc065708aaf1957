"""Headings of several rows: the names, with units and further words below or above them."""

from dataclasses import dataclass
from typing import Self

from labmu.tables.cells import Row, cell_text
from labmu.tables.elements import element_line
from labmu.tables.layouts.blocks import Block
from labmu.tables.layouts.grid import Heading
from labmu.tables.layouts.row_kinds import is_value
from labmu.tables.shape import kind_of
from labmu.tables.units import is_unit, unit_alone

_SAMPLE_ROWS = 30


@dataclass(frozen=True)
class HeadingRows:
    """Each row has one text for each column. `numbers` and `unit_columns` tell what stands below."""

    names: list[str]
    lower: list[list[str]]
    upper: list[list[str]]
    units: list[str]
    numbers: set[int]
    unit_columns: set[int]
    width: int

    @classmethod
    def of(cls, block: Block, width: int) -> Self:
        names, *below = [_texts(row, width) for row in block.headings] or [[""] * width]
        units = next(filter(_is_units, below), [""] * width)
        lower = [texts for texts in below if texts is not units]
        upper = [_texts(row, width) for row in block.upper_rows()]
        numbers, unit_columns = set(), set()
        sample = block.rows[:_SAMPLE_ROWS] + block.rows[_SAMPLE_ROWS:][-_SAMPLE_ROWS:]
        for place, column in enumerate(zip(*(row.cells for row in sample), strict=False)):
            cells = [cell for cell in column if kind_of(cell) not in ("empty", "absent")]
            if cells and all(isinstance(cell, str) and _is_unit_cell(cell) for cell in cells):
                unit_columns.add(place)
            elif 2 * sum(is_value(cell) and kind_of(cell) != "date" for cell in cells) >= len(cells):
                numbers.add(place)
        return cls(names, lower, upper, [unit_alone(u) or "" for u in units], numbers, unit_columns, width)

    def headings(self) -> tuple[Heading, ...]:
        """A column with no name takes the word below or above it."""
        rows = [self.names, *self.lower, *self.upper[:1]]
        names = [next(filter(None, texts), "") for texts in zip(*rows, strict=True)]
        for index, name in enumerate(names):
            if self.lower and self.names.count(name) > 1 and self.lower[0][index]:
                names[index] = f"{name} {self.lower[0][index]}"
        return tuple(Heading(place, name, self.units[place]) for place, name in enumerate(names))


def _texts(row: Row, width: int) -> list[str]:
    texts = ["" if kind_of(cell) == "absent" else " ".join(cell_text(cell).split()) for cell in row.cells]
    return (texts + [""] * width)[:width]


def _is_units(texts: list[str]) -> bool:
    words = [text for text in texts[1:] if text]
    # Potassium, vanadium and uranium are also kelvin, volt and enzyme unit.
    units = [word for word in words if unit_alone(word) and not (len(word) == 1 and word.isupper())]
    return bool(units) and 2 * len(units) >= len(words)


def _is_unit_cell(text: str) -> bool:
    return (is_unit(text) and not text.isupper() and not element_line(text)) or (
        "/" in text and " " not in text and len(text) < 12 and not is_value(text) and text.lower() != "n/a"
    )
