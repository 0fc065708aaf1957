"""A top-down result as a table of steps, for a LIMS that looks U up by itself."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from labmu.metrology.top_down.curve import uncertainty_at
from labmu.metrology.top_down.result import Curve, TopDownResult

# Multiples of s₀/s₁, between which a step lies at most 10 % above the curve.
KNEES = (0.44, 0.66, 0.85, 1.0, 1.18, 1.5, 2.2)


class Step(NamedTuple):
    """One step, for `start` ≤ x < `to`. It includes `to` if `holds_to` is set. An open end is infinite."""

    start: float
    to: float
    holds_to: bool
    basis: Literal["absolute", "relative"]
    U: float
    k: float
    probability: float


def steps_of(result: TopDownResult, loq: float | None) -> list[Step]:
    """The steps in rising order, from the LOQ upwards. No step gives a smaller U than the look-up does."""
    spans = [*((part.start, part.to) for part in result.ranges), *result.empty_ranges]
    bounds = {-math.inf, 0.0, math.inf, *(x for span in spans for x in span if x is not None)}
    bounds |= set(_knees(result.curve))
    if default := result.default_U:  # where the default overtakes an absolute U
        bounds |= {sign * p.U / default for p in result.ranges if p.basis == "absolute" for sign in (1, -1)}
    if floor := loq or (0.0 if result.discipline else None):
        bounds.add(floor)
    rising = sorted(x for x in bounds if floor is None or x >= floor)
    steps: list[Step] = []
    for start, to in pairwise(rising):
        if not (step := _step(result, start, to)):
            continue
        if steps and steps[-1].to == start:
            before = steps.pop()._replace(holds_to=False)
            if before[3:] == step[3:]:
                step = step._replace(start=before.start)
            else:
                steps.append(before)
        steps.append(step)
    return steps


def _knees(curve: Curve | None) -> Iterator[float]:
    if curve and curve.s0 and curve.s1:
        for multiple in KNEES:
            knee = float(f"{multiple * curve.s0 / curve.s1:.3g}")
            yield from (knee, -knee)


def _step(result: TopDownResult, start: float, to: float) -> Step | None:
    inside = to - 1 - abs(to) if math.isinf(start) else min(start + 1 + abs(start), start / 2 + to / 2)
    if not (found := uncertainty_at(result, inside)):
        return None
    part, curve = result.ranges[found.range], result.curve
    basis, U = _over_curve(curve, start, to) if curve else (part.basis, part.U)
    if result.default_U and result.default_U * (abs(inside) if basis == "absolute" else 1) > U:
        basis, U = "relative", result.default_U
    if math.isinf(U):
        return None
    return Step(start, to, bool(uncertainty_at(result, to)), basis, U, found.k, part.probability)


def _over_curve(curve: Curve, start: float, to: float) -> tuple[Literal["absolute", "relative"], float]:
    """U rises with |x| and U/|x| falls, so the far end bounds the one and the near end the other."""
    near, far = sorted((abs(start), abs(to)))
    if not curve.s1:
        return "absolute", curve.k * curve.s0
    if not curve.s0:
        return "relative", curve.k * curve.s1
    if near * curve.s1 > 0.99 * curve.s0:
        return "relative", curve.k * curve.u_at(near) / near
    return "absolute", curve.k * curve.u_at(far)
