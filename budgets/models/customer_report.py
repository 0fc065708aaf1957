"""Test reports for customers: the draft, its results, and what was submitted and issued."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils import timezone

from budgets.models.revision import Revision
from budgets.models.specification import Specification
from labmu.accounts.models import User
from labmu.audit.fields import JSONText
from labmu.audit.record import Record
from labmu.metrology.schema import LARGEST


class ReportState(models.TextChoices):
    DRAFT = "draft", "Draft"
    IN_REVIEW = "in-review", "In review"
    ISSUED = "issued", "Issued"
    SUPERSEDED = "superseded", "Superseded"
    WITHDRAWN = "withdrawn", "Withdrawn"


class CustomerReport(Record):
    """Only a draft can be edited. What was signed is its newest submission."""

    customer = models.CharField(max_length=300)
    contact = models.TextField("customer’s address or contact")
    customer_reference = models.CharField("customer’s reference", max_length=200, blank=True)
    place = models.CharField(
        "place of testing",
        max_length=300,
        blank=True,
        help_text="If it was not the laboratory’s own address.",
    )
    sampling = models.TextField(
        blank=True,
        help_text="If the laboratory took the samples: where, and by which plan and method. "
        "Left empty, the report says that the results apply to the samples as received.",
    )
    conditions = models.TextField(
        "test conditions", blank=True, help_text="Where they matter to the results."
    )
    deviations = models.TextField(
        blank=True, help_text="Additions to, deviations or exclusions from the methods."
    )
    customer_data = models.TextField(
        "data supplied by the customer", blank=True, help_text="Such as the samples’ names and dates."
    )
    remarks = models.TextField(blank=True)
    external_id = models.CharField(max_length=200, blank=True, help_text="The LIMS’s own identifier.")
    state = models.CharField(max_length=12, choices=ReportState, default=ReportState.DRAFT)
    replaces = models.ForeignKey(
        "self", null=True, blank=True, on_delete=models.PROTECT, related_name="amendments"
    )
    changes = models.TextField("what has changed", blank=True)
    amendment_reason = models.TextField("why it is amended", blank=True)

    REPLAYED = True
    WRITE_ONCE = ("replaces",)

    class Meta:
        verbose_name = "test report"
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["external_id"],
                condition=~models.Q(external_id=""),
                name="one_test_report_per_external_id",
                violation_error_message="Another test report has this external_id. Use that report.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.number} for {self.customer}"

    def get_absolute_url(self) -> str:
        return reverse("test-report", args=[self.pk])

    def clean(self) -> None:
        if self.replaces_id and (
            missing := [f for f in ("changes", "amendment_reason") if not getattr(self, f)]
        ):
            raise ValidationError(dict.fromkeys(missing, "An amendment must say what has changed, and why."))

    @property
    def number(self) -> str:
        return f"TR-{self.pk or 0:05}"

    @property
    def is_issued(self) -> bool:
        return self.state not in (ReportState.DRAFT, ReportState.IN_REVIEW)

    @property
    def submission(self) -> "ReportSubmission | None":
        return self.submissions.defer("pdf").last()

    @property
    def amendment(self) -> "CustomerReport | None":
        return self.amendments.first()


class SampleResult(Record):
    """One result of one sample. Results with the same `sample` are of the same item."""

    report = models.ForeignKey(CustomerReport, on_delete=models.CASCADE, related_name="results")
    external_id = JSONText(null=True, blank=True, help_text="The LIMS’s own, as text or a whole number.")
    sample = models.CharField(max_length=300, help_text="What identifies the item.")
    description = models.CharField(max_length=500, blank=True, help_text="Of the item, and its condition.")
    method = models.CharField(max_length=300, help_text="The method’s LIMS code, or its name.")
    analyte = models.CharField(max_length=300, blank=True)
    matrix = models.CharField(max_length=300, blank=True)
    qualifier = models.CharField(
        max_length=1,
        blank=True,
        choices=[("<", "less than"), (">", "greater than")],
        help_text="Where the value is only a bound. Such a result gets no uncertainty.",
    )
    value = models.FloatField(null=True, blank=True, help_text="None with “<” is below the LOQ.")
    unit = models.CharField(max_length=100, blank=True)
    dilution = models.FloatField(null=True, blank=True, help_text="As in the uncertainty look-up.")
    sampled_on = models.DateField(null=True, blank=True)
    received_on = models.DateField(null=True, blank=True)
    tested_on = models.DateField(help_text="The revision in force on this day gives the uncertainty.")
    specification = models.ForeignKey(
        Specification, null=True, blank=True, on_delete=models.PROTECT, related_name="+"
    )
    limits = JSONText(null=True, blank=True, help_text="With their rule, instead of a specification.")
    provider = models.CharField(
        max_length=300, blank=True, help_text="The external laboratory, if one tested it."
    )
    inputs = JSONText(null=True, blank=True)
    output = models.CharField(
        max_length=100, blank=True, help_text="Which of a model budget’s results it is."
    )

    PART_OF = "report"
    REPLAYED = True

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.method} of {self.sample}"

    def clean(self) -> None:
        if problems := dict(self._problems()):
            raise ValidationError(problems)

    def _problems(self) -> Iterator[tuple[str, str]]:
        if self.dilution is not None and self.dilution <= 0:
            yield "dilution", "A dilution factor is above 0, such as 10 for 1 in 10."
        if self.value is None and (self.provider or not (self.qualifier == "<" or self.inputs)):
            yield "value", "Give the result: a number, or a bound such as <0.5."
        if self.value is not None and abs(self.value) > LARGEST:
            yield "value", "This is too large to calculate with. Check the result."
        if self.tested_on and self.tested_on > timezone.localdate():
            yield "tested_on", "The day of the test is in the future. Check the date."
        days = [day for day in (self.sampled_on, self.received_on, self.tested_on) if day]
        if days != sorted(days):
            yield (
                "received_on",
                "A sample is taken, then received, then tested. Check the order of the dates.",
            )


class ReportSubmission(Record):
    """A test report as it was submitted, and, once it is signed, the file that was issued."""

    report = models.ForeignKey(CustomerReport, on_delete=models.PROTECT, related_name="submissions")
    content = JSONText()
    author = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    author_name = models.CharField(max_length=200)
    approver = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    approver_name = models.CharField(max_length=200, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)
    doubts = JSONText(null=True, blank=True, help_text="What was in doubt when it was issued.")
    justification = models.TextField("why it was issued even so", blank=True)
    pdf = models.BinaryField(null=True, blank=True)
    sha256 = models.CharField("SHA-256", max_length=64, blank=True, db_index=True)
    closed_by_name = models.CharField("returned or withdrawn by", max_length=200, blank=True)
    closed_at = models.DateTimeField("returned or withdrawn at", null=True, blank=True)
    comment = models.TextField("why it was returned or withdrawn", blank=True)

    PART_OF = "report"
    DERIVED = True
    SEALED = True
    WRITE_ONCE = (
        *("report", "content", "author", "author_name", "created_at"),
        *("approver", "approver_name", "approved_at", "doubts", "justification", "pdf", "sha256"),
        *("closed_by_name", "closed_at", "comment"),
    )

    class Meta:
        verbose_name = "submitted test report"
        ordering = ["id"]

    def __str__(self) -> str:
        return self.report.number


class Citation(Record):
    """An issued test report took a ± from this revision. It spares a search through every report's text."""

    report = models.ForeignKey(CustomerReport, on_delete=models.PROTECT, related_name="citations")
    revision = models.ForeignKey(Revision, on_delete=models.PROTECT, related_name="citations")
    result_count = models.PositiveIntegerField("number of results")

    PART_OF = "report"
    DERIVED = True
    SEALED = True
    WRITE_ONCE = ("report", "revision", "result_count")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"of {self.revision.reference}"
