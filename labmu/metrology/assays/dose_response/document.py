"""The document of a toxicity test: its settings, and its counts or measured responses."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from labmu.metrology.assay import AssayDocument
from labmu.metrology.schema import WHOLE, NotNegative, Number, Part, Text
from labmu.refusal import Refusal

MOST_EFFECTS = 10
MOST_CONCENTRATIONS = 100


def _effects(effects: list[float]) -> list[float]:
    if not 1 <= len(effects) <= MOST_EFFECTS or not all(1 <= x <= 99 for x in effects):
        raise Refusal(
            "", f"Give up to {MOST_EFFECTS} effects in per cent, each from 1 to 99: 50 for an LC50."
        )
    return effects


def _trim(trim: float) -> float:
    if not 0 <= trim < 0.5:
        raise Refusal(
            "", "The trim must be from 0 to under 50 %. Leave it empty to use the smallest possible trim."
        )
    return trim


def _concentration(concentration: float) -> float:
    if concentration and not 1e-30 <= concentration <= 1e30:
        raise Refusal(
            "", f"{concentration:g} is too large or too small for the calculation. Use another unit."
        )
    return concentration


Concentration = Annotated[NotNegative, AfterValidator(_concentration)]


class QuantalCount(Part):
    """One vessel, or all those of a concentration. The control has the concentration 0."""

    concentration: Concentration
    exposed: Annotated[int, Field(strict=True, ge=1, le=10**7), WHOLE]
    affected: Annotated[int, Field(strict=True, ge=0), WHOLE]

    @model_validator(mode="after")
    def _among_the_exposed(self) -> Self:
        if self.affected > self.exposed:
            raise Refusal(
                "affected",
                f"More organisms are affected ({self.affected}) than were exposed ({self.exposed}). "
                "Correct one of the numbers.",
            )
        return self


class MeasuredResponse(Part):
    concentration: Concentration
    response: Number


class DoseResponseSettings(Part):
    """`effects` are in % effect, so 50 for an LC50. `trim` is a fraction."""

    substance: Text = ""
    unit: Text = ""
    endpoint: Literal["LC", "EC", "IC"] = "LC"
    effects: Annotated[list[Number], AfterValidator(_effects)] = [50.0]
    fit: Literal["probit", "spearman-karber", "log-logistic"] = "probit"
    trim: Annotated[Number, AfterValidator(_trim)] | None = None
    response_name: Text = ""
    plateau: Literal["zero", "fitted"] = "zero"


class DoseResponseDocument(DoseResponseSettings, AssayDocument):
    approach: Literal["dose-response"]
    counts: list[QuantalCount] = []
    responses: list[MeasuredResponse] = []

    @model_validator(mode="after")
    def _has_one_kind_of_data(self) -> Self:
        if not self.counts and not self.responses:
            raise Refusal("counts", "There are no data yet. Paste either counts or measured responses.")
        if self.counts and self.responses:
            raise Refusal(
                "responses", "There are both counts and measured responses. Remove one of the tables."
            )
        if self.responses and self.fit != "log-logistic":
            raise Refusal("fit", "This method needs counts. For measured responses, choose log-logistic.")
        key = "counts" if self.counts else "responses"
        tested = {row.concentration for row in getattr(self, key)} - {0}
        if not tested:
            raise Refusal(key, "There is only a control. Add the rows of the test concentrations.")
        if len(tested) > MOST_CONCENTRATIONS:
            raise Refusal(
                key, f"There are over {MOST_CONCENTRATIONS} concentrations. Give those of one test."
            )
        return self
