"""A method's plan, what differs for each of its analytes, and the files that arrive for it."""

from django.db import models
from django.urls import reverse

from budgets.models.budget import Budget
from budgets.models.import_profile import ImportProfile
from budgets.models.method import Method
from budgets.models.ranges import Range
from budgets.models.size import optional_size
from labmu.audit.fields import JSONText
from labmu.audit.record import Record


class Plan(Record):
    """How all budgets of one method are made. Its relative figures are fractions."""

    class SplitBy(models.TextChoices):
        NOTHING = "", "One budget for each analyte"
        MATRIX = "matrix", "One for each analyte and matrix"
        INSTRUMENT = "instrument", "One for each analyte and instrument"

    name = models.CharField(max_length=300)
    code = models.CharField("LIMS code", max_length=100, blank=True)
    matrix = models.CharField(max_length=300, blank=True)
    profile = models.ForeignKey(
        ImportProfile, null=True, blank=True, on_delete=models.SET_NULL, related_name="+"
    )
    split_by = models.CharField(max_length=20, choices=SplitBy, blank=True)
    matrix_groups = JSONText(
        default=dict, blank=True, help_text="From a matrix to the group that it counts in."
    )
    uses = JSONText(
        "data", default=dict, blank=True, help_text="From the name of some data to what they are."
    )
    ranges = JSONText(default=list, blank=True)
    biases = models.CharField(
        "where two kinds of data show the bias",
        max_length=10,
        choices=Range.CountedTwice,
        default=Range.CountedTwice.LARGER,
    )
    u_spike = optional_size("standard uncertainty of the spike")
    calibrator_U = optional_size("U of the calibrator")
    target = optional_size("target U")
    default_U = optional_size("default U")

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        row = self.rows.first()
        return reverse("plan", args=[row.method_id]) if row else reverse("methods")


class PlanRow(Record):
    """One analyte of a plan. An empty field means that the plan's own setting holds."""

    plan = models.ForeignKey(Plan, on_delete=models.CASCADE, related_name="rows")
    method = models.OneToOneField(Method, on_delete=models.CASCADE, related_name="plan_row")
    budget = models.OneToOneField(
        Budget, null=True, blank=True, on_delete=models.SET_NULL, related_name="plan_row"
    )
    exported_as = models.CharField(
        max_length=300,
        blank=True,
        help_text="The export’s name for the analyte, which may have been renamed.",
    )
    splits = models.TextField("split points", blank=True)
    target = optional_size("target U")
    leaves_out = models.TextField("data that it leaves out", blank=True, help_text="One name on each line.")
    applied = models.CharField(
        max_length=64,
        blank=True,
        help_text="A hash of the budget as the plan left it, to notice edits by hand.",
    )

    PART_OF = "plan"

    class Meta:
        ordering = ["id"]
        verbose_name = "analyte of a plan"
        verbose_name_plural = "analytes of a plan"

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.method.analyte, self.method.matrix)))


class ArrivedFile(Record):
    """A file that a scheduler brought. It is remembered by its hash, so that it is taken only once."""

    class State(models.TextChoices):
        IMPORTED = "imported"
        WAITING = "waiting", "Waiting for a decision"
        DISMISSED = "dismissed"

    plan = models.ForeignKey(Plan, on_delete=models.CASCADE, related_name="files")
    filename = models.CharField(max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64)
    state = models.CharField(max_length=10, choices=State)
    message = models.TextField(blank=True, help_text="What was stored, or what must be decided.")
    content = models.BinaryField(blank=True, default=b"", help_text="Kept only while it waits.")

    PART_OF = "plan"
    DERIVED = True

    class Meta:
        ordering = ["id"]
        verbose_name = "file"
        constraints = [models.UniqueConstraint(fields=["plan", "sha256"], name="a_file_arrives_once")]

    def __str__(self) -> str:
        return self.filename
