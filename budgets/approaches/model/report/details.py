"""What is secondary in a model budget. A report prints it all; the page makes a part when it is opened."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from budgets.approaches.model.report.budget_table import budget_table
from budgets.approaches.model.report.charts import convergence_chart, line_chart, residuals_chart
from budgets.approaches.model.report.input_texts import InputView
from budgets.approaches.model.report.inputs import correlation_table
from budgets.approaches.model.report.simulation import MonteCarloView
from budgets.approaches.model.report.texts import CorrelationView, ModelView, OutputView
from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, Column, in_unit, listing, quantity, symbol
from labmu.metrology import ModelDocument, ModelResult
from labmu.metrology.model.document import Line
from labmu.metrology.model.result import LineResult, OutputResult

SCATTER = "The scatter is the standard deviation of a figure over runs with other seeds."


@dataclass(frozen=True)
class Detail:
    """Its heading is the `title`, and then the `name` of the quantity, if it is about one."""

    title: str
    name: str
    blocks: Callable[[], Iterator[Block]]

    @property
    def key(self) -> str:
        """For an address and an element's id, whatever the script of the name."""
        return f"{self.title.lower().replace(' ', '-')}-{self.name.encode().hex()}"


def model_details(document: ModelDocument, result: ModelResult, view: ModelView) -> Iterator[Detail]:
    for given, found, shown in zip(document.inputs, result.inputs, view.inputs, strict=True):
        if shown.rows:
            yield Detail("Table of", shown.name, partial(_table, shown))
        if given.line and found.line:
            line = partial(_line, found.name, given.line, found.line, found.value)
            yield Detail("Calibration line of", found.name, line)
    for step in view.intermediates:
        yield Detail("Budget of the intermediate", step.name, partial(_intermediate, step))
    if view.derived_correlations:
        note = "These follow from readings taken together (JCGM 100, 5.2.3)."
        yield Detail(
            "Correlations found in the data", "", partial(_pairs, "Input", view.derived_correlations, note)
        )
    if view.output_correlations:
        note = "Results that share inputs are correlated. Allow for it when they are used together."
        yield Detail(
            "Correlations between the results", "", partial(_pairs, "Result", view.output_correlations, note)
        )


def settling(simulated: MonteCarloView, output: OutputResult) -> Detail:
    """For the page. A report has the scatter in its table of figures."""

    def made() -> Iterator[Block]:
        yield blocks.table(
            [Column("Figure", "prose"), Column(in_unit("Scatter", output.unit), "prose")],
            [(row.label, row.scatter) for row in simulated.rows],
        )
        yield blocks.paragraph(SCATTER)
        yield convergence(output)

    return Detail("Scatter and convergence of", output.name, made)


def convergence(output: OutputResult) -> Block:
    return blocks.chart(
        convergence_chart(output),
        ["How the figures settled, against the numerical tolerance ", symbol("δ"), "."],
    )


def _intermediate(step: OutputView) -> Iterator[Block]:
    yield budget_table(step)


def _pairs(what: str, pairs: Sequence[CorrelationView], note: str) -> Iterator[Block]:
    yield correlation_table(what, pairs)
    yield blocks.paragraph(note)


def _table(given: InputView) -> Iterator[Block]:
    has_readings = any(row.readings for row in given.rows)
    yield blocks.table(
        [
            Column("Row", "text" if has_readings else "prose"),
            *([Column("Readings", "prose")] if has_readings else []),
            Column(in_unit("Value", given.unit)),
            Column(symbol("u")),
            Column(symbol("ν")),
        ],
        [
            (row.label, *([listing(row.readings)] if has_readings else []), row.value, row.u, row.dof)
            for row in given.rows
        ],
        total=("Mean", *([""] if has_readings else []), given.value, given.u, given.dof),
    )


def _line(name: str, line: Line, fit: LineResult, value: float) -> Iterator[Block]:
    yield blocks.facts(
        ("Slope", _with_u(fit.slope, fit.u_slope)),
        ("Intercept", _with_u(fit.intercept, fit.u_intercept)),
        ("Their correlation", figures.coefficient(fit.r)),
        (
            ["Residual ", symbol("s")],
            f"{figures.significant(fit.s)}, from {figures.counted(len(line.x), 'point')}",
        ),
    )
    yield blocks.chart(
        line_chart(name, line, fit, value),
        ["The least-squares line, and where ", quantity(name), " is read."],
    )
    yield blocks.chart(
        residuals_chart(name, line, fit, value),
        "Residuals. A curve or a funnel among them says that an unweighted straight line does not fit.",
    )


def _with_u(value: float | None, u: float | None) -> str:
    return f"{figures.to_place_of(value, u or 0)}, standard uncertainty {figures.significant(u)}"
