"""A design of tubes or wells, and a combination of positives, as labs write them."""

import re
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from labmu.metrology.schema import Part, Text
from labmu.refusal import Refusal


class Level(NamedTuple):
    """One dilution: a number of tubes, each with this amount of sample."""

    tubes: int
    amount: float


Design = tuple[Level, ...]
DesignName = Literal["5-tube", "3-tube", "3-tube-food", "10-tube", "51-well", "97-well", "own"]
PRESETS: dict[str, Design] = {
    "5-tube": (Level(5, 10), Level(5, 1), Level(5, 0.1)),
    "3-tube": (Level(3, 10), Level(3, 1), Level(3, 0.1)),
    "3-tube-food": (Level(3, 0.1), Level(3, 0.01), Level(3, 0.001)),
    "10-tube": (Level(10, 10),),
    "51-well": (Level(51, 100 / 51),),
    # Effective volumes: with 0.186 mL in a small well, the range would end at 2081 and not at 2420.
    "97-well": (Level(49, 1.9), Level(48, 0.16)),
}
MOST_LEVELS = 24
_LEVEL = re.compile(r"([1-9]\d{0,5})\s*[x×*]\s*(\d*[.,]?\d+(?:e-?\d{1,2})?)", re.IGNORECASE)

# A cell that is mostly a number, but may be TNTC or 5-2-0.
Written = Annotated[Text, BeforeValidator(lambda cell: str(cell) if type(cell) in (int, float) else cell)]
Factor = Annotated[float, Field(strict=True, ge=1e-12, le=1e12)]


class DesignSettings(Part):
    design: DesignName = "5-tube"
    own_design: Text = ""

    @property
    def levels(self) -> Design:
        return design_of(self.design, self.own_design)

    @model_validator(mode="after")
    def _has_a_design(self) -> Self:
        design_of(self.design, self.own_design)
        return self


def design_of(name: str, own: str) -> Design:
    if name != "own":
        if own.strip():
            raise Refusal("own_design", "Choose “Our own” as the design, or leave this empty.")
        return PRESETS[name]
    design = tuple(map(_level, re.split(r"[;\n]|, ", own.strip().rstrip(";"))))
    if len(design) > MOST_LEVELS or sum(level.tubes for level in design) < 2:
        raise Refusal("own_design", f"A design needs two tubes or more, in {MOST_LEVELS} dilutions at most.")
    return design


def _level(text: str) -> Level:
    match = _LEVEL.fullmatch(text.strip())
    if not match or not 1e-15 <= (amount := float(match[2].replace(",", "."))) <= 1e6:
        raise Refusal(
            "own_design", "Write each dilution as tubes × amount, without a unit: 5 x 10; 5 x 1; 5 x 0.1."
        )
    return Level(int(match[1]), amount)


def combination(text: str, design: Design) -> tuple[int, ...]:
    """The positives at each dilution, from 5-2-0, 5/2/0, 5 2 0 or 520."""
    parts = re.split(r"\s*[-–−/,;:]\s*|\s+", text.strip())
    if len(parts) == 1 < len(design) and all(level.tubes < 10 for level in design):
        parts = list(parts[0])
    full = "-".join(str(level.tubes) for level in design)
    if len(parts) != len(design) or not all(re.fullmatch(r"[0-9]{1,6}", part) for part in parts):
        raise Refusal(
            "positive",
            f"“{text}” does not fit the design. Give the positives at each dilution, such as {full}. "
            "If Excel made a date of it, format the column as text.",
        )
    if any(int(part) > level.tubes for part, level in zip(parts, design, strict=True)):
        raise Refusal(
            "positive", f"“{text}” has more positives than tubes ({full}). Correct it or the design."
        )
    return tuple(map(int, parts))


def unit_of(counted: str, per: float, amount_unit: str) -> str:
    return f"{counted}/{amount_unit}" if per == 1 else f"{counted}/{per:g} {amount_unit}"
