"""As many trials as it takes for the figures to settle (JCGM 101 7.9.4), to δ/5 as its 8.2 asks."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from labmu.metrology.distributions import Array
from labmu.metrology.model.measurement import Measurement
from labmu.metrology.model.monte_carlo.summary import symmetric_ranks, trials_outside
from labmu.metrology.model.monte_carlo.trials import Trials
from labmu.metrology.model.monte_carlo.validation import rounding_noise
from labmu.metrology.model.result import OutputResult
from labmu.metrology.rounding import numerical_tolerance

MOST_ADAPTIVE_TRIALS = 30_000_000
# The standard starts to test at two batches, whose scatter is too often small by chance.
FEWEST_BATCHES = 10


def run_until_stable(
    trials: Trials, measurement: Measurement, outputs: Sequence[OutputResult], digits: int, until: float
) -> bool:
    """Run trials until the figures are stable.

    Return whether that happened before the maximum number of trials.
    """
    probability = outputs[0].probability
    size = max(math.ceil(100 / (1 - probability)), 10_000)
    figures: list[list[list[float]]] = [[] for _ in outputs]
    wanted, expected = FEWEST_BATCHES * size, trials.most
    while True:
        trials.extend_to(wanted, until * min(wanted / expected, 1))
        if trials.count < FEWEST_BATCHES * size:
            return False
        shortfall = 0.0
        for index, (row, batches) in enumerate(zip(trials.values, figures, strict=True)):
            fresh = row[len(batches) * size : trials.count // size * size].reshape(-1, size)
            batches += trials.workers.map(partial(_figures, probability=probability), fresh)
            has_variance = measurement.moments(index) > 2
            shortfall = max(shortfall, _shortfall(np.array(batches), outputs[index], digits, has_variance))
        if shortfall <= 1 or trials.count == trials.most:
            return shortfall <= 1
        # Scatter falls as the root of the number of trials.
        expected = math.ceil(min(1.1 * shortfall * shortfall * trials.count, trials.most))
        wanted = min(expected, 4 * trials.count)


def _figures(batch: Array, probability: float) -> list[float]:
    """Mean, u and the interval's ends, of one batch."""
    valid = batch[np.isfinite(batch)]
    if trials_outside(len(valid), probability) < 2 or len(valid) < 2:
        return [math.nan] * 4
    with np.errstate(all="ignore"):
        figures = [valid.mean(), valid.std(ddof=1)]
    for rank in symmetric_ranks(len(valid), probability):
        valid.partition(rank)
        figures.append(valid[rank])
    return figures


def _shortfall(batches: Array, output: OutputResult, digits: int, has_variance: bool) -> float:
    """The largest ratio of twice a figure's standard deviation to δ/5. Without a variance, only the ends."""
    with np.errstate(all="ignore"):
        u = math.sqrt(np.mean(batches[:, 1] ** 2)) if has_variance else output.u
        watched = batches if has_variance else batches[:, 2:]
        scatter = 2 * float((watched - watched[0]).std(axis=0, ddof=1).max()) / math.sqrt(len(batches))
    if not math.isfinite(u + scatter):
        return math.inf
    # The verdict takes δ from the GUM's u. Follow it, unless first order is far off anyway.
    delta = numerical_tolerance(min(u, output.u) if output.u > u / 2 else u, digits)
    return scatter / max(delta / 5, rounding_noise(output), 1e-300)
