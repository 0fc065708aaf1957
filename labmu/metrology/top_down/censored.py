"""The scatter of results of which some are known only as a bound, such as “<0.5”."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from labmu.metrology.top_down.provenance import LeftOut
from labmu.refusal import Refusal

_BOUND = re.compile(r"\s*([<≤>≥])=?\s*([-−]?\d*[.,]?\d+(?:[eE][-+]?\d+)?)")
_NO_FIGURE = re.compile(r"(?i)\s*([<≤>≥]|(n\.?\s?[dn]\.?|b[dq]l|lo[dq]|u|not detected)\s*$)")
_MOST_STEPS = 20_000


class Bound(NamedTuple):
    """`side` is −1 for a result below `limit`, and 1 for one above it."""

    side: int
    limit: float


def is_censored(result: LeftOut) -> bool:
    return not result.for_cause and bool(_NO_FIGURE.match(result.text))


def bounds_in(left_out: Sequence[LeftOut]) -> list[Bound]:
    """Of those that state their limit."""
    found = filter(None, (_BOUND.match(each.text) for each in left_out if not each.for_cause))
    bounds = (
        Bound(-1 if m[1] in "<≤" else 1, float(m[2].replace(",", ".").replace("−", "-"))) for m in found
    )
    return [each for each in bounds if abs(each.limit) < 1e100]


def censored_normal(values: Sequence[float], bounds: Sequence[Bound]) -> tuple[float, float]:
    """The mean and s of greatest likelihood. s is multiplied by √(n / (n − 1)), as an ordinary s is.

    It uses the EM algorithm, whose fixed point is the same on every machine to many more digits than the
    result of a general optimiser.
    """
    if len(set(values)) < 2:
        raise Refusal("count_censored", "The estimate needs two different measured results. Add results.")
    origin, scale = min(values), max(values) - min(values)
    x, n = (np.array(values) - origin) / scale, len(values) + len(bounds)
    sides = np.array([each.side for each in bounds])
    limits = (np.array([each.limit for each in bounds]) - origin) / scale
    centre, s = float(x.mean()), float(x.std())
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            z = sides * (limits - centre) / s
            hazard = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))
            expected = centre + sides * s * hazard
            variances = s**2 * np.clip(1 + z * hazard - hazard**2, 0, 1)
            new_centre = float(x.sum() + expected.sum()) / n
            squares = ((x - new_centre) ** 2).sum() + ((expected - new_centre) ** 2 + variances).sum()
            moved = abs(new_centre - centre) + abs(math.sqrt(squares / n) - s)
            centre, s = new_centre, math.sqrt(squares / n)
            if not moved > 1e-13 * s:
                break
    if not moved <= 1e-9 * s < math.inf:
        raise Refusal(
            "count_censored", "Too many results are censored for an estimate. Use a higher control."
        )
    return origin + scale * centre, scale * s * math.sqrt(n / (n - 1))
