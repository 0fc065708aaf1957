"""A table as it was read."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Literal

from labmu.tables.cells import Cell, cell_text


@dataclass(frozen=True)
class Column:
    """`values` holds floats, dates or strings, and None for no value.

    The dates are all `datetime`s if any has a time of day. `censored` and `unreadable` map an index
    of `values` to the text that stood there.
    """

    name: str
    type: Literal["number", "date", "text"]
    values: list[Any]
    unit: str | None = None
    censored: dict[int, str] = field(default_factory=dict)
    unreadable: dict[int, str] = field(default_factory=dict)
    _cells: Sequence[Cell] = field(default=(), repr=False, compare=False)

    def texts(self) -> list[str]:
        """Every cell as it was written, so that 001 stays 001. An empty cell gives ""."""
        return [cell_text(cell) for cell in self._cells]

    def take(self, rows: Sequence[int]) -> "Column":
        """The column with only these indexes of `values`."""
        return replace(
            self,
            values=[self.values[row] for row in rows],
            censored={i: self.censored[row] for i, row in enumerate(rows) if row in self.censored},
            unreadable={i: self.unreadable[row] for i, row in enumerate(rows) if row in self.unreadable},
            _cells=[self._cells[row] for row in rows] if self._cells else (),
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "type": self.type,
            "unit": self.unit,
            "values": [value.isoformat() if isinstance(value, date) else value for value in self.values],
            "censored": {str(index): text for index, text in self.censored.items()},
            "unreadable": {str(index): text for index, text in self.unreadable.items()},
        }


@dataclass(frozen=True)
class Table:
    """`row_numbers` gives each row's line in the text, or its row in the sheet, from 1.

    `layouts` names the layouts that were recognised. `unread` has the rows of other tables in the file, and
    `hidden_rows` the numbers of the rows that the sheet hides. `settled` has the decimal mark and the
    date order that the file itself showed, as `ReadOptions` takes them.
    """

    columns: list[Column]
    notes: list[str]
    row_numbers: list[int]
    sheets: list[str] = field(default_factory=list)
    sheet: str | None = None
    layouts: list[str] = field(default_factory=list)
    unread: dict[int, str] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)
    settled: dict[str, str] = field(default_factory=dict)

    def as_json(self) -> dict[str, Any]:
        return {
            "columns": [column.as_json() for column in self.columns],
            "notes": self.notes,
            "row_numbers": self.row_numbers,
            "sheets": self.sheets,
            "sheet": self.sheet,
            "layouts": self.layouts,
        }
