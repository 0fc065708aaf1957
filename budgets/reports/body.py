"""What a report says of the budget itself. A revision's page shows the same."""

from collections.abc import Iterator, Mapping, Sequence

from budgets.approaches.reporting_table import reporting_of
from budgets.reports import blocks
from budgets.reports.blocks import Block
from budgets.reports.imprint import Reason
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
