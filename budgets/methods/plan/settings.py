"""What a plan says: its data, its ranges, and whether they make sense together."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self

from budgets.models import Basis, Plan, RangeComponent, Series
from budgets.qc.imports.rules import SERIES_KIND, Use
from labmu.metrology.top_down.document import LARGEST_DEFAULT
from labmu.refusal import Refusal

Kind = RangeComponent.Kind
# PT results come from a provider's sheet, and not from an export, so no rule has this use.
PT_USE, PT_NAME = "proficiency", "PT results"
USE_LABELS = {**dict(Use.choices), PT_USE: "Proficiency tests"}
KIND_OF_SERIES = SERIES_KIND | {PT_USE: Series.Kind.PROFICIENCY}
MOST_RANGES = 20

# The uses that each kind of component draws on.
FED_BY: dict[str, tuple[str, ...]] = {
    Kind.CONTROL: (Use.CONTROL, Use.CERTIFIED_CONTROL),
    Kind.REPLICATES: (Use.DUPLICATES,),
    Kind.MATERIALS: (Use.MATERIAL, Use.CERTIFIED_CONTROL),
    Kind.PT: (PT_USE,),
    Kind.RECOVERY: (Use.SPIKES, Use.RECOVERIES),
}
# The settings that are one figure each, as a fraction.
FRACTIONS = ("u_spike", "calibrator_U", "target", "default_U")


@dataclass(frozen=True)
class RangeChoice:
    """`uses` names the data that count in it. Ranges with no bounds are split anew for each analyte."""

    basis: str
    uses: Sequence[str]
    lower: float | None = None
    upper: float | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        return cls(given["basis"], list(given["uses"]), given.get("from"), given.get("to"))

    def as_json(self) -> dict[str, Any]:
        return {"from": self.lower, "to": self.upper, "basis": self.basis, "uses": list(self.uses)}

    @property
    def bounds(self) -> tuple[float, float]:
        return -math.inf if self.lower is None else self.lower, math.inf if self.upper is None else self.upper

    @property
    def is_bounded(self) -> bool:
        return (self.lower, self.upper) != (None, None)

    def counts(self, name: str) -> bool:
        return name.casefold() in map(str.casefold, self.uses)


def ranges_of(plan: Plan) -> list[RangeChoice]:
    """From the lowest to the highest."""
    return sorted(map(RangeChoice.of, plan.ranges), key=lambda choice: choice.bounds)


def names_for(uses: Mapping[str, str], kind: str, range_: RangeChoice | None = None) -> list[str]:
    """The data that feed this kind of component, in one range or in any."""
    return [name for name, use in uses.items() if use in FED_BY[kind] and (not range_ or range_.counts(name))]


def check_plan(plan: Plan, uses_key: str = "", basis_key: str = "") -> None:
    """The keys name what a request gave in place of `ranges`."""
    ranges = list(map(RangeChoice.of, plan.ranges))
    if not ranges:
        raise Refusal("ranges", "The plan has no range. Give at least one.")
    for number, range_ in enumerate(ranges):
        _check_bounds_and_names(plan, range_, f"ranges.{number}")
    in_order = pairwise(sorted(each.bounds for each in ranges))
    if any(each.is_bounded for each in ranges) and any(a[1] > b[0] for a, b in in_order):
        raise Refusal("ranges", "Two ranges overlap. Let each one end where the next begins.")
    for number, range_ in enumerate(ranges):
        spikes = names_for(plan.uses, Kind.RECOVERY, range_)
        controls = names_for(plan.uses, Kind.CONTROL, range_)
        if not (controls or spikes or names_for(plan.uses, Kind.REPLICATES, range_)):
            which = f" of range {number + 1}" * (len(ranges) > 1)
            message = f"The precision{which} needs a control sample, duplicates or spikes."
            raise Refusal(uses_key or f"ranges.{number}.uses", f"{message} Say which data they are.")
        if spikes and range_.basis != Basis.RELATIVE and not (controls and len(ranges) > 1):
            message = "Recoveries give a relative uncertainty. Choose “Relative”."
            raise Refusal(basis_key or f"ranges.{number}.basis", message)
        if spikes and plan.u_spike is None:
            raise Refusal("u_spike", "Spikes need the uncertainty of the amount added. Give it, or 0.")
    _check_fractions(plan)


def _check_fractions(plan: Plan) -> None:
    if plan.u_spike is not None and not 0 <= plan.u_spike < 1:
        raise Refusal("u_spike", "Give a figure from 0 to below 100 %.")
    for name in FRACTIONS[1:]:
        if (value := getattr(plan, name)) is not None and not 0 < value <= LARGEST_DEFAULT:
            raise Refusal(name, "Give a figure above 0 and up to 200 %, or none.")


def _check_bounds_and_names(plan: Plan, range_: RangeChoice, path: str) -> None:
    if range_.bounds[0] >= range_.bounds[1]:
        raise Refusal(f"{path}.to", "The range must end above its start.")
    known = set(map(str.casefold, plan.uses))
    if unknown := [name for name in range_.uses if name.casefold() not in known]:
        names = ", ".join(f"“{name}”" for name in plan.uses)
        raise Refusal(
            f"{path}.uses", f"Nothing that is stored is named “{unknown[0]}”. Name some of {names}."
        )
