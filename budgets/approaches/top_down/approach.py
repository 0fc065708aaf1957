"""The top-down approach, as the rest of LabMU sees it."""

from collections.abc import Iterable
from typing import Any, cast

from budgets.approaches.interface import ANY_METHOD, MICROBIOLOGY, TOXICOLOGY, Approach, Start
from budgets.approaches.settings_forms import TopDownSettingsForm
from budgets.documents.top_down_export import in_document, ranges_with_data, top_down_part
from budgets.documents.top_down_import import import_top_down
from budgets.lookup.approved import Approved
from budgets.lookup.sample import Sample, Status, Unanswered
from budgets.lookup.top_down import from_ranges
from budgets.models import Budget, DrawnSeries
from budgets.views.top_down_page import context
from labmu.metrology import (
    TopDownDocument,
    TopDownResult,
)
from labmu.metrology.sample_estimate import SampleEstimate
from labmu.metrology.topdown.steps import Step, steps_of
from labmu.refusal import Refusal

_FILTERS = ("start", "end", "only_in_range", "all_participants")


class TopDownApproach(Approach[TopDownDocument, TopDownResult]):
    template, settings_form, prefetched = "budgets/top_down/page.html", TopDownSettingsForm, ["ranges"]
    starts = [
        Start(
            "top-down",
            ANY_METHOD,
            "From our QC data: control samples, duplicates, reference materials, PT",
            "budget-guide",
        ),
        Start("colony-counts", MICROBIOLOGY, "Colony counts on filters or plates", "budget-count-guide"),
        Start("toxicity", TOXICOLOGY, "The response in replicate toxicity tests", "budget-toxicity-guide"),
    ]
    document_keys, store = staticmethod(top_down_part), staticmethod(import_top_down)
    page = staticmethod(context)

    def set_defaults(self, budget: Budget) -> None:
        budget.unit = budget.method.unit if budget.method else ""

    def first_gap(self, budget: Budget) -> tuple[str, Any]:
        """No panel opens by itself. What is missing is mostly data, which have pages of their own."""
        return "", None

    def check_simulation(self, document: TopDownDocument, result: TopDownResult) -> None:
        """A top-down budget is never simulated."""

    def series_used(self, budget: Budget) -> Iterable[DrawnSeries]:
        for i, range_ in enumerate(in_document(budget, ranges_with_data(budget))):
            for j, part in enumerate(range_.components.all()):
                filters = {name: getattr(part, name) for name in _FILTERS}
                for series in part.all_series():
                    yield DrawnSeries(series=series, path=f"ranges.{i}.components.{j}", **filters)

    def unit(self, approved: Approved, sample: Sample) -> str:
        unit = cast(TopDownResult, approved.result).unit or approved.method_unit
        if sample.unit and not unit:  # its ranges and its U are in some unit, and nothing says which
            raise Unanswered(
                Status.WRONG_UNIT,
                f"The budget has no unit, so {sample.unit} cannot be checked. "
                "Have it approved with its unit, or leave the unit out.",
            )
        return unit

    def estimate_at(self, approved: Approved, sample: Sample, value: float) -> SampleEstimate:
        if sample.inputs:
            raise Refusal("inputs", "A top-down budget needs only the value. Leave the inputs out.")
        return from_ranges(cast(TopDownResult, approved.result), value, sample.dilution)

    def recalculation(self, sample: Sample) -> None:
        return None

    def steps(self, approved: Approved) -> list[Step] | None:
        result = cast(TopDownResult, approved.result)
        return None if result.organisms else steps_of(result, approved.loq(result.unit))
