"""The trials as consecutive batches, which fit the processor's cache and which threads can share.

Sorting a trial can cost as much as drawing five inputs, so a long run sorts only its tails.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from labmu.metrology.distributions import Array
from labmu.metrology.model.monte_carlo.trials import CHUNK
from labmu.metrology.model.monte_carlo.workers import Workers


class Tails(NamedTuple):
    """The lowest and the highest of `size` trials, in order. Each may be all of them."""

    size: int
    lowest: Array
    highest: Array

    def ranked(self, rank: int) -> float:
        rank = min(max(rank, 0), self.size - 1)
        return float(self.lowest[rank] if rank < len(self.lowest) else self.highest[rank - self.size])

    def holds(self, rank: int) -> bool:
        return rank < len(self.lowest) or rank >= self.size - len(self.highest)

    def shortest(self, outside: int) -> tuple[float, float]:
        """The shortest coverage interval (JCGM 101 7.7.2)."""
        start = int(np.argmin(self.highest[-outside:] - self.lowest[:outside]))
        return float(self.lowest[start]), float(self.highest[start - outside])


class Batches:
    """Each of `tails` holds at least `fraction` of its batch at either end."""

    def __init__(self, values: Array, number: int, fraction: float, workers: Workers) -> None:
        self.values, self.workers, self.parts = values, workers, np.array_split(values, number)
        self.counts = np.cumsum([len(part) for part in self.parts])
        self.sample = np.sort(values[:CHUNK])
        # Sums are taken about a central value, so that a large offset loses nothing.
        self.centre = float(self.sample[len(self.sample) // 2])
        with np.errstate(all="ignore"):
            self.sums = np.cumsum(workers.map(self._sums, self.parts), axis=0)
        tails = self._only_tails(fraction)
        self.sorted_whole = not tails
        self.tails = tails or workers.map(_whole, self.parts)

    def _sums(self, batch: Array) -> list[float]:
        """Sums of the first four powers. einsum, unlike BLAS, adds in one order on any number of cores."""
        with np.errstate(all="ignore"):
            d = batch - self.centre
            squares = d * d
            return [d.sum(), squares.sum(), np.einsum("i,i", squares, d), np.einsum("i,i", squares, squares)]

    def _only_tails(self, fraction: float) -> list[Tails]:
        """The trials are independent, so the first of them show where the tails begin."""
        size, sampled = len(self.parts[-1]), len(self.sample)
        rank = math.ceil(sampled * (fraction + 5 * math.sqrt(fraction * (1 / size + 1 / sampled))))
        if 4 * rank > sampled or sampled == len(self.values):
            return []
        low, high = self.sample[rank], self.sample[-1 - rank]

        def beyond(batch: Array) -> Tails:
            return Tails(
                len(batch), np.sort(batch.compress(batch < low)), np.sort(batch.compress(batch > high))
            )

        tails = self.workers.map(beyond, self.parts)
        # Equal values can leave a tail short.
        enough = all(min(len(t.lowest), len(t.highest)) > fraction * t.size + 2 for t in tails)
        return tails if enough else []

    def mean_and_sd(self, stop: int) -> tuple[float, float]:
        """The mean and standard deviation of the first `stop` batches (JCGM 101 7.6)."""
        count, (first, second) = int(self.counts[stop - 1]), self.sums[stop - 1, :2].tolist()
        shift = first / count
        variance = (second - first * shift) / (count - 1)
        return self.centre + shift, 0.0 if variance < 0 else math.sqrt(variance)

    def scatter_of_sd(self) -> float:
        """√((μ₄ − σ⁴)/M) / 2σ."""
        with np.errstate(all="ignore"):
            m1, m2, m3, m4 = self.sums[-1] / self.counts[-1]
            variance, fourth = m2 - m1**2, m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
            if variance <= 0:
                return 0.0
            return float(np.sqrt(np.maximum(fourth - variance**2, 0) / variance / self.counts[-1]) / 2)

    def running(self, ranks: dict[int, int], upper: bool) -> list[float]:
        """For each number of batches, the value of that rank among them. The ranks are near one quantile."""
        fractions = [rank / self.counts[stop - 1] for stop, rank in ranks.items()]
        least, most = min(fractions), max(fractions)
        # A quantile of several batches lies between the least and the greatest of their own.
        low = min(t.ranked(int(least * t.size) - 1) for t in self.tails)
        high = max(t.ranked(int(most * t.size) + 1) for t in self.tails)
        below, bands = [], []
        for t in self.tails:
            tail = t.highest if upper else t.lowest
            start = int(tail.searchsorted(low, "right"))
            below.append(start + (t.size - len(tail) if upper else 0))
            bands.append(tail[start : tail.searchsorted(high)])
        found = []
        for stop, rank in ranks.items():
            band, place = np.concatenate(bands[:stop]), rank - sum(below[:stop])
            if 0 <= place < len(band):
                band.partition(place)
                found.append(float(band[place]))
            else:
                found.append(low if place < 0 else high)
        return found

    def merged(self) -> Tails:
        """The tails of the whole run. Those of the batches are of no use afterwards."""
        if self.sorted_whole:
            return self.workers.map(_whole, [self.values])[0]
        ends = [t.lowest for t in self.tails], [t.highest for t in self.tails]
        return Tails(len(self.values), *self.workers.map(_in_order, ends))

    def counted(self, low: float, high: float, cells: int) -> Array:
        """How many trials lie below `low`, in each of the cells up to and with `high`, and above it."""

        def count(batch: Array) -> NDArray[np.intp]:
            with np.errstate(over="ignore"):
                place = batch - low
                place *= cells * (1 - 1e-12) / (high - low)
            place += 1
            return np.bincount(place.clip(0, cells + 1, out=place).astype(np.intp), minlength=cells + 2)

        return np.sum(self.workers.map(count, self.parts), axis=0)


def _whole(values: Array) -> Tails:
    values.sort()
    return Tails(len(values), values, values)


def _in_order(parts: list[Array]) -> Array:
    values = np.concatenate(parts)
    values.sort()
    return values
