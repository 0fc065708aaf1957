"""The ranges in force as a file, in LabMU's shape or in SENAITE's."""

import csv
import datetime
import io
import json
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Context, Decimal
from typing import Any

import xlsxwriter

from budgets.approaches.approved import Approved, load_approved
from budgets.approaches.table import APPROACHES
from budgets.models import Revision
from labmu.accounts.models import Laboratory
from labmu.decimals import as_typed
from labmu.metrology.rounding import Rounding
from labmu.metrology.top_down.steps import Step
from labmu.refusal import Refusal
from labmu.spreadsheets import XLSX, never_a_formula, write_text
from labmu.web.ids import read_id

TYPES = {
    "json": "application/json",
    "csv": "text/csv; charset=utf-8",
    "xlsx": XLSX,
}
Rows = Iterable[Sequence[Any]]


def as_csv(rows: Rows) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    for row in rows:
        writer.writerow(map(_csv_cell, row))
    return text.getvalue().encode("utf-8-sig")  # Excel needs the BOM


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, str):
        return never_a_formula(cell)
    return as_typed(cell) if isinstance(cell, float) else cell


def as_xlsx(rows: Rows, sheet_name: str) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet(sheet_name), book.add_format({"bold": True})
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                if not isinstance(cell, str):
                    sheet.write(line, column, cell)
                elif cell:
                    write_text(sheet, line, column, cell, None if line else bold)
        sheet.freeze_panes(1, 0)
        sheet.autofit()
    return file.getvalue()


SHAPES = ("labmu", "senaite")
COLUMNS = (
    *("method", "method_name", "analyte", "matrix", "unit", "revision", "reference"),
    *("from", "to", "includes_to", "basis", "U", "k", "probability"),
)
SENAITE_SHEET = "Analysis Service Uncertainties"
SENAITE_COLUMNS = ("Service_title", "Range Min", "Range Max", "Uncertainty Value")
# SENAITE reads the keys from row 1, and the data from row 4 on.
SENAITE_CAPTIONS = [("Uncertainties from LabMU",), ("Analysis service", "From", "To", "Expanded uncertainty")]
# It reads an empty bound as 0.
OPEN_END = 1e15
Tables = list[tuple[Approved, list[Step]]]


def export_ranges(revision: str, shape: str, form: str, today: datetime.date) -> tuple[bytes, str, str]:
    """The content, its file name and its type. `revision` is an id, or empty for all in force."""
    if shape not in SHAPES:
        raise Refusal("shape", "The shape is “labmu” or “senaite”. Give one of them.")
    if form not in TYPES:
        raise Refusal("format", "The format is “json”, “csv” or “xlsx”. Give one of them.")
    tables, left_out = _tables(revision, today)
    name = tables[0][0].revision.reference if revision else f"in-force-{today}"
    senaite = shape == "senaite"
    columns = SENAITE_COLUMNS if senaite else COLUMNS
    rows = list(_senaite_rows(tables) if senaite else _rows(tables))
    if form == "json":
        ranges = [dict(zip(columns, row, strict=True)) for row in rows]
        content = json.dumps({"results": ranges, "left_out": left_out}, ensure_ascii=False).encode()
    elif form == "csv":
        content = as_csv([columns, *rows])
    elif senaite:
        content = as_xlsx([columns, *SENAITE_CAPTIONS, *rows], SENAITE_SHEET)
    else:
        content = as_xlsx([columns, *rows], "Ranges")
    return content, f"{'senaite' if senaite else 'ranges'}-{name}.{form}", TYPES[form]


def _tables(revision: str, today: datetime.date) -> tuple[Tables, list[dict[str, Any]]]:
    if revision:
        chosen = Revision.objects.filter(pk=read_id(revision) or 0, approved_at__isnull=False)
    else:
        chosen = Revision.objects.in_force(today)
    found = load_approved(chosen.values_list("pk", flat=True), today).values()
    rivals = Counter(each.revision.method_id for each in found)
    tables: Tables = []
    left_out: list[dict[str, Any]] = []
    for approved in sorted(found, key=lambda each: (each.name, each.revision.pk)):
        method_id = approved.revision.method_id
        if (steps := APPROACHES[approved.revision.document["approach"]].steps(approved)) is None:
            why = "Its uncertainty cannot be written as a table of ranges. Look each sample up instead."
        elif method_id and rivals[method_id] > 1:
            why = "Its method has several revisions in force. Withdraw all but one, or export one of them."
        else:
            tables.append((approved, steps))
            continue
        left_out.append({"revision": approved.revision.pk, "message": why})
    if revision and not tables:
        raise Refusal("revision", left_out[0]["message"] if left_out else "Give an approved revision’s id.")
    return tables, left_out


def _rows(tables: Tables) -> Iterator[tuple[Any, ...]]:
    for approved, steps in tables:
        revision = approved.revision
        code, analyte, matrix = (getattr(revision.method, key, "") for key in ("code", "analyte", "matrix"))
        unit = revision.result["unit"] or approved.method_unit
        about = (code, approved.name, analyte, matrix, unit, revision.pk, revision.reference)
        for step in steps:
            start, to = (None if math.isinf(x) else x for x in (step.start, step.to))
            yield (*about, start, to, step.holds_to, step.basis, step.U, step.k, step.probability)


def _senaite_rows(tables: Tables) -> Iterator[tuple[str, float, float, str]]:
    """Falling, since both bounds are inclusive and the first match wins: a shared one is the upper row's."""
    rounding = Rounding(Laboratory.current().uncertainty_digits, up=True)
    titles = Counter(approved.name for approved, _ in tables)
    for approved, steps in tables:
        title = approved.name
        if titles[title] > 1:  # SENAITE would make one table of both
            title = (
                f"{title} ({getattr(approved.revision.method, 'matrix', '') or approved.revision.reference})"
            )
        starts = {step.start for step in steps}
        for step in reversed(steps):
            relative = step.basis == "relative"
            if relative and step.to <= 0:
                continue  # SENAITE's per cent of a negative result is a negative U
            start, to = max(step.start, 0 if relative else -OPEN_END), min(step.to, OPEN_END)
            if to == step.to and not step.holds_to and to not in starts:
                to = float(Context(prec=12).next_minus(Decimal(repr(to)))) if to else -1e-100
            U = f"{rounding.uncertainty(100 * step.U)}%" if relative else rounding.uncertainty(step.U)
            yield title, start, to, U
