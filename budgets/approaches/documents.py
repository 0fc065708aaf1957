"""From a draft's records to its document, and from a document to new records."""

from typing import Any

from django.db import transaction

from budgets.approaches.table import approach_of
from budgets.models import Budget, Method
from budgets.models.parts import stated
from labmu.audit import trail, validation
from labmu.audit.actor import Actor
from labmu.metrology import BudgetDocument, evaluate, parse_document
from labmu.metrology.document import Method as MethodPart
from labmu.refusal import Refusal, within

METHOD_KEYS = ("code", "name", "analyte", "matrix", "unit", "procedure", "loq")


def draft_document(budget: Budget) -> BudgetDocument:
    """The draft with all its data. An unfinished one is refused, with what it lacks."""
    return document_with(budget, approach_of(budget).document_keys(budget))


def document_with(budget: Budget, keys: dict[str, Any]) -> BudgetDocument:
    """`keys` are those of its approach. The budget need not be stored."""
    return parse_document(
        stated(
            format="labmu-budget/1",
            title=budget.title,
            description=budget.description,
            method=budget.method and _method_part(budget.method),
            approach=budget.approach,
            coverage=budget.coverage_part(),
        )
        | stated(
            monte_carlo=budget.monte_carlo_part() if budget.monte_carlo and budget.can_be_simulated else None
        )
        | keys
    )


def _method_part(method: Method) -> dict[str, Any]:
    return stated(**{key: getattr(method, key) for key in METHOD_KEYS})


@transaction.atomic
def import_document(document: BudgetDocument, by: Actor, method: Method | None = None) -> Budget:
    """A new budget, with the records that it needs. `method` takes the place of the document's."""
    evaluate(document, simulate=False)  # what cannot be calculated is not stored
    budget = Budget(
        title=document.title or "Untitled budget",
        description=document.description,
        method=method,
        approach=document.approach,
        k=document.coverage.k,
        probability=document.coverage.probability,
    )
    if settings := document.monte_carlo:
        budget.monte_carlo, budget.seed, budget.digits = True, settings.seed, settings.digits
        budget.trials = None if settings.trials == "adaptive" else settings.trials
        budget.most_trials = settings.most_trials
    validation.check(budget)  # before a new method takes the title as its name, and the blame for it
    if method is None and document.method:
        with within("method"):
            budget.method = _method(document.method, document.title, by)
    approach_of(budget).store(document, budget, by)
    return budget


def _method(part: MethodPart, title: str, by: Actor) -> Method:
    """The laboratory's method of this code, or of this name where there is no code; else a new one."""
    name = part.name or title or part.analyte or part.code or "Untitled method"
    alike = Method.objects.filter(code=part.code, analyte=part.analyte, matrix=part.matrix)
    method = (alike if part.code else alike.filter(name=name)).first()
    if method is None:
        return trail.save(Method(**{key: getattr(part, key) for key in METHOD_KEYS} | {"name": name}), by)
    if part.unit and method.unit and part.unit != method.unit:
        raise Refusal(
            "unit",
            f"The stored method “{method}” reports in {method.unit}, and the document’s in {part.unit}. "
            "Change one of the units, or give the document another method code.",
        )
    return method
