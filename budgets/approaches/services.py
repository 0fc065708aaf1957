"""Changes to a whole budget, for pages and API alike."""

from collections.abc import Sequence
from contextlib import suppress

from django.db import transaction

from budgets.approaches.model.services import delete_input, is_blank
from budgets.models import Budget, Input, Output
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.equations import Names, names_in
from labmu.metrology.units import parse_unit
from labmu.refusal import Refusal, within


@transaction.atomic
def save_budget(budget: Budget, by: Actor) -> Budget:
    """Store a budget, with an input for each name that its equations use and do not define."""
    if Budget.objects.filter(pk=budget.pk).exclude(approach=budget.approach).exists():
        raise Refusal("approach", "A budget keeps its approach. Start a new budget for the other one.")
    names = equation_names(budget)
    trail.save(budget, by)
    _match_inputs(budget, names.inputs, by)
    for output in budget.outputs.exclude(name__in=names.defined):
        trail.delete(output, by)
    return budget


@transaction.atomic
def start_budget(budget: Budget, by: Actor) -> Budget:
    """It takes the place of its author's untouched draft of the same title: they have gone back a page."""
    trail.lock()
    for twin in Budget.objects.filter(title=budget.title, revisions=None):
        authors = list(trail.history(twin).values_list("username", "channel")[:2])
        is_untouched = authors == [(by.user and by.user.username, by.channel)]
        if not is_untouched or twin.method_id not in (None, budget.method_id):
            continue
        if (twin.approach, twin.method_id) == (budget.approach, budget.method_id):
            return twin
        with suppress(Refusal):  # it stays if another budget has come to use it
            delete_budget(twin, by)
    return save_budget(budget, by)


@transaction.atomic
def set_outputs(budget: Budget, wanted: Sequence[Output], by: Actor) -> None:
    """Report these quantities, in this order."""
    stored = {output.name: output for output in Output.objects.filter(budget=budget)}
    defined, names = equation_names(budget).defined, [output.name for output in wanted]
    for position, output in enumerate(wanted):
        if output.name not in defined:
            raise Refusal(f"{position}.name", f"No equation defines {output.name}. Add one, or drop it.")
        if output.name in names[:position]:
            raise Refusal(f"{position}.name", f"{output.name} is listed twice. Keep one of the two.")
        if budget.units == Budget.Units.CONVERT:
            parse_unit(output.unit, f"{position}.unit", output.name)
        row = stored.pop(output.name, None) or Output(budget=budget, name=output.name)
        row.unit, row.description, row.position = output.unit, output.description, position
        with within(str(position)):
            trail.save(row, by)
    for row in stored.values():
        trail.delete(row, by)


@transaction.atomic
def delete_budget(budget: Budget, by: Actor) -> None:
    if budget.revisions.exists():
        raise Refusal("", f"“{budget}” has revisions, which are never deleted. Withdraw them instead.")
    for input in Input.objects.filter(budget=budget):
        delete_input(input, by)
    trail.delete(budget, by)


def equations_text(equations: Sequence[str]) -> str:
    """One on each line, as a budget stores them, whatever line breaks they hold."""
    return "\n".join(" ".join(equation.split()) for equation in equations)


def equation_names(budget: Budget) -> Names:
    lines = budget.equation_lines()
    return names_in(lines) if lines else Names(inputs=[], defined=[])


def _match_inputs(budget: Budget, names: Sequence[str], by: Actor) -> None:
    """An input that has left the equations stays if it holds anything: the name may be a slip."""
    stored = {input.name: input for input in Input.objects.filter(budget=budget)}
    position = max((input.position for input in stored.values()), default=-1)
    for name in names:
        if stored.pop(name, None) is None:
            position += 1
            trail.save(Input(budget=budget, name=name, position=position), by)
    for input in filter(is_blank, stored.values()):
        trail.delete(input, by)
