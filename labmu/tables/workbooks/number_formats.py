"""What a number's format makes of it: a per cent, or a limit such as <1.50."""

import operator
import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import cached_property
from typing import NamedTuple

from labmu.tables.cells import Cell, Percent, ShownLimit
from labmu.tables.numerals import parse_quantity
from labmu.tables.words import Word, word_kind

_COMPARISONS = {
    **{"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge},
    **{"=": operator.eq, "<>": operator.ne, "!=": operator.ne},
}
_CONDITION = re.compile(r"\s*(<=|>=|<>|!=|[<>=])\s*([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)\s*")
_LIMIT_SIGN = re.compile(r"(?<![-=])[<>≤≥＜＞⩽⩾≦≧](?!-+>)")  # not an arrow
_USUAL_SIGNS = str.maketrans("⩽⩾≦≧", "≤≥≤≥")
_MOST_DECIMALS = 30


class Condition(NamedTuple):
    sign: str
    limit: float

    def holds(self, value: float) -> bool:
        return bool(_COMPARISONS[self.sign](value, self.limit))

    @property
    def is_for_negatives(self) -> bool:
        return self.sign in ("<", "<=", "=") and self.limit <= 0 and not self.holds(0)


def parse_condition(text: str) -> Condition | None:
    match = _CONDITION.fullmatch(text[:100])
    return Condition(match[1], float(match[2])) if match else None


class Digits(NamedTuple):
    """With no `most` decimals, as many as the number has. `power` is 2 for per cent, and -3 for thousands."""

    least: int = 0
    most: int | None = None
    power: int = 0
    scientific: bool = False

    def spell(self, value: float) -> str:
        """The number as text, without thousands separators, which could be mistaken for a decimal mark."""
        with localcontext(rounding=ROUND_HALF_UP):
            number = Decimal(f"{value + 0.0:.15g}").scaleb(self.power)
            if self.most is None:
                return f"{number.normalize():f}"
            decimals = min(self.most, _MOST_DECIMALS)
            text = format(number, f"z.{decimals}{'E' if self.scientific and number else 'f'}")
        mantissa, _, exponent = text.partition("E")
        whole, _, fraction = mantissa.partition(".")
        fraction = fraction[: self.least] + fraction[self.least :].rstrip("0")
        return whole + (f".{fraction}" if fraction else "") + (f"E{int(exponent):+03d}" if exponent else "")


@dataclass(frozen=True)
class Section:
    """How the numbers that meet one condition are shown."""

    condition: Condition | None
    before: str
    digits: Digits | None
    after: str

    def text(self, value: float) -> str:
        # A section for negative numbers spells its own sign, and some labs put < there.
        if self.condition and self.condition.is_for_negatives:
            value = abs(value)
        text = self.before + (self.digits.spell(value) if self.digits else "") + self.after
        return " ".join(text.translate(_USUAL_SIGNS).split())

    @cached_property
    def censors(self) -> bool:
        """Whether this section shows a number as a limit.

        Any word in place of the number counts, because laboratories have more words for ND than a list can
        hold.
        """
        if self.digits:
            is_bracket = self.before.strip().endswith("<") and self.after.strip().startswith(">")
            is_marked = _LIMIT_SIGN.search(self.before) or word_kind(self.before) is Word.CENSORED
            return bool(is_marked) and not is_bracket
        text = self.text(0)
        return bool(_LIMIT_SIGN.search(text)) or (any(map(str.isalpha, text)) and not parse_quantity(text))


@dataclass(frozen=True)
class NumberFormat:
    """The first section whose condition holds is used."""

    sections: tuple[Section, ...] = ()
    percent: bool = False

    @property
    def censors(self) -> bool:
        return any(section.censors for section in self.sections)

    def cell(self, value: float) -> Cell:
        for section in self.sections:
            if section.condition is None or section.condition.holds(value):
                if section.censors:
                    return ShownLimit(section.text(value))
                break
        return Percent(float(Decimal(repr(value)) * 100)) if self.percent and abs(value) < 1e300 else value
