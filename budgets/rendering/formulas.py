"""A formula three times over: in symbols, with its numbers filled in, and its result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from labmu.metrology.equations import typeset, typeset_name
from labmu.metrology.equations.layout import Layout, leaf, row

Item = TypeVar("Item")

MOST_TERMS = 6


@dataclass(frozen=True)
class Formula:
    """Layout trees, to be read as `symbol` = `symbols` = `numbers` = `result`.

    `result` is empty for a function. `symbols` is None for a figure that is given,
    and `numbers` where it would only repeat the result.
    """

    title: str
    symbol: Layout
    symbols: Layout | None
    numbers: Layout | None
    result: str
    clause: str

    @property
    def steps(self) -> list[Layout]:
        return [step for step in (self.symbols, self.numbers) if step]


@dataclass(frozen=True)
class Term:
    """What a name in a formula stands for, where it is more than a plain symbol and a figure."""

    symbol: Layout
    number: Layout


def formula(title: str, equation: str, result: str, clause: str, /, **terms: str | Term) -> Formula:
    """`equation` is one of ours, such as "U = k * u_c", and never a user's. `terms` fill in its names."""
    name, _, expression = equation.partition(" = ")
    symbols = {key: term.symbol for key, term in terms.items() if isinstance(term, Term)}
    numbers = {key: term.number if isinstance(term, Term) else figure(term) for key, term in terms.items()}
    filled = terms and expression not in terms
    return Formula(
        title=title,
        symbol=layout(name),
        symbols=layout(expression, **symbols) if expression else None,
        numbers=layout(expression, **numbers) if filled else None,
        result=result,
        clause=clause,
    )


def layout(expression: str, /, **parts: Layout) -> Layout:
    """The expression's tree, with `parts` in place of their names. x_bar is the mean x̄."""
    right = row(*typeset(f"y = {expression}")["items"][2:])
    swaps = [(typeset_name(name), part) for name, part in parts.items()]
    swaps += [(typeset_name(f"{letter}_bar"), leaf("mean", letter)) for letter in "xRb"]
    swaps.append((typeset_name("u_bar_ref"), typeset_name("u_ref") | {"base": leaf("mean", "u")}))
    return _swapped(right, swaps)


def figure(text: str) -> Layout:
    return leaf("number", text)


def operator(text: str) -> Layout:
    return leaf("operator", text)


def total(summand: str, items: Sequence[Item], fill: Callable[[Item], Mapping[str, str]]) -> Term:
    """Σ of an expression, written out with each item's figures. A long sum shows only its ends."""

    def term(item: Item) -> Layout:
        return _after_operator(layout(summand, **{name: figure(text) for name, text in fill(item).items()}))

    if len(items) > MOST_TERMS:
        terms = [term(items[0]), term(items[1]), figure("⋯"), term(items[-1])]
    else:
        terms = [term(item) for item in items]
    return Term(sigma(summand), row(*[part for term in terms for part in (operator("+"), term)][1:]))


def sigma(summand: str) -> Layout:
    return row(leaf("function", "Σ"), layout(summand))


def _swapped(node: Layout, swaps: list[tuple[Layout, Layout]], bound: bool = False) -> Layout:
    """`bound` is a place where a sign, a unit or a power of ten needs brackets to be read rightly."""
    for name, part in swaps:
        if node == name:
            return _fenced(part) if bound and _is_compound(part) else part
    kind = node["kind"]
    if kind == "row":
        items = [
            _swapped(item, swaps) if not index else _after_operator(_swapped(item, swaps))
            for index, item in enumerate(node["items"])
        ]
        # A dot before a digit could pass for a decimal point.
        numeric = any(item["kind"] == "number" for item in items)
        return row(*(operator("×") if numeric and item == operator("·") else item for item in items))
    if node.get("open") == "|":
        body = _swapped(node["body"], swaps)
        is_positive = body["kind"] == "number" and not body["text"].startswith("−")
        return body if is_positive else node | {"body": body}
    if kind == "subscript":
        return node
    return {
        key: _swapped(part, swaps, bound=key == "base") if isinstance(part, dict) else part
        for key, part in node.items()
    }


def _is_compound(part: Layout) -> bool:
    return part["kind"] == "row" or (part["kind"] == "number" and not part["text"].replace(".", "").isdigit())


def _after_operator(part: Layout) -> Layout:
    return _fenced(part) if part["kind"] == "number" and part["text"].startswith("−") else part


def _fenced(body: Layout) -> Layout:
    return {"kind": "fence", "open": "(", "close": ")", "body": body}


def sum_of(summand: str, number: str) -> Term:
    """A sum that is shown by its value, and not term by term."""
    return Term(sigma(summand), figure(number))
