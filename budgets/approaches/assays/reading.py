"""A pasted table into the rows of a test, and those rows back into text to edit."""

import contextlib
import csv
import datetime
import io
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.db import models

from budgets.approaches.assays.definition import Data, DataTable
from budgets.models.assay import AssayRow
from labmu.decimals import as_typed
from labmu.refusal import Refusal
from labmu.tables import Column, ReadOptions, Table, read_number, read_table

MOST_ROWS = 50_000
_YES, _NO = {"yes", "y", "x", "true", "1", "+"}, {"no", "n", "false", "0", "-", ""}
_CONTROL = r"(?:negative )?(?:control|blank)"


def read_rows(content: bytes | str, options: ReadOptions, wanted: DataTable) -> tuple[list[Data], list[str]]:
    return rows_in(_table(content, options, wanted), wanted)


def rows_in(table: Table, wanted: DataTable) -> tuple[list[Data], list[str]]:
    """The rows, and notes on all that was passed over."""
    if len(table.row_numbers) > MOST_ROWS:
        raise Refusal("", f"The table has over {MOST_ROWS:,} rows. Paste those of one test.")
    if wanted.reshape and (rows := wanted.reshape(table)) is not None:
        return rows, table.notes
    columns = _matched(table, wanted)
    values = {field.name: cells_of(column, field, table) for field, column in columns.items()}
    rows = [
        {name: value for name, value in zip(values, row, strict=True) if value is not None}
        for row in zip(*values.values(), strict=True)
    ]
    unused = [column for column in table.columns if not any(column is used for used in columns.values())]
    return rows, [*table.notes, *(f"The column “{column.name}” is not used." for column in unused)]


def _table(content: bytes | str, options: ReadOptions, wanted: DataTable) -> Table:
    fields = wanted.model.data_fields()
    # Tubes such as 10-8-10 look like dates, and the reader would ask for their order.
    if not any(isinstance(field, models.DateField) for field in fields):
        options = replace(options, date_order=options.date_order or "dmy")
    table = read_table(content, options)
    # A cell such as TNTC is kept as written, so a note that it has no value would be untrue.
    about_texts = tuple(
        f"in column “{str(name).casefold()}{end}"
        for field in fields
        if isinstance(field, models.CharField)
        for name in _names(field, wanted)
        for end in ("”", " a”", " b”")
    )
    notes = [note for note in table.notes if not note.casefold().startswith(about_texts)]
    if any(field.name == "concentration" for field in fields):
        notes = [note for note in notes if not re.match(f"in column .*: “{_CONTROL}”", note, re.IGNORECASE)]
    return replace(table, notes=notes)


def _names(field: models.Field, wanted: DataTable) -> list[Any]:
    return [field.name, field.verbose_name, *wanted.headings.get(field.name, ())]


def as_text(wanted: DataTable, rows: Iterable[AssayRow]) -> str:
    fields, text = wanted.model.data_fields(), io.StringIO()
    writer = csv.writer(text, "excel-tab", lineterminator="\n")
    writer.writerow(heading(field) for field in fields)
    writer.writerows([written(getattr(row, field.name)) for field in fields] for row in rows)
    return text.getvalue()


def heading(field: models.Field) -> str:
    name = str(field.verbose_name)
    return name[:1].upper() + name[1:] if name[:1].isascii() and name[1:2].islower() else name


def written(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else as_typed(value) if isinstance(value, float) else str(value)


def cells_of(column: Column, field: models.Field, table: Table) -> list[Any]:
    """A column as values of this field. A cell that is none is refused, by its row."""
    values = []
    for index, text in enumerate(column.texts()):
        try:
            values.append(_value(column, index, text, field))
        except ValueError as needed:
            place = f"Row {table.row_numbers[index]}, column “{column.name}”"
            raise Refusal(
                "", f"{place}: {f'“{text}”' if text else 'an empty cell'} is not {needed}. Correct it."
            ) from None
    return values


def _value(column: Column, index: int, text: str, field: models.Field) -> Any:
    value = column.values[index]
    if isinstance(field, models.CharField | models.TextField):
        return _choice(text, field) if field.choices and text else text or None
    if isinstance(field, models.BooleanField):
        if text.casefold() not in _YES | _NO:
            raise ValueError("yes or no")
        return text.casefold() in _YES
    if field.name == "concentration" and re.fullmatch(_CONTROL, text, re.IGNORECASE):
        return 0.0
    if isinstance(value, str):  # in a column that is mostly words
        with contextlib.suppress(Refusal):
            value = read_number(text)
    is_empty = value is None and index not in column.censored and index not in column.unreadable
    if is_empty and not _is_required(field):
        return None
    if isinstance(field, models.DateField):
        if not isinstance(value, datetime.date):
            raise ValueError("a date")
        return value.date() if isinstance(value, datetime.datetime) else value
    if not isinstance(value, float):
        raise ValueError("a number")
    if isinstance(field, models.IntegerField) and not (value.is_integer() and abs(value) < 2**31):
        raise ValueError("a whole number")
    return int(value) if isinstance(field, models.IntegerField) else value


def _choice(text: str, field: models.Field) -> str:
    for value, label in field.flatchoices:
        if plain_name(text) in (plain_name(value), plain_name(label)):
            return value
    raise ValueError("one of " + ", ".join(value for value, _ in field.flatchoices))


def _is_required(field: models.Field) -> bool:
    return not (field.blank or field.has_default())


def plain_name(name: object) -> str:
    """Without “number of”, its unit, case and punctuation."""
    return re.sub(r"^(?:no\.?|number)(?: of)? (?=\w)|[(\[].*?[)\]]|[\W_]", "", str(name).casefold())


def _matched(table: Table, wanted: DataTable) -> dict[models.Field, Column]:
    """By their headings; in the order of the example where there are none."""
    fields = wanted.model.data_fields()
    if all(re.fullmatch(r"Column \d+", column.name) for column in table.columns):
        columns = dict(zip(fields, table.columns, strict=False))
    else:
        columns = {}
        for field in fields:
            names = set(map(plain_name, _names(field, wanted)))
            found = [column for column in table.columns if plain_name(column.name) in names]
            if len(found) > 1:
                raise Refusal("", f"“{found[0].name}” and “{found[1].name}” could both be meant. Keep one.")
            if found:
                columns[field] = found[0]
    if missing := [f"“{heading(f)}”" for f in fields if _is_required(f) and f not in columns]:
        known = ", ".join(map(heading, fields))
        raise Refusal("", f"No column is headed {' or '.join(missing)}. Use the headings {known}.")
    return columns
