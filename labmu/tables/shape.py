"""What a row of data looks like in this table, judged from its first rows."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from labmu.tables.cells import Cell, Row, parse_cell
from labmu.tables.limits import check_extent
from labmu.tables.numerals import Quantity
from labmu.tables.words import Word

_SAMPLE_ROWS = 300
_WORD_KINDS = {Word.TEXT: "text", Word.CENSORED: "censored", Word.EMPTY: "empty"}
_ELEMENTS = ("Na", "Nd")  # as headings, these are neither “not available” nor “not detected”


@lru_cache(maxsize=4096)
def kind_of(cell: Cell) -> str:
    """“number”, “date”, “text”, “censored”, “absent” (n/a, an error) or “empty”."""
    content = parse_cell(cell)
    if isinstance(content, Word):
        return "text" if cell in _ELEMENTS else _WORD_KINDS.get(content, "absent")
    return "number" if isinstance(content, Quantity) else "date"


def filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def pad(rows: list[Row], width: int) -> None:
    check_extent(len(rows), width)
    for row in rows:
        if len(row.cells) < width:
            row.cells.extend([""] * (width - len(row.cells)))


@dataclass(frozen=True)
class Shape:
    """`width` is the usual count of filled cells; `value_kinds` has the columns of numbers and dates."""

    width: int
    value_kinds: dict[int, str]

    @classmethod
    def of(cls, rows: list[Row]) -> "Shape":
        sample = [(filled(row), [*map(kind_of, row.cells)]) for row in rows[:_SAMPLE_ROWS]]
        sample = [(width, kinds) for width, kinds in sample if {"number", "date"} & {*kinds}] or sample
        widths = Counter(width for width, _ in sample)
        usual = max(widths, key=lambda width: (width * widths[width], width))
        value_kinds = {}
        for index, column in enumerate(
            zip(*(kinds for width, kinds in sample if 2 * width > usual), strict=True)
        ):
            column = tuple("number" if kind == "censored" else kind for kind in column)
            kind = max(("number", "date", "text"), key=column.count)
            if kind != "text" and kind in column:
                value_kinds[index] = kind
        return cls(usual, value_kinds)

    def has_value(self, row: Row) -> bool:
        return any(
            kind_of(row.cells[index]) in (kind, "censored") for index, kind in self.value_kinds.items()
        )

    def has_date(self, row: Row) -> bool:
        return any(kind == "date" == kind_of(row.cells[index]) for index, kind in self.value_kinds.items())

    def words_for_values(self, row: Row) -> int:
        """How many columns of numbers or dates hold a word in this row."""
        return sum(kind_of(row.cells[index]) == "text" for index in self.value_kinds)

    def fits(self, row: Row) -> bool:
        return 3 * filled(row) > 2 * self.width and self.has_value(row) and not self.words_for_values(row)
