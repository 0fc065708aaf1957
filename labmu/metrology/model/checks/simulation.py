"""Findings from the Monte Carlo simulation, and on the simulation's own weaknesses."""

from collections.abc import Iterator

from labmu.metrology.coverage import t_factor
from labmu.metrology.findings import Finding, listed
from labmu.metrology.model.checks.subject import Evaluation
from labmu.metrology.model.monte_carlo.validation import agrees_as_reported, with_unit
from labmu.metrology.rounding import percent, significant, stated_percent


def not_validated(evaluation: Evaluation) -> Iterator[Finding]:
    for output in evaluation.outputs:
        if (check := output.validation) and not check.validated:
            # δ can be half a per cent of u: a failure that narrow hardly moves the reported figure.
            half_width = check.gum_interval[1] - output.value
            gap = max(check.d_low, check.d_high)
            far_off = check.conclusive and gap > half_width / 10
            same = output.monte_carlo and agrees_as_reported(output, output.monte_carlo.symmetric)
            distance, delta = (with_unit(significant(x, n), output) for x, n in ((gap, 2), (check.delta, 1)))
            yield Finding(
                code="gum-not-validated",
                severity="info" if same else "serious" if far_off else "warning",
                message=f"The GUM result for {output.name} is not validated"
                f"{' beyond its reported digits' if same else ''}: an end of its "
                f"{stated_percent(output.probability)} interval lies {distance} from Monte Carlo's, "
                f"and the tolerance is {delta}.",
                clause="JCGM 101 8.2",
                remedy="No action is needed: rounded as reported, the two intervals are the same."
                if same
                else "Report the Monte Carlo interval, or state fewer digits of u if those are enough.",
            )


def inconclusive(evaluation: Evaluation) -> Iterator[Finding]:
    for output in evaluation.outputs:
        if output.validation and not output.validation.conclusive:
            yield Finding(
                code="validation-inconclusive",
                severity="info",
                message=f"Another random seed could change the Monte Carlo verdict on {output.name}.",
                clause="JCGM 101 8.2",
                remedy="Run more trials, or an adaptive number of them.",
            )


def invalid_trials(evaluation: Evaluation) -> Iterator[Finding]:
    for output, run in evaluation.simulations():
        if run.invalid_trials:
            fraction = run.invalid_trials / run.trials
            yield Finding(
                code="invalid-trials",
                severity="serious" if fraction > (1 - run.probability) / 50 else "warning",
                message=f"{run.invalid_trials:,} of {run.trials:,} trials ({percent(fraction)}) fall outside "
                f"the model's domain and give {output.name} no value. Its Monte Carlo figures describe "
                "only the other trials.",
                clause="JCGM 101 5.10.1",
                remedy="Give the input under a root, logarithm or power a distribution that stays within its "
                "possible values.",
            )


def no_variance(evaluation: Evaluation) -> Iterator[Finding]:
    names = [quantity.name for _, quantity in evaluation.used_inputs() if quantity.moments <= 2]
    if names and evaluation.measurement.document.monte_carlo:
        yield Finding(
            code="t-without-variance",
            severity="warning",
            message=f"Monte Carlo draws {listed(names)} from t with 2 degrees of freedom or fewer, which has "
            "no variance. The simulation gives intervals, but no standard uncertainty.",
            clause="JCGM 101 6.4.9.4",
            remedy="Take at least 4 readings, or use a standard deviation pooled from earlier work.",
        )


def heavy_tails(evaluation: Evaluation) -> Iterator[Finding]:
    for output, run in evaluation.simulations():
        as_if_normal = (run.symmetric[1] - run.symmetric[0]) / 2 / t_factor(run.probability, float("inf"))
        if run.u and run.u > 3 * as_if_normal > 0:
            yield Finding(
                code="heavy-tails",
                severity="warning",
                message=f"A few extreme trials dominate the Monte Carlo mean and u of {output.name}, "
                "as when a divisor comes near zero.",
                clause="JCGM 101 5.10.1",
                remedy="Report the coverage interval, which is not affected.",
            )


def few_trials(evaluation: Evaluation) -> Iterator[Finding]:
    run, settings = evaluation.outputs[0].monte_carlo, evaluation.measurement.document.monte_carlo
    if run and settings and settings.trials != "adaptive":
        advised = round(1e4 / (1 - run.probability))
        if run.trials < advised:
            yield Finding(
                code="few-trials",
                severity="info",
                message=f"{run.trials:,} trials are too few for a {stated_percent(run.probability)} "
                "interval.",
                clause="JCGM 101 7.2.2",
                remedy=f"Run at least {advised:,} trials, or an adaptive number of them.",
            )


def not_converged(evaluation: Evaluation) -> Iterator[Finding]:
    if evaluation.capped and (run := evaluation.outputs[0].monte_carlo):
        yield Finding(
            code="not-converged",
            severity="warning",
            message=f"The adaptive simulation reached its maximum of {run.trials:,} trials before its "
            "figures were stable.",
            clause="JCGM 101 7.9.4",
            remedy="Ask for fewer digits of u, and look for an input with very few readings.",
        )


CHECKS = (not_validated, inconclusive, invalid_trials, no_variance, heavy_tails, few_trials, not_converged)
