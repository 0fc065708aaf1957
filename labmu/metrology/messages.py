"""Pydantic's validation errors, rewritten in plain words."""

import re
from collections.abc import Iterator

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from labmu.metrology.schema import did_you_mean
from labmu.refusal import Problem, Refusal

WANTED = {
    "int_type": "a whole number",
    "float_type": "a number",
    "string_type": "text",
    "bool_type": "true or false",
    "list_type": "a list",
    "model_type": "a set of keys and values",
}
BOUNDS = {
    "greater_than": ("gt", "greater than {}"),
    "greater_than_equal": ("ge", "{} or more"),
    "less_than": ("lt", "less than {}"),
    "less_than_equal": ("le", "{} or less"),
}


def refusal_from(error: ValidationError) -> Refusal:
    return Refusal.of(problem for details in error.errors() for problem in _problems(details))


def _problems(details: ErrorDetails) -> Iterator[Problem]:
    path = [str(step) for step in details["loc"]]
    cause = details.get("ctx", {}).get("error")
    if isinstance(cause, Refusal):
        for problem in cause.problems:
            yield Problem(".".join(filter(None, [*path, problem.field])), problem.message)
    else:
        yield Problem(".".join(path), _message(details))


def _message(details: ErrorDetails) -> str:
    kind, given, context = details["type"], details["input"], details.get("ctx", {})
    subject = _subject(details["loc"])
    if kind in WANTED:
        return f"{subject} must be {WANTED[kind]}, not {shown(given)}.{_hint(kind, given)}"
    if kind in BOUNDS:
        key, words = BOUNDS[kind]
        return f"{subject} must be {words.format(f'{context[key]:g}')}, not {shown(given)}."
    match kind:
        case "missing":
            return f"{subject} is missing. Add it."
        case "finite_number":
            hint = " For infinite degrees of freedom, leave it out." if details["loc"][-1] == "dof" else ""
            return f"{subject} must be a finite number.{hint}"
        case "literal_error":
            choices = re.findall(r"'([^']*)'", context["expected"])
            hint = did_you_mean(given, choices) if isinstance(given, str) else ""
            return f"{subject} must be {' or '.join(map(shown, choices))}, not {shown(given)}.{hint}"
        case "too_short":
            return f"{subject} has too few entries. It needs at least {context['min_length']}."
        case "too_long":
            return f"{subject} has too many entries. It can hold {context['max_length']:,}."
    return f"{subject} cannot be read. Check it against the document format."


def _subject(location: tuple[int | str, ...]) -> str:
    match location:
        case (*_, str(key), int(position)):
            return f"Entry {position + 1} of {key}"
        case (*_, str(key)):
            return f"“{key}”"
    return "This entry"


def shown(given: object) -> str:
    """A value as a message quotes it: briefly, and in the document's own notation."""
    match given:
        case None:
            return "empty"
        case bool():
            return str(given).lower()
        case int() if abs(given) >= 10**30:
            return "one so large"
        case int() | float():
            return str(given).removesuffix(".0")
        case str():
            text = given if len(given) <= 40 else f"{given[:40]}…"
            return f"“{text.encode(errors='replace').decode()}”"
        case list() | tuple():
            return "a list"
        case dict():
            return "a set of keys and values"
    return f"a {type(given).__name__}"


def _hint(kind: str, given: object) -> str:
    if kind == "float_type" and isinstance(given, str):
        return " Write it with a decimal point, and without quotes or a unit."
    if kind == "string_type" and isinstance(given, int | float):
        return " Put it in quotes."
    return ""
