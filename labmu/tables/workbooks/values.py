"""A script: a workbook on standard input, its sheets' values as JSON on standard output."""

import io
import json
import math
import sys
import unicodedata
from datetime import datetime, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MEMORY = 1024**3


def as_cell(value: object) -> str | float:
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value.replace("\0", "")).strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and math.isfinite(value):
        return value
    if isinstance(value, datetime):
        # A day's fraction is stored in binary, so 10:30 can come back as 10:29:59.999.
        return (
            (value + timedelta(milliseconds=2)).isoformat(" ", "seconds") if value.year < 9999 else str(value)
        )
    return str(value)


def main() -> None:
    if sys.platform == "linux":
        import resource

        _, ceiling = resource.getrlimit(resource.RLIMIT_AS)
        resource.setrlimit(resource.RLIMIT_AS, (min(MEMORY, ceiling) if ceiling > 0 else MEMORY, ceiling))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = {}
    for sheet in workbook.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            values = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            rows = [[as_cell(value) for value in row] for row in values]
            if not any(cell != "" for row in rows for cell in row):
                rows = []
            sheets[sheet.name] = {"visible": sheet.visible == SheetVisibleEnum.Visible, "rows": rows}
    sys.stdout.write(json.dumps(sheets, separators=(",", ":")))


if __name__ == "__main__":
    main()
