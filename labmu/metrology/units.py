"""A unit's text as a factor to SI and a dimension.

Pint supplies all but the common units. Their combination is read here,
since Pint reads g/100 mL as g × mL / 100.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import Any, Self

from labmu.decimals import FROM_SUPERSCRIPT, SUPERSCRIPT, round_float_error
from labmu.metrology.common_units import COMMON_UNITS
from labmu.refusal import Refusal

ICE_POINT = 273.15
LONGEST_UNIT = 60
SPELLINGS = {"℃": "°C", "º": "°", "° C": "°C", "℉": "°F", "∆": "Δ", "−": "-", "**": "^", "μ": "µ"}
ALIASES = {"Δ°F": "delta_degF", "°F": "degF", "°": "degree"}
# Pure numbers. Pint would read pH as a picohenry.
RATIOS = {"pH": 1.0, "%": 1e-2, "‰": 1e-3, "ppm": 1e-6, "ppb": 1e-9}
# Pint would count a revolution as 2π, and so make 60 rpm 377 a minute.
PER_TIME = {"rpm": 1 / 60, "rps": 1.0}
AMBIGUOUS = {
    "ppt": "parts per thousand or per trillion; write ‰ or ng/kg",
    "ppq": "different things; write pg/kg",
    "ton": "1,000 kg or 2,000 lb; write t",
    "gal": "the US or the imperial gallon; write L",
    "gr": "gram or grain; write g",
    "mil": "millilitre or a thousandth of an inch; write mL or µm",
    "rcf": "different things; write m/s²",
}
TAKE_A_PREFIX = {
    *("gram", "meter", "liter", "second", "mole", "molar", "kelvin", "ampere", "candela", "hertz", "newton"),
    *(
        "pascal",
        "bar",
        "joule",
        "watt",
        "coulomb",
        "volt",
        "farad",
        "ohm",
        "siemens",
        "weber",
        "tesla",
        "henry",
    ),
    *(
        "lumen",
        "lux",
        "becquerel",
        "gray",
        "sievert",
        "katal",
        "radian",
        "steradian",
        "calorie",
        "curie",
        "rem",
    ),
    *(
        "electron_volt",
        "dalton",
        "poise",
        "stokes",
        "torr",
        "watt_hour",
        "ampere_hour",
        "volt_ampere",
        "gauss",
    ),
    *(
        "enzyme_unit",
        "metric_ton",
        "year",
        "barn",
        "byte",
        "bit",
        "mho",
        "roentgen",
        "rads",
        "inch",
        "galileo",
    ),
    *(
        "standard_atmosphere",
        "meter_Hg",
        "meter_H2O",
        "pound_force_per_square_inch",
        "dyne",
        "erg",
        "oersted",
    ),
    *("force_gram", "arcsecond", "parsec", "darcy"),
}
# Each converts only to itself.
KINDS_OF_THEIR_OWN = {"CFU", "PFU", "MPN", "NTU", "FNU", "IU"}
SI_SYMBOLS = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[current]": "A",
    "[temperature]": "K",
    "[substance]": "mol",
    "[luminosity]": "cd",
}
_POWER = r"(?:\^?(?P<power>[-+]?[0-9]{1,2}(?:\.[0-9]+)?))?"
FACTOR = re.compile(
    rf"(?P<number>[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)(?:\^(?P<times>[-+]?[0-9]{{1,2}}))?"
    rf"|(?:\((?P<inner>[^()]+)\)|(?P<word>(?:[^\W\d]|[°%‰])+)){_POWER}"
)


@dataclass(frozen=True)
class Unit:
    """`celsius_at_zero` is set for a temperature on a scale whose zero is not absolute."""

    factor: float = 1.0
    dimension: dict[str, float] = field(default_factory=dict)
    celsius_at_zero: float | None = None
    involves_degrees: bool = False

    def times(self, other: Self, power: float = 1) -> "Unit":
        """Within a compound unit, a degree is an interval."""
        return Unit(
            self.factor * other.factor**power,
            combined(self.dimension, other.dimension, power),
            involves_degrees=self.involves_degrees or other.involves_degrees,
        )


def combined(a: dict[str, float], b: dict[str, float], power: float) -> dict[str, float]:
    """The dimension of a × b^power."""
    sums = {base: a.get(base, 0) + power * b.get(base, 0) for base in a | b}
    return {base: _tidy(exponent) for base, exponent in sums.items() if abs(exponent) > 1e-9}


def _tidy(exponent: float) -> float:
    return round(exponent) if abs(exponent - round(exponent)) < 1e-9 else exponent


def si_text(dimension: dict[str, float]) -> str:
    """The coherent SI unit, such as `kg m^-3`; empty for a pure number."""
    powers = sorted(dimension.items(), key=lambda item: (item[1] < 0, item[0]))
    return " ".join(base if power == 1 else f"{base}^{power:g}" for base, power in powers)


def parse_unit(text: str, path: str, of: str = "") -> Unit:
    """`of` names the quantity that has the unit, for a refusal."""
    try:
        return _read(text, _any_word)
    except ValueError as error:
        raise Refusal(
            path,
            f"The unit “{text}”{f' of {of}' if of else ''} cannot be converted: {error}. "
            "Write it as in mg/L or J/(mol K), or keep units as labels.",
        ) from None


@lru_cache(maxsize=1024)
def common_unit(text: str) -> Unit | None:
    """The unit, read without loading Pint. None unless it is made only of common units."""
    try:
        return _read(text, _common_word)
    except ValueError:
        return None


def unit_factor(unit: str, wanted: str) -> float | None:
    """How many of `wanted` a difference of one `unit` is. None unless both are known, and of one kind."""
    try:
        given, other = parse_unit(unit, ""), parse_unit(wanted, "")
    except Refusal:
        return None
    return tidied(given.factor / other.factor) if given.dimension == other.dimension else None


def tidied(factor: float) -> float:
    """The factor without floating-point error: 1000, and not 999.9999999999999."""
    short = round_float_error(factor)
    return short if math.isclose(short, factor, rel_tol=4e-15) else factor


def _read(text: str, named: Callable[[str], Unit]) -> Unit:
    spelt = SUPERSCRIPT.sub(lambda raised: "^" + raised[0].translate(FROM_SUPERSCRIPT), text.strip())
    for variant, usual in SPELLINGS.items():
        spelt = spelt.replace(variant, usual)
    if len(spelt) > LONGEST_UNIT:
        raise ValueError("it is too long")
    try:
        unit = _compound(spelt, named) if spelt not in ("", "-") else Unit()
    except ArithmeticError:
        unit = Unit(math.inf)
    if not 0 < unit.factor < math.inf:
        raise ValueError("its size is out of range")
    return replace(unit, factor=tidied(unit.factor))


def _compound(text: str, named: Callable[[str], Unit]) -> Unit:
    total, sign, units_below, rest = Unit(), 1, 0, text
    while rest := rest.lstrip(" *·⋅×."):
        if rest[0] == "/":
            sign, units_below, rest = -1, 0, rest[1:].lstrip()
        if not (match := FACTOR.match(rest)):
            raise ValueError(f"“{rest or '/'}” is not understood")
        rest = rest[match.end() :]
        if match["number"]:
            total = total.times(Unit(float(match["number"])), sign * float(match["times"] or 1))
            continue
        if match["word"] == text:
            return named(text)
        unit = named(match["word"]) if match["word"] else _compound(match["inner"], named)
        if sign < 0 and (units_below := units_below + 1) > 1:
            raise ValueError("what follows / needs brackets")
        total = total.times(unit, sign * float(match["power"] or 1))
    return total


def _common_word(word: str) -> Unit:
    if word in RATIOS:
        return Unit(RATIOS[word])
    if word.upper() in KINDS_OF_THEIR_OWN:
        return Unit(1.0, {word.upper(): 1})
    if word in ("°C", "Δ°C", "ΔK"):
        return Unit(1.0, {"K": 1}, 0.0 if word == "°C" else None, involves_degrees=True)
    if word in COMMON_UNITS:
        return Unit(*COMMON_UNITS[word])
    raise ValueError(f"“{word}” is not a common unit")


def _any_word(word: str) -> Unit:
    if meanings := AMBIGUOUS.get(word):
        raise ValueError(f"“{word}” can mean {meanings}")
    if word.lower() in PER_TIME:
        return Unit(PER_TIME[word.lower()], {"s": -1})
    try:
        return _common_word(word)
    except ValueError:
        return _from_pint(word)


def _from_pint(word: str) -> Unit:
    import pint

    registry = _registry()
    try:
        name = registry.get_name(ALIASES.get(word, word))
        zero, one, two = (registry.Quantity(float(x), name).to_base_units() for x in range(3))
    except pint.PintError:
        raise ValueError(f"“{word}” is not a known unit") from None
    if any(prefix and unit not in TAKE_A_PREFIX for prefix, unit, _ in registry.parse_unit_name(name)[:1]):
        raise ValueError(f"“{word}” is not a known unit")  # Pint would read it as a “picopint”, or the like
    if not math.isclose(two.magnitude - one.magnitude, one.magnitude - zero.magnitude):
        raise ValueError(f"“{word}” is logarithmic")
    dimension = {SI_SYMBOLS.get(base, base): float(power) for base, power in one.dimensionality.items()}
    if zero.magnitude:
        return replace(_from_pint(f"delta_{name}"), celsius_at_zero=zero.magnitude - ICE_POINT)
    return Unit(one.magnitude, dimension, involves_degrees=name.startswith("delta_"))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
