"""The grammar.

equation = name "=" sum
sum      = product {("+" | "-") product}
product  = signed {("*" | "/") signed}
signed   = ("+" | "-") signed | power
power    = atom [superscript | "^" signed]
atom     = number | name | function "(" sum ")" | "(" sum ")"
"""

import math
from collections.abc import Callable
from functools import lru_cache

from labmu.metrology.equations.operations import CONSTANTS, FUNCTIONS, REDUCTIONS
from labmu.metrology.equations.tokens import Token, fault, tokens
from labmu.metrology.equations.tree import Call, Chain, Equation, Group, Name, Negation, Node, Number, Power
from labmu.metrology.schema import did_you_mean
from labmu.refusal import Refusal

LONGEST_EQUATION = 10_000
DEEPEST = 40
RESERVED = {*FUNCTIONS, *CONSTANTS, "log"}


@lru_cache(maxsize=256)
def parse_equation(text: str) -> Equation:
    if len(text) > LONGEST_EQUATION:
        raise Refusal(
            "", f"An equation can have {LONGEST_EQUATION:,} characters at most. Split it into steps."
        )
    return _Parser(text).equation()


class _Parser:
    def __init__(self, text: str) -> None:
        self.ahead = list(tokens(text))[::-1]
        self.uses: dict[str, None] = {}
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.ahead[-1]

    def take(self, *signs: str) -> str | None:
        return self.ahead.pop().text if self.next.kind == "sign" and self.next.text in signs else None

    def equation(self) -> Equation:
        name = self.ahead.pop()
        if name.kind != "name" or not self.take("="):
            position = self.next.position if name.kind == "name" else name.position
            raise fault(position, "an equation starts with one name and =, as in c = m / V.")
        if name.text in RESERVED:
            raise fault(name.position, f"{name.text} is a function or a constant. Choose another name.")
        expression = self.sum()
        if self.next.kind != "end":
            raise self.unexpected()
        return Equation(name.text, expression, tuple(self.uses))

    def sum(self) -> Node:
        return self.chain(self.product, "+", "-")

    def product(self) -> Node:
        return self.chain(self.signed, "*", "/")

    def chain(self, operand: Callable[[], Node], *signs: str) -> Node:
        first, rest = operand(), []
        while sign := self.take(*signs):
            rest.append((sign, operand()))
        return Chain(first, tuple(rest)) if rest else first

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > DEEPEST:
            raise fault(
                self.next.position, f"this is nested more than {DEEPEST} levels deep. Split it into steps."
            )
        sign = self.take("+", "-")
        node = self.signed() if sign else self.power()
        self.depth -= 1
        return Negation(node) if sign == "-" else node

    def power(self) -> Node:
        base = self.atom()
        if self.next.kind == "superscript":
            token = self.ahead.pop()
            exponent = _number(token.text.lstrip("+-"), token.position)
            return Power(base, Negation(exponent) if token.text[0] == "-" else exponent)
        return Power(base, self.signed()) if self.take("^") else base

    def atom(self) -> Node:
        if self.next.text == "(":
            return Group(self.bracketed())
        token = self.ahead.pop()
        if token.kind == "number":
            return _number(token.text, token.position)
        if token.kind == "name":
            return self.word(token)
        place = "at the end" if token.kind == "end" else f"before “{token.text}”"
        raise fault(token.position, f"a name or a number is missing {place}.")

    def word(self, token: Token) -> Node:
        word, called = token.text, self.next.text == "("
        if word == "log" or (called and word.lower() in ("log", "lg")):
            raise fault(
                token.position, "log means ln in some programs and log10 in others. Write ln or log10."
            )
        if word in FUNCTIONS:
            if not called:
                raise fault(token.position, f"{word} is a function. Write {word}(x), or use another name.")
            return Call(word, self.bracketed())
        if called and word in REDUCTIONS:
            return Call(word, self.bracketed())
        if called:
            known = [*FUNCTIONS, *REDUCTIONS]
            hint = did_you_mean(word, known) if len(word) > 1 else ""
            hint = hint or f" The functions are {', '.join(known)}."
            raise fault(token.position, f"{word} is not a function. To multiply, write {word} * (…).{hint}")
        if word in CONSTANTS:
            return Number("π", CONSTANTS[word])
        self.uses[word] = None
        return Name(word)

    def bracketed(self) -> Node:
        opening = self.ahead.pop()
        body = self.sum()
        if self.take(")"):
            return body
        if self.next.kind == "end":
            raise fault(opening.position, "this bracket is never closed. Add a ).")
        raise self.unexpected()

    def unexpected(self) -> Refusal:
        """What is wrong with a token that follows a complete expression."""
        token = self.next
        if token.text == ")":
            return fault(token.position, "this bracket was never opened. Remove it, or add a (.")
        if token.text == "=":
            return fault(token.position, "there is a second =. Put each equation on a line of its own.")
        if token.text == "^" or token.kind == "superscript":
            return fault(token.position, "a power of a power needs brackets, as in (x²)^3.")
        return fault(
            token.position,
            f"a sign is missing before “{token.text}”. To multiply, write *, as in 2 * x. "
            "A name has no spaces, and units belong to the inputs.",
        )


def _number(text: str, position: int) -> Number:
    value = float(text)
    if math.isinf(value) or (value == 0 and text.lower().partition("e")[0].strip("0.")):
        raise fault(position, "this number is too large or too small to calculate with. Use another unit.")
    return Number(text, value)
