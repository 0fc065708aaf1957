"""The records and tables of a toxicity test that gives LCx, ECx or ICx."""

import re

from django.db import models

from budgets.approaches.assays.definition import Assay, Data, DataTable
from budgets.approaches.assays.reading import cells_of, plain_name
from budgets.models import Approach
from budgets.models.assays.dose_response import DoseCount, DoseMeasurement, DoseResponseSetup
from labmu.tables import Table

CONCENTRATION = ("conc", "dose", "c")
_REPLICATE = re.compile(r"(rep|replicate|r|vessel|response)?\d{1,2}|(rep|replicate)?[a-h]")


def _a_column_for_each_replicate(table: Table) -> list[Data] | None:
    first, *others = table.columns
    replicates = [column for column in others if _REPLICATE.fullmatch(plain_name(column.name))]
    if plain_name(first.name) not in ("concentration", *CONCENTRATION) or len(replicates) < 2:
        return None
    levels = cells_of(first, DoseMeasurement.data_fields()[0], table)
    responses = zip(*(cells_of(c, models.FloatField(blank=True), table) for c in replicates), strict=True)
    table.notes.extend(f"The column “{c.name}” is not used." for c in others if c not in replicates)
    return [
        {"concentration": level, "response": response}
        for level, row in zip(levels, responses, strict=True)
        for response in row
        if response is not None
    ]


ASSAY = Assay(
    approach=Approach.DOSE_RESPONSE,
    uncertainty_at=None,
    probability=0.95,  # confidence limits are quoted at 95 %
    explanation="The concentration that has a given effect in one test, with that test’s confidence limits. "
    "For the method’s uncertainty, use the template for the response in replicate toxicity tests.",
    setup=DoseResponseSetup,
    per_cent=["trim"],
    tables=[
        DataTable(
            key="counts",
            model=DoseCount,
            title="Counts",
            help="For deaths or other all-or-none effects: a row for each vessel or concentration, headed "
            "Concentration, Exposed and Affected. The control has the concentration 0. For growth or the "
            "like, enter Measured responses below.",
            example="Concentration\tExposed\tAffected\n0\t20\t0\n10\t20\t3\n20\t20\t11\n40\t20\t19",
            headings={
                "concentration": CONCENTRATION,
                "exposed": ("n", "total", "organisms", "tested"),
                "affected": ("dead", "deaths", "immobile", "immobilised", "responding", "immobilized"),
            },
            required=False,
            usual=True,
        ),
        DataTable(
            key="responses",
            model=DoseMeasurement,
            title="Measured responses",
            help="In place of counts, for growth, length or light: Concentration and Response, or a column "
            "for each replicate. The control has the concentration 0. "
            "Such responses need the log-logistic method.",
            example="Concentration\tResponse\n0\t7.6\n0\t8.0\n2\t6.4\n2\t6.9\n4\t2.9\n4\t3.4\n8\t0.9\n8\t1.1",
            headings={"concentration": CONCENTRATION, "response": ("value", "result", "growth", "length")},
            reshape=_a_column_for_each_replicate,
            required=False,
        ),
    ],
)
