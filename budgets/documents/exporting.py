from typing import Any

from budgets.approaches.table import approach_of
from budgets.models import Budget, Method
from budgets.models.parts import stated
from labmu.metrology import BudgetDocument, parse_document

METHOD_KEYS = ("code", "name", "analyte", "matrix", "unit", "procedure", "loq")


def draft_document(budget: Budget) -> BudgetDocument:
    """The draft with all its data. An unfinished one is refused, with what it lacks."""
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
        | approach_of(budget).document_keys(budget)
    )


def _method_part(method: Method) -> dict[str, Any]:
    return stated(**{key: getattr(method, key) for key in METHOD_KEYS})
