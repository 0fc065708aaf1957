"""A spreadsheet's distribution and divisor as a component's size. The two must agree."""

import math
import re
from typing import NamedTuple

from labmu.importers.draft import Data, Draft
from labmu.refusal import Refusal

_SPELLINGS = {
    "rectangular": r"rect|uniform|rechteck|r$",
    "triangular": r"tri|dreieck",
    "u-shaped": r"u[- ]?(shape|dist|förmig)|arc ?sin|u$",
    "t": r"student|t[- ]dist|t( ?\(|$)",
    "normal": r"norm|gauss|n( ?\(|$)",
}
# The squares of the divisors of a half-width (GUM 4.3.7, 4.3.9, H.1.3.4).
_SQUARES = {"rectangular": 3, "triangular": 6, "u-shaped": 2}
_NUMBER = r"[0-9]{1,9}(?:\.[0-9]{1,20})?"
_DIVISOR = re.compile(
    rf"(?:k?=)?(?:(?P<plain>{_NUMBER})|(?:(?P<times>{_NUMBER})[*×·x]?)?(?:√|sqrt|root|wurzel)\(?(?P<root>{_NUMBER})\)?)"
)


class _Divisor(NamedTuple):
    value: float
    is_root: bool
    decimals: int

    def is_root_of(self, square: int) -> bool:
        """Whether the divisor is √`square`, to the digits written: 1.73 is √3, but 2 is not."""
        tolerance = 10.0**-self.decimals if self.decimals > 1 else 0.05 if self.decimals else 0
        return abs(self.value - math.sqrt(square)) < max(tolerance, 1e-9)


def size_of(size: float, distribution: str, divisor: str, dof: float | None, name: str, draft: Draft) -> Data:
    shape = shape_of(distribution)
    divisors = [_divisor(text) for text in (divisor, _stated_k(distribution)) if text]
    if not divisors:
        if shape in _SQUARES:
            return {"distribution": shape, "half_width": size}
        raise Refusal(
            "", "This source needs a divisor: 1 for a standard uncertainty, or the certificate’s k, often 2."
        )
    by = divisors[0]
    if by.value != divisors[-1].value:
        raise Refusal("", f"The divisor {divisor} contradicts “{distribution}”. Correct one of them.")
    implied = None if "k" in divisor.lower() else _implied(by, dof)
    if not shape:
        shape = implied or "normal"
        draft.note(
            f"“{name}” has no distribution. From its divisor, the distribution is assumed to be {shape}."
        )
    if shape in _SQUARES:
        square = _SQUARES[shape]
        if not (fits := [s for s in (square, 4 * square) if by.is_root_of(s)]):
            raise Refusal(
                "",
                f"The divisor {divisor} contradicts the {shape} distribution, whose divisor is √{square}. "
                "Correct one of them; a standard uncertainty is “normal” with divisor 1.",
            )
        if not math.isclose(by.value, math.sqrt(fits[0])):
            draft.note(f"The divisor {divisor} is taken as exactly √{fits[0]}.")
        if fits[0] != square:
            draft.note(
                f"The divisor shows that the value of “{name}” is a full width. Half of it is the ± size."
            )
        return {"distribution": shape, "half_width": size if fits[0] == square else size / 2}
    if implied and (by.is_root or not dof):
        raise Refusal(
            "",
            f"The divisor {divisor} is that of a {implied} distribution, and contradicts “{distribution}”. "
            "Correct one of them. For √n of n readings, give n − 1 degrees of freedom.",
        )
    return {"distribution": shape} | ({"u": size} if by.value == 1 else {"U": size, "k": by.value})


def shape_of(text: str) -> str | None:
    if not text:
        return None
    shape = next((name for name, pattern in _SPELLINGS.items() if re.match(pattern, text.lower())), None)
    if not shape:
        raise Refusal("", f"The distribution “{text[:40]}” is not known. Write {', '.join(_SPELLINGS)}.")
    return shape


def _stated_k(distribution: str) -> str:
    match = re.search(r"k ?= ?([\d.,]*\d)|(\d[\d.,]*) ?(?:σ|sigma|s\b)", distribution.lower()[:100])
    return match[1] or match[2] if match else ""


def _implied(by: _Divisor, dof: float | None) -> str | None:
    for shape, square in _SQUARES.items():
        for candidate in (square, 4 * square) if shape == "rectangular" else (square,):
            if by.is_root_of(candidate) and dof != candidate - 1:
                return shape
    return None


def _divisor(text: str) -> _Divisor:
    match = _DIVISOR.fullmatch("".join(text.lower().replace(",", ".").split()))
    if match and match["plain"] and float(match["plain"]):
        return _Divisor(float(match["plain"]), False, len(match["plain"].partition(".")[2].rstrip("0")))
    if match and (value := float(match["times"] or 1) * math.sqrt(float(match["root"] or 0))):
        return _Divisor(value, True, 0)
    raise Refusal("", f"The divisor “{text[:40]}” is not a number above 0. Write it as 2, k=2, √3 or 1.73.")
