"""The records of a respiration inhibition test."""

from typing import Any

from django.db import models

from budgets.models.assay import AssayRow, AssaySetup
from budgets.models.parts import check_part
from labmu.metrology.assays.iso_8192 import document


def _setting(key: str, title: str, help_text: str = "") -> Any:
    default = document.RespirationSetup.model_fields[key].default
    return models.FloatField(title, default=default, help_text=help_text)


class RespirationSetup(AssaySetup):
    class Terms(models.TextChoices):
        SEPARATE = "separate", "Separate: each mixture has its own"
        SHARED = "shared", "Shared by test and blank"

    substance = models.CharField("test substance", max_length=200, blank=True)
    dichlorophenol = models.BooleanField(
        "it is 3,5-dichlorophenol", default=False, help_text="Each EC50 is then checked against its range."
    )
    instrument_terms = models.CharField(
        "temperature and meter terms",
        max_length=10,
        choices=Terms,
        default=Terms.SEPARATE,
        help_text="Shared errors largely cancel in an inhibition, so its U is smaller. Choose that only if "
        "test and blank stand at one temperature and are read with one meter. The rates do not change.",
    )
    correlated = models.BooleanField(
        "report with correlations",
        default=True,
        help_text="One instrument reads ρ₁ and ρ₂, so their errors go together. The tables give U both ways; "
        "this chooses the model for the curves, EC50 and Monte Carlo.",
    )
    oxygen_low = _setting(
        "oxygen_low", "fit curves from (mg/L)", "The oxygen range in which a curve is straight."
    )
    oxygen_high = _setting("oxygen_high", "fit curves up to (mg/L)")
    nominal_temperature = _setting("nominal_temperature", "nominal temperature (°C)")
    alpha = _setting(
        "alpha", "temperature coefficient α (1/°C)", "0.024 is 2.4 % more respiration for each °C."
    )
    temperature_tolerance = _setting(
        "temperature_tolerance",
        "temperature allowed (± °C)",
        "The tolerance that the method allows around the nominal temperature.",
    )
    meter_temperature = _setting("meter_temperature", "meter’s tolerance (± °C)")
    probe_temperature = _setting("probe_temperature", "probe’s tolerance (± °C)")
    meter_oxygen = _setting("meter_oxygen", "meter’s tolerance (± mg/L)", "From your meter’s specification.")
    probe_oxygen = _setting("probe_oxygen", "probe’s tolerance (± % of the oxygen)")
    oxygen_resolution = _setting(
        "oxygen_resolution",
        "oxygen resolution (mg/L)",
        "The last digit recorded: 0.01 for a reading of 6.85.",
    )
    repeatability = models.FloatField(
        "repeatability of a vessel’s rate (%)",
        null=True,
        blank=True,
        help_text="A relative standard deviation from earlier tests, for mixtures with under four runs. "
        "Leave it empty to pool this test’s replicates.",
    )

    def clean(self) -> None:
        check_part(document.RespirationSetup, self.as_part())


class RespirationVessel(AssayRow):
    vessel = models.CharField(max_length=100)
    concentration = models.FloatField("concentration (mg/L)")
    atu = models.BooleanField("ATU", default=False)
    temperature = models.FloatField("temperature (°C)", null=True, blank=True)

    def clean(self) -> None:
        check_part(document.RespirationVessel, self.as_part())


class RespirationRun(AssayRow):
    concentration = models.FloatField("concentration (mg/L)")
    atu = models.BooleanField("ATU", default=False)
    rho1 = models.FloatField("ρ₁ (mg/L)")
    rho2 = models.FloatField("ρ₂ (mg/L)")
    dt = models.FloatField("Δt (min)")
    temperature = models.FloatField("temperature (°C)", null=True, blank=True)
    vessel = models.CharField(max_length=100, blank=True)

    def clean(self) -> None:
        check_part(document.RespirationRun, self.as_part())


class OxygenRow(AssayRow):
    vessel = models.CharField(max_length=100)
    time = models.FloatField("time (min)")
    oxygen = models.FloatField("oxygen (mg/L)")

    class Meta(AssayRow.Meta):
        abstract = True

    def clean(self) -> None:
        check_part(document.OxygenReading, {"vessel": self.vessel, "time": self.time, "oxygen": self.oxygen})


class OxygenReading(OxygenRow):
    pass


class OxygenExclusion(OxygenRow):
    reason = models.CharField(max_length=300)
