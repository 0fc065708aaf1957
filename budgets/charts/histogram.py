"""The simulated distribution of an output, with the GUM's curve over it and the intervals below."""

import math
from typing import NamedTuple

import numpy as np

from budgets.charts.canvas import ACCENT, INK, MUTED, PALE, SECOND, Axes, Chart, cached, draw, label
from budgets.charts.scale import Scale
from budgets.charts.symbols import marked, with_symbols
from budgets.presentation import figures
from budgets.presentation.simulation import interval_text
from budgets.presentation.symbols import unit_text
from labmu.metrology.coverage import whole_dof
from labmu.metrology.distributions import Array, shape_of
from labmu.metrology.model.monte_carlo.result import Histogram, Interval
from labmu.metrology.model.result import OutputResult

# The distributions stand between 0 and 1; each interval has a row of this height below them.
ROW = 0.13


class Span(NamedTuple):
    name: str
    interval: Interval
    colour: str


@cached
def histogram_chart(output: OutputResult) -> Chart:
    """For an output that has been simulated."""
    simulated = output.monte_carlo
    if simulated is None:
        raise ValueError(f"{output.name} has not been simulated.")
    spans = [
        Span("Monte Carlo, symmetric", simulated.symmetric, ACCENT),
        Span("Monte Carlo, shortest", simulated.shortest, INK),
    ]
    if output.validation:
        spans.insert(0, Span("GUM", output.validation.gum_interval, SECOND))
    scale = Scale.around([*simulated.histogram.edges, *(end for span in spans for end in span.interval)])
    heading = f"{figures.probability(simulated.probability)} intervals"

    def paint(axes: Axes) -> None:
        _distributions(axes, scale, output, simulated.histogram)
        _intervals(axes, scale, spans, heading)
        _axis(axes, scale, output)

    intervals = "; ".join(
        f"{span.name} {figures.with_unit(interval_text(span.interval, output, simulated), output.unit)}"
        for span in spans
    )
    return Chart(
        with_symbols(draw(paint, height=150, left=116, right=28)),
        f"Histogram of the simulated values of {output.name}, with the GUM curve. {heading}: {intervals}.",
    )


def _distributions(axes: Axes, scale: Scale, output: OutputResult, histogram: Histogram) -> None:
    bars = np.array(histogram.density) * scale.width
    x, curve = _gum_curve(output, scale)
    tallest = bars.max(initial=0) or curve.max(initial=0) or 1
    # A GUM curve that is far too narrow runs off the top, rather than flatten the histogram.
    top = 1.05 * min(max(tallest, curve.max(initial=0)), 2 * tallest)
    if bars.size:
        axes.stairs(bars / top, scale.at(histogram.edges), fill=True, color=PALE, label="Monte Carlo")
    if curve.size:
        axes.plot(x, np.minimum(curve / top, 2), color=SECOND, linewidth=1.3, label="GUM")
    else:
        axes.plot(scale.at([output.value] * 2), [0, 1], color=SECOND, linewidth=1.3, label="GUM")
    axes.axhline(0, color=MUTED, linewidth=0.6)
    axes.figure.legend(loc="upper left", handlelength=1.4)


def _gum_curve(output: OutputResult, scale: Scale) -> tuple[Array, Array]:
    """The distribution behind the GUM interval (GUM G.4.1); empty where it is too narrow to draw."""
    u = output.u / scale.width
    if u < 1e-4:
        return np.empty(0), np.empty(0)
    p = 1 / (1 + np.exp(np.linspace(11, -11, 301)))
    t = shape_of("normal", whole_dof(output.dof or math.inf)).quantile(p)
    x = scale.at(output.value) + u * t
    near = abs(x) < 100
    return x[near], np.gradient(p, t)[near] / u


def _intervals(axes: Axes, scale: Scale, spans: list[Span], heading: str) -> None:
    rows = [-ROW * (row + 0.8) for row in range(len(spans))]
    for row, span in zip(rows, spans, strict=True):
        axes.plot(scale.at(span.interval), [row, row], "|-", color=span.colour, linewidth=1.6, mew=1.6)
    axes.set_yticks([ROW * 0.2, *rows], [heading, *(span.name for span in spans)])
    axes.get_yticklabels()[0].set_fontweight("bold")
    axes.set_ylim(rows[-1] - ROW * 0.7, 1)


def _axis(axes: Axes, scale: Scale, output: OutputResult) -> None:
    shift, places, labels = scale.labelled()
    axes.set_xticks(places, labels)
    axes.set_xlim(0, 1)
    axes.grid(axis="x")
    unit = f" ({label(unit_text(output.unit), 20)})" if output.unit else ""
    axes.set_xlabel(f"{marked(output.name, 24)}{shift}{unit}")
