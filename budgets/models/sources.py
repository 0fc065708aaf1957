"""A top-down budget's source table: what makes results vary, and which component covers it."""

from django.db import models

from budgets.models.budget import Budget
from labmu.audit.record import Record


class Source(Record):
    """Something that makes results vary, as the laboratory lists it (CALA P19-02, A1.6)."""

    budget = models.ForeignKey(Budget, on_delete=models.CASCADE, related_name="sources")
    name = models.CharField("source of uncertainty", max_length=300)
    branch = models.CharField(
        max_length=200, blank=True, help_text="Its branch in the cause-and-effect diagram."
    )

    PART_OF = "budget"

    class Meta:
        ordering = ["id"]
        verbose_name = "source of uncertainty"
        verbose_name_plural = "sources of uncertainty"
        constraints = [
            models.UniqueConstraint(
                fields=["budget", "name"],
                name="one_source_per_name",
                violation_error_message="This source is listed already. Give each one its own name.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.budget_id and not self.pk:
            self.budget.check_has("sources of uncertainty")


class Cover(Record):
    """A tick in the source table: this source varied while this component's data were collected."""

    component = models.ForeignKey("budgets.RangeComponent", on_delete=models.CASCADE, related_name="covers")
    source = models.ForeignKey(Source, on_delete=models.CASCADE, related_name="covers")

    PART_OF = "component"

    class Meta:
        ordering = ["source_id"]
        verbose_name = "tick"
        constraints = [models.UniqueConstraint(fields=["component", "source"], name="one_tick_per_cell")]

    def __str__(self) -> str:
        return f"of {self.source} for {self.component}"
