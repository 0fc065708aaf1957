"""Whether values fall into levels that follow a column, as those of two analytes or two controls do."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from math import fsum, sqrt
from typing import NamedTuple

from labmu.metrology.schema import LARGEST

# Far beyond chance, and beyond what two lots, analysts or instruments differ by.
_STANDARD_DEVIATIONS, _LEAST_SHARE = 6, 0.25
# Among many groups, such as days, the differences between runs make gaps of their own.
_MANY_GROUPS, _LEAST_SHARE_AMONG_MANY = 6, 2 / 3


class Level(NamedTuple):
    key: Hashable
    values: list[float]
    centre: float
    squares: float

    @property
    def dof(self) -> int:
        return len(self.values) - 1


def levels_of(keys: Iterable[Hashable], values: Iterable[float]) -> list[Level]:
    """Lowest first. The centre is the median."""
    groups = defaultdict(list)
    for key, value in zip(keys, values, strict=True):
        if abs(value) < LARGEST:
            groups[key].append(value)
    levels = []
    for key, own in groups.items():
        own.sort()
        mean, median = fsum(own) / len(own), (own[len(own) // 2] + own[(len(own) - 1) // 2]) / 2
        levels.append(Level(key, own, median, fsum((value - mean) ** 2 for value in own)))
    return sorted(levels, key=lambda level: level.centre)


def two_levels(
    keys: Iterable[Hashable], values: Iterable[float], fewest: int = 2
) -> tuple[Level, Level] | None:
    """Two groups that cannot be of one material, lower first. The smaller has at least `fewest` values."""
    levels = [level for level in levels_of(keys, values) if len(level.values) >= fewest]
    dof = sum(level.dof for level in levels)
    if len(levels) < 2 or dof < 2:
        return None
    usual_s = _median([sqrt(level.squares / level.dof) for level in levels if level.dof])
    usual_rsd = _median([sqrt(a.squares / a.dof) / abs(a.centre) for a in levels if a.dof and a.centre])
    share = _LEAST_SHARE if len(levels) <= _MANY_GROUPS else _LEAST_SHARE_AMONG_MANY

    def lies_apart(anchor: Level, other: Level) -> bool:
        """Two or three results can agree by chance, so the other groups' scatter counts too."""
        if not anchor.dof:
            return False
        s = sqrt(anchor.squares / anchor.dof)
        if anchor.dof < 5:
            s = max(s, min(usual_s, usual_rsd * abs(anchor.centre)))
        far = [
            abs(value - anchor.centre)
            > max(_STANDARD_DEVIATIONS * s, share * max(abs(value), abs(anchor.centre)))
            for value in other.values
        ]
        return 3 * sum(far) > 2 * len(far)

    return next(((a, b) for a, b in pairwise(levels) if lies_apart(a, b) or lies_apart(b, a)), None)


def _median(values: Sequence[float]) -> float:
    return sorted(values)[len(values) // 2] if values else 0.0
