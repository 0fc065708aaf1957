"""What a user can say about a file, and the questions that ask for it."""

from dataclasses import dataclass
from typing import Any

from labmu.refusal import Problem, Refusal

DECIMALS = {".": ".", "point": ".", ",": ",", "comma": ","}
DATE_ORDERS = ("dmy", "mdy", "ymd")
LAYOUTS = ("auto", "plain")
SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": ""}


@dataclass(frozen=True)
class ReadOptions:
    """Options for reading a file.

    An option that is None is detected from the file. `header_row` counts from 1, and 0 means no header.

    `layout="auto"` turns an instrument's blocks and groups of columns into one long table, unless
    `header_row` is given. With `"plain"` or None, the file is read as one table, as it stands.
    """

    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    layout: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, *DECIMALS):
            raise Refusal("decimal", "The decimal mark is “point” or “comma”. Give one of them.")
        if self.date_order not in (None, *DATE_ORDERS):
            raise Refusal("date_order", "The date order is “dmy”, “mdy” or “ymd”. Give one of them.")
        if self.separator not in (None, *SEPARATORS) and not _is_sign(self.separator or ""):
            raise Refusal("separator", f"Give the separator as one character, or as {', '.join(SEPARATORS)}.")
        if self.header_row is not None and (not isinstance(self.header_row, int) or self.header_row < 0):
            raise Refusal("header_row", "Give the header's row as a whole number, or 0 if there is none.")
        if self.layout not in (None, *LAYOUTS):
            raise Refusal("layout", "The layout is “auto” or “plain”. Give one of them.")


def _is_sign(text: str) -> bool:
    return len(text) == 1 and not text.isalnum() and text not in '"\r\n\0'


@dataclass(frozen=True)
class Question:
    """`option` is the field of `ReadOptions` that takes the answer. A choice is (value, label)."""

    option: str
    question: str
    choices: list[tuple[str, str]]

    def as_problem(self) -> Problem:
        answers = " or ".join(
            f"“{value}”" if value == label else f"“{value}” ({label})" for value, label in self.choices
        )
        flag = f" (--{self.option.replace('_', '-')})" if hasattr(ReadOptions, self.option) else ""
        return Problem(self.option, f"{self.question} Set {self.option}{flag} to {answers}.")


class Ambiguity(Refusal):
    """The file can be read in more than one way, and nothing in it says which."""

    def __init__(self, questions: list[Question]) -> None:
        first, *more = (question.as_problem() for question in questions)
        super().__init__(first.field, first.message, *more)
        self.questions = questions

    def __reduce__(self) -> tuple[Any, ...]:
        return Ambiguity, (self.questions,)
