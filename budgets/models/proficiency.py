"""Proficiency test rounds and their results."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse

from budgets.models.measurement import Observation
from budgets.models.parts import stated
from budgets.models.series import Series
from budgets.models.size import optional_size
from labmu.audit.record import Record
from labmu.metrology import top_down

# A PT's expanded uncertainties are taken to have this coverage factor.
COVERAGE_FACTOR = 2


class PTRound(Record):
    name = models.CharField("round", max_length=300, help_text="As the provider names it.")
    provider = models.CharField(max_length=300, blank=True)
    date = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["name", "id"]
        verbose_name = "PT round"

    def __str__(self) -> str:
        return f"{self.provider} {self.name}".strip()

    def get_absolute_url(self) -> str:
        return reverse("pt-round", args=[self.pk])

    @property
    def raw_fields(self) -> tuple[str, ...]:
        """Its date is that of its results."""
        return ("date",) if self.results.exists() else ()


class PTResult(Observation):
    """One result on one sample of a round. Its series is the PT history of one method."""

    series = models.ForeignKey(Series, on_delete=models.CASCADE, related_name="pt_results")
    round = models.ForeignKey(
        PTRound, null=True, blank=True, on_delete=models.PROTECT, related_name="results"
    )
    sample = models.CharField(max_length=200, blank=True)
    participant = models.CharField(
        max_length=200,
        blank=True,
        help_text="Empty for your own laboratory. Others’ results show the method’s bias.",
    )
    result = models.FloatField()
    assigned = models.FloatField("assigned value")
    u_assigned = optional_size(
        "standard uncertainty of the assigned value",
        "Or give the reproducibility and the number of participants.",
    )
    s_R = optional_size(
        "reproducibility", "The standard deviation between the laboratories, in the result’s unit."
    )
    participants = models.PositiveIntegerField(null=True, blank=True, validators=[MinValueValidator(1)])
    robust = models.BooleanField("the assigned value is a robust mean or a median", default=False)
    sigma_pt = optional_size("standard deviation for z", "The provider’s standard deviation for the z-score.")
    U_result = optional_size(
        "expanded uncertainty that you reported", "For ζ and En. It is taken to have k = 2."
    )

    class Meta:
        ordering = ["id"]
        verbose_name = "PT result"
        constraints = [
            models.UniqueConstraint(
                fields=["series", "external_id"],
                condition=~models.Q(external_id=""),
                name="one_pt_result_per_external_id",
                violation_error_message="The series has a result with this LIMS identifier. Change that one.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.result!r} for {self.assigned!r}" + (f" in {self.round}" if self.round else "")

    @property
    def date(self) -> Any:
        return self.round.date if self.round else None

    @property
    def assigned_uncertainty(self) -> float | None:
        if self.u_assigned is not None:
            return self.u_assigned
        return top_down.assigned_uncertainty(self.s_R, self.participants, self.robust)

    @property
    def scores(self) -> top_down.Scores:
        u_assigned, U_result = self.assigned_uncertainty, self.U_result
        return top_down.pt_scores(
            self.result,
            self.assigned,
            sigma_pt=self.sigma_pt,
            u_assigned=u_assigned,
            u_result=None if U_result is None else U_result / COVERAGE_FACTOR,
            U_assigned=None if u_assigned is None else u_assigned * COVERAGE_FACTOR,
            U_result=U_result,
        )

    def clean(self) -> None:
        if self.series_id and self.series.kind != Series.Kind.PROFICIENCY:
            raise ValidationError({"series": "This series does not hold PT results. Choose one that does."})

    def as_part(self) -> dict[str, Any]:
        return stated(
            result=self.result,
            assigned=self.assigned,
            u=self.u_assigned,
            s_R=self.s_R,
            participants=self.participants,
            robust=self.robust,
            round=str(self.round or ""),
            sample=self.sample,
            participant=self.participant,
            date=self.date and self.date.isoformat(),
        )
