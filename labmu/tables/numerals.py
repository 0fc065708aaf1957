"""How numbers are spelt: with either decimal mark, digit groups, an exponent and a unit."""

import math
import re
from typing import NamedTuple

from labmu.decimals import FROM_SUPERSCRIPT

_PLAIN_CHARACTERS = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣－", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff")
    | dict.fromkeys("’ʼ", "'")
    | dict(zip("０１２３４５６７８９．，＋％μ", "0123456789.,+%µ", strict=True))
)
# Most cells: no unit, no groups, and not three decimals that could be thousands.
_SIMPLE = re.compile(r"-?(?![1-9]\d{0,2}[.,]\d{3}$)\d{1,20}(?:([.,])\d{1,20})?", re.ASCII)
_POWER_OF_TEN = re.compile(r" ?[x×*·] ?10(?:\^([-+]?[0-9]+)|([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))")
_QUANTITY = re.compile(
    r"(?P<before>[$€£¥] ?)?(?P<numeral>[-+]? ?[.,]?[0-9](?:[0-9.,']| (?=[0-9]))*(?:[eE][-+]?[0-9]+)?)"
    r" *(?P<unit>(?:[^\W\d_]|[%‰°℃$€£¥]|/(?=[^\W\d_]|10+ ?m))[^\t;,<>=±]{0,23})?"
)
_NOT_A_UNIT = re.compile(r"[eE][-+]?$|[x×] ?[0-9]|(?:to|bis|or|and|st|nd|rd|th)\b|.*[0-9]\.[0-9]|(?:\S+ ){3}")


def _grammar(decimal: str, group: str) -> re.Pattern[str]:
    whole = (
        rf"\d+|[1-9]\d{{0,2}}(?P<gap>[{group} '])\d{{3}}(?:(?P=gap)\d{{3}})*"
        rf"|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}(?=[{decimal}]|(?<=,\d{{3}})$)"  # lakh and crore
    )
    fraction = r"\d+|(?:\d{3} )+\d{1,4}"
    mantissa = rf"(?:{whole})(?:[{decimal}](?:{fraction})?)?|[{decimal}](?:{fraction})"
    return re.compile(rf"[-+]? ?(?:{mantissa})(?:[eE][-+]?\d+)?", re.ASCII)


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


class Quantity(NamedTuple):
    """A number's value under each decimal mark (None where it cannot be so read), and its unit."""

    by_point: float | None
    by_comma: float | None
    unit: str | None

    @property
    def mark(self) -> str | None:
        """The decimal mark that this spelling proves."""
        return "," if self.by_point is None else "." if self.by_comma is None else None

    @property
    def is_ambiguous(self) -> bool:
        return self.by_point is not None and self.by_comma is not None and self.by_point != self.by_comma

    def value(self, decimal: str) -> float:
        """The value with `decimal` as the decimal mark, unless the spelling allows only the other mark."""
        by_point, by_comma, _ = self
        value = by_point if by_comma is None or (by_point is not None and decimal == ".") else by_comma
        assert value is not None
        return value


def plain(text: str) -> str:
    """The text with typographic signs and spaces replaced by plain keyboard characters."""
    return (text if text.isascii() else text.translate(_PLAIN_CHARACTERS)).strip()


def parse_simple(text: str) -> Quantity | None:
    """A fast path for most cells, whose spelling is unambiguous."""
    match = _SIMPLE.fullmatch(text)
    if match is None:
        return None
    if match[1] == ",":
        return Quantity(None, float(text.replace(",", ".")), None)
    value = float(text)
    return Quantity(value, None if match[1] else value, None)


def parse_quantity(text: str) -> Quantity | None:
    text = plain(text)
    if "10" in text and ("^" in text or not text.isascii()):
        text = _POWER_OF_TEN.sub(lambda m: "e" + (m[1] or m[2].translate(FROM_SUPERSCRIPT)), text)
    if text.endswith("-") and text[:1].isdigit():  # as SAP writes negative numbers
        text = "-" + text[:-1]
    match = _QUANTITY.fullmatch(text) if len(text) < 400 else None
    if match is None:
        return None
    before, numeral, unit = match.groups()
    if unit and (before or _NOT_A_UNIT.match(unit)):
        return None
    by_point, by_comma = _value(numeral, ".", ","), _value(numeral, ",", ".")
    if by_point is None and by_comma is None:
        return None
    return Quantity(by_point, by_comma, before.strip() if before else unit)


def _value(numeral: str, decimal: str, group: str) -> float | None:
    if not _GRAMMARS[decimal].fullmatch(numeral):
        return None
    value = float(numeral.replace(group, "").replace(" ", "").replace("'", "").replace(",", "."))
    return value if math.isfinite(value) else None


def may_be_several(text: str) -> bool:
    """Whether the text may be several numbers. 101 102 may be two readings or one with its thousands set
    apart. 1 234 and 12 050 are one.
    """
    return re.fullmatch(r"\d{2,3}(?: [1-9]\d\d)+", text) is not None
