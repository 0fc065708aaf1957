"""Finding an input or a component by name, and restating it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from labmu.metrology.model.document import Component, Input, ModelDocument, Row
from labmu.metrology.schema import did_you_mean
from labmu.metrology.statistics import mean
from labmu.refusal import Refusal

if TYPE_CHECKING:
    from labmu.metrology.model.result import InputResult, ModelResult

# Evaluates a document by the GUM alone.
FirstOrder = Callable[[ModelDocument], "ModelResult"]
Named = TypeVar("Named")
# What stands for the scatter of an input's readings, where a component is named.
OBSERVATIONS = "observations"


def named(items: Sequence[Named], name: str | None, kind: str = "input") -> Named:
    """The item with this name. An unknown name is refused."""
    by_name = {item.name: item for item in items}  # type: ignore[attr-defined]
    if name not in by_name:
        hint = did_you_mean(name or "", by_name) or " It may have been renamed or removed."
        raise Refusal("", f"The budget has no {kind} named {name}.{hint}")
    return by_name[name]


def component_names(entry: Input) -> list[str]:
    """A component that has no name of its own is known by its place."""
    names = [component.name for component in entry.components]
    return [
        name if name and name != OBSERVATIONS and names.count(name) == 1 else f"{name or 'component'} {place}"
        for place, name in enumerate(names, 1)
    ]


def component_place(entry: Input, name: str | None) -> int:
    names = component_names(entry)
    if name is None and len(names) == 1:
        return 0
    if name not in names:
        wrong = f"has no component named “{name}”" if name else "needs its component named"
        raise Refusal("", f"{entry.name} {wrong}. It now has {', '.join(names) or 'none'}.")
    return names.index(name)


def has_observations(entry: Input) -> bool:
    return bool(entry.observations) or any(row.observations for row in entry.rows or ())


def with_input(document: ModelDocument, entry: Input) -> ModelDocument:
    inputs = [entry if old.name == entry.name else old for old in document.inputs]
    return document.model_copy(update={"inputs": inputs})


def with_component(entry: Input, place: int, component: Component) -> Input:
    components = [component if index == place else old for index, old in enumerate(entry.components)]
    return entry.model_copy(update={"components": components})


def restated(component: Component, distribution: str = "normal", factor: float = 1) -> Component:
    """The component, restated by its standard uncertainty and degrees of freedom, without the parameters of
    its own distribution.
    """
    kept = component.model_dump(include={"name", "unit", "relative", "common", "type"})
    u = component.standard_uncertainty * factor
    return plain_component(u, component.degrees_of_freedom, distribution=distribution, **kept)


def plain_component(u: float, dof: float | None, **keys: Any) -> Component:
    return Component.model_validate({"u": u, "dof": None if dof == math.inf else dof, **keys})


def with_stated_estimate(entry: Input, figures: InputResult) -> Input:
    """A line or an upstream budget, restated as the value that it gives, with its uncertainty as a last
    component.
    """
    own = figures.components[0]
    components = [*entry.components, plain_component(own.u, own.dof, type=own.type)]
    return Input(name=entry.name, unit=entry.unit, value=figures.value, components=components)


def with_data(entry: Input, *, shift: float = 0, scatter: float = 1) -> Input:
    """Each value and reading moved by `shift`, and readings drawn towards their mean by `scatter`."""

    def moved(part: Input | Row) -> dict[str, Any]:
        if not part.observations:
            return {} if part.value is None else {"value": part.value + shift}
        centre = mean(part.observations)
        return {"observations": [centre + shift + (x - centre) * scatter for x in part.observations]}

    if entry.rows:
        return entry.model_copy(update={"rows": [row.model_copy(update=moved(row)) for row in entry.rows]})
    return entry.model_copy(update=moved(entry))


def check_same_figures(before: ModelResult, after: ModelResult, names: str) -> None:
    """Refuse a restatement that changes the figures.

    Restating a quantity by its value and u alone would drop the errors that it shares with others.
    """
    for old, new in zip(before.outputs, after.outputs, strict=True):
        if not (
            math.isclose(old.u, new.u, rel_tol=1e-6)
            and math.isclose(old.value, new.value, abs_tol=old.u * 1e-6)
        ):
            raise Refusal(
                "",
                f"{names} cannot be varied as a whole without losing what it shares with other quantities. "
                "Vary single components instead.",
            )
