"""Translating an R or Suncal expression into LabMU's grammar. Nothing is evaluated."""

import re
from collections.abc import Callable, Iterator, Mapping

from labmu.metrology.equations.operations import FUNCTIONS
from labmu.metrology.equations.parser import DEEPEST, LONGEST_EQUATION
from labmu.refusal import Refusal

NAME = r"(?:[^\W\d]|\.(?!\d))[\w.]*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)L?|(?P<call>{NAME})\s*\(|(?P<name>{NAME})"
    r"|\[(?P<constant>[^][]*)\]|(?P<sign>\*\*|[-+*/^(),])|(?P<other>%[^%\s]{0,4}%|\S)"
)
# By name and number of arguments. Each is an identity.
_CALLS = (
    {(name, 1): f"{name}({{0}})" for name in FUNCTIONS}
    | {(f"arc{name}", 1): f"a{name}({{0}})" for name in ("sin", "cos", "tan")}
    | {
        ("", 1): "({0})",
        ("Abs", 1): "abs({0})",
        ("log", 1): "ln({0})",
        ("log", 2): "(ln({0}) / ln({1}))",
        ("log2", 1): "(ln({0}) / ln(2))",
        ("log1p", 1): "ln(1 + ({0}))",
        ("expm1", 1): "(exp({0}) - 1)",
        ("root", 2): "(({0})^(1 / ({1})))",
        ("sinh", 1): "((exp({0}) - exp(-({0}))) / 2)",
        ("cosh", 1): "((exp({0}) + exp(-({0}))) / 2)",
        ("tanh", 1): "(1 - 2 / (exp(2 * ({0})) + 1))",
    }
)


def respell(text: str, names: Mapping[str, str], constant: Callable[[str], str] | None = None) -> str:
    """Translate one expression.

    `names` maps the file's names to ours; `constant` gives a name to the inside of `[360 deg]`.
    """
    _check_length(text)
    if text.count("(") != text.count(")"):
        raise Refusal("", "The brackets do not match. Correct the expression.")
    tokens = _TOKEN.finditer(text)
    expression, *more = _arguments(tokens, names, constant, 0)
    if more or any(tokens):
        raise Refusal("", "There is an extra comma or bracket. Correct the expression.")
    return expression


def _arguments(
    tokens: Iterator[re.Match[str]],
    names: Mapping[str, str],
    constant: Callable[[str], str] | None,
    depth: int,
) -> list[str]:
    """The translated arguments up to the closing bracket, split at the commas."""
    if depth > DEEPEST:
        raise Refusal("", f"The expression is nested more than {DEEPEST} levels deep. Split it into steps.")
    arguments: list[list[str]] = [[]]
    for token in tokens:
        words = arguments[-1]
        if token[0] == ")":
            break
        if token[0] == ",":
            arguments.append([])
        elif token["call"] or token[0] == "(":
            function = token["call"] or ""
            if all(function != known for known, _ in _CALLS):
                raise Refusal("", f"LabMU has no function “{function}”. Write the expression without it.")
            words.append(_call(function, _arguments(tokens, names, constant, depth + 1)))
        elif name := token["name"]:
            if name not in names and name != "pi":
                raise Refusal("", f"“{name}” is neither an input nor defined before. Give it a value.")
            words.append(names.get(name, name))
        elif token["constant"] and constant:
            words.append(constant(token["constant"]))
        elif token["number"] or token["sign"]:
            words.append(token["number"] or token["sign"].replace("**", "^"))
        else:
            raise Refusal("", f"“{token[0][:60]}” cannot be imported. Write the expression without it.")
    return [re.sub(r"^- ", "-", " ".join(words).replace(" ^ ", "^")) for words in arguments]


def _call(function: str, arguments: list[str]) -> str:
    if not (form := _CALLS.get((function, len(arguments)))):
        raise Refusal("", f"“{function}(…)” cannot take {len(arguments)} arguments. Correct the expression.")
    _check_length(text := form.format(*arguments))
    return text


def _check_length(text: str) -> None:
    if len(text) > LONGEST_EQUATION:
        raise Refusal(
            "", f"An equation can have {LONGEST_EQUATION:,} characters at most. Split it into steps."
        )
