"""Single results of a series."""

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from budgets.models.series import Series
from labmu.audit.record import Record
from labmu.metrology.top_down.kinds.recovery import spike_recovery


class Observation(Record):
    """A result that can be excluded, with a reason, and then stays visible."""

    exclusion_reason = models.TextField("excluded because", blank=True)
    external_id = models.CharField(
        "LIMS identifier", max_length=200, blank=True, help_text="The same one is never loaded twice."
    )
    remark = models.CharField(max_length=500, blank=True, help_text="Such as “new eluent”.")

    PART_OF = "series"
    REPLAYED = True
    EXPLAINED_BY = "exclusion_reason"
    raw_fields = "__all__"

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        """Its row, on whichever page of its series that is."""
        series = reverse("series", args=[self.serializable_value("series")])
        return f"{series}?result={self.pk}#result-{self.pk}"


class Measurement(Observation):
    series = models.ForeignKey(Series, on_delete=models.CASCADE, related_name="measurements")
    value = models.FloatField(null=True, blank=True)
    censored = models.CharField(
        max_length=100, blank=True, help_text="In place of a value, such as <0.05 or ND. It is never counted."
    )
    group = models.CharField(
        max_length=200, blank=True, help_text="Replicates of one sample share this label."
    )
    date = models.DateField(null=True, blank=True)
    # One for each of CONTEXT_FIELDS, which labmu.metrology.top_down.provenance declares.
    analyst = models.CharField(max_length=200, blank=True)
    batch = models.CharField(max_length=200, blank=True)
    instrument = models.CharField(max_length=200, blank=True)
    control_lot = models.CharField(max_length=200, blank=True)
    reagent_lot = models.CharField("reagent or calibrator lot", max_length=200, blank=True)
    matrix = models.CharField(max_length=200, blank=True)
    action_taken = models.TextField("what was done", blank=True, help_text="About a rule that it broke.")
    added = models.FloatField("amount added", null=True, blank=True)
    unspiked = models.FloatField("result without the spike", null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["series", "external_id"],
                condition=~models.Q(external_id=""),
                name="one_measurement_per_external_id",
                violation_error_message="The series has a result with this LIMS identifier. Change that one.",
            )
        ]

    def __str__(self) -> str:
        when = f" on {self.date}" if self.date else ""
        return f"{self.figure}{when}" + (f", batch {self.batch}" if self.batch else "")

    @property
    def figure(self) -> str:
        return self.censored or repr(self.value)

    @property
    def recovery(self) -> float | None:
        return (
            spike_recovery(self.value, self.added, self.unspiked)
            if self.value is not None and self.added
            else None
        )

    def clean(self) -> None:
        """It makes no query once `series` is loaded, so an import can call it for every row."""
        if (self.value is None) == (not self.censored):
            raise ValidationError({"value": "Give either a value or a censored result, such as <0.05."})
        kind = self.series.kind if self.series_id else None
        if kind == Series.Kind.PROFICIENCY:
            raise ValidationError({"series": "This series holds PT results. Add one to its round instead."})
        if kind == Series.Kind.REPLICATES and not self.group:
            raise ValidationError({"group": "Name the sample, so that its replicates can be told apart."})
        if kind == Series.Kind.SPIKE and not (self.added and self.added > 0):
            raise ValidationError({"added": "A spike needs the amount added, which is above 0."})
