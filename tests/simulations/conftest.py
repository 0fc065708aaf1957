import pytest

from budgets.jobs import Kind
from budgets.revisions.submitting import request_work
from simulations.models import Job


@pytest.fixture
def ask(ph_budget, by):
    """Queues a job on the pH budget. The test's transaction never commits, so no message is sent."""

    def ask(kind=Kind.MONTE_CARLO, trials=10_000):
        ph_budget.trials = trials
        return Job.objects.get(pk=request_work(ph_budget, kind, by))

    return ask


@pytest.fixture(autouse=True)
def offered(monkeypatch):
    """The ids that the sweep and the workers would have sent to the broker."""
    ids = []
    for module in ("recovery", "running"):
        monkeypatch.setattr(f"simulations.{module}.offer", lambda job_ids: ids.extend(job_ids) or True)
    return ids
