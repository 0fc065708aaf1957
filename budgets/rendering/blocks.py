"""The blocks that any report is made of, as the plain data that `blocks.typ` sets.

Text is never markup. It is a string, a styled span, or a sequence of these.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from budgets.rendering import figures
from budgets.rendering.charts.canvas import Chart
from budgets.rendering.figures import split_at_point
from budgets.rendering.formulas import Formula
from budgets.rendering.imprint import Reason
from labmu.metrology import Finding
from labmu.metrology.equations import typeset, typeset_name

Block = dict[str, Any]
Text = str | Mapping[str, Any] | Sequence["Text"]
Style = Literal["strong", "emph", "sub", "super", "muted"]

# Typst limits how deeply its functions may call each other. A deeper equation is printed as typed.
DEEPEST_EQUATION = 20
# Mathematics cannot break within a name.
LONGEST_NAME = 24


def styled(style: Style, body: Text) -> Text:
    return {"kind": style, "body": body}


def symbol(letter: str, index: str = "") -> Text:
    """One of the GUM's symbols, such as ν with the index eff."""
    return [styled("emph", letter), styled("sub", index) if index else ""]


def quantity(name: str) -> Text:
    """A name of the user's, as it looks in the equations."""
    return {"kind": "math", "tree": typeset_name(name)} if len(name) <= LONGEST_NAME else name


def in_unit(title: Text, unit: str) -> Text:
    return [title, f" ({unit})" if unit else ""]


def heading(text: Text, level: int = 1) -> Block:
    return {"kind": "heading", "text": text, "level": level}


def paragraph(*text: Text) -> Block:
    return {"kind": "paragraph", "text": text}


def statement(label: Text, text: Text, note: Text, with_next: bool = True) -> Block:
    """A result, set apart from everything else. `with_next` keeps it on the page of what follows."""
    return {"kind": "statement", "label": label, "text": text, "note": note, "with_next": with_next}


def facts(*pairs: tuple[Text, Text]) -> Block:
    """Labels and values. A pair with no value is left out."""
    return {"kind": "facts", "pairs": [pair for pair in pairs if pair[1]]}


def panel(*cells: tuple[Text, Text, Text]) -> Block:
    """Side by side between two rules: each a label, a value, and a note under it."""
    return {"kind": "panel", "cells": cells}


def fingerprint(digest: str) -> Block:
    return {"kind": "fingerprint", "digest": digest}


@dataclass(frozen=True)
class Column:
    """`prose` takes the width that is left, `text` as much as it needs; `figure` aligns on the point.

    `right` is for figures of different units, whose points have nothing to align for.
    """

    title: Text
    kind: Literal["prose", "text", "centred", "figure", "right"] = "figure"


@dataclass(frozen=True)
class Group:
    """A line across a table, which heads the rows after it on every page that they reach."""

    title: Text


def table(
    columns: Sequence[Column], rows: Iterable[Sequence[Text] | Group], total: Sequence[Text] | None = None
) -> Block:
    def cells(row: Sequence[Text]) -> list[Text]:
        return [_cell(column, cell) for column, cell in zip(columns, row, strict=True)]

    return {
        "kind": "table",
        "columns": [{"title": c.title, "kind": "figure" if c.kind == "right" else c.kind} for c in columns],
        "rows": [{"group": row.title} if isinstance(row, Group) else {"cells": cells(row)} for row in rows],
        "total": cells(total) if total else None,
    }


def _cell(column: Column, content: Text) -> Text:
    if column.kind == "figure":
        return split_at_point(str(content))
    return (str(content), "") if column.kind == "right" else content


def chart(drawn: Chart, caption: Text) -> Block:
    return {"kind": "chart", "svg": drawn.svg, "description": drawn.description, "caption": caption}


def equation(text: str) -> Block:
    tree = typeset(text)
    if _depth(tree) > DEEPEST_EQUATION:
        return paragraph(text)
    return {"kind": "equation", "tree": tree}


def formula(shown: Formula) -> Block:
    parts = ("title", "symbol", "steps", "result", "clause")
    return {"kind": "formula"} | {part: getattr(shown, part) for part in parts}


def _depth(node: object) -> int:
    if isinstance(node, Mapping):
        return 1 + _depth(list(node.values()))
    return max(map(_depth, node), default=0) if isinstance(node, list | tuple) else 0


def serious_warning(found: Sequence[Finding]) -> Iterator[Block]:
    if serious := sum(finding.severity == "serious" for finding in found):
        words = "a serious finding" if serious == 1 else f"{serious} serious findings"
        yield paragraph(styled("strong", f"This budget has {words}. Read the findings before using it."))


def findings(found: Sequence[Finding], justifications: Mapping[str, Sequence[Reason]]) -> Block:
    if not found:
        return paragraph("The software’s checks of this budget raised no findings.")
    answered = [
        finding.as_json() | {"justifications": [asdict(r) for r in justifications.get(finding.code, ())]}
        for finding in found
    ]
    return {"kind": "findings", "findings": answered}


# Scripts from Hebrew to Khmer come out of a PDF in another order, or with stray characters between.
SHAPED_SCRIPTS = re.compile("[\u0590-\u17ff]+")
_NOT_TEXT = {"svg", "description", "tree", "steps", "code", "kind"}


def printed_texts(node: Any) -> Iterator[str]:
    """The texts in blocks that can be found again in a PDF."""
    if isinstance(node, str):
        yield "" if SHAPED_SCRIPTS.search(node) else node
    elif isinstance(node, dict):
        for key in sorted(node.keys() - _NOT_TEXT):
            yield from printed_texts(node[key])
    elif isinstance(node, tuple) and len(node) == 2 and all(isinstance(part, str) for part in node):
        yield from printed_texts(
            ("" if node[1].startswith(".") else "|").join(node)
        )  # a figure, split at its point
    elif isinstance(node, list | tuple):
        for item in node:
            yield from printed_texts(item)


def typeset_headline(statement: str) -> Text:
    """A model's headline starts with a name, in which an underscore begins a subscript."""
    named = re.fullmatch(r"(\w+_\w+)( = .*)", statement, re.DOTALL)
    return [quantity(named[1]), named[2]] if named else statement


# A logger's 100,000 readings would fill a hundred pages.
MOST_READINGS = 500


def listing(readings: Sequence[str]) -> Text:
    more = len(readings) - MOST_READINGS
    rest = f" and {figures.count(more)} more, which are in the attached budget.json" if more > 0 else ""
    return ["\u2002 ".join(readings[:MOST_READINGS]), styled("emph", rest)]
