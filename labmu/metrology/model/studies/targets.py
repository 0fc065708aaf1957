"""Targets: whether a change can be detected, and what is needed to reach a U. Both use the GUM method."""

import math
from collections.abc import Callable

from labmu.metrology.model.document import ModelDocument
from labmu.metrology.model.result import ModelResult, OutputResult
from labmu.metrology.model.studies import inputs, verdicts
from labmu.metrology.model.studies.document import Target
from labmu.metrology.model.studies.inputs import OBSERVATIONS, FirstOrder, named
from labmu.metrology.model.studies.result import Detection, Requirement, TargetResult
from labmu.refusal import Refusal

# Correlations, and k, can make U fall and rise again, so the factor is bracketed in steps first.
STEPS = 10
PRECISION = 1e-4
MOST_HALVINGS = 60


def target_result(
    target: Target, document: ModelDocument, result: ModelResult, gum: FirstOrder
) -> TargetResult:
    output = named(result.outputs, target.output or result.outputs[0].name, "result")
    if target.relative and not output.value:
        raise Refusal("", f"{output.name} is 0, so a percentage of it is 0 too. State an absolute amount.")
    if not output.u:
        raise Refusal(
            "", f"To first order {output.name} has no uncertainty, so this target cannot be judged."
        )
    amount = abs(target.change or target.U or 0) * (abs(output.value) if target.relative else 1)
    asked = TargetResult(name=target.name, output=output.name, amount=amount)
    if target.U is not None:
        needed = _requirement(target, amount, document, result, output.name, gum)
        verdict = verdicts.of_requirement(target, output, needed, named(document.inputs, target.quantity))
        return asked.model_copy(update={"requirement": needed, "verdict": verdict})
    for shared in target.shared:
        if not shared.component:
            # A line or an upstream budget is restated first, which must leave the figures as they are.
            document = _scalable(document, shared.quantity, gum)
    for shared in target.shared:
        document = _scaled(document, shared.quantity, shared.component, 0)
    own = named(gum(document).outputs, output.name)
    one_value = _detection(amount, output.u, output.k, output.value)
    # GUM 5.1.2 for y₂ − y₁: shared errors cancel, and each period has the others once.
    difference = _detection(amount, math.sqrt(2) * own.u, own.k, output.value)
    verdict = verdicts.of_change(target, output, one_value, difference)
    return asked.model_copy(update={"one_value": one_value, "difference": difference, "verdict": verdict})


def _detection(change: float, u: float, k: float, value: float) -> Detection:
    return Detection(
        u=u, k=k, U=k * u, relative_U=k * u / abs(value) if value else None, shown=change > k * u
    )


def _scalable(document: ModelDocument, name: str | None, gum: FirstOrder) -> ModelDocument:
    entry = named(document.inputs, name)
    if not (entry.line or entry.upstream):
        return document
    before = gum(document)
    stated = inputs.with_input(document, inputs.with_stated_estimate(entry, named(before.inputs, name)))
    inputs.check_same_figures(before, gum(stated), entry.name)
    return stated


def _scaled(document: ModelDocument, name: str | None, component: str | None, factor: float) -> ModelDocument:
    """The document with the uncertainty of one component, or of a whole input, multiplied by the factor."""
    entry = named(document.inputs, name)
    if component is None:
        components = [inputs.restated(part, factor=factor) for part in entry.components]
        entry = inputs.with_data(entry, scatter=factor).model_copy(update={"components": components})
    elif component == OBSERVATIONS and inputs.has_observations(entry):
        entry = inputs.with_data(entry, scatter=factor)
    else:
        place = inputs.component_place(entry, component)
        entry = inputs.with_component(entry, place, inputs.restated(entry.components[place], factor=factor))
    return inputs.with_input(document, entry)


def _requirement(
    target: Target, U: float, document: ModelDocument, result: ModelResult, output: str, gum: FirstOrder
) -> Requirement:
    if not target.component:
        document = _scalable(document, target.quantity, gum)

    def at(factor: float) -> OutputResult:
        return named(gum(_scaled(document, target.quantity, target.component, factor)).outputs, output)

    at_zero, u_now = at(0), _present_u(target, document, result)
    factor = _largest_factor(lambda factor: at(factor).U <= U)
    return Requirement(
        u_now=u_now,
        factor=factor,
        u_needed=None if factor is None else factor * u_now,
        k=None if factor is None else at(factor).k,
        U_at_zero=at_zero.U,
    )


def _present_u(target: Target, document: ModelDocument, result: ModelResult) -> float:
    """The current u of a stated component, in its own terms: a fraction if it is relative, and for one row of
    a table.
    """
    entry, figures = named(document.inputs, target.quantity), named(result.inputs, target.quantity)
    if target.component is None:
        return figures.u
    if target.component == OBSERVATIONS:
        return figures.components[0].u
    return entry.components[inputs.component_place(entry, target.component)].standard_uncertainty


def _largest_factor(is_enough: Callable[[float], bool]) -> float | None:
    """The largest factor that is enough.

    Bisection, which keeps to the side that is enough where k jumps with whole degrees of freedom.
    """
    low = next((step / STEPS for step in range(STEPS, -1, -1) if is_enough(step / STEPS)), None)
    if low is None or low == 1:
        return low
    high = low + 1 / STEPS
    for _ in range(MOST_HALVINGS):
        if high - low <= PRECISION * high:
            break
        middle = (low + high) / 2
        low, high = (middle, high) if is_enough(middle) else (low, middle)
    return low
