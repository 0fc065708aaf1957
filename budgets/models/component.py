"""The stated uncertainties of a model's inputs, and the correlations between inputs."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from budgets.models.budget import Budget
from budgets.models.inputs import Input
from budgets.models.parts import check_part, stated
from budgets.models.size import SIZE_FIELDS, StatedSize
from labmu.audit.record import Record
from labmu.metrology.model import document
from labmu.metrology.model.component_units import size_factor
from labmu.refusal import Refusal


class Component(StatedSize):
    """One stated source of uncertainty in an input."""

    class Type(models.TextChoices):
        B = "B", "Type B: from other knowledge"
        A = "A", "Type A: from earlier readings"

    input = models.ForeignKey(Input, on_delete=models.CASCADE, related_name="components")
    name = models.CharField(max_length=300, blank=True)
    source = models.TextField(blank=True, help_text="The certificate’s number, or the data sheet.")
    unit = models.CharField(max_length=100, blank=True, help_text="Of the size, if it is not the input’s.")
    relative = models.BooleanField(default=False, help_text="The size is a fraction of the value.")
    common = models.BooleanField(default=False, help_text="It is the same error in every row of a table.")
    type = models.CharField("evaluated as", max_length=1, choices=Type, default=Type.B)

    PART_OF = "input"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.name} of {self.input}" if self.name else f"of {self.input}"

    def clean(self) -> None:
        if self.size is not None and not self.stated_as:
            raise ValidationError({"stated_as": "Say what kind of figure the size is."})
        if self.size is None or self.stated_as in self.StatedAs.values:
            check_part(document.Component, self.as_part(), whole="size", fields=SIZE_FIELDS)
        if self.unit and self.input_id:
            try:
                size_factor(self.unit, self.input.unit)
            except Refusal as refusal:
                raise ValidationError({"unit": refusal.problems[0].message}) from None

    def as_part(self) -> dict[str, Any]:
        about = stated(name=self.name, source=self.source, unit=self.unit, type=self.type)
        return about | {"relative": self.relative, "common": self.common} | self.size_part()


class Correlation(Record):
    budget = models.ForeignKey(Budget, on_delete=models.CASCADE, related_name="correlations")
    first = models.ForeignKey(Input, on_delete=models.CASCADE, related_name="+", verbose_name="between")
    second = models.ForeignKey(Input, on_delete=models.CASCADE, related_name="+", verbose_name="and")
    r = models.FloatField(
        "r", help_text="From −1 to 1. Two readings that share one error in full have r = 1."
    )
    description = models.TextField("why", blank=True, help_text="The report prints it beside r.")

    PART_OF = "budget"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"of {self.first} and {self.second}"

    def clean(self) -> None:
        if not (self.budget_id and self.first_id and self.second_id and self.r is not None):
            return
        if self.first_id == self.second_id:
            raise ValidationError({"second": "Choose two different inputs."})
        for field, member in (("first", self.first), ("second", self.second)):
            if member.budget_id != self.budget_id:
                raise ValidationError(
                    {field: f"{member} is an input of another budget. Choose an input of this budget."}
                )
        pair = [self.first_id, self.second_id]
        if self.budget.correlations.filter(first__in=pair, second__in=pair).exclude(pk=self.pk).exists():
            raise ValidationError({"second": "These two already have a correlation. Change that one."})
        check_part(document.Correlation, self.as_part())

    def as_part(self) -> dict[str, Any]:
        return stated(between=[self.first.name, self.second.name], r=self.r, description=self.description)
