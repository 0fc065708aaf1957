"""The editor shows scenarios and targets as the report does."""

from django import template

from budgets.approaches.model.studies.report import answer, scenario_blocks
from budgets.models import Budget
from budgets.rendering.blocks import Block
from labmu.metrology import ModelDocument, ModelResult

register = template.Library()


@register.simple_tag
def compared_scenarios(document: ModelDocument, result: ModelResult) -> list[Block]:
    return list(scenario_blocks(document, result))


@register.simple_tag
def answered_targets(budget: Budget, result: ModelResult) -> list[tuple[str, int, str, str]]:
    """Each target's panel, id, name and answer."""
    # Someone may have added or removed one since the result was calculated.
    pairs = zip(budget.targets.values_list("pk", flat=True), result.targets, strict=False)
    return [(f"target-{pk}", pk, found.name, answer(found)) for pk, found in pairs]
