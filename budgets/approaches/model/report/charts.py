"""The charts of a model budget: a calibration line, the simulated distribution, and its convergence."""

import math
from typing import NamedTuple

import numpy as np

from budgets.approaches.model.report.simulation import interval_text
from budgets.cache import cached
from budgets.rendering import figures
from budgets.rendering.charts.canvas import (
    ACCENT,
    GRID,
    INK,
    MUTED,
    PALE,
    SECOND,
    Axes,
    Chart,
    draw,
    label,
    words_only,
)
from budgets.rendering.charts.labels import Scale, marked, with_symbols
from budgets.rendering.figures import unit_text
from labmu.metrology.coverage import whole_dof
from labmu.metrology.distributions import Array, shape_of
from labmu.metrology.model.document import Line
from labmu.metrology.model.monte_carlo.result import Histogram, Interval, Progress
from labmu.metrology.model.result import LineResult, OutputResult
from labmu.metrology.statistics import mean

# More points than this merge into a blot, and only make the file large.
MOST_POINTS = 1000
LEFT = 72


@cached
def line_chart(name: str, line: Line, fit: LineResult, value: float) -> Chart:
    """`value` is what was read from the line."""
    read = _reading(line, value)
    fitted = sorted((x, y - residual) for x, y, residual in zip(line.x, line.y, fit.residuals, strict=True))
    across, up = _across(line, value), Scale.around([*line.y, fitted[0][1], fitted[-1][1], read[1]], 0.06)

    def paint(axes: Axes) -> None:
        x, y = zip(fitted[0], fitted[-1], strict=True)
        axes.plot(across.at(x), up.at(y), color=INK, linewidth=1, label="Fitted line")
        _points(axes, across, up, line.x, line.y, "y")
        x0, y0 = float(across.at(read[0])), float(up.at(read[1]))
        axes.plot(
            [0, x0, x0], [y0, y0, 0], "D:", markevery=[1], markersize=4.5, color=SECOND, label=label(name, 24)
        )
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0)

    return Chart(
        draw(paint, height=140, left=LEFT, top=20),
        f"Calibration line of {name} through {figures.counted(len(line.x), 'point')}, "
        f"read at x = {figures.significant(read[0])}, y = {figures.significant(read[1])}.",
    )


@cached
def residuals_chart(name: str, line: Line, fit: LineResult, value: float) -> Chart:
    largest = max(map(abs, fit.residuals))
    up = Scale.around([-largest, largest], 0.08)

    def paint(axes: Axes) -> None:
        axes.axhline(0.5, color=MUTED, linewidth=0.9)
        _points(axes, _across(line, value), up, line.x, fit.residuals, "Residual")

    return Chart(
        draw(paint, height=80, left=LEFT),
        f"Residuals of the line of {name} against x. The largest is {figures.significant(largest)} in size.",
    )


def _reading(line: Line, value: float) -> tuple[float, float]:
    if line.responses:
        return value, mean(line.responses)
    return line.at or 0, value


def _across(line: Line, value: float) -> Scale:
    return Scale.around([*line.x, _reading(line, value)[0]], 0.05)


def _points(axes: Axes, across: Scale, up: Scale, x: list[float], y: list[float], title: str) -> None:
    step = -(-len(x) // MOST_POINTS)
    words = "Points" if step == 1 else f"One point in {step}"
    axes.plot(across.at(x[::step]), up.at(y[::step]), "o", markersize=3.4, color=ACCENT, label=words)
    for axis, scale, name in ((axes.xaxis, across, "x"), (axes.yaxis, up, title)):
        shift, places, labels = scale.labelled()
        axis.set_ticks(places, labels)
        axis.set_label_text(name + shift)
    axes.set(xlim=(0, 1), ylim=(0, 1))
    axes.grid()


LOOKS = {
    "mean": ("Estimate", INK, "-"),
    "u": ("Standard uncertainty", SECOND, "--"),
    "low": ("Lower end", ACCENT, "-."),
    "high": ("Upper end", ACCENT, ":"),
}


@cached
def convergence_chart(output: OutputResult) -> Chart:
    """Each figure less its last value, so that all four share an axis with δ."""
    steps = output.monte_carlo.convergence if output.monte_carlo else []
    if len(steps) < 2:
        return words_only("There are too few trials to show how the figures settle.")
    delta = output.validation.delta if output.validation else 0
    curves = {key: curve for key in LOOKS if (curve := _distances(steps, key))}
    reach = max(delta, *(abs(distance) for curve in curves.values() for _, distance in curve))
    up, across = Scale.around([-reach, reach], 0.06), Scale.around([0, steps[-1].trials], 0.001)
    unit = f" ({label(output.unit, 12)})" if output.unit else ""

    def paint(axes: Axes) -> None:
        axes.axhspan(*up.at([-delta, delta]), facecolor=GRID, edgecolor=MUTED, linewidth=0.4, label="± δ")
        for key, curve in curves.items():
            name, colour, style = LOOKS[key]
            trials, distances = zip(*curve, strict=True)
            axes.plot(across.at(trials), up.at(distances), style, color=colour, linewidth=1.2, label=name)
        ticks = [int(tick) for tick in across.ticks()[1]]
        axes.set_xticks(across.at(ticks), list(map(figures.count, ticks)))
        axes.set_yticks(*up.labelled()[1:])
        axes.set(xlim=(0, 1), ylim=(0, 1), xlabel="Trials", ylabel=f"Less its last value{unit}")
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=5, borderaxespad=0, columnspacing=1)

    return Chart(
        draw(paint, height=130, left=72, right=32, top=20),
        f"Convergence of the figures of {output.name} over {figures.count(steps[-1].trials)} trials, "
        f"against δ = {figures.with_unit(figures.significant(delta, 1), output.unit)}.",
    )


def _distances(steps: list[Progress], key: str) -> list[tuple[int, float]]:
    if (last := getattr(steps[-1], key)) is None:
        return []
    return [(step.trials, value - last) for step in steps if (value := getattr(step, key)) is not None]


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
