"""Taking a budget through review in a test, with its jobs run on the spot."""

from budgets.models import Revision
from budgets.revisions import review, submitting
from labmu.accounts.models import User
from labmu.accounts.users import set_password
from labmu.audit.actor import COMMAND_LINE, Actor, Channel
from simulations.models import Job
from simulations.running import run_job
from tests.support.server import PASSWORD


def run_jobs(*kinds):
    for job in Job.objects.filter(status="queued").order_by("id"):
        if job.kind in kinds or not kinds:
            run_job(job.pk, "tests")
    assert not Job.objects.filter(status="failed"), Job.objects.filter(status="failed")[0].errors


def second_person():
    user = User.objects.filter(username="signer").first()
    return Actor(
        user or set_password(User(username="signer", role="approver"), PASSWORD, COMMAND_LINE), Channel.PAGE
    )


def approved(budget, by, **approval):
    """Submit and approve it, justifying whatever is serious. Its report is left queued."""
    revision = submitting.submit(budget, by)
    if revision.state == "computing":
        run_jobs()
    texts = {
        finding["code"]: "Made up."
        for finding in submitting.unjustified(Revision.objects.get(pk=revision.pk))
    }
    return review.approve(revision, second_person(), PASSWORD, justifications=texts, **approval)
