"""Whether the pages say what the attachments do.

Text is compared without its spaces, as a line may break anywhere. Only ASCII and signs are compared: how
other letters come out of a PDF depends on the fonts of the computer that made it.
"""

import re
from collections import Counter
from collections.abc import Iterator

from budgets.approaches.reporting_table import reporting_of
from budgets.presentation.text import printable
from budgets.reports.blocks import SHAPED_SCRIPTS, printed_texts
from budgets.reports.imprint import Control
from budgets.reports.report import mark, report_blocks
from budgets.reports.verifying.verdict import Difference
from labmu.metrology import (
    BudgetDocument,
    BudgetResult,
)

_NOT_COMPARED = re.compile(r"\[U\+[0-9A-F]+\]|[^!-~±−×√µμ⁻⁰¹²³⁴-⁹]")
_DECIMAL = re.compile(r"−?[0-9]{1,20}\.[0-9]{1,20}")


def control_differences(pages: list[str], control: Control) -> Iterator[Difference]:
    for number, page in enumerate(map(_squeezed, pages), 1):
        for words in (mark(control), f"page {number} of {len(pages)}"):
            if _squeezed(words) not in page:
                yield Difference("pages", f"Page {number} should be marked “{words}”, and is not.")
    expected = {"the fingerprint": control.fingerprint, "its end": "End of report"}
    expected["the software"] = f"Calculated with LabMU {control.software_version}."
    if approval := control.approval:
        expected |= {
            "the day of approval": f"{approval.approved_at:%Y-%m-%d}",
            "the day of effect": str(approval.effective_from),
            "the next review": str(approval.review_due),
        }
        names = {"the author": control.prepared_by, "the approver": approval.approver}
        expected |= {what: name for what, name in names.items() if name.isascii()}
    text = _squeezed("".join(pages))
    for what, words in expected.items():
        if _squeezed(words) not in text:
            yield Difference("pages", f"The pages do not state {what} as “{words}”.")


def headline_differences(
    pages: list[str], document: BudgetDocument, result: BudgetResult
) -> Iterator[Difference]:
    """A statement may recur, so the headline is known by the sentence on coverage that follows it."""
    text = _squeezed("".join(pages))
    for (statement, coverage), count in Counter(reporting_of(document).statements(document, result)).items():
        if any(text.count(_squeezed(part)) < count for part in SHAPED_SCRIPTS.split(statement + coverage)):
            yield Difference(
                "pages", f"The pages do not state the result as “{statement.lstrip('= ')}. {coverage}”"
            )


def figure_differences(
    pages: list[str], document: BudgetDocument, result: BudgetResult, control: Control
) -> Iterator[Difference]:
    """Each decimal figure of the text and tables is printed as often as this version would print it."""
    text = _squeezed("".join(pages))
    expected = "|".join(map(_squeezed, printed_texts(report_blocks(document, result, control))))
    for figure in dict.fromkeys(_DECIMAL.findall(expected)):
        if text.count(figure) < expected.count(figure):
            yield Difference(
                "pages", f"The figure {figure} is missing from a place where it should be printed."
            )


def _squeezed(text: str) -> str:
    return _NOT_COMPARED.sub("", re.sub(r"[\s\u200b]", "", printable(text))).replace("µ", "μ")
