"""The body of a report by the model approach: the result first, then how it came about."""

from collections.abc import Iterator

from budgets.approaches.model.report.budget_table import budget_table, expanded, group_blocks
from budgets.approaches.model.report.charts import histogram_chart
from budgets.approaches.model.report.details import SCATTER, convergence, model_details
from budgets.approaches.model.report.inputs import input_blocks
from budgets.approaches.model.report.simulation import MonteCarloView
from budgets.approaches.model.report.texts import OutputView, present_model
from budgets.approaches.model.studies.report import study_blocks
from budgets.rendering import blocks
from budgets.rendering.blocks import Block, Column, Text, in_unit, quantity, symbol
from budgets.rendering.charts.contributions import contributions_chart
from budgets.rendering.figures import with_unit
from labmu.metrology import ModelDocument, ModelResult
from labmu.metrology.model.result import OutputResult


def model_blocks(document: ModelDocument, result: ModelResult) -> Iterator[Block]:
    view = present_model(document, result)
    outputs = list(zip(view.outputs, result.outputs, strict=True))

    yield blocks.heading("Result" if len(outputs) == 1 else "Results")
    for output in view.outputs:
        yield from _result(output)
    yield from blocks.serious_warning(view.findings)

    yield blocks.heading("Measurement model")
    if document.description:
        yield blocks.paragraph(document.description)
    yield from map(blocks.equation, document.equations)

    for output, figures in outputs:
        yield blocks.heading(["Uncertainty budget of ", quantity(output.name)])
        yield from _budget(output, figures)
    yield from input_blocks(document, view)
    for detail in model_details(document, result, view):
        yield blocks.heading([detail.title, [" ", quantity(detail.name)] if detail.name else ""])
        yield from detail.blocks()

    for output, figures in outputs:
        if output.monte_carlo:
            yield blocks.heading(["Monte Carlo check of ", quantity(output.name)])
            yield from _simulation(output.monte_carlo, figures, output)
    if not any(output.monte_carlo for output in view.outputs):
        yield blocks.heading("Monte Carlo check")
        yield blocks.paragraph("The result has not been checked by simulation.")
    yield from study_blocks(document, result)


def _result(output: OutputView) -> Iterator[Block]:
    yield blocks.statement(
        output.description, [quantity(output.name), " = ", output.statement], output.coverage
    )
    check = output.monte_carlo and output.monte_carlo.validation
    yield blocks.facts(
        (["Standard uncertainty ", symbol("u", "c")], with_unit(output.u, output.unit)),
        ("With second-order terms", output.u_second_order and with_unit(output.u_second_order, output.unit)),
        (["Relative ", symbol("U")], output.relative_U),
        ("Monte Carlo check", check.headline if check else ""),
        ("Monte Carlo interval", _interval(output.monte_carlo, output.unit) if output.monte_carlo else ""),
    )


def _interval(simulated: MonteCarloView, unit: str) -> str:
    return f"{with_unit(simulated.symmetric, unit)} (symmetric, {simulated.probability} coverage)"


def _budget(output: OutputView, figures: OutputResult) -> Iterator[Block]:
    yield budget_table(output)
    yield expanded(output)
    yield from map(blocks.paragraph, output.notes)
    if not figures.u:
        return
    yield blocks.chart(
        contributions_chart(figures),
        ["Shares of the variance of ", quantity(output.name), ", by the law of propagation (JCGM 100, 5)."],
    )
    yield from group_blocks(output)


def _simulation(simulated: MonteCarloView, output: OutputResult, shown: OutputView) -> Iterator[Block]:
    check, unit = simulated.validation, shown.unit
    if check:
        yield blocks.paragraph(f"{check.verdict} {shown.why_simulation_differs}".strip())
    yield blocks.table(
        [
            Column("", "prose"),
            Column(in_unit("GUM", unit), "prose"),
            Column(in_unit("Monte Carlo", unit), "prose"),
            Column(in_unit("Scatter", unit), "prose"),
        ],
        [(row.label, row.gum, row.monte_carlo, row.scatter) for row in simulated.rows],
    )
    yield blocks.paragraph(blocks.styled("muted", SCATTER))
    pairs: list[tuple[Text, Text]] = [
        ("Trials", simulated.trials),
        ("Adaptive run", simulated.adaptive),
        ("Trials with no value", simulated.invalid_trials),
        ("Seed", simulated.seed),
    ]
    if check:
        pairs += [
            (["Numerical tolerance ", symbol("δ")], with_unit(check.delta, unit)),
            (
                ["Differences ", symbol("d", "low"), ", ", symbol("d", "high")],
                f"{with_unit(check.d_low, unit)} and {with_unit(check.d_high, unit)}",
            ),
        ]
    yield blocks.facts(*pairs)
    yield blocks.chart(
        histogram_chart(output),
        ["Distribution of ", quantity(output.name), " by Monte Carlo (JCGM 101) and by the GUM."],
    )
    # Where the number of trials was not in question, the chart would only lengthen the report.
    if simulated.adaptive or (check and not check.conclusive):
        yield convergence(output)
