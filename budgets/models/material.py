"""Reference materials, their certified values and their certificates."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from budgets.models.parts import stated
from labmu.audit.record import Record
from labmu.metrology.unit_spelling import units_differ

LARGEST_CERTIFICATE = 20 * 2**20
TOO_LARGE = "The file is larger than 20 MB. Scan it at a lower resolution, or attach it in parts."


class ReferenceMaterial(Record):
    name = models.CharField(max_length=300, help_text="As on its certificate.")
    producer = models.CharField(max_length=300, blank=True)
    lot = models.CharField(max_length=200, blank=True)
    expiry = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["name", "lot", "id"]

    def __str__(self) -> str:
        return f"{self.name}, lot {self.lot}" if self.lot else self.name

    def get_absolute_url(self) -> str:
        return reverse("material", args=[self.pk])

    @property
    def is_expired(self) -> bool:
        return self.expiry is not None and self.expiry < timezone.localdate()


class Certificate(Record):
    """A file that came with a material. It lives in the database, so that one backup holds everything."""

    material = models.ForeignKey(ReferenceMaterial, on_delete=models.CASCADE, related_name="certificates")
    filename = models.CharField(max_length=255)
    content = models.BinaryField()

    PART_OF = "material"
    REPLAYED = True

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.filename

    def get_absolute_url(self) -> str:
        return reverse("material", args=[self.material_id])

    def clean(self) -> None:
        if not self.content:
            raise ValidationError({"content": "The file is empty. Choose the certificate’s file."})
        if len(self.content) > LARGEST_CERTIFICATE:
            raise ValidationError({"content": TOO_LARGE})
        if any(character in "/\\" or character < " " for character in self.filename):
            raise ValidationError({"filename": "Give the file’s name alone: no folder and no line break."})


class CertifiedValue(Record):
    material = models.ForeignKey(ReferenceMaterial, on_delete=models.CASCADE, related_name="certified_values")
    analyte = models.CharField(max_length=300, blank=True)
    value = models.FloatField("certified value")
    unit = models.CharField(max_length=100, blank=True)
    plus_minus = models.FloatField("uncertainty on the certificate (±)", validators=[MinValueValidator(0)])
    divisor = models.FloatField(
        "coverage factor k, or other divisor",
        help_text="What turns the ± into a standard uncertainty. The certificate says: often k = 2; "
        "1.96 for a 95 % interval; 3 for three standard deviations; 1.732 for limits.",
    )

    PART_OF = "material"
    REPLAYED = True
    raw_fields = "__all__"

    class Meta:
        ordering = ["analyte", "id"]

    def __str__(self) -> str:
        return f"{self.analyte} in {self.material}" if self.analyte else str(self.material)

    def get_absolute_url(self) -> str:
        return reverse("material", args=[self.material_id])

    def clean(self) -> None:
        for series in self.series.select_related("method") if self.pk else ():
            if units_differ(series.results_unit, self.unit):
                message = f"The series “{series}” uses this value and is in {series.results_unit}."
                raise ValidationError({"unit": f"{message} Keep that unit, or first take it off the series."})
        if self.divisor is not None and not 0.01 <= self.divisor <= 1000:
            raise ValidationError(
                {"divisor": "A divisor is above 0, and seldom over 3. Check the certificate."}
            )

    def as_part(self) -> dict[str, Any]:
        material = self.material
        size = {"u": self.plus_minus} if self.divisor == 1 else {"U": self.plus_minus, "k": self.divisor}
        expiry = material.expiry and material.expiry.isoformat()
        return stated(name=material.name, lot=material.lot, expiry=expiry, certified=self.value, **size)
