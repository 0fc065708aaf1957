"""The base classes and field types of documents and results."""

import difflib
import math
import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from labmu.refusal import Problem, Refusal

# Variances, and the fourth powers in Welch–Satterthwaite, must stay within floating point.
LARGEST = 1e100
DAMAGED = re.compile(r"[\x00\ud800-\udfff]")


def _within_range(number: float) -> float:
    if abs(number) > LARGEST:
        raise Refusal("", f"{number:g} is too large to calculate with. Use a larger unit.")
    return number


def _storable(text: str) -> str:
    if DAMAGED.search(text):
        raise Refusal("", "This text holds a damaged or null character. Type it again.")
    return text


def _whole(number: object) -> object:
    """`1e6` is a float in JSON, and a whole number to its author."""
    return int(number) if isinstance(number, float) and number.is_integer() else number


Number = Annotated[float, Field(strict=True, allow_inf_nan=False), AfterValidator(_within_range)]
Positive = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=0), AfterValidator(_within_range)]
NotNegative = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0), AfterValidator(_within_range)]
Text = Annotated[str, Field(strict=True), AfterValidator(_storable)]
Flag = Annotated[bool, Field(strict=True)]
WHOLE = BeforeValidator(_whole)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence, with its leading space, that offers the nearest known word; or nothing."""
    by_fold = {candidate.casefold(): candidate for candidate in known}
    nearest = difflib.get_close_matches(word.casefold(), by_fold, n=1)
    return f" Did you mean “{by_fold[nearest[0]]}”?" if nearest else ""


def whole_number(digits: str) -> int | float:
    """Python refuses to read thousands of digits as an int. As a float they are refused by field."""
    return int(digits) if len(digits) < 100 else float(digits)


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            name = key.encode(errors="replace").decode()
            raise Refusal(name, f"The key “{name}” appears twice in one place. Keep one of them.")
        data[key] = value
    return data


@cache
def _keys(part: type[BaseModel]) -> list[str]:
    return [field.alias or name for name, field in part.model_fields.items()]


class Part(BaseModel):
    """A part of a document. Unknown keys are refused, and a key that is null counts as left out."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if type(data) is cls or not isinstance(data, Mapping):
            return data
        known = _keys(cls)
        if unknown := [str(key) for key in data if key not in known]:
            listing = f" The keys here are {', '.join(known)}."
            raise Refusal.of(
                Problem(key, f"“{key}” is not a known key.{did_you_mean(key, known) or listing}")
                for key in unknown
            )
        return {key: value for key, value in data.items() if value is not None}


class Figures(BaseModel):
    """A part of a result. JSON has no infinity or NaN, so such a figure is None from the start."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _finite_or_none(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        return {k: None if isinstance(v, float) and not math.isfinite(v) else v for k, v in data.items()}

    def as_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", by_alias=True)
