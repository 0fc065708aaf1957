"""Asking for background work. `simulations` queues it, and `budgets.work` does it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

from django.db import models
from django.dispatch import Signal

from budgets.models import Budget, Calculation, Report, Revision
from labmu.audit.actor import Actor
from labmu.metrology import BudgetDocument

# Sent with `order`, inside the transaction. Its one receiver answers with the job's id.
work_requested = Signal()


class Kind(models.TextChoices):
    EVALUATE = "evaluate", "Calculation"
    MONTE_CARLO = "monte-carlo", "Monte Carlo"
    REPORT = "report", "Report"
    CHECK = "check", "Check of new data"


@dataclass(frozen=True)
class JobRequest:
    """Work on a draft, whose document is frozen here with its seed so that a second try gives the same;
    or on a revision, which has its own."""

    budget: Budget
    kind: Kind
    by: Actor
    document: BudgetDocument | None = None
    revision: Revision | None = None


@dataclass(frozen=True)
class MethodWork:
    """Work on all analytes of a method, which a page has asked for. `arguments` are plain data."""

    name: str
    arguments: dict[str, Any]
    by: Actor


@dataclass(frozen=True)
class Outcome:
    """What the work made. `keep` writes it, in the transaction in which the job ends."""

    keep: Callable[[Actor], None]
    calculation: Calculation | None = None
    report: Report | None = None
    told: dict[str, Any] | None = None  # of a `MethodWork`: the page that follows, and its messages


def place(order: JobRequest | MethodWork) -> int:
    """Queue a job, and give its id."""
    [(_, job_id)] = work_requested.send(sender=Budget, order=order)
    return cast(int, job_id)
