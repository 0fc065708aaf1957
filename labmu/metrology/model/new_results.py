"""Testing a model's new observations against those that it was approved on."""

from collections.abc import Iterator, Mapping
from typing import Any

from labmu.metrology.model.document import ModelDocument
from labmu.metrology.model.result import ModelResult
from labmu.metrology.statistics import sd
from labmu.metrology.top_down.estimate import Estimate
from labmu.metrology.top_down.significance import LEAST_DOF, Outcome, Tests


def stated_uncertainties(result: ModelResult) -> list[tuple[Tests, float]]:
    return [(Tests(output.name, "absolute", output.unit), output.U) for output in result.outputs]


def check_input(
    document: ModelDocument, result: ModelResult, at: list[int], data: Mapping[str, Any]
) -> Iterator[Outcome]:
    """Compare the scatter of new observations with the approved one. `at` holds the input's position."""
    entry, values = document.inputs[at[0]], data["observations"]
    old, tests = entry.observations or [], Tests(f"Input {entry.name}", "absolute", entry.unit)
    if len(values) > LEAST_DOF:
        yield tests.scatter(Estimate(sd(values), len(values) - 1, {}), sd(old), len(old) - 1)
    elif values:
        yield tests.too_few(len(values) - 1)
