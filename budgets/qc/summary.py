"""The figures at the head of a series' page."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from budgets.models import CertifiedValue, Series
from budgets.rendering import figures
from labmu.metrology import statistics


@dataclass(frozen=True)
class Summary:
    """Of the results that count, as printed. A figure that they cannot give is a dash."""

    n: int
    mean: str = figures.UNDEFINED
    s: str = figures.UNDEFINED
    rsd: str = figures.UNDEFINED
    bias: str = figures.UNDEFINED
    relative_bias: str = figures.UNDEFINED


def summary_of(series: Series) -> Summary:
    """From its results or, where it has none, from the summary that was entered in their place."""
    certified = series.certified_value.value if series.certified_value else None
    if series.is_summary and series.summary_mean is not None:
        return printed(
            series.summary_n or 0, series.summary_mean, series.summary_s, series.results_unit, certified
        )
    return summary(series.stored_values(), series.results_unit, certified)


def summary(values: Sequence[float], unit: str, reference: float | None = None) -> Summary:
    if not values:
        return Summary(0)
    try:
        mean, s = statistics.mean(values), statistics.sd(values) if len(values) > 1 else None
    except (OverflowError, ValueError):
        return Summary(len(values))
    return printed(len(values), mean, s, unit, reference)


def printed(n: int, mean: float, s: float | None, unit: str, reference: float | None) -> Summary:
    bias = None if reference is None else mean - reference
    return Summary(
        n=n,
        mean=figures.with_unit(figures.to_place_of(finite(mean), finite(s) or 0), unit),
        s=figures.with_unit(figures.significant(finite(s)), unit),
        rsd=per_cent_of(s, mean),
        bias=figures.with_unit(figures.significant(finite(bias)), unit),
        relative_bias=per_cent_of(bias, reference),
    )


def as_certified(certified: CertifiedValue) -> str:
    """(5.00 ± 0.12) mg/L, k = 2. Another divisor, such as that of limits, is no coverage factor."""
    both = figures.statement(figures.plus_minus(certified.value, certified.plus_minus), certified.unit)
    name = "k =" if certified.divisor in (1.96, 2, 3) else "divisor"
    return f"{both}, " + f"{name} {figures.stored(certified.divisor)}".replace(" ", figures.NO_BREAK)


def per_cent_of(part: float | None, whole: float | None) -> str:
    if part is None or not whole or finite(100 * (part / whole)) is None:
        return figures.UNDEFINED
    return figures.percent(part / abs(whole), 3)


def finite(number: float | None) -> float | None:
    return number if number is not None and math.isfinite(number) else None
