"""A Suncal input, with its readings and its uncertainty components."""

import math
import re

from scipy import special

from labmu.importers.draft import Data, Draft, about, number
from labmu.importers.suncal_units import converted, factor, quantity, unit_of
from labmu.importers.suncal_yaml import entries, note_others, text_of
from labmu.metrology.statistics import mean, sd
from labmu.refusal import Refusal

_INPUT_KEYS = ("name", "mean", "units", "desc", "description", "typea", "numnewmeas", "uncerts")
_COMPONENT_KEYS = ("name", "desc", "description", "dist", "degf", "df", "units")
_SPREAD_KEYS = ("std", "unc", "k", "conf")
_LIMITS = {"uniform": "rectangular", "triangular": "triangular", "arcsine": "u-shaped"}
_KEYS = (
    dict.fromkeys(("normal", "t"), _SPREAD_KEYS)
    | dict.fromkeys((*_LIMITS, "resolution"), ("a",))
    | {"curvtrap": ("a", "d")}
)
_FRACTIONS = {"%": 100, "ppm": 1e6, "ppb": 1e9}


def input_of(entry: Data, name: str, draft: Draft) -> Data:
    note_others(entry, _INPUT_KEYS, name, draft)
    unit = unit_of(text_of(entry, "units"))
    readings = entry.get("typea") or []
    readings = readings if isinstance(readings, list) else [readings]
    figures = [quantity(reading, "A reading in typea") for reading in readings]
    stated = None if readings and entry.get("mean") is None else quantity(entry.get("mean"), "Its mean")
    unit = unit or (stated or figures[0])[1]
    values = [converted(value, own or unit, unit) for value, own in figures]
    nominal = converted(stated[0], stated[1] or unit, unit) if stated else mean(values)
    value = mean(values) if values else nominal
    if not math.isclose(value, nominal):
        draft.note(f"The value of {name} is the mean of its readings, {value:g}, not the stated {nominal:g}.")
    data: Data = {"name": name, "unit": unit, "description": text_of(entry, "desc", "description")}
    data |= _type_a(values, entry, name, draft) if len(values) > 1 else {"value": value}
    components = []
    for place, component in enumerate(entries(entry.get("uncerts"), "uncerts"), 1):
        with about(f"component “{text_of(component, 'name')[:60] or place}”"):
            components.append(_component(component, value, unit, draft))
    return {**data, "components": [*data.get("components", ()), *components]}


def _type_a(readings: list[float], entry: Data, name: str, draft: Draft) -> Data:
    """The Type A evaluation of the readings.

    `numnewmeas` is the number of readings that a result averages (GUM 4.2.4).
    """
    n = len(readings)
    averaged = number(entry["numnewmeas"], "numnewmeas") if entry.get("numnewmeas") else n
    if averaged < 1 or averaged % 1:
        raise Refusal("", "numnewmeas must be a whole number of 1 or more. Correct it.")
    draft.note(f"The {n} readings of {name} are taken as independent, and give s/√{averaged:g}.")
    if averaged in (1, n):
        return {"observations": readings, "type_a": "mean" if averaged == n else "single"}
    draft.note(f"The mean and s of {name} were imported, but not its single readings.")
    component = {"name": "readings", "type": "A", "u": sd(readings) / math.sqrt(averaged), "dof": n - 1}
    return {"value": mean(readings), "components": [component]}


def _component(entry: Data, value: float, unit: str, draft: Draft) -> Data:
    dist = text_of(entry, "dist").lower() or "normal"
    if dist not in _KEYS:
        raise Refusal("", f"The distribution “{dist[:40]}” cannot be imported. Use {', '.join(_KEYS)}.")
    if others := [key for key in entry if key not in (*_COMPONENT_KEYS, *_KEYS[dist]) and entry[key]]:
        raise Refusal(
            "", f"“{others[0][:40]}” cannot be imported. State {dist} by {', '.join(_KEYS[dist])} alone."
        )
    sized = [key for key in ("std", "unc", "a", "d") if entry.get(key)]
    figures = {key: quantity(entry[key], f"Its {key}") for key in sized}
    relative = all(suffix in _FRACTIONS for _, suffix in figures.values())
    sizes = {}
    for key, (size, suffix) in figures.items():
        if suffix in _FRACTIONS:
            sizes[key] = size / _FRACTIONS[suffix] * (1 if relative else abs(value))
        elif re.match(r"%|pp[mb]|[-+]", suffix):
            raise Refusal("", f"“{entry[key][:60]}” cannot be imported. Give one number, or one per cent.")
        else:
            sizes[key] = size * factor(suffix or unit_of(text_of(entry, "units")) or unit, unit)
    dof = _dof(entry)
    if dist == "normal" and dof:
        draft.note("A normal component with degrees of freedom is simulated as Student’s t.")
    words = {"name": text_of(entry, "name"), "source": text_of(entry, "desc", "description")}
    return {**words, "relative": relative, "dof": dof, **_size(dist, sizes, entry, dof)}


def _dof(entry: Data) -> float | None:
    stated = {number(entry[key], key, infinite=True) for key in ("degf", "df") if entry.get(key)} - {math.inf}
    if len(stated) > 1:
        raise Refusal("", "Its degf and df differ. Keep one of them.")
    return next(iter(stated), None)


def _size(dist: str, sizes: dict[str, float], entry: Data, dof: float | None) -> Data:
    if dist in ("normal", "t"):
        if len(sizes) != 1:
            raise Refusal("", "The component needs either std or unc. State one of them.")
        (size,) = sizes.values()
        k = _coverage_factor(entry, dof) if "unc" in sizes else 1
        if dist == "t" and dof:
            return {"distribution": "t", "sd": size / k}
        return {"u": size} if k == 1 else {"U": size, "k": k}
    if missing := [key for key in _KEYS[dist] if key not in sizes]:
        raise Refusal("", f"The {dist} distribution needs “{missing[0]}”. State it.")
    if dist == "resolution":
        return {"resolution": sizes["a"]}
    if dist == "curvtrap":
        if not 0 <= sizes["d"] <= sizes["a"]:
            raise Refusal("", "Its d must lie between 0 and a. Correct it.")
        spread = math.hypot(sizes["a"] / math.sqrt(3), sizes["d"] / 3)  # JCGM 101 6.4.3.3
        return {"distribution": "curvilinear-trapezoid", "sd": spread, "d": sizes["d"]}
    return {"distribution": _LIMITS[dist], "half_width": sizes["a"]}


def _coverage_factor(entry: Data, dof: float | None) -> float:
    factors = [number(entry["k"], "Its k")] if entry.get("k") else []
    if entry.get("conf"):
        level, suffix = quantity(entry["conf"], "Its conf")
        p = level / 100 if suffix == "%" or level >= 50 else level
        if not 0 < p < 1 or suffix not in ("", "%"):
            raise Refusal("", "Its conf must be a probability. Write it as 0.95 or 95%.")
        factors.append(float(special.stdtrit(dof, (1 + p) / 2) if dof else special.ndtri((1 + p) / 2)))
    if not factors or not factors[0] > 0:
        raise Refusal("", "unc needs its k, above 0, or its conf. State one.")
    if not math.isclose(factors[0], factors[-1], rel_tol=0.005):
        raise Refusal("", f"Its k is {factors[0]:g}, but its conf gives {factors[-1]:.3g}. Keep one of them.")
    return factors[0]
