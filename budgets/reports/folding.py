"""A report's blocks, arranged for reading on a screen: the findings early, and the long parts folded."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from budgets.approaches.reporting_table import reporting_of
from budgets.reports.blocks import Block
from budgets.reports.body import body_blocks
from labmu.metrology import BudgetDocument, BudgetResult


@dataclass(frozen=True)
class Part:
    """With a `fold`, it is shown only under those words. Links reach it by its `anchor`."""

    blocks: list[Block]
    fold: str = ""
    anchor: str = ""


def screen_parts(document: BudgetDocument, result: BudgetResult) -> list[Part]:
    *body, heading, findings = body_blocks(document, result)
    starts = [n for n, block in enumerate(body) if block["kind"] == "heading" and block["level"] == 1]
    after_result = starts[1] if len(starts) > 1 else len(body)
    parts = [
        *_working_folded(body[:after_result]),
        Part([heading, findings], anchor="findings"),
        *_working_folded(body[after_result:]),
    ]
    if annex := list(reporting_of(document).annex(document, result)):
        parts += [Part(annex[:1]), Part(annex[1:], "Show the data, with any that were left out", "data")]
    return parts


def _working_folded(blocks: Iterable[Block]) -> Iterator[Part]:
    for is_working, run in groupby(blocks, lambda block: block["kind"] == "formula"):
        yield Part(list(run), "Show the working" if is_working else "")
