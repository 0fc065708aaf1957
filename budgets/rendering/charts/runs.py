"""What the charts of QC data share: points in the order of their dates, against horizontal lines."""

import datetime
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from budgets.rendering import figures
from budgets.rendering.charts.canvas import (
    ACCENT,
    INK,
    MUTED,
    PALE,
    SECOND,
    SERIOUS,
    Axes,
    cached,
    draw,
    label,
)
from budgets.rendering.charts.labels import Scale
from labmu.metrology.distributions import Array

Spans = dict[str, tuple[float, float]]  # by lot, where its points begin and end
HEIGHT = 140
# More points than this would merge into a blot, so each strip of the chart shows only its extremes.
MOST_POINTS = 400
STRIPS = 100
TEXT_HEIGHT = 11 / HEIGHT

MARKS: dict[str, dict[str, Any]] = {
    "Counted": {"marker": "o", "markersize": 3.4, "color": ACCENT},
    "Past a warning limit": {"marker": "^", "markersize": 5.5, "color": SECOND},
    "Past an action limit": {"marker": "s", "markersize": 5, "color": SERIOUS},
    "Outside U": {"marker": "s", "markersize": 5, "color": SERIOUS},
    "Excluded": {"marker": "o", "markersize": 5, "color": INK, "markerfacecolor": "white", "mew": 0.8},
}
LINES: dict[str, dict[str, Any]] = {
    "centre": {"color": MUTED},
    "warning": {"color": SECOND, "dashes": (5, 3)},
    "action": {"color": SERIOUS},
    "reference": {"color": INK, "dashes": (1, 2)},
}


class Line(NamedTuple):
    """`kind` is one of LINES. With a `lot`, it spans only that lot's points."""

    kind: str
    height: float
    words: str
    lot: str | None = None


@dataclass(frozen=True)
class Run:
    """Each of `marks` is one of MARKS. `item` is what one point is, such as "Result"."""

    item: str
    heights: Sequence[float]
    dates: Sequence[datetime.date | None]
    marks: Sequence[str]
    note: str = ""
    lots: Sequence[str] = ()


@cached
def draw_run(run: Run, lines: Sequence[Line], title: str) -> str:
    dated = all(run.dates)
    days = [date.toordinal() for date in run.dates if date] if dated else range(len(run.heights))
    order = np.argsort(days, kind="stable")
    spans: Spans = {}
    for name, count in Counter(run.lots).items():
        start = max((end for _, end in spans.values()), default=0.5)
        spans[name] = start, start + count
    if spans:
        order = np.array(sorted(order, key=lambda index: spans[run.lots[index]]))
    marks = np.array(run.marks)[order]
    heights = np.array(run.heights, dtype=float)[order]
    scale = Scale.around(
        [heights.min(), heights.max(), *(line.height for line in lines)], margin=0.14 if spans else 0.06
    )

    def paint(axes: Axes) -> None:
        _points(axes, scale.at(heights), marks)
        _lines(axes, scale, [line for line in lines if line.lot is None or line.words], spans)
        for line in (line for line in lines if line.lot is not None and not line.words):
            _line(axes, scale, line, spans)
        _lots(axes, spans, len(order))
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


def _lots(axes: Axes, spans: Spans, count: int) -> None:
    for name, (start, end) in spans.items():
        if start > 1:
            axes.axvline(start, color=INK, linewidth=0.6)
        if (letters := int(60 * (end - start) / count)) > 2:
            axes.text(start + count / 200, 0.015, label(name, letters), color=MUTED, va="bottom")


def _line(axes: Axes, scale: Scale, line: Line, spans: Spans) -> float:
    height = float(scale.at(line.height))
    if line.lot is None:
        axes.axhline(height, linewidth=0.8, **LINES[line.kind])
    else:
        axes.plot(spans[line.lot], [height, height], linewidth=0.8, **LINES[line.kind])
    return height


def _lines(axes: Axes, scale: Scale, lines: Sequence[Line], spans: Spans) -> None:
    ordered = sorted(lines, key=lambda line: line.height)
    floor = 0.0
    for index, line in enumerate(ordered):
        height = _line(axes, scale, line, spans)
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
