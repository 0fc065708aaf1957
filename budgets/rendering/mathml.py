"""Equations and names as MathML Core, which browsers typeset without a script."""

from collections.abc import Mapping
from typing import Any

from django.utils.html import escape
from django.utils.safestring import SafeString

from budgets.rendering.formulas import Formula, figure, operator
from budgets.rendering.text import printable
from labmu.metrology.equations import typeset, typeset_name
from labmu.metrology.equations.layout import Layout, row

TOKENS = {"name": "mi", "number": "mn", "operator": "mo"}
LAYOUTS = {
    "fraction": ("mfrac", "numerator", "denominator"),
    "power": ("msup", "base", "exponent"),
    "subscript": ("msub", "base", "index"),
    "root": ("msqrt", "body"),
}
# In characters. So many fit a column of 600 px.
LONGEST_PIECE = 66


def equation_mathml(equation: str) -> SafeString:
    """It can wrap before each of its outermost operators. One that cannot be read is refused."""
    first, *items = typeset(equation)["items"]
    pieces = [[first]]
    for item in items:
        if item["kind"] == "operator" and pieces[-1][-1]["kind"] != "operator":
            pieces.append([])
        pieces[-1].append(item)
    return _in_line([row(*piece) for piece in pieces])


def name_mathml(name: str) -> SafeString:
    """A quantity's name, for use within text."""
    return tree_mathml(typeset_name(name))


def tree_mathml(tree: Layout, *, display: bool = False) -> SafeString:
    opening = '<math display="block">' if display else "<math>"
    return SafeString(f"{opening}{_element(tree)}</math>")


def formula_mathml(formula: Formula) -> SafeString:
    """Symbols, numbers and result. Browsers break no line within <math>, so each piece is one of its own."""
    pieces = [formula.symbol]
    for step in (*formula.steps, *map(figure, filter(None, [formula.result]))):
        first, *rest = _pieces(step)
        pieces += [row(operator("="), first), *rest]
    return _in_line(pieces)


def _in_line(pieces: list[Layout]) -> SafeString:
    # After the empty element, a leading + or = is spaced as one between two terms.
    return SafeString(
        "<wbr>".join(f'<math displaystyle="true"><mi></mi>{_items(piece)}</math>' for piece in pieces)
    )


def _items(node: Layout) -> str:
    return "".join(map(_element, node.get("items", [node])))


def _pieces(node: Layout) -> list[Layout]:
    """What is wider than a line is written out on one level, and cut before its operators."""
    if _length(node) <= LONGEST_PIECE:
        return [node]
    match node["kind"]:
        case "row":
            pieces: list[Layout] = []
            for item in node["items"]:
                first, *rest = _pieces(item)
                joins = pieces and pieces[-1]["kind"] == "operator"
                pieces += [row(pieces.pop(), first) if joins else first, *rest]
            return pieces
        case "root":
            half = {"kind": "power", "base": _bracket(")"), "exponent": figure("1/2")}
            return _between(_bracket("("), node["body"], half)
        case "fraction":
            above = _between(_bracket("("), node["numerator"], _bracket(")"))
            below = node["denominator"]
            if below["kind"] == "row":
                first, *rest = _between(_bracket("("), below, _bracket(")"))
                return [*above, row(operator("/"), first), *rest]
            return [*above, row(operator("/"), below)]
        case "fence":
            return _between(_bracket(node["open"]), node["body"], _bracket(node["close"]))
    return [node]


def _between(opening: Layout, body: Layout, closing: Layout) -> list[Layout]:
    pieces = _pieces(body)
    pieces[0] = row(opening, pieces[0])
    pieces[-1] = row(pieces[-1], closing)
    return pieces


def _bracket(text: str) -> Layout:
    """As a number, it does not stretch to a height that its partner in another piece lacks."""
    return figure(text)


def _length(node: Layout) -> int:
    if "text" in node:
        return len(node["text"]) + 2 * (node["kind"] == "operator")
    lengths = [_length(part) for part in node.get("items", node.values()) if isinstance(part, dict)]
    return (
        max(lengths) if node["kind"] == "fraction" else sum(lengths) + 2 * (node["kind"] in ("root", "fence"))
    )


def _element(node: Mapping[str, Any]) -> str:
    kind = node["kind"]
    if kind in TOKENS:
        return _token(TOKENS[kind], node["text"])
    if kind == "function":
        return f'<mi mathvariant="normal">{escape(node["text"])}</mi>'
    if kind == "mean":
        return f"<mover>{_token('mi', node['text'])}<mo>‾</mo></mover>"
    if kind == "row":
        return f"<mrow>{''.join(map(_element, node['items']))}</mrow>"
    if kind == "fence":
        return (
            f"<mrow>{_token('mo', node['open'])}{_element(node['body'])}{_token('mo', node['close'])}</mrow>"
        )
    tag, *parts = LAYOUTS[kind]
    return f"<{tag}>{''.join(_element(node[part]) for part in parts)}</{tag}>"


def _token(tag: str, text: str) -> str:
    return f"<{tag}>{escape(printable(text))}</{tag}>"
