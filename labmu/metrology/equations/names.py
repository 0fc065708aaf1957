"""A list of equations, and the names that it defines and needs."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from labmu.metrology.equations.parser import parse_equation
from labmu.metrology.equations.tokens import Fault, tokens
from labmu.metrology.equations.tree import Equation
from labmu.refusal import Problem, Refusal

MOST_EQUATIONS = 200
MOST_CHARACTERS = 50_000
MOST_INPUTS = 500
LONGEST_QUOTE = 16


class Names(NamedTuple):
    inputs: list[str]
    defined: list[str]


def names_in(equations: Sequence[str]) -> Names:
    """The names that need an input, and those that the equations define, in order of appearance.

    >>> names_in(["S = (E1 - E2) / 5", "pH = 4 - E1 / S"])
    Names(inputs=['E1', 'E2'], defined=['S', 'pH'])
    """
    parsed = parse_equations(equations)
    defined = [equation.name for equation in parsed]
    used = dict.fromkeys(name for equation in parsed for name in equation.uses)
    inputs = [name for name in used if name not in defined]
    if len(inputs) > MOST_INPUTS:
        raise Refusal("equations", f"A model can have {MOST_INPUTS} inputs at most. Split the budget.")
    return Names(inputs, defined)


def parse_equations(texts: Sequence[str]) -> list[Equation]:
    if len(texts) > MOST_EQUATIONS or sum(map(len, texts)) > MOST_CHARACTERS:
        raise Refusal(
            "equations",
            f"A model can have {MOST_EQUATIONS} equations and {MOST_CHARACTERS:,} characters at most. "
            "Split the budget.",
        )
    equations, problems = [], []
    for index, text in enumerate(texts):
        try:
            equations.append(parse_equation(text))
        except Fault as fault:
            line = f"In equation {index + 1}, at" if len(texts) > 1 else "At"
            piece = "" if "“" in fault.reason else _piece(text, fault.position)
            place = f"{line} character {fault.position + 1}{piece}"
            problems.append(Problem(f"equations.{index}", f"{place}: {fault.reason}"))
        except Refusal as refusal:
            problems.append(Problem(f"equations.{index}", str(refusal)))
    if problems := problems or _problems_of_order(equations):
        raise Refusal.of(problems)
    return equations


def _piece(text: str, position: int) -> str:
    piece = text[position : position + LONGEST_QUOTE].strip()
    more = "…" if text[position + LONGEST_QUOTE :].strip() else ""
    return f", “{piece}{more}”" if piece and piece.isprintable() else ""


def renamed(equation: str, old: str, new: str) -> str:
    """The equation as it was typed, but for one name.

    >>> renamed("y = mean(m) * mean + 1e3*m_2", "mean", "c")
    'y = mean(m) * c + 1e3*m_2'
    """
    for token, following in reversed(list(pairwise(tokens(equation)))):
        if token.kind == "name" and token.text == old and following.text != "(":
            equation = equation[: token.position] + new + equation[token.position + len(old) :]
    return equation


def alike_but_for_case(names: Iterable[str]) -> list[list[str]]:
    """Names that differ only in case, such as rho_a and rho_A.

    Single letters are left out, because t and T are seldom a mistake.
    """
    groups = defaultdict(list)
    for name in names:
        groups[name.casefold()].append(name)
    return [group for folded, group in groups.items() if len(group) > 1 and len(folded) > 1]


def leading_to(equations: Sequence[Equation], names: Iterable[str]) -> set[int]:
    """The equations that these names need."""
    wanted, needed = set(names), set()
    for index, equation in reversed(list(enumerate(equations))):
        if equation.name in wanted:
            needed.add(index)
            wanted.update(equation.uses)
    return needed


def _problems_of_order(equations: Sequence[Equation]) -> list[Problem]:
    names = [equation.name for equation in equations]
    first = {name: index for index, name in reversed(list(enumerate(names)))}
    problems = []
    for index, equation in enumerate(equations):
        if first[equation.name] < index:
            message = f"{equation.name} is defined twice. Give each step a name of its own."
        elif equation.name in equation.uses:
            message = f"{equation.name} is defined by itself. Give the result a name of its own."
        elif early := next((name for name in equation.uses if first.get(name, 0) > index), None):
            message = f"{early} is used before it is defined. Move its equation above this one."
        else:
            continue
        problems.append(Problem(f"equations.{index}", message))
    return problems
