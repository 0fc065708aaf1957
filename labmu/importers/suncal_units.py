"""Suncal's units, and figures that carry one."""

import re
from collections.abc import Mapping
from typing import Any

from labmu.importers.draft import number
from labmu.metrology.equations import tree
from labmu.metrology.equations.tokens import NUMBER
from labmu.metrology.units import combined, parse_unit
from labmu.refusal import Refusal

Powers = dict[str, float]
_UNKNOWN: Powers = {"(unknown)": 1}


def unit_of(text: str) -> str:
    """A Suncal unit in LabMU's spelling. Pint writes `meter ** 2` and `dimensionless`."""
    unit = re.sub(r" ?(\*\*|\^) ?", "^", " ".join(text.split())).replace(" / ", "/")
    return "" if unit in ("dimensionless", "None") else unit


def quantity(text: Any, what: str) -> tuple[float, str]:
    """A number, and whatever follows it."""
    if isinstance(text, str) and (
        match := re.fullmatch(rf"([-+]?{NUMBER.pattern})(?P<unit>[^,]*)", text.strip())
    ):
        return number(match[1], what), unit_of(match["unit"].strip(" *"))
    return number(text, what), ""


def factor(unit: str, to: str) -> float:
    """The factor that converts a difference from `unit` to `to`. A temperature scale's zero is ignored."""
    if unit == to:
        return 1.0
    given, wanted = parse_unit(unit, ""), parse_unit(to, "")
    if given.dimension != wanted.dimension:
        raise Refusal("", f"“{unit}” cannot be converted to “{to or 'a pure number'}”. Check the units.")
    return given.factor / wanted.factor


def converted(value: float, unit: str, to: str) -> float:
    if unit != to and any(parse_unit(u, "").celsius_at_zero is not None for u in (unit, to)):
        raise Refusal("", f"Its value is in {unit} and its unit is {to}. Give both on one scale.")
    return value * factor(unit, to)


def natural_unit(node: tree.Node, units: Mapping[str, str]) -> str:
    """The unit that an expression has in those of its names, such as g/mL; empty where it cannot be said."""
    powers = _powers(node, units)
    if list(powers.values()) == [1] and powers != _UNKNOWN:
        return next(iter(powers))
    if any("(" in unit for unit in powers):
        return ""
    above = [_raised(unit, power) for unit, power in powers.items() if power > 0]
    below = [_raised(unit, -power) for unit, power in powers.items() if power < 0]
    return "/".join([" ".join(above) or "1", *below]) if powers else ""


def _raised(unit: str, power: float) -> str:
    return (unit if unit.isalpha() else f"({unit})") + ("" if power == 1 else f"^{power:.12g}")


def _powers(node: tree.Node, units: Mapping[str, str]) -> Powers:
    match node:
        case tree.Name(name) if units.get(name):
            return {units[name]: 1}
        case tree.Group(inner) | tree.Negation(inner) | tree.Call("abs", inner):
            return _powers(inner, units)
        case tree.Call("sqrt", inner):
            return combined({}, _powers(inner, units), 0.5)
        case tree.Power(base, tree.Number(_, exponent)):
            return combined({}, _powers(base, units), exponent) if exponent < 100 else _UNKNOWN
        case tree.Power(base, _) if _powers(base, units):
            return _UNKNOWN
        case tree.Chain(first, rest):
            powers = _powers(first, units)
            for sign, operand in rest:
                if sign in "*/":
                    powers = combined(powers, _powers(operand, units), 1 if sign == "*" else -1)
            return powers
    return {}
