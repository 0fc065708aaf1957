"""The most probable number in a unit amount (Jarvis, Wilrich and Wilrich, 2010)."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

import scipy  # which loads a slow submodule only when it is used

from labmu.metrology.assays.mpn.design import Design


class Estimate(NamedTuple):
    """Beyond the design's range, `mpn` is that of the nearest combination which has one."""

    relation: Literal["=", "<", ">"]
    mpn: float
    u_log10: float
    rarity: float


@lru_cache(maxsize=4096)
def estimate(positive: tuple[int, ...], design: Design) -> Estimate:
    smallest = min(range(len(design)), key=lambda i: design[i].amount)
    one = [int(i == smallest) for i in range(len(design))]
    if not any(positive):
        return estimate(tuple(one), design)._replace(relation="<", rarity=1.0)
    if all(x == level.tubes for x, level in zip(positive, design, strict=True)):
        all_but_one = tuple(x - less for x, less in zip(positive, one, strict=True))
        return estimate(all_but_one, design)._replace(relation=">", rarity=1.0)
    mpn = _most_likely(positive, design)
    return Estimate("=", mpn, _u_log10(mpn, positive, design), _rarity(mpn, positive, design))


def limit_if_all_negative(design: Design, alpha: float) -> float:
    """The density at which no tube is positive with probability α."""
    return -math.log(alpha) / sum(n * a for n, a in design)


@lru_cache(maxsize=64)
def limit_if_all_positive(design: Design, alpha: float) -> float:
    """The density at which every tube is positive with probability α."""
    return _root(lambda mpn: sum(n * math.log(_p(mpn * a)) for n, a in design) - math.log(alpha), design)


def category(rarity: float) -> int:
    """The rarity category of a combination of positive tubes."""
    return 1 if rarity >= 0.05 else 2 if rarity >= 0.01 else 3


def _p(organisms: float) -> float:
    """The probability that a tube with this mean number of organisms is positive."""
    return -math.expm1(-organisms)


def _most_likely(positive: Sequence[int], design: Design) -> float:
    """Solves Σ x·a·(1 − p)/p = Σ (n − x)·a."""
    rows = list(zip(positive, design, strict=True))
    sterile = sum((n - x) * a for x, (n, a) in rows)
    return _root(lambda m: sum(x * a * math.exp(-m * a) / _p(m * a) for x, (_, a) in rows) - sterile, design)


def _u_log10(mpn: float, positive: Sequence[int], design: Design) -> float:
    """The u of log₁₀ MPN, from the curvature of the log-likelihood at its maximum."""
    information = sum(
        x * (mpn * a / _p(mpn * a)) ** 2 * math.exp(-mpn * a)
        for x, (_, a) in zip(positive, design, strict=True)
    )
    return math.log10(math.e) / math.sqrt(information)


def _rarity(mpn: float, positive: Sequence[int], design: Design) -> float:
    """The probability of this combination of tubes, divided by that of the most probable one, both at the
    MPN.
    """

    def log_binomial(x: int, n: int, organisms: float) -> float:
        return x * math.log(_p(organisms)) - (n - x) * organisms - math.lgamma(x + 1) - math.lgamma(n - x + 1)

    log_ratio = 0.0
    for x, (n, a) in zip(positive, design, strict=True):
        mode = min(n, math.floor((n + 1) * _p(mpn * a)))
        log_ratio += log_binomial(x, n, mpn * a) - log_binomial(mode, n, mpn * a)
    return min(1.0, math.exp(log_ratio))


def _root(function: Callable[[float], float], design: Design) -> float:
    """The root of the function, searched for on the log scale.

    The search runs from densities that leave every tube sterile to densities that leave none sterile.
    """
    low, high = 1e-15 / sum(n * a for n, a in design), 1e3 / min(a for _, a in design)
    return math.exp(scipy.optimize.brentq(lambda y: function(math.exp(y)), math.log(low), math.log(high)))
