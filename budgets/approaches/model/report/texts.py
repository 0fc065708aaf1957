"""A model budget's result as ready strings. A figure has no unit in it unless its field says so."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from budgets.approaches.model.report.input_texts import InputView, present_input
from budgets.approaches.model.report.simulation import (
    MonteCarloView,
    present_simulation,
    why_simulation_differs,
)
from budgets.rendering import figures
from budgets.rendering.figures import coverage_factor, coverage_sentence, unit_text
from labmu.metrology import Finding, ModelDocument, ModelResult
from labmu.metrology.model.result import Contribution, CorrelationResult, OutputResult, Share

MOST_PAIRS = 10
CONVERTED = "Units are checked and converted: a sensitivity is in the result’s unit per unit of the input."
TABULAR = (
    "A table shows the value and u of its mean, the sensitivity to each row, and what all rows contribute."
)


@dataclass(frozen=True)
class BudgetRow:
    """An input's row, or one for correlations, which has only a `name`, a `share` and the pair `between`."""

    name: str
    share: str
    unit: str = ""
    value: str = ""
    u: str = ""
    distribution: str = ""
    dof: str = ""
    sensitivity: str = ""
    contribution: str = ""
    note: str = ""
    is_correlation: bool = False
    between: tuple[str, ...] = ()


@dataclass(frozen=True)
class ShareRow:
    name: str
    share: str
    is_quantity: bool = False


@dataclass(frozen=True)
class OutputView:
    """`statement` has the unit. `relative_U` and `u_second_order` are empty where there is none.

    A grouping of shares is empty where one group holds them all.
    """

    name: str
    unit: str
    description: str
    statement: str
    coverage: str
    value: str
    u: str
    U: str
    k: str
    probability: str
    dof: str
    relative_U: str
    u_second_order: str
    rows: tuple[BudgetRow, ...]
    notes: tuple[str, ...]
    by_type: tuple[ShareRow, ...]
    by_intermediate: tuple[ShareRow, ...]
    monte_carlo: MonteCarloView | None
    why_simulation_differs: str


@dataclass(frozen=True)
class CorrelationView:
    first: str
    second: str
    r: str
    description: str = ""


@dataclass(frozen=True)
class ModelView:
    """`correlations` are stated; `derived_correlations` are the others between inputs."""

    outputs: tuple[OutputView, ...]
    inputs: tuple[InputView, ...]
    correlations: tuple[CorrelationView, ...]
    intermediates: tuple[OutputView, ...]
    derived_correlations: tuple[CorrelationView, ...]
    output_correlations: tuple[CorrelationView, ...]
    findings: tuple[Finding, ...]


def present_model(document: ModelDocument, result: ModelResult) -> ModelView:
    """The result must be that of this very document."""
    pairs = zip(document.inputs, result.inputs, strict=True)
    inputs = {found.name: present_input(given, found) for given, found in pairs}
    stated = {frozenset(c.between) for c in document.correlations}
    return ModelView(
        outputs=tuple(_output(output, document, result, inputs) for output in result.outputs),
        inputs=tuple(inputs.values()),
        correlations=tuple(
            CorrelationView(c.between[0], c.between[1], figures.stored(c.r), c.description)
            for c in document.correlations
        ),
        intermediates=tuple(_output(step, document, result, inputs) for step in result.intermediates),
        derived_correlations=_correlations(
            c for c in result.input_correlations if frozenset(c.between) not in stated
        ),
        output_correlations=_correlations(result.output_correlations),
        findings=tuple(result.findings),
    )


def _correlations(found: Iterable[CorrelationResult]) -> tuple[CorrelationView, ...]:
    return tuple(CorrelationView(c.between[0], c.between[1], figures.coefficient(c.r)) for c in found if c.r)


def _by_type(groups: list[Share]) -> tuple[ShareRow, ...]:
    rows = [
        ShareRow("Correlations" if g.name == "correlations" else f"Type {g.name}", figures.share(g.share))
        for g in groups
        if g.share
    ]
    return tuple(rows) if sum(row.name != "Correlations" for row in rows) > 1 else ()


def _by_intermediate(groups: list[Share], inputs: dict[str, InputView]) -> tuple[ShareRow, ...]:
    """Inputs have their rows in the budget, so they share one here."""
    shares = {group.name: group.share for group in groups if group.share}
    between, direct = shares.pop("correlations", 0), math.fsum(shares.pop(name, 0) for name in inputs)
    if len(shares) + bool(direct) < 2:
        return ()
    rest = {"Inputs that enter directly": direct, "Correlations between the terms": between}
    return (
        *(ShareRow(name, figures.share(share), is_quantity=True) for name, share in shares.items()),
        *(ShareRow(name, figures.share(share)) for name, share in rest.items() if share),
    )


def _output(
    output: OutputResult, document: ModelDocument, result: ModelResult, inputs: dict[str, InputView]
) -> OutputView:
    rows = [_row(contribution, inputs[contribution.name]) for contribution in output.contributions]
    unit = unit_text(output.unit)
    return OutputView(
        name=output.name,
        unit=unit,
        description=next((o.description for o in document.outputs if o.name == output.name), ""),
        statement=figures.statement(output.statement, unit),
        coverage=coverage_sentence(document.coverage, output),
        value=figures.to_place_of(output.value, output.u),
        u=figures.significant(output.u),
        U=figures.significant(output.U, 2),
        k=coverage_factor(document.coverage, output),
        probability=figures.probability(output.probability),
        dof=figures.degrees_of_freedom(output.dof),
        # The words keep it apart from an absolute figure whose unit is %.
        relative_U="" if output.relative_U is None else f"{figures.percent(output.relative_U)} of the value",
        u_second_order="" if output.u_second_order is None else figures.significant(output.u_second_order),
        rows=(*rows, *_correlation_rows(output)),
        notes=(TABULAR,) * any(row.note for row in rows) + (CONVERTED,) * (document.units == "convert"),
        by_type=_by_type(output.groups.by_type),
        by_intermediate=_by_intermediate(output.groups.by_intermediate, inputs),
        monte_carlo=present_simulation(output, output.monte_carlo) if output.monte_carlo else None,
        why_simulation_differs=why_simulation_differs(output, result),
    )


def _correlation_rows(output: OutputResult) -> Iterator[BudgetRow]:
    """Readings taken together and shared upstream inputs, or a great many pairs, have one row."""
    pairs = output.correlation_pairs if len(output.correlation_pairs) <= MOST_PAIRS else []
    for pair in pairs:
        yield BudgetRow(
            "Correlation", figures.share(pair.share), is_correlation=True, between=tuple(pair.between)
        )
    rest = (output.correlation_share or 0) - math.fsum(pair.share for pair in pairs)
    if abs(rest) > 1e-9 * max(1, abs(output.correlation_share or 0)):
        yield BudgetRow(
            "Other correlations" if pairs else "Correlations", figures.share(rest), is_correlation=True
        )


def _row(contribution: Contribution, quantity: InputView) -> BudgetRow:
    return BudgetRow(
        name=quantity.name,
        unit=quantity.unit,
        value=quantity.value,
        u=quantity.u,
        distribution=quantity.distribution,
        dof="" if quantity.is_exact else quantity.dof,
        # One digit more than u, so that the product of the printed figures is the printed contribution.
        sensitivity=figures.significant(contribution.sensitivity, 4),
        contribution="" if quantity.is_exact else figures.significant(contribution.contribution),
        share="" if quantity.is_exact else figures.share(contribution.share),
        note=figures.counted(len(quantity.rows), "row") if quantity.rows else "",
    )
