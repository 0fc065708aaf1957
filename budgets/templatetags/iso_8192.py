"""What the panels of a respiration inhibition test need beyond its page's context."""

from typing import Any

from django import template

from budgets.approaches.assays.iso_8192.outliers import described
from budgets.approaches.model.forms import MonteCarloForm
from budgets.models import Budget
from labmu.metrology.assays.iso_8192 import Result

register = template.Library()


@register.simple_tag
def respiration_panels(budget: Budget, result: Result | None) -> dict[str, Any]:
    checks = [output.validation for output in result.outputs if output.validation] if result else []
    return {
        "proposed": [described(p) for curve in result.curves for p in curve.proposed] if result else [],
        "monte_carlo_form": MonteCarloForm(None, budget),
        "simulated": len(checks),
        "confirmed": sum(check.validated and check.conclusive for check in checks),
        "outdated": None
        if checks
        else budget.calculations.filter(simulated=True).only("created_at", "budget").first(),
    }
