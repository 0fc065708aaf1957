"""The parts of a top-down budget. They refer to series, and hold no copy of any result."""

from datetime import date
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from budgets.models.budget import Basis, Budget
from budgets.models.parts import check_part, stated
from budgets.models.series import Series
from budgets.models.size import SIZE_FIELDS, StatedSize, optional_size
from budgets.models.sources import Source
from labmu.audit.record import Record
from labmu.metrology.sizes import Size
from labmu.metrology.top_down.bounds import holds

# The fields of a component that hold a figure in its basis.
TYPED_FIGURES = ("between_batch", "reproducibility", "repeatability", "u_trueness", "size")


class Range(Record):
    class CountedTwice(models.TextChoices):
        KEEP = "keep", "Count both"
        LARGER = "larger", "Take the larger"
        POOL = "pool", "Pool them"

    budget = models.ForeignKey(Budget, on_delete=models.CASCADE, related_name="ranges")
    lower = models.FloatField("from", null=True, blank=True)
    upper = models.FloatField("up to", null=True, blank=True)
    basis = models.CharField("the uncertainty is", max_length=10, choices=Basis, default=Basis.RELATIVE)
    level = models.FloatField(
        "typical level",
        null=True,
        blank=True,
        help_text="Needed only to convert between absolute and relative figures.",
    )
    drop_below_third = models.BooleanField("leave out components under a third of the largest", default=False)
    counted_twice = models.CharField(
        "where two components cover one source",
        max_length=10,
        choices=CountedTwice,
        default=CountedTwice.KEEP,
    )

    PART_OF = "budget"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        bounds = stated(**{"from": self.lower, "to": self.upper})
        return " ".join(f"{word} {bound:g}" for word, bound in bounds.items()) or "of all levels"

    def clean(self) -> None:
        if self.budget_id:
            self.budget.check_has("ranges")
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise ValidationError({"upper": "The range must end above its start."})

    @cached_property
    def is_last(self) -> bool:
        starts = (each.lower for each in self.budget.ranges.all())
        return self.upper is None or not any(start is not None and start >= self.upper for start in starts)

    def bounds_part(self) -> dict[str, Any]:
        return stated(**{"from": self.lower, "to": self.upper})


class RangeComponent(StatedSize):
    """One term of a range. `budgets.approaches.top_down.kinds` says which fields each kind uses."""

    class Kind(models.TextChoices):
        CONTROL = "control", "Control sample"
        REPLICATES = "replicates", "Replicates"
        DUPLICATE_RANGES = "duplicate-ranges", "Duplicate ranges"
        ANOVA = "anova", "Replicates on several days"
        MATERIALS = "reference-materials", "Reference materials"
        PT = "proficiency-tests", "Proficiency tests"
        RECOVERY = "recovery", "Spike recovery"
        PT_REPRODUCIBILITY = "pt-reproducibility", "Reproducibility in proficiency tests"
        STUDY = "collaborative-study", "Collaborative study"
        STATED = "stated", "Stated figure"

    class Role(models.TextChoices):
        PRECISION = "precision"
        BIAS = "bias"
        OTHER = "other"

    class RelativeTo(models.TextChoices):
        GROUP = "", "Each sample’s or lot’s own mean"
        OVERALL = "overall", "The mean of all results"

    range = models.ForeignKey(Range, on_delete=models.CASCADE, related_name="components")
    kind = models.CharField(max_length=30, choices=Kind)
    name = models.CharField(max_length=300, blank=True)
    role = models.CharField("counts as", max_length=10, choices=Role, blank=True)
    basis = models.CharField(
        max_length=10, choices=Basis, blank=True, help_text="Empty for that of the range."
    )
    source = models.TextField("note on its source", blank=True)

    start = models.DateField("results from", null=True, blank=True)
    end = models.DateField("until", null=True, blank=True)
    only_in_range = models.BooleanField("only samples whose level lies in this range", default=False)
    all_participants = models.BooleanField(
        "other participants’ results too, for the method’s bias", default=False
    )

    relative_to = models.CharField(max_length=10, choices=RelativeTo, blank=True)
    count_censored = models.BooleanField(
        "count results such as “<0.5”, by maximum likelihood",
        default=False,
        help_text="Leaving them out makes the scatter too small.",
    )
    between_batch = optional_size(
        "standard deviation between batches",
        "Duplicates of one batch miss what varies from batch to batch. Leave it empty if a control "
        "sample covers that; otherwise estimate it, or enter 0 if each pair spans two batches.",
    )
    for_comparison = models.BooleanField(
        "for comparison only: leave it out of U",
        default=False,
        help_text="LabMU then tests whether routine samples scatter more than the control.",
    )
    group_size = optional_size("group size", "Empty for the effective size of ISO 5725-2.")
    u_spike = optional_size("standard uncertainty of the spike", "From its standard solution and volume.")
    reproducibility = optional_size("reproducibility standard deviation")
    repeatability = optional_size("repeatability standard deviation")
    u_trueness = optional_size("uncertainty of the study’s trueness")
    of = models.FloatField("of the nominal value", null=True, blank=True, help_text="As in “± 4 mL of 500”.")

    PART_OF = "range"

    class Meta:
        ordering = ["id"]
        verbose_name = "component"

    def __str__(self) -> str:
        return self.name or self.get_kind_display()

    def clean(self) -> None:
        if self.start and self.end and self.start > self.end:
            raise ValidationError({"end": "The window must end after it starts."})
        if self.kind == self.Kind.STATED and self.has_size:
            if self.size is not None and not self.stated_as:
                raise ValidationError({"stated_as": "Say what kind of figure the size is."})
            check_part(Size, self.size_part(), whole="size", fields=SIZE_FIELDS)

    @property
    def is_relative(self) -> bool:
        return (self.basis or self.range.basis) == Basis.RELATIVE

    @property
    def has_typed_figures(self) -> bool:
        return self.has_size or any(getattr(self, name) is not None for name in TYPED_FIGURES)

    @cached_property
    def selections(self) -> dict[int, Any]:
        """By series, the rows that were last read for it: those behind the document that was just made."""
        return {}

    def all_series(self) -> list[Series]:
        return [link.series for link in self.data_sets.all()]

    def covered_sources(self) -> list[Source]:
        return [cover.source for cover in self.covers.all()]

    def window_admits(self, day: date | None) -> bool:
        """An undated result is let through, so that it can be shown as left out."""
        return day is None or (self.start or day) <= day <= (self.end or day)

    def level_admits(self, level: float) -> bool:
        range_ = self.range
        return not self.only_in_range or holds(range_.lower, range_.upper, level, is_last=range_.is_last)


class DataSet(Record):
    """A component's use of a series."""

    component = models.ForeignKey(RangeComponent, on_delete=models.CASCADE, related_name="data_sets")
    series = models.ForeignKey(Series, on_delete=models.PROTECT, related_name="data_sets")

    PART_OF = "component"

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["component", "series"], name="one_use_of_a_series")]

    def __str__(self) -> str:
        return f"“{self.series}” of {self.component}"
