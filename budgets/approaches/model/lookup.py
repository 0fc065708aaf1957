"""A sample's uncertainty from a model budget."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from budgets.approaches.approved import Approved
from budgets.approaches.sample import Sample, Status, Unanswered, number
from labmu.decimals import as_typed
from labmu.metrology.approaches import evaluate, parse_document
from labmu.metrology.messages import shown
from labmu.metrology.model.result import ModelResult, OutputResult
from labmu.metrology.model.sample import estimate_at
from labmu.metrology.sample_estimate import SampleEstimate
from labmu.metrology.statistics import deviations
from labmu.refusal import Refusal

# Within a tenth of the budget's value, even a U in proportion to the result is off by a tenth at most.
NEAR = 0.1
MOST_TRIALS = 200_000


def chosen_output(result: ModelResult, name: str) -> OutputResult:
    """Unless another is named, the first: the measurand, with which the register and the report lead."""
    found = [output for output in result.outputs if name in ("", output.name)]
    if not found:
        names = ", ".join(output.name for output in result.outputs)
        raise Unanswered(
            Status.INVALID,
            f"Give one of the budget’s results as the output: {names}.",
        )
    return found[0]


def from_approved_value(result: ModelResult, sample: Sample, value: float) -> SampleEstimate:
    """The approved U as it stands, which holds only near the budget's own value."""
    output = chosen_output(result, sample.output)
    own = output.value * sample.dilution
    if abs(value - own) > NEAR * max(abs(own), output.U * sample.dilution):
        raise Unanswered(
            Status.INPUTS_NEEDED,
            f"The approved U holds within 10 % of {own:.6g}. For this result, give the sample’s own values "
            f"of the inputs that differ: {', '.join(entry.name for entry in result.inputs)}.",
        )
    note = f"This is the U that was approved at {own:.6g}, not scaled."
    return _estimate(output, value, sample.dilution, _is_refuted(output), note)


def from_inputs(approved: Approved, sample: Sample, value: float | None) -> SampleEstimate:
    """The frozen model, evaluated again with the sample's own values."""
    assert isinstance(approved.result, ModelResult)
    before = chosen_output(approved.result, sample.output)
    data = {**approved.revision.document, "scenarios": [], "targets": []}
    data["inputs"] = _with_values(data["inputs"], sample.inputs)
    data.pop("monte_carlo", None)
    if run := before.monte_carlo:
        digits = approved.revision.document.get("monte_carlo", {}).get("digits", 2)
        data["monte_carlo"] = {"trials": min(run.trials, MOST_TRIALS), "seed": run.seed, "digits": digits}
    result = evaluate(parse_document(data))
    assert isinstance(result, ModelResult)
    output = chosen_output(result, sample.output)
    own = output.value * sample.dilution
    if value is not None and not _agrees(value, own, output.U * sample.dilution):
        raise Unanswered(
            Status.VALUE_DISAGREES,
            f"The inputs give {own:.8g}, not {as_typed(value)}. Check them, or leave the value out.",
        )
    # The shorter run overturns the approved verdict only where it is sure.
    refuted = _is_refuted(output if output.validation and output.validation.conclusive else before)
    return _estimate(output, own, sample.dilution, refuted, "")


def _agrees(given: float, own: float, U: float) -> bool:
    """It may have been rounded: by half its last decimal (within U), or by a tenth of U."""
    half_a_place = 0.5 * 10.0 ** int(Decimal(as_typed(given)).as_tuple().exponent)
    return abs(given - own) <= max(min(half_a_place, U), U / 10) * (1 + 1e-9)


def _is_refuted(output: OutputResult) -> bool:
    return bool(output.validation and output.validation.conclusive and not output.validation.validated)


def _estimate(
    output: OutputResult, value: float, dilution: float, refuted: bool, note: str
) -> SampleEstimate:
    if not (found := estimate_at(output, value, dilution, refuted, note)):
        raise Unanswered(
            Status.NO_UNCERTAINTY, "The model gives U = 0 here. Have the budget simulated or completed."
        )
    return found


def _with_values(inputs: list[dict[str, Any]], own: Mapping[str, Any]) -> list[dict[str, Any]]:
    names = [entry["name"] for entry in inputs]
    for name in own:
        if name not in names:
            raise Refusal("inputs", f"The model has no input {shown(name)}. It has {', '.join(names)}.")
    return [_changed(entry, own[entry["name"]]) if entry["name"] in own else entry for entry in inputs]


def _changed(entry: dict[str, Any], given: Any) -> dict[str, Any]:
    field = f"inputs.{entry['name']}"
    values = [number(x, field) for x in (given if isinstance(given, list | tuple) else [given])]
    if "upstream" in entry:
        raise Refusal(field, "This input is another budget’s result. Leave it out.")
    if "rows" in entry:
        if len(values) != len(entry["rows"]):
            raise Refusal(field, f"Give {len(entry['rows'])} values, one for each row.")
        return entry | {"rows": [_moved(row, x) for row, x in zip(entry["rows"], values, strict=True)]}
    if "responses" in entry.get("line", {}):
        return entry | {"line": entry["line"] | {"responses": values}}
    if "observations" in entry and len(values) > 1:
        return entry | {"observations": values}
    if len(values) != 1:
        raise Refusal(field, "Give one value.")
    return (
        entry | {"line": entry["line"] | {"at": values[0]}} if "line" in entry else _moved(entry, values[0])
    )


def _moved(entry: dict[str, Any], value: float) -> dict[str, Any]:
    """One number for observations is their mean, and keeps the approved scatter."""
    if "observations" not in entry:
        return entry | {"value": value}
    return entry | {"observations": [value + deviation for deviation in deviations(entry["observations"])]}
