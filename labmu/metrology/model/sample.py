"""A model’s result as the uncertainty of one sample."""

from labmu.metrology.model.monte_carlo.validation import agrees_as_reported
from labmu.metrology.model.result import OutputResult
from labmu.metrology.sample_estimate import SampleEstimate


def estimate_at(
    output: OutputResult, value: float, dilution: float, refuted: bool, note: str
) -> SampleEstimate | None:
    """The output's interval moved to `value`: Monte Carlo's interval, if it `refuted` the GUM's.

    None if U is 0.
    """
    u, U = output.u * dilution, output.U * dilution
    low, high, quantiles, as_interval = value - U, value + U, None, False
    if refuted and (run := output.monte_carlo):
        low, high = (value + (x - output.value) * dilution for x in run.symmetric)
        values = [value + (x - output.value) * dilution for x in run.quantiles.values]
        quantiles = list(zip(run.quantiles.probabilities, values, strict=True))
        is_covered = all(0.9 * U <= side <= U for side in (value - low, high - value))
        as_interval = not (is_covered or agrees_as_reported(output, run.symmetric))
        note = f"{note} The interval is Monte Carlo’s, which did not validate the GUM result.".strip()
        if not U:  # first order sees nothing at a stationary point (JCGM 101 9.4)
            U = max(value - low, high - value)
            u = run.u * dilution if run.u else U / output.k
    if not U > 0:
        return None
    return SampleEstimate(
        *(value, u, output.k, U, output.probability, low, high, as_interval),
        dof=output.dof,
        quantiles=quantiles,
        note=note,
    )
