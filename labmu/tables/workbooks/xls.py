"""Surveying an XLS workbook ([MS-XLS])."""

from collections.abc import Iterator
from struct import pack_into, unpack_from

from labmu.tables.workbooks.compound_file import stream, with_stream
from labmu.tables.workbooks.format_codes import meaningful_styles
from labmu.tables.workbooks.number_formats import NumberFormat
from labmu.tables.workbooks.survey import LEAST_HEIGHT, NOT_CALCULATED, Survey

_STREAMS = ("workbook", "book")
_BOF, _EOF, _SHEET, _FORMAT, _STYLE, _DIMENSIONS = 0x809, 0x0A, 0x85, 0x41E, 0xE0, 0x200
_ROW, _CALCULATED_BY = 0x208, 0x1C1
_FORMULA, _NUMBER, _RK, _MULTIPLE_RK, _BOOLEAN_OR_ERROR, _LABEL, _SHARED_LABEL = (
    0x06, 0x203, 0x27E, 0xBD, 0x205, 0x204, 0xFD,
)  # fmt: skip
_CELLS = {_FORMULA, _NUMBER, _RK, _MULTIPLE_RK, _BOOLEAN_OR_ERROR, _LABEL, _SHARED_LABEL}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_EXCEL_97 = b"\x00\x06"
_HIDDEN, _OWN_HEIGHT, _CALCULATE_ON_LOAD = 0x20, 0x40, 0x02
_EMPTY_TEXT = b"\x03\0\0\0\0\0\xff\xff"
_TWIPS = 20  # in a point


def survey(content: bytes) -> tuple[dict[str, Survey], bytes]:
    """Each sheet's survey, and the file with its oversized sheets emptied and no extent declared."""
    book = stream(content, _STREAMS)
    is_unicode = book[4:6] == _EXCEL_97
    sheets, codes, format_of_style = {}, {}, []
    is_calculated = not is_unicode  # older files have no record that tells
    for _, kind, data in _records(book, 0):
        if kind == _SHEET:
            sheets[unpack_from("<I", data)[0]] = _string(data[7:], data[6], is_unicode)
        elif kind == _FORMAT:
            codes[unpack_from("<H", data)[0]] = _string(data[3 + is_unicode :], data[2], is_unicode)
        elif kind == _STYLE:
            format_of_style.append(unpack_from("<H", data, 2)[0])
        elif kind == _CALCULATED_BY:
            is_calculated = True
    formats = meaningful_styles(format_of_style, codes)
    surveys, changed = {}, bytearray(book)
    for start, name in sheets.items():
        found = surveys[name] = Survey()
        for offset, kind, data in _records(book, start):
            if kind in _CELLS:
                _add_cells(found, kind, data, formats, is_calculated)
            elif kind == _ROW:
                _add_row(found, data)
            elif kind == _DIMENSIONS:  # calamine reserves memory for all that this claims
                changed[offset + 4 : offset + 4 + len(data)] = bytes(len(data))
        if found.is_oversized:
            pack_into("<2H", changed, start + 4 + unpack_from("<H", book, start + 2)[0], _EOF, 0)
    return surveys, with_stream(content, _STREAMS, bytes(changed))


def _records(book: bytes, offset: int) -> Iterator[tuple[int, int, bytes]]:
    """Up to the end of the part that begins at `offset`, without the charts nested in it."""
    depth = 0
    while offset + 4 <= len(book):
        kind, length = unpack_from("<2H", book, offset)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth < 1:
            return
        if depth == 1:
            yield offset, kind, book[offset + 4 : offset + 4 + length]
        offset += 4 + length


def _string(data: bytes, length: int, is_unicode: bool) -> str:
    if is_unicode and data[0] & 1:
        return data[1 : 1 + 2 * length].decode("utf-16-le", "replace")
    return data[is_unicode : is_unicode + length].decode("latin-1")


def _add_row(found: Survey, data: bytes) -> None:
    row, height, flags = unpack_from("<H4xH4xH", data)
    if flags & _HIDDEN or (flags & _OWN_HEIGHT and height < LEAST_HEIGHT * _TWIPS):
        found.hidden.append(range(row + 1, row + 2))


def _add_cells(
    found: Survey, kind: int, data: bytes, formats: dict[int, NumberFormat], is_calculated: bool
) -> None:
    row, column = unpack_from("<2H", data)
    offsets = range(4, len(data) - 2, 6) if kind == _MULTIPLE_RK else range(4, 5)
    found.reach(row + 1, column + len(offsets))
    for index, offset in enumerate(offsets):
        if shown := formats.get(unpack_from("<H", data, offset)[0]):
            found.formats.append(((row, column + index, 1, 1), shown))
    block = (row, column, 1, 1)
    if kind == _BOOLEAN_OR_ERROR and data[7]:
        found.texts.append((block, _ERRORS.get(data[6], "#VALUE!")))
    elif kind == _FORMULA and data[6] == 2 and data[12:14] == b"\xff\xff":
        found.texts.append((block, _ERRORS.get(data[8], "#VALUE!")))
    elif kind == _FORMULA and not is_calculated and _is_placeholder(data):
        found.texts.append((block, NOT_CALCULATED))


def _is_placeholder(formula: bytes) -> bool:
    """Whether the formula's stored result is only a placeholder. xlwt stores an empty text.

    A 0 is a placeholder if the formula also asks to be calculated on loading.
    """
    result = formula[6:14]
    return result == _EMPTY_TEXT or (not any(result) and bool(formula[14] & _CALCULATE_ON_LOAD))
