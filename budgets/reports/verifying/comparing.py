"""An attached result against a recomputed one, figure by figure."""

import json
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from budgets.approaches.reporting_table import reporting_of
from budgets.rendering.text import shortened
from budgets.reports.verifying.verdict import Difference
from labmu.metrology import BudgetDocument, BudgetResult
from labmu.metrology.model.monte_carlo.settings import MonteCarlo
from labmu.metrology.model.result import OutputResult

# Processors and libraries differ in the last digits of a float.
RELATIVE = 1e-9
# What cancels to nothing leaves rounding noise, as a part of the whole or of the figures that it came from.
NOISE = 1e-13
PARTS_OF_A_WHOLE = {"share", "correlation_share", "r"}
# The text that states something. Any other is wording, which another version may have changed.
STATED = {"statement", "unit", "basis", "role", "kind", "status", "type", "distribution", "approach", "name"}
_ABSENT: Any = object()


@dataclass(frozen=True)
class Comparison:
    """`tolerances` are absolute, by path. An infinite one passes over everything under its path."""

    same_version: bool
    tolerances: Mapping[str, float] = field(default_factory=dict)

    def differences(
        self, attached: Any, recomputed: Any, path: str = "", noise: float = 0
    ) -> Iterator[Difference]:
        key, tolerance = path.rpartition(".")[2], self.tolerances.get(path, 0)
        if tolerance == math.inf:
            return
        if isinstance(attached, dict) and isinstance(recomputed, dict):
            noise = _noise(recomputed) or noise
            for name in recomputed | attached:
                if self.same_version or (name in attached and name in recomputed):
                    pair = attached.get(name, _ABSENT), recomputed.get(name, _ABSENT)
                    yield from self.differences(*pair, f"{path}.{name}".lstrip("."), noise)
        elif isinstance(attached, list) and isinstance(recomputed, list):
            if len(attached) != len(recomputed):
                yield _difference(path, f"{len(attached)} entries", f"{len(recomputed)} entries")
                return
            for index, pair in enumerate(zip(attached, recomputed, strict=True)):
                yield from self.differences(*pair, f"{path}.{index}", noise)
        elif not self._agree(key, attached, recomputed, tolerance, noise):
            yield _difference(path, _shown(attached), _shown(recomputed))

    def _agree(self, key: str, attached: Any, recomputed: Any, tolerance: float, noise: float) -> bool:
        if type(attached) is int and type(recomputed) is int:
            return abs(attached - recomputed) <= tolerance
        if type(attached) in (int, float) and type(recomputed) in (int, float):
            floor = NOISE if key in PARTS_OF_A_WHOLE else noise
            return abs(attached) < 1e308 and math.isclose(
                attached, recomputed, rel_tol=RELATIVE, abs_tol=max(tolerance, floor)
            )
        if isinstance(attached, str) and isinstance(recomputed, str) and key not in STATED:
            return attached == recomputed or not self.same_version
        return type(attached) is type(recomputed) and attached == recomputed


def _noise(figures: dict[str, Any]) -> float:
    u = figures.get("u")
    return NOISE * abs(u) if isinstance(u, float) else 0


def _shown(value: Any) -> str:
    return "nothing" if value is _ABSENT else shortened(json.dumps(value, ensure_ascii=False), 200)


def _difference(path: str, attached: str, recomputed: str) -> Difference:
    return Difference(path, f"The report has {attached}; recomputing gives {recomputed}.")


# Standard deviations: five of the difference of two runs, and room for the scatter being an estimate.
WIDTH = 10
# The scatter falls with this power of the trials: more slowly for the ends of a shortest interval, which
# slide, and for u, which a few extreme trials can move.
RATES = {"mean": 1 / 2, "u": 1 / 3, "symmetric": 1 / 2, "shortest": 1 / 3}
# These describe one run's own trials, or follow from figures that are compared.
PASSED_OVER = ("histogram", "scatter", "convergence", "converged", "quantiles")

Tolerances = Iterator[tuple[str, float]]


def settings_of(document: BudgetDocument) -> MonteCarlo | None:
    return getattr(document, "monte_carlo", None)


def outputs_of(result: BudgetResult) -> list[OutputResult]:
    """A biological test that is simulated lists its figures under `outputs`, as a model does."""
    return getattr(result, "outputs", [])


def drew_other_numbers(attached: dict[str, Any], recomputed: BudgetResult) -> bool:
    """The ends of a histogram are single trials, so no other stream of random numbers gives the same."""
    run = outputs_of(recomputed)[0].monte_carlo
    assert run
    edges = attached["outputs"][0]["monte_carlo"]["histogram"]["edges"]
    return not any(math.isclose(edges[end], run.histogram.edges[end], rel_tol=1e-13) for end in (0, -1))


def sampling_tolerances(
    document: BudgetDocument,
    attached: dict[str, Any],
    recomputed: BudgetResult,
    progress: Callable[[float], None],
) -> dict[str, float]:
    """By the scatter that the recomputed run states, as a report must not set its own tolerance."""
    adaptive = bool((settings := settings_of(document)) and settings.trials == "adaptive")
    tolerances: dict[str, float] = {}
    runs: list[tuple[str, BudgetResult, dict[str, Any]]] = [("", recomputed, attached)]
    for index, rerun in reporting_of(document).simulated_scenarios(document, recomputed, progress):
        runs.append((f"scenarios.{index}.", rerun, attached["scenarios"][index]))
    for prefix, result, theirs in runs:
        unsettled = any(finding.code == "heavy-tails" for finding in result.findings)
        for index, (output, their) in enumerate(zip(outputs_of(result), theirs["outputs"], strict=False)):
            found = dict(_simulated(output, their["monte_carlo"]["trials"]))
            if unsettled:
                found |= {"monte_carlo.mean": math.inf, "monte_carlo.u": math.inf}
            if adaptive:
                found["monte_carlo.trials"] = math.inf
            if not prefix:
                found |= dict(_validation(output, their["validation"]["conclusive"], found))
            tolerances |= {f"{prefix}outputs.{index}.{path}": size for path, size in found.items()}
    return tolerances


def _simulated(output: OutputResult, their_trials: int) -> Tolerances:
    run = output.monte_carlo
    assert run
    # An adaptive run may have stopped sooner, but a report cannot widen its own tolerance without end.
    fewer = min(run.trials, max(their_trials, run.trials // 100))

    def widened(key: str, scatter: float | None) -> float:
        return math.inf if scatter is None else WIDTH * scatter * (run.trials / fewer) ** RATES[key]

    for key in ("mean", "u"):
        if getattr(run, key) is not None:
            yield f"monte_carlo.{key}", widened(key, getattr(run.scatter, key))
    for key in ("symmetric", "shortest"):
        for end, scatter in enumerate(getattr(run.scatter, key)):
            yield f"monte_carlo.{key}.{end}", widened(key, scatter)
    expected = run.invalid_trials * their_trials / run.trials
    counting = WIDTH * math.sqrt(max(expected, run.invalid_trials) + 1)  # the count is binomial
    yield "monte_carlo.invalid_trials", abs(expected - run.invalid_trials) + counting
    for key in PASSED_OVER:
        yield f"monte_carlo.{key}", math.inf


def _validation(output: OutputResult, was_conclusive: bool, simulated: dict[str, float]) -> Tolerances:
    check = output.validation
    assert check
    for end, gap in enumerate(("d_low", "d_high")):
        yield f"validation.{gap}", simulated[f"monte_carlo.symmetric.{end}"]
    yield "validation.verdict", math.inf
    yield "validation.conclusive", math.inf
    if not (check.conclusive and was_conclusive):
        yield "validation.validated", math.inf
    if not output.u:  # δ then comes from the simulation, and moves by a factor of ten or not at all
        yield "validation.delta", 9 * check.delta
