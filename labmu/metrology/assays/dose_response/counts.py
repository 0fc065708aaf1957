"""Counts, pooled by concentration, and the checks on them before any curve is fitted."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy  # which loads a slow submodule only when it is used
from scipy import special

from labmu.metrology.assays.dose_response.document import QuantalCount
from labmu.metrology.assays.dose_response.fitted import Vector
from labmu.metrology.assays.dose_response.result import DoseGroup, Unsupported

REVERSAL_SIGNIFICANCE = 0.01


@dataclass(frozen=True)
class Counts:
    """The counts in order of rising concentration, without the control. `x` is log₁₀ of the concentration."""

    concentration: Vector
    exposed: Vector
    affected: Vector
    control_exposed: int
    control_affected: int

    @property
    def x(self) -> Vector:
        return np.log10(self.concentration)

    @property
    def observed(self) -> Vector:
        return self.affected / self.exposed

    @property
    def control(self) -> float:
        return self.control_affected / (self.control_exposed or 1)


def pooled(rows: Sequence[QuantalCount]) -> Counts:
    """The counts, added up by concentration."""
    exposed, affected = Counter[float](), Counter[float]()
    for row in rows:
        exposed[row.concentration] += row.exposed
        affected[row.concentration] += row.affected
    columns = np.array([(c, exposed[c], affected[c]) for c in sorted(exposed) if c], dtype=float).T
    return Counts(columns[0], columns[1], columns[2], exposed[0], affected[0])


def abbott(p: Vector, control: float) -> Vector:
    """Abbott's correction, (p − C) / (1 − C), and never below 0."""
    return np.clip((p - control) / (1 - control), 0, 1)


def exact_limits(affected: int, exposed: int, probability: float) -> tuple[float, float]:
    """Clopper and Pearson's limits, which stay within 0 and 1 and never coincide."""
    tail, spared = (1 - probability) / 2, exposed - affected
    low = special.betaincinv(affected, spared + 1, tail) if affected else 0
    high = special.betaincinv(affected + 1, spared, 1 - tail) if spared else 1
    return float(low), float(high)


def groups(counts: Counts, control: float, probability: float) -> list[DoseGroup]:
    def group(concentration: float, exposed: int, affected: int) -> DoseGroup:
        p = np.array([affected / exposed, *exact_limits(affected, exposed, probability)])
        is_corrected = concentration and 0 < control < 1
        return DoseGroup(
            concentration=concentration,
            exposed=exposed,
            affected=affected,
            observed=100 * p[0],
            low=100 * p[1],
            high=100 * p[2],
            corrected=tuple(100 * abbott(p, control)) if is_corrected else None,
        )

    tested = zip(counts.concentration, counts.exposed, counts.affected, strict=True)
    rows = [(0.0, counts.control_exposed, counts.control_affected), *tested]
    return [group(c, int(n), int(r)) for c, n, r in rows if n]


def check_counts(counts: Counts, least_partial: int) -> None:
    if counts.control == 1:
        raise Unsupported("control-all-affected", "every organism of the control was affected")
    _check_monotone(counts)
    corrected = abbott(counts.observed, counts.control)
    if not corrected.any():
        raise Unsupported("not-bracketed", "no concentration had any effect beyond the control’s")
    if corrected.min() == 1:
        raise Unsupported("not-bracketed", "all were affected even at the lowest concentration")
    partial = int(np.sum((corrected > 0) & (corrected < 1)))
    if not partial:
        none, every = counts.concentration[corrected == 0].max(), counts.concentration[corrected == 1].min()
        raise Unsupported(
            "no-partial-response",
            f"no concentration has a partial response: none at {none:g} and full at {every:g}",
        )
    if partial < least_partial:
        raise Unsupported(
            "one-partial-response", "only one concentration has a partial response, and a slope needs two"
        )


def _check_monotone(counts: Counts) -> None:
    """Fisher's exact test of every pair, one-sided, with Bonferroni's allowance for their number."""
    lower, higher = np.triu_indices(len(counts.exposed), 1)
    n, r = counts.exposed, counts.affected
    falls = counts.observed[lower] > counts.observed[higher]
    for i, j in zip(lower[falls], higher[falls], strict=True):
        if scipy.stats.hypergeom.cdf(r[j], n[i] + n[j], r[i] + r[j], n[j]) < REVERSAL_SIGNIFICANCE / len(
            lower
        ):
            between = f"from {counts.concentration[i]:g} to {counts.concentration[j]:g}"
            raise Unsupported(
                "not-monotone", f"the effect falls {between}, by more than random scatter can explain"
            )
