"""The law of propagation of uncertainty (GUM 5.1.2, 5.2.2), and its degrees of freedom (GUM G.4.1)."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from labmu.metrology.coverage import welch_satterthwaite
from labmu.metrology.distributions import Array
from labmu.metrology.model.correlations import Correlations
from labmu.metrology.model.quantities import Quantity
from labmu.metrology.model.sensitivity import Tangent
from labmu.metrology.schema import LARGEST
from labmu.refusal import Refusal


class ErrorTable(NamedTuple):
    """`u_quantity` is by quantity, the rest by error. `alone` is false for readings taken with others."""

    u_quantity: Array
    quantity: Any
    u: Array
    dof: Array
    type_a: Any
    alone: Any

    def acting(self, gradient: Array) -> Array:
        """An exact quantity may have any slope, even an infinite one."""
        return np.where(self.u_quantity > 0, gradient, 0.0)


class Spread(NamedTuple):
    """`terms` holds cᵢuᵢ for each quantity, and `error_terms` for each error."""

    value: float
    u: float
    dof: float
    terms: Array
    error_terms: Array


def error_table(quantities: Sequence[Quantity], correlations: Correlations) -> ErrorTable:
    together = {i for group in correlations.simultaneous for i in group.members}
    errors = [(i, n, error) for i, q in enumerate(quantities) for n, error in enumerate(q.errors)]
    return ErrorTable(
        u_quantity=np.array([quantity.u for quantity in quantities], dtype=float),
        quantity=np.array([i for i, _, _ in errors], dtype=int),
        u=np.array([error.u for _, _, error in errors], dtype=float),
        dof=np.array([error.dof for _, _, error in errors], dtype=float),
        type_a=np.array([error.type == "A" for _, _, error in errors], dtype=bool),
        alone=np.array([n > 0 or i not in together for i, n, _ in errors], dtype=bool),
    )


def combined_uncertainty(terms: Array, correlate: Callable[[Array], Array]) -> float:
    """u² = Σᵢ Σⱼ (cᵢuᵢ)(cⱼuⱼ) rᵢⱼ (GUM 5.2.2, equation 16). `correlate` multiplies by the matrix of r."""
    uncorrelated = math.hypot(*terms[terms != 0].tolist())
    if uncorrelated == 0:
        return 0.0
    scaled = terms / uncorrelated
    ratio = float(scaled @ correlate(scaled) / (scaled @ scaled))
    # Where correlated terms cancel, what rounding leaves may even be negative.
    return uncorrelated * math.sqrt(ratio) if ratio > 1e-15 else 0.0


def spread_of(
    name: str,
    tangent: Tangent,
    errors: ErrorTable,
    quantities: Sequence[Quantity],
    correlations: Correlations,
) -> Spread:
    value, acting = float(tangent.value) + 0.0, errors.acting(tangent.gradient)
    with np.errstate(all="ignore"):
        terms = acting * errors.u_quantity + 0.0
    if not (abs(value) <= LARGEST and (np.abs(terms) <= LARGEST).all()):
        raise Refusal("equations", f"{name} is too large to calculate with. Check its equation.")
    u = combined_uncertainty(terms, correlations.times)
    error_terms = acting[errors.quantity] * errors.u
    dof = _effective_dof(errors, quantities, correlations, acting, error_terms, u)
    return Spread(value, u, dof, terms, error_terms)


def _effective_dof(
    errors: ErrorTable,
    quantities: Sequence[Quantity],
    correlations: Correlations,
    c: Array,
    error_terms: Array,
    u: float,
) -> float:
    """Welch–Satterthwaite, which for independent terms never falls below the smallest of their dof.

    Stated correlations that cancel could take it towards zero, and k to infinity, so that bound is kept.
    Observations taken together are one term, with the n − 1 degrees of freedom of the set (GUM H.2.4).
    """
    counted = errors.alone & (error_terms != 0) & np.isfinite(errors.dof)
    terms = list(zip(error_terms[counted].tolist(), errors.dof[counted].tolist(), strict=True))
    for group in correlations.simultaneous:
        observed = np.array([c[i] * quantities[i].errors[0].u for i in group.members])
        if u_group := combined_uncertainty(observed, group.matrix.dot):
            terms.append((u_group, group.dof))
    return max(welch_satterthwaite(terms, u), min((dof for _, dof in terms), default=math.inf))
