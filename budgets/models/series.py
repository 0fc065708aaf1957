"""A series: results of one kind, on one material or method."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse

from budgets.models.material import CertifiedValue
from budgets.models.method import Method
from labmu.audit.record import Record
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.metrology.unit_spelling import units_differ


class SeriesQuerySet(models.QuerySet["Series"]):
    def with_count(self) -> "SeriesQuerySet":
        """Each with the `count` of its results. Subqueries count only the series that a page shows."""

        def count(relation: str) -> Coalesce:
            model: Any = self.model._meta.get_field(relation).related_model
            rows = model.objects.filter(series=models.OuterRef("pk")).order_by().values("series")
            return Coalesce(models.Subquery(rows.annotate(n=models.Count("id")).values("n")), 0)

        return self.annotate(count=count("measurements") + count("pt_results"))


class Series(Record):
    """Results that belong together, in the order in which they were entered."""

    class Kind(models.TextChoices):
        CONTROL = "control", "Control sample or reference material"
        REPLICATES = "replicates", "Duplicates or replicate groups"
        SPIKE = "spike", "Spikes: amounts added and found"
        RECOVERY = "recovery", "Spikes: recoveries in %"
        PROFICIENCY = "proficiency", "Proficiency-test results"
        READINGS = "readings", "Repeated readings"

    # The kinds of which a result needs nothing but its number.
    SINGLE_VALUES = (Kind.CONTROL, Kind.RECOVERY, Kind.READINGS)
    WITH_LOTS = (Kind.CONTROL, Kind.READINGS)

    name = models.CharField(max_length=500)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.READINGS)
    method = models.ForeignKey(Method, null=True, blank=True, on_delete=models.PROTECT, related_name="series")
    unit = models.CharField(max_length=100, blank=True)
    certified_value = models.ForeignKey(
        CertifiedValue,
        verbose_name="reference material",
        null=True,
        blank=True,
        on_delete=models.PROTECT,
        related_name="series",
        help_text="If these are results on a reference material.",
    )
    summary_mean = models.FloatField(
        "mean", null=True, blank=True, help_text="If the results themselves are lost."
    )
    summary_s = models.FloatField(
        "standard deviation", null=True, blank=True, validators=[MinValueValidator(0)]
    )
    summary_n = models.PositiveIntegerField("number of results", null=True, blank=True)
    sample_type = models.CharField(
        max_length=200, blank=True, editable=False, help_text="The name by which its method’s plan knows it."
    )

    objects = SeriesQuerySet.as_manager()

    raw_fields = ("summary_mean", "summary_s", "summary_n")

    class Meta:
        ordering = ["name", "id"]
        verbose_name_plural = "series"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("series", args=[self.pk])

    @property
    def results_unit(self) -> str:
        """QC results with no unit of their own are in their method's. Readings may be of anything."""
        if self.kind == self.Kind.RECOVERY:
            return "%"
        return self.unit or (self.method.unit if self.method and self.kind != self.Kind.READINGS else "")

    def clean(self) -> None:
        self.unit = self.results_unit  # or a later change of the method's unit would relabel the results
        summary = {field: getattr(self, field) for field in ("summary_mean", "summary_s", "summary_n")}
        if 0 < len(missing := [field for field, value in summary.items() if value is None]) < 3:
            raise ValidationError({missing[0]: "A summary needs the mean, s and the number of results."})
        if not missing and self.kind != self.Kind.CONTROL:
            raise ValidationError({"summary_mean": "Only the kind “control” can be given as a summary."})
        if self.pk and (obstacle := self._obstacle_to_kind()):
            raise ValidationError({"kind": f"{obstacle} Keep its kind, and start a new series instead."})
        self.check_certificate()

    def check_certificate(self) -> None:
        if self.certified_value and self.kind != self.Kind.CONTROL:
            raise ValidationError({"kind": "Results on a reference material are of the kind “control”."})
        if self.certified_value and units_differ(self.results_unit, self.certified_value.unit):
            message = (
                f"The series is in {self.results_unit} and the certificate in {self.certified_value.unit}."
            )
            raise ValidationError({"unit": f"{message} Give both in one unit."})

    def _obstacle_to_kind(self) -> str:
        """Why the stored series cannot become this kind, if it cannot."""
        kinds, rows = self.Kind, self.measurements
        was = Series.objects.filter(pk=self.pk).values_list("kind", flat=True).first()
        if was in (None, self.kind):
            return ""
        if self.pt_results.exists():
            return "The series holds PT results."
        if self.kind == kinds.PROFICIENCY and rows.exists():
            return "The series holds results with no assigned value."
        if self.kind == kinds.REPLICATES and rows.filter(group="").exists():
            return "The series holds results that name no sample, so its replicates cannot be told apart."
        if self.kind == kinds.SPIKE and rows.exclude(added__gt=0).exists():
            return "The series holds results with no amount added."
        if was == kinds.SPIKE and rows.exists():
            return "The series holds spikes, whose amounts added would be ignored."
        if {was, self.kind} != {kinds.READINGS, kinds.CONTROL} and self.data_sets.exists():
            return "A top-down budget depends on the series’ present kind."
        return ""

    @property
    def results(self) -> models.QuerySet[Any]:
        return (self.pt_results if self.kind == self.Kind.PROFICIENCY else self.measurements).all()

    @property
    def is_summary(self) -> bool:
        """A mean, s and n stand in for its results, until it has some."""
        return bool(self.summary_n) and not self.measurements.exists()

    def holds_bare_values(self) -> bool:
        """A list of numbers says all that is known of its results."""
        texts = ("censored", "group", *CONTEXT_FIELDS, "exclusion_reason", "external_id")
        bare: dict[str, object] = dict.fromkeys((*texts, "remark"), "")
        bare |= {f"{f}__isnull": True for f in ("date", "added", "unspiked")}
        return self.kind in self.SINGLE_VALUES and not self.measurements.exclude(**bare).exists()

    def stored_values(self) -> list[float]:
        """As `values`, by a query that stays quick for a long series and sees past any prefetch."""
        counted = self.measurements.filter(exclusion_reason="").values_list("value", flat=True)
        return [value for value in counted if value is not None]

    def values(self) -> list[float]:
        """Of the results that count."""
        return [m.value for m in self.measurements.all() if m.value is not None and not m.exclusion_reason]
