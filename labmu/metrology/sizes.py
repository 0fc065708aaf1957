"""The ways in which a certificate, a data sheet or a display states how large an error can be."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import model_validator

from labmu.metrology.distributions import DISTRIBUTIONS, DistributionName, Shape
from labmu.metrology.distributions.stated_size import StatedSize
from labmu.refusal import Refusal

SIZE_KEYS = ("u", "U", "half_width", "resolution", "sd")
PARAMETER_KEYS = tuple(dict.fromkeys(key for kind in DISTRIBUTIONS.values() for key in kind.PARAMETERS))


def check_expanded(U: float | None, k: float | None) -> None:
    if U is not None and k is None:
        raise Refusal("k", "U needs its coverage factor k. The certificate states it; it is often 2.")
    if U is None and k is not None:
        raise Refusal("k", "A coverage factor k belongs with an expanded U. State U, or leave k out.")


class Size(StatedSize):
    """A distribution, its parameters, and one size if it takes one.

    Where the distribution `NEEDS_VALUE`, the figures are those of `at(value)`, and NaN before.
    """

    distribution: DistributionName = "normal"

    @model_validator(mode="before")
    @classmethod
    def _resolution_is_rectangular(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and data.get("resolution") is not None and not data.get("distribution"):
            return {**data, "distribution": "rectangular"}
        return data

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        given = [key for key in SIZE_KEYS if getattr(self, key) is not None]
        if not given and self.family.SIZES:
            raise Refusal("", "State how large the uncertainty is: u, or U and k, half_width or resolution.")
        if len(given) > 1:
            raise Refusal(given[1], f"Both {given[0]} and {given[1]} are given. Keep one of them.")
        if given and given[0] not in self.family.SIZES:
            raise self._unsuited(given[0])
        check_expanded(self.U, self.k)
        if self.dof and self.reliability:
            raise Refusal("reliability", "The reliability gives the degrees of freedom. Keep it or dof.")
        return self

    def _unsuited(self, key: str) -> Refusal:
        name = self.distribution
        if not self.family.SIZES:
            source = " and ".join(self.family.PARAMETERS) or "the value"
            return Refusal(key, f"The {name} distribution takes its size from {source}. Leave {key} out.")
        if key == "half_width":
            return Refusal(
                "distribution",
                f"A half_width needs a distribution with limits ± the value, and {name} has none. "
                "Choose rectangular (usual for a tolerance), triangular or u-shaped, or state U and k.",
            )
        if key == "resolution":
            return Refusal(
                "distribution", "A resolution is rectangular. For other shapes state a half_width."
            )
        return Refusal(
            key,
            "Only a t distribution or a curvilinear trapezoid takes sd. State the standard deviation as u.",
        )

    @model_validator(mode="after")
    def _has_its_parameters(self) -> Self:
        name = self.distribution
        for key in PARAMETER_KEYS:
            parameter, given = self.family.PARAMETERS.get(key), getattr(self, key) is not None
            if given and not parameter:
                raise Refusal(key, f"The {name} distribution has no {key}. Leave it out, or choose another.")
            if parameter and parameter.required and not given:
                raise Refusal(key, f"The {name} distribution needs {key}. {parameter.help}")
        if self.family.NEEDS_VALUE and "relative" not in type(self).model_fields:
            raise Refusal(
                "distribution",
                f"The {name} distribution describes an input’s value, and there is none here. "
                "State u with the normal distribution.",
            )
        if self.family.NEEDS_VALUE and not self.family.SIZES and self._is_relative:
            raise Refusal("relative", f"The value alone fixes the {name} distribution. Leave relative out.")
        self.family.check(self)
        return self

    def at(self, value: float) -> Self:
        """This size for an input of that value."""
        if not self.family.NEEDS_VALUE:
            return self
        if value <= 0:
            raise Refusal(
                "distribution",
                f"The {self.distribution} distribution has the input’s value as its mean, which must be "
                f"above 0 and is {value:g}. Check the value, or choose another distribution.",
            )
        placed = self.model_copy()
        placed._value = value
        self.family.check(placed)
        return placed

    @property
    def family(self) -> type[Shape]:
        return DISTRIBUTIONS[self.distribution]

    @property
    def shape(self) -> Shape:
        return self.family.spread(self).shape

    @property
    def standard_uncertainty(self) -> float:
        return self.family.spread(self).u

    @property
    def scale(self) -> float:
        """What a draw from the shape is multiplied by."""
        return self.family.spread(self).scale
