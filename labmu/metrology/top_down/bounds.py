"""Which range a level lies in."""

from collections.abc import Iterable
from statistics import fmean


def holds(start: float | None, to: float | None, x: float, *, is_last: bool) -> bool:
    """Whether x lies in the range: `start` ≤ x < `to`. The last range also includes its `to`."""
    return (start is None or start <= x) and (to is None or x < to or (is_last and x == to))


def sample_level(replicates: Iterable[float]) -> float:
    """A sample belongs to the range in which the mean of its replicates lies."""
    return fmean(replicates)
