"""Sheets written from the top down. Only a `Formula` is ever calculated, so users' text stays text."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from labmu.refusal import Refusal
from labmu.spreadsheets import write_text

INFINITE, NONE = "∞", "–"
MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
LABEL_WIDTH, FIGURE_WIDTH, LINE_HEIGHT = 42, 16, 16
_WRAPPED = {"text_wrap": True, "valign": "top"}
_HEADER = {"bold": True, "bg_color": "#E8EDF2", "bottom": 1, "text_wrap": True}
_CALCULATED = {"align": "right", "valign": "top", "num_format": "0.0######"}
# Conditions, and the number formats that then apply instead.
NUMBER_FORMATS = {
    "=ABS(B1)>=1E12": "0.0######E+00",
    "=B1=INT(B1)": "0",
    "=ABS(B1)<0.001": "0.0####E+00",
    "=ABS(B1)>=1E6": "0.0#",
}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "heading": {"bold": True, "font_size": 12, "font_color": "#1F3A5F"},
    "first header": _HEADER,
    "header": _HEADER | {"align": "right"},
    "note header": _HEADER | {"align": "left", "indent": 1, "text_wrap": False},
    "label": _WRAPPED,
    "text": _WRAPPED | {"align": "right"},
    "note": {"font_color": "#555555", "valign": "top", "align": "left", "indent": 1},
    "paragraph": _WRAPPED | {"font_color": "#555555"},
    "datum": {"font_color": "#0000FF", "align": "right", "valign": "top"},
    "formula": _CALCULATED,
    "figure": _CALCULATED | {"bg_color": "#F2F2F2", "italic": True},
}


@dataclass(frozen=True)
class Formula:
    """Made only of our own words, numbers and addresses."""

    text: str


@dataclass(frozen=True)
class Figure:
    """What LabMU calculated."""

    value: float | str | None


@dataclass(frozen=True)
class Note:
    """Text that runs on over the empty cells to its right."""

    text: str


@dataclass(frozen=True)
class Cell:
    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        return f"'{self.sheet}'!{xl_rowcol_to_cell(self.row, self.column)}"

    def to(self, last: "Cell") -> str:
        return f"{self}:{xl_rowcol_to_cell(last.row, last.column)}"

    def below(self, rows: int) -> "Cell":
        return Cell(self.sheet, self.row + rows, self.column)


Content = Formula | Figure | Note | Cell | str | float | None


def span(rows: Sequence[Sequence[Cell]], column: int) -> str:
    return rows[0][column].to(rows[-1][column])


def _lines(contents: Sequence[Content], style: str) -> int:
    """How many lines a row's wrapped text needs. Not every program fits the height by itself."""
    first = LABEL_WIDTH + 5 * FIGURE_WIDTH if style == "paragraph" else LABEL_WIDTH
    needed = [
        sum(1 + len(line) // (FIGURE_WIDTH + 2 if column else first) for line in text.split("\n"))
        for column, text in enumerate(contents)
        if isinstance(text, str)
    ]
    return max(needed, default=1)


class Book:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.formats = {name: workbook.add_format(style) for name, style in STYLES.items()}
        self._subtotals: Page | None = None

    def page(self, name: str, title: str) -> "Page":
        """`name` goes into formulas, so it is never the user's."""
        return Page(self, name, title)

    def format_numbers(self) -> None:
        """Once all sheets are written, as it covers only the cells in use."""
        for when, pattern in NUMBER_FORMATS.items():
            style = self.workbook.add_format({"num_format": pattern})
            rule = {"type": "formula", "criteria": when, "format": style, "stop_if_true": True}
            for sheet in self.workbook.worksheets():
                sheet.conditional_format(0, 1, sheet.dim_rowmax, max(1, sheet.dim_colmax), rule)

    def total(self, terms: Sequence[str]) -> str:
        """A sum of any length, although a formula holds only 8,192 characters."""
        if len(terms) <= 60:
            return "+".join(terms) or "0"
        page = self._subtotals = self._subtotals or self.page(
            "Subtotals", "Parts of sums too long for a cell"
        )
        parts = ("+".join(terms[i : i + 60]) for i in range(0, len(terms), 60))
        return self.total([str(page.step("Subtotal", Formula(part))) for part in parts])


class Page:
    def __init__(self, book: Book, name: str, title: str) -> None:
        self.book, self.name, self.next_row = book, name, 1
        self.sheet = book.workbook.add_worksheet(name)
        self.sheet.hide_gridlines(2)
        self.sheet.set_landscape()
        self.sheet.set_paper(9)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_footer("&L&A&RPage &P of &N")
        self.sheet.set_column(0, 0, LABEL_WIDTH)
        self.sheet.set_column(1, 40, FIGURE_WIDTH)
        self.sheet.set_row(0, 1.5 * LINE_HEIGHT)
        self.put(Cell(name, 0, 0), title, "title")

    def at(self, column: int) -> Cell:
        """A cell of the row that is written next."""
        return Cell(self.name, self.next_row, column)

    def row(self, *contents: Content, style: str = "") -> list[Cell]:
        cells = [self.at(column) for column in range(len(contents))]
        for cell, content in zip(cells, contents, strict=True):
            self.put(cell, content, style)
        if style != "heading":
            self.sheet.set_row(self.next_row, min(400, LINE_HEIGHT * _lines(contents, style)))
        self.next_row += 1
        return cells

    def gap(self) -> None:
        self.next_row += 1

    def heading(self, text: str) -> None:
        self.gap()
        self.row(text, style="heading")

    def paragraph(self, text: str) -> None:
        self.sheet.merge_range(self.next_row, 0, self.next_row, 5, "", self.book.formats["paragraph"])
        self.row(text, style="paragraph")

    def header(self, *titles: str | Note) -> None:
        self.put(self.row(*titles, style="header")[0], titles[0], "first header")

    def steps(self, heading: str = "") -> None:
        if heading:
            self.heading(heading)
        self.header("Step", "Workbook", "LabMU", Note("How, and clause"))

    def step(self, label: str, content: Content, how: str = "", figure: Figure | None = None) -> Cell:
        return self.row(label, content, figure, Note(how))[1]

    def column(self, title: str, values: Iterable[float]) -> str:
        self.header("No.", title)
        return span([self.row(str(number), x) for number, x in enumerate(values, 1)], 1)

    def put(self, cell: Cell, content: Content, style: str = "") -> None:
        if cell.row >= MOST_ROWS or cell.column >= MOST_COLUMNS:
            raise Refusal("", "This budget has more data than a sheet can hold. Download it as a document.")
        if isinstance(content, Formula | Cell):
            text = content.text if isinstance(content, Formula) else str(content)
            # With no stored value, every spreadsheet program calculates the cell when it opens the file.
            local = "=" + text.replace(f"'{self.name}'!", "")
            self.sheet.write_formula(cell.row, cell.column, local, self.book.formats["formula"], "")
        elif isinstance(content, Figure):
            self.put(cell, content.value, "figure")
        elif isinstance(content, Note):
            self.put(cell, content.text or None, "note header" if style == "header" else "note")
        elif isinstance(content, str):
            look = self.book.formats[style or ("text" if cell.column else "label")]
            write_text(self.sheet, cell.row, cell.column, content, look)
        elif content is not None and math.isinf(content):
            self.put(cell, INFINITE, style or "datum")
        elif content is not None:
            self.sheet.write_number(cell.row, cell.column, content, self.book.formats[style or "datum"])


Row = SimpleNamespace


class Table:
    """The first column has each row's label. Nothing else may be written to the page between two rows."""

    def __init__(self, page: Page, first: str, /, **titles: str | Note) -> None:
        self.page, self.keys, self.rows = page, list(titles), list[Row]()
        page.header(first, *titles.values())

    def next(self, further: int = 0) -> Row:
        """The cells of the row that is added next, or of one `further` down."""
        cells = (self.page.at(column) for column in range(1, len(self.keys) + 1))
        return Row(**{key: cell.below(further) for key, cell in zip(self.keys, cells, strict=True)})

    def add(self, label: str, /, **contents: Content) -> Row:
        """Contents for which this table has no column are left out."""
        self.rows.append(self.next())
        self.page.row(label, *(contents.get(key) for key in self.keys))
        return self.rows[-1]

    def span(self, key: str) -> str:
        return column_of(self.rows, key)


def column_of(rows: Sequence[Row], key: str) -> str:
    return getattr(rows[0], key).to(getattr(rows[-1], key))
