"""The records of a toxicity test that gives LCx, ECx or ICx."""

import re
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import models

from budgets.models.assay import AssayRow, AssaySetup
from budgets.models.budget import Budget
from budgets.models.parts import check_part
from labmu.decimals import as_typed
from labmu.metrology.assays.dose_response.document import DoseResponseSettings, MeasuredResponse, QuantalCount


class DoseResponseSetup(AssaySetup):
    class Endpoint(models.TextChoices):
        LC = "LC", "LC: lethal concentration"
        EC = "EC", "EC: effective concentration"
        IC = "IC", "IC: inhibiting concentration"

    class Fit(models.TextChoices):
        PROBIT = "probit", "Probit (counts)"
        KARBER = "spearman-karber", "Trimmed Spearman–Kärber (counts, 50 % only)"
        LOG_LOGISTIC = "log-logistic", "Log-logistic (counts or measured responses)"

    class Plateau(models.TextChoices):
        ZERO = "zero", "Zero: an effect is a per cent of the control"
        FITTED = "fitted", "Fitted: an effect is a per cent of the way to it"

    substance = models.CharField("substance or sample", max_length=200, blank=True)
    unit = models.CharField("unit of concentration", max_length=100, blank=True)
    endpoint = models.CharField(max_length=2, choices=Endpoint, default=Endpoint.LC)
    effects = models.CharField(
        "effects x (%)", max_length=200, default="50", help_text="50 for an LC50. For several: 10; 20; 50"
    )
    fit = models.CharField("method", max_length=20, choices=Fit, default=Fit.PROBIT)
    trim = models.FloatField(
        "trim (%)",
        null=True,
        blank=True,
        help_text="For Spearman–Kärber. Empty for the least that is possible.",
    )
    response_name = models.CharField(
        "what is measured", max_length=100, blank=True, help_text="For measured responses: Root length (cm)"
    )
    plateau = models.CharField(
        "plateau of measured responses",
        max_length=10,
        choices=Plateau,
        default=Plateau.ZERO,
        help_text="Where they level off at high concentrations.",
    )

    @classmethod
    def from_part(cls, budget: Budget, data: dict[str, Any]) -> Self:
        return super().from_part(budget, data | {"effects": "; ".join(map(as_typed, data["effects"]))})

    def as_part(self) -> dict[str, Any]:
        return super().as_part() | {"effects": self._effects()}

    def clean(self) -> None:
        check_part(DoseResponseSettings, self.as_part())

    def _effects(self) -> list[float]:
        words = re.split(r"(?:,\s|[;%\s])+", self.effects.strip(" ;%"))
        # 10,50 could be one effect or two.
        if not all(re.fullmatch(r"[0-9]+(\.[0-9]+|,[0-9])?", word) for word in words):
            raise ValidationError({"effects": "Give numbers with semicolons between them, such as 10; 50."})
        return [float(word.replace(",", ".")) for word in words]


class DoseCount(AssayRow):
    concentration = models.FloatField()
    exposed = models.PositiveIntegerField()
    affected = models.PositiveIntegerField()

    def clean(self) -> None:
        check_part(QuantalCount, self.as_part())


class DoseMeasurement(AssayRow):
    concentration = models.FloatField()
    response = models.FloatField()

    def clean(self) -> None:
        check_part(MeasuredResponse, self.as_part())
