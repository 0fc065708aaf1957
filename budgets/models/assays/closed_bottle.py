"""The records of a closed bottle test."""

from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from budgets.models.assay import AssayRow, AssaySetup
from budgets.models.budget import Approach, Budget
from budgets.models.parts import check_part, stated
from budgets.models.revision import Revision
from budgets.models.upstream import key_of, revision_named
from labmu.audit.fields import JSONText
from labmu.metrology.assays.closed_bottle import document
from labmu.refusal import Refusal


def _optional(name: str, help_text: str = "") -> Any:
    return models.FloatField(name, null=True, blank=True, help_text=help_text)


class ClosedBottleSetup(AssaySetup):
    basis = models.CharField(
        "what is measured",
        max_length=4,
        choices=[
            ("ThOD", "Oxygen, as a part of the ThOD"),
            ("COD", "Oxygen, as a part of the COD"),
            ("DOC", "Dissolved organic carbon (DOC)"),
        ],
        default="ThOD",
        help_text="The pass level is 60 % for oxygen and 70 % for DOC. DOC needs none of the concentrations, "
        "oxygen demands or oxygen limits below.",
    )
    substance = models.CharField("test substance", max_length=200, blank=True)
    concentration = _optional("concentration (mg/L)", "Of the test substance, in the bottle.")
    oxygen_demand = _optional(
        "oxygen demand (mg/mg)", "Theoretical (ThOD) or chemical (COD), in mg of O₂ for each mg."
    )
    reference_substance = models.CharField(max_length=200, blank=True, help_text="Such as sodium acetate.")
    reference_concentration = _optional("reference’s concentration (mg/L)")
    reference_oxygen_demand = _optional("reference’s oxygen demand (mg/mg)", "Its ThOD or COD.")
    window = models.CharField(
        "reach the pass level within",
        max_length=6,
        choices=[
            ("10-day", "A 10-day window"),
            ("14-day", "A 14-day window"),
            ("none", "28 days: no window"),
        ],
        default="10-day",
        help_text="The window opens at 10 % degradation. OECD 301 asks for 10 days: choose otherwise only "
        "where your procedure allows it.",
    )
    blank_depletion_limit = models.FloatField("blank’s oxygen may fall by (mg/L)", default=1.5)
    residual_oxygen_limit = models.FloatField("test bottles’ oxygen must stay over (mg/L)", default=0.5)
    top_down_budget = models.ForeignKey(
        Budget,
        verbose_name="take U from",
        null=True,
        blank=True,
        on_delete=models.PROTECT,
        related_name="+",
        limit_choices_to={"approach": Approach.TOP_DOWN, "revisions__approved_at__isnull": False},
        help_text="An approved top-down budget in % degradation. Its revision in force is used.",
    )
    stated_U = _optional(
        "or state U (% degradation)", "Absolute: 25 means 65 ± 25 % degradation, not 25 % of the result."
    )
    stated_k = models.FloatField("coverage factor of a stated U", default=2.0)
    stated_source = models.CharField("source of a stated U", max_length=300, blank=True)
    # An imported document’s budget, if it is not in force here. It holds until another U is given.
    imported_budget = JSONText(null=True, blank=True, editable=False)

    @classmethod
    def data_fields(cls) -> list[models.Field]:
        return [field for field in super().data_fields() if field.editable]

    @classmethod
    def from_part(cls, budget: Budget, data: dict[str, Any]) -> Self:
        return super().from_part(budget, data | {"top_down_budget": None})

    def as_part(self) -> dict[str, Any]:
        return {key: value for key, value in super().as_part().items() if key != "top_down_budget"}

    def budget_part(self) -> dict[str, Any]:
        """The document's key for the budget from which U comes, if it does."""
        if not self.top_down_budget:
            return stated(top_down_budget=None if self.stated_U else self.imported_budget)
        revision = Revision.objects.in_force(timezone.localdate()).filter(budget=self.top_down_budget).first()
        if not revision:
            raise Refusal(
                "top_down_budget",
                f"“{self.top_down_budget}” has no revision in force. Approve one, or take U from elsewhere.",
            )
        embedded = {"reference": revision.reference, "key": key_of(revision), "document": revision.document}
        return {"top_down_budget": embedded}

    def adopt(self, embedded: dict[str, Any]) -> None:
        revision = revision_named(embedded.get("key", ""), embedded.get("reference", ""))
        if (
            revision
            and revision.is_in_force(timezone.localdate())
            and revision.document == embedded["document"]
        ):
            self.top_down_budget = revision.budget
        else:
            self.imported_budget = embedded

    def clean(self) -> None:
        try:
            check_part(document.ClosedBottleSettings, self.as_part() | self.budget_part())
        except Refusal as refusal:
            raise ValidationError({p.field: p.message for p in refusal.problems}) from None


class BottleReading(AssayRow):
    day = models.PositiveIntegerField()
    bottle = models.CharField(
        max_length=10,
        choices=[
            ("blank", "Blank"),
            ("test", "Test"),
            ("reference", "Reference"),
            ("toxicity", "Toxicity control"),
        ],
    )
    value = models.FloatField("reading (mg/L)")
    replicate = models.CharField(max_length=50, blank=True)

    def clean(self) -> None:
        check_part(document.BottleReading, self.as_part())
