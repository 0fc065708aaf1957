"""The checks of a report, in order: its fingerprint, its figures, and its pages."""

import json
import math
import re
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy

from budgets.approaches.reporting_table import headline, reporting_of
from budgets.rendering.blocks import SHAPED_SCRIPTS, printed_texts
from budgets.rendering.figures import WITH_FEW_DOF
from budgets.rendering.imprint import Control, fingerprint
from budgets.rendering.text import printable
from budgets.reports.report import mark, report_blocks
from budgets.reports.verifying import comparing
from budgets.reports.verifying.comparing import Comparison
from budgets.reports.verifying.reading import REMEDY, Contents, read_report
from budgets.reports.verifying.verdict import Difference, Verdict
from labmu import __version__
from labmu.metrology import (
    BudgetDocument,
    BudgetResult,
    evaluate,
    load_document,
    parse_result,
)
from labmu.metrology.model.monte_carlo.adaptive import MOST_ADAPTIVE_TRIALS
from labmu.refusal import Refusal

# Text is compared without its spaces, as a line may break anywhere. Only ASCII and signs are compared: how
# other letters come out of a PDF depends on the fonts of the computer that made it.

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
    for (statement, sentences), count in Counter(reporting_of(document).statements(document, result)).items():
        coverage = sentences.partition(WITH_FEW_DOF)[0]  # reports of 0.1.0 end there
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


# Attached figures that are not laid out as a result is. Comparing them one by one then says where.
MISSHAPEN = (LookupError, TypeError, ArithmeticError)


@dataclass(frozen=True)
class Limits:
    """`simulated_values` is trials × outputs."""

    simulated_values: float = math.inf
    seconds: float = math.inf


class TooLarge(Refusal):
    @classmethod
    def because(cls, what: str) -> "TooLarge":
        return cls(
            "file", f"{what}. Check it with the command “labmu verify REPORT.pdf”, which has no limit."
        )


NO_LIMITS = Limits()


def verify(content: bytes, limits: Limits = NO_LIMITS) -> Verdict:
    """Refuses what is no LabMU report."""
    deadline = time.monotonic() + limits.seconds

    def still_working(done: float = 0) -> None:
        if time.monotonic() > deadline:
            raise TooLarge.because(f"This report takes over {limits.seconds:g} seconds to check")

    contents = read_report(content, still_working)
    control, attached = _parsed(contents)
    made_with = _versions(control.software_version, control.numpy_version)
    verdict = Verdict(control, made_with, _versions(__version__, numpy.__version__))
    if (found := fingerprint(contents.document, contents.result)) != control.fingerprint:
        message = f"The attached files have the fingerprint {found}, not {control.fingerprint}."
        verdict.differences.append(Difference("fingerprint", message))
    verdict.differences += control_differences(contents.pages, control)
    try:
        document = load_document(contents.document)
        verdict.title = document.title
        result = _recomputed(document, attached, limits, still_working)
        verdict.statement = headline(document, result)
        _compare(verdict, document, attached, result, still_working)
    except TooLarge:
        raise
    except Refusal as refusal:
        verdict.differences.append(Difference("budget.json", f"It cannot be calculated: {refusal}"))
        return verdict
    if verdict.agrees and control.typeset_by == control.software_version == __version__:
        verdict.differences += figure_differences(contents.pages, document, parse_result(attached), control)
    verdict.differences += headline_differences(contents.pages, document, result)
    return verdict


def _versions(labmu: str, numpy_version: str) -> str:
    return f"LabMU {labmu} (NumPy {numpy_version})"


def _parsed(contents: Contents) -> tuple[Control, dict[str, Any]]:
    with suppress(ValueError, RecursionError):
        if isinstance(attached := json.loads(contents.result), dict):
            return Control.model_validate_json(contents.control), attached
    raise Refusal("file", f"The attached result.json or control.json is not a LabMU report’s. {REMEDY}")


def _recomputed(
    document: BudgetDocument, attached: dict[str, Any], limits: Limits, progress: Callable[[float], None]
) -> BudgetResult:
    if not (settings := comparing.settings_of(document)):
        return evaluate(document)
    trials, seed = MOST_ADAPTIVE_TRIALS, None
    with suppress(*MISSHAPEN):
        run = attached["outputs"][0]["monte_carlo"]
        trials, seed = run["trials"] + 0, run["seed"]
    outputs = comparing.outputs_of(evaluate(document, simulate=False))
    values = (trials if settings.trials == "adaptive" else settings.trials) * len(outputs)
    if values > limits.simulated_values:
        raise TooLarge.because(
            f"This report simulates {values:,} values, and the server takes up to {limits.simulated_values:,}"
        )
    if settings.seed is None and type(seed) is int and seed >= 0:
        document = document.model_copy(update={"monte_carlo": settings.model_copy(update={"seed": seed})})
    return evaluate(document, progress=progress)


def _compare(
    verdict: Verdict,
    document: BudgetDocument,
    attached: dict[str, Any],
    result: BudgetResult,
    progress: Callable[[float], None],
) -> None:
    same_version, recomputed = verdict.control.software_version == __version__, result.as_json()
    tolerances = {} if same_version else {"findings": math.inf}
    differences = list(Comparison(same_version, tolerances).differences(attached, recomputed))
    if not same_version:
        verdict.notes.append("Another version made it, so its wording and its findings are not compared.")
    if differences and comparing.settings_of(document):
        with suppress(*MISSHAPEN):
            # NumPy may also have been upgraded between the simulation and the making of its report.
            if verdict.made_with != verdict.checked_with or comparing.drew_other_numbers(attached, result):
                tolerances = comparing.sampling_tolerances(document, attached, result, progress)
                comparison = Comparison(same_version, tolerances | {"findings": math.inf})
                differences = list(comparison.differences(attached, recomputed))
                verdict.notes.append(
                    "The simulation did not repeat digit for digit, so its figures are compared within their "
                    "sampling scatter. The histogram and the findings are not compared."
                )
    if attached.get("approach") != recomputed.get("approach") or not attached.keys() & recomputed.keys() - {
        "approach",
        "findings",
    }:
        differences.append(Difference("result.json", "It is not the result of a budget of this approach."))
    elif same_version and not differences:
        try:
            parse_result(attached)
        except ValueError:
            differences.append(Difference("result.json", "It is not laid out as a result is."))
    verdict.differences += differences
