"""A calibration line through its points, and their residuals."""

from budgets.charts.canvas import ACCENT, INK, MUTED, SECOND, Axes, Chart, cached, draw, label
from budgets.charts.scale import Scale
from budgets.presentation import figures
from labmu.metrology.model.document import Line
from labmu.metrology.model.result import LineResult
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
