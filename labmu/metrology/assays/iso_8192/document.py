"""The document of a respiration inhibition test. Oxygen is in mg/L, time in minutes, temperature in °C."""

from collections import Counter
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from labmu.metrology.assay import AssayDocument
from labmu.metrology.model.monte_carlo.settings import MonteCarlo
from labmu.metrology.schema import Flag, Part, Text
from labmu.refusal import Refusal

MOST_CONCENTRATIONS = 20
Name = Annotated[Text, Field(min_length=1)]
Oxygen = Annotated[float, Field(strict=True, ge=-1, le=50)]
Temperature = Annotated[float, Field(strict=True, ge=0, le=50)]
Tolerance = Annotated[float, Field(strict=True, ge=0, le=10)]
Fraction = Annotated[float, Field(strict=True, ge=0, le=0.5)]


class RespirationMixture(Part):
    """A blank has the concentration 0. With allylthiourea (`atu`) only heterotrophs respire."""

    vessel: Text = ""
    concentration: Annotated[float, Field(strict=True, ge=0, le=1e7)]
    atu: Flag = False
    temperature: Temperature | None = None


class RespirationVessel(RespirationMixture):
    vessel: Name


class RespirationRun(RespirationMixture):
    rho1: Oxygen
    rho2: Oxygen
    dt: Annotated[float, Field(strict=True, gt=0, le=1e6)]


class OxygenReading(Part):
    vessel: Name
    time: Annotated[float, Field(strict=True, ge=0, le=1e6)]
    oxygen: Oxygen

    @property
    def identity(self) -> tuple[str, float, float]:
        return self.vessel, self.time, self.oxygen


class OxygenExclusion(OxygenReading):
    """An excluded oxygen reading.

    It holds the value too, so that the exclusion does not apply to a reading that replaces this one.
    """

    reason: Name


class RespirationSetup(Part):
    """The defaults are those of Neunteufel and Muschalla (2025), 3.1 and 3.3, which state no resolution."""

    substance: Text = ""
    dichlorophenol: Flag = False
    instrument_terms: Literal["separate", "shared"] = "separate"
    correlated: Flag = True
    oxygen_low: Oxygen = 2.0
    oxygen_high: Oxygen = 7.0
    nominal_temperature: Temperature = 22.0
    alpha: Annotated[float, Field(strict=True, ge=0, le=0.2)] = 0.024
    temperature_tolerance: Tolerance = 2.0
    meter_temperature: Tolerance = 0.5
    probe_temperature: Tolerance = 0.2
    meter_oxygen: Tolerance = 0.03
    probe_oxygen: Fraction = 0.015
    oxygen_resolution: Tolerance = 0.01
    repeatability: Fraction | None = None

    @model_validator(mode="after")
    def _has_a_window(self) -> Self:
        if self.oxygen_low >= self.oxygen_high:
            raise Refusal("oxygen_high", "The upper oxygen limit must be above the lower one. Correct it.")
        return self


class RespirationDocument(RespirationSetup, AssayDocument):
    """An ISO 8192 test, from oxygen curves (`vessels` and `readings`), from `runs`, or from both."""

    approach: Literal["iso-8192"]
    vessels: Annotated[list[RespirationVessel], Field(max_length=2000)] = []
    readings: Annotated[list[OxygenReading], Field(max_length=50_000)] = []
    exclusions: list[OxygenExclusion] = []
    runs: Annotated[list[RespirationRun], Field(max_length=50_000)] = []
    monte_carlo: MonteCarlo | None = None

    @model_validator(mode="after")
    def _curves_have_their_vessels(self) -> Self:
        described = Counter(vessel.vessel for vessel in self.vessels)
        read = dict.fromkeys(reading.vessel for reading in self.readings)
        for name, count in described.items():
            if count > 1:
                raise Refusal("vessels", f"The vessel “{name}” is listed twice. Give each its own name.")
            if name not in read:
                raise Refusal("readings", f"“{name}” has no oxygen curve. Paste it, or remove that vessel.")
        if unknown := [f"“{name}”" for name in read if name not in described]:
            raise Refusal("vessels", f"Under Vessels, give the concentration in {', '.join(unknown[:20])}.")
        for (name, time), count in Counter((r.vessel, r.time) for r in self.readings).items():
            if count > 1:
                raise Refusal("readings", f"“{name}” has {count} readings at {time:g} min. Keep one.")
        return self

    @model_validator(mode="after")
    def _has_tests_and_blanks(self) -> Self:
        mixtures = {(mixture.concentration, mixture.atu) for mixture in (*self.vessels, *self.runs)}
        field = "vessels" if self.vessels else "runs"
        if not mixtures:
            raise Refusal(field, "Enter the oxygen curves and their vessels, or else a table of runs.")
        levels = {concentration for concentration, _ in mixtures if concentration}
        if not 1 <= len(levels) <= MOST_CONCENTRATIONS:
            raise Refusal(field, f"Give 1 to {MOST_CONCENTRATIONS} concentrations besides the blank.")
        for _, atu in sorted(mixtures):
            if (0, atu) not in mixtures:
                kind = "with" if atu else "without"
                raise Refusal(field, f"There is no blank {kind} ATU. Add one, with the concentration 0.")
        return self
