"""From a model budget's records to its document, and back."""

from collections import defaultdict
from typing import Any

from django.db.models import prefetch_related_objects

from budgets.approaches.model.services import save_input
from budgets.approaches.model.studies.forms import save_scenario, save_target
from budgets.approaches.services import equations_text, set_outputs
from budgets.models import Budget, Component, Correlation, Input, Output
from budgets.models.numbers import numbers_text
from budgets.models.studies import Scenario, Target
from budgets.models.upstream import revision_named, revision_to_use
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import ModelDocument, parse_document
from labmu.metrology.model import document as parts
from labmu.metrology.sizes import PARAMETER_KEYS, SIZE_KEYS, Size
from labmu.refusal import Refusal, within


def studies_part(budget: Budget) -> dict[str, Any]:
    return {
        "scenarios": [scenario.as_part() for scenario in budget.scenarios.prefetch_related("changes")],
        "targets": [target.as_part() for target in budget.targets.prefetch_related("shared")],
    }


def import_studies(document: ModelDocument, budget: Budget, by: Actor) -> None:
    for position, scenario in enumerate(document.scenarios):
        with within(f"scenarios.{position}"):
            changes = [change.model_dump() for change in scenario.changes]
            save_scenario(Scenario(budget=budget, name=scenario.name), by, changes)
    for position, target in enumerate(document.targets):
        with within(f"targets.{position}"):
            fields = target.model_dump(exclude_none=True)
            shared = fields.pop("shared")
            save_target(Target(budget=budget, **fields), by, shared)


def import_model(document: ModelDocument, budget: Budget, by: Actor) -> None:
    budget.equations = equations_text(document.equations)
    budget.units, budget.second_order = document.units, document.second_order
    trail.save(budget, by)
    groups = {name: f"set {n}" for n, names in enumerate(document.simultaneous, 1) for name in names}
    inputs = {}
    for position, part in enumerate(document.inputs):
        with within(f"inputs.{position}"):
            input = Input(budget=budget, position=position, simultaneous_group=groups.get(part.name, ""))
            inputs[part.name] = _import_input(part, input, by)
    for pair in document.correlations:
        first, second = (inputs[name] for name in pair.between)
        about = pair.model_dump(include={"r", "description"})
        trail.save(Correlation(budget=budget, first=first, second=second, **about), by)
    with within("outputs"):
        outputs = [Output(name=o.name, unit=o.unit, description=o.description) for o in document.outputs]
        set_outputs(budget, outputs, by)
    import_studies(document, budget, by)


def size_fields(size: Size) -> dict[str, Any]:
    stated_as = next((key for key in SIZE_KEYS if getattr(size, key) is not None), "")
    return {
        "stated_as": stated_as,
        "size": getattr(size, stated_as) if stated_as else None,
        "k": size.k,
        "distribution": size.distribution,
        "dof": size.dof,
        "reliability": size.reliability,
        **{key: getattr(size, key) for key in PARAMETER_KEYS},
        "samples": numbers_text(size.samples or ()),
    }


def _import_input(part: parts.Input, input: Input, by: Actor) -> Input:
    input.name, input.unit, input.description = part.name, part.unit, part.description
    input.value, input.type_a = part.value, part.type_a
    if line := part.line:
        input.source, input.line_at = Input.Source.LINE, line.at
        save_input(input, by, readings=line.responses, points=list(zip(line.x, line.y, strict=True)))
    elif part.rows:
        input.source = Input.Source.TABLE
        rows = [(r.label, (r.observations or []) if r.value is None else [r.value]) for r in part.rows]
        save_input(input, by, rows=rows)
    elif part.upstream:
        _set_upstream(input, part.upstream)
        save_input(input, by)
    else:
        input.source = Input.Source.READINGS if part.observations else Input.Source.VALUE
        save_input(input, by, readings=part.observations)
    for position, c in enumerate(part.components):
        with within(f"components.{position}"):
            about = c.model_dump(include={"name", "source", "unit", "relative", "common", "type"})
            trail.save(Component(input=input, **about, **size_fields(c)), by)
    return input


def _set_upstream(input: Input, part: parts.Upstream) -> None:
    """It follows this laboratory's budget only if that gives the very same document now."""
    input.source, input.upstream_output, input.upstream_use = Input.Source.UPSTREAM, part.output, part.use
    revision = revision_named(part.key, part.reference)
    if (
        revision
        and revision == revision_to_use(revision.budget)
        and parse_document(revision.document).as_json() == part.document.as_json()
    ):
        input.upstream_budget = revision.budget
    else:
        document = part.document.as_json()
        input.imported_upstream = {"key": part.key, "reference": part.reference, "document": document}


def inputs_with_data(budget: Budget) -> list[Input]:
    """Where the budget's inputs are prefetched, a second call asks the database nothing."""
    inputs = list(budget.inputs.all())
    prefetch_related_objects(
        inputs, "components", "points", "rows", "readings__measurements", "series__measurements"
    )
    return inputs


def model_part(budget: Budget) -> dict[str, Any]:
    if not budget.equation_lines():
        raise Refusal("equations", "The budget has no equation yet. Enter the one that gives your result.")
    inputs = inputs_with_data(budget)
    return {
        "equations": budget.equation_lines(),
        "outputs": [output.quantity_part() for output in budget.outputs.all()],
        "inputs": [_input_part(input, position) for position, input in enumerate(inputs)],
        "correlations": [c.as_part() for c in budget.correlations.select_related("first", "second")],
        "simultaneous": _simultaneous(inputs),
        "second_order": budget.second_order,
        "units": budget.units,
        **studies_part(budget),
    }


def _input_part(input: Input, position: int) -> dict[str, Any]:
    with within(f"inputs.{position}"):
        return input.as_part()


def _simultaneous(inputs: list[Input]) -> list[list[str]]:
    groups = defaultdict(list)
    for input in inputs:
        if input.simultaneous_group and input.has_observations:
            groups[input.simultaneous_group].append(input.name)
    # A set is labelled one input at a time, and its first member alone changes nothing.
    return [names for names in groups.values() if len(names) > 1]
