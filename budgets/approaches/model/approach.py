"""The model approach, as the rest of LabMU sees it."""

from collections.abc import Iterable
from typing import cast

from budgets.approaches.approved import Approved
from budgets.approaches.interface import ANY_METHOD, Approach, Recalculation, Start
from budgets.approaches.model.document import import_model, inputs_with_data, model_part
from budgets.approaches.model.lookup import chosen_output, from_approved_value, from_inputs
from budgets.approaches.model.page import context, first_gap
from budgets.approaches.sample import Sample
from budgets.approaches.settings_forms import ModelSettingsForm
from budgets.models import Budget, DrawnSeries, Input
from labmu.metrology import (
    ModelDocument,
    ModelResult,
)
from labmu.metrology.model.measurement import measurement_of
from labmu.metrology.model.monte_carlo.simulation import check_before_trials
from labmu.metrology.sample_estimate import SampleEstimate


class ModelApproach(Approach[ModelDocument, ModelResult]):
    template, settings_form, prefetched = "approaches/model/page.html", ModelSettingsForm, ["inputs"]
    starts = [
        Start("model", ANY_METHOD, "From an equation and the uncertainty of each input (GUM)"),
        Start("sources", ANY_METHOD, "From a list of sources, with no equation", "budget-from-sources"),
    ]
    document_keys, store = staticmethod(model_part), staticmethod(import_model)
    first_gap, page = staticmethod(first_gap), staticmethod(context)

    def set_defaults(self, budget: Budget) -> None:
        """The record's own defaults are those of a model."""

    def check_simulation(self, document: ModelDocument, result: ModelResult) -> None:
        if document.monte_carlo:
            check_before_trials(measurement_of(document), result.outputs, document.monte_carlo)

    def series_used(self, budget: Budget) -> Iterable[DrawnSeries]:
        for i, input in enumerate(inputs_with_data(budget)):
            if input.source == Input.Source.SERIES and input.series:
                yield DrawnSeries(series=input.series, path=f"inputs.{i}")

    def unit(self, approved: Approved, sample: Sample) -> str:
        return chosen_output(cast(ModelResult, approved.result), sample.output).unit or approved.method_unit

    def estimate_at(self, approved: Approved, sample: Sample, value: float) -> SampleEstimate:
        return from_approved_value(cast(ModelResult, approved.result), sample, value)

    def recalculation(self, sample: Sample) -> Recalculation | None:
        return from_inputs if sample.inputs else None

    def steps(self, approved: Approved) -> None:
        return None
