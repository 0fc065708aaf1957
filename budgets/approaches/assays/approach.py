"""A biological test as an approach. Everything follows from what its `Assay` declares."""

from collections.abc import Iterable, Sequence
from typing import Any

from budgets.approaches.interface import Approach, Start
from budgets.approaches.reporting_table import reporting_of
from budgets.approaches.settings_forms import AssaySettingsForm
from budgets.assays.template import Assay
from budgets.changes.assays import set_rows
from budgets.forms.assay import TableForm, setup_form
from budgets.lookup.approved import Approved
from budgets.lookup.assay import from_assay
from budgets.lookup.sample import Sample
from budgets.models import Budget, DrawnSeries
from budgets.views.assay_page import setup_facts, table_view
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import (
    AssayDocument,
    AssayResult,
)
from labmu.metrology.sample_estimate import SampleEstimate
from labmu.refusal import Problem, Refusal


class AssayApproach(Approach[AssayDocument, AssayResult]):
    template, settings_form, prefetched = "budgets/assay/page.html", AssaySettingsForm, ()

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
