"""XLSX, XLS and ODS workbooks into rows of cells.

calamine reads the values. It says nothing of number formats, errors, formulas without a result or hidden
rows, and it allocates all that lies between a sheet's farthest cells. So each format is surveyed first.
"""

import io
import json
import struct
import subprocess
import sys
import unicodedata
import zipfile
import zlib
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from labmu.refusal import Refusal
from labmu.tables.cells import Row
from labmu.tables.limits import check_extent, check_size
from labmu.tables.options import Ambiguity, Question
from labmu.tables.remarks import Remarks
from labmu.tables.words import quoted
from labmu.tables.workbooks import compound_file, ods, xls, xlsx
from labmu.tables.workbooks.survey import Survey

_ZIP = b"PK\x03\x04"
_SECONDS = 60
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, ParseError, ExpatError, struct.error, subprocess.SubprocessError),
    *(ValueError, LookupError, EOFError, OverflowError, RuntimeError),
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, compound_file.SIGNATURE))


def read_sheet(content: bytes, option: str | None, remarks: Remarks) -> tuple[list[Row], list[str], str]:
    """The chosen sheet's rows that are not empty, the names of all sheets with data, and its name."""
    try:
        surveys, content = _survey(content)
        sheets = _values(content)
    except Refusal:
        raise
    except _DAMAGE as error:
        raise Refusal(
            "file",
            "The file is damaged, protected by a password, or not an XLSX, XLS or ODS workbook. Open it, and "
            "save it again as XLSX or CSV without a password.",
        ) from error
    sheets = _with_data(sheets, surveys)
    name = _choose(sheets, option, remarks)
    grid, survey = sheets[name]["rows"], surveys.get(name, Survey())
    check_extent(survey.height, survey.width)
    _restore(grid, survey)
    rows = [Row(number, cells) for number, cells in enumerate(grid, 1) if cells.count("") < len(cells)]
    if survey.hidden:
        hidden = {
            number for span in survey.hidden for number in range(span.start, min(span.stop, len(grid) + 1))
        }
        remarks.hidden_rows.update(row.number for row in rows if row.number in hidden)
    if survey.censors_by_rule:
        remarks.note(
            "The sheet has conditional formatting that can show a number as a limit, such as <0.05. Such "
            "cells were read as ordinary numbers. To read them as limits, save the sheet as CSV."
        )
    return rows, list(sheets), name


def _survey(content: bytes) -> tuple[dict[str, Survey], bytes]:
    """Survey the workbook, and make a copy that is safe for calamine.

    An oversized sheet then does not block the others.
    """
    if not content.startswith(_ZIP):
        return xls.survey(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        check_size(sum(part.file_size for part in parts), unpacked=True)
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
            raise ValueError("no spreadsheet program packs a workbook so")
        # Reading by the declared size keeps a part that lies about it from filling the memory.
        unpacked = {part.filename: archive.open(part).read(part.file_size + 1) for part in parts}
    surveys, emptied = ods.survey(unpacked) if "content.xml" in unpacked else xlsx.survey(unpacked)
    return surveys, _packed(unpacked | emptied) if emptied else content


def _packed(parts: dict[str, bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return file.getvalue()


def _values(content: bytes) -> dict[str, Any]:
    """Read the values in a separate process, since a damaged file can make calamine abort, which Python
    cannot catch.
    """
    command = [sys.executable, "-P", str(Path(__file__).with_name("values.py"))]
    done = subprocess.run(command, input=content, capture_output=True, check=True, timeout=_SECONDS)
    return json.loads(done.stdout, parse_int=float)


def _with_data(sheets: dict[str, Any], surveys: dict[str, Survey]) -> dict[str, Any]:
    """The sheets that hold data. A sheet of nothing but errors is offered only if there is no other."""
    oversized = {name for name, survey in surveys.items() if survey.is_oversized}
    filled = {name: sheet for name, sheet in sheets.items() if sheet["rows"] or name in oversized}
    return filled or {name: sheet for name, sheet in sheets.items() if surveys.get(name, Survey()).texts}


def _choose(sheets: dict[str, Any], option: str | None, remarks: Remarks) -> str:
    if not sheets:
        raise Refusal("file", "Every sheet of the workbook is empty. Choose a file with data in it.")
    if option is not None:
        wanted = unicodedata.normalize("NFC", option).strip().casefold()
        for name in sheets:
            if unicodedata.normalize("NFC", name).strip().casefold() == wanted:
                return name
        names = ", ".join(map(quoted, sheets))
        raise Refusal("sheet", f"No sheet named {quoted(option)} holds data. Choose one of {names}.")
    visible = [name for name, sheet in sheets.items() if sheet["visible"]] or list(sheets)
    if len(visible) > 1:
        choices = [(name, name) for name in visible]
        raise Ambiguity([Question("sheet", "Several sheets hold data. Which should be read?", choices)])
    if hidden := [quoted(name) for name in sheets if name not in visible]:
        remarks.note(f"Hidden sheets were not read: {', '.join(hidden)}.")
    return visible[0]


def _restore(grid: list[list[Any]], survey: Survey) -> None:
    for (top, left, height, width), number_format in survey.formats:
        for cells in grid[top : top + height]:
            for column in range(left, min(left + width, len(cells))):
                if isinstance(value := cells[column], float):
                    cells[column] = number_format.cell(value)
    for (top, left, height, width), text in survey.texts:
        grid.extend([] for _ in range(top + height - len(grid)))
        for cells in grid[top : top + height]:
            cells.extend([""] * (left - len(cells)))
            cells[left : left + width] = [text] * width
