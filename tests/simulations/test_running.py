import pytest
from django.db import OperationalError

from budgets import work
from budgets.approaches.services import delete_budget
from budgets.jobs import Kind
from budgets.models import Calculation
from labmu.audit import reasons, trail
from labmu.refusal import Refusal
from simulations.models import Job
from simulations.running import run_job
from simulations.transitions import cancel, claim


def ran(job, worker="worker"):
    run_job(job.pk, worker)
    return Job.objects.filter(pk=job.pk).first()


@pytest.fixture
def midway(monkeypatch):
    """Has something happen at half of the work, and tells whether the work went on after it."""
    perform, went_on = work.perform, []
    monkeypatch.setattr("simulations.running.PROGRESS_SECONDS", 0)

    def arrange(event):
        def interrupted(order, progress):
            event()
            progress(0.5)
            went_on.append(True)
            return perform(order, lambda fraction: None)

        monkeypatch.setattr(work, "perform", interrupted)
        return went_on

    return arrange


def test_a_job_delivered_twice_ends_once(ask):
    job = ask()
    ran(job)
    job = ran(job)
    assert (job.status, job.progress, job.attempts) == ("done", 1, 1)
    assert Calculation.objects.get() == job.calculation
    assert job.calculation.result["outputs"][0]["statement"] == "7.024 ± 0.043"


def test_the_trail_has_the_request_and_the_end_only(ask):
    job = ran(ask())
    end, request = trail.history(job.budget).filter(record_type="simulations.job")
    assert (request.action, request.username, request.channel) == ("created", "analyst", "page")
    assert (end.changes["status"], end.channel) == (["running", "done"], "worker")


def test_a_job_works_on_the_draft_as_it_was_asked_for(ask, ph_budget, by):
    job = ask(Kind.EVALUATE)
    ph_budget.k = 3
    trail.save(ph_budget, by)
    assert ran(job).calculation.result["outputs"][0]["k"] == 2


def test_progress_is_stored(ask, monkeypatch):
    job, seen, perform = ask(), [], work.perform
    monkeypatch.setattr("simulations.running.PROGRESS_SECONDS", 0)

    def watched(order, progress):
        progress(0.25)
        seen.append(Job.objects.get().progress)
        return perform(order, lambda fraction: None)

    monkeypatch.setattr(work, "perform", watched)
    ran(job)
    assert seen == [0.25]


def test_a_job_cancelled_while_queued_never_runs(ask, by):
    job = ask()
    cancel(job, by)
    job = ran(job)
    assert (job.status, job.attempts) == ("cancelled", 0)


def test_cancelling_stops_the_work(ask, by, midway):
    job = ask()
    went_on = midway(lambda: cancel(job, by))
    assert ran(job).status == "cancelled"
    assert not went_on
    assert not Calculation.objects.exists()


@pytest.mark.parametrize("noticed_after", [0, 3600])
def test_deleting_the_budget_of_a_running_job_is_harmless(ask, by, midway, monkeypatch, noticed_after):
    job = ask()
    midway(reasons.because("Made up")(lambda: delete_budget(job.budget, by)))
    monkeypatch.setattr("simulations.running.PROGRESS_SECONDS", noticed_after)
    assert ran(job) is None
    assert not Calculation.objects.exists()


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (Refusal("correlations", "These cannot reach r = 1."), "cannot reach"),
        (MemoryError(), "out of memory"),
        (KeyError("internal"), "log has the details"),
    ],
)
def test_a_job_fails_with_a_message(ask, midway, error, words):
    def raising():
        raise error

    midway(raising)
    job = ran(ask())
    assert job.status == "failed"
    assert words in job.errors[0]["message"]


def test_an_outage_of_the_database_does_not_fail_the_job(ask, midway):
    def raising():
        raise OperationalError("the server is shutting down")

    midway(raising)
    assert ran(ask()).status == "running"  # until the sweep queues it again


def test_a_job_is_stopped_at_its_deadline(ask, midway, settings):
    settings.JOB_MINUTES = -1
    midway(lambda: None)
    assert "Ask for fewer trials" in ran(ask()).errors[0]["message"]


def test_a_worker_takes_one_lengthy_job_at_a_time_and_still_makes_reports(ask):
    first, second, report = ask(trials=10**7), ask(trials=None), ask(Kind.REPORT)
    assert claim(first.pk, "one")
    assert claim(second.pk, "one") is None
    assert ran(report, "one").report.filename == "ph-of-tap-water-draft.pdf"
    assert claim(second.pk, "another").attempts == 1


def test_the_next_lengthy_job_is_offered_when_one_ends(ask, offered):
    first, second, _ = (ask(trials=10**6 + 1) for _ in range(3))
    ran(first)
    assert offered == [second.pk]
