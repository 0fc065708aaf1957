"""What one cell holds, before the rest of the file is considered."""

import re
from typing import NamedTuple

from labmu.decimals import as_typed
from labmu.tables.dates import DateSpelling, parse_date
from labmu.tables.elements import element_line
from labmu.tables.numerals import Quantity, parse_quantity, parse_simple
from labmu.tables.units import is_unit
from labmu.tables.words import Word, word_kind

# Sample codes are all distinct, so they get a quick way through.
_CODE = re.compile(r"[A-Za-z]{1,3}[-_]?[0-9]+")


class Percent(NamedTuple):
    """A workbook's number as it is shown: 95.0 for a stored 0.95."""

    shown: float


class ShownLimit(str):
    """Text made from a stored number. Its point is ours, and proves nothing about the file's decimal mark."""

    __slots__ = ()


# A float is a number that a workbook stored, so it has no decimal mark to be doubted.
Cell = str | float | Percent
Content = Quantity | DateSpelling | Word


class Row(NamedTuple):
    number: int
    cells: list[Cell]

    @property
    def text(self) -> str:
        return " ".join(cell_text(cell) for cell in self.cells if cell != "")


def parse_cell(cell: Cell) -> Content:
    if not isinstance(cell, str):
        if isinstance(cell, Percent):
            return Quantity(cell.shown, cell.shown, "%")
        return Quantity(cell, cell, None)
    if not cell:
        return Word.EMPTY
    if cell[0].isalpha() and _CODE.fullmatch(cell):
        return Word.TEXT
    content = parse_simple(cell) or parse_date(cell) or parse_quantity(cell) or word_kind(cell)
    if isinstance(content, Quantity) and content.unit and not is_unit(content.unit) and element_line(cell):
        return Word.TEXT  # “63 Cu” is an analyte
    return content


def cell_number(cell: Cell) -> float | None:
    """The cell as a number, for comparing cells before the file's decimal mark is known."""
    content = parse_cell(cell)
    if not isinstance(content, Quantity):
        return None
    return content.value("," if "," in cell_text(cell) else ".")


def cell_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return f"{as_typed(cell.shown)} %" if isinstance(cell, Percent) else as_typed(cell)
