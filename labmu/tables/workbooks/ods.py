"""Surveying an ODS workbook (OpenDocument 1.3 part 3, section 9)."""

import io
from bisect import bisect_right
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse
from xml.parsers import expat

from labmu.tables.limits import MAX_CELLS
from labmu.tables.workbooks.ods_styles import Styles
from labmu.tables.workbooks.survey import NOT_CALCULATED, Block, Survey

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SHEET, _ROW, _COLUMN, _STYLES = (
    _TABLE + "table", _TABLE + "table-row", _TABLE + "table-column", _OFFICE + "automatic-styles",
)  # fmt: skip
_VALUE_TYPE, _VALUE, _FORMULA = _OFFICE + "value-type", _OFFICE + "value", _TABLE + "formula"
_STYLE, _CELL_STYLE = _TABLE + "style-name", _TABLE + "default-cell-style-name"
_OTHER_VALUES = {f"{_OFFICE}{kind}-value" for kind in ("string", "date", "time", "boolean")}
_CONTENT = {_VALUE_TYPE, _VALUE, _FORMULA, *_OTHER_VALUES}


def survey(parts: dict[str, bytes]) -> tuple[dict[str, Survey], dict[str, bytes]]:
    """Each sheet's survey, and the parts to replace so that the oversized sheets are empty."""
    xml, styles = parts["content.xml"], Styles()
    styles.add(fromstring(parts.get("styles.xml") or b"<none/>"))
    surveys: dict[str, Survey] = {}
    sheet = _Sheet(styles)
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == _ROW:
            sheet.add_row(element)
            element.clear()
        elif element.tag == _COLUMN:
            sheet.add_column(element)
        elif element.tag == _SHEET:
            surveys[element.get(_TABLE + "name", "")] = sheet.found
            sheet = _Sheet(styles)
        elif element.tag == _STYLES:
            styles.add(element)
    oversized = {name for name, found in surveys.items() if found.is_oversized}
    return surveys, {"content.xml": _emptied(xml, oversized)} if oversized else {}


class _Sheet:
    """LibreOffice pads a sheet with a million empty rows, so only cells with content count."""

    def __init__(self, styles: Styles) -> None:
        self.found, self._styles, self._row = Survey(), styles, 0
        self._column_ends: list[int] = []
        self._column_styles: list[str] = []

    def add_column(self, column: Element) -> None:
        start = self._column_ends[-1] if self._column_ends else 0
        self._column_ends.append(start + _repeats(column, "columns"))
        self._column_styles.append(column.get(_CELL_STYLE, "Default"))

    def add_row(self, row: Element) -> None:
        top, height, left = self._row, _repeats(row, "rows"), 0
        self._row += height
        if (
            row.get(_TABLE + "visibility") in ("collapse", "filter")
            or row.get(_STYLE) in self._styles.flat_rows
        ):
            self.found.hidden.append(range(top + 1, self._row + 1))
        for cell in row:
            width = _repeats(cell, "columns")
            if not _CONTENT.isdisjoint(cell.keys()):
                self.found.reach(self._row, left + width)
                if self.found.height * self.found.width <= MAX_CELLS:  # or else the sheet is never read
                    self._add_cell(cell, (top, left, height, width), cell.get(_STYLE) or row.get(_CELL_STYLE))
            left += width

    def _add_cell(self, cell: Element, block: Block, style: str | None) -> None:
        if cell.get(_CALC_TYPE) == "error":
            self.found.texts.append((block, "".join(cell.itertext()).strip() or "#VALUE!"))
        elif cell.get(_FORMULA) and _lacks_result(cell):
            self.found.texts.append((block, NOT_CALCULATED))
        elif cell.get(_VALUE):
            percent = cell.get(_VALUE_TYPE) == "percentage"
            for part, name in [(block, style)] if style else self._by_column_style(block):
                if shown := self._styles.number_format(name, percent):
                    self.found.formats.append((part, shown))

    def _by_column_style(self, block: Block) -> Iterator[tuple[Block, str]]:
        """A repeated cell may lie across columns of different styles."""
        top, left, height, width = block
        end = left + width
        while left < end:
            index = bisect_right(self._column_ends, left)
            if index == len(self._column_ends):
                stop, style = end, "Default"
            else:
                stop, style = min(end, self._column_ends[index]), self._column_styles[index]
            yield (top, left, height, stop - left), style
            left = stop


def _repeats(element: Element, what: str) -> int:
    repeats = element.get(f"{_TABLE}number-{what}-repeated")
    return max(1, int(repeats)) if repeats else 1


def _lacks_result(cell: Element) -> bool:
    """A program that calculates writes a paragraph with the result as shown, even if that is empty."""
    if cell.find(_PARAGRAPH) is not None or not _OTHER_VALUES.isdisjoint(cell.keys()):
        return False
    return cell.get(_VALUE, "") in ("", "0")


def _emptied(xml: bytes, names: set[str]) -> bytes:
    """The XML with these sheets emptied. calamine reads every sheet on opening, and knows tags by prefixes
    that ElementTree would change.
    """
    parser = expat.ParserCreate(namespace_separator="}")
    kept: list[bytes] = []
    resume, depth = 0, 0  # the depth counts from the sheet that is being emptied
    is_cut = False

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, is_cut
        if depth and not is_cut:
            kept.append(xml[resume : parser.CurrentByteIndex])
            is_cut = True
        if depth or ("{" + tag == _SHEET and attributes.get(_TABLE[1:] + "name", "") in names):
            depth += 1

    def end(_: str) -> None:
        nonlocal resume, depth, is_cut
        if depth == 1 and is_cut:
            resume, is_cut = parser.CurrentByteIndex, False
        depth = max(depth - 1, 0)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.Parse(xml, True)
    return b"".join(kept) + xml[resume:]
