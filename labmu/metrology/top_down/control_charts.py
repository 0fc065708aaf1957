"""Limits for control charts, and tests that point at results. Nothing here removes one."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from labmu.metrology.distributions import Array
from labmu.metrology.statistics import mean, sd
from labmu.metrology.top_down.estimate import need_two
from labmu.metrology.top_down.groups import Groups

MOST_OUTLIERS = 100
# Repeated on fewer values, Grubbs's test ends by calling most of them outliers.
FEWEST_TO_RETEST = 7


class Limits(NamedTuple):
    centre: float
    warning: tuple[float, float]
    action: tuple[float, float]


def control_limits(values: Sequence[float]) -> Limits:
    """The mean, ± 2 s and ± 3 s."""
    need_two(len(values), "values", "A control chart")
    centre, s = mean(values), sd(values)
    return Limits(centre, (centre - 2 * s, centre + 2 * s), (centre - 3 * s, centre + 3 * s))


def difference_limits(groups: Sequence[Sequence[float]], relative: bool = False) -> Limits:
    """A range chart: d₂ s, (d₂ + 2 d₃) s and (d₂ + 3 d₃) s, for the commonest group size."""
    summed = Groups.of(groups)
    d2, d3 = summed.range_factors()
    s = float(np.mean(summed.ranges / summed.divisors(relative) / d2))
    usual = np.argmax(summed.sizes == np.bincount(summed.sizes).argmax())
    centre, spread = float(d2[usual]) * s, float(d3[usual]) * s
    return Limits(centre, (0.0, centre + 2 * spread), (0.0, centre + 3 * spread))


def outliers(values: Sequence[float]) -> list[int]:
    """Positions, from 0, that Grubbs's two-sided test marks at 5 %, repeated on the rest."""
    rest, positions = np.array(values, dtype=float), np.arange(len(values))
    found: list[int] = []
    while (n := len(rest)) >= (FEWEST_TO_RETEST if found else 3) and len(found) < MOST_OUTLIERS:
        if not (span := np.ptp(rest)):
            break
        scaled = (rest - rest[0]) / span
        distances = np.abs(scaled - scaled.mean())
        worst = int(distances.argmax())
        t = special.stdtrit(n - 2, 0.05 / (2 * n))
        if distances[worst] / scaled.std(ddof=1) <= (n - 1) * math.sqrt(t**2 / (n * (n - 2 + t**2))):
            break
        found.append(int(positions[worst]))
        rest, positions = np.delete(rest, worst), np.delete(positions, worst)
    return sorted(found)


def outlying_group(groups: Groups, squares: Array) -> int | None:
    """The position of a group that scatters far more than the rest: Cochran's test at 1 %, as an F test."""
    # Results that agree to their last digit would make any other group look wild.
    scattered = np.flatnonzero(squares)
    if len(scattered) < 3:
        return None
    dofs, squares = groups.sizes[scattered] - 1, squares[scattered]
    worst = int(np.argmax(squares / dofs))
    dof_rest = dofs.sum() - dofs[worst]
    ratio = (squares[worst] / dofs[worst]) / (np.delete(squares, worst).sum() / dof_rest)
    outlying = special.fdtrc(dofs[worst], dof_rest, ratio) * len(scattered) < 0.01
    return int(groups.positions[scattered[worst]]) if outlying else None
