"""Whether an approved revision still holds: what it drew on, its checks, and its flags."""

import datetime

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils import timezone

from budgets.models.method import Method
from budgets.models.revision import Revision
from budgets.models.series import Series
from labmu.audit.fields import JSONText
from labmu.audit.record import Record

LONG_AGO = datetime.timedelta(days=183)


class DrawnSeries(Record):
    """A series as one part of a revision used it. The draft may have changed since."""

    revision = models.ForeignKey(Revision, on_delete=models.PROTECT, related_name="drawn")
    series = models.ForeignKey(Series, on_delete=models.PROTECT, related_name="drawn")
    path = models.CharField(max_length=100, help_text="Of the part in the document: ranges.0.components.1.")
    start = models.DateField(null=True, blank=True)
    end = models.DateField(null=True, blank=True)
    only_in_range = models.BooleanField(default=False)
    all_participants = models.BooleanField(default=False)
    rows = JSONText(default=list, blank=True, help_text="The ids of the results that it counted.")
    last_row = models.BigIntegerField(default=0, help_text="The highest id that the series had.")

    PART_OF = "revision"
    SEALED = True
    WRITE_ONCE = (
        "revision",
        "series",
        "path",
        "start",
        "end",
        "only_in_range",
        "all_participants",
        "rows",
        "last_row",
    )

    class Meta:
        ordering = ["id"]
        verbose_name = "use of a series"
        verbose_name_plural = "uses of series"

    def __str__(self) -> str:
        return f"“{self.series}” in revision {self.revision.number}"


class Check(Record):
    """One comparison of a revision with the data as they were at `as_of`."""

    class Verdict(models.TextChoices):
        HOLDS = "holds", "U holds"
        FAILS = "fails", "U no longer holds"
        TOO_FEW = "too-few", "Too few new results"

    revision = models.ForeignKey(Revision, on_delete=models.PROTECT, related_name="checks")
    as_of = models.DateTimeField()
    verdict = models.CharField(max_length=10, choices=Verdict)
    summary = models.TextField()
    tests = JSONText(default=list, blank=True)
    new_results = JSONText(default=list, blank=True, help_text="For each series, how many, and their dates.")

    PART_OF = "revision"
    SEALED = True
    WRITE_ONCE = ("revision", "as_of", "verdict", "summary", "tests", "new_results")

    class Meta:
        ordering = ["-as_of", "-id"]

    def __str__(self) -> str:
        return f"of revision {self.revision.number}"

    @property
    def changed_since(self) -> str | None:
        """The first day of the recent changes that it found."""
        changes = filter(None, (test.get("change") for test in self.tests))
        return min((change["since"] for change in changes if change["since"]), default=None)

    @property
    def stopped_on(self) -> datetime.date | None:
        """The day of the newest result that it tested, if that is long ago. It then says nothing about
        today."""
        days = [each["last_date"] or self.as_of.date().isoformat() for each in self.new_results]
        last = datetime.date.fromisoformat(max(days)) if days else None
        return last if last and timezone.localdate() - last > LONG_AGO else None


class MethodChange(Record):
    """Something changed in the laboratory that may change a method's uncertainty."""

    class Kind(models.TextChoices):
        INSTRUMENT = "instrument", "Instrument"
        ANALYST = "analyst", "Analyst"
        SUPPLIER = "supplier", "Supplier"
        OTHER = "other", "Something else"

    method = models.ForeignKey(Method, on_delete=models.PROTECT, related_name="changes")
    kind = models.CharField("change of", max_length=20, choices=Kind)
    date = models.DateField(default=timezone.localdate)
    description = models.TextField("what changed", help_text="Such as “New ICP-MS, serial number 1234”.")

    PART_OF = "method"
    SEALED = True
    WRITE_ONCE = ("method", "kind", "date", "description")

    class Meta:
        ordering = ["-date", "-id"]
        verbose_name = "change"

    def __str__(self) -> str:
        return f"of {self.get_kind_display().lower()} on {self.date}"

    def get_absolute_url(self) -> str:
        return reverse("method", args=[self.method_id])

    def clean(self) -> None:
        if not (self.description or "").strip():
            raise ValidationError({"description": "Say what changed."})


class Flag(Record):
    """A warning that a revision's U may no longer hold. It is open until a check clears it or an approver
    dismisses it."""

    class Kind(models.TextChoices):
        DATA = "data", "U no longer holds"
        CHANGE = "change", "Flagged by a change"
        UPSTREAM = "upstream", "A budget that it uses has a new revision"

    revision = models.ForeignKey(Revision, on_delete=models.PROTECT, related_name="flags")
    kind = models.CharField(max_length=20, choices=Kind)
    message = models.TextField()
    change = models.ForeignKey(
        MethodChange, null=True, blank=True, on_delete=models.PROTECT, related_name="flags"
    )
    closed_at = models.DateTimeField(null=True, blank=True)
    dismissed_by_name = models.CharField("dismissed by", max_length=200, blank=True)
    reason = models.TextField("why it was closed", blank=True)

    PART_OF = "revision"
    CREATED_AS = "raised"
    SEALED = True
    WRITE_ONCE = ("revision", "kind", "message", "change", "closed_at", "dismissed_by_name", "reason")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"“{self.get_kind_display()}” on revision {self.revision.number}"

    def get_absolute_url(self) -> str:
        return reverse("revision-checks", args=[self.revision_id])
