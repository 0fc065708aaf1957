"""The fields of a stated uncertainty, which inputs and top-down components share."""

from typing import Any

from django.core.validators import MinValueValidator
from django.db import models

from budgets.models.numbers import numbers_in
from budgets.models.parts import stated
from labmu.audit.record import Record
from labmu.metrology.distributions import DISTRIBUTIONS
from labmu.metrology.sizes import PARAMETER_KEYS, SIZE_KEYS

# For `check_part`: whichever key holds the size in a document, one field holds it here.
SIZE_FIELDS = dict.fromkeys(SIZE_KEYS, "size")


def takes_size(distribution: str) -> bool:
    return all(family.SIZES for name, family in DISTRIBUTIONS.items() if name == distribution)


def optional_size(label: str, help_text: str = "") -> "models.FloatField[float | None, float | None]":
    return models.FloatField(
        label, null=True, blank=True, validators=[MinValueValidator(0)], help_text=help_text
    )


class StatedSize(Record):
    """How large an error can be, in the form in which its source states it."""

    class StatedAs(models.TextChoices):
        CERTIFICATE = "U", "Certificate: ± U with k"
        TOLERANCE = "half_width", "Tolerance: within ± limits"
        RESOLUTION = "resolution", "Resolution: the last digit’s step"
        STANDARD = "u", "Standard uncertainty u"
        SD_OF_T = "sd", "Standard deviation of a t or a curvilinear trapezoid"

    stated_as = models.CharField("known from", max_length=20, choices=StatedAs, blank=True)
    size: "models.FloatField[Any, Any]" = models.FloatField(
        null=True, blank=True, help_text="Empty where the distribution takes none."
    )
    k = models.FloatField("k", null=True, blank=True)
    distribution = models.CharField(
        max_length=40,
        blank=True,
        choices=[(name, family.LABEL) for name, family in DISTRIBUTIONS.items()],
        help_text="Empty for the usual one: rectangular for a tolerance or a resolution, otherwise normal.",
    )
    dof = models.FloatField("degrees of freedom", null=True, blank=True)
    reliability = models.FloatField(
        null=True, blank=True, help_text="The relative uncertainty of the size, in place of dof (GUM G.4.2)."
    )
    beta = models.FloatField("β", null=True, blank=True)
    d = models.FloatField("d", null=True, blank=True)
    below = models.FloatField(null=True, blank=True)
    above = models.FloatField(null=True, blank=True)
    xi = models.FloatField("ξ", null=True, blank=True)
    samples = models.TextField(blank=True)

    raw_fields = ("samples",)

    class Meta:
        abstract = True

    def usual_distribution(self) -> str:
        usual = {"half_width": "rectangular", "resolution": "rectangular", "sd": "t"}
        return usual.get(self.stated_as, "normal")

    @property
    def has_size(self) -> bool:
        """Some distributions take theirs from their parameters, or from the value."""
        return self.size is not None or not takes_size(self.distribution)

    def parameters(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in PARAMETER_KEYS} | {"samples": numbers_in(self.samples)}

    def size_part(self) -> dict[str, Any]:
        return stated(
            distribution=self.distribution or self.usual_distribution(),
            k=self.k,
            dof=self.dof,
            reliability=self.reliability,
            **self.parameters(),
            **{self.stated_as: self.size},
        )
