"""Specifications and their decision rules."""

from django.db import models
from django.urls import reverse

from budgets.models.method import Method
from budgets.models.parts import check_part, parse_part
from budgets.rendering.figures import in_sentence, with_unit
from labmu.audit.record import Record
from labmu.metrology.conformity import Kind, Rule
from labmu.metrology.conformity.rule import NAMES


class Specification(Record):
    """Limits that results are judged against, with the decision rule agreed for them."""

    name = models.CharField(
        max_length=200,
        unique=True,
        help_text="As it should stand on reports, such as “Nitrate in drinking water”.",
    )
    method = models.ForeignKey(
        Method,
        null=True,
        blank=True,
        on_delete=models.PROTECT,
        related_name="specifications",
        help_text="If you choose one, it judges only that method’s results.",
    )
    unit = models.CharField(max_length=100, blank=True, help_text="Of the limits, as in the method’s budget.")
    lower = models.FloatField("lower limit", null=True, blank=True)
    upper = models.FloatField("upper limit", null=True, blank=True)
    inclusive = models.BooleanField(
        "a result exactly on a limit is within it",
        default=True,
        help_text="On for “at most” and “at least”. Off for “less than” and “more than”.",
    )
    rule = models.CharField(
        "decision rule",
        max_length=20,
        choices=[(kind.value, name[0].upper() + name[1:]) for kind, name in NAMES.items()],
        default=Kind.SIMPLE.value,
    )
    guard_factor = models.FloatField(
        "guard band, as a multiple of U",
        null=True,
        blank=True,
        help_text="With no multiple and no risk, it is U.",
    )
    risk = models.FloatField(
        null=True, blank=True, help_text="Of a wrong decision at an acceptance limit, as a fraction."
    )
    source = models.TextField(
        blank=True, help_text="The regulation, standard or agreement that sets the limits and the rule."
    )

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("specification", args=[self.pk])

    def clean(self) -> None:
        check_part(Rule, self._rule_keys())

    def as_rule(self) -> Rule:
        return parse_part(Rule, self._rule_keys())

    def _rule_keys(self) -> dict[str, object]:
        keys = (field.alias or name for name, field in Rule.model_fields.items())
        return {key: getattr(self, key) for key in keys}

    @property
    def limits(self) -> str:
        return limits_of(self.as_rule(), self.unit)


def limits_of(rule: Rule, unit: str) -> str:
    return with_unit(in_sentence(rule.describe_limits()), unit)
