"""The records and tables of a most probable number method."""

import re

from budgets.approaches.assays.definition import Assay, Data, DataTable
from budgets.approaches.assays.reading import cells_of
from budgets.models import Approach
from budgets.models.assays.mpn import MpnRow, MpnSetup
from labmu.metrology.assays.mpn import uncertainty_at
from labmu.refusal import Refusal
from labmu.tables import Table

SAMPLE_HEADINGS = ("sample id", "sample no", "sample name", "id", "lab no", "name")
_SAMPLE = re.compile("|".join(("sample", *SAMPLE_HEADINGS)) + r"\.?", re.IGNORECASE)
_FACTOR = re.compile(r"dilution|dilution factor|factor|df", re.IGNORECASE)
_LEVEL = re.compile(
    r"[\d.,]+ ?(ml|g)?|10.?[-⁻].+|.*\b(large|small|positives?|tubes|wells)\b.*|dilution \d+", re.I
)


def _one_column_a_dilution(table: Table) -> list[Data] | None:
    levels = [column for column in table.columns if _LEVEL.fullmatch(column.name)]
    if len(levels) < 2:
        return None
    levels.sort(key=lambda column: "small" in column.name.casefold())  # a tray has its large wells first
    rows: list[Data] = []
    for number, cells in zip(table.row_numbers, zip(*(c.texts() for c in levels), strict=True), strict=True):
        if not all(cell.isdecimal() for cell in cells):
            names = ", ".join(f"“{column.name}”" for column in levels)
            raise Refusal("", f"Row {number} needs a number of positives, or 0, under each of {names}.")
        rows.append({"positive": "-".join(cells)})
    others = [column for column in table.columns if not _LEVEL.fullmatch(column.name)]
    for field, pattern in zip(MpnRow.data_fields()[::2], (_SAMPLE, _FACTOR), strict=True):
        if column := next((column for column in others if pattern.fullmatch(column.name)), None):
            others.remove(column)
            for row, value in zip(rows, cells_of(column, field, table), strict=True):
                row.update({} if value is None else {field.name: value})
    table.notes.extend(f"The column “{column.name}” is not used." for column in others)
    return rows


ASSAY = Assay(
    approach=Approach.MPN,
    uncertainty_at=uncertainty_at,
    is_logarithmic=True,
    explanation="Choose your tubes or tray. Each result then gets its MPN, limits and rarity.",
    setup=MpnSetup,
    tables=[
        DataTable(
            key="results",
            model=MpnRow,
            title="Positive tubes or wells",
            help="One row a result, under the headings Sample and Positive (such as 5-2-0); or one column a "
            "dilution, in the design’s order, headed 10 mL, 1 mL, … or Large and Small. Add a Dilution "
            "factor, such as 10, for a sample that was diluted first.",
            example="Sample\tPositive\tDilution factor\nWell 1\t5-2-0\t1\nRiver\t5-3-1\t10",
            headings={
                "sample": SAMPLE_HEADINGS,
                "positive": (
                    "positives",
                    "positive tubes",
                    "positive wells",
                    "combination",
                    "tubes",
                    "result",
                ),
                "dilution_factor": ("dilution", "factor", "df"),
            },
            reshape=_one_column_a_dilution,
        )
    ],
)
