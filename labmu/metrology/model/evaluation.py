"""Calculating the result of a model budget from its document."""

from collections.abc import Callable

from labmu.metrology.findings import review
from labmu.metrology.model.checks import CHECKS, Evaluation
from labmu.metrology.model.document import ModelDocument
from labmu.metrology.model.first_order import Budgets
from labmu.metrology.model.input_results import input_correlations, input_results
from labmu.metrology.model.measurement import measurement_of
from labmu.metrology.model.monte_carlo.simulation import simulated
from labmu.metrology.model.result import ModelResult
from labmu.metrology.model.second_order import second_order_uncertainties
from labmu.metrology.model.studies.evaluation import budget_progress, with_studies


def evaluate_model(
    document: ModelDocument, simulate: bool, progress: Callable[[float], None] | None, threads: int | None
) -> ModelResult:
    result = evaluate_plain(document, simulate, budget_progress(document, progress), threads)
    return with_studies(document, result, evaluate_plain, simulate, progress, threads)


def evaluate_plain(
    document: ModelDocument, simulate: bool, progress: Callable[[float], None] | None, threads: int | None
) -> ModelResult:
    """The budget without its scenarios and targets."""
    measurement = measurement_of(document)
    budgets = Budgets(measurement, input_results(measurement))
    outputs, capped = budgets.outputs(), False
    if document.second_order:
        outputs = [
            output.model_copy(update={"u_second_order": u})
            for output, u in zip(outputs, second_order_uncertainties(measurement), strict=True)
        ]
    if simulate and document.monte_carlo:
        outputs, capped = simulated(measurement, outputs, document.monte_carlo, progress, threads)
    return ModelResult(
        inputs=budgets.inputs,
        outputs=outputs,
        intermediates=list(budgets.intermediates()),
        input_correlations=list(input_correlations(measurement)),
        output_correlations=list(budgets.output_correlations()),
        findings=review(Evaluation(measurement, outputs, capped), CHECKS),
    )
