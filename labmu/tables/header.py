"""Finding the column names among titles, group names and units."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from labmu.refusal import Refusal
from labmu.tables.cells import Cell, Row, cell_text, parse_cell
from labmu.tables.elements import element_line
from labmu.tables.numerals import Quantity, parse_quantity
from labmu.tables.remarks import Remarks
from labmu.tables.shape import Shape, filled, kind_of
from labmu.tables.units import unit_alone
from labmu.tables.vocabulary import has_heading_word, is_heading_word

_SEARCHED_ROWS = 100
_DETAILS_LIKE_DATA = 8  # lines such as “Lot; 123” that may stand above the header


@dataclass(frozen=True)
class Header:
    """`row` is the row of names, if any. Data begins at the index `end`.

    The columns at `texts` hold names, even where these look like numbers.
    """

    names: list[str]
    units: list[str]
    row: Row | None
    end: int
    texts: frozenset[int] = frozenset()


def read_header(rows: list[Row], option: int | None, remarks: Remarks) -> Header:
    chosen = _chosen(rows, option, remarks) if option else None
    shape = Shape.of(rows[chosen + 1 :] or rows) if chosen is not None else Shape.of(rows)
    index = _find(rows, shape) if option is None else chosen
    blank = [""] * len(rows[0].cells)
    if index is None:
        start = 0 if option == 0 else _count_titles(rows, shape)
        remarks.note_places("Skipped above the table", {row.number: row.text for row in rows[:start]})
        remarks.note("There is no row of column names, so the columns are numbered.")
        return Header(blank, blank, None, start)
    start = index
    if option is None and index and _are_tiers(rows[index - 1], rows[index], shape):
        start -= 1
    elif option is None and index + 2 < len(rows) and _are_tiers(rows[index], rows[index + 1], shape):
        index += 1
    remarks.note_places("Skipped above the table", {row.number: row.text for row in rows[:start]})
    row, end, units = rows[index], index + 1, blank
    names = _texts(row) if start == index else _joined(_texts(rows[start]), _texts(row))
    if option is None and (shape.has_value(row) or not shape.value_kinds):
        remarks.note_places("Taken as the column names", {row.number: row.text})
    if end < len(rows) and _is_units(rows[end], shape):
        remarks.note_places(
            "Taken as the units", {rows[end].number: " ".join(dict.fromkeys(rows[end].text.split()))}
        )
        units, end = _texts(rows[end]), end + 1
    return Header(names, units, row, end)


def is_all_names(row: Row, shape: Shape) -> bool:
    """Whether the row has words where the data have values, in enough columns not to be a title."""
    words, needed = shape.words_for_values(row), len(shape.value_kinds)
    if not words or not (words == needed or (filled(row) > 1 and 2 * words >= needed)):
        return False
    # Names such as “1st result” and “25 °C” begin with a number.
    return all(map(_is_name, row.cells)) or (words == needed and filled(row) > 2)


def _is_name(cell: Cell) -> bool:
    kind = kind_of(cell)
    return any(map(str.isalpha, cell_text(cell))) if kind == "number" else kind not in ("date", "censored")


def _chosen(rows: list[Row], number: int, remarks: Remarks) -> int:
    for index, row in enumerate(rows):
        if row.number == number:
            return index
    raise Refusal(
        "header_row",
        f"There is nothing in {remarks.row_word} {number}. Give the number of the row with the column names.",
    )


def _find(rows: list[Row], shape: Shape) -> int | None:
    top = rows[:_SEARCHED_ROWS]
    if not shape.value_kinds:
        return next((index for index, row in enumerate(top) if filled(row) >= shape.width), 0)
    fits = [shape.fits(row) for row in top]
    candidates: dict[str, int] = {}
    for index, row in enumerate(top):
        above, below = sum(fits[:index]), sum(fits[index + 1 :])
        if above and (above > min(below - 1, _DETAILS_LIKE_DATA) or _familiar_names(row) < 2):
            continue
        rest = top[index + 1 :]
        if (
            is_all_names(row, shape)
            or _is_numbered_header(row, rest, shape)
            or _names_levels(row, rest, shape)
        ):
            candidates.setdefault(row.text.casefold(), index)

    def merit(index: int) -> tuple[int, ...]:
        row = rows[index]
        is_label = any(cell_text(cell).endswith(":") for cell in row.cells[:1])
        is_familiar = any(has_heading_word(cell_text(row.cells[column])) for column in shape.value_kinds)
        gaps_above = row.number - index  # details of the export stand apart from the table
        width = min(filled(row), shape.width)
        stands_out = not _resembles_data(row, rows[index + 1 : index + 2], shape)
        names = sum(has_heading_word(text) and not unit_alone(text) for text in _texts(row))
        is_units = names < 2 and _is_units(row, shape)  # a column of units may come first
        return not is_units, width, not is_label, gaps_above, is_familiar, stands_out, index

    return max(candidates.values(), key=merit, default=None)


def _resembles_data(row: Row, below: list[Row], shape: Shape) -> bool:
    """Whether the row is a first row of data whose value is not a number.

    Examples are “P, 49-12”, or “S1, lost” above “S2, 10”.
    """
    if _familiar_names(row):
        return False
    values = "".join(cell_text(row.cells[index]) for index in shape.value_kinds)
    if not any(map(str.isalpha, values)):
        return True

    def labels(row: Row) -> list[str]:
        texts = (text for index, text in enumerate(_texts(row)) if index not in shape.value_kinds)
        return [re.sub(r"\d+", "9", re.sub(r"[^\W\d]", "a", text)) for text in texts]

    return any(labels(row)) and any(labels(row) == labels(other) for other in below)


def _familiar_names(row: Row) -> int:
    return sum(isinstance(cell, str) and has_heading_word(cell) for cell in row.cells)


def _is_numbered_header(row: Row, below: list[Row], shape: Shape) -> bool:
    """Whether the row is a header made of numbers or dates.

    Examples are “Sample, 1, 2, 3”, “Sample, 10, 1, 0.1”, or a row of dates over columns of numbers.
    """
    first, *rest = _texts(row)
    rest = [text for text in rest if text]
    if not rest or not below or filled(row) + 1 < shape.width or any(first == _texts(r)[0] for r in below):
        return False
    if all(kind_of(text) == "date" for text in rest):
        return len(rest) > 1 and "date" not in shape.value_kinds.values()
    numbers = [quantity.value(".") for text in rest if (quantity := parse_quantity(text))]
    if len(numbers) < 2 or any(kind_of(text) not in ("number", "text") for text in rest):
        return False
    if not first:
        return numbers == list(range(1, len(numbers) + 1))
    is_dilutions = all(a and math.isclose(a, 10 * b) for a, b in pairwise(numbers))
    return is_heading_word(first) and (is_dilutions or all(a < b for a, b in pairwise(numbers)))


def _names_levels(row: Row, below: list[Row], shape: Shape) -> bool:
    """Whether the row names levels, as “10 mg/L” and “25 °C” do over columns of plain numbers."""

    def units(row: Row) -> list[str | None]:
        contents = (parse_cell(row.cells[index]) for index in shape.value_kinds)
        return [content.unit for content in contents if isinstance(content, Quantity)]

    has_units = bool(units(row)) and all(units(row)) and not shape.has_date(row)
    return has_units and len(below) > 1 and not any(any(units(other)) for other in below)


def _count_titles(rows: list[Row], shape: Shape) -> int:
    titles = (filled(row) == 1 < shape.width and "text" in map(kind_of, row.cells) for row in rows)
    return next((index for index, is_title in enumerate(titles) if not is_title), 0)


def _is_units(row: Row, shape: Shape) -> bool:
    texts = _texts(row)
    over_numbers = [texts[index] for index, kind in shape.value_kinds.items() if kind == "number"]
    words = [text for text in over_numbers if kind_of(text) not in ("empty", "absent")]
    units = [word for word in words if unit_alone(word)]
    if shape.width > 1 and {*texts} <= {"", "-", "–"}:
        return True
    is_labelled = any(text.lower().rstrip("s:") in ("unit", "einheit") for text in texts[:1])
    return not shape.has_value(row) and bool(words) and (is_labelled or 2 * len(units) > len(words))


def _are_tiers(upper: Row, lower: Row, shape: Shape) -> bool:
    """Whether two rows form one header: the lower row has gaps or repeats, which the upper row resolves."""
    if lower.number != upper.number + 1 or filled(upper) < 2 or _is_units(lower, shape):
        return False
    if shape.has_value(upper) or not is_all_names(lower, shape):
        return False
    pairs = list(zip(_texts(upper), _texts(lower), strict=True))
    if any(top[:1].isdigit() and element_line(top) for top, _ in pairs):
        return False  # programs map such columns as “Conc. (column 8)”, so their names must not change
    names = [name for _, name in pairs if name]
    interlock = any(top and not name for top, name in pairs) and any(name and not top for top, name in pairs)
    joined = zip(_joined(_texts(upper), _texts(lower)), pairs, strict=True)
    settles = len({full for full, (_, name) in joined if name}) > len(set(names))
    return interlock or (settles and any(name and not top for top, name in pairs))


def _joined(groups: list[str], names: list[str]) -> list[str]:
    counts, group, joined = Counter(names), "", []
    for top, name in zip(groups, names, strict=True):
        group = top or group
        joined.append(f"{group} {name}".strip() if name and counts[name] > 1 else name or top)
    return joined


def _texts(row: Row) -> list[str]:
    return [" ".join(cell_text(cell).split()) for cell in row.cells]
