"""Checks that the names in a document agree with one another."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from labmu.metrology.equations.parser import RESERVED
from labmu.metrology.equations.tokens import is_name
from labmu.metrology.equations.tree import Equation
from labmu.metrology.schema import did_you_mean
from labmu.refusal import Problem


class NamedInput(NamedTuple):
    """What the checks need to know of an input."""

    name: str
    observations: int
    is_table: bool
    is_upstream: bool


def broken_references(
    equations: Sequence[Equation],
    inputs: Sequence[NamedInput],
    outputs: Sequence[str],
    simultaneous: Sequence[Sequence[str]],
    correlated: Sequence[Sequence[str]],
) -> Iterator[Problem]:
    """`simultaneous` holds the groups of inputs that were read together, and `correlated` the pairs."""
    defined = [equation.name for equation in equations]
    names = [entry.name for entry in inputs]
    yield from _of_inputs(names, defined)
    yield from _of_equations(equations, names)
    yield from _of_outputs(outputs, defined)
    yield from _of_simultaneous(inputs, simultaneous)
    yield from _of_correlations(inputs, simultaneous, correlated)


def _of_inputs(inputs: Sequence[str], defined: Sequence[str]) -> Iterator[Problem]:
    for index, name in enumerate(inputs):
        field = f"inputs.{index}.name"
        if not is_name(name):
            yield Problem(field, f"“{name}” cannot be a name. Use a letter, then letters, digits or _.")
        elif name in RESERVED:
            yield Problem(field, f"{name} is a function or a constant. Choose another name.")
        elif name in inputs[:index]:
            yield Problem(field, f"There are two inputs named {name}. Rename or remove one.")
        elif name in defined:
            yield Problem(field, f"{name} is both an input and the result of an equation. Rename one.")


def _of_equations(equations: Sequence[Equation], inputs: Sequence[str]) -> Iterator[Problem]:
    known, missing = set(inputs), 0
    for index, equation in enumerate(equations):
        for name in equation.uses:
            if name not in known:
                missing += 1
                # The search for a near name is slow, and a long list is not one of slips.
                hint = did_you_mean(name, sorted(known)) if missing <= 20 else ""
                yield Problem(f"equations.{index}", f"{name} has no input.{hint or ' Add one.'}")
                known.add(name)
        known.add(equation.name)


def _of_outputs(outputs: Sequence[str], defined: Sequence[str]) -> Iterator[Problem]:
    for index, name in enumerate(outputs):
        if name not in defined:
            hint = did_you_mean(name, defined) or " Add its equation, or remove the output."
            yield Problem(f"outputs.{index}.name", f"No equation defines {name}.{hint}")
        elif name in outputs[:index]:
            yield Problem(f"outputs.{index}.name", f"{name} is listed twice as an output. Remove one.")


def _of_simultaneous(
    inputs: Sequence[NamedInput], simultaneous: Sequence[Sequence[str]]
) -> Iterator[Problem]:
    counts = {entry.name: entry.observations for entry in inputs}
    tables = {entry.name for entry in inputs if entry.is_table}
    listed: Counter[str] = Counter()
    for index, group in enumerate(simultaneous):
        for position, name in enumerate(group):
            field = f"simultaneous.{index}.{position}"
            listed[name] += 1
            if name not in counts:
                yield Problem(field, _no_input(name, list(counts)))
            elif listed[name] > 1:
                yield Problem(field, f"{name} is listed twice. Put all that were read together in one list.")
            elif name in tables:
                yield Problem(field, f"{name} is a table, whose rows are independent. Take it off this list.")
            elif not counts[name]:
                yield Problem(field, f"{name} has no observations. Add them, or take it off this list.")
            elif counts.get(group[0]) not in (None, 0, counts[name]):
                yield Problem(
                    field,
                    f"{name} has {counts[name]} observations and {group[0]} has {counts[group[0]]}. "
                    "Simultaneous observations come in complete sets.",
                )


def _of_correlations(
    inputs: Sequence[NamedInput], simultaneous: Sequence[Sequence[str]], correlated: Sequence[Sequence[str]]
) -> Iterator[Problem]:
    seen, names = set(), [entry.name for entry in inputs]
    compound = {entry.name for entry in inputs if entry.is_table or entry.is_upstream}
    for index, (a, b) in enumerate(correlated):
        field = f"correlations.{index}.between"
        if unknown := [name for name in (a, b) if name not in names]:
            yield Problem(field, _no_input(unknown[0], names))
        elif several := [name for name in (a, b) if name in compound]:
            yield Problem(
                field,
                f"{several[0]} is a table or an upstream result, and cannot have a stated correlation. "
                "Enter the shared effect as an input of its own.",
            )
        elif a == b:
            yield Problem(field, f"A correlation is between two inputs, and this names {a} twice.")
        elif frozenset((a, b)) in seen:
            yield Problem(field, f"The correlation of {a} and {b} is stated twice. Keep one.")
        elif any(a in group and b in group for group in simultaneous):
            yield Problem(
                field, f"The simultaneous readings of {a} and {b} give their correlation. Remove this."
            )
        seen.add(frozenset((a, b)))


def _no_input(name: str, inputs: Sequence[str]) -> str:
    return f"There is no input named {name}.{did_you_mean(name, inputs) or ' Check the name.'}"
