"""Controlled records: what was submitted, who signed it, and the report that was issued for it."""

import datetime
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone

from budgets.models.budget import Budget
from budgets.models.method import Method
from labmu.accounts.models import User
from labmu.audit.fields import JSONText
from labmu.audit.record import Record


class State(models.TextChoices):
    COMPUTING = "computing", "Computing"
    IN_REVIEW = "in-review", "In review"
    RETURNED = "returned", "Returned"
    APPROVED = "approved", "Approved"
    SUPERSEDED = "superseded", "Superseded"
    WITHDRAWN = "withdrawn", "Withdrawn"


PENDING = (State.COMPUTING, State.IN_REVIEW)


class Revisions(models.QuerySet["Revision"]):
    def in_force(self, day: datetime.date) -> "Revisions":
        """From the day of effect until the day before it was superseded or withdrawn."""
        not_ended = models.Q(ended_on=None) | models.Q(ended_on__gt=day)
        # The index alone answers a subquery. In the table, SQLite reads through each document to its dates.
        return self.filter(pk__in=Revision.objects.filter(not_ended, effective_from__lte=day).values("pk"))

    def brief(self) -> "Revisions":
        """Without the document and the result, which can be megabytes."""
        return self.defer("document", "result")


class Revision(Record):
    """A budget as it was submitted. One that is returned leaves its number to the next attempt."""

    budget = models.ForeignKey(Budget, on_delete=models.PROTECT, related_name="revisions")
    method = models.ForeignKey(
        Method, null=True, blank=True, on_delete=models.PROTECT, related_name="revisions"
    )
    number = models.PositiveIntegerField()
    state = models.CharField(max_length=12, choices=State)
    title = models.CharField(max_length=300)
    document = JSONText()
    result = JSONText(null=True, blank=True)
    statement = models.TextField(blank=True, help_text="The result in a line, for lists.")
    scope = models.TextField(blank=True, help_text="The range and the k that go with the statement.")
    software_version = models.CharField(max_length=40, blank=True, help_text="That calculated the result.")
    author = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    author_name = models.CharField(max_length=200)
    note = models.TextField("author’s note", blank=True)

    approver = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    approver_name = models.CharField(max_length=200, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)
    approver_note = models.TextField("approver’s note", blank=True)
    effective_from = models.DateField("in force from", null=True, blank=True)
    review_due = models.DateField("next review", null=True, blank=True)
    review_renewed_to = models.DateField(
        "next review, as the last periodic review set it", null=True, blank=True
    )

    ended_on = models.DateField("no longer in force from", null=True, blank=True)
    superseded_by = models.ForeignKey(
        "self", null=True, blank=True, on_delete=models.PROTECT, related_name="replaced"
    )
    closed_by_name = models.CharField("returned or withdrawn by", max_length=200, blank=True)
    closed_at = models.DateTimeField("returned or withdrawn at", null=True, blank=True)
    comment = models.TextField("why it was returned or withdrawn", blank=True)

    objects = Revisions.as_manager()

    PART_OF = "budget"
    CREATED_AS = "submitted"
    DERIVED = True
    SEALED = True
    WRITE_ONCE = (
        *("budget", "method", "number", "title", "document", "result", "statement", "software_version"),
        *("scope", "author", "author_name", "note", "created_at"),
        *("approver", "approver_name", "approved_at", "approver_note", "effective_from", "review_due"),
        *("superseded_by", "closed_by_name", "closed_at", "comment"),
    )

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["effective_from", "ended_on"])]
        constraints = [
            models.UniqueConstraint(
                fields=["budget", "number"],
                condition=models.Q(approved_at__isnull=False),
                name="one_approval_per_number",
            ),
            models.UniqueConstraint(
                fields=["budget"], condition=models.Q(state__in=PENDING), name="one_pending_revision"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.number} of {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.pk])

    def validate_constraints(self, exclude: Any = None) -> None:
        """`next_number` sees to both constraints under the lock, and the database enforces them."""

    @property
    def reference(self) -> str:
        """The number of its report, which is unique in the laboratory."""
        return f"MU-{self.budget_id:04}-{self.number}"

    @property
    def is_set_aside(self) -> bool:
        """Returned or withdrawn without approval, so that a later submission may have its reference."""
        return self.closed_at is not None and self.approved_at is None

    @property
    def state_in_full(self) -> str:
        """It tells apart the revisions that share a reference."""
        if not self.is_set_aside:
            return self.get_state_display()
        return f"{self.get_state_display()} attempt of {timezone.localtime(self.created_at):%Y-%m-%d %H:%M}"

    @property
    def is_pending(self) -> bool:
        return self.state in PENDING

    @property
    def is_self_approved(self) -> bool:
        return self.approver_id == self.author_id

    def is_in_force(self, day: datetime.date) -> bool:
        return bool(self.effective_from and self.effective_from <= day < (self.ended_on or datetime.date.max))

    def is_overdue(self, today: datetime.date) -> bool:
        return bool(self.next_review and self.next_review < today and self.is_in_force(today))

    @property
    def next_review(self) -> datetime.date | None:
        """`review_due` stays as the report prints it, and a periodic review sets a later day."""
        return self.review_renewed_to or self.review_due


class PeriodicReview(Record):
    """An approver's signature that a revision still holds, and needs no change."""

    revision = models.ForeignKey(Revision, on_delete=models.PROTECT, related_name="reviews")
    reviewer = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    reviewer_name = models.CharField(max_length=200)
    current_statement = models.TextField("U from the data of that day", blank=True)
    note = models.TextField(blank=True)
    next_review = models.DateField()

    PART_OF = "revision"
    CREATED_AS = "signed"
    DERIVED = True
    SEALED = True
    WRITE_ONCE = (
        "revision",
        "reviewer",
        "reviewer_name",
        "current_statement",
        "note",
        "next_review",
        "created_at",
    )

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"of revision {self.revision.number}"


class Justification(Record):
    """Why the findings of one code are acceptable."""

    revision = models.ForeignKey(Revision, on_delete=models.PROTECT, related_name="justifications")
    code = models.CharField(max_length=100)
    text = models.TextField()
    author_name = models.CharField(max_length=200)

    PART_OF = "revision"
    DERIVED = True
    SEALED = True
    WRITE_ONCE = ("revision", "code", "text", "author_name", "created_at")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"of {self.code} in revision {self.revision.number}"


class IssuedReport(Record):
    """The report of an approved revision. It is made once, and served unchanged ever after."""

    revision = models.OneToOneField(Revision, on_delete=models.PROTECT, related_name="report")
    filename = models.CharField(max_length=200)
    pdf = models.BinaryField("PDF")
    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)

    PART_OF = "revision"
    DERIVED = True
    SEALED = True
    WRITE_ONCE = ("revision", "filename", "pdf", "sha256", "created_at")

    def __str__(self) -> str:
        return self.filename

    def get_absolute_url(self) -> str:
        return reverse("revision-report", args=[self.revision_id])
