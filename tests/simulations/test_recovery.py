from datetime import timedelta

from django.utils import timezone

from budgets import work
from budgets.models import Calculation
from simulations.models import Job
from simulations.queueing import order_of
from simulations.recovery import sweep
from simulations.running import run_job
from simulations.transitions import claim, finish, hand_back


def sweep_after_silence():
    Job.objects.update(heartbeat_at=timezone.now() - timedelta(seconds=30))
    sweep()
    return Job.objects.get()


def test_jobs_that_are_attended_to_are_left_alone(ask, offered):
    running, _ = ask(), ask()
    claim(running.pk, "alive")
    sweep()
    assert offered == []
    assert Job.objects.get(pk=running.pk).status == "running"


def test_a_lost_message_is_sent_again_but_not_at_every_sweep(ask, offered):
    job = ask()
    sweep_after_silence()
    sweep()
    assert offered == [job.pk]


def test_a_job_stays_unattended_while_the_broker_is_down(ask, monkeypatch):
    ask()
    monkeypatch.setattr("simulations.recovery.offer", lambda job_ids: False)
    assert sweep_after_silence().is_unattended


def test_a_worker_that_was_given_up_for_dead_cannot_end_the_job(ask, offered):
    stalled = claim(ask().pk, "stalled")
    outcome = work.perform(order_of(stalled), lambda fraction: None)
    assert sweep_after_silence().status == "queued"
    assert offered == [stalled.pk]
    run_job(stalled.pk, "another")
    finish(stalled, outcome)
    assert Calculation.objects.get().result == outcome.calculation.result  # one, and from the same seed


def test_a_job_that_kills_its_worker_three_times_fails(ask):
    job, states = ask(), []
    for _ in range(3):
        claim(job.pk, "doomed")
        states.append(sweep_after_silence().status)
    assert states == ["queued", "queued", "failed"]
    assert "stopped 3 times" in Job.objects.get().errors[0]["message"]


def test_an_orderly_stop_costs_no_attempt(ask):
    claim(ask().pk, "stopping")
    hand_back("stopping")
    assert Job.objects.values_list("status", "attempts").get() == ("queued", 0)
