"""A component that is stated in a unit of its own, such as mg for a mass in g."""

from labmu.metrology.model.document import Component, Input
from labmu.metrology.sizes import SIZE_KEYS
from labmu.metrology.units import tidied, unit_factor
from labmu.refusal import Refusal, within


def size_factor(unit: str, of_input: str) -> float:
    """The factor from a size's unit to the input's unit. A size is a difference, so 0.1 K is 0.1 °C."""
    if unit.strip() in ("", of_input.strip()):
        return 1.0
    if unit.strip() in ("%", "‰"):  # 2 % of 50 mg/kg is 1 mg/kg, but as a unit it is 20 000 mg/kg
        raise Refusal(
            "unit",
            f"“{unit}” could be a unit or a fraction of the value. For a fraction, make the size relative: "
            "0.02 is 2 %. Otherwise give it in the value’s unit.",
        )
    if not of_input.strip():
        raise Refusal(
            "unit",
            f"“{unit}” is not understood here, as the value has no unit. Give it one, or leave this out.",
        )
    if (factor := unit_factor(unit, of_input)) is None:
        raise Refusal("unit", f"“{unit}” cannot be converted to {of_input}. Give the size in {of_input}.")
    return factor


def in_one_unit(entry: Input) -> Input:
    """The input with every size in the input's own unit."""
    if not any(component.unit for component in entry.components):
        return entry
    components = []
    for index, component in enumerate(entry.components):
        with within(f"components.{index}"):
            try:
                components.append(_scaled(component, size_factor(component.unit, entry.unit)))
            except Refusal as refusal:
                raise Refusal("unit", f"For {entry.name}: {refusal.problems[0].message}") from None
    return entry.model_copy(update={"components": components})


def _scaled(component: Component, factor: float) -> Component:
    sized = [*SIZE_KEYS, *(key for key, parameter in component.family.PARAMETERS.items() if parameter.sized)]
    update: dict[str, object] = {"unit": ""}
    for key in sized:
        if isinstance(given := getattr(component, key), list):
            update[key] = [tidied(sample * factor) for sample in given]
        elif given is not None:
            update[key] = tidied(given * factor)
    return component.model_copy(update=update)
