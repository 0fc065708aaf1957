"""The log-logistic curve through measured responses: y = c + (d − c) / (1 + (concentration / e)^b)."""

import math
from collections.abc import Sequence

import numpy as np
import scipy  # which loads a slow submodule only when it is used
from scipy import special

from labmu.metrology.assays.dose_response import fitted
from labmu.metrology.assays.dose_response.document import MeasuredResponse
from labmu.metrology.assays.dose_response.fitted import Fitted, Limits, Vector
from labmu.metrology.assays.dose_response.result import DoseFit, DoseParameter, Unsupported
from labmu.metrology.coverage import t_factor

LN_10 = math.log(10)
REVERSAL_SIGNIFICANCE = 0.01


def log_logistic(theta: Vector, x: Vector) -> tuple[Vector, Vector]:
    """The response and its derivatives by θ = (b, log₁₀ e, d, c), at x = log₁₀ concentration.

    c is 0 if θ has none. The control has x = −∞.
    """
    b, log_e, d, c = (*theta, 0)[:4]
    distance = np.where(np.isfinite(x), LN_10 * (x - log_e), 0)
    left = np.where(np.isfinite(x), special.expit(-b * distance), 1)
    slope = (d - c) * left * (1 - left)
    derivatives = np.array([-slope * distance, slope * b * LN_10, left, 1 - left])
    return c + (d - c) * left, derivatives[: len(theta)].T


def fit_measured(rows: Sequence[MeasuredResponse], fits_plateau: bool, probability: float) -> Fitted:
    x = np.array([math.log10(row.concentration) if row.concentration else -math.inf for row in rows])
    scale = max(abs(row.response) for row in rows) or 1
    y = np.array([row.response for row in rows]) / scale
    levels, group, n = np.unique(x, return_inverse=True, return_counts=True)
    means, size, tested = np.bincount(group, y) / n, 4 if fits_plateau else 3, np.isfinite(levels)
    dof, within, within_dof = len(y) - size, float(np.sum((y - means[group]) ** 2)), len(y) - len(n)
    if len(levels) < size or dof < 1:
        raise Unsupported("too-few-data", f"this curve needs {size} concentrations and {size + 1} responses")
    if np.ptp(means) < 1e-12:
        raise Unsupported("not-bracketed", "the response is the same at every concentration")
    if not fits_plateau and abs(means[-1]) > abs(means[0]):
        raise Unsupported("rising-response", "the response rises, so it cannot be fitted as falling to zero")
    _check_monotone(means, n.astype(float), within, within_dof)
    theta = _least_squares(x, y, levels[tested], [means[0], means[-1]][: size - 2])
    b, log_e, d, c = (*theta, 0)[:4]
    squares = float(np.sum((y - log_logistic(theta, x)[0]) ** 2))
    effects = (d - means[tested]) / (d - c)
    if not np.any((effects > 0.05) & (effects < 0.95)):
        raise Unsupported("no-partial-response", "no concentration has an effect between 5 and 95 %")
    if squares < 1e-18:
        raise Unsupported("no-scatter", "the responses lie exactly on the curve, so they give no limits")
    V, t = squares / dof * _inverse_hessian(theta, x, y), t_factor(probability, dof)
    se = np.sqrt(np.diag(V))

    def at(effect: float) -> Limits:
        fitted.check_bracketed(effect, effects)
        if t * se[0] >= b:
            raise Unsupported(*fitted.UNBOUNDED)
        odds = math.log10(effect / (1 - effect))
        gradient = np.array([-odds / b**2, 1])
        m, half = log_e + odds / b, t * math.sqrt(gradient @ V[:2, :2] @ gradient)
        limits = fitted.from_logs(m, m - half, m + half)
        symmetric = limits.value * (1 - LN_10 * half), limits.value * (1 + LN_10 * half)
        return Limits(limits.value, limits.low, limits.high, symmetric if symmetric[0] > 0 else None)

    grid = fitted.across(levels[tested])
    line, J = log_logistic(theta, grid)
    band = t * np.sqrt(np.einsum("ij,jk,ik->i", J, V, J))
    values, factors = [b, 10**log_e, d * scale, c * scale], [1, LN_10 * 10**log_e, scale, scale]
    figures = DoseFit(
        curve=fitted.curve(grid, scale * line, scale * (line - band), scale * (line + band)),
        parameters=[
            DoseParameter(name="bedc"[i], value=values[i], se=se[i] * factors[i]) for i in range(size)
        ],
        s=scale * math.sqrt(squares / dof),
        dof=dof,
        lack_of_fit_p=_f_test(squares - within, dof - within_dof, within, within_dof),
    )
    return Fitted(figures, at)


def _least_squares(x: Vector, y: Vector, tested: Vector, ends: list[float]) -> Vector:
    """The best of several starts, as a steep curve has a local minimum between every two concentrations."""
    fits = [
        scipy.optimize.least_squares(
            lambda theta: log_logistic(theta, x)[0] - y,
            [2, log_e, *ends],
            lambda theta: log_logistic(theta, x)[1],
            method="lm",
            ftol=1e-14,
            xtol=1e-12,
        )
        for log_e in np.quantile(tested, [0.2, 0.5, 0.8])
    ]
    best = min(fits, key=lambda fit: fit.cost)
    if not (best.x[0] > 0 and abs(best.x[1]) < 100 and np.all(np.isfinite(best.x))):
        raise Unsupported(*fitted.NO_CONVERGENCE)
    if not best.success and best.x[0] < 10:  # a steeper one is a step, which has its own reason
        raise Unsupported(*fitted.NO_CONVERGENCE)
    return best.x


def _inverse_hessian(theta: Vector, x: Vector, y: Vector) -> Vector:
    """The inverse of the Hessian of half the sum of squares.

    The full Hessian is used, not only JᵀJ, as in R's drc.
    """

    def gradient(at: Vector) -> Vector:
        response, J = log_logistic(at, x)
        return J.T @ (response - y)

    H = np.array([gradient(theta + h) - gradient(theta - h) for h in 1e-6 * np.eye(len(theta))]) / 2e-6
    H = (H + H.T) / 2
    eigenvalues = np.linalg.eigvalsh(H)
    if not eigenvalues[0] > 1e-10 * eigenvalues[-1]:
        raise Unsupported(*fitted.NO_CONVERGENCE)
    return np.linalg.inv(H)


def _f_test(excess: float, dof: int, within: float, within_dof: int) -> float | None:
    """The chance of such an excess sum of squares, given the replicates' scatter."""
    if dof < 1 or within_dof < 1 or within < 1e-18:
        return None
    return float(special.fdtrc(dof, within_dof, max(excess, 0) / dof / (within / within_dof)))


def _check_monotone(means: Vector, n: Vector, within: float, within_dof: int) -> None:
    excess = min(
        float(n @ (means - scipy.optimize.isotonic_regression(means, weights=n, increasing=rises).x) ** 2)
        for rises in (True, False)
    )
    p_value = _f_test(excess, len(means) - 1, within, within_dof)
    if p_value is not None and p_value < REVERSAL_SIGNIFICANCE:
        raise Unsupported(
            "not-monotone", "the response both rises and falls, by more than random scatter can explain"
        )
