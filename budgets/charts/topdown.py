"""The charts of a top-down budget, from its document and its result."""

import re
from collections.abc import Sequence
from dataclasses import replace

from budgets.charts.canvas import ACCENT, Chart, label, words_only
from budgets.charts.contributions import Bar, bar_chart, largest_first
from budgets.charts.fishbone import Cause, Cover, fishbone
from budgets.charts.quality_control import ControlPoint, control_chart
from labmu.metrology.topdown.document import TopDownDocument
from labmu.metrology.topdown.provenance import Context, Traced
from labmu.metrology.topdown.result import RangeResult, TopDownResult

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
    """A control chart. An excluded result is drawn if it is a plain number, and has a date to place it by."""
    contexts = traced.context or [Context()] * len(values)
    points = [ControlPoint(value, context.date) for value, context in zip(values, contexts, strict=True)]
    if with_excluded and all(point.date for point in points):
        drawn = [left for left in traced.left_out if left.date and PLAIN_NUMBER.fullmatch(left.text)]
        points += [ControlPoint(float(left.text), left.date, excluded=True) for left in drawn]
    return replace(control_chart(points, unit, reference), title=title)
