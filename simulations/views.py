"""A job's state on a page, which asks for it again until the job has ended."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from budgets.jobs import Kind
from budgets.methods.long_work import LABELS, tell
from labmu.accounts.access import actor, needs
from labmu.accounts.models import Role
from simulations import transitions
from simulations.models import Job, Status


def status_context(job: Job) -> dict[str, Any]:
    label = Kind(job.kind).label if job.budget_id else LABELS[job.kind]
    return {"job": job, "job_id": job.pk, "label": label, "percent": int(100 * job.progress)}


@require_safe
@never_cache
def status(request: HttpRequest, pk: int) -> HttpResponse:
    job = _find(pk)  # one that was deleted with its budget has ended, too
    response = render(request, "simulations/status.html", status_context(job) if job else {"job_id": pk})
    if not (job and job.is_active):
        response["HX-Trigger"] = "job-ended"
    return response


@require_safe
@never_cache
def wait(request: HttpRequest, pk: int) -> HttpResponse:
    """The progress of work on a whole method. When it is done, the page that follows it."""
    job = get_object_or_404(Job.objects.defer("document"), pk=pk, budget=None)
    if job.status == Status.DONE:
        return tell(request, job.told)
    return render(request, "simulations/wait.html", status_context(job))


@require_POST
@needs(Role.ANALYST)
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    """Cancel a job. The page shows the effect when it next polls."""
    if job := _find(pk):
        transitions.cancel(job, actor(request))
    return HttpResponse(status=204)


def _find(pk: int) -> Job | None:
    return Job.objects.defer("document").filter(pk=pk).first()
