"""Several biases into one uncertainty: the formula that materials, PT results and recoveries share."""

import math
from collections.abc import Sequence
from typing import Any

from labmu.metrology.statistics import mean, rms, sd
from labmu.metrology.top_down.estimate import Estimate, KindFigures

GROSS = 1.5


def is_gross(found: float, expected: float) -> bool:
    """So far apart that a wrong unit or form, such as N for NO₃, is likelier than a bias."""
    return bool(expected) and not 1 / GROSS <= found / expected <= GROSS


class BiasSummary(KindFigures):
    """`s_bias` is the scatter of the biases, and `u_mean` that of their mean. One bias has neither."""

    n: int
    rms: float
    mean_bias: float
    s_bias: float | None
    u_mean: float | None
    u_ref: float


class BiasFigures(BiasSummary):
    corrected: bool


class MeanBiasFigures(BiasFigures):
    """With the test of whether the mean bias is significant. One bias cannot be tested."""

    bias_limit: float | None
    significant: bool | None


def summary(biases: Sequence[float], u_ref: float) -> BiasSummary:
    n = len(biases)
    s = sd(biases) if n > 1 else None
    u_mean = None if s is None else s / math.sqrt(n)
    return BiasSummary(n=n, rms=rms(biases), mean_bias=mean(biases), s_bias=s, u_mean=u_mean, u_ref=u_ref)


def from_biases(biases: BiasSummary, corrected: bool, details: dict[str, Any]) -> Estimate:
    """u_bias = √(b_rms² + ū_ref²) (CALA P19-02, 6.2). Once corrected, u of the mean bias replaces b_rms."""
    scatter = (biases.u_mean or 0.0, biases.n - 1) if corrected else (biases.rms, biases.n)
    details = biases.model_dump() | details | {"corrected": corrected}
    return Estimate.of([scatter, (biases.u_ref, math.inf)], details)
