"""The table of background jobs."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from budgets.models import Budget, Calculation, Report, Revision
from labmu.accounts.models import User
from labmu.audit.fields import JSONText
from labmu.audit.record import Record

# Workers attend to every unfinished job several times in this span.
SILENCE = timedelta(seconds=settings.RECOVERY_SECONDS)


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


ACTIVE = (Status.QUEUED, Status.RUNNING)


class Job(Record):
    """A background job, for one request of `budgets.jobs`.

    Its request and end are in the trail; claims and progress are not.
    """

    # None for work on a whole method. `document` then has its arguments, until it ends.
    budget = models.ForeignKey(Budget, null=True, blank=True, on_delete=models.CASCADE, related_name="jobs")
    kind = models.CharField(
        max_length=40, help_text="A value of budgets.jobs.Kind, or the name of a MethodWork."
    )
    document = JSONText(null=True, blank=True)
    revision = models.ForeignKey(
        Revision, null=True, blank=True, on_delete=models.CASCADE, related_name="jobs"
    )
    requested_by = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    lengthy = models.BooleanField(default=False)

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    progress = models.FloatField(default=0.0)
    attempts = models.PositiveSmallIntegerField(default=0)
    worker = models.CharField(max_length=300, blank=True)
    heartbeat_at = models.DateTimeField(
        default=timezone.now, help_text="When it was last offered to the workers, or known to be running."
    )

    ended_at = models.DateTimeField(null=True, blank=True)
    errors = JSONText(default=list, blank=True)
    told = JSONText("what the page says at its end", null=True, blank=True)
    calculation = models.ForeignKey(
        Calculation, null=True, blank=True, on_delete=models.SET_NULL, related_name="+"
    )
    report = models.ForeignKey(Report, null=True, blank=True, on_delete=models.SET_NULL, related_name="+")

    PART_OF = "budget"
    DERIVED = True

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["status", "heartbeat_at"])]
        constraints = [
            # A simulation uses every core, and the worker's other places must stay free for reports.
            models.UniqueConstraint(
                fields=["worker"],
                condition=models.Q(status="running", lengthy=True),
                name="one_lengthy_job_for_each_worker",
            )
        ]

    def __str__(self) -> str:
        return f"{self.pk} ({self.kind})"

    def validate_constraints(self, exclude: Any = None) -> None:
        """Only `claim` can meet the constraint, and it leaves that to the database."""

    @property
    def is_active(self) -> bool:
        return self.status in ACTIVE

    @property
    def is_unattended(self) -> bool:
        return self.is_active and timezone.now() - self.heartbeat_at > SILENCE


class DailyMail(models.Model):
    """That a worker has taken on a user's message of one day. Only one can, so no message is sent twice."""

    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="+")
    day = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "day"], name="one_mail_a_day")]

    def __str__(self) -> str:
        return f"of {self.day}"
