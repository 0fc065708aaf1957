"""A method for one analyte in one matrix."""

import re

from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse

from labmu.audit.record import Record


class Method(Record):
    """One measurand in one matrix, by one procedure. A test for several analytes is one row for each."""

    name = models.CharField(max_length=300, help_text="Such as “Volatile organics in soil by GC-MS”.")
    analyte = models.CharField(
        "measurand", max_length=300, blank=True, help_text="What is measured, such as “1,1-dichloroethane”."
    )
    matrix = models.CharField(max_length=300, blank=True, help_text="What it is measured in, such as “soil”.")
    unit = models.CharField(max_length=100, blank=True, help_text="Of the reported result, such as mg/kg.")
    procedure = models.TextField(
        blank=True, help_text="The SOP or standard that you follow, with its version."
    )
    code = models.CharField(
        "LIMS code", max_length=100, blank=True, help_text="What your LIMS calls this test, if you have one."
    )
    loq = models.FloatField(
        "limit of quantification",
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text="In the unit above. Lower results are reported as “less than” it. A revision that was "
        "submitted with a limit keeps that one until the next is approved.",
    )

    class Meta:
        ordering = ["name", "analyte", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["code", "analyte", "matrix"],
                condition=~models.Q(code=""),
                name="one_method_per_code_analyte_and_matrix",
                violation_error_message="Another method has this LIMS code, measurand and matrix, so a LIMS "
                "could not tell them apart. Change one of the three, or use that method.",
            )
        ]

    def with_details(self) -> str:
        """For a list to choose from, where several matrices may have the same name."""
        details = ", ".join(filter(None, [self.code, self.matrix, self.unit]))
        return f"{self} ({details})" if details else str(self)

    def __str__(self) -> str:
        # Merely occurring in the name is not enough: “Metals” holds Al, and “Lead and zinc” names two.
        alone = rf"{re.escape(self.analyte)}($| \(| (in|by|of|from|on|with) )"
        named = not self.analyte or re.match(alone, self.name, re.IGNORECASE)
        return self.name if named else f"{self.name}: {self.analyte}"

    def get_absolute_url(self) -> str:
        return reverse("method", args=[self.pk])
