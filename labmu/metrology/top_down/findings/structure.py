"""Findings on how the budget is put together: ranges, sources, the curve and the target."""

import math
from collections.abc import Iterator

from labmu.metrology.findings import Finding, listed
from labmu.metrology.top_down.findings.subject import Evaluated, check, finding, some
from labmu.metrology.top_down.kinds import Control
from labmu.metrology.top_down.kinds.control import ControlFigures

LARGEST_MISFIT = 0.2
NOTABLE_DROP = 0.1
FAR = 2  # the factor by which a level lies outside a range, or the curve under it


@check
def no_unit(budget: Evaluated) -> Iterator[Finding]:
    if not budget.document.unit.strip():
        yield finding(
            "no-unit",
            "warning",
            "ISO/IEC 17025, 7.8.2.1",
            "The budget has no unit, so its report shows none, and a result's unit cannot be checked.",
            "Give the unit of the results. If they have none, name them, such as pH.",
            "unit",
        )


@check
def gaps_and_overlaps(budget: Evaluated) -> Iterator[Finding]:
    spans = sorted(
        (-math.inf if part.start is None else part.start, math.inf if part.to is None else part.to, number)
        for number, part in enumerate(budget.document.ranges, 1)
    )
    _, reach, furthest = spans[0]
    for start, to, number in spans[1:]:
        if start > reach and not any(part.start == reach for part in budget.document.empty_ranges):
            yield finding(
                "range-gap",
                "warning",
                "CALA P19-02, 5.0 step 3",
                f"No range covers results from {reach:.10g} up to {start:.10g}, so they get no uncertainty.",
                "Let each range start where the one before it ends.",
                f"ranges.{number - 1}",
            )
        # Under a curve, every range gives the same U.
        elif start < reach and not budget.curve:
            first, second = sorted((furthest, number))
            yield finding(
                "range-overlap",
                "warning",
                "CALA P19-02, 5.0 step 3",
                f"Ranges {first} and {second} overlap. A result in both gets the U of range {first}.",
                "Let each range start where the one before it ends.",
                f"ranges.{number - 1}",
            )
        if to > reach:
            reach, furthest = to, number


@check
def source_table(budget: Evaluated) -> Iterator[Finding]:
    for i, part in enumerate(budget.budgets):
        rows = [row for row in budget.sources if row.range == i]
        if uncovered := [f"“{row.name}”" for row in rows if row.status == "uncovered"]:
            yield finding(
                "uncovered-source",
                "warning",
                "CALA P19-02, A1.6.1 step 6",
                f"No component{budget.where(part)} covers {some(uncovered)}.",
                "Tick the data in which this source varied, or add a stated figure for the source.",
                "sources",
            )
        if twice := [f"“{row.name}” (by {listed(row.covered_by)})" for row in rows if row.status == "twice"]:
            yield finding(
                "counted-twice",
                "warning",
                "CALA P19-02, A1.6.1 step 5",
                f"U{budget.where(part)} is too large, as it counts {some(twice)} more than once.",
                "Take the larger of the components, or pool them.",
                "sources",
            )


@check
def dropped(budget: Evaluated) -> Iterator[Finding]:
    for part in budget.budgets:
        result = part.result
        if result.U_with_dropped is not None:
            names = some([f"“{line.name}”" for line in part.lines if line.negligible])
            now, otherwise = (budget.figure(U, result.basis, 3) for U in (result.U, result.U_with_dropped))
            yield finding(
                "dropped-components",
                "warning" if (1 - NOTABLE_DROP) * result.U_with_dropped > result.U else "info",
                "CALA P19-02, 5.0 step 4",
                f"The one-third rule{budget.where(part)} drops {names}. U is {now}; with nothing dropped, "
                f"{otherwise}.",
                "Switch the rule off if the difference matters.",
                budget.path(part),
            )


@check
def target(budget: Evaluated) -> Iterator[Finding]:
    for part in budget.budgets if budget.document.target else []:
        result, clause = part.result, "CALA P19-02, A1.6.1 step 11"
        if result.target_U is None:
            yield finding(
                "target-not-compared",
                "warning",
                clause,
                f"U{budget.where(part)} is {result.basis} and the target is not, so they cannot be compared.",
                "Give the range a level or bounds, or state the target in the same basis.",
                budget.path(part),
                "target",
            )
        elif result.fit_for_purpose is False:
            U, limit = (
                budget.figure(figure, result.basis, 3) for figure in (result.compared_U or 0, result.target_U)
            )
            at = "" if result.target_level is None else f" at the level {result.target_level:.10g}"
            yield finding(
                "target-missed",
                "warning",
                clause,
                f"U{budget.where(part)} is {U}, above the target of {limit}{at}.",
                "Reduce the largest component, or agree another target with the customer.",
                "target",
            )


@check
def curve_misfit(budget: Evaluated) -> Iterator[Finding]:
    points = budget.curve.points if budget.curve else []
    if off := [point for point in points if abs(point.fitted / point.u - 1) > LARGEST_MISFIT]:
        low = any(point.fitted < point.u for point in off)
        yield finding(
            "curve-misfit",
            "serious" if low else "warning",
            "Eurachem QUAM, E.5",
            f"The curve differs from the range's own u by more than {100 * LARGEST_MISFIT:.0f} % at "
            f"{some([f'{p.level:.10g}' for p in off])}.",
            "Use the ranges as they are, without the curve.",
            "smooth",
        )


@check
def curve_too_low(budget: Evaluated) -> Iterator[Finding]:
    """Find where the curve gives too small a u.

    The fit sees only the ranges' levels, so it can pass through them all and still fall to zero below.
    """
    part = min(budget.budgets, key=lambda each: each.result.level or 0)
    if not budget.curve or part.result.basis != "absolute" or any(curve_misfit(budget)):
        return
    start = max(part.result.start or 0, 0)
    if FAR * budget.curve.u_at(start) < part.result.u:
        fitted, own = (budget.figure(u, "absolute") for u in (budget.curve.u_at(start), part.result.u))
        yield finding(
            "curve-too-low",
            "warning",
            "Eurachem QUAM, E.5",
            f"At {start:.10g} the curve gives u = {fitted}, under half of the {own} that the data"
            f"{budget.where(part)} give.",
            "Add a range with data near that level, or use the ranges without the curve.",
            "smooth",
        )


@check
def control_outside_range(budget: Evaluated) -> Iterator[Finding]:
    """Find a control whose level is far outside its range.

    An absolute s holds near its own level. A blank can stand for the lowest range.
    """
    lowest = min(part.result.start or 0 for part in budget.budgets)
    for part in budget.budgets:
        start, to = part.result.start or 0, part.result.to or math.inf
        for line in part.lines:
            if not (line.counts and line.basis == "absolute" and isinstance(line.component, Control)):
                continue
            level = ControlFigures.of(line).mean
            if level > FAR * to > 0 or (start > max(lowest, 0) and level < start / FAR):
                yield finding(
                    "control-outside-range",
                    "warning",
                    "CALA P19-02, 6.1.1",
                    f"“{line.name}”{budget.where(part)} has a mean of {budget.figure(level, 'absolute', 3)}, "
                    "far outside its range. Its scatter may not hold there.",
                    "Use a control sample or duplicates whose level lies in the range.",
                    budget.path(line, "basis"),
                )
