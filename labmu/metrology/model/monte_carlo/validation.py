"""Whether Monte Carlo confirms the GUM result (JCGM 101 section 8)."""

import math
from decimal import Decimal

from labmu.metrology.coverage import t_factor
from labmu.metrology.model.monte_carlo.result import Interval, Validation
from labmu.metrology.model.monte_carlo.summary import Summary
from labmu.metrology.model.result import OutputResult
from labmu.metrology.rounding import EXACT, numerical_tolerance, significant, stated_percent, to_place_of


def rounding_noise(output: OutputResult) -> float:
    """How far floating point alone may move the output. No comparison can be finer."""
    terms = (abs((c.sensitivity or 0) * c.value) + abs(c.contribution) for c in output.contributions if c.u)
    return 1e-15 * (abs(output.value) + sum(terms))


def validate(output: OutputResult, summary: Summary, digits: int) -> Validation:
    """d_low = |y − Uₚ − y_low| and d_high = |y + Uₚ − y_high|, each against δ (8.2)."""
    U_p = t_factor(output.probability, output.dof or math.inf) * output.u
    gum_interval = (output.value - U_p, output.value + U_p)
    d = [abs(gum - simulated) for gum, simulated in zip(gum_interval, summary.symmetric, strict=True)]
    # Where first order gives u = 0, it has no digits to take δ from.
    width = summary.symmetric[1] - summary.symmetric[0]
    delta = max(numerical_tolerance(output.u or min(width, summary.u), digits), rounding_noise(output))
    validated = max(d) <= delta
    ends = [(gap, 2 * sd) for gap, sd in zip(d, summary.scatter.symmetric, strict=True)]
    if validated:
        conclusive = all(gap + scatter <= delta for gap, scatter in ends)
    else:
        conclusive = any(gap - scatter > delta for gap, scatter in ends)
    return Validation(
        delta=delta,
        d_low=d[0],
        d_high=d[1],
        validated=validated,
        conclusive=conclusive,
        gum_interval=gum_interval,
        verdict=_verdict(output, summary, max(d), delta, conclusive),
    )


def agrees_as_reported(output: OutputResult, interval: Interval) -> bool:
    """Whether the interval, rounded to the last digit of U, equals the reported y ± U."""
    if not output.U:
        return False
    y, low, high = (Decimal(to_place_of(figure, output.U)) for figure in (output.value, *interval))
    return EXACT.subtract(y, low) == EXACT.subtract(high, y) == Decimal(significant(output.U, 2))


def with_unit(figure: str, output: OutputResult) -> str:
    return f"{figure} {output.unit}".strip()


def _verdict(output: OutputResult, summary: Summary, d: float, delta: float, conclusive: bool) -> str:
    intervals = f"the ends of the {stated_percent(output.probability)} intervals"
    tolerance = f"the tolerance of {with_unit(significant(delta, 1), output)}"
    gap = with_unit(significant(d, 2), output)
    if not conclusive:
        return (
            f"Too close to call: {intervals} differ by up to {gap}, against {tolerance}, and the random "
            "scatter of the simulation could change the verdict. Run more trials."
        )
    if d <= delta:
        return f"Monte Carlo confirms the GUM result: {intervals} agree within {tolerance}."
    low, high = summary.symmetric
    if agrees_as_reported(output, summary.symmetric):
        ends = " to ".join(to_place_of(end, output.U) for end in (low, high))
        return (
            f"Rounded as reported, Monte Carlo and the GUM both give {with_unit(ends, output)}. Unrounded, "
            f"{intervals} differ by up to {gap}, more than {tolerance}: further digits are not validated."
        )
    ends = " to ".join(to_place_of(end, (high - low) / 2) for end in (low, high))
    return (
        f"Monte Carlo does not confirm the GUM result: {intervals} differ by up to {gap}, "
        f"more than {tolerance}. Report the Monte Carlo interval, {with_unit(ends, output)}."
    )
