"""What a report says of the budget itself, in the order for paper and in the order for a screen."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from budgets.approaches.reporting_table import reporting_of
from budgets.rendering import blocks
from budgets.rendering.blocks import Block
from budgets.rendering.imprint import Reason
from labmu.metrology import (
    BudgetDocument,
    BudgetResult,
)


def body_blocks(
    document: BudgetDocument,
    result: BudgetResult,
    justifications: Mapping[str, Sequence[Reason]] | None = None,
) -> Iterator[Block]:
    """From the result to the findings."""
    yield from reporting_of(document).body(document, result)
    yield blocks.heading("Findings")
    yield blocks.findings(result.findings, justifications or {})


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
