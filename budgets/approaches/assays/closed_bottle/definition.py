"""The records and tables of a closed bottle test."""

import re

from django.db import models

from budgets.approaches.assays.definition import Assay, Data, DataTable
from budgets.approaches.assays.reading import cells_of
from budgets.models import Approach, Budget
from budgets.models.assays.closed_bottle import BottleReading, ClosedBottleSetup
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.assays.closed_bottle import Document, uncertainty_at
from labmu.refusal import Refusal
from labmu.tables import Table

BOTTLE = re.compile(
    r"(blank|test|reference|toxicity)(?: control)?(?![a-z])\s*(.*?)\s*(?:[(\[]mg.*)?", re.IGNORECASE
)


def _a_column_for_each_bottle(table: Table) -> list[Data] | None:
    first, *others = table.columns
    named = [BOTTLE.fullmatch(column.name) for column in others]
    if not first.name.casefold().startswith(("day", "time")) or sum(map(bool, named)) < 2:
        return None
    days, rows = cells_of(first, models.IntegerField(), table), []
    for column, name in zip(others, named, strict=True):
        if not name:
            raise Refusal(
                "", f"Head the column “{column.name}” Blank, Test, Reference or Toxicity, or leave it out."
            )
        readings = zip(days, cells_of(column, models.FloatField(blank=True), table), strict=True)
        bottle = {"bottle": name[1].casefold(), "replicate": name[2]}
        rows += [bottle | {"day": day, "value": value} for day, value in readings if value is not None]
    return sorted(rows, key=lambda row: row["day"])


def _exported(budget: Budget, data: Data) -> Data:
    setup = ClosedBottleSetup.objects.filter(budget=budget).first()
    return data | setup.budget_part() if setup else data


def _imported(document: Document, budget: Budget, by: Actor) -> None:
    if embedded := document.as_json().get("top_down_budget"):
        setup = ClosedBottleSetup.objects.get(budget=budget)
        setup.adopt(embedded)
        trail.save(setup, by)


ASSAY = Assay(
    approach=Approach.CLOSED_BOTTLE,
    uncertainty_at=uncertainty_at,
    unit="%",
    explanation="Per cent degradation from readings of oxygen or DOC, with the method’s U beside the pass "
    "level. An imported test keeps the budget that came with it until you choose or state another U.",
    setup=ClosedBottleSetup,
    tables=[
        DataTable(
            key="readings",
            model=BottleReading,
            title="Readings",
            help="Oxygen or DOC in mg/L, with a row for each day from day 0. Head each bottle’s column "
            "Blank, Test, Reference or Toxicity, and its number. Or paste a row for each reading, under Day, "
            "Bottle, Reading and Replicate.",
            example="Day\tBlank 1\tBlank 2\tTest 1\tTest 2\tReference 1\tReference 2\n"
            "0\t8.9\t8.9\t8.9\t8.9\t8.9\t8.9\n14\t8.4\t8.2\t5.9\t5.7\t4.6\t4.4\n28\t8.1\t7.9\t4.7\t4.5\t4.0\t3.8",
            headings={
                "value": ("oxygen", "DO", "O2", "O₂", "dissolved oxygen", "DOC"),
                "bottle": ("series", "type", "flask"),
            },
            reshape=_a_column_for_each_bottle,
        )
    ],
    exported=_exported,
    imported=_imported,
)
