"""Splitting delimited text, such as CSV, into rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from labmu.refusal import Refusal
from labmu.tables.cells import Row, parse_cell
from labmu.tables.layouts.names import QUOTED_LINES
from labmu.tables.layouts.quoted_lines import unquoted
from labmu.tables.limits import check_extent, check_rows
from labmu.tables.numerals import may_be_several, parse_quantity
from labmu.tables.options import SEPARATORS
from labmu.tables.remarks import Remarks
from labmu.tables.units import is_unit
from labmu.tables.words import Word, quoted

_DECLARATION = re.compile(r'"?sep=([^\w"\n])"?[^\w\n]*$', re.IGNORECASE | re.MULTILINE)
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_TEXT_FORMULA = re.compile(r'(?<![^\n,;\t])=(?="[^"\n]*"(?![^\n,;\t]))')
_SAMPLE_LINES = 200


class _Fit(NamedTuple):
    """How many rows a separator splits into the commonest width, and how many values they then hold."""

    rows: int
    values: int
    width: int


def split_text(text: str, option: str | None, remarks: Remarks) -> tuple[list[Row], str]:
    """The rows that are not empty, and the separator ("" for a single column)."""
    check_rows(text.rstrip().count("\n") + 1)
    declared = _DECLARATION.match(text)
    text = text[declared.end() :] if declared else text
    if "```" in text:
        text = _CODE_FENCE.sub("", text)
    if '="' in text:
        text = _TEXT_FORMULA.sub("", text)  # ="001" is how exports keep Excel from dropping zeros
    lines = text.rstrip().split("\n")
    if option != "none" and (inner := unquoted(lines)):
        lines = inner
        remarks.layouts.append(QUOTED_LINES)
    if option:
        separator = SEPARATORS.get(option, option)
    else:
        separator = declared[1] if declared else _find_separator(lines, remarks)
    check_extent(1, max(line.count(separator or "\n") for line in lines))
    try:
        return list(_rows(lines, separator, strict=True)), separator
    except csv.Error:
        remarks.note("Some quotation marks do not pair up, so each line was read as one row.")
        return [
            row for number, line in enumerate(lines) for row in _lone_row(line, number, separator)
        ], separator


def _lone_row(line: str, lines_before: int, separator: str) -> list[Row]:
    try:
        return [Row(lines_before + 1, row.cells) for row in _rows([line], separator, strict=False)]
    except csv.Error as error:
        message = (
            f"Line {lines_before + 1} holds a cell that is too long. Shorten it, or check the separator."
        )
        raise Refusal("file", message) from error


def _rows(lines: list[str], separator: str, *, strict: bool) -> Iterator[Row]:
    feed: Iterable[str] = lines
    if separator == " ":
        # Where columns are aligned by runs of spaces, a single space belongs to its cell.
        aligned = all("  " in line.strip() for line in [x for x in lines[:_SAMPLE_LINES] if x.strip()][-3:])
        feed = (re.sub(r"\s{2,}" if aligned else " +", "\t", line.strip()) for line in lines)
    delimiter = {" ": "\t", "": "\x1f"}.get(separator, separator)
    reader = csv.reader(
        (line + "\n" for line in feed), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    stripped = lru_cache(4096)(str.strip)  # names and units recur, and one copy of each is enough
    number = 1
    for cells in reader:
        row = Row(number, [stripped(cell) for cell in cells])
        if any(row.cells):
            yield row
        number = reader.line_num + 1


def _find_separator(lines: list[str], remarks: Remarks) -> str:
    sample = [line[:5000].strip(" ") for line in islice(filter(str.strip, lines), _SAMPLE_LINES)]
    best, best_fit = "", _Fit(0, 0, 1)
    for separator in "\t;|,":
        fit = _fit(sample, separator)
        if fit.rows > best_fit.rows and fit.values >= best_fit.values:
            best, best_fit = separator, fit
    if best == "," and _commas_are_in_values(sample, best_fit, remarks):
        best = ""
    alone = list(filter(_is_value, sample))
    if not best and alone and all(map(may_be_several, alone)):
        _ask_one_or_several(alone[0], "space", remarks)
    lone_values = len(alone)
    if best and (best != "," or best_fit.rows > lone_values - best_fit.rows):
        return best
    spaced = _fit(sample, " ")
    return " " if spaced.values >= spaced.rows > len(sample) / 2 > lone_values and _is_spaced(sample) else ""


def _fit(sample: list[str], separator: str) -> _Fit:
    try:
        rows = [row.cells for row in _rows(sample, separator, strict=False)]
    except csv.Error:
        rows = []
    if separator == "\t" and all(sum(map(bool, cells)) < 2 for cells in rows):
        rows = []
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    if not widths:
        return _Fit(0, 0, 1)
    width = max(widths, key=lambda width: (widths[width], width))
    values = sum(_is_value(str(cell)) for cells in rows if len(cells) == width for cell in cells)
    return _Fit(widths[width], values, width)


def _is_value(text: str) -> bool:
    return parse_cell(text.strip()) not in (Word.TEXT, Word.EMPTY)


def _is_spaced(sample: list[str]) -> bool:
    """Whether spaces separate the columns.

    “Sample 1”, “Sample 2” are one column of names, but “A 0.71” are two columns.
    """
    return not all(re.fullmatch(r"\D+ \d+|\D+", line) for line in sample)


def _commas_are_in_values(sample: list[str], fit: _Fit, remarks: Remarks) -> bool:
    """True for a column of 0,71 and 0,68, unless the heading above it is split by commas too."""
    with_commas = [line for line in sample if "," in line]
    whole = [
        line
        for line in with_commas
        if _is_value(line) or all(parse_quantity(word) for word in line.split() if "," in word)
    ]
    if 2 * len(whole) < len(with_commas):
        return False
    heading = _heading(sample)
    names = re.split(r"(?<!\d),|,(?!\d)", heading)
    if len(names) == fit.width and ", " not in heading:
        return False
    # “Lead, soil” is one name or two, and 1,71 2,68 3,70 may be numbered readings.
    unsure_names = len(names) == fit.width and not is_unit(names[-1])
    numbered = len(sample) > 2 and all(re.fullmatch(rf"{i},[1-9]\d*", x) for i, x in enumerate(sample, 1))
    if unsure_names or numbered:
        _ask_one_or_several(whole[0], "comma", remarks)
    return True


def _heading(sample: list[str]) -> str:
    """The line above the first that holds a value, if there is one."""
    first = next((i for i, line in enumerate(sample) if any(map(_is_value, [line, *line.split(",")]))), 0)
    return sample[first - 1] if first else ""


def _ask_one_or_several(line: str, separator: str, remarks: Remarks) -> None:
    parts = " and ".join(line.split(SEPARATORS[separator]))
    remarks.ask(
        "separator",
        f"A {separator} may be part of a number. Is {quoted(line)} one value or several?",
        [("none", "one value"), (separator, quoted(parts)[1:-1])],
    )
