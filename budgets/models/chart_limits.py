"""The fixed limits of a control chart."""

from django.core.exceptions import ValidationError
from django.db import models

from budgets.models.series import Series
from labmu.audit.record import Record
from labmu.metrology.schema import LARGEST


class ChartLimits(Record):
    """They judge the results of one lot from `start` on, until later limits start. Earlier ones stay as
    history."""

    series = models.ForeignKey(Series, on_delete=models.CASCADE, related_name="chart_limits")
    lot = models.CharField(max_length=200, blank=True, help_text="Empty for the current lot.")
    start = models.DateField(
        "in use from",
        null=True,
        blank=True,
        help_text="Leave it empty to judge all results of the lot by them.",
    )
    period_from = models.DateField("from the results of", null=True, blank=True)
    period_to = models.DateField("until", null=True, blank=True)
    centre = models.FloatField("target value", null=True, blank=True)
    s = models.FloatField("target standard deviation", null=True, blank=True)
    n = models.PositiveIntegerField("results in the period", null=True, blank=True)

    PART_OF = "series"

    class Meta:
        ordering = ["id"]
        verbose_name = "set of chart limits"
        verbose_name_plural = "sets of chart limits"

    def __str__(self) -> str:
        return f"{self.centre:.6g} with s = {self.s:.3g}" if self.s and self.centre is not None else "to be"

    def get_absolute_url(self) -> str:
        return f"{self.series.get_absolute_url()}#limits"

    def clean(self) -> None:
        if self.centre is None or abs(self.centre) > LARGEST:
            raise ValidationError({"centre": "Give the value that the control should have."})
        if not 1 / LARGEST < (self.s or 0) < LARGEST:
            raise ValidationError({"s": "Give a standard deviation above 0."})
