"""The top-down approach, as the rest of LabMU sees it."""

from collections.abc import Iterable
from typing import Any, cast

from budgets.approaches.approved import Approved
from budgets.approaches.interface import ANY_METHOD, MEDICINE, MICROBIOLOGY, TOXICOLOGY, Approach, Start
from budgets.approaches.sample import Sample, Status, Unanswered
from budgets.approaches.settings_forms import TopDownSettingsForm
from budgets.approaches.top_down.document import Tree, in_document, ranges_with_data, top_down_part, tree_of
from budgets.approaches.top_down.importing import import_top_down
from budgets.approaches.top_down.page import context
from budgets.models import Budget, DrawnSeries
from labmu.decimals import as_typed
from labmu.metrology import (
    TopDownDocument,
    TopDownResult,
)
from labmu.metrology.sample_estimate import SampleEstimate
from labmu.metrology.top_down.bounds import holds
from labmu.metrology.top_down.sample import estimate_at, sample_result
from labmu.metrology.top_down.steps import Step, steps_of
from labmu.refusal import Refusal


def from_ranges(result: TopDownResult, value: float, dilution: float) -> SampleEstimate:
    found = estimate_at(result, value, dilution)
    if not found or (value < 0 and result.discipline):
        raise _why_not(result, value, dilution)
    return found


def _why_not(result: TopDownResult, value: float, dilution: float) -> Unanswered:
    reading = value / dilution
    stated = sample_result(result, reading, dilution).statement if result.discipline else None
    held = any(holds(part.start, part.to, reading, is_last=False) for part in result.ranges)
    if held and not any(holds(start, to, reading, is_last=False) for start, to in result.empty_ranges):
        return Unanswered(
            Status.NO_UNCERTAINTY,
            "The budget’s U would be zero at this result. Report it without one, or give the budget an "
            "absolute range for low results.",
            stated,
        )
    spans = "; ".join(_span(part.start, part.to) for part in result.ranges)
    what = f"{reading:.10g}" + ("" if dilution == 1 else ", the result before its dilution factor,")
    too_low = all(part.start is not None and reading < part.start for part in result.ranges)
    remedy = "Measure within one, or have a range added."
    if too_low and not result.discipline:
        remedy = (
            "To report such results as “less than”, enter the limit of quantification on the method’s page."
        )
    return Unanswered(
        Status.OUT_OF_RANGE, f"{what} is outside the budget’s ranges ({spans}). {remedy}", stated
    )


def _span(start: float | None, to: float | None) -> str:
    if start is None:
        return "any result" if to is None else f"up to {as_typed(to)}"
    return f"from {as_typed(start)}" if to is None else f"{as_typed(start)} to {as_typed(to)}"


_FILTERS = ("start", "end", "only_in_range", "all_participants")


def drawn_by(tree: Tree) -> list[DrawnSeries]:
    return [
        DrawnSeries(
            series=series,
            path=f"ranges.{i}.components.{j}",
            **{name: getattr(part.component, name) for name in _FILTERS},
        )
        for i, (_, parts) in enumerate(tree)
        for j, part in enumerate(parts)
        for series in part.series
    ]


class TopDownApproach(Approach[TopDownDocument, TopDownResult]):
    template, settings_form, prefetched = "approaches/top_down/page.html", TopDownSettingsForm, ["ranges"]
    starts = [
        Start(
            "top-down",
            ANY_METHOD,
            "From our QC data: control samples, duplicates, reference materials, PT",
            "budget-guide",
        ),
        Start(
            "medical",
            MEDICINE,
            "From control levels, lots and the calibrator (ISO/TS 20914)",
            "budget-medical-guide",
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
        return drawn_by(tree_of(in_document(budget, ranges_with_data(budget))))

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
