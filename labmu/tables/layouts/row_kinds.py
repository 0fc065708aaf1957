"""What a row is, judged by its own cells alone."""

import re
from collections.abc import Iterable
from enum import Enum, auto

from labmu.tables.cells import Cell, Row, cell_text, parse_cell
from labmu.tables.elements import element_line, names_an_element
from labmu.tables.numerals import Quantity
from labmu.tables.shape import filled, kind_of
from labmu.tables.units import is_unit, unit_alone
from labmu.tables.vocabulary import statistic_named, summary_kind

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
    """Whether the cell is a number, a date or a censored result.

    Headings such as “51 V” and “1st run” are not.
    """
    if isinstance(cell, str) and _PLAIN_NUMBER.fullmatch(cell):
        return True
    kind = kind_of(cell)
    if kind != "number" or not isinstance(cell, str):
        return kind in ("number", "date", "censored")
    content = parse_cell(cell)
    unit = content.unit if isinstance(content, Quantity) else None
    return unit is None or (is_unit(unit) and not element_line(cell))


def first_text(row: Row) -> str:
    return cell_text(row.cells[0] or next(cell for cell in row.cells if cell != ""))


def used_columns(rows: Iterable[Row]) -> set[int]:
    return {column for row in rows for column, cell in enumerate(row.cells) if cell != ""}


def is_only_units(row: Row) -> bool:
    """Whether the row holds only units after its first cell.

    “Cu” and “V” could be units, but are elements.
    """
    texts = [cell_text(cell) for cell in row.cells[1:] if cell != ""]
    return bool(texts) and all(unit_alone(text) and not names_an_element(text) for text in texts)


def is_statistic(row: Row) -> bool:
    label = first_text(row)
    return filled(row) > 1 and (summary_kind(label) in ("statistic", "total") or bool(statistic_named(label)))
