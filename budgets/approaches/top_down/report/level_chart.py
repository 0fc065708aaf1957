"""The expanded uncertainty against the level of a result."""

from typing import Any

import numpy as np

from budgets.approaches.top_down.report.sizes import Sizes, range_label
from budgets.rendering import figures
from budgets.rendering.charts.canvas import ACCENT, INK, SECOND, Axes, Chart, cached, draw, label
from budgets.rendering.charts.labels import Scale
from labmu.metrology.distributions import Array
from labmu.metrology.top_down import uncertainty_at
from labmu.metrology.top_down.document import TopDownDocument
from labmu.metrology.top_down.estimate import Basis, conversion
from labmu.metrology.top_down.result import TopDownResult

# Past this ratio of the highest bound to the lowest, the low ranges would vanish on plain axes.
WIDE = 30
LOOKS: dict[str, dict[str, Any]] = {
    "Ranges": {"color": ACCENT, "linewidth": 2, "marker": "|", "markevery": [0, -1]},
    "Smooth curve": {"color": INK, "linewidth": 1.2, "dashes": (1, 1.5)},
    "Target": {"color": SECOND, "linewidth": 1.2, "dashes": (5, 3)},
}


def u_against_level_chart(document: TopDownDocument, result: TopDownResult) -> Chart | None:
    """None for a single range that says no more than its statement: one U, or no level to draw it at."""
    first, *others = result.ranges
    marks = sorted({x for part in result.ranges for x in (part.start, part.to, part.level) if x is not None})
    if not any(marks) or not all(part.U for part in result.ranges):
        return None
    if not others and (document.target is None or document.target.basis == first.basis):
        return None
    positive = [x for x in marks if x > 0]
    logarithmic = marks[0] >= 0 and positive[-1] > WIDE * positive[0]
    spans = _spans(result, marks, logarithmic)
    if not spans:
        return None
    whole = np.concatenate(list(spans.values()))
    ranges = [(x, _absolute(result.ranges[i].U, result.ranges[i].basis, x)) for i, x in spans.items()]
    curve = [(x, _curve(result, x)) for x in spans.values()] if result.curve else []
    whole.sort()
    target = [(whole, _absolute(document.target.U, document.target.basis, whole))] if document.target else []
    heights = np.concatenate([y for _, y in ranges + curve + target])
    heights = heights[heights >= 0]
    across = _Axis(whole, logarithmic)
    up = _Axis(heights if logarithmic else np.append(heights, 0), logarithmic)
    sizes = Sizes(label(result.unit, 20))

    words = "; ".join(
        f"{range_label(p, result.unit)}: {Sizes.of(result.unit, p.basis).full(p.U, 2)}" for p in result.ranges
    )
    return Chart(
        _drawn([ranges, curve, target], across, up, sizes, logarithmic),
        f"Chart of the expanded uncertainty against the result. {words}.",
    )


def _spans(result: TopDownResult, marks: list[float], logarithmic: bool) -> dict[int, Array]:
    """The levels at which each range is drawn. An open end goes a little past every level named."""
    low = min(x for x in marks if x > 0) / 2 if logarithmic else min(0, 1.5 * marks[0])
    high = max(0, 1.5 * marks[-1])
    spread = np.geomspace if logarithmic else np.linspace
    spans = {}
    for position, part in enumerate(result.ranges):
        start = low if part.start is None else max(part.start, low)
        to = high if part.to is None else part.to
        if start < to:
            spans[position] = spread(start, to, 40)
    return spans


def _absolute(size: float, basis: Basis, levels: Array) -> Array:
    return np.array([size * conversion(basis, "absolute", x) for x in levels])


def _curve(result: TopDownResult, levels: Array) -> Array:
    return np.array([found.U if (found := uncertainty_at(result, x)) else np.nan for x in levels])


class _Axis:
    """A plain or a logarithmic axis around some values, mapped to 0 to 1."""

    def __init__(self, values: Array, logarithmic: bool) -> None:
        self.logarithmic = logarithmic
        ends = np.array([values.min(), values.max()])
        if not logarithmic:
            self.scale = Scale.around(ends.tolist())
            self.shift, self.places, self.labels = self.scale.labelled()
            return
        low, high = int(np.floor(np.log10(ends[0]))), int(np.floor(np.log10(ends[1]))) + 1
        steps = (1, 2, 5) if high - low < 4 else (1,)
        ticks = [
            float(f"{m}e{power}") for power in range(low, high + 1, 1 + (high - low) // 7) for m in steps
        ]
        self.scale = Scale.around(np.log10(ends * (0.6, 1.7)).tolist(), margin=0.001)
        ticks = [tick for tick in ticks if 0 <= self.at(np.array(tick)) <= 1] or ends.tolist()
        self.shift, self.places = "", self.at(np.array(ticks)).tolist()
        self.labels = [figures.stored(tick) for tick in ticks]

    def at(self, values: Array) -> Array:
        return self.scale.at(np.log10(values) if self.logarithmic else values)


@cached
def _drawn(
    curves: list[list[tuple[Array, Array]]], across: _Axis, up: _Axis, sizes: Sizes, logarithmic: bool
) -> str:
    """`curves` holds the lines for each entry of LOOKS."""

    def paint(axes: Axes) -> None:
        for (name, look), lines in zip(LOOKS.items(), curves, strict=True):
            for index, (x, y) in enumerate(lines):
                axes.plot(across.at(x), up.at(y), label=None if index else name, **look)
        axes.set_xticks(across.places, across.labels)
        axes.set_yticks(up.places, up.labels)
        axes.set(xlim=(0, 1), ylim=(0, 1))
        axes.set_xlabel(
            f"Result{across.shift}"
            + f", {sizes.unit}" * bool(sizes.unit)
            + " (logarithmic axes)" * logarithmic
        )
        axes.set_ylabel(f"U, {sizes.heading}" if sizes.unit else "U")
        axes.grid()
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0)

    return draw(paint, height=160, left=30 + 5.5 * max(map(len, up.labels)), top=20)
