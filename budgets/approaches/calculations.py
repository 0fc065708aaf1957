"""The result of a draft, and whether what workers have stored still applies to it."""

import hashlib
import json
from typing import Any

from budgets.approaches.documents import draft_document
from budgets.cache import cache
from budgets.jobs import JobRequest, Kind, place
from budgets.models import Budget, Calculation, Report, Revision
from labmu import __version__
from labmu.audit.actor import Actor
from labmu.metrology import (
    BudgetDocument,
    BudgetResult,
    evaluate,
    new_seed,
    parse_result,
)
from labmu.metrology.model.monte_carlo.settings import MonteCarlo

# A change to these keys changes no figure and no finding.
_PROSE = {"title", "description", "source", "method"}


def fingerprint(document: BudgetDocument) -> str:
    """Equal for two documents that state the same model and data, however they are simulated."""
    content = _without_prose(document.as_json())
    content.pop("monte_carlo", None)
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def current_simulation(budget: Budget, document: BudgetDocument) -> Calculation | None:
    """The newest simulation that this software made of this document, with the settings that it asks for."""
    if not budget.can_be_simulated:
        return None
    alike = budget.calculations.filter(
        simulated=True, fingerprint=fingerprint(document), software_version=__version__
    )
    return next((c for c in alike.iterator(chunk_size=5) if _same_settings(c, document)), None)


def draft_result(budget: Budget, document: BudgetDocument | None = None) -> BudgetResult:
    """The draft's result, with Monte Carlo figures only if they are up to date."""
    document = document or draft_document(budget)
    if simulation := current_simulation(budget, document):
        return parse_result(simulation.result)
    return cache.get_or_make(("result", document), lambda: evaluate(document, simulate=False))


def with_settled_simulation(
    budget: Budget, document: BudgetDocument, *, anew: bool = False
) -> BudgetDocument:
    """With the seed of the simulation that the page shows, or else a new one, if it is to be simulated."""
    if not budget.can_be_simulated:
        return document
    settings = document.monte_carlo
    if anew:
        settings = settings or MonteCarlo.model_validate(budget.monte_carlo_part())
    elif stored := current_simulation(budget, document):
        settings = MonteCarlo.model_validate(stored.document["monte_carlo"])
    if settings and settings.seed is None:
        settings = settings.model_copy(update={"seed": new_seed()})
    return document.model_copy(update={"monte_carlo": settings})


def is_report_current(report: Report, document: BudgetDocument) -> bool:
    """A report prints the document's words too, and the simulation that the page shows."""
    printed = report.calculation.document
    simulation = current_simulation(report.budget, document)
    settings = simulation.document["monte_carlo"] if simulation else document.as_json().get("monte_carlo")
    return printed | {"monte_carlo": printed.get("monte_carlo")} == document.as_json() | {
        "monte_carlo": settings
    }


def _same_settings(calculation: Calculation, document: BudgetDocument) -> bool:
    if (asked := document.monte_carlo) is None:
        return True
    used = type(asked).model_validate(calculation.document["monte_carlo"])
    return used == asked.model_copy(update={"seed": used.seed if asked.seed is None else asked.seed})


def _without_prose(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: _without_prose(value) for key, value in node.items() if key not in _PROSE}
    if isinstance(node, list) and node and isinstance(node[0], dict):
        return [_without_prose(item) for item in node]
    return node


def says_the_same(revision: Revision, draft: BudgetDocument) -> bool:
    """Whether a draft is still what was submitted. A seed that was drawn for the revision is no change."""
    # A revision's document never changes, so its id and time stand for it, and it is read only once.
    submitted = revision.pk, revision.created_at
    return cache.get_or_make(("says the same", submitted, draft), lambda: _is_the_same(revision, draft))


def _is_the_same(revision: Revision, draft: BudgetDocument) -> bool:
    frozen, now = dict(revision.document), draft.as_json()
    simulated, asked = frozen.pop("monte_carlo", None), now.pop("monte_carlo", None)
    if asked is not None and "seed" not in asked and simulated is not None:
        asked["seed"] = simulated["seed"]
    return frozen == now and asked in (None, simulated)


def request_draft_work(budget: Budget, document: BudgetDocument, kind: Kind, by: Actor) -> int:
    """Queue a job on the draft. A draft that cannot be calculated is refused here, not in the worker."""
    evaluate(document, simulate=False)
    settled = with_settled_simulation(budget, document, anew=kind == Kind.MONTE_CARLO)
    return place(JobRequest(budget, kind, by, settled))
