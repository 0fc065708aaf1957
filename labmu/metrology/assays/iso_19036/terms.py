"""The formulas of ISO 19036:2019. Every uncertainty is in log₁₀ units."""

import math
from collections.abc import Mapping, Sequence

from labmu.metrology.statistics import deviations

LOG10_E = math.log10(math.e)


def u_poisson(colonies: int) -> float:
    """The Poisson uncertainty (7.2). A count of zero is treated as one colony."""
    return LOG10_E / math.sqrt(max(colonies, 1))


def u_confirmation(tested: int, confirmed: int) -> float:
    """The uncertainty of confirmation (7.3). Zero confirmed colonies are treated as one."""
    n_p, n_c = tested, max(confirmed, 1)
    return LOG10_E * math.sqrt(
        (n_c + 0.5) * (n_p - n_c + 0.5) * n_p**2 / ((n_p + 1) ** 2 * (n_p + 2) * n_c**2)
    )


def colony_terms(colonies: int, tested: int | None, confirmed: int | None) -> dict[str, float]:
    terms = {"poisson": u_poisson(colonies)}
    return terms | {"confirmation": u_confirmation(tested, confirmed or 0)} if tested else terms


def s_within(groups: Sequence[Sequence[float]]) -> tuple[float, int]:
    """The standard deviation within samples (5.2.2), with its degrees of freedom.

    For pairs it is √(Σ(yA − yB)² / 2n).
    """
    dof = sum(len(group) - 1 for group in groups)
    return math.sqrt(math.fsum(d**2 for group in groups for d in deviations(group)) / dof), dof


def without_small(terms: Mapping[str, float]) -> dict[str, float]:
    """Clause 8: a term under one fifth of the largest may be dropped."""
    return {name: u for name, u in terms.items() if u >= max(terms.values()) / 5}
