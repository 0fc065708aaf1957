"""The answer to a target, in plain words."""

from decimal import ROUND_DOWN, Context, Decimal

from labmu.metrology import rounding
from labmu.metrology.findings import listed
from labmu.metrology.model.document import Input
from labmu.metrology.model.result import OutputResult
from labmu.metrology.model.studies.document import SharedError, Target
from labmu.metrology.model.studies.inputs import OBSERVATIONS, component_place
from labmu.metrology.model.studies.result import Detection, Requirement


def error_name(error: SharedError | Target) -> str:
    return f"“{error.component}” of {error.quantity}" if error.component else str(error.quantity)


def of_change(target: Target, output: OutputResult, one_value: Detection, difference: Detection) -> str:
    change = f"A change of {_as_stated(target, output)} in {output.name}"
    if one_value.shown == difference.shown:
        answer = f"{change} {'can' if one_value.shown else 'cannot'} be shown."
    elif one_value.shown:
        answer = f"{change} can be shown against a fixed figure, but not between two periods."
    else:
        answer = f"{change} can be shown between two periods, but not against a fixed figure."
    shared = [error_name(error) for error in target.shared]
    premise = f"the error of {listed(shared)} is the same in both" if shared else "they share no error"
    return (
        f"{answer} It must exceed U, which is {_like_target(one_value.U, target, output)} for one value, and "
        f"{_like_target(difference.U, target, output)} for the difference between two periods if {premise}."
    )


def of_requirement(target: Target, output: OutputResult, needed: Requirement, entry: Input) -> str:
    goal, error = f"U = {_as_stated(target, output)}", error_name(target)
    if needed.factor == 1:
        return f"{goal} is met already: U is {_like_target(output.U, target, output)}."
    if needed.factor is None:
        return (
            f"{goal} cannot be reached through {error} alone. With no uncertainty at all from it, "
            f"U would still be {_like_target(needed.U_at_zero, target, output)}. Improve other inputs too."
        )
    stated = target.component not in (None, OBSERVATIONS)
    scale, unit = 1, entry.unit
    if stated:
        component = entry.components[component_place(entry, target.component)]
        scale, unit = (100, "%") if component.relative else (1, component.unit or unit)
    # Rounded down, so that the figure as printed is enough.
    most = float(Context(3, ROUND_DOWN).create_decimal(Decimal(needed.factor * needed.u_now * scale)))
    now, then = (f"{rounding.significant(u, 3)} {unit}".strip() for u in (needed.u_now * scale, most))
    return (
        f"To reach {goal}, the standard uncertainty of {error} must fall from {now} to {then} or less. "
        f"Then k is {needed.k:.2f}."
    )


def _as_stated(target: Target, output: OutputResult) -> str:
    amount = abs(target.change or target.U or 0)
    return f"{100 * amount:.10g} %" if target.relative else f"{amount:.10g} {output.unit}".strip()


def _like_target(U: float, target: Target, output: OutputResult) -> str:
    """U, written in the same way as the target.

    It gets more than two digits only if two would make it look equal to the target, or beyond it.
    """
    amount = abs(target.change or target.U or 0)
    figure, aim = (100 * U / abs(output.value), 100 * amount) if target.relative else (U, amount)
    texts = [rounding.significant(figure, digits) for digits in range(2, 7)]
    text = next((text for text in texts if (float(text) - aim) * (figure - aim) > 0), texts[0])
    return f"{text} {'%' if target.relative else output.unit}".strip()
