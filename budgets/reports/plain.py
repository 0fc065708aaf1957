"""A report's blocks as text, for a terminal."""

from collections.abc import Iterator, Mapping
from typing import Any

from budgets.rendering.blocks import Block
from budgets.reports.body import body_blocks
from labmu.metrology import BudgetDocument, BudgetResult


def plain_report(document: BudgetDocument, result: BudgetResult) -> str:
    """Charts and typeset formulas are left out."""
    lines = [line for block in body_blocks(document, result) for line in _lines(block)]
    return "\n".join([document.title, *lines]).strip()


def plain(text: Any) -> str:
    if isinstance(text, str):
        return text.replace("\n", " ")
    if isinstance(text, Mapping):
        inner = plain([value for key, value in text.items() if key != "kind"])
        return f"_{inner}" if text["kind"] == "sub" and inner else inner
    return "".join(map(plain, text))


def _lines(block: Block) -> Iterator[str]:
    match block["kind"]:
        case "heading":
            yield f"\n{plain(block['text'])}"
        case "paragraph":
            yield f"  {plain(block['text'])}"
        case "statement":
            yield from (f"  {plain(block[part])}" for part in ("label", "text", "note") if block[part])
        case "facts":
            yield from (f"  {plain(label)}: {plain(value)}" for label, value in block["pairs"])
        case "findings":
            yield from (
                f"  {f['severity']}: {f['message']} {f['remedy']} ({f['clause']})" for f in block["findings"]
            )
        case "table":
            rows = [[column["title"] for column in block["columns"]]]
            rows += [row.get("cells") or [row["group"]] for row in block["rows"]] + [block["total"] or []]
            cells = [list(map(plain, row)) for row in rows if row]
            full = [row for row in cells if len(row) == len(cells[0])]
            widths = [max(map(len, column)) for column in zip(*full, strict=True)]
            yield from ("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)
