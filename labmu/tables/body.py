"""Separating the rows of data from repeated headings, statistics and footnotes."""

import math
import re
from itertools import pairwise
from string import digits

from labmu.refusal import Refusal
from labmu.tables.cells import Cell, Row, cell_number, cell_text
from labmu.tables.header import is_all_names
from labmu.tables.layouts.names import STATISTIC_ROWS
from labmu.tables.layouts.statistic_rows import statistic_rows
from labmu.tables.layouts.unnamed_statistics import unnamed_statistics
from labmu.tables.remarks import Remarks
from labmu.tables.shape import Shape, filled, kind_of
from labmu.tables.vocabulary import begins_as_summary, has_heading_word, summary_kind

_FOOT_ROWS = 40
_UNLABELLED_ROWS = 4
_COUNTS = ("number", "count", "anzahl", "nombre", "aantal")
_RULE = re.compile(r"[-=_:+ ]{3,}")
_OPEN_ENDED = re.compile("replicates", re.IGNORECASE)  # one last name for any number of cells
_LABEL = re.compile(r"(?:[^\W\d]|[%(])(?:\D*$|.*[ (:=])")


def data_rows(rows: list[Row], above: list[Row], remarks: Remarks) -> list[Row]:
    """The rows that hold data.

    `above` holds the titles and headings, which a long report repeats on each page.
    """
    if not rows:
        return rows
    shape = Shape.of(rows)
    texts = {cell for row in rows for cell in row.cells if isinstance(cell, str) and cell[:1] not in digits}
    words: set[Cell] = {text for text in texts if _LABEL.match(text)}
    after_gap = {row.number for before, row in pairwise(rows) if row.number > before.number + 1}
    if 2 * len(after_gap) > len(rows) > 4:
        after_gap = set()  # double spacing sets nothing apart

    def without(rows: list[Row], found: list[Row], reason: str = "") -> list[Row]:
        skipped = {row.number: row.text for row in found}
        if not 0 < len(skipped) < len(rows):
            return rows
        if reason:
            remarks.note_places(reason, skipped)
        return [row for row in rows if row.number not in skipped]

    rows = without(rows, _repeats(rows, above, words), "Skipped as repeated headings")
    remarks.leave_unread(another := _next_table(rows, shape, words, after_gap))
    rows = without(rows, another)
    named, summaries = statistic_rows(rows, texts, shape), _summaries(rows, shape, words, after_gap)
    if len(named) < len(rows) and {row.number for row in named} - {row.number for row in summaries}:
        remarks.layouts.append(STATISTIC_ROWS)
    both = sorted([*named, *summaries], key=lambda row: row.number)
    rows = without(rows, both, "Skipped as totals or statistics")
    if unnamed := unnamed_statistics(rows, shape):
        remarks.layouts.append(STATISTIC_ROWS)
        rows = without(rows, unnamed, "Skipped as the mean and standard deviation of the rows above")
    rows = without(rows, _footnotes(rows, shape, after_gap), "Skipped below the table")
    return without(rows, _bare_totals(rows, after_gap), "Skipped as the sum or mean of the rows above")


def refuse_overflow(rows: list[Row], names: Row) -> None:
    """Refuse a row with more cells than column names.

    An unquoted 0,71 in a comma-separated file would shift every cell after it.
    """
    width = len(names.cells)
    if _OPEN_ENDED.fullmatch(cell_text(names.cells[-1])):
        return
    if row := next((row for row in rows if any(row.cells[width:])), None):
        raise Refusal(
            "file",
            f"Line {row.number} has more cells than there are column names, so a comma may be part of a "
            "number or a text. Put such cells in quotes, or save the file with semicolons or as a workbook.",
        )


def is_rule(row: Row) -> bool:
    """Whether the row is a line of dashes, as under the header of a Markdown table."""
    return all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in row.cells if cell != "")


def _repeats(rows: list[Row], above: list[Row], words: set[Cell]) -> list[Row]:
    headings = {row.text.casefold() for row in above}
    known = {cell_text(cell).casefold() for row in above for cell in row.cells} - {""}
    suspects = {word for word in words if cell_text(word).casefold() in known}
    suspects |= {cell for row in above for cell in row.cells if cell != ""}
    return [row for row in rows if not suspects.isdisjoint(row.cells) and row.text.casefold() in headings]


def _next_table(rows: list[Row], shape: Shape, words: set[Cell], after_gap: set[int]) -> list[Row]:
    """Find a second table, which starts at a row of other column names.

    It may have another analyte or unit.
    """
    names = {word for word in words if has_heading_word(str(word))}
    for index, row in enumerate(rows[:-1]):
        familiar = len(names.intersection(row.cells))
        if index and (familiar > 1 or (familiar and row.number in after_gap and len(shape.value_kinds) > 1)):
            is_headed = row.number in after_gap or shape.words_for_values(row) > 1
            if is_headed and not shape.has_value(row) and is_all_names(row, shape):
                return rows[index:]
    return []


def _summaries(rows: list[Row], shape: Shape, words: set[Cell], after_gap: set[int]) -> list[Row]:
    labels = {word for word in words if summary_kind(str(word)) or begins_as_summary(str(word))}
    found: list[Row] = []
    labels_of_data: set[Cell] = set()
    for index, row in enumerate(rows):
        if labels.isdisjoint(row.cells) or shape.has_date(row):
            continue
        columns = [column for column, cell in enumerate(row.cells) if cell != ""]
        column = next((column for column in (columns[0], columns[-1]) if row.cells[column] in labels), None)
        if column is None or (label := row.cells[column]) in labels_of_data:
            continue
        kind = summary_kind(str(label))
        follows_summary = bool(found) and found[-1] is rows[index - 1]
        set_apart = row.number in after_gap or follows_summary
        foot = rows[index : index + _FOOT_ROWS]
        at_foot = all(not labels.isdisjoint(r.cells) or not shape.fits(r) for r in foot)
        if column != columns[0]:
            # To the right of its figures, the word may be a remark on a result.
            is_last = all(not labels.isdisjoint(r.cells) or not shape.has_value(r) for r in foot)
            is_summary = is_last and (kind != "abbreviation" or set_apart)
        elif column in shape.value_kinds:
            is_summary = kind != "abbreviation" or shape.width > 1 or len(columns) > 1 or set_apart
        elif kind == "abbreviation":
            is_count = str(label).lower() == "n" and str(index) in map(cell_text, row.cells)
            is_odd = str(label).lower() in _COUNTS or filled(row) < filled(rows[max(index - 1, 0)])
            leads = is_odd and _statistic_follows(rows[index + 1 : index + 5], column)
            is_summary = follows_summary or leads or (at_foot and (set_apart or is_count))
        elif kind == "total":
            is_summary = at_foot or follows_summary or filled(row) < shape.width
        else:
            is_summary = kind == "statistic"
        if is_summary:
            found.append(row)
            if column in shape.value_kinds and not shape.has_value(row):
                found += _figure_below(rows[index + 1 : index + 3], shape, labels, after_gap)
        else:
            labels_of_data.add(label)
    return found


def _statistic_follows(below: list[Row], column: int) -> bool:
    """Whether a statistic follows below, as when “Number” and “Min” stand above “Average”."""
    kinds = (summary_kind(cell_text(row.cells[column])) for row in below)
    return next((kind for kind in kinds if kind != "abbreviation"), None) == "statistic"


def _figure_below(below: list[Row], shape: Shape, labels: set[Cell], after_gap: set[int]) -> list[Row]:
    """A statistic may stand under its label, if the data does not go on after it."""
    is_last = all(row.number in after_gap or not labels.isdisjoint(row.cells) for row in below[1:])
    return [row for row in below[:1] if is_last and not shape.has_date(row)]


def _footnotes(rows: list[Row], shape: Shape, after_gap: set[int]) -> list[Row]:
    """The last rows, from the first that is plainly no result, if none after it looks like one."""
    start = len(rows)
    for index in reversed(range(max(1, len(rows) - _FOOT_ROWS), len(rows))):
        row = rows[index]
        if not shape.value_kinds or shape.fits(row) or shape.has_date(row):
            break
        set_apart = row.number in after_gap
        if not shape.has_value(row):
            kinds = [*map(kind_of, row.cells)]
            is_sentence = filled(row) == 1 < shape.width and (
                shape.words_for_values(row) > 0 or row.text.count(" ") > 1
            )
            is_labelled_result = filled(row) == shape.width and shape.words_for_values(row) < filled(row)
            is_footnote = {*kinds} <= {"text", "empty"} and (
                is_sentence or (set_apart and not is_labelled_result)
            )
        else:
            dates = [
                cell_text(row.cells[column]) for column, kind in shape.value_kinds.items() if kind == "date"
            ]
            has_word_for_date = any(kind_of(text) == "text" and not re.search(r"\d", text) for text in dates)
            is_footnote = has_word_for_date and (set_apart or filled(row) < shape.width)
        if is_footnote:
            start = index
    return rows[start:]


def _bare_totals(rows: list[Row], after_gap: set[int]) -> list[Row]:
    """A last row without label or date that is the sum or mean of its columns, and any such row below."""
    start = len(rows)
    for index in reversed(range(max(3, len(rows) - _UNLABELLED_ROWS), len(rows))):
        row = rows[index]
        numbers = {column: cell_number(cell) for column, cell in enumerate(row.cells) if cell != ""}
        if None in numbers.values():
            break
        lacks_label = all(filled(other) > len(numbers) for other in rows[:index][-_FOOT_ROWS:][:3])
        if not lacks_label and row.number not in after_gap:
            continue
        if all(_is_total(number or 0, rows[:index], column) for column, number in numbers.items()):
            start = index
    return rows[start:]


def _is_total(number: float, rows: list[Row], column: int) -> bool:
    values = [value for row in rows if (value := cell_number(row.cells[column])) is not None]
    if len(values) < 3 or number in values:
        return False
    total = sum(values)
    return math.isclose(number, total, rel_tol=1e-6) or math.isclose(
        number, total / len(values), rel_tol=1e-4
    )
