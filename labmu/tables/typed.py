"""Numbers typed or pasted into a form field."""

import re
from typing import NamedTuple

from labmu.decimals import as_typed
from labmu.refusal import Refusal
from labmu.tables.numerals import Quantity, may_be_several, parse_quantity, plain
from labmu.tables.units import unit_key
from labmu.tables.words import Word, quoted, word_kind

_BETWEEN_READINGS = re.compile(r"[\t;]|, +|,$")
_POINTS_AND_COMMAS = re.compile(r"[-+]?\d*\.\d+(?:,[-+]?\d*\.\d+)+")
_SPACE_BEFORE_A_READING = re.compile(r" +(?=[-+<>≤≥]?[.,]?\d)")
_SURELY_GROUPED = re.compile(r"(?<![\d.,])(?:[1-9] \d{3}|[1-9]\d{0,2} 0\d\d)(?!\d)")
_SPOILT_READING = re.compile(r"[oli][\d.,]*\d.*|\S+ -?\d+[.,]\d+")


class _Entry(NamedTuple):
    line: int
    text: str

    def __str__(self) -> str:
        return f"{quoted(self.text)} on line {self.line}"


def read_number(text: str, *, field: str = "value") -> float:
    """One number, with a decimal point or a decimal comma."""
    if not plain(text):
        raise Refusal(field, "Enter a number.")
    quantity = parse_quantity(text)
    if quantity is None:
        raise Refusal(
            field, f"{quoted(text)} is not a number that can be used. Write it like 0.25 or 2.5e-4."
        )
    if quantity.unit:
        raise Refusal(field, f"{quoted(text)} is more than a number. Leave out {quoted(quantity.unit)}.")
    if quantity.is_ambiguous and "," in plain(text):
        raise Refusal(field, f"{quoted(text)} {_two_readings(quantity)}")
    return quantity.value(".")


def read_numbers(text: str, *, field: str = "values") -> list[float]:
    """Readings in one column or one row, under one heading at most. Empty text gives none."""
    entries = _entries(text, field)
    quantities = [_quantity(entry, field) for entry in entries]
    units = {unit_key(q.unit or ""): entry for entry, q in zip(entries, quantities, strict=True)}
    if len(units) > 1:
        first, second, *_ = units.values()
        raise Refusal(
            field, f"{first} and {second} differ in unit. Give one unit after every reading, or after none."
        )
    marks = {quantity.mark for quantity in quantities} - {None}
    for entry, quantity in zip(entries, quantities, strict=True):
        if quantity.is_ambiguous and not _is_settled(entry, marks, entries):
            raise Refusal(field, f"{entry} {_two_readings(quantity)}")
    return [quantity.value("," if marks == {","} else ".") for quantity in quantities]


def _is_settled(entry: _Entry, marks: set[str | None], entries: list[_Entry]) -> bool:
    """Whether the other entries show how to read this one. 1.234 beside 2,5 may be a typing error, so a
    thousands separator needs a clear example.
    """
    own = "," if "," in plain(entry.text).split(" ")[0] else "."
    if marks == {own} or (not marks and own == "."):
        return True
    return len(marks) == 1 and any(re.search(rf"[{own}]\d{{3}}[.,]\d", other.text) for other in entries)


def _two_readings(quantity: Quantity) -> str:
    small, large = sorted((quantity.value("."), quantity.value(",")), key=abs)
    return f"can be read in two ways. Write {as_typed(large)} or {as_typed(small)}, whichever you mean."


def _quantity(entry: _Entry, field: str) -> Quantity:
    if word_kind(entry.text) is Word.CENSORED:
        raise Refusal(field, f"{entry} is a limit, not a reading. Remove it, or give the measured value.")
    if (quantity := parse_quantity(entry.text)) is None:
        raise Refusal(field, f"{entry} is not a number. Correct it or remove it.")
    return quantity


def _entries(text: str, field: str) -> list[_Entry]:
    lines = [(number, _cells(line)) for number, line in enumerate(text.splitlines(), 1)]
    lines = [(number, cells) for number, cells in lines if cells]
    if len(lines) > 1 and all(map(_is_heading, lines[0][1])):
        del lines[0]
    elif len(lines) == 1 and len(lines[0][1]) > 1 and _is_heading(lines[0][1][0]):
        del lines[0][1][0]
    if len(lines) == 1 and len(lines[0][1]) == 1:
        number, (line,) = lines[0]
        return _spaced_entries(_Entry(number, line), field)
    if len(lines) > 1:
        _refuse_a_block(lines, field)
    return [_Entry(number, cell) for number, cells in lines for cell in cells]


def _cells(line: str) -> list[str]:
    if _POINTS_AND_COMMAS.fullmatch(line.strip()):
        return line.strip().split(",")
    return [cell.strip() for cell in _BETWEEN_READINGS.split(line) if plain(cell)]


def _is_heading(text: str) -> bool:
    """Whether the text is a heading.

    A mistyped first reading, such as O.71 or ca. 0.71, must not pass for a heading.
    """
    word = plain(text).lower()
    if word_kind(word) is not Word.TEXT or word in ("inf", "infinity"):
        return False
    return re.match(r"[(\[%°]? ?[^\W\d_]|%", word) is not None and not _SPOILT_READING.fullmatch(word)


def _spaced_entries(line: _Entry, field: str) -> list[_Entry]:
    if _SURELY_GROUPED.search(line.text):
        raise Refusal(
            field,
            f"In {line} a space may separate readings or thousands. Put semicolons between the readings, "
            "or leave out the spaces within them.",
        )
    words = _SPACE_BEFORE_A_READING.split(line.text)
    if len(words) > 1 and _is_heading(words[0]):
        del words[0]
    # A word after only some readings is a stray one, not their unit.
    quantities = [parse_quantity(word) for word in words]
    if len({quantity.unit for quantity in quantities if quantity}) > 1 and not all(
        quantity and quantity.unit for quantity in quantities
    ):
        words = [part for word in words for part in word.split(" ") if part]
    return [_Entry(line.line, word) for word in words]


def _refuse_a_block(lines: list[tuple[int, list[str]]], field: str) -> None:
    all_doubtful = all(may_be_several(cells[0]) for _, cells in lines)
    for number, cells in lines:
        words = cells[0].split()
        spaced = parse_quantity(cells[0]) is None and sum(bool(parse_quantity(word)) for word in words) > 1
        if len(cells) > 1 or spaced or all_doubtful:
            raise Refusal(
                field,
                f"{_Entry(number, ' '.join(cells))} holds several values, and there are several lines. "
                "Paste one column or one row of readings.",
            )
