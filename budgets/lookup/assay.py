"""A sample's uncertainty from a biological test, where it has `uncertainty_at`."""

import inspect
from collections.abc import Callable
from typing import Any

from budgets.assays.template import Assay
from budgets.lookup.approved import Approved
from budgets.lookup.sample import Sample, Status, Unanswered, number
from labmu.metrology.messages import shown
from labmu.metrology.sample_estimate import SampleEstimate
from labmu.refusal import Refusal


def from_assay(assay: Assay, approved: Approved, sample: Sample, value: float) -> SampleEstimate:
    document, at = approved.document, assay.uncertainty_at
    if not at:
        raise Unanswered(
            Status.NO_UNCERTAINTY,
            "In this test the uncertainty comes from each sample’s own readings. Make a budget with them.",
        )
    logarithmic, names = assay.is_logarithmic, _input_names(at)
    if sample.dilution != 1 and not logarithmic:
        raise Refusal("dilution", "This test’s result has no dilution factor. Leave it out.")
    own = {name: _input(name, given, names) for name, given in sample.inputs.items()}
    if not (found := at(document, approved.result, value, **own)):
        if names and not own and value > 0:
            raise Unanswered(
                Status.INPUTS_NEEDED,
                f"U depends on what was counted. Give those of these inputs that apply: {', '.join(names)}.",
            )
        raise Unanswered(
            Status.NO_UNCERTAINTY,
            "The budget gives no U for this result. Check it, or report it without one.",
        )
    u, k, low, high = found
    probability = document.coverage.interval_probability()
    if not logarithmic:
        return SampleEstimate(value, u, k, k * u, probability, low, high)
    U = high - value  # the wider side, so that a LIMS which prints ± U never understates
    return SampleEstimate(value, U / k, k, U, probability, low, high, True, u_log10=u)


def _input_names(at: Callable[..., Any]) -> list[str]:
    return [each.name for each in inspect.signature(at).parameters.values() if each.kind is each.KEYWORD_ONLY]


def _input(name: str, given: Any, names: list[str]) -> str | int:
    if name not in names:
        raise Refusal(
            "inputs", f"This test has no input {shown(name)}. It takes {', '.join(names) or 'none'}."
        )
    if name == "positive":
        return "-".join(map(str, given)) if isinstance(given, list) else str(given)
    count = number(given, f"inputs.{name}")
    if not count.is_integer() or not 0 <= count < 1e9:
        raise Refusal(f"inputs.{name}", "Give a count: a whole number, 0 or more.")
    return int(count)
