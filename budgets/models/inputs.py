"""A model's input quantities, with the rows or points that they hold."""

from typing import Any

from django.db import models

from budgets.models.budget import Budget
from budgets.models.numbers import numbers_in
from budgets.models.parts import stated
from budgets.models.quantities import Quantity
from budgets.models.revision import Revision
from budgets.models.series import Series
from budgets.models.upstream import key_of, revision_named, revision_to_use, revisions_within
from labmu.audit.fields import JSONText
from labmu.audit.record import Record
from labmu.refusal import Refusal


class Input(Quantity):
    """An input quantity. Data of a source that is not chosen are kept, and not used."""

    class Source(models.TextChoices):
        VALUE = "value", "One value"
        READINGS = "readings", "Repeated readings"
        SERIES = "series", "A stored series"
        LINE = "line", "A calibration line"
        TABLE = "table", "A table, for sum or mean"
        UPSTREAM = "upstream", "Another budget’s result"

    class Use(models.TextChoices):
        SHARED = "shared", "The very same item, such as one stock solution: its error is shared"
        INDEPENDENT = "independent", "Another one of its kind, with an error of its own"

    class TypeA(models.TextChoices):
        MEAN = "mean", "The mean of these readings: s/√n"
        SINGLE = "single", "One reading like these: s"
        BAYES = "bayes", "The mean, with the Bayes factor for few readings"

    budget = models.ForeignKey(Budget, on_delete=models.CASCADE, related_name="inputs")
    source = models.CharField(max_length=20, choices=Source, default=Source.VALUE)
    value = models.FloatField(null=True, blank=True)
    readings = models.OneToOneField(
        Series,
        null=True,
        blank=True,
        on_delete=models.PROTECT,
        related_name="pasted_for",
        help_text="The series that holds this input's own readings, or its responses on a line.",
    )
    series = models.ForeignKey(Series, null=True, blank=True, on_delete=models.PROTECT, related_name="inputs")
    type_a = models.CharField("a result uses", max_length=10, choices=TypeA, default=TypeA.MEAN)
    simultaneous_group = models.CharField(
        "read together with",
        max_length=100,
        blank=True,
        help_text="Give the same label to inputs whose readings were taken in sets, one of each at a time.",
    )
    line_at = models.FloatField("x at which the line is read", null=True, blank=True)
    upstream_budget = models.ForeignKey(
        Budget, null=True, blank=True, on_delete=models.PROTECT, related_name="downstream_inputs"
    )
    upstream_output = models.CharField(max_length=200, blank=True, help_text="Empty if it has only one.")
    upstream_use = models.CharField(
        "where that result is used again, it is", max_length=20, choices=Use, default=Use.SHARED
    )
    imported_upstream = JSONText(
        null=True, blank=True, help_text="The key, reference and document of one that came with an import."
    )

    class Meta(Quantity.Meta):
        constraints = [models.UniqueConstraint(fields=["budget", "name"], name="one_input_per_name")]

    def clean(self) -> None:
        if self.budget_id and not self.pk:
            self.budget.check_has("inputs")

    @property
    def has_observations(self) -> bool:
        return self.source in (self.Source.READINGS, self.Source.SERIES)

    @property
    def has_estimate(self) -> bool:
        return {
            "value": self.value is not None,
            "readings": self.readings_id is not None,
            "series": self.series_id is not None,
            "line": self.line_at is not None or self.readings_id is not None,
            "table": self.source == self.Source.TABLE and self.rows.exists(),
            "upstream": self.upstream_budget_id is not None or self.imported_upstream is not None,
        }[self.source]

    @property
    def upstream_revision(self) -> Revision | None:
        if self.upstream_budget:
            return revision_to_use(self.upstream_budget)
        kept = self.imported_upstream
        return revision_named(kept["key"], kept["reference"]) if kept else None

    @property
    def observed_series(self) -> Series | None:
        return self.series if self.source == self.Source.SERIES else self.readings

    def own_readings(self) -> list[float]:
        return self.readings.values() if self.readings else []

    def as_part(self) -> dict[str, Any]:
        components = [component.as_part() for component in self.components.all()]
        if self.source != self.Source.TABLE:
            components = [part | {"common": False} for part in components]
        return self.quantity_part() | self._estimate_part() | stated(components=components)

    def _estimate_part(self) -> dict[str, Any]:
        if self.source == self.Source.VALUE:
            return stated(value=self.value)
        if self.source == self.Source.LINE:
            points = self.points.all()
            read_at = (
                {"at": self.line_at} if self.line_at is not None else stated(responses=self.own_readings())
            )
            return {"line": {"x": [p.x for p in points], "y": [p.y for p in points], **read_at}}
        if self.source == self.Source.TABLE:
            rows = [row.as_part() for row in self.rows.all()]
            return stated(rows=rows, type_a=self.type_a if any("observations" in r for r in rows) else None)
        if self.source == self.Source.UPSTREAM:
            upstream = self._upstream_part()
            return stated(
                upstream=upstream and upstream | {"output": self.upstream_output, "use": self.upstream_use}
            )
        series = self.observed_series
        return {"observations": series.values() if series else [], "type_a": self.type_a}

    def _upstream_part(self) -> dict[str, Any] | None:
        if not (other := self.upstream_budget):
            return self.imported_upstream or None
        if not (revision := self.upstream_revision):
            raise Refusal(
                "upstream",
                f"{self} comes from “{other}”, which has no approved revision. "
                "Have one approved, or choose another source.",
            )
        if any(used.budget_id == self.budget_id for used in revisions_within(revision.document)):
            raise self.circle()
        return {"key": key_of(revision), "reference": revision.reference, "document": revision.document}

    def circle(self) -> Refusal:
        return Refusal(
            "upstream",
            f"{self} cannot come from “{self.upstream_budget}”: this budget would then build on itself. "
            "Choose another source.",
        )


class TableRow(Record):
    """A day or a product in an input's table, with one value or several readings."""

    input = models.ForeignKey(Input, on_delete=models.CASCADE, related_name="rows")
    label = models.TextField(blank=True)
    numbers = models.TextField("values")

    PART_OF = "input"
    raw_fields = "__all__"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.label} of {self.input}" if self.label else f"of {self.input}"

    @property
    def values(self) -> list[float]:
        return numbers_in(self.numbers)

    def as_part(self) -> dict[str, Any]:
        values = self.values
        estimate = {"value": values[0]} if len(values) == 1 else {"observations": values}
        return stated(label=self.label) | estimate


class CalibrationPoint(Record):
    input = models.ForeignKey(Input, on_delete=models.CASCADE, related_name="points")
    x = models.FloatField()
    y = models.FloatField()

    PART_OF = "input"
    raw_fields = "__all__"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"({self.x!r}, {self.y!r}) of {self.input}"
