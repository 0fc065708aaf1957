"""From a file's content to a table, step by step."""

from dataclasses import replace

from labmu.refusal import Refusal
from labmu.tables.body import data_rows, is_rule, refuse_overflow
from labmu.tables.cells import Row
from labmu.tables.columns import date_column, number_column, text_column
from labmu.tables.date_order import date_orders
from labmu.tables.decimal_mark import decimal_marks
from labmu.tables.decoding import decode, tidy
from labmu.tables.delimited import split_text
from labmu.tables.draft import Draft, draft_column
from labmu.tables.header import Header, read_header
from labmu.tables.layouts.arranging import arranged
from labmu.tables.limits import MAX_ROWS, check_rows, check_size
from labmu.tables.options import Ambiguity, ReadOptions
from labmu.tables.remarks import Remarks
from labmu.tables.shape import pad
from labmu.tables.table import Table
from labmu.tables.words import Word
from labmu.tables.workbooks import is_workbook, read_sheet

_FROM_THE_FILE = ReadOptions()


def read_table(content: bytes | str, options: ReadOptions = _FROM_THE_FILE) -> Table:
    """Read a file's bytes, or pasted text. Raises `Refusal`, or `Ambiguity` with the open questions."""
    check_size(len(content))
    if isinstance(content, bytes) and is_workbook(content):
        remarks = Remarks("row")
        rows, sheets, sheet = read_sheet(content, options.sheet, remarks)
        return replace(_table(rows, "", options, remarks), sheets=sheets, sheet=sheet)
    remarks = Remarks("line")
    text = content if isinstance(content, str) else decode(content, options.encoding, remarks)
    rows, separator = split_text(tidy(text), options.separator, remarks)
    return _table(rows, separator, options, remarks)


def _table(rows: list[Row], separator: str, options: ReadOptions, remarks: Remarks) -> Table:
    rows[:10] = [row for row in rows[:10] if not is_rule(row)]
    if not rows:
        raise Refusal("file", "There is nothing to read. Choose a file with data in it, or paste some.")
    may_arrange = options.layout == "auto" and options.header_row is None
    long_table = arranged(rows, separator, remarks) if may_arrange else None
    header, rows[:] = long_table or _as_it_stands(rows, separator, options.header_row, remarks)
    if not rows:
        raise Refusal("file", "There are column names but no rows of data. Check the export, and try again.")
    check_rows(len(rows), MAX_ROWS)
    drafts = _drafts(rows, header, remarks)
    marks = decimal_marks(drafts, options.decimal, separator, remarks)
    orders = date_orders(drafts, options.date_order, remarks)
    if remarks.questions:
        raise Ambiguity(remarks.questions)
    columns = []
    for draft in drafts:
        if draft.type == "number":
            columns.append(number_column(draft, marks[draft.name], remarks))
        elif draft.type == "date":
            columns.append(date_column(draft, orders[draft.name], remarks))
        else:
            columns.append(text_column(draft))
    numbers = drafts[0].row_numbers
    hidden = sorted(remarks.hidden_rows.intersection(numbers))
    if hidden:
        listed = ", ".join(map(str, hidden[:5])) + f" and {len(hidden) - 5:,} more" * (len(hidden) > 5)
        remarks.note(f"Hidden rows of the sheet were read too: {listed}.")
    return Table(
        columns,
        remarks.all_notes(),
        numbers,
        layouts=list(dict.fromkeys(remarks.layouts)),
        unread=remarks.unread,
        hidden_rows=hidden,
        settled=remarks.settled,
    )


def _as_it_stands(
    rows: list[Row], separator: str, header_row: int | None, remarks: Remarks
) -> tuple[Header, list[Row]]:
    unpadded = {row.number: Row(row.number, list(row.cells)) for row in rows[:200]}
    pad(rows, max(len(row.cells) for row in rows))
    header = read_header(rows, header_row, remarks)
    rows = data_rows(rows[header.end :], rows[: header.end], remarks)
    if separator == "," and header.row and header.row.number in unpadded:
        refuse_overflow(rows, unpadded[header.row.number])
    return header, rows


def _drafts(rows: list[Row], header: Header, remarks: Remarks) -> list[Draft]:
    row_numbers = [row.number for row in rows]
    drafts: dict[str, Draft] = {}
    for index, (heading, subheading) in enumerate(zip(header.names, header.units, strict=True)):
        cells = [row.cells[index] for row in rows]
        if heading or cells.count("") < len(cells):
            name = heading or f"Column {len(drafts) + 1}"
            while name in drafts:
                name = f"{name} (column {len(drafts) + 1})"
            if index in header.texts:
                drafts[name] = Draft(name, subheading, cells, row_numbers, words={"": Word.EMPTY})
            else:
                drafts[name] = draft_column(name, subheading, cells, row_numbers, remarks)
    return list(drafts.values())
