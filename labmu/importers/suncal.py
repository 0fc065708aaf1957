"""Importing one calculation of a Suncal project as a model document."""

import re
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from labmu.importers.draft import Data, Draft, about, number
from labmu.importers.expressions import NAME, respell
from labmu.importers.imported import Imported
from labmu.importers.suncal_inputs import input_of
from labmu.importers.suncal_units import natural_unit, quantity, unit_of
from labmu.importers.suncal_yaml import entries, note_others, read_project, text_of
from labmu.metrology.equations.parser import parse_equation
from labmu.refusal import Refusal
from labmu.tables import Ambiguity, Question

_KEYS = ("mode", "name", "description", "desc", "samples", "seed", "functions", "inputs", "correlations")


class _Function(NamedTuple):
    expression: str
    output: Data


def read_suncal(text: str, choice: str) -> Imported:
    draft = Draft("a Suncal project")
    calculation = _chosen(list(entries(read_project(text), "The project")), choice, draft)
    note_others(calculation, _KEYS, "the calculation", draft)
    names: dict[str, str] = {}
    for entry in entries(calculation.get("inputs"), "inputs"):
        name = text_of(entry, "name")
        with about(f"The input “{name[:60]}”"):
            draft.inputs.append(input_of(entry, _declared(name, names, draft), draft))
    functions = [
        _function(entry, names, draft) for entry in entries(calculation.get("functions"), "functions")
    ]
    if not functions:
        raise Refusal("", "The calculation has no functions. Enter its model in Suncal, and save it again.")
    _equations(functions, names, draft)
    for entry in entries(calculation.get("correlations"), "correlations"):
        between = [names.get(name, name) for name in (text_of(entry, "var1"), text_of(entry, "var2"))]
        if r := number(entry.get("cor"), f"The correlation of {' and '.join(between)}"):
            draft.correlations.append({"between": between, "r": r})
    keys = {"samples": "trials", "seed": "seed"}
    simulation = {ours: number(calculation[key], key) for key, ours in keys.items() if calculation.get(key)}
    return draft.finish(
        title=text_of(calculation, "name"),
        description=text_of(calculation, "description", "desc"),
        units="convert" if any(part["unit"] for part in draft.inputs + draft.outputs) else "labels",
        monte_carlo=simulation or None,
    )


def _chosen(calculations: list[Data], choice: str, draft: Draft) -> Data:
    """The chosen calculation. `choice` is its position, counted from 1, or its name."""
    modes = {
        str(place): text_of(entry, "mode") or "uncertainty" for place, entry in enumerate(calculations, 1)
    }
    names = {place: text_of(calculations[int(place) - 1], "name")[:80] or "unnamed" for place in modes}
    budgets = [place for place, mode in modes.items() if mode in ("uncertainty", "wizard")]
    if not budgets:
        found = ", ".join(f"“{mode[:40]}”" for mode in dict.fromkeys(modes.values())) or "nothing"
        raise Refusal("", f"The project holds {found}, and no uncertainty calculation. Choose another file.")
    chosen = [choice] if choice in budgets else [place for place in budgets if choice in ("", names[place])]
    if len(chosen) != 1:
        start = (
            f"“{choice[:80]}” does not identify one budget in the project."
            if choice
            else ("The file holds several calculations.")
        )
        choices = [(place, names[place]) for place in budgets]
        raise Ambiguity([Question("calculation", f"{start} Which calculation do you want?", choices)])
    if others := [f"“{names[place]}” ({modes[place][:40]})" for place in modes if place not in chosen]:
        draft.note(f"Other calculations were not imported: {', '.join(others[:20])}.")
    return calculations[int(chosen[0]) - 1]


def _declared(name: str, names: dict[str, str], draft: Draft) -> str:
    if not name or name in names:
        raise Refusal("", f"The name “{name[:60]}” is empty or used twice. Give each a name of its own.")
    names[name] = draft.renamed(name)
    return names[name]


def _function(entry: Data, names: dict[str, str], draft: Draft) -> _Function:
    left, _, expression = text_of(entry, "expr").rpartition("=")
    if left and not re.fullmatch(NAME, left.strip()):
        raise Refusal("", f"“{left[:60]}=” is not one name and =. Solve the function for its result.")
    if name := text_of(entry, "name") or left.strip():
        name = _declared(name, names, draft)
    else:
        name = draft.new_name("f")
        draft.note(f"A function with no name is called {name} here.")
    note_others(entry, ("name", "expr", "desc", "description", "units"), name, draft)
    unit, description = unit_of(text_of(entry, "units")), text_of(entry, "desc", "description")
    return _Function(expression, {"name": name, "unit": unit, "description": description})


def _equations(functions: list[_Function], names: dict[str, str], draft: Draft) -> None:
    """The functions as equations, sorted so that each is defined before it is used."""

    def constant(text: str) -> str:
        value, unit = quantity(text, "A constant")
        name = draft.new_name("constant")
        draft.inputs.append({"name": name, "value": value, "unit": unit, "description": text.strip()})
        draft.note(f"[{text[:60]}] is the exact input {name} here.")
        return name

    draft.outputs = [function.output for function in functions]
    texts, equations = {}, {}
    for expression, output in functions:
        name = output["name"]
        with about(f"The function “{name}”"):
            texts[name] = f"{name} = {respell(expression, names, constant)}"
            equations[name] = parse_equation(texts[name])
    try:
        order = list(TopologicalSorter({name: e.uses for name, e in equations.items()}).static_order())
    except CycleError as error:
        raise Refusal(
            "",
            f"{' → '.join(error.args[1])} are defined in terms of each other. Remove the circular "
            "definition.",
        ) from None
    units = {part["name"]: part["unit"] for part in draft.inputs + draft.outputs}
    for name in filter(equations.__contains__, order):
        draft.equations.append(texts[name])
        units[name] = units[name] or natural_unit(equations[name].expression, units)
    for output in draft.outputs:
        if output["unit"] != (unit := units[output["name"]]):
            output["unit"] = unit
            draft.note(f"{output['name']} has no unit in the project. It is given in {unit}.")
