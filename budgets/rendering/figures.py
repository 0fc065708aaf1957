"""Figures, units and coverage factors as they are printed, with a real minus, ∞ and superscripts."""

import math
import re
from decimal import Decimal

from labmu.metrology import rounding
from labmu.metrology.common_units import COMMON_UNITS
from labmu.metrology.coverage import Coverage, t_coverage, whole_dof
from labmu.metrology.model.result import OutputResult
from labmu.metrology.top_down.result import RangeResult

UNDEFINED = "—"
NO_BREAK = "\u00a0"
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# Outside these powers of ten, a reader would have to count zeros.
PLAIN_POWERS = range(-5, 6)


def written(number: Decimal) -> str:
    """A decimal with exactly the digits that it has."""
    power = number.adjusted()
    ends_in_real_digits = power > 0 and int(number.as_tuple().exponent) <= 0
    if not number:
        return f"{abs(number):f}" if power in PLAIN_POWERS else "0"
    if power in PLAIN_POWERS or ends_in_real_digits:
        return f"{number:f}".replace("-", "−")
    return _times_ten_to(f"{number:e}".partition("e")[0], power).replace("-", "−")


def _times_ten_to(mantissa: str, power: int) -> str:
    return f"{mantissa}{NO_BREAK}×{NO_BREAK}10{str(power).translate(SUPERSCRIPTS)}"


def stored(number: float) -> str:
    """A number as it was entered: the shortest digits that read back as the same number."""
    shortest = Decimal(repr(number)).normalize()
    return written(Decimal(int(shortest)) if number == int(number) and abs(number) < 1e12 else shortest)


def plus_minus(value: float, size: float) -> str:
    """Two entered numbers to the same place, as on a certificate: 5.00 ± 0.12. No digit is lost."""
    both = [Decimal(repr(number)).normalize() for number in (value, size)]
    places = -min(int(number.as_tuple().exponent) for number in both)
    if not 0 < places <= 6 or max(abs(value), size) >= 1e12:
        return f"{stored(value)} ± {stored(size)}"
    return " ± ".join(written(Decimal(f"{number:.{places}f}")) for number in both)


def significant(number: float | None, digits: int = 3) -> str:
    """A calculated figure, to so many significant digits."""
    if number is None:
        return UNDEFINED
    rounded = Decimal(rounding.significant(number, digits))
    # The zeros that pad a large number are not digits of it.
    return written(Decimal(f"{rounded:.{digits - 1}e}")) if rounded else "0"


def to_place_of(value: float | None, u: float, digits: int = 3) -> str:
    """An estimate, to the last place of its uncertainty when that has so many significant digits."""
    if value is None:
        return UNDEFINED
    if not u:
        return stored(float(rounding.to_place_of(value, 0)))
    return written(Decimal(rounding.to_place_of(value, u, digits)))


def percent(fraction: float | None, digits: int = 2) -> str:
    return UNDEFINED if fraction is None else f"{significant(100 * fraction, digits)}{NO_BREAK}%"


def stored_percent(fraction: float) -> str:
    """An entered fraction. Moving the point keeps 0.07 from becoming 7.000000000000001 %."""
    return f"{written(Decimal(repr(fraction)).scaleb(2).normalize())}{NO_BREAK}%"


def to_places(number: float | None, places: int) -> str:
    return UNDEFINED if number is None else f"{number:z.{places}f}".replace("-", "−")


def share(fraction: float | None) -> str:
    """A share of a variance. A column of them has one decimal place throughout."""
    if fraction is None:
        return UNDEFINED
    tenths = to_places(100 * fraction, 1)
    return f"{tenths if abs(fraction) < 1000 else significant(100 * fraction)}{NO_BREAK}%"


def coefficient(r: float | None) -> str:
    """A calculated correlation coefficient."""
    return to_places(r, 3)


def probability(fraction: float) -> str:
    """95 %, 95.45 % or 99.9937 %: never rounded up to a certainty."""
    return rounding.stated_percent(fraction).replace(" ", NO_BREAK)


def degrees_of_freedom(dof: float | None) -> str:
    """Rounded down, as they are for k, so that 16.96 is never shown as 17."""
    if dof is None:
        return "∞"
    if dof >= 1001:  # as good as infinite, and its digits would only alarm
        return f">{NO_BREAK}1000"
    steps = 10 if dof < 100 else 1
    return stored(math.floor(dof * steps * (1 + 1e-9)) / steps)


def count(number: int) -> str:
    """Grouped by spaces, since a comma is many labs' decimal mark."""
    return f"{number:,}".replace(",", NO_BREAK) if number > 9999 else str(number)


def counted(number: int, noun: str) -> str:
    return f"{count(number)} {noun}{'s' * (number != 1)}"


def with_unit(figure: str, unit: str) -> str:
    return f"{figure}{NO_BREAK}{unit}" if unit and figure != UNDEFINED else figure


def in_sentence(text: str) -> str:
    """The calculation's own text, with figures such as -1.2e-15 as they are printed."""
    text = re.sub(r"(?<=\d)e([-+]?\d+)", lambda match: _times_ten_to("", int(match[1])), text)
    return re.sub(r"(?<!\w)-(?=\d)", "−", text)


def statement(text: str, unit: str = "") -> str:
    """A result's `statement`, with its unit, which applies to both numbers: (1002.7 ± 1.7) mg/L."""
    return with_unit(in_sentence(f"({text})" if unit else text), unit)


def split_at_point(figure: str) -> tuple[str, str]:
    """The parts before and from the decimal point, or where it would be, for a table to align on."""
    whole = re.match(rf"[−√]?\d+(?:{NO_BREAK}\d{{3}})*", figure)
    point = whole.end() if whole else len(figure)
    return figure[:point], figure[point:]


_POWER = re.compile(r"(?P<word>[^\W\d_]+|\)|10(?=\^))(?P<sign>\^|\*\*)?(?P<power>[-−]?[0-9]{1,2})(?![\w.,])")
# A longer one may have to wrap.
LONGEST_UNBROKEN = 20


def unit_text(unit: str) -> str:
    """kg/m3 as kg/m³, and 1/K as K⁻¹. The 2 of mg O2/L is no power, and stays."""
    if (inverse := unit.removeprefix("1/")) != unit and inverse in (*COMMON_UNITS, "°C"):
        return f"{inverse}⁻¹"
    text = _POWER.sub(_raised, unit)
    return text.replace(" ", NO_BREAK) if len(text) <= LONGEST_UNBROKEN else text


def _raised(match: re.Match[str]) -> str:
    word, power = match["word"], match["power"].replace("−", "-")
    is_usual = power in ("-1", "-2", "-3") or (power in ("2", "3") and word[-1] in "ms")
    if match["sign"] or (word in COMMON_UNITS and is_usual):
        return word + power.translate(SUPERSCRIPTS)
    return match[0]


def coverage_factor(coverage: Coverage, output: OutputResult | RangeResult) -> str:
    return stored(output.k) if coverage.k else significant(output.k)


WITH_FEW_DOF = " With so few, it covers about"


def supported_probability(coverage: Coverage, output: OutputResult | RangeResult) -> float:
    """The stated one, unless the degrees of freedom support over two points less."""
    by_t = t_coverage(output.k, output.dof) if coverage.k and output.dof else 1.0
    return by_t if by_t < output.probability - 0.02 else output.probability


def coverage_sentence(coverage: Coverage, output: OutputResult | RangeResult) -> str:
    k = coverage_factor(coverage, output)
    start = f"The expanded uncertainty is the standard uncertainty times the coverage factor k = {k}"
    covered = f"a coverage probability of {probability(output.probability)}"
    dof = "infinite" if output.dof is None else degrees_of_freedom(output.dof)
    freedom = f"The effective degrees of freedom are {dof}."
    if (supported := supported_probability(coverage, output)) < output.probability:
        freedom += f"{WITH_FEW_DOF} {percent(supported, 2)}."
    if coverage.k and coverage.probability:
        return f"{start}, chosen by the laboratory for {covered}. {freedom}"
    if coverage.k or output.dof is None:
        return f"{start}, which for a normal distribution gives {covered}. {freedom}"
    whole = degrees_of_freedom(whole_dof(output.dof))
    return f"{start}, which for a t distribution with {whole} effective degrees of freedom gives {covered}."
