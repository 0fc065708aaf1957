"""The charts of a top-down budget, from its document and its result."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from budgets.rendering.charts.canvas import (
    ACCENT,
    INK,
    SECOND,
    SERIOUS,
    WIDTH,
    Axes,
    Chart,
    cached,
    draw,
    label,
    words_only,
)
from budgets.rendering.charts.contributions import Bar, bar_chart, largest_first
from budgets.rendering.charts.quality_control import ControlPoint, control_chart
from labmu.metrology.top_down.document import TopDownDocument
from labmu.metrology.top_down.provenance import Context, Traced
from labmu.metrology.top_down.result import RangeResult, TopDownResult

Cover = Literal["covered", "uncovered", "twice"]

LOOKS = {
    "covered": ("o", ACCENT, ""),
    "uncovered": ("X", SERIOUS, " (not covered)"),
    "twice": ("D", SECOND, " (counted twice)"),
}
# Lengths are in points.
SPINE = WIDTH - 90
SLANT = 18
LINE = 10
CHARACTER = 5.2
MOST_BONES = 6
MOST_CAUSES = 8


class Cause(NamedTuple):
    name: str
    cover: Cover


@cached
def fishbone(bones: Mapping[str, Sequence[Cause]], effect: str) -> Chart:
    shown = _at_most_six(bones)
    pitch = (SPINE - 12) / ((len(shown) + 1) // 2)
    letters = min(int((pitch - SLANT - 14) / CHARACTER), 40)
    texts = [_texts(causes, letters) for _, causes in shown]
    above, below = (max(map(_length, texts[side::2]), default=0) for side in (0, 1))

    def paint(axes: Axes) -> None:
        axes.set(xlim=(0, WIDTH), ylim=(-below - 20, above + 20))
        axes.set_axis_off()
        axes.plot([6, SPINE], [0, 0], "->", markevery=[1], color=INK, linewidth=1.6)
        box = {"boxstyle": "round,pad=0.5", "facecolor": "white", "edgecolor": INK}
        axes.text(SPINE + 46, 0, textwrap.fill(label(effect, 36), 12), ha="center", va="center", bbox=box)
        for index, (name, _) in enumerate(shown):
            reach = -below if index % 2 else above
            _bone(axes, label(name, letters), texts[index], pitch * (index // 2 + 1), reach)

    words = "; ".join(
        f"{label(name, 40)}: {', '.join(label(c.name, 60) + LOOKS[c.cover][2] for c in causes[:MOST_CAUSES])}"
        for name, causes in shown
    )
    return Chart(
        draw(paint, height=above + below + 40, left=0, right=0, top=2, bottom=2),
        f"Cause-and-effect diagram. {words}.",
    )


def _at_most_six(bones: Mapping[str, Sequence[Cause]]) -> list[tuple[str, Sequence[Cause]]]:
    named = list(bones.items())
    if len(named) > MOST_BONES:
        named[MOST_BONES - 1 :] = [("Others", [c for _, causes in named[MOST_BONES - 1 :] for c in causes])]
    return named


def _texts(causes: Sequence[Cause], letters: int) -> list[tuple[str, Cover | None]]:
    """Where there are too many, those that need attention are the ones shown."""
    if len(causes) > MOST_CAUSES:
        causes = sorted(causes, key=lambda cause: cause.cover == "covered")
    texts: list[tuple[str, Cover | None]] = [
        (
            textwrap.fill(label(c.name, 2 * letters), letters) + LOOKS[c.cover][2].replace(" ", "\n", 1),
            c.cover,
        )
        for c in causes[:MOST_CAUSES]
    ]
    rest = len(causes) - MOST_CAUSES
    return [*texts, (f"and {rest} more", None)] if rest > 0 else texts


def _room(text: str) -> float:
    return LINE * (text.count("\n") + 1) + 7


def _length(texts: list[tuple[str, Cover | None]]) -> float:
    return 12 + sum(_room(text) for text, _ in texts)


def _bone(axes: Axes, name: str, texts: list[tuple[str, Cover | None]], foot: float, reach: float) -> None:
    axes.plot([foot, foot - SLANT], [0, reach], color=INK, linewidth=1)
    side = "bottom" if reach > 0 else "top"
    axes.text(
        foot - SLANT + 6, reach + (4 if reach > 0 else -4), name, ha="right", va=side, fontweight="bold"
    )
    top = (reach + _length(texts)) / 2 - 4 if reach > 0 else -8
    for text, cover in texts:
        y = top - _room(text) / 2
        x = foot - SLANT * y / reach
        marker, colour, _ = LOOKS[cover] if cover else ("", INK, "")
        axes.plot(x, y, marker=marker, color=colour, markersize=4 if cover == "covered" else 6.5)
        axes.text(x - 8, y, text, ha="right", va="center", color=INK if cover == "covered" else colour)
        top -= _room(text)


WORST_FIRST: tuple[Cover, ...] = ("uncovered", "twice", "covered")
PLAIN_NUMBER = re.compile(r"-?[0-9]{1,30}(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")


def shares_chart(part: RangeResult) -> Chart:
    """Each included component's share of the range's variance."""
    bars = [Bar(label(c.name, 30), c.share, ACCENT) for c in part.components if c.share is not None]
    if not bars:
        return words_only("This range has no uncertainty to share among its components.")
    return bar_chart(largest_first(bars), "a result")


def cause_and_effect_chart(document: TopDownDocument, result: TopDownResult) -> Chart | None:
    """A source is marked if it is uncovered, or counted twice, in any range."""
    if not document.sources:
        return None
    found = {(row.name, row.status) for row in result.sources}
    bones: dict[str, list[Cause]] = {}
    for source in document.sources:
        cover = next(cover for cover in WORST_FIRST if (source.name, cover) in found)
        bones.setdefault(source.branch or "Sources", []).append(Cause(source.name, cover))
    return fishbone(bones, (document.method and document.method.analyte) or "Result")


def results_chart(
    title: str,
    values: Sequence[float],
    traced: Traced,
    unit: str,
    reference: float | None = None,
    with_excluded: bool = True,
) -> Chart:
    return replace(control_chart(control_points(values, traced, with_excluded), unit, reference), title=title)


def control_points(values: Sequence[float], traced: Traced, with_excluded: bool = True) -> list[ControlPoint]:
    """An excluded result is drawn if it is a plain number, and has a date to place it by."""
    contexts = traced.context or [Context()] * len(values)
    points = [ControlPoint(value, context.date) for value, context in zip(values, contexts, strict=True)]
    if with_excluded and all(point.date for point in points):
        drawn = [left for left in traced.left_out if left.date and PLAIN_NUMBER.fullmatch(left.text)]
        points += [ControlPoint(float(left.text), left.date, excluded=True) for left in drawn]
    return points
