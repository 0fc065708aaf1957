"""What the charts of QC data share: points in the order of their dates, against horizontal lines."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from budgets.rendering import figures
from budgets.rendering.charts.canvas import ACCENT, INK, MUTED, PALE, SECOND, SERIOUS, Axes, cached, draw
from budgets.rendering.charts.labels import Scale
from labmu.metrology.distributions import Array

HEIGHT = 140
# More points than this would merge into a blot, so each strip of the chart shows only its extremes.
MOST_POINTS = 400
STRIPS = 100
TEXT_HEIGHT = 11 / HEIGHT

MARKS: dict[str, dict[str, Any]] = {
    "Counted": {"marker": "o", "markersize": 3.4, "color": ACCENT},
    "Past a warning limit": {"marker": "^", "markersize": 5.5, "color": SECOND},
    "Past an action limit": {"marker": "s", "markersize": 5, "color": SERIOUS},
    "Excluded": {"marker": "o", "markersize": 5, "color": INK, "markerfacecolor": "white", "mew": 0.8},
}
LINES: dict[str, dict[str, Any]] = {
    "centre": {"color": MUTED},
    "warning": {"color": SECOND, "dashes": (5, 3)},
    "action": {"color": SERIOUS},
    "reference": {"color": INK, "dashes": (1, 2)},
}


class Line(NamedTuple):
    """`kind` is one of LINES."""

    kind: str
    height: float
    words: str


@dataclass(frozen=True)
class Run:
    """Each of `marks` is one of MARKS. `item` is what one point is, such as "Result"."""

    item: str
    heights: Sequence[float]
    dates: Sequence[datetime.date | None]
    marks: Sequence[str]
    note: str = ""


@cached
def draw_run(run: Run, lines: Sequence[Line], title: str) -> str:
    dated = all(run.dates)
    days = [date.toordinal() for date in run.dates if date] if dated else range(len(run.heights))
    order = np.argsort(days, kind="stable")
    marks = np.array(run.marks)[order]
    heights = np.array(run.heights, dtype=float)[order]
    scale = Scale.around([heights.min(), heights.max(), *(line.height for line in lines)], margin=0.06)

    def paint(axes: Axes) -> None:
        _points(axes, scale.at(heights), marks)
        _lines(axes, scale, lines)
        _order_axis(axes, run, [int(index) for index in order], dated)
        origin, places, labels = scale.labelled()
        axes.set_yticks(places, labels)
        axes.set_ylim(0, 1)
        axes.set_ylabel(f"{title}{origin}")

    return draw(paint, height=HEIGHT, left=30 + 5.5 * max(map(len, scale.labelled()[2])), right=100, top=20)


def tally(run: Run) -> str:
    """Such as "; past an action limit: 2; excluded: 1", to end a description with."""
    counts = {mark: run.marks.count(mark) for mark in MARKS if mark != "Counted"}
    return "".join(f"; {mark.lower()}: {figures.count(n)}" for mark, n in counts.items() if n)


def _points(axes: Axes, y: Array, marks: Any) -> None:
    x = np.arange(1.0, len(y) + 1)
    counted = marks != "Excluded"
    crowded = len(y) > MOST_POINTS
    if not crowded:
        axes.plot(x[counted], y[counted], color=PALE, linewidth=0.9)
    elif counted.any():
        places, lows, highs = _extremes(x[counted], y[counted], len(y))
        axes.vlines(places, lows, highs, color=PALE, linewidth=2.6, label="Lowest to highest")
    for mark, look in MARKS.items():
        chosen = marks == mark
        if not chosen.any() or (crowded and mark == "Counted"):
            continue
        across, up = x[chosen], y[chosen]
        if crowded:
            places, lows, highs = _extremes(across, up, len(y))
            across, up = np.tile(places, 2), np.concatenate([lows, highs])
            look = look | {"markersize": 3}
        axes.plot(across, up, linestyle="", label=None if mark == "Counted" else mark, zorder=3, **look)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(
            loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0, columnspacing=1, handlelength=1
        )


def _extremes(x: Array, y: Array, count: int) -> tuple[Array, Array, Array]:
    """The middle of each strip that has a point, with its lowest and its highest."""
    strips, starts = np.unique((x - 1) * STRIPS // count, return_index=True)
    return 1 + (strips + 0.5) * count / STRIPS, np.minimum.reduceat(y, starts), np.maximum.reduceat(y, starts)


def _lines(axes: Axes, scale: Scale, lines: Sequence[Line]) -> None:
    ordered = sorted(lines, key=lambda line: line.height)
    floor = 0.0
    for index, line in enumerate(ordered):
        height = float(scale.at(line.height))
        axes.axhline(height, linewidth=0.8, **LINES[line.kind])
        # The words of lines that lie close together are moved apart.
        place = min(max(height, floor), 1 - (len(ordered) - 1 - index) * TEXT_HEIGHT)
        axes.text(1.015, place, line.words, transform=axes.transAxes, va="center_baseline")
        floor = place + TEXT_HEIGHT


def _order_axis(axes: Axes, run: Run, order: list[int], dated: bool) -> None:
    """Points are evenly spaced, as on a paper chart, so that those of one day do not hide each other."""
    count = len(order)
    axes.set_xlim(0.5 - count / 100, count + 0.5 + count / 100)
    if dated:
        places = sorted({round(place) for place in np.linspace(1, count, min(count, 4))})
        axes.set_xticks(places, [f"{run.dates[order[place - 1]]:%Y-%m-%d}" for place in places])
    else:
        step = next(
            m * 10**p for p in range(9) for m in (1, 2, 5) if count / (m * 10**p) <= (10 if p < 3 else 6)
        )
        places = list(range(step, count + 1, step))
        axes.set_xticks(places, [figures.count(place) for place in places])
    axes.set_xlabel(f"{run.item}s in order of date{run.note}" if dated else f"{run.item} number{run.note}")
