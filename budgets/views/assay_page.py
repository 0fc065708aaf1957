"""What the page of a biological test shows."""

from dataclasses import dataclass
from typing import Any

from django.db import models

from budgets.assays import reading
from budgets.assays.template import Assay, DataTable
from budgets.models import Budget
from budgets.presentation import figures
from labmu.decimals import shift_point

ROWS_SHOWN = 12


@dataclass(frozen=True)
class TableView:
    """`columns` has each heading, and whether figures stand under it."""

    table: DataTable
    count: int
    columns: list[tuple[str, bool]]
    rows: list[list[tuple[str, bool]]]


def setup_facts(assay: Assay, budget: Budget) -> list[tuple[str, str]]:
    record, facts = assay.setup_of(budget), []
    for field in record.data_fields():
        if (value := getattr(record, field.name)) not in (None, ""):
            text = _written(shift_point(value, 2) if field.name in assay.per_cent else value)
            facts.append((reading.heading(field), str(dict(field.flatchoices).get(value, text))))
    return facts


def table_view(table: DataTable, budget: Budget) -> TableView:
    rows = list(table.rows(budget)[:ROWS_SHOWN])
    fields = [
        f for f in table.model.data_fields() if any(getattr(row, f.name) not in (None, "") for row in rows)
    ]
    is_figure = {f: isinstance(f, models.FloatField | models.IntegerField) for f in fields}
    return TableView(
        table,
        table.rows(budget).count(),
        [(reading.heading(f), is_figure[f]) for f in fields],
        [[(_written(getattr(row, f.name)), is_figure[f]) for f in fields] for row in rows],
    )


def _written(value: Any) -> str:
    return figures.stored(value) if isinstance(value, float) else reading.written(value)
