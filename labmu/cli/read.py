"""`labmu read`: print a table as the importer reads it."""

import argparse
import json
from contextlib import suppress
from dataclasses import fields
from pathlib import Path

from labmu.cli.files import read_bytes
from labmu.decimals import as_typed
from labmu.tables import Column, ReadOptions, Table, read_table
from labmu.tables.layouts.names import described
from labmu.tables.limits import check_size

SHOWN_ROWS = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a CSV, TSV, XLSX, XLS or ODS file")
    parser.add_argument("--json", action="store_true", help="print every row, as JSON")
    parser.add_argument("--decimal", metavar="MARK", help="point or comma")
    parser.add_argument("--date-order", metavar="ORDER", help="dmy, mdy or ymd")
    parser.add_argument("--encoding", help="the text encoding, such as utf-8, cp1252 or cp1250")
    parser.add_argument(
        "--separator", help="tab, semicolon, comma, pipe, space, none, or the separator character itself"
    )
    parser.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    parser.add_argument("--header-row", type=int, metavar="N", help="the row of column names; 0 for none")
    parser.add_argument("--layout", default="auto", help="auto, or plain to read the file as one table")


def run(options: argparse.Namespace) -> int:
    chosen = ReadOptions(**{field.name: getattr(options, field.name) for field in fields(ReadOptions)})
    with suppress(OSError):  # read_bytes explains a bad path
        check_size(options.file.stat().st_size)
    table = read_table(read_bytes(options.file), chosen)
    print(json.dumps(table.as_json(), ensure_ascii=False) if options.json else _preview(table))
    return 0


def _preview(table: Table) -> str:
    columns = [_shown(column) for column in table.columns]
    padded = [[text.ljust(max(map(len, column))) for text in column] for column in columns]
    lines = ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]
    count = len(table.row_numbers)
    total = f"Rows: {count:,}" + (f" (the first {SHOWN_ROWS} are shown)" if count > SHOWN_ROWS else "")
    layout = [f"Layout: {described(table.layouts)}"] if table.layouts else []
    return "\n".join([*lines, "", total, *layout, *table.notes])


def _shown(column: Column) -> list[str]:
    texts = [column.name, f"{column.type}, {column.unit}" if column.unit else column.type]
    for index, value in enumerate(column.values[:SHOWN_ROWS]):
        if value is None:
            texts.append(column.censored.get(index) or column.unreadable.get(index, ""))
        else:
            texts.append(as_typed(value) if column.type == "number" else str(value))
    return [" ".join(text.split()) for text in texts]
