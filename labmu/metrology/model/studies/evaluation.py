"""A budget's result with its scenarios and targets."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from labmu.metrology.model.document import ModelDocument
from labmu.metrology.model.monte_carlo.settings import MonteCarlo
from labmu.metrology.model.result import ModelResult, OutputResult
from labmu.metrology.model.studies.changes import changed
from labmu.metrology.model.studies.document import Scenario, Target
from labmu.metrology.model.studies.inputs import FirstOrder
from labmu.metrology.model.studies.result import ScenarioOutput, ScenarioResult, TargetResult
from labmu.metrology.model.studies.targets import target_result
from labmu.refusal import Refusal

if TYPE_CHECKING:  # `approaches` imports this module
    from labmu.metrology.document import Progress

    Evaluate = Callable[[ModelDocument, bool, Progress | None, int | None], ModelResult]

# For all scenarios together. Beyond it, each has fewer trials than the budget.
MOST_SCENARIO_TRIALS = 20_000_000


def budget_progress(document: ModelDocument, progress: Progress | None) -> Progress | None:
    """The budget's own simulation counts as much as one scenario's."""
    return progress and (lambda fraction: progress(fraction / (1 + len(document.scenarios))))


def with_studies(
    document: ModelDocument,
    result: ModelResult,
    evaluate_plain: Evaluate,
    simulate: bool,
    progress: Progress | None,
    threads: int | None,
) -> ModelResult:
    """The result with its scenarios and targets added.

    `progress` goes on from where `budget_progress` left it.
    """
    if not (document.scenarios or document.targets):
        return result
    plain = document.model_copy(
        update={"scenarios": [], "targets": [], "monte_carlo": None, "second_order": False}
    )
    count = len(document.scenarios)
    settings = _settings(result, count) if simulate and count else None

    def gum(varied: ModelDocument) -> ModelResult:
        return evaluate_plain(varied, False, None, threads)

    def report(done: int, fraction: float) -> None:
        if progress:
            progress((1 + done + fraction) / (1 + count))

    def simulated(done: int, varied: ModelDocument) -> ModelResult:
        return evaluate_plain(
            varied.model_copy(update={"monte_carlo": settings}), True, partial(report, done), threads
        )

    targets = [_target(target, plain, result, gum) for target in document.targets]
    scenarios, gum_once = [], _cached(gum)
    for done, scenario in enumerate(document.scenarios):
        scenarios.append(_scenario(scenario, plain, gum_once, partial(simulated, done) if settings else None))
        report(done, 1)
    return result.model_copy(update={"scenarios": scenarios, "targets": targets})


def scenario_output(output: OutputResult) -> ScenarioOutput:
    return ScenarioOutput.model_validate(output.model_dump(include=set(ScenarioOutput.model_fields)))


def _cached(gum: FirstOrder) -> FirstOrder:
    """`gum` with a cache, because the scenarios of a set evaluate the same intermediate documents."""
    results: dict[bytes, ModelResult] = {}

    def cached(document: ModelDocument) -> ModelResult:
        key = hashlib.sha256(document.model_dump_json().encode()).digest()
        if key not in results:
            results[key] = gum(document)
        return results[key]

    return cached


def _settings(result: ModelResult, scenarios: int) -> MonteCarlo | None:
    """The budget's own seed and trials, so that a difference comes from the change and not from chance."""
    if not (run := result.outputs[0].monte_carlo):
        return None
    return MonteCarlo(trials=min(run.trials, MOST_SCENARIO_TRIALS // scenarios), seed=run.seed)


def _scenario(
    scenario: Scenario,
    document: ModelDocument,
    gum: FirstOrder,
    simulated: Callable[[ModelDocument], ModelResult] | None,
) -> ScenarioResult:
    outputs: list[OutputResult] = []
    problem = ""
    try:
        varied = changed(document, scenario.changes, gum)
        outputs = gum(varied).outputs
        if simulated:
            outputs = simulated(varied).outputs
    except Refusal as refusal:
        problem = refusal.problems[0].message
    return ScenarioResult(name=scenario.name, outputs=list(map(scenario_output, outputs)), problem=problem)


def _target(target: Target, document: ModelDocument, result: ModelResult, gum: FirstOrder) -> TargetResult:
    try:
        return target_result(target, document, result, gum)
    except Refusal as refusal:
        return TargetResult(name=target.name, problem=refusal.problems[0].message)
