"""Changing, renaming and deleting the inputs of a model."""

from collections.abc import Sequence

from django.db import transaction
from django.utils.text import Truncator

from budgets.models import Budget, CalibrationPoint, Input, Series, TableRow
from budgets.models.numbers import numbers_text
from budgets.models.parts import parse_part
from budgets.models.studies import ScenarioChange, SharedError, Target
from budgets.qc.rows import replace_rows
from budgets.qc.series.services import save_series
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.equations.names import names_in, renamed
from labmu.metrology.equations.parser import RESERVED
from labmu.metrology.equations.tokens import is_name
from labmu.metrology.model import document
from labmu.metrology.units import parse_unit
from labmu.refusal import Refusal, within


def carry_new_name(input: Input, by: Actor) -> None:
    """Call it before the input is stored. Equations that have the new name already stay as they are."""
    trail.lock()
    old = Input.objects.filter(pk=input.pk).values_list("name", flat=True).first()
    if old is None or old == (new := input.name):
        return
    budget = Budget.objects.get(pk=input.budget_id)
    lines = budget.equation_lines()
    used, defined = names_in(lines) if lines else ([], [])
    if not is_name(new) or new in RESERVED:
        raise Refusal(
            "name", f"“{new}” cannot be a symbol. Use letters, digits and _, and not a function’s name or pi."
        )
    if new in defined or budget.inputs.filter(name=new).exists():
        raise Refusal("name", f"The model has a quantity {new} already. Choose another symbol.")
    if old in used and new not in used:
        budget.equations = "\n".join(renamed(line, old, new) for line in lines)
        trail.save(budget, by)
    changes = ScenarioChange.objects.filter(scenario__budget=budget)
    for records, field in (
        (changes, "quantity"),
        (changes, "correlated_with"),
        (Target.objects.filter(budget=budget), "quantity"),
        (SharedError.objects.filter(target__budget=budget), "quantity"),
    ):
        for record in records.filter(**{field: old}):
            setattr(record, field, new)
            trail.save(record, by)


@transaction.atomic
def save_input(
    input: Input,
    by: Actor,
    *,
    readings: Sequence[float] | None = None,
    points: Sequence[tuple[float, float]] | None = None,
    rows: Sequence[tuple[str, Sequence[float]]] | None = None,
) -> Input:
    """`readings`, `points` and `rows`, where given, replace the input's own."""
    carry_new_name(input, by)
    if input.budget.units == Budget.Units.CONVERT:
        parse_unit(input.unit, "unit")
    if input.source == Input.Source.UPSTREAM and input.upstream_budget:
        _refuse_unusable_upstream(input, input.upstream_budget)
    if readings is not None and (readings or input.readings):
        name = Truncator(f"{input.name} in {input.budget}").chars(200)
        series = input.readings or Series(name=name, method=input.budget.method)
        series.unit = "" if input.source == Input.Source.LINE else input.unit
        input.readings = save_series(series, by, readings)
    trail.save(input, by)
    if points is not None:
        wanted = [CalibrationPoint(input=input, x=x, y=y) for x, y in points]
        replace_rows(list(CalibrationPoint.objects.filter(input=input)), wanted, ["x", "y"], by)
    if rows is not None:
        table = [TableRow(input=input, label=label, numbers=numbers_text(values)) for label, values in rows]
        with within("rows"):
            replace_rows(list(TableRow.objects.filter(input=input)), table, ["label", "numbers"], by)
    if (stored := Input.objects.get(pk=input.pk)).has_estimate:
        parse_part(document.Input, stored.as_part())
    return input


def _refuse_unusable_upstream(input: Input, upstream: Budget) -> None:
    """Drafts are followed too: a circle among them would stop each as soon as the others were approved."""
    if not upstream.has_a_value:
        raise Refusal(
            "upstream", f"“{upstream}” is top-down, and has no value to pass on. Enter its u as a component."
        )
    links = Input.objects.filter(source=Input.Source.UPSTREAM, upstream_budget__isnull=False)
    reached, newest = set(), {upstream.pk}
    while newest:
        reached |= newest
        newest = set(links.filter(budget__in=newest).values_list("upstream_budget", flat=True)) - reached
    if input.budget_id in reached:
        raise input.circle()


@transaction.atomic
def delete_input(input: Input, by: Actor) -> None:
    """Its own readings go with it, unless another input uses them."""
    readings = input.readings
    trail.delete(input, by)
    if readings and not readings.inputs.exists():
        trail.delete(readings, by)


@transaction.atomic
def delete_unused_input(input: Input, by: Actor) -> None:
    _expect_unused(input)
    delete_input(input, by)


def _expect_unused(input: Input) -> None:
    """The page that called it unused may be older than the equations."""
    trail.lock()
    lines = Budget.objects.get(pk=input.budget_id).equation_lines()
    if lines and input.name in names_in(lines).inputs:
        raise Refusal("", f"The equations use {input.name}, so it keeps its data. Take it out of them first.")


@transaction.atomic
def hand_over(input: Input, to: Input, by: Actor) -> Input:
    """Give an input's data the name of an empty one, as after a name was fixed in the equations."""
    if to == input or to.budget_id != input.budget_id:
        raise Refusal("to", "Choose another input of the same budget.")
    _expect_unused(input)
    if not is_blank(to):
        raise Refusal("to", f"{to} has data of its own. Choose an input that has none.")
    input.name = to.name
    trail.delete(to, by)
    carry_new_name(input, by)
    return trail.save(input, by)


def is_blank(input: Input) -> bool:
    """Nothing has been entered for it, so nothing is lost with it."""
    entered = (input.value, input.readings_id, input.series_id, input.line_at, input.upstream_budget_id)
    return not (
        any(value is not None for value in entered)
        or input.unit
        or input.description
        or input.components.exists()
        or input.points.exists()
        or input.rows.exists()
        or input.imported_upstream
        or any(input.pk in (c.first_id, c.second_id) for c in input.budget.correlations.all())
    )
