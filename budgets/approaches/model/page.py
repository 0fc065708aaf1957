"""What the page of a model budget shows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, cast

from budgets.approaches.model.document import inputs_with_data
from budgets.approaches.model.forms import EquationsForm, MonteCarloForm, reported
from budgets.approaches.model.input_form import InputForm
from budgets.approaches.model.report.budget_table import group_blocks
from budgets.approaches.model.report.charts import histogram_chart
from budgets.approaches.model.report.details import Detail, model_details, settling
from budgets.approaches.model.report.input_texts import InputView, present_input
from budgets.approaches.model.report.texts import OutputView, present_model
from budgets.approaches.services import equation_names
from budgets.models import Budget, Correlation, Input
from budgets.models.parts import parse_part
from budgets.rendering.charts.canvas import Chart
from budgets.rendering.charts.contributions import contributions_chart
from labmu.metrology import ModelDocument, ModelResult, evaluate
from labmu.metrology.model.document import Input as InputPart
from labmu.refusal import Problem, Refusal


@dataclass(frozen=True)
class InputRow:
    """An input has a `view` or a `problem` once it has a value."""

    input: Input
    panel: str
    is_used: bool
    view: InputView | None
    problem: str = ""


@dataclass(frozen=True)
class CorrelationRow:
    correlation: Correlation
    panel: str
    is_idle: bool
    problem: str


def input_panel(input: Input) -> str:
    return f"input-{input.pk}"


def first_gap(budget: Budget) -> tuple[str, Any]:
    """The panel to fill in next, with its form."""
    if not budget.equations:
        return "equations", EquationsForm(None, budget)
    for input in budget.inputs.all():
        if not input.has_estimate:
            return input_panel(input), InputForm(None, input)
    return "", None


def context(
    budget: Budget, document: ModelDocument | None, result: ModelResult | None, problems: Sequence[Problem]
) -> dict[str, Any]:
    used = set(equation_names(budget).inputs)
    view = present_model(document, result) if document and result else None
    views = {input.name: input for input in view.inputs} if view else {}
    rows = [
        _input_row(input, input.name in used, views.get(input.name)) for input in inputs_with_data(budget)
    ]
    shown: dict[str, Any] = {
        "view": view,
        "reported": reported(budget),
        "inputs": rows,
        "waiting": [row.input for row in rows if not row.input.has_estimate],
        "unused": [row.input for row in rows if not row.is_used],
        "correlations": list(_correlation_rows(budget, rows, problems)),
        "problems": [p for p in problems if not re.fullmatch(r"correlations\.\d+\.r", p.field)],
        "mixed_units": next((f for f in view.findings if f.code == "mixed-units"), None) if view else None,
        "monte_carlo_form": MonteCarloForm(None, budget),
    }
    if document and view and result:
        shown["details"] = list(model_details(document, result, view))
        shown["outputs"] = [
            (output, contributions_chart(figures), list(group_blocks(output)))
            for output, figures in zip(view.outputs, result.outputs, strict=True)
        ]
        shown |= _simulation(budget, view.outputs, result)
    return shown


def _correlation_rows(
    budget: Budget, inputs: Sequence[InputRow], problems: Sequence[Problem]
) -> Iterator[CorrelationRow]:
    idle = {row.input.pk for row in inputs if not row.is_used or (row.view and row.view.is_exact)}
    messages = {problem.field: problem.message for problem in problems}
    for index, c in enumerate(budget.correlations.select_related("first", "second")):
        is_idle = bool(idle & {c.first_id, c.second_id})
        yield CorrelationRow(c, f"correlation-{c.pk}", is_idle, messages.get(f"correlations.{index}.r", ""))


def _input_row(input: Input, is_used: bool, view: InputView | None) -> InputRow:
    if view or not input.has_estimate:
        return InputRow(input, input_panel(input), is_used, view)
    try:
        return InputRow(input, input_panel(input), is_used, _alone(input))
    except Refusal as refusal:
        return InputRow(input, input_panel(input), is_used, None, refusal.problems[0].message)


def _alone(input: Input) -> InputView:
    """An input's own figures, while the budget as a whole has none."""
    part = input.as_part()
    alone = {"format": "labmu-budget/1", "approach": "model", "inputs": [part]}
    value = f"mean({input.name})" if "rows" in part else input.name
    document = parse_part(ModelDocument, alone | {"equations": [f"{input.name}_y = {value}"]})
    return present_input(parse_part(InputPart, part), cast(ModelResult, evaluate(document)).inputs[0])


def _simulation(budget: Budget, views: tuple[OutputView, ...], result: ModelResult) -> dict[str, Any]:
    """The draft's own simulation; or else the last one that was run, which is out of date."""
    if result.outputs[0].monte_carlo:
        return {"simulated": _with_histograms(views, result)}
    if not (last := budget.calculations.filter(simulated=True).first()):
        return {}
    old = ModelResult.model_validate(last.result)
    old_views = present_model(parse_part(ModelDocument, last.document), old).outputs
    return {"simulated": _with_histograms(old_views, old), "outdated": last}


def _with_histograms(
    views: tuple[OutputView, ...], result: ModelResult
) -> list[tuple[OutputView, Chart, Detail]]:
    pairs = zip(views, result.outputs, strict=True)
    return [
        (view, histogram_chart(output), settling(view.monte_carlo, output))
        for view, output in pairs
        if view.monte_carlo
    ]
