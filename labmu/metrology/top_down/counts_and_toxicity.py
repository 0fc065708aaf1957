"""What colony counts and toxicity tests add to a top-down budget (CALA P19-02, appendices 2 and 3)."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Literal, NamedTuple

from labmu.metrology.top_down.component import BaseComponent
from labmu.metrology.top_down.control_charts import Limits, control_limits
from labmu.refusal import Refusal

Discipline = Literal["colony-counts", "toxicity"]
CountDesign = Literal["duplicates", "among-analysts", "analyst-pairs"]

# One vessel's worth. It is used, with a finding, where a budget does not say how many there are.
ASSUMED_ORGANISMS = 10
_QUANTAL = re.compile(r"mortalit|surviv|immobil", re.IGNORECASE)


def is_quantal(unit: str) -> bool:
    """Whether the unit is a per cent of the organisms, such as “% mortality”."""
    return "%" in unit and bool(_QUANTAL.search(unit))


def score_interval(per_cent: float, n: int, k: float) -> tuple[float, float]:
    """Wilson's interval for a per cent of n organisms: (p + k²/2n ± k √(p(1 − p)/n + k²/4n²)) / (1 + k²/n).

    >>> [round(limit, 1) for limit in score_interval(0, 10, 2)]
    [0.0, 28.6]
    """
    p = per_cent / 100
    centre, half = p + k**2 / (2 * n), k * math.sqrt(p * (1 - p) / n + k**2 / (4 * n**2))
    low, high = (100 * (centre + sign * half) / (1 + k**2 / n) for sign in (-1, 1))
    return max(0.0, min(low, per_cent)), min(100.0, max(high, per_cent))


def dilution_factor(volume: float, per: float = 100.0, diluted: float = 1.0) -> float:
    """From a count on `volume` of a sample diluted so many times, to a result per `per` (CALA, A2.9.3)."""
    for field, given in (("volume", volume), ("per", per), ("diluted", diluted)):
        if not 1e-12 <= given <= 1e12:
            raise Refusal(field, "Enter a number above 0, and no larger than 10¹².")
    return per * diluted / volume


def log_limits(values: Sequence[float]) -> Limits | None:
    """A warning chart's limits on the log scale, in the results' own unit. None if they have none."""
    if len(set(values)) < 2 or not all(1e-30 < value < 1e30 for value in values):
        return None
    centre, (w0, w1), (a0, a1) = control_limits([math.log10(value) for value in values])
    return Limits(10**centre, (10**w0, 10**w1), (10**a0, 10**a1))


class Rotation(NamedTuple):
    """How many samples each two of a laboratory's analysts have tested together."""

    analysts: list[str]
    together: Counter[frozenset[str]]

    def missing(self) -> list[tuple[str, str]]:
        return [(a, b) for a, b in combinations(self.analysts, 2) if not self.together[frozenset((a, b))]]


def rotation(of_range: Iterable[BaseComponent], of_budget: Iterable[BaseComponent]) -> Rotation:
    """Whoever counted in any range is expected in each (CALA P19-02, A2.9.3). Case does not matter."""
    names = {name.casefold(): name for c in of_budget for row in c.context for name in row.analysts if name}
    together = Counter(
        frozenset(pair)
        for component in of_range
        for row in component.context
        for pair in combinations({names[name.casefold()] for name in row.analysts if name}, 2)
    )
    return Rotation(sorted(names.values(), key=lambda name: (len(name), name)), together)
