"""Findings on a U that is used at levels which its data do not stand for."""

import math
from collections.abc import Iterator
from itertools import pairwise

from labmu.metrology.findings import Finding
from labmu.metrology.top_down.budget import RangeBudget
from labmu.metrology.top_down.findings.subject import Evaluated, check, dominates, finding
from labmu.metrology.top_down.groups import Grouped
from labmu.metrology.top_down.kinds import Control, ProficiencyTests, ReferenceMaterials
from labmu.metrology.top_down.kinds.control import ControlFigures
from labmu.metrology.top_down.lines import Line

FAR_OUTSIDE = 3  # the factor by which a reference lies outside a range
LARGEST_STEP = 2
FAR_ABOVE_THE_LOQ = 10


@check
def reference_outside_range(budget: Evaluated) -> Iterator[Finding]:
    for part in budget.budgets:
        start, to = part.result.start or 0, part.result.to or math.inf
        for line in part.lines:
            far = [x for x in _references(line) if x > FAR_OUTSIDE * to > 0 or 0 < FAR_OUTSIDE * x < start]
            if far and line.included and line.basis == "absolute":
                yield finding(
                    "reference-outside-range",
                    "serious" if dominates(line, part) else "warning",
                    "CALA P19-02, 6.2",
                    f"“{line.name}”{budget.where(part)} has a reference value of "
                    f"{budget.figure(max(far), 'absolute', 3)}, far outside the range. An absolute bias of "
                    f"{budget.figure(line.estimate.u, 'absolute')} at that level says little "
                    "about this range.",
                    "Let the bias enter as a relative figure, or use a reference that lies in the range.",
                    budget.path(line, "as_relative"),
                )


def _references(line: Line) -> list[float]:
    if isinstance(line.component, ReferenceMaterials):
        return [material.certified for material in line.component.materials]
    if isinstance(line.component, ProficiencyTests):
        return [result.assigned for result in line.component.results]
    return []


@check
def range_step(budget: Evaluated) -> Iterator[Finding]:
    if budget.curve or budget.document.discipline:
        return
    in_order = sorted(
        budget.budgets, key=lambda part: -math.inf if part.result.start is None else part.result.start
    )
    for low, high in pairwise(in_order):
        if not (border := low.result.to) or border != high.result.start:
            continue
        below, above = (
            p.result.U * (abs(border) if p.result.basis == "relative" else 1) for p in (low, high)
        )
        if 0 < LARGEST_STEP * min(below, above) < max(below, above) < math.inf:
            yield finding(
                "range-step",
                "warning",
                "Eurachem QUAM, E.5",
                f"U jumps at {budget.figure(border, 'absolute', 3)}: a result just below gets "
                f"± {budget.figure(below, 'absolute')}, "
                f"and one just above ± {budget.figure(above, 'absolute')}.",
                "Move the boundary to where the two U meet, or fit one curve through the ranges.",
                budget.path(low),
                "smooth",
            )


@check
def relative_at_the_loq(budget: Evaluated) -> Iterator[Finding]:
    """Near the LOQ, the scatter stops falling with the level."""
    method = budget.document.method
    if not (loq := method and method.loq) or budget.curve or budget.document.discipline:
        return
    for part in budget.budgets:
        start, to = part.result.start or 0, part.result.to or math.inf
        lowest = min(_levels_of_precision(part), default=0)
        if part.result.basis == "relative" and start <= 2 * loq < to and lowest > FAR_ABOVE_THE_LOQ * loq:
            yield finding(
                "relative-at-loq",
                "warning",
                "Eurachem QUAM, E.5",
                f"One relative U{budget.where(part)} holds down to the LOQ of "
                f"{budget.figure(loq, 'absolute')}, "
                f"but its precision was measured at {budget.figure(lowest, 'absolute')} and "
                "above. Near the LOQ, "
                "U is probably too small.",
                "Add an absolute low range, from a low control or from duplicates near the LOQ.",
                budget.path(part),
            )


def _levels_of_precision(part: RangeBudget) -> Iterator[float]:
    for line in (line for line in part.lines if line.counts and line.role == "precision"):
        if isinstance(line.component, Control) and line.component.basis != "relative":  # else, recoveries
            yield ControlFigures.of(line).mean
        elif isinstance(line.component, Grouped):
            yield from (max(group) for group in line.component.groups if len(group) > 1)
