"""The document of a closed bottle test: its set-up, its readings and the source of its U."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from labmu.metrology.assay import AssayDocument
from labmu.metrology.schema import WHOLE, Number, Part, Positive, Text
from labmu.metrology.top_down.document import TopDownDocument
from labmu.refusal import Refusal

MOST_OXYGEN = 50
Amount = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=1e-9, le=1e9)]


def _in_points(U: float) -> float:
    if not 1 <= U <= 100:
        raise Refusal("", "U is in % degradation, from 1 to 100: write 25 for 65 ± 25 % degradation.")
    return U


class BottleReading(Part):
    """`value` is dissolved oxygen in mg/L, or DOC where that is the `basis`."""

    day: Annotated[int, Field(strict=True, ge=0, le=365), WHOLE]
    bottle: Literal["blank", "test", "reference", "toxicity"]
    value: Annotated[float, Field(strict=True, ge=0, le=1e6)]
    replicate: Text = ""


class DegradationBudget(Part):
    """An approved top-down budget. `reference` is its report's number; `key` tells laboratories apart."""

    reference: Text = ""
    key: Text = ""
    document: TopDownDocument

    @model_validator(mode="after")
    def _is_in_per_cent_degradation(self) -> Self:
        if not self.document.unit.strip().startswith("%"):
            raise Refusal(
                "", f"That budget is in “{self.document.unit}”. Choose one whose unit is % degradation."
            )
        if any(part.basis != "absolute" for part in self.document.ranges):
            raise Refusal(
                "",
                "That budget is relative, a per cent of the result. Choose one in % degradation.",
            )
        return self


class ClosedBottleSettings(Part):
    """Concentrations and oxygen are in mg/L, and oxygen demands in mg of O₂ for each mg."""

    basis: Literal["ThOD", "COD", "DOC"] = "ThOD"
    substance: Text = ""
    concentration: Amount | None = None
    oxygen_demand: Amount | None = None
    reference_substance: Text = ""
    reference_concentration: Amount | None = None
    reference_oxygen_demand: Amount | None = None
    window: Literal["10-day", "14-day", "none"] = "10-day"
    blank_depletion_limit: Positive = 1.5
    residual_oxygen_limit: Positive = 0.5
    top_down_budget: DegradationBudget | None = None
    stated_U: Annotated[Number, AfterValidator(_in_points)] | None = None
    stated_k: Annotated[float, Field(strict=True, ge=1, le=100)] = 2
    stated_source: Text = ""

    @model_validator(mode="after")
    def _has_one_named_source(self) -> Self:
        if self.stated_U and self.top_down_budget:
            raise Refusal("stated_U", "U comes from a budget or is stated, not both. Remove one.")
        if self.stated_U and not self.stated_source.strip():
            raise Refusal("stated_source", "Say where the stated U comes from.")
        return self


class ClosedBottleDocument(ClosedBottleSettings, AssayDocument):
    approach: Literal["closed-bottle"]
    readings: list[BottleReading]

    @model_validator(mode="after")
    def _oxygen_is_in_mg_per_litre(self) -> Self:
        most = max((reading.value for reading in self.readings), default=0)
        if self.basis != "DOC" and most > MOST_OXYGEN:
            raise Refusal(
                "readings", f"Water cannot hold {most:g} mg/L of oxygen. Give mg/L, not % saturation."
            )
        return self
