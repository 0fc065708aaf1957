"""A figure from a certificate, a tolerance or experience."""

from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field, model_validator

from labmu.metrology.schema import Number
from labmu.metrology.sizes import SIZE_KEYS, Size
from labmu.metrology.top_down.component import BaseComponent
from labmu.metrology.top_down.estimate import Basis, Estimate, KindFigures
from labmu.metrology.top_down.new_results import Approved, Data
from labmu.metrology.top_down.significance import Outcome
from labmu.refusal import Refusal


class StatedFigures(KindFigures):
    """`size` and `u` are not yet divided by the nominal value."""

    distribution: str
    size: float
    divisor: float | None
    u: float
    nominal: float | None = Field(alias="of")


class Stated(Size, BaseComponent):
    TITLE = "Stated figure"
    ROLE = "other"
    FIGURES = StatedFigures

    kind: Literal["stated"]
    of: Number | None = None

    @model_validator(mode="after")
    def _can_be_divided(self) -> Self:
        if self.of == 0:
            raise Refusal(
                "of", "Nothing can be relative to zero. State the nominal value, or leave “of” out."
            )
        if self.of and self.basis == "absolute":
            raise Refusal("of", "“of” makes the figure relative. Leave out either “of” or “basis”.")
        return self

    def own_basis(self, of_range: Basis) -> Basis:
        return "relative" if self.of else super().own_basis(of_range)

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        """Type B (GUM 4.3; CALA P19-02, 4.0)."""
        u = self.standard_uncertainty
        size = next((s for key in SIZE_KEYS if (s := getattr(self, key)) is not None), u)
        details = {"distribution": self.distribution, "size": size, "divisor": size / u if u else None}
        return Estimate(u / abs(self.of or 1), self.degrees_of_freedom, details | {"u": u, "of": self.of})

    def check_new(self, approved: Approved, data: Data) -> Iterator[Outcome]:
        """A stated figure has no results to test."""
        yield from ()
