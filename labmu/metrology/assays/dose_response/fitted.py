"""Code shared by the three methods that estimate an effect concentration."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from labmu.metrology.assays.dose_response.result import DoseCurvePoint, DoseFit, Unsupported

Vector = NDArray[np.float64]
# Limits that are this many powers of ten apart bound nothing.
WIDEST = 6
SIGNIFICANCE = 0.05
UNBOUNDED = ("limits-unbounded", "the slope is so uncertain that the confidence limits are unbounded")
NO_CONVERGENCE = ("no-convergence", "the fit does not converge on one curve")


@dataclass(frozen=True)
class Limits:
    value: float
    low: float
    high: float
    other: tuple[float, float] | None = None


@dataclass(frozen=True)
class Fitted:
    """A fitted dose-response curve. `at` takes an effect as a fraction, and may raise `Unsupported`."""

    figures: DoseFit
    at: Callable[[float], Limits]


def from_logs(value: float, low: float, high: float) -> Limits:
    if not (high - low < WIDEST and math.fabs(value) < 100):
        raise Unsupported(*UNBOUNDED)
    return Limits(10**value, 10**low, 10**high)


def check_bracketed(effect: float, observed: Vector) -> None:
    least, most = float(observed.min()), float(observed.max())
    if not least - 1e-9 <= effect <= most + 1e-9:
        side = "above the highest" if effect > most else "below the lowest"
        raise Unsupported(
            "not-bracketed",
            f"the effects seen, {100 * least:z.0f} to {100 * most:z.0f} %, do not enclose "
            f"{100 * effect:g} %, which points to a value {side} concentration tested",
        )


def across(log_concentrations: Vector) -> Vector:
    """The log concentrations at which a fitted curve is drawn."""
    return np.linspace(log_concentrations.min(), log_concentrations.max(), 61)


def curve(log_concentrations: Vector, *columns: Iterable[float]) -> list[DoseCurvePoint]:
    """The columns are the fitted response and, if there is a band, its two edges."""
    return [
        DoseCurvePoint(concentration=10**x, **dict(zip(("fitted", "low", "high"), row, strict=False)))
        for x, *row in zip(log_concentrations, *columns, strict=True)
    ]
