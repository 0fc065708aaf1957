import pytest

from budgets.jobs import Kind
from budgets.revisions.submitting import request_work
from labmu.audit import trail
from labmu.refusal import Refusal
from simulations import transitions
from simulations.models import Job
from tests.support.revisions import approved, second_person


@pytest.fixture
def waiting(ask, monkeypatch):
    monkeypatch.setattr("simulations.queueing.MOST_QUEUED", 2)
    return [ask(Kind.EVALUATE), ask(Kind.EVALUATE)]


def test_a_full_queue_refuses_only_its_own_user_until_there_is_room(waiting, ask, ph_budget, by):
    with pytest.raises(Refusal, match="2 jobs waiting"):
        ask()
    assert Job.objects.count() == 2
    assert request_work(ph_budget, Kind.EVALUATE, second_person())
    transitions.cancel(waiting[0], by)
    assert ask().status == "queued"


def test_page_and_api_say_so(waiting, pages, ph_budget):
    assert "2 jobs waiting" in pages.post(f"/budgets/{ph_budget.pk}/report/", follow=True).text
    answer = pages.post("/api/v1/jobs/", {"budget": ph_budget.pk, "kind": "report"}, "application/json")
    assert answer.status_code == 400
    assert "2 jobs waiting" in answer.json()["errors"][0]["message"]


def test_a_revision_s_own_jobs_are_never_refused(monkeypatch, ph_budget, by):
    monkeypatch.setattr("simulations.queueing.MOST_QUEUED", 0)
    ph_budget.monte_carlo, ph_budget.trials = True, 10_000
    trail.save(ph_budget, by)
    assert {"monte-carlo", "report"} <= {job.kind for job in approved(ph_budget, by).jobs.all()}
