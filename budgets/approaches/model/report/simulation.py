"""A Monte Carlo result beside the GUM result that it checks."""

from dataclasses import dataclass

from budgets.rendering import figures
from budgets.rendering.sizes import distribution_name
from labmu.metrology.findings import listed
from labmu.metrology.model.monte_carlo.causes import dominant_shape, widened_by_t
from labmu.metrology.model.monte_carlo.result import Interval, MonteCarloResult, Validation
from labmu.metrology.model.monte_carlo.validation import agrees_as_reported
from labmu.metrology.model.result import ModelResult, OutputResult

ADAPTIVE = {
    None: "",
    True: "The run went on until its figures had settled (JCGM 101, 7.9).",
    False: (
        "The run reached its limit of trials before its figures settled. Raise the limit, "
        "or ask for fewer digits."
    ),
}


@dataclass(frozen=True)
class ComparisonRow:
    label: str
    gum: str
    monte_carlo: str
    scatter: str


@dataclass(frozen=True)
class ValidationView:
    """`headline` is the verdict in a few words, and `verdict` in a sentence or two."""

    validated: bool
    conclusive: bool
    is_good: bool
    headline: str
    verdict: str
    delta: str
    d_low: str
    d_high: str


@dataclass(frozen=True)
class MonteCarloView:
    """Figures are in the output's unit. `invalid_trials` is empty where there were none.

    `adaptive` says how an adaptive run ended, and is empty for any other.
    """

    rows: tuple[ComparisonRow, ...]
    symmetric: str
    probability: str
    trials: str
    invalid_trials: str
    seed: str
    adaptive: str
    is_capped: bool
    validation: ValidationView | None


def present_simulation(output: OutputResult, simulated: MonteCarloResult) -> MonteCarloView:
    place = _place(output, simulated)
    probability = figures.probability(simulated.probability)
    gum = figures.UNDEFINED
    if output.validation:
        gum = interval_text(output.validation.gum_interval, output, simulated)
    symmetric = interval_text(simulated.symmetric, output, simulated)
    invalid, scatter = simulated.invalid_trials, simulated.scatter
    return MonteCarloView(
        rows=(
            ComparisonRow(
                "Estimate",
                figures.to_place_of(output.value, place),
                figures.to_place_of(simulated.mean, place),
                _scatter(scatter.mean),
            ),
            ComparisonRow(
                "Standard uncertainty",
                figures.significant(output.u),
                figures.significant(simulated.u),
                _scatter(scatter.u),
            ),
            ComparisonRow(
                f"Symmetric {probability} interval",
                gum,
                symmetric,
                _scatter(*scatter.symmetric),
            ),
            ComparisonRow(
                f"Shortest {probability} interval",
                gum,
                interval_text(simulated.shortest, output, simulated),
                _scatter(*scatter.shortest),
            ),
        ),
        symmetric=symmetric,
        probability=probability,
        trials=figures.count(simulated.trials),
        invalid_trials=f"{figures.count(invalid)} ({figures.percent(invalid / simulated.trials)})"
        if invalid
        else "",
        seed=str(simulated.seed),
        adaptive=ADAPTIVE[simulated.converged],
        is_capped=simulated.converged is False,
        validation=_validation(output.validation, agrees_as_reported(output, simulated.symmetric))
        if output.validation
        else None,
    )


def _scatter(*sizes: float | None) -> str:
    return " and ".join(figures.significant(size, 1) for size in sizes)


def interval_text(interval: Interval, output: OutputResult, simulated: MonteCarloResult) -> str:
    return " to ".join(figures.to_place_of(end, _place(output, simulated)) for end in interval)


def _place(output: OutputResult, simulated: MonteCarloResult) -> float:
    """The uncertainty that sets the last digit. Heavy tails can leave u far larger than the interval."""
    low, high = simulated.symmetric
    return min(simulated.u or high - low, high - low) or output.u


def _validation(validation: Validation, is_same_as_reported: bool) -> ValidationView:
    headline = "Same interval as reported" if is_same_as_reported else "GUM result not validated"
    if validation.validated:
        headline = "GUM result validated"
    return ValidationView(
        validated=validation.validated,
        conclusive=validation.conclusive,
        is_good=validation.conclusive and (validation.validated or is_same_as_reported),
        headline=headline if validation.conclusive else "Too close to call",
        verdict=figures.in_sentence(validation.verdict),
        delta=figures.significant(validation.delta, 1),
        d_low=figures.significant(validation.d_low, 2),
        d_high=figures.significant(validation.d_high, 2),
    )


def why_simulation_differs(output: OutputResult, result: ModelResult) -> str:
    if not (output.monte_carlo and output.validation) or output.validation.validated:
        return ""
    causes = []
    if largest := dominant_shape(output, result):
        causes.append(
            f"The largest part of the variance, {figures.share(largest.share)}, is from {largest.input}, "
            f"and its distribution is {distribution_name(largest.component.distribution)}, not normal."
        )
    if names := widened_by_t(output, result):
        causes.append(
            f"Monte Carlo draws {listed(names)} from t, "
            "whose standard deviation exceeds its scale (JCGM 101, 6.4.9.4)."
        )
    return " ".join(causes)
