"""The lots of a control sample."""

import datetime

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models

from budgets.models.series import Series
from labmu.audit.record import Record


class Lot(Record):
    """A result is of the lot that it names, or else of the lot that had started on its date."""

    series = models.ForeignKey(Series, on_delete=models.CASCADE, related_name="lots")
    name = models.CharField("lot", max_length=200)
    start = models.DateField(
        "used from",
        null=True,
        blank=True,
        help_text="Results from this day on are of this lot. Leave it empty if the results name their lot.",
    )
    target = models.FloatField(
        "target value", null=True, blank=True, help_text="Checks compare a new lot’s results with it."
    )
    mean = models.FloatField(null=True, blank=True, help_text="Only for a lot whose results are not stored.")
    s = models.FloatField("standard deviation", null=True, blank=True, validators=[MinValueValidator(0)])
    n = models.PositiveIntegerField(
        "number of results", null=True, blank=True, validators=[MinValueValidator(1)]
    )

    PART_OF = "series"
    REPLAYED = True
    raw_fields = ("start", "mean", "s", "n")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"{self.series.get_absolute_url()}#lots"

    def _has_results(self) -> bool:
        own = models.Q(control_lot__iexact=self.name)
        if self.start:
            later = self.series.lots.filter(start__gt=self.start).order_by("start").first()
            end = later.start if later else datetime.date.max
            own |= models.Q(control_lot="", date__gte=self.start, date__lt=end)
        return self.series.measurements.filter(own).exists()

    def clean(self) -> None:
        if not self.series_id:
            return
        if self.series.kind not in Series.WITH_LOTS:
            raise ValidationError({"series": "Only a control sample has lots. Choose a control’s series."})
        if 0 < len(missing := [name for name in ("mean", "s", "n") if getattr(self, name) is None]) < 3:
            raise ValidationError({missing[0]: "A summary needs the mean, s and the number of results."})
        if self.n and not self.pk and self._has_results():
            message = "Results of this lot are stored, and they count. Leave the mean, s and n empty."
            raise ValidationError({"mean": message})
        for other in self.series.lots.exclude(pk=self.pk):
            if other.name.casefold() == self.name.casefold():
                raise ValidationError({"name": f"“{self.series}” has this lot already. Give another name."})
            if self.start and other.start == self.start:
                raise ValidationError({"start": f"Lot “{other}” starts on this day. Choose another day."})
