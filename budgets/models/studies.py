"""Scenarios and targets of a model budget. They hold inputs' names, so they never keep one from changing."""

from typing import Any, get_args

from django.core.exceptions import ValidationError
from django.db import models

from budgets.models.budget import Budget
from budgets.models.parts import stated
from labmu.audit.record import Record
from labmu.metrology.model.studies import document

CHANGE_FIELDS = tuple(document.Change.model_fields)
SHARED_FIELDS = tuple(document.SharedError.model_fields)
TARGET_FIELDS = tuple(key for key in document.Target.model_fields if key != "shared")


def _part(record: Record, fields: tuple[str, ...]) -> dict[str, Any]:
    return stated(**{field: getattr(record, field) for field in fields})


class Study(Record):
    budget = models.ForeignKey(Budget, on_delete=models.CASCADE, related_name="%(class)ss")
    name = models.CharField(max_length=300)

    PART_OF = "budget"
    MOST: int

    class Meta:
        abstract = True
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.pk or not self.budget_id:
            return
        kind = self._meta.verbose_name_plural
        self.budget.check_has(str(kind))
        if type(self)._default_manager.filter(budget=self.budget).count() >= self.MOST:
            raise ValidationError(f"A budget can have {self.MOST} {kind} at most. Remove some first.")


class Scenario(Study):
    """The budget with some changes, for comparison."""

    MOST = document.MOST_SCENARIOS

    def as_part(self) -> dict[str, Any]:
        return stated(name=self.name, changes=[change.as_part() for change in self.changes.all()])


class ScenarioChange(Record):
    scenario = models.ForeignKey(Scenario, on_delete=models.CASCADE, related_name="changes")
    quantity = models.CharField(max_length=300, blank=True)
    component = models.CharField(max_length=300, blank=True)
    correlated_with = models.CharField(max_length=300, blank=True)
    value = models.FloatField(null=True, blank=True)
    size = models.FloatField(null=True, blank=True)
    relative = models.BooleanField(null=True, blank=True)
    distribution = models.CharField(
        max_length=40, blank=True, choices=[(name, name) for name in get_args(document.PlainDistribution)]
    )
    common = models.BooleanField(null=True, blank=True)
    r = models.FloatField("r", null=True, blank=True)
    uncorrelated = models.BooleanField(null=True, blank=True)

    PART_OF = "scenario"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"of {self.quantity or 'correlations'} in {self.scenario}"

    def as_part(self) -> dict[str, Any]:
        return _part(self, CHANGE_FIELDS)


class Target(Study):
    """A change to be told from the uncertainty, or a U to be reached."""

    output = models.CharField(max_length=300, blank=True, help_text="Empty for the main result.")
    change = models.FloatField(null=True, blank=True)
    U = models.FloatField("U", null=True, blank=True)
    relative = models.BooleanField(default=False, help_text="The change or U is a fraction of the result.")
    quantity = models.CharField(max_length=300, blank=True)
    component = models.CharField(max_length=300, blank=True)

    MOST = document.MOST_TARGETS

    def as_part(self) -> dict[str, Any]:
        shared = [error.as_part() for error in self.shared.all()] if self.pk else []
        return _part(self, TARGET_FIELDS) | stated(shared=shared)


class SharedError(Record):
    """An error that is the same in both periods of a target."""

    target = models.ForeignKey(Target, on_delete=models.CASCADE, related_name="shared")
    quantity = models.CharField(max_length=300)
    component = models.CharField(max_length=300, blank=True)

    PART_OF = "target"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"of {self.quantity} in {self.target}"

    def as_part(self) -> dict[str, Any]:
        return _part(self, SHARED_FIELDS)
