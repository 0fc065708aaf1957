"""Absolute and relative figures, written so that one cannot pass for the other."""

from dataclasses import dataclass
from typing import Self

from budgets.rendering import figures
from labmu.metrology.top_down.estimate import Basis
from labmu.metrology.top_down.result import RangeResult


@dataclass(frozen=True)
class Sizes:
    """Writes the figures of one basis."""

    unit: str
    relative: bool = False

    @classmethod
    def of(cls, unit: str, basis: Basis) -> Self:
        return cls(unit, basis == "relative")

    @property
    def absolute(self) -> "Sizes":
        return Sizes(self.unit)

    @property
    def heading(self) -> str:
        """What a column or an axis of such figures is in."""
        if self.relative:
            return "% of the result"
        return f"{self.unit} (absolute)" if "%" in self.unit else self.unit

    def bare(self, size: float | None, digits: int = 3) -> str:
        """For under a `heading`."""
        return figures.significant(100 * size if size and self.relative else size, digits)

    def full(self, size: float | None, digits: int = 3) -> str:
        return figures.UNDEFINED if size is None else f"{self.bare(size, digits)} {self.heading}".strip()

    def brief(self, size: float, digits: int = 3) -> str:
        """Where it is plain already what a per cent is of."""
        return figures.percent(size, digits) if self.relative else self.full(size, digits)

    def term(self, size: float | None) -> str:
        """Within a formula, where absolute figures have no unit."""
        return figures.percent(size, 3) if self.relative else figures.significant(size)

    def step(self, size: float | None) -> str:
        """The result of a step, which may be relative to something other than a sample's result."""
        return f"{figures.percent(size, 3)} (relative)" if self.relative else self.full(size)

    def given(self, size: float) -> str:
        """An entered figure, with all its digits and no unit."""
        return figures.stored_percent(size) if self.relative else figures.stored(size)

    def stated(self, size: float) -> str:
        if self.relative:
            return f"{figures.stored_percent(size)} of the result"
        return figures.with_unit(figures.stored(size), self.heading)

    def level(self, value: float) -> str:
        return f"{figures.stored(value)} {self.unit}".strip()


def range_label(part: RangeResult, unit: str) -> str:
    level = Sizes(unit).level
    if part.start is None:
        return "All levels" if part.to is None else f"Up to {level(part.to)}"
    if part.to is None:
        return f"From {level(part.start)}"
    return f"{figures.stored(part.start)} to {level(part.to)}"
