"""How a document asks for a simulation."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, ValidatorFunctionWrapHandler, field_validator, model_validator

from labmu.metrology.schema import WHOLE, Part
from labmu.refusal import Refusal

FEWEST_TRIALS = 100
# Outputs × trials: every simulated value is held in memory, at eight bytes each.
MOST_VALUES = 100_000_000
LARGEST_SEED = 2**63 - 1
Trials = Annotated[int, Field(strict=True, ge=FEWEST_TRIALS, le=MOST_VALUES), WHOLE]


class MonteCarlo(Part):
    trials: Trials | Literal["adaptive"] = 1_000_000
    seed: Annotated[int, Field(strict=True, ge=0, le=LARGEST_SEED), WHOLE] | None = None
    digits: Annotated[int, Field(strict=True, ge=1, le=4), WHOLE] = 2
    most_trials: Trials | None = None

    @model_validator(mode="after")
    def _only_adaptive_has_a_cap(self) -> Self:
        if self.most_trials and self.trials != "adaptive":
            raise Refusal(
                "most_trials",
                "Only an adaptive run has a maximum number of trials. Choose “adaptive”, or leave "
                "most_trials out.",
            )
        return self

    @field_validator("trials", mode="wrap")
    @classmethod
    def _one_message(cls, trials: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        try:
            return validate(trials)
        except ValidationError:
            raise Refusal(
                "", f"Trials must be a whole number from {FEWEST_TRIALS} to {MOST_VALUES:,}, or “adaptive”."
            ) from None
