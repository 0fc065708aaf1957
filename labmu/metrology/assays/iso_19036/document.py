"""The document of an ISO 19036 budget: its settings and its counts."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from labmu.metrology.assay import AssayDocument
from labmu.metrology.assays.iso_19036.plates import dilution_factor, plate_counts
from labmu.metrology.assays.mpn.design import (
    DesignName,
    DesignSettings,
    Factor,
    Written,
    combination,
)
from labmu.metrology.schema import WHOLE, Flag, Part
from labmu.refusal import Refusal, within

Colonies = Annotated[int, Field(strict=True, ge=0, le=100_000), WHOLE]
LogUncertainty = Annotated[float, Field(strict=True, ge=0, le=3)]


class CountedPortion(Part):
    """Plates at `dilution` and at the next tenfold one; or the positive tubes of an MPN."""

    sample: Written
    portion: Written = ""
    dilution: Written
    colonies: Written = ""
    next_colonies: Written = ""
    tested: Colonies | None = None
    confirmed: Colonies | None = None
    positive: Written = ""

    @property
    def plates(self) -> tuple[list[int | None], list[int | None]]:
        return plate_counts(self.colonies, "colonies"), plate_counts(self.next_colonies, "next_colonies")

    @model_validator(mode="after")
    def _is_one_count(self) -> Self:
        dilution_factor(self.dilution)
        first, second = self.plates
        if bool(first or second) == bool(self.positive):
            raise Refusal("colonies", "Give either the colonies (0 for none) or the positive tubes.")
        if self.positive and (self.tested or self.confirmed):
            raise Refusal(
                "tested", "Colonies are confirmed, not tubes. Give only the confirmed positive tubes."
            )
        check_confirmation(self.tested, self.confirmed)
        if (self.tested or 0) > sum(filter(None, first + second)) and None not in first + second:
            raise Refusal("tested", "More colonies are tested than were counted. Correct one of them.")
        return self


def check_confirmation(tested: int | None, confirmed: int | None) -> None:
    if (tested and confirmed is None) or not 0 <= (confirmed or 0) <= (tested or 0):
        raise Refusal(
            "confirmed", "Give the colonies tested and how many of those were confirmed, or neither."
        )


class Iso19036Settings(DesignSettings):
    per: Factor = 1
    amount_unit: Literal["g", "mL"] = "g"
    volume: Factor = 1
    most_colonies: Annotated[int, Field(strict=True, ge=1, le=100_000), WHOLE] = 300
    fewest_colonies: Colonies = 30
    u_technical: Annotated[float, Field(strict=True, ge=0.001, le=3)] | None = None
    u_matrix: LogUncertainty = 0.1
    corrected: Flag = False
    u_matrix_in_duplicates: LogUncertainty = 0.1
    drop_below_fifth: Flag = False
    design: DesignName = "3-tube-food"


class Iso19036Document(Iso19036Settings, AssayDocument):
    approach: Literal["iso-19036"]
    duplicates: list[CountedPortion] = []
    matrix_portions: list[CountedPortion] = []
    samples: list[CountedPortion] = []

    @model_validator(mode="after")
    def _can_be_evaluated(self) -> Self:
        if not self.duplicates and self.u_technical is None:
            raise Refusal("duplicates", "Paste the duplicate counts, or state the technical uncertainty.")
        if self.duplicates and self.u_technical is not None:
            raise Refusal(
                "u_technical",
                "The duplicates give the technical uncertainty. Clear the stated technical uncertainty.",
            )
        for key in ("duplicates", "matrix_portions", "samples"):
            for index, row in enumerate(getattr(self, key)):
                if row.positive:
                    with within(f"{key}.{index}"):
                        combination(row.positive, self.levels)
        return self
