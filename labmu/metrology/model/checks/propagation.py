"""Findings on cases where the law of propagation of uncertainty misleads."""

import math
from collections.abc import Iterator

from labmu.metrology.coverage import K_TOO_SMALL, t_factor
from labmu.metrology.findings import Finding, listed
from labmu.metrology.model.checks.subject import Evaluation
from labmu.metrology.model.monte_carlo.validation import rounding_noise
from labmu.metrology.model.sensitivity import tangents
from labmu.metrology.rounding import significant, stated_percent


def zero_uncertainty(evaluation: Evaluation) -> Iterator[Finding]:
    for output in evaluation.outputs:
        if output.u <= rounding_noise(output):
            uncertain = any(row.u for row in output.contributions)
            cause = "although it has uncertain inputs" if uncertain else "as none of its inputs has any"
            yield Finding(
                code="zero-uncertainty",
                severity="serious",
                message=f"The first-order calculation gives {output.name} no uncertainty beyond rounding, "
                f"{cause}.",
                clause="GUM 5.1.2; JCGM 101 9.4",
                remedy="Check the correlations, and report the Monte Carlo result."
                if uncertain
                else "Add readings or components to the inputs.",
            )


def hidden_input(evaluation: Evaluation) -> Iterator[Finding]:
    """Find inputs whose sensitivity is zero at the estimates, but not nearby.

    An input that truly cancels has zero sensitivity in both places.
    """
    measurement = evaluation.measurement
    # Steps of about u, all different, so that a product with a − b moves too.
    point = [q.value + q.u * (1 + math.sin(i + 1) / 2) for i, q in enumerate(measurement.quantities)]
    tables = {i: s.entry.name for s in measurement.sources if s.entry.rows for i in s.members}
    for index, nearby in enumerate(tangents(measurement.program, point)):
        output = evaluation.outputs[index]
        slopes = measurement.derivatives.tangents.results[output.name].gradient.tolist()
        floor = max(1e-9 * output.u, rounding_noise(output))
        hidden: dict[str, float] = {}
        for i in measurement.program.inputs_by_output[index]:
            if not (quantity := measurement.quantities[i]).u:
                continue
            effect = abs(float(nearby.gradient[i]) * quantity.u)
            if not math.isfinite(effect):
                effect = 0 if slopes[i] else math.inf
            if effect > max(1e9 * abs(slopes[i] * quantity.u), floor):
                name = tables.get(i, quantity.name)
                hidden[name] = math.hypot(hidden.get(name, 0), effect)
        if hidden:
            yield Finding(
                code="hidden-input",
                severity="warning" if math.hypot(*hidden.values()) > output.u / 10 else "info",
                message=f"The first-order calculation misses the uncertainty of {listed(list(hidden))}: "
                f"{output.name} depends on it, but the sensitivity is zero at exactly these values.",
                clause="GUM 5.1.2, note; H.1.7",
                remedy="Compare u with its second-order value, or check the result by Monte Carlo."
                if measurement.document.second_order
                else "Add the second-order terms, or check the result by Monte Carlo.",
            )


def higher_order_terms(evaluation: Evaluation) -> Iterator[Finding]:
    for output in evaluation.outputs if evaluation.measurement.document.second_order else ():
        if output.u_second_order is None:
            message = f"The second-order terms of {output.name} are undefined, or give a negative variance."
        elif abs(output.u_second_order - output.u) > output.u / 20 + rounding_noise(output):
            message = (
                f"Second-order terms change u({output.name}) from {significant(output.u, 3)} to "
                f"{significant(output.u_second_order, 3)}. U comes from the first-order calculation."
            )
        else:
            continue
        yield Finding(
            code="nonlinear-model",
            severity="warning",
            message=message,
            clause="GUM 5.1.2, note",
            remedy="Check the result by Monte Carlo, and report its interval if the two differ.",
        )


def correlated_dof(evaluation: Evaluation) -> Iterator[Finding]:
    quantities = evaluation.measurement.quantities
    for output in evaluation.outputs:
        slopes = evaluation.measurement.derivatives.tangents.results[output.name].gradient
        stated = evaluation.measurement.correlations.stated
        acting = [(quantities[i], quantities[j]) for i, j in stated if slopes[i] and slopes[j]]
        met = [(a, b) for a, b in acting if min(a.dof, b.dof) < math.inf]
        if names := list(dict.fromkeys(quantity.name for pair in met for quantity in pair)):
            yield Finding(
                code="correlated-dof",
                severity="warning",
                message=f"The effective degrees of freedom of {output.name} are only a guide: "
                f"Welch–Satterthwaite assumes independent inputs, but {listed(names)} are correlated "
                "and have finite degrees of freedom.",
                clause="GUM G.4.1",
                remedy="Mark readings taken together as simultaneous, or enter the shared effect as an "
                "input of its own.",
            )


def k_too_small(evaluation: Evaluation) -> Iterator[Finding]:
    # The Bayes factor has allowed for few readings already.
    widened = {entry.name for entry, _ in evaluation.used_inputs() if entry.type_a == "bayes"}
    for output in evaluation.outputs:
        if output.u and output.probability < 1 and widened.isdisjoint(c.name for c in output.contributions):
            needed = t_factor(output.probability, output.dof or math.inf)
            if needed > K_TOO_SMALL * output.k:
                dof = f"With {significant(output.dof, 2)} degrees of freedom, " if output.dof else ""
                yield Finding(
                    code="k-too-small",
                    severity="warning",
                    message=f"{dof}k = {output.k:g} covers less than {stated_percent(output.probability)} "
                    f"for {output.name}; that coverage needs k = {significant(needed, 3)}.",
                    clause="GUM G.6.4, G.6.6",
                    remedy="State only a probability, so that k comes from t, or take more readings.",
                )


def kelvin_scale(evaluation: Evaluation) -> Iterator[Finding]:
    for index in evaluation.measurement.on_kelvin_scale:
        yield Finding(
            code="kelvin-scale",
            severity="info",
            message=f"Equation {index + 1} converts a temperature between °C and K, with 0 °C as 273.15 K.",
            clause="SI Brochure 2.3.1",
            remedy="If the quantity is a difference or a correction, give it the unit Δ°C.",
        )


CHECKS = (zero_uncertainty, hidden_input, higher_order_terms, correlated_dof, k_too_small, kelvin_scale)
