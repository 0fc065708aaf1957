"""Whether the U that results are given meets the laboratory's target."""

import math

from labmu.metrology.top_down.document import Target
from labmu.metrology.top_down.estimate import conversion
from labmu.metrology.top_down.result import Curve, RangeResult


def judged(part: RangeResult, target: Target | None, curve: Curve | None) -> RangeResult:
    """The range with its verdict.

    If there is a curve, the curve's U is judged, because results get that U.
    """
    if target is None:
        return part
    level, U, limit = None, part.U, target.U
    if curve or target.basis != part.basis:
        if not (level := _hardest_level(part, target)):
            return part
        limit *= conversion(target.basis, part.basis, level)
        if curve:
            U = curve.k * curve.u_at(level) * conversion("absolute", part.basis, level)
    if not (math.isfinite(U) and math.isfinite(limit)):  # a level too near zero to convert at
        return part
    verdict = limit * (1 + 1e-12) >= U if U else None
    figures = {"fit_for_purpose": verdict, "compared_U": U, "target_U": limit, "target_level": level}
    return part.model_copy(update=figures)


def _hardest_level(part: RangeResult, target: Target) -> float | None:
    """The level at which the target is hardest to meet.

    The bound nearest zero for a relative target, the furthest for an absolute one; or else the level.
    """
    start, to = -math.inf if part.start is None else part.start, math.inf if part.to is None else part.to
    if target.basis == "relative":
        hardest = start if start > 0 else to if to < 0 else None
    else:
        hardest = max(to, part.start or 0.0, key=abs) if math.isfinite(to) else None
    return hardest or part.level
