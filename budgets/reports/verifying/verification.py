"""The checks of a report, in order: its fingerprint, its figures, and its pages."""

import json
import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy

from budgets.approaches.reporting_table import headline
from budgets.reports.imprint import Control, fingerprint
from budgets.reports.verifying import printed, scatter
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
    verdict.differences += printed.control_differences(contents.pages, control)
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
        verdict.differences += printed.figure_differences(
            contents.pages, document, parse_result(attached), control
        )
    verdict.differences += printed.headline_differences(contents.pages, document, result)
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
    if not (settings := scatter.settings_of(document)):
        return evaluate(document)
    trials, seed = MOST_ADAPTIVE_TRIALS, None
    with suppress(*MISSHAPEN):
        run = attached["outputs"][0]["monte_carlo"]
        trials, seed = run["trials"] + 0, run["seed"]
    outputs = scatter.outputs_of(evaluate(document, simulate=False))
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
    if differences and scatter.settings_of(document):
        with suppress(*MISSHAPEN):
            # NumPy may also have been upgraded between the simulation and the making of its report.
            if verdict.made_with != verdict.checked_with or scatter.drew_other_numbers(attached, result):
                tolerances = scatter.sampling_tolerances(document, attached, result, progress)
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
