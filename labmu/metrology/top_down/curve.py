"""Uncertainty against concentration: the smooth curve, and the look-up for one result."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from labmu.decimals import round_float_error
from labmu.metrology.top_down.bounds import holds
from labmu.metrology.top_down.counts_and_toxicity import score_interval
from labmu.metrology.top_down.estimate import conversion
from labmu.metrology.top_down.result import Curve, CurvePoint, RangeResult, TopDownResult
from labmu.refusal import Refusal

WIDEST_RATIO = 1e30


class Uncertainty(NamedTuple):
    """`low` to `high` is the interval to report. It is x ± U only where the result's nature allows."""

    u: float
    k: float
    U: float
    range: int
    low: float
    high: float


def fit_curve(ranges: Sequence[RangeResult]) -> Curve:
    """u² = s₀² + (s₁x)² (Eurachem QUAM E.5), by non-negative least squares on the relative misfit."""
    from scipy.optimize import nnls  # slow to import, and seldom needed

    points = [_point(i, part) for i, part in enumerate(ranges)]
    x, u = np.abs(np.array(points)).T
    if len(set(x)) < 2:
        raise Refusal(
            "smooth", "A curve needs ranges at two levels or more. Add one, or switch “smooth” off."
        )
    if u.max() > WIDEST_RATIO * u.min():
        raise Refusal("smooth", "The ranges' uncertainties differ too much for one curve. Check their units.")
    design = np.column_stack([(u.min() / u) ** 2, (x / x.max() * (u.min() / u)) ** 2])
    norms = design.max(axis=0)
    roots = np.sqrt(nnls(design / norms, np.ones(len(x)))[0] / norms)
    s0, s1 = float(roots[0] * u.min()), float(roots[1]) * float(u.min()) / float(x.max())
    if not math.isfinite(s1):
        raise Refusal(
            "smooth", "The levels are too small compared with their uncertainties. Check their units."
        )
    curve = Curve(s0=s0, s1=s1, k=max(part.k for part in ranges), points=[])
    fitted = [CurvePoint(level=level, u=given, fitted=curve.u_at(level)) for level, given in points]
    return curve.model_copy(update={"points": fitted})


def _point(position: int, part: RangeResult) -> tuple[float, float]:
    if part.level is None:
        raise Refusal(
            f"ranges.{position}.level",
            "The curve needs a typical level for each range. Give one to every range that has none.",
        )
    if not (u := _absolute_u(part, part.level)):
        raise Refusal(
            f"ranges.{position}", "u is zero at this range's level, so no curve fits. Check its data."
        )
    return part.level, u


def _absolute_u(part: RangeResult, x: float) -> float:
    return part.u * conversion(part.basis, "absolute", x)


def uncertainty_at(result: TopDownResult, x: float, dilution: float = 1.0) -> Uncertainty | None:
    """The absolute uncertainty of a result x. None outside every range, and where it would be zero.

    x is as reported, and its range is that of x / `dilution`: 600 per 100 mL from 10 mL is a count of 60.
    """
    if not 0 < dilution < math.inf:
        raise Refusal(
            "dilution", "The dilution factor must be above 0. Give 1 for a sample that was not diluted."
        )
    if result.organisms and dilution != 1:
        raise Refusal(
            "dilution", "A result in per cent of the organisms cannot have a dilution factor. Leave it out."
        )
    # Rounded, so that 20 colonies do not come back as 19.999999999999996, which is another range.
    reading = x if dilution == 1 else round_float_error(x / dilution)
    position = _range_of(result, reading) if math.isfinite(reading) else None
    if position is None:
        return None
    part, curve = result.ranges[position], result.curve
    u, k = (curve.u_at(reading), curve.k) if curve else (_absolute_u(part, reading), part.k)
    if result.organisms:
        return _of_response(x, u, k, position, result.organisms)
    u = max(u * dilution, (result.default_U or 0) * abs(x) / k)
    floor = 0.0 if x >= 0 and result.discipline else -math.inf
    U = k * u
    return Uncertainty(u, k, U, position, max(floor, x - U), x + U) if 0 < U < math.inf else None


def _of_response(x: float, u: float, k: float, position: int, organisms: int) -> Uncertainty | None:
    """x ± U within 0 and 100 %, and never narrower than chance alone makes it among so many organisms."""
    if not 0 <= x <= 100:
        return None
    low, high = score_interval(x, organisms, k)
    low, high = max(0.0, min(low, x - k * u)), min(100.0, max(high, x + k * u))
    u = u or max(x - low, high - x) / k
    return Uncertainty(u, k, k * u, position, low, high)


def _range_of(result: TopDownResult, x: float) -> int | None:
    if any(holds(start, to, x, is_last=False) for start, to in result.empty_ranges):
        return None
    ranges = result.ranges
    return next(
        (i for i, part in enumerate(ranges) if holds(part.start, part.to, x, is_last=i == len(ranges) - 1)),
        None,
    )
