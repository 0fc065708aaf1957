"""The Uncertainty Machine's distribution codes, each as a value (the expectation) and a component."""

import math
import re

from labmu.decimals import difference
from labmu.importers.draft import Data, Draft, number
from labmu.metrology.distributions import StudentT
from labmu.metrology.statistics import mean
from labmu.refusal import Refusal

_BY_SD = {"7": "normal", "9": "rectangular", "16": "rectangular", "13": "triangular", "23": "lognormal"}
_BY_LIMITS = {"10": "rectangular", "17": "rectangular", "14": "triangular"}
_PARAMETERS = (
    dict.fromkeys(_BY_SD, ("mean", "sd"))
    | dict.fromkeys(_BY_LIMITS, ("left", "right"))
    | {
        "8": ("mean", "sd", "left", "right"),
        "11": ("mean", "sd", "dof"),
        "12": ("centre", "scale", "dof"),
        "15": ("left", "mode", "right"),
        "20": ("value",),
    }
)


def estimate_of(name: str, text: str, draft: Draft) -> Data:
    """An input's value and component, from `text` of the form `code;parameters`."""
    code, _, rest = map(str.strip, text.partition(";"))
    if code == "24":
        samples = [number(word, "A sample value") for word in re.split(r"[;,\s]+", rest) if word]
        if len(samples) < 2:
            raise Refusal("", "This input needs at least 2 sample values. Add some.")
        return _input(mean(samples), "resampled", samples=samples)
    values = _parameters(code, rest.rstrip("; ").split(";"))
    if code in _BY_SD:
        return _input(values[0], _BY_SD[code], u=values[1])
    if code in _BY_LIMITS:
        left, right = values
        return _input(difference(right, -left) / 2, _BY_LIMITS[code], half_width=difference(right, left) / 2)
    if code == "8":
        draft.note(f"The value of {name} is the mean of its normal distribution after truncation.")
        return _truncated(*values)
    if code == "11":
        return _input(values[0], "t", sd=values[1], dof=values[2])
    if code == "12":
        centre, scale, dof = values
        if dof > 2:
            return _input(centre, "t", sd=scale * StudentT(dof).sd, dof=dof)
        draft.note(f"{name} has no standard deviation at {dof:g} degrees of freedom, so its u is its scale.")
        return _input(centre, "t", u=scale, dof=dof)
    if code == "15":
        left, mode, right = values
        draft.note(f"The value of {name} is the mean of its triangle, not its mode.")
        sides = {"below": difference(mode, left), "above": difference(right, mode)}
        return _input(mean(values), "asymmetric-triangular", **sides)
    return {"value": values[0]}


def _parameters(code: str, words: list[str]) -> list[float]:
    if not (keys := _PARAMETERS.get(code)):
        raise Refusal(
            "",
            f"Distribution code “{code[:20]}” cannot be imported. Choose another distribution for it, or "
            "enter this budget by hand.",
        )
    if len(words) != len(keys):
        raise Refusal(
            "", f"Code {code} takes {', '.join(keys)}, but has {len(words)} parameters. Correct it."
        )
    values = {
        key: number(word, f"Its {key}", infinite=code == "8" and key in ("left", "right"))
        for key, word in zip(keys, words, strict=True)
    }
    limits = [values[key] for key in ("left", "mode", "right") if key in values]
    if limits != sorted(limits):
        raise Refusal("", "The limits are in the wrong order. Give them from lowest to highest.")
    return list(values.values())


def _truncated(centre: float, sd: float, left: float, right: float) -> Data:
    from scipy.stats import truncnorm  # slow to import

    if sd <= 0 or left == right:
        raise Refusal("", "A truncated normal needs an sd above 0 and two different limits. Correct it.")
    value = centre + sd * float(truncnorm.mean((left - centre) / sd, (right - centre) / sd))
    distances = {"below": value - left, "above": right - value}
    cuts = {key: distance for key, distance in distances.items() if not math.isinf(distance)}
    return _input(value, "truncated-normal" if cuts else "normal", u=sd, **cuts)


def _input(value: float, distribution: str, **size: float | list[float]) -> Data:
    return {"value": value, "components": [{"distribution": distribution, **size}]}
