"""Reading pasted text, CSV files and workbooks into typed columns. This package does not use Django."""

from labmu.tables.limits import MAX_BYTES, MAX_ROWS
from labmu.tables.options import Ambiguity, Question, ReadOptions
from labmu.tables.reader import read_table
from labmu.tables.table import Column, Table
from labmu.tables.typed import read_number, read_numbers

__all__ = [
    "MAX_BYTES",
    "MAX_ROWS",
    "Ambiguity",
    "Column",
    "Question",
    "ReadOptions",
    "Table",
    "read_number",
    "read_numbers",
    "read_table",
]
