"""A biological test as an approach. Everything follows from what its `Assay` declares."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import models

from budgets.approaches.approved import Approved
from budgets.approaches.assays import reading
from budgets.approaches.assays.definition import Assay, DataTable
from budgets.approaches.assays.forms import TableForm, set_rows, setup_form
from budgets.approaches.interface import Approach, Start
from budgets.approaches.reporting_table import reporting_of
from budgets.approaches.sample import Sample, Status, Unanswered, number
from budgets.approaches.settings_forms import AssaySettingsForm
from budgets.models import Budget, DrawnSeries
from budgets.rendering import figures
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.decimals import shift_point
from labmu.metrology import (
    AssayDocument,
    AssayResult,
)
from labmu.metrology.messages import shown
from labmu.metrology.sample_estimate import SampleEstimate
from labmu.refusal import Problem, Refusal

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


def from_assay(assay: Assay, approved: Approved, sample: Sample, value: float) -> SampleEstimate:
    document, at = approved.document, assay.uncertainty_at
    if not at:
        raise Unanswered(
            Status.NO_UNCERTAINTY,
            (
                "In this test, the uncertainty comes from each sample’s own readings. "
                "Make a budget from those readings."
            ),
        )
    logarithmic, names = assay.is_logarithmic, _input_names(at)
    if sample.dilution != 1 and not logarithmic:
        raise Refusal("dilution", "This test’s result has no dilution factor. Leave it out.")
    own = {name: _input(name, given, names) for name, given in sample.inputs.items()}
    if not (found := at(document, approved.result, value, **own)):
        if names and not own and value > 0:
            raise Unanswered(
                Status.INPUTS_NEEDED,
                f"U depends on what was counted. Give those of these inputs that apply: {', '.join(names)}.",
            )
        raise Unanswered(
            Status.NO_UNCERTAINTY,
            "The budget gives no U for this result. Check it, or report it without one.",
        )
    u, k, low, high = found
    probability = document.coverage.interval_probability()
    if not logarithmic:
        return SampleEstimate(value, u, k, k * u, probability, low, high)
    U = high - value  # the wider side, so that a LIMS which prints ± U never understates
    return SampleEstimate(value, U / k, k, U, probability, low, high, True, u_log10=u)


def _input_names(at: Callable[..., Any]) -> list[str]:
    return [each.name for each in inspect.signature(at).parameters.values() if each.kind is each.KEYWORD_ONLY]


def _input(name: str, given: Any, names: list[str]) -> str | int:
    if name not in names:
        raise Refusal(
            "inputs", f"This test has no input {shown(name)}. It takes {', '.join(names) or 'none'}."
        )
    if name == "positive":
        return "-".join(map(str, given)) if isinstance(given, list) else str(given)
    count = number(given, f"inputs.{name}")
    if not count.is_integer() or not 0 <= count < 1e9:
        raise Refusal(f"inputs.{name}", "Give a count: a whole number, 0 or more.")
    return int(count)


class AssayApproach(Approach[AssayDocument, AssayResult]):
    template, settings_form, prefetched = "approaches/assays/page.html", AssaySettingsForm, ()

    def __init__(self, assay: Assay, group: str) -> None:
        self.assay = assay
        self.starts = [Start(assay.approach, group, assay.approach.label)]

    def set_defaults(self, budget: Budget) -> None:
        if self.assay.probability:
            budget.k, budget.probability = None, self.assay.probability

    def document_keys(self, budget: Budget) -> dict[str, Any]:
        data = self.assay.setup_of(budget).as_part()
        for table in self.assay.tables:
            if rows := [row.as_part() for row in table.rows(budget)]:
                data[table.key] = rows
            elif table.required:
                raise Refusal(table.key, f"“{table.title}” has no data yet. Paste or upload them.")
        return self.assay.exported(budget, data)

    def store(self, document: AssayDocument, budget: Budget, by: Actor) -> None:
        data = document.model_dump(by_alias=True)
        trail.save(budget, by)
        trail.save(self.assay.setup.from_part(budget, data), by)
        for table in self.assay.tables:
            set_rows(budget, table, data.get(table.key) or [], by)
        self.assay.imported(document, budget, by)

    def first_gap(self, budget: Budget) -> tuple[str, Any]:
        if not self.assay.setup_of(budget).pk:
            return "setup", setup_form(None, self.assay, budget)
        filled = {table.key for table in self.assay.tables if table.rows(budget).exists()}
        for table in self.assay.tables:
            is_needed = table.required or table.needed_by in filled or (table.usual and not filled)
            if is_needed and table.key not in filled:
                return table.key, TableForm(None, None, budget, table)
        return "", None

    def page(
        self,
        budget: Budget,
        document: AssayDocument | None,
        result: AssayResult | None,
        problems: Sequence[Problem],
    ) -> dict[str, Any]:
        shown: dict[str, Any] = {"assay": self.assay, "setup": setup_facts(self.assay, budget)}
        shown["tables"] = [table_view(table, budget) for table in self.assay.tables]
        if document and result:
            reporting = reporting_of(document)
            shown |= {"view": result, "headline": reporting.headline(document, result)}
            shown["blocks"] = list(reporting.body(document, result))
        return shown

    def check_simulation(self, document: AssayDocument, result: AssayResult) -> None:
        """A test's model is ours, so its simulation has no fault to find beforehand."""

    def series_used(self, budget: Budget) -> Iterable[DrawnSeries]:
        return ()

    def unit(self, approved: Approved, sample: Sample) -> str:
        return approved.method_unit or getattr(approved.result, "unit", "") or self.assay.unit

    def estimate_at(self, approved: Approved, sample: Sample, value: float) -> SampleEstimate:
        return from_assay(self.assay, approved, sample, value)

    def recalculation(self, sample: Sample) -> None:
        return None

    def steps(self, approved: Approved) -> None:
        return None
