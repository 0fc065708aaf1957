"""Decimal arithmetic, so that numbers keep the digits that people typed."""

import re
from decimal import Decimal

SUPERSCRIPT = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
FROM_SUPERSCRIPT = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")


def as_typed(number: float) -> str:
    """The shortest text that reads back as this very number."""
    return repr(number).removesuffix(".0")


def shift_point(number: float, places: int) -> float:
    """Move the decimal point, as between per cent and fractions, without the floating-point error of 0.07 ×
    100.
    """
    return float(Decimal(repr(number)).scaleb(places))


def difference(high: float, low: float) -> float:
    """`high` − `low`, without the floating-point error of 10.04 − 9.96."""
    return float(Decimal(repr(high)) - Decimal(repr(low)))


def round_float_error(number: float) -> float:
    """The number rounded to twelve digits, so that 0.1 × 3 is 0.3."""
    return float(f"{number:.12g}")
