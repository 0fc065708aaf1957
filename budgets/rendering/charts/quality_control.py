"""Charts of QC data as plain points, for a series' own page and for a budget."""

import datetime
import statistics
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from budgets.rendering import figures
from budgets.rendering.charts.canvas import Chart, label, words_only
from budgets.rendering.charts.runs import Line, Run, draw_run, tally
from labmu.metrology.top_down import Limits, control_limits, difference_limits
from labmu.metrology.top_down.groups import Groups
from labmu.metrology.top_down.scatter_by import Sample, pooled_sd
from labmu.metrology.top_down.scores import pt_bias
from labmu.refusal import Refusal


class ControlPoint(NamedTuple):
    value: float
    date: datetime.date | None = None
    excluded: bool = False
    lot: str = ""


class ReplicateGroup(NamedTuple):
    values: Sequence[float]
    date: datetime.date | None = None
    excluded: bool = False


class PTPoint(NamedTuple):
    result: float
    assigned: float
    date: datetime.date | None = None
    excluded: bool = False


def control_chart(points: Sequence[ControlPoint], unit: str, reference: float | None = None) -> Chart:
    """The limits come from the counted points. `reference` is a certified or nominal value."""
    if not points:
        return words_only("There are no results to chart.")
    if len({point.lot for point in points}) > 1:
        return _chart_of_lots(points, unit, reference)
    counted = [point.value for point in points if not point.excluded]
    limits = control_limits(counted) if len(set(counted)) > 1 else None
    lines = (
        [] if reference is None else [Line("reference", reference, f"Reference {figures.stored(reference)}")]
    )
    if limits:
        lines += _limit_lines(limits)
    elif counted:
        lines.append(Line("centre", counted[0], f"Mean {figures.stored(counted[0])}"))
    marks = [_mark(point.value, point.excluded, limits) for point in points]
    run = Run("Result", [point.value for point in points], [point.date for point in points], marks)
    return _chart("Control chart", run, lines, _title("Result", unit))


def _limit_lines(limits: Limits) -> list[Line]:
    s = (limits.warning[1] - limits.centre) / 2
    heights = [("centre", "Mean", limits.centre)]
    heights += [("warning", "Warning", height) for height in limits.warning]
    heights += [("action", "Action", height) for height in limits.action]
    return [Line(kind, y, f"{name} {figures.to_place_of(y, s, 2)}") for kind, name, y in heights]


def _chart_of_lots(points: Sequence[ControlPoint], unit: str, reference: float | None) -> Chart:
    """The lots stand side by side, each with its own mean and the pooled s. The last has the words."""
    lots: dict[str, list[float]] = {point.lot: [] for point in points}
    for point in points:
        lots[point.lot] += [] if point.excluded else [point.value]
    samples = {name: Sample.of(values) for name, values in lots.items() if values}
    s = pooled_sd(samples.values())
    limits = {
        name: Limits(x, (x - 2 * s, x + 2 * s), (x - 3 * s, x + 3 * s))
        for name, (_, x, _) in samples.items()
        if s
    }
    lines = (
        [] if reference is None else [Line("reference", reference, f"Reference {figures.stored(reference)}")]
    )
    for name, own in limits.items():
        is_last = name == [*limits][-1]
        lines += [line._replace(words=line.words * is_last, lot=name) for line in _limit_lines(own)]
    marks = [_mark(point.value, point.excluded, limits.get(point.lot)) for point in points]
    run = Run("Result", [point.value for point in points], [point.date for point in points], marks)
    run = replace(run, lots=[point.lot for point in points], note=", lot by lot")
    return _chart(f"Control chart in {len(lots)} lots", run, lines, _title("Result", unit))


def difference_chart(groups: Sequence[ReplicateGroup], unit: str, relative: bool) -> Chart:
    """The range within each group of two or more. The limits come from the counted groups."""
    groups = [group for group in groups if len(group.values) > 1]
    if not groups:
        return words_only("There is no group of two or more results to chart.")
    try:
        summed = Groups.of([group.values for group in groups])
        ranges = (summed.ranges / summed.divisors(relative)).tolist()
    except Refusal:
        return words_only("A group’s mean is zero, so its difference cannot be shown as relative.")
    counted = [group.values for group in groups if not group.excluded]
    limits = _difference_limits(counted, relative)
    # The limits hold only for the commonest size of group.
    usual = min(statistics.multimode(map(len, counted)), default=0)
    scale = 100 if relative else 1
    lines = [Line("reference", 0, "")]
    if limits:
        heights = [
            ("centre", "Mean", limits.centre),
            ("warning", "Warning", limits.warning[1]),
            ("action", "Action", limits.action[1]),
        ]
        lines += [
            Line(kind, scale * y, f"{name} {figures.significant(scale * y)}") for kind, name, y in heights
        ]
    marks = [
        _mark(size, group.excluded, limits if len(group.values) == usual else None)
        for size, group in zip(ranges, groups, strict=True)
    ]
    run = Run("Group", [scale * size for size in ranges], [group.date for group in groups], marks)
    if limits and any(len(group.values) != usual for group in groups):
        run = replace(run, note=f" (limits for groups of {usual})")
    title = _title("Difference", "% of the mean" if relative else _absolute(unit))
    return _chart("Difference chart", run, lines, title)


def pt_bias_chart(points: Sequence[PTPoint], unit: str, relative: bool) -> Chart:
    """Each result less its assigned value."""
    if not points:
        return words_only("There are no PT results to chart.")
    if relative and not all(point.assigned for point in points):
        return pt_bias_chart(points, unit, relative=False)
    biases = [(100 if relative else 1) * pt_bias(p.result, p.assigned, relative) for p in points]
    marks = [_mark(bias, point.excluded, None) for bias, point in zip(biases, points, strict=True)]
    run = Run("Result", biases, [point.date for point in points], marks)
    title = _title("Bias", "% of assigned value" if relative else _absolute(unit))
    return _chart("PT bias chart", run, [Line("reference", 0, "No bias")], title)


def _difference_limits(groups: Sequence[Sequence[float]], relative: bool) -> Limits | None:
    """None where there are too few groups, they are too large for a range chart, or all agree exactly."""
    try:
        limits = difference_limits(groups, relative)
    except Refusal:
        return None
    return limits if len(groups) > 1 and limits.centre else None


def _mark(height: float, excluded: bool, limits: Limits | None) -> str:
    if excluded:
        return "Excluded"
    if limits is None or limits.warning[0] <= height <= limits.warning[1]:
        return "Counted"
    return (
        "Past a warning limit" if limits.action[0] <= height <= limits.action[1] else "Past an action limit"
    )


def _absolute(unit: str) -> str:
    return f"{unit}, absolute" if "%" in unit else unit


def _title(quantity: str, unit: str) -> str:
    return f"{quantity} ({label(unit, 20)})" if unit else quantity


def _chart(name: str, run: Run, lines: Sequence[Line], title: str) -> Chart:
    count = figures.counted(len(run.heights), run.item.lower())
    drawn = ", ".join(line.words for line in lines if line.words)
    return Chart(
        draw_run(run, lines, title), f"{name} of {count}{tally(run)}. {title}{': ' * bool(drawn)}{drawn}."
    )
