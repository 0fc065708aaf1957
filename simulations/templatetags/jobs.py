"""The template tag that shows a job's status on a page."""

from django import template
from django.template.loader import render_to_string

from budgets.models import Budget, Revision
from labmu.audit.models import Entry
from labmu.web.edits import version_at_start
from simulations.models import ACTIVE, Job, Status
from simulations.views import status_context

register = template.Library()


@register.simple_tag(takes_context=True)
def job_status(context: template.Context, subject: Budget | Revision, kind: str) -> str:
    """The state of a budget's or a revision's newest job of this kind; nothing once that is done."""
    job = subject.jobs.filter(kind=kind).defer("document").first()
    just_ended = job is not None and not job.is_active and _ended_during_this_request(job)
    if job is None or (job.status == Status.DONE and not just_ended):
        return ""
    viewer = {name: context.get(name) for name in ("user", "csrf_token")}
    return render_to_string(
        "simulations/status.html", status_context(job) | viewer | {"just_ended": just_ended}
    )


@register.filter
def has_active_job(subject: Budget | Revision, kind: str) -> bool:
    return subject.jobs.filter(kind=kind, status__in=ACTIVE).exists()


def _ended_during_this_request(job: Job) -> bool:
    """Whether the job ended during this request.

    The page may then have been read before the job's result was stored, and must ask once more.
    """
    if (start := version_at_start()) is None:
        return False
    return Entry.objects.filter(pk__gt=start, record_type=job._meta.label_lower, record_id=job.pk).exists()
