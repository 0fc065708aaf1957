"""Mean, standard deviation, coverage intervals and the scatter of each (JCGM 101 7.6, 7.7)."""

import math
from dataclasses import dataclass

import numpy as np

from labmu.metrology.distributions import Array
from labmu.metrology.model.monte_carlo.batches import Batches, Tails
from labmu.metrology.model.monte_carlo.result import Histogram, Interval, Progress, Quantiles, Scatter
from labmu.metrology.model.monte_carlo.trials import CHUNK
from labmu.metrology.model.monte_carlo.workers import Workers

BINS = 80
# Trials are counted more finely than the histogram shows, for the quantiles.
CELLS = 50 * BINS
# The histogram spans twice the interval that leaves this much out at each end.
OUTSIDE_THE_BODY = 0.025
CONVERGENCE_POINTS = 40
# From 10⁻⁶ to 0.009 in nine steps a decade, then to 0.1 by quarters of a per cent, then by per cents.
LOWER_HALF = [
    *(digit / 10**power for power in (6, 5, 4, 3) for digit in range(1, 10)),
    *(quarters / 400 for quarters in range(4, 40)),
    *(per_cent / 100 for per_cent in range(10, 50)),
]
PROBABILITIES = [*LOWER_HALF, 0.5, *(round(1 - p, 6) for p in reversed(LOWER_HALF))]


@dataclass(frozen=True)
class Summary:
    valid: int
    mean: float
    u: float
    symmetric: Interval
    shortest: Interval
    scatter: Scatter
    convergence: list[Progress]
    quantiles: Quantiles
    histogram: Histogram


def keep_valid(values: Array) -> Array:
    """Moves the finite values to the front, and returns them."""
    kept = 0
    for start in range(0, len(values), CHUNK):
        chunk = values[start : start + CHUNK]
        finite = np.isfinite(chunk)
        valid = chunk if finite.all() else chunk[finite]
        if valid is not chunk or kept < start:
            values[kept : kept + len(valid)] = valid
        kept += len(valid)
    return values[:kept]


def trials_outside(count: int, probability: float) -> int:
    """M − q, where q is pM rounded (JCGM 101 7.7.1)."""
    return count - math.floor(probability * count + 0.5)


def symmetric_ranks(count: int, probability: float) -> tuple[int, int]:
    """The places, from 0, of the probabilistically symmetric interval's ends (JCGM 101 7.7.2)."""
    outside = trials_outside(count, probability)
    low = (outside + 1) // 2 - 1
    return low, low + count - outside


def summarise(values: Array, probability: float, workers: Workers) -> Summary:
    """Summarise the trials. `values` must be in the order of the trials, and are reordered in place."""
    count, outside = len(values), trials_outside(len(values), probability)
    low, high = symmetric_ranks(count, probability)
    # The number of trials below a quantile is binomial; this is twice its standard deviation.
    margin = math.ceil(2 * math.sqrt(outside / 2 * (1 - outside / 2 / count)))
    body = int(OUTSIDE_THE_BODY * count)
    number = max(math.ceil(count / CHUNK), min(CONVERGENCE_POINTS, outside // 4))
    batches = Batches(values, number, (max(outside, low + margin + 1, body) + 2) / count, workers)
    convergence, sliding = _convergence(batches, probability), _scatter_of_shortest(batches, probability)
    tails = batches.merged()
    ranked = tails.ranked
    below, above = ((ranked(rank + margin) - ranked(rank - margin)) / 4 for rank in (low, high))
    reach = (ranked(count - 1 - body) - ranked(body)) / 2
    span = max(ranked(body) - reach, ranked(0)), min(ranked(count - 1 - body) + reach, ranked(count - 1))
    histogram, quantiles = _distribution(batches, tails, *span)
    mean, u = batches.mean_and_sd(number)
    return Summary(
        valid=count,
        mean=mean,
        u=u,
        symmetric=(ranked(low), ranked(high)),
        shortest=tails.shortest(outside),
        scatter=Scatter(
            mean=u / math.sqrt(count),
            u=batches.scatter_of_sd(),
            symmetric=(below, above),
            shortest=sliding or (below, above),
        ),
        convergence=convergence,
        quantiles=quantiles,
        histogram=histogram,
    )


def _scatter_of_shortest(batches: Batches, probability: float) -> Interval | None:
    """The sampling scatter of the shortest interval's ends.

    The interval slides at little cost in length, so its ends settle as the cube root of the trials.
    """
    if len(batches.tails) < 2 or trials_outside(batches.tails[-1].size, probability) < 2:
        return None
    ends = np.array([t.shortest(trials_outside(t.size, probability)) for t in batches.tails])
    deviations = np.hypot.reduce(ends - ends.mean(axis=0))
    low, high = deviations / math.sqrt(len(ends) - 1) / len(ends) ** (1 / 3)
    return float(low), float(high)


def _convergence(batches: Batches, probability: float) -> list[Progress]:
    """The figures that the run would have given, had it stopped sooner."""
    stops = np.unique(np.linspace(1, len(batches.tails), CONVERGENCE_POINTS).round().astype(int)).tolist()
    counts = {stop: int(batches.counts[stop - 1]) for stop in stops}
    ranks = {stop: symmetric_ranks(count, probability) for stop, count in counts.items()}
    ranks = {stop: pair for stop, pair in ranks.items() if pair[0] >= 0}
    lows, highs = (
        batches.running({stop: pair[end] for stop, pair in ranks.items()}, upper=bool(end)) for end in (0, 1)
    )
    points = []
    for stop, low, high in zip(ranks, lows, highs, strict=True):
        mean, u = batches.mean_and_sd(stop)
        points.append(Progress(trials=counts[stop], mean=mean, u=u, low=low, high=high))
    return points


def _distribution(batches: Batches, tails: Tails, low: float, high: float) -> tuple[Histogram, Quantiles]:
    if high - low <= max(1e-13 * abs(low), 1e-300):
        # All but a spike: give it a width that can be drawn.
        margin = max(1e-6 * abs(low), 1e-12)
        low, high = low - margin, high + margin
    counts = batches.counted(low, high, CELLS)
    edges = np.linspace(low, high, CELLS + 1)
    density = counts[1:-1].reshape(BINS, -1).sum(axis=1) / tails.size / ((high - low) / BINS)
    counted, sampled = counts.cumsum()[:-1], batches.sample.searchsorted(edges)

    def ranked(rank: int) -> float:
        """The value of this rank.

        Between the tails the counts give the cell, and the sorted sample the place within it.
        """
        if tails.holds(rank):
            return tails.ranked(rank)
        between = batches.sample[int(np.interp(rank, counted, sampled))]
        return float(min(max(between, tails.lowest[-1]), tails.highest[0]))

    probabilities = [p for p in PROBABILITIES if min(p, 1 - p) * tails.size > 0.999]
    return (
        Histogram(edges=edges[:: CELLS // BINS].tolist(), density=density.tolist()),
        Quantiles(
            probabilities=probabilities, values=[ranked(round(p * tails.size) - 1) for p in probabilities]
        ),
    )
