"""Surveying an XLSX workbook (ECMA-376 part 1, section 18)."""

import io
import re
from functools import lru_cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from labmu.tables.workbooks.format_codes import meaningful_styles, parse_format
from labmu.tables.workbooks.number_formats import NumberFormat
from labmu.tables.workbooks.survey import LEAST_HEIGHT, NOT_CALCULATED, Survey

_ROWS = re.compile(rb"""r=["'][A-Za-z]*(\d+)""")
_COLUMNS = re.compile(rb"""r=["']([A-Za-z]+)\d""")
# Errors, formulas and hidden rows. Each begins with a fixed text, which makes the search quick.
_TELLING = tuple(
    map(
        re.compile,
        (rb"""t=["']e["']""", rb"<f[\s>/]", rb":f[\s>/]", rb"""hidden=["'][1t]""", rb"""ht=["']0"""),
    )
)
_RULE_STYLE = re.compile(rb"""dxfId=["'](\d+)""")
_EMPTY_SHEET = b"<worksheet><sheetData></sheetData></worksheet>"
_TRUE = ("1", "true")
_DIGITS = "0123456789"


def survey(parts: dict[str, bytes]) -> tuple[dict[str, Survey], dict[str, bytes]]:
    """Each sheet's survey, and the parts to replace so that the oversized sheets are empty."""
    paths = {name.replace("\\", "/").lower(): name for name in parts}
    parts = {path: parts[name] for path, name in paths.items()}
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "").lower() for link in links}
    book = ElementTree.fromstring(parts["xl/workbook.xml"])
    styles = ElementTree.fromstring(parts.get("xl/styles.xml", b"<none/>"))
    formats, rule_styles = _formats(styles), _censoring_rule_styles(styles)
    placeholder = "0" if _awaits_calculation(book, "xl/calcchain.xml" in parts) else None
    surveys, emptied = {}, {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        target = targets.get(next((link for key, link in sheet.items() if key.endswith("}id")), None), "")
        path = "xl/" + target.lstrip("/").removeprefix("xl/")
        xml = parts.get(path, b"")
        is_plain = not xml or (not formats and _is_plain(xml))
        found = surveys[sheet.get("name", "")] = Survey() if is_plain else _walk(xml, formats, placeholder)
        found.censors_by_rule = bool(rule_styles and rule_styles & set(map(int, _RULE_STYLE.findall(xml))))
        if found.is_oversized:
            emptied[paths[path]] = _EMPTY_SHEET
    return surveys, emptied


def _formats(styles: Element) -> dict[int, NumberFormat]:
    formats = styles.iterfind("{*}numFmts/{*}numFmt")
    codes = {int(item.get("numFmtId", 0)): item.get("formatCode", "") for item in formats}
    return meaningful_styles(
        [int(xf.get("numFmtId", 0)) for xf in styles.iterfind("{*}cellXfs/{*}xf")], codes
    )


def _censoring_rule_styles(styles: Element) -> set[int]:
    """The conditional formatting styles that can show a number as a limit."""
    return {
        index
        for index, style in enumerate(styles.iterfind("{*}dxfs/{*}dxf"))
        if any(parse_format(item.get("formatCode", "")).censors for item in style.iterfind("{*}numFmt"))
    }


def _awaits_calculation(book: Element, has_chain: bool) -> bool:
    """Whether the workbook's formulas have not been calculated yet.

    A library that cannot calculate asks the next program to do so. LibreOffice and Excel need not ask.

    In manual mode XlsxWriter does not ask, but it lacks the order of calculation that Excel saves.
    """
    return any(
        settings.get("fullCalcOnLoad") in _TRUE or (settings.get("calcOnSave") == "0" and not has_chain)
        for settings in book.iterfind("{*}calcPr")
    )


def _is_plain(xml: bytes) -> bool:
    """Whether the sheet needs no detailed survey.

    Most sheets have nothing to find, and are within the limits even with their empty cells.
    """
    if any(pattern.search(xml) for pattern in _TELLING):
        return False
    height = max(map(int, set(_ROWS.findall(xml))), default=0)
    width = max((_column_number(name.decode()) for name in set(_COLUMNS.findall(xml))), default=0)
    return bool(width) and not Survey(height=height, width=width).is_oversized


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters[:8].upper())))


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]), _column_number(letters)


def _walk(xml: bytes, formats: dict[int, NumberFormat], placeholder: str | None) -> Survey:
    found, row = Survey(), 0
    arrays: dict[int, tuple[int, int]] = {}  # by column, the last cell of an array that was not calculated
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag != "row" and not element.tag.endswith("}row"):
            continue
        row, column = int(element.get("r", row + 1)), 0
        if element.get("hidden") in _TRUE or float(element.get("ht") or LEAST_HEIGHT) < LEAST_HEIGHT:
            found.hidden.append(range(row, row + 1))
        namespace = element.tag.removesuffix("row")
        for cell in element:
            reference = cell.get("r")
            row, column = _place(reference) if reference else (row, column + 1)
            if not len(cell):
                continue
            kind, value = cell.get("t", "n"), cell.findtext(namespace + "v")
            formula, block = cell.find(namespace + "f"), (row - 1, column - 1, 1, 1)
            if formula is None and not value and kind == "n":
                continue
            found.reach(row, column)
            is_void = (not value or value == placeholder) if kind == "n" else kind == "str" and value is None
            if kind == "e":
                found.texts.append((block, value or "#VALUE!"))
            elif is_void and _is_formula(formula, row, column, arrays):
                found.texts.append((block, NOT_CALCULATED))
            elif formats and kind == "n" and (shown := formats.get(int(cell.get("s", 0)))):
                found.formats.append((block, shown))
        element.clear()
    return found


def _is_formula(formula: Element | None, row: int, column: int, arrays: dict[int, tuple[int, int]]) -> bool:
    """Whether the cell belongs to a formula.

    Only an array's first cell holds its formula, so each cell hands the array's end on to the next.
    """
    if formula is not None and formula.get("t") == "array":
        arrays[column] = _place(formula.get("ref", "A1").rpartition(":")[2].replace("$", ""))
    last_row, last_column = arrays.get(column, (0, 0))
    if row <= last_row and column < last_column:
        arrays[column + 1] = last_row, last_column
    return formula is not None or row <= last_row
