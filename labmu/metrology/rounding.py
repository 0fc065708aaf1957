"""Figures as they are reported (GUM 7.2.6). Rounding is decimal, and a half goes away from zero."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, ROUND_UP, Context, Decimal

# Wide enough for any float at any other float's last place.
EXACT = Context(prec=700, rounding=ROUND_HALF_UP)
# Beyond these powers of ten, a row of zeros is harder to read than an exponent.
PLAIN_POWERS = range(-12, 16)


@dataclass(frozen=True)
class Rounding:
    """A laboratory's rule for rounding U: its significant digits, to the nearest or `up` (GUM 7.2.6)."""

    digits: int = 2
    up: bool = False

    def uncertainty(self, U: float) -> str:
        """
        >>> Rounding(1, up=True).uncertainty(0.0901)
        '0.1'
        """
        return _written(self._rounded(U))

    def statement(self, value: float, U: float) -> str:
        """The value goes to the nearest, at the last place of the rounded U.

        >>> Rounding(2, up=True).statement(-9.6349, 0.0991)
        '-9.63 ± 0.10'
        """
        rounded = self._rounded(U)
        return f"{_written(_rounded(value, rounded.adjusted() - self.digits + 1))} ± {_written(rounded)}"

    def interval(self, value: float, low: float, high: float, *, logarithmic: bool = False) -> str:
        """Rounding up moves the ends outwards. Ends that are decades apart keep two digits each.

        >>> Rounding().interval(10, 2.7, 30.6)
        '10 (3 to 31)'
        """
        span = high - low if self.digits > 1 else (high - low) / 2

        def figure(x: float, direction: str) -> str:
            place = last_place(x, 2) if logarithmic else last_place(span, self.digits)
            return _written(_rounded(x, place, direction if self.up else ROUND_HALF_UP))

        return f"{figure(value, ROUND_HALF_UP)} ({figure(low, ROUND_FLOOR)} to {figure(high, ROUND_CEILING)})"

    def _rounded(self, U: float) -> Decimal:
        # Twelve digits, so that floating-point error does not raise 0.30 to 0.31.
        number = Decimal(f"{U:.12g}") if self.up else _decimal(U)
        rounded = Context(prec=self.digits, rounding=ROUND_UP if self.up else ROUND_HALF_UP).plus(number)
        return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - self.digits + 1), context=EXACT)


def statement(value: float, U: float) -> str:
    """U to two significant digits, and the value to the same place.

    >>> statement(9.6349, 0.0996)
    '9.63 ± 0.10'
    """
    return f"{to_place_of(value, U)} ± {significant(U, 2)}"


def significant(x: float, digits: int) -> str:
    """
    >>> significant(0.02, 3)
    '0.0200'
    """
    return _written(_rounded(x, last_place(x, digits))) if x else "0"


def to_place_of(value: float, uncertainty: float, digits: int = 2) -> str:
    """The value, to the place of the uncertainty's last digit. An exact value keeps up to 15 digits.

    >>> to_place_of(50000838.4, 925)
    '50000840'
    """
    if uncertainty == 0:
        return _written(_decimal(value).normalize(EXACT))
    return _written(_rounded(value, last_place(uncertainty, digits)))


def percent(fraction: float, digits: int = 2) -> str:
    return f"{significant(100 * fraction, digits)} %"


def stated_percent(probability: float) -> str:
    """A coverage probability: 95 %, 95.45 %, 99.9937 %."""
    places = max(2, -last_place(100 * (1 - probability), 2)) if probability < 1 else 0
    return f"{_written(_rounded(100 * probability, -places).normalize(EXACT))} %"


def last_place(x: float, digits: int) -> int:
    """The l for which x rounds to c × 10ˡ, where c is a whole number with that many digits."""
    return Context(prec=digits, rounding=ROUND_HALF_UP).plus(_decimal(x)).adjusted() - digits + 1


def numerical_tolerance(u: float, digits: int) -> float:
    """δ = ½ × 10ˡ (JCGM 101 7.9.2)."""
    return float(f"5e{last_place(u, digits) - 1}") if u else 0.0


def _decimal(x: float) -> Decimal:
    """x to fifteen digits, so that 0.12499999999999999, which arithmetic made of 0.125, rounds as 0.125."""
    return Decimal(f"{x:.15g}")


def _rounded(x: float, place: int, direction: str = ROUND_HALF_UP) -> Decimal:
    number = _decimal(x)
    if not number.is_finite():
        return number
    if place <= number.adjusted() - 14:
        number = Decimal(repr(float(x)))
    return number.quantize(Decimal(1).scaleb(place), direction, EXACT)


def _written(number: Decimal) -> str:
    if number.is_zero():
        return f"{number.copy_abs():f}" if number.adjusted() >= 2 * PLAIN_POWERS.start else "0"
    return f"{number:f}" if number.adjusted() in PLAIN_POWERS else f"{number:e}".replace("+", "")
