"""The one way in which LabMU says no to bad input, on pages, in the API and on the command line."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Self

__all__ = ["Problem", "Refusal"]


@dataclass(frozen=True)
class Problem:
    """What is wrong and how to correct it. `field` is a dotted path, such as `inputs.2.components.0.u`."""

    field: str
    message: str


class Refusal(ValueError):
    """Input that cannot be used as it is."""

    def __init__(self, field: str, message: str, *more: Problem) -> None:
        self.problems = (Problem(field, message), *more)
        super().__init__(field, message, *more)

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> Self:
        first, *more = problems
        return cls(first.field, first.message, *more)

    def __str__(self) -> str:
        return "\n".join(f"{p.field}: {p.message}" if p.field else p.message for p in self.problems)

    def as_json(self) -> dict[str, list[dict[str, str]]]:
        return {"errors": [{"field": p.field, "message": p.message} for p in self.problems]}


@contextmanager
def within(path: str) -> Iterator[None]:
    """Put this path in front of the field of any refusal that is raised inside the block."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal.of(
            Problem(f"{path}.{p.field}" if p.field else path, p.message) for p in refusal.problems
        ) from None
