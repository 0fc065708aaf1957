"""Counts on the log₁₀ scale."""

import re
from dataclasses import replace

from budgets.approaches.assays.definition import Assay, Data, DataTable
from budgets.approaches.assays.mpn.definition import SAMPLE_HEADINGS
from budgets.approaches.assays.reading import rows_in
from budgets.models import Approach
from budgets.models.assays.iso_19036 import DuplicatePortion, LogCountSetup, MatrixPortion, SamplePortion
from labmu.metrology.assays.iso_19036 import uncertainty_at
from labmu.tables import Table

HEADINGS = {
    "sample": SAMPLE_HEADINGS,
    "portion": ("test portion", "replicate"),
    "dilution": ("d", "d1", "first dilution"),
    "colonies": ("count", "c1", "colonies 1", "count 1"),
    "next_colonies": ("next dilution", "next", "c2", "colonies 2", "count 2"),
    "tested": ("colonies tested",),
    "confirmed": ("colonies confirmed",),
    "positive": ("positives", "combination"),
}
_PORTION = re.compile(r"^([AB])[ _]|[ _]([AB])$")
_HEADER = "Sample\tPortion\tDilution\tColonies\tColonies at next dilution"


def _portions_side_by_side(table: Table) -> list[Data] | None:
    """One row a sample, under headings such as Colonies A and Colonies B."""
    marks = [match and match[0].strip(" _") for match in (_PORTION.search(c.name) for c in table.columns)]
    if not {"A", "B"} <= set(marks):
        return None
    halves, notes = [], []
    for portion in "AB":
        columns = [
            replace(column, name=_PORTION.sub("", column.name))
            for column, mark in zip(table.columns, marks, strict=True)
            if mark in (None, portion)
        ]
        rows, more = rows_in(replace(table, columns=columns), replace(DUPLICATES, reshape=None))
        halves.append([row | {"portion": portion} for row in rows])
        notes += more
    table.notes[:] = dict.fromkeys(notes)
    return [row for pair in zip(*halves, strict=True) for row in pair]


DUPLICATES = DataTable(
    key="duplicates",
    model=DuplicatePortion,
    title="Duplicate counts",
    help="Two portions each of ten samples or more, analysed under conditions as different as your routine "
    "allows. One row a portion, headed Sample, Portion, Dilution, Colonies, Colonies at next dilution; or "
    "one row a sample, with A and B after the headings. Write 10⁻³ as -3, 3 or 1:1000, undiluted as 0, "
    "two plates as 102/98, and a crowded one as TNTC.",
    example=f"{_HEADER}\nMince\tA\t-3\t96\t11\nMince\tB\t-3\t71\t6",
    headings=HEADINGS,
    reshape=_portions_side_by_side,
    required=False,
    usual=True,
)
ASSAY = Assay(
    approach=Approach.ISO_19036,
    uncertainty_at=uncertainty_at,
    is_logarithmic=True,
    explanation="Duplicate counts give the technical uncertainty. The matrix term and each sample’s own "
    "Poisson, confirmation or MPN term are added to it.",
    setup=LogCountSetup,
    tables=[
        DUPLICATES,
        replace(
            DUPLICATES,
            key="matrix_portions",
            model=MatrixPortion,
            title="Matrix portions",
            help="For samples that are not homogeneous: eleven portions of one, or two each of ten, analysed "
            "together. The columns are those of the duplicates.",
        ),
        DataTable(
            key="samples",
            model=SamplePortion,
            title="Sample counts",
            help="Each sample gets its own U and interval. Use the headings Sample, Dilution, Colonies and "
            "Colonies at next dilution. Add Tested and Confirmed, or give Positive tubes (3-1-0) for an MPN.",
            example="Sample\tDilution\tColonies\tColonies at next dilution\tTested\tConfirmed\n"
            "Pie\t-2\t88\t9\t5\t4",
            headings=HEADINGS,
            required=False,
        ),
    ],
)
