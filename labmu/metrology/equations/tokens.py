"""An equation's text cut into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from labmu.decimals import FROM_SUPERSCRIPT, SUPERSCRIPT
from labmu.refusal import Refusal

LONGEST_NAME = 60
NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?")
SUBSCRIPT_DIGITS = "₀₁₂₃₄₅₆₇₈₉"
# Word processors and phones put in their own minus, times and divide.
SIGNS = (
    {sign: sign for sign in "+-*/^()="}
    | dict.fromkeys("−–", "-")
    | dict.fromkeys("×·⋅∙∗", "*")
    | dict.fromkeys("÷∕", "/")
)
HINTS = (
    {
        ",": "Write decimals with a point (1.5), and no separator of thousands. A function has one argument.",
        "%": "Write a percentage as a fraction (0.05), or divide by 100.",
        "√": "Write sqrt(x).",
        "°": "Units belong to the inputs: for 20 °C write a name such as t_0, and enter that input as 20 °C "
        "with no uncertainty. For an angle in degrees, multiply by pi / 180.",
        "±": "An uncertainty belongs to an input. Give the figure a name, and state its uncertainty there.",
        ";": "Put each equation on a line of its own.",
    }
    | dict.fromkeys(
        "[]{}", "Use round brackets. For a constant with a unit, write a name and enter that input."
    )
    | {"|": "Write abs(x)."}
)


@dataclass(frozen=True)
class Token:
    kind: Literal["number", "name", "sign", "superscript", "end"]
    text: str
    position: int


class Fault(Refusal):
    """What is wrong at one place of an equation."""

    position: int
    reason: str


def fault(position: int, reason: str) -> Fault:
    found = Fault("", f"At character {position + 1}: {reason}")
    found.position, found.reason = position, reason
    return found


def _starts_name(character: str) -> bool:
    return character.isalpha() or character in "_∆"


def _continues_name(character: str) -> bool:
    return (
        _starts_name(character)
        or character in "0123456789" + SUBSCRIPT_DIGITS
        or unicodedata.category(character) in ("Mn", "Mc")
    )


def is_name(text: str) -> bool:
    return 0 < len(text) <= LONGEST_NAME and _starts_name(text[0]) and all(map(_continues_name, text))


def tokens(text: str) -> Iterator[Token]:
    position = 0
    while position < len(text):
        if text[position].isspace():
            position += 1
        else:
            token, position = _token_at(text, position)
            yield token
    yield Token("end", "", len(text))


def _token_at(text: str, start: int) -> tuple[Token, int]:
    character = text[start]
    if text.startswith("**", start):
        return Token("sign", "^", start), start + 2
    if character in SIGNS:
        return Token("sign", SIGNS[character], start), start + 1
    if match := NUMBER.match(text, start):
        return Token("number", match[0].replace("−", "-"), start), match.end()
    if match := SUPERSCRIPT.match(text, start):
        return Token("superscript", match[0].translate(FROM_SUPERSCRIPT), start), match.end()
    if not _starts_name(character):
        shown = (
            f"“{character}”"
            if character.isprintable()
            else (f"the invisible character U+{ord(character):04X}")
        )
        hint = HINTS.get(character, "Use names, numbers, + - * / ^ and round brackets.")
        raise fault(start, f"{shown} cannot be used in an equation. {hint}")
    end = start + 1
    while end < len(text) and _continues_name(text[end]):
        end += 1
    if end - start > LONGEST_NAME:
        raise fault(start, f"a name can have {LONGEST_NAME} characters at most. Shorten it.")
    return Token("name", text[start:end], start), end
