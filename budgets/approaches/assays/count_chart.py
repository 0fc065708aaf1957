"""Microbial counts with their asymmetric intervals, on a log axis."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from budgets.rendering import figures
from budgets.rendering.charts.canvas import ACCENT, SERIOUS, Axes, Chart, cached, draw, label, text_width

MOST_ROWS = 20


class CountInterval(NamedTuple):
    """An end that is 0 or None is open. `value` is None beyond the method's range."""

    name: str
    value: float | None
    low: float | None
    high: float | None
    flagged: bool = False


@cached
def intervals_chart(intervals: Sequence[CountInterval], unit: str) -> Chart:
    shown = intervals[:MOST_ROWS]
    names = [label(interval.name, 22) for interval in shown]
    ends = [math.log10(end) for interval in shown for end in (interval.low, interval.high) if end]
    left, right = math.floor(min(ends) - 0.2), math.ceil(max(ends) + 0.2)

    def paint(axes: Axes) -> None:
        for row, (_, value, low, high, flagged) in enumerate(shown):
            colour = SERIOUS if flagged else ACCENT
            span = [math.log10(low) if low else left, math.log10(high) if high else right]
            axes.plot(span, [row, row], color=colour, linewidth=1.4)
            at, marker = (math.log10(value), "o") if value else (left, "<") if high else (right, ">")
            axes.plot(at, row, marker, color=colour, markersize=4.5, clip_on=False)
        powers = range(left, right + 1, 1 + (right - left) // 10)
        axes.set_xticks(powers, [f"10{str(power).translate(figures.SUPERSCRIPTS)}" for power in powers])
        axes.set_yticks(range(len(shown)), names)
        axes.set(xlim=(left, right), ylim=(len(shown) - 0.4, -0.6), xlabel=unit)
        axes.grid(axis="x")

    return Chart(
        draw(paint, height=15 * len(shown) + 6, left=16 + max(map(text_width, names))),
        f"The intervals of {figures.counted(len(shown), 'result')} in {unit}, on a log axis.",
    )
