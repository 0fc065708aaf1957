"""A column whose type is known, but not yet its decimal mark or date order."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Literal

from labmu.tables.cells import Cell, cell_text, parse_cell
from labmu.tables.dates import DateSpelling, parse_date
from labmu.tables.numerals import Quantity
from labmu.tables.remarks import Remarks
from labmu.tables.units import is_unit, unit_alone, unit_in_heading, unit_key
from labmu.tables.vocabulary import names_a_date
from labmu.tables.words import Word, quoted

_SERIAL_EPOCH = datetime(1899, 12, 30)
_SERIALS = (32_874, 58_441)  # 1990 to 2059
_LONG_CODE = 16  # digits, which a float would round


@dataclass
class Draft:
    """Each distinct cell is in one of `quantities`, `dates` and `words`."""

    name: str
    subheading: str
    cells: Sequence[Cell]
    row_numbers: list[int]
    quantities: dict[Cell, Quantity] = field(default_factory=dict)
    dates: dict[Cell, DateSpelling] = field(default_factory=dict)
    words: dict[Cell, Word] = field(default_factory=dict)
    type: Literal["number", "date", "text"] = "text"
    unit: str | None = None

    @property
    def title(self) -> str:
        return f"column {quoted(self.name)}"

    def place(self, cell: Cell, remarks: Remarks) -> str:
        return remarks.place(self.row_numbers[self.cells.index(cell)], cell_text(cell))

    def texts_by_index(self, cells: Iterable[Cell]) -> dict[int, str]:
        wanted = set(cells)
        return {i: cell_text(cell) for i, cell in enumerate(self.cells) if cell in wanted} if wanted else {}

    def note_cells(self, what: str, cells: Iterable[Cell], remarks: Remarks) -> None:
        texts = {self.row_numbers[index]: text for index, text in self.texts_by_index(cells).items()}
        remarks.note_cells(self.name, what, texts)


def draft_column(
    name: str, subheading: str, cells: Sequence[Cell], row_numbers: list[int], remarks: Remarks
) -> Draft:
    counts = Counter(cells)
    draft = Draft(name, subheading, cells, row_numbers)
    for cell in counts:
        content = parse_cell(cell)
        if isinstance(content, Quantity):
            draft.quantities[cell] = content
        elif isinstance(content, DateSpelling):
            draft.dates[cell] = content
        else:
            draft.words[cell] = content
    if names_a_date(name):
        _read_numbers_as_dates(draft, remarks)
    numbers, dates = (sum(map(counts.__getitem__, kind)) for kind in (draft.quantities, draft.dates))
    results, words = numbers + _count(draft, Word.CENSORED, counts), _count(draft, Word.TEXT, counts)
    if dates > results and dates >= words:
        draft.type = "date"
    elif results and results >= words and (numbers or not words):
        if not any(isinstance(cell, str) and len(cell) >= _LONG_CODE and cell.isdecimal() for cell in counts):
            draft.type = "number"
            _settle_unit(draft, counts, remarks)
    elif numbers or dates:
        remarks.note(f"The {draft.title} holds more words than numbers or dates, so it was read as text.")
    return draft


def _count(draft: Draft, kind: Word, counts: Counter[Cell]) -> int:
    return sum(counts[cell] for cell, word in draft.words.items() if word is kind)


def _read_numbers_as_dates(draft: Draft, remarks: Remarks) -> None:
    """Under “Date”, 45663 is a spreadsheet's day number and 20250106 is a date without separators."""
    dates = {cell: date for cell, number in draft.quantities.items() if (date := _number_as_date(number))}
    if len(dates) == len(draft.quantities):
        draft.dates |= dates
        draft.quantities = {}
        draft.note_cells("numbers were read as dates", dates, remarks)


def _number_as_date(quantity: Quantity) -> DateSpelling | None:
    number = quantity.value(".")
    if quantity.unit or quantity.is_ambiguous:
        return None
    if _SERIALS[0] <= number < _SERIALS[1]:
        moment = _SERIAL_EPOCH + timedelta(seconds=round(number * 86_400))
        return DateSpelling(moment, moment, moment)
    digits = re.fullmatch(r"(\d{4})(\d\d)(\d\d)\.0", repr(number))
    return parse_date("-".join(digits.groups())) if digits else None


def _settle_unit(draft: Draft, counts: Counter[Cell], remarks: Remarks) -> None:
    stated = unit_alone(draft.subheading) or unit_in_heading(draft.name)
    draft.unit = stated = stated if stated != "-" else None
    by_unit: dict[str | None, list[Cell]] = {}
    for cell, quantity in draft.quantities.items():
        by_unit.setdefault(quantity.unit, []).append(cell)
    bare = by_unit.pop(None, [])
    if bare or len(by_unit) > 1:
        # After only some numbers, a word is a remark or a flag: 0.05 U means “not detected”.
        for unit in [str(unit) for unit in by_unit]:
            if unit != stated and (not is_unit(unit) or re.fullmatch("[A-Z]", unit)):
                for cell in by_unit.pop(unit):
                    del draft.quantities[cell]
                    draft.words[cell] = Word.TEXT
    units = {unit_key(unit): unit for unit in (*reversed(by_unit), stated) if unit}
    if 2 * _count(draft, Word.TEXT, counts) > len(draft.cells) - counts[""]:
        draft.type, draft.unit = "text", None
    elif len(units) > 1 or (bare and not stated and "%" in units):
        listed = ", ".join(map(quoted, list(units.values())[:5])) + (" and none" if len(units) == 1 else "")
        remarks.note(f"The {draft.title} mixes units ({listed}), so it was read as text. Give it one unit.")
        draft.type, draft.unit = "text", None
    elif by_unit:
        draft.unit = next(iter(units.values()))
        if bare and not stated:
            draft.note_cells(f"numbers without a unit were taken to be in {draft.unit} too", bare, remarks)
        if draft.unit == "%":
            remarks.note(f"The {draft.title} is in per cent, and was read as shown: 95 % is 95, not 0.95.")
