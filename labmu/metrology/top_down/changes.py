"""Tests for a change within a set of results. Each returns the place at which to split the set, or None.

A cut is a place between results in order of time: a cut of 3 has three before it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import special

from labmu.metrology.distributions import Array

Cuts = NDArray[np.intp]

# Each test divides its level among the cuts that it tries. Neighbouring cuts share most of their results,
# so either marks no more than about 1 % of stable, normal series, as the tests show by simulation.
JUMP_LEVEL, SCATTER_LEVEL = 0.01, 0.03
FEWEST_AT_A_LEVEL = 3
FEWEST_FOR_A_SCATTER = 8
# In standard deviations within the two parts.
LEAST_GAP, LEAST_JUMP = 5, 2
# In steps of the last digit: results that are coarsely rounded fall on a few levels, too.
LEAST_STEPS = 3
# Student's t that half of the analytes must reach for a common step. A few analytes need more evidence each.
MANY_ANALYTES, STEP_T_OF_MANY, STEP_T_OF_FEW = 5, 3.5, 5.0


@dataclass(frozen=True)
class Parts:
    """For each cut: the later mean less the earlier, and each part's sum of squared deviations."""

    cuts: Cuts
    shifts: Array
    before: Array
    after: Array

    @classmethod
    def of(cls, values: Array, cuts: Cuts) -> Self:
        centred = values - values.mean()
        sums, squares, later = np.cumsum(centred), np.cumsum(centred**2), len(values) - cuts
        first, second = sums[cuts - 1], sums[-1] - sums[cuts - 1]
        before = squares[cuts - 1] - first**2 / cuts
        after = squares[-1] - squares[cuts - 1] - second**2 / later
        return cls(cuts, second / later - first / cuts, before.clip(0), after.clip(0))


def two_levels(values: Sequence[float]) -> float | None:
    """A level that separates two clusters of results, in whatever order they were measured."""
    n, ranked = len(values), np.sort(values)
    scaled, cuts = _scaled(ranked), _leaving(n, FEWEST_AT_A_LEVEL)
    if n < FEWEST_FOR_A_SCATTER or not scaled.any():
        return None
    parts = Parts.of(scaled, cuts)
    within = parts.before + parts.after
    cut, s = cuts[within.argmin()], np.sqrt(within.min() / (n - 2))
    is_wide = scaled[cut] - scaled[cut - 1] > max(LEAST_GAP * s, LEAST_STEPS * _step(scaled))
    return float(ranked[cut - 1] / 2 + ranked[cut] / 2) if is_wide else None


def jump(values: Sequence[float]) -> tuple[int, float] | None:
    """Where the mean steps, by a two-sided t test; and the share of the variance that the step explains."""
    n, scaled = len(values), _scaled(values)
    if not len(cuts := _leaving(n, FEWEST_AT_A_LEVEL)) or not scaled.any():
        return None
    parts = Parts.of(scaled, cuts)
    within = parts.before + parts.after
    cut, shift = int(cuts[within.argmin()]), abs(parts.shifts[within.argmin()])
    s, t = np.sqrt(within.min() / (n - 2)), special.stdtrit(n - 2, 1 - JUMP_LEVEL / (2 * len(cuts)))
    if shift <= s * max(LEAST_JUMP, t * np.sqrt(1 / cut + 1 / (n - cut))):
        return None
    return cut, float(1 - within.min() / (n * scaled.var()))


def wider_scatter(values: Sequence[float]) -> int | None:
    """The place from which results scatter more, by a one-sided F test at the likeliest cut.

    It must hold without the most extreme later result too, since one outlier is no change of precision.
    """
    n, scaled = len(values), _scaled(values)
    if not len(cuts := _leaving(n, FEWEST_FOR_A_SCATTER)):
        return None
    parts, later = Parts.of(scaled, cuts), n - cuts
    # Identical results say that the last digit is coarse, and not that the scatter was none.
    rises = (parts.before > 1e-12) & (parts.after * cuts > parts.before * later)
    if not rises.any():
        return None
    k, before, after = cuts[rises], parts.before[rises], parts.after[rises]
    cut = int(k[np.argmin(k * np.log(before / k) + (n - k) * np.log(after / (n - k)))])
    old, new = scaled[:cut], scaled[cut:]
    tamed = np.delete(new, np.abs(new - new.mean()).argmax())
    # Coarsely rounded results can look steadier than they are, by up to the variance of their rounding.
    rounding = _step(scaled) ** 2 / 12
    F = min(new.var(ddof=1), tamed.var(ddof=1)) / (old.var(ddof=1) + rounding)
    return cut if special.fdtrc(n - cut - 1, cut - 1, F) * len(cuts) < SCATTER_LEVEL else None


def _step(values: Array) -> float:
    """The least difference between two results, which shows their last digit."""
    return float(np.diff(np.unique(values)).min())


def _leaving(n: int, fewest: int) -> Cuts:
    return np.arange(fewest, n - fewest + 1)


def _scaled(values: Sequence[float] | Array) -> Array:
    """The values scaled from 0 to 1, so that no square overflows."""
    offsets = np.asarray(values, dtype=float) - np.min(values)
    return offsets / (offsets.max() or 1.0)


def common_steps(table: Array) -> list[int]:
    """The columns at which most rows step together. A row is an analyte, a column a day, and NaN no result.

    After a step is found, the days on each side of it are searched again.
    """
    known = ~np.isnan(table)
    table, known = table[known.any(axis=1)], known[known.any(axis=1)]
    if table.shape[1] < 2 * FEWEST_AT_A_LEVEL or not len(table):
        return []
    with np.errstate(all="ignore"):  # too few results, or no scatter, give NaN, which counts as no step
        centred = np.nan_to_num(table - np.nanmean(table, axis=1, keepdims=True))
        n, before = known.sum(axis=1, keepdims=True), known.cumsum(axis=1)[:, :-1]
        spread = 1 / before + 1 / (n - before)
        shift = centred.cumsum(axis=1)[:, :-1] * spread
        s = np.sqrt(((centred**2).sum(axis=1, keepdims=True) - shift**2 / spread) / (n - 2))
        t = np.nan_to_num(np.abs(shift) / s / np.sqrt(spread), posinf=0.0)
        t[np.minimum(before, n - before) < FEWEST_AT_A_LEVEL] = 0
        best = int(np.log1p(t**2 / np.maximum(n - 2, 1)).sum(axis=0).argmax())
        least_t = STEP_T_OF_MANY if len(table) >= MANY_ANALYTES else STEP_T_OF_FEW
        stepping = (t[:, best] > least_t) & (np.abs(shift[:, best]) > s[:, best])
    if 2 * stepping.sum() < len(table):
        return []
    cut = best + 1
    return [*common_steps(table[:, :cut]), cut, *(cut + later for later in common_steps(table[:, cut:]))]
