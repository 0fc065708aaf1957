"""An equation as a layout tree of plain data, which pages turn into MathML and reports into Typst."""

import re
from typing import Any

from labmu.metrology.equations.parser import parse_equation
from labmu.metrology.equations.tokens import SUBSCRIPT_DIGITS
from labmu.metrology.equations.tree import Call, Chain, Group, Name, Negation, Node, Number, Power

Layout = dict[str, Any]

_SPELT = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu "
    "nu xi omicron pi rho sigma tau upsilon phi chi psi omega"
)
_LOWER = dict(zip(_SPELT.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
# A capital that looks Latin (Alpha, Beta) stays spelt out, or it would pass for another name.
GREEK = _LOWER | {name.title(): c.upper() for name, c in _LOWER.items() if c in "γδθλξπσφψω"}
FROM_SUBSCRIPT = str.maketrans(SUBSCRIPT_DIGITS, "0123456789")
# Past this many in a row, divisions stay on the line as a product of fractions would: 1/b · 1/c.
MOST_STACKED = 3


def typeset(equation: str) -> Layout:
    parsed = parse_equation(equation)
    return row(typeset_name(parsed.name), leaf("operator", "="), _layout(parsed.expression))


def typeset_name(name: str) -> Layout:
    """Digits at the end of the first word, and whatever follows an underscore, become the subscript."""
    head, *indices = name.translate(FROM_SUBSCRIPT).split("_")
    if not head or not all(indices):
        return leaf("name", name)
    if match := re.fullmatch(r"([^0-9]+)([0-9]+)", head):
        head, indices = match[1], [match[2], *indices]
    # In dV and Δt each letter is a symbol, and so is italic.
    letters = list(head) if re.fullmatch("[dδΔ∆][A-Za-z]", head) else [GREEK.get(head, head)]
    base = row(*(leaf("name", letter) for letter in letters))
    if not indices:
        return base
    index = ",".join(GREEK.get(part, part) for part in indices)
    return {"kind": "subscript", "base": base, "index": leaf("number" if index.isdigit() else "name", index)}


def _layout(node: Node) -> Layout:
    match node:
        case Number(text):
            return _number(text)
        case Name(text):
            return typeset_name(text)
        case Group(body):
            return _fence(_bare(body))
        case Negation(operand):
            return row(leaf("operator", "−"), _after_sign(_layout(operand)))
        case Power(base, exponent):
            below = _layout(base)
            below = _fence(below) if below["kind"] == "row" else below
            return {"kind": "power", "base": below, "exponent": _bare(exponent)}
        case Call(function, argument):
            return _call(function, _bare(argument))
        case Chain(_, rest):
            return _sum(node) if rest[0][0] in "+-" else _product(node)


def _bare(node: Node) -> Layout:
    """The layout without outer brackets, for places that group by themselves: above or below a bar, under a
    root, in an exponent.
    """
    return _bare(node.body) if isinstance(node, Group) else _layout(node)


def _sum(chain: Chain) -> Layout:
    items = [_layout(chain.first)]
    for sign, term in chain.rest:
        items += [leaf("operator", sign.replace("-", "−")), _after_sign(_layout(term))]
    return row(*items)


def _product(chain: Chain) -> Layout:
    """A division takes the factors since the last fraction as its numerator."""
    done: list[Layout] = []
    factors = [_layout(chain.first)]
    stacked = 0
    for sign, factor in chain.rest:
        if sign == "*":
            if stacked:
                done, factors, stacked = done + factors, [], 0
            factors.append(_layout(factor))
            continue
        if stacked == MOST_STACKED:
            done, factors, stacked = done + factors, [leaf("number", "1")], 0
        above = _multiplied(factors)
        above = above["body"] if above.get("open") == "(" else above
        factors = [{"kind": "fraction", "numerator": above, "denominator": _bare(factor)}]
        stacked += 1
    return _multiplied(done + factors)


def _multiplied(factors: list[Layout]) -> Layout:
    items = factors[:1]
    for factor in map(_after_sign, factors[1:]):
        # A dot before a digit could pass for a decimal point.
        items += [leaf("operator", "×" if _first(factor)["kind"] == "number" else "·"), factor]
    return row(*items)


def _call(function: str, argument: Layout) -> Layout:
    if function == "sqrt":
        return {"kind": "root", "body": argument}
    if function == "abs":
        return _fence(argument, "|", "|")
    if function == "log10":
        log = {"kind": "subscript", "base": leaf("function", "log"), "index": leaf("number", "10")}
        return row(log, _fence(argument))
    return row(leaf("function", "∑" if function == "sum" else function), _fence(argument))


def _number(text: str) -> Layout:
    if text == "π":
        return leaf("name", text)
    mantissa, _, exponent = text.lower().partition("e")
    if not exponent:
        return leaf("number", text)
    digits = leaf("number", exponent.lstrip("+-0") or "0")
    raised = row(leaf("operator", "−"), digits) if exponent[0] == "-" else digits
    power = {"kind": "power", "base": leaf("number", "10"), "exponent": raised}
    return row(leaf("number", mantissa), leaf("operator", "×"), power)


def _first(layout: Layout) -> Layout:
    if layout["kind"] == "row":
        return _first(layout["items"][0])
    return _first(layout["base"]) if layout["kind"] == "power" else layout


def _after_sign(layout: Layout) -> Layout:
    return _fence(layout) if _first(layout)["kind"] == "operator" else layout


def leaf(kind: str, text: str) -> Layout:
    return {"kind": kind, "text": text}


def _fence(body: Layout, opening: str = "(", closing: str = ")") -> Layout:
    return {"kind": "fence", "open": opening, "close": closing, "body": body}


def row(*parts: Layout) -> Layout:
    items = [item for part in parts for item in part.get("items", [part])]
    return items[0] if len(items) == 1 else {"kind": "row", "items": items}
