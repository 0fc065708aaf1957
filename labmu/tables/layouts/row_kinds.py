"""What a row is, judged by its own cells alone."""

import re
from collections.abc import Iterable
from enum import Enum, auto

from labmu.tables.cells import Cell, Row, cell_text, parse_cell
from labmu.tables.elements import element_line
from labmu.tables.numerals import Quantity
from labmu.tables.shape import kind_of
from labmu.tables.units import is_unit

_PLAIN_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?")
SECTION = re.compile(r"\[[^\[\]]+\]")
KEY_AND_VALUE = re.compile(r"([^\W\d][^:=]{0,40}?) ?[:=] +(.+)", re.DOTALL)


class Kind(Enum):
    DATA = auto()
    WORDS = auto()  # headings, or a row of data that has no value
    TITLE = auto()  # one cell
    DETAILS = auto()  # such as “Sample:, QC 1, Measured:, 14.03.2025”


def kind_of_row(row: Row) -> Kind:
    cells = [cell for cell in row.cells if cell != ""]
    if _are_details(cells):
        return Kind.DETAILS
    if len(cells) == 1:
        return Kind.DATA if is_value(cells[0]) and kind_of(cells[0]) != "date" else Kind.TITLE
    # Nearly every row has a plain number, which is much quicker to find than a date.
    if any(not isinstance(cell, str) or _PLAIN_NUMBER.fullmatch(cell) for cell in cells):
        return Kind.DATA
    return Kind.DATA if any(map(is_value, cells)) else Kind.WORDS


def _are_details(cells: list[Cell]) -> bool:
    first = cells[0]
    if not isinstance(first, str) or not (":" in first or "=" in first) or first[0].isdigit():
        return False
    if first.endswith(":"):  # but some instruments end every heading with a colon
        return len(cells) < 3 or not all(cell_text(cell).endswith(":") for cell in cells[:3])
    return all(KEY_AND_VALUE.fullmatch(cell_text(cell)) for cell in cells)


def is_value(cell: Cell) -> bool:
    """A number, a date or a censored result. Headings such as “51 V” and “1st run” are none."""
    kind = kind_of(cell)
    if kind != "number" or not isinstance(cell, str):
        return kind in ("number", "date", "censored")
    content = parse_cell(cell)
    unit = content.unit if isinstance(content, Quantity) else None
    return unit is None or (is_unit(unit) and not element_line(cell))


def first_text(row: Row) -> str:
    return cell_text(next(cell for cell in row.cells if cell != ""))


def used_columns(rows: Iterable[Row]) -> set[int]:
    return {column for row in rows for column, cell in enumerate(row.cells) if cell != ""}
