"""Giving each cell of a column its value."""

from collections.abc import Mapping
from datetime import date, time
from typing import Any

from labmu.tables.cells import Cell, cell_text
from labmu.tables.date_order import moment_of
from labmu.tables.draft import Draft
from labmu.tables.remarks import Remarks
from labmu.tables.table import Column
from labmu.tables.words import Word


def text_column(draft: Draft) -> Column:
    """A column of text. “n/a” and “--” are no value, but “Na” and “NA” may be an analyte or initials."""
    empty = (Word.EMPTY, Word.MISSING)
    absent = {cell for cell, word in draft.words.items() if word in empty and not str(cell).isalpha()}
    values = [None if cell in absent else cell_text(cell) for cell in draft.cells]
    return Column(draft.name, "text", values, _cells=draft.cells)


def number_column(draft: Draft, decimal: str, remarks: Remarks) -> Column:
    values = {cell: quantity.value(decimal) for cell, quantity in draft.quantities.items()}
    return _column(draft, values, remarks)


def date_column(draft: Draft, order: str, remarks: Remarks) -> Column:
    moments = {cell: moment for cell, spelt in draft.dates.items() if (moment := moment_of(spelt, order))}
    if any(moment.time() != time() for moment in moments.values()):
        return _column(draft, moments, remarks)
    days: dict[Cell, date] = {cell: moment.date() for cell, moment in moments.items()}
    return _column(draft, days, remarks)


def _column(draft: Draft, values: Mapping[Cell, Any], remarks: Remarks) -> Column:
    rest: dict[Word, list[Cell]] = {word: [] for word in Word}
    for cell, word in draft.words.items():
        rest[word].append(cell)
    rest[Word.TEXT] += [cell for cell in (*draft.quantities, *draft.dates) if cell not in values]
    if draft.type == "date":
        rest[Word.TEXT] += rest[Word.CENSORED]
        rest[Word.CENSORED] = []
    draft.note_cells("these were read as no value", rest[Word.MISSING], remarks)
    draft.note_cells(
        "censored results are kept as text and left out of statistics", rest[Word.CENSORED], remarks
    )
    draft.note_cells("spreadsheet errors have no value", rest[Word.ERROR], remarks)
    draft.note_cells(f"these cannot be read as a {draft.type} and have no value", rest[Word.TEXT], remarks)
    return Column(
        draft.name,
        draft.type,
        [*map(values.get, draft.cells)],
        draft.unit,
        censored=draft.texts_by_index(rest[Word.CENSORED]),
        unreadable=draft.texts_by_index(rest[Word.TEXT] + rest[Word.ERROR]),
        _cells=draft.cells,
    )
