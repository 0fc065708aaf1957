"""The one set-up that all analytes share."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Self

from budgets.models import Basis, RangeComponent
from budgets.qc.imports.rules import IGNORE, Rule, Use
from labmu.refusal import Refusal

Kind = RangeComponent.Kind

# The uses that each kind of component draws on.
FED_BY: dict[str, tuple[str, ...]] = {
    Kind.CONTROL: (Use.CONTROL, Use.CERTIFIED_CONTROL),
    Kind.REPLICATES: (Use.DUPLICATES,),
    Kind.MATERIALS: (Use.MATERIAL, Use.CERTIFIED_CONTROL),
    Kind.RECOVERY: (Use.SPIKES, Use.RECOVERIES),
}


@dataclass(frozen=True)
class RangeChoice:
    """`uses` names the rules, or the sample types, whose results count in it."""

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

    def counts(self, name: str) -> bool:
        return name.casefold() in map(str.casefold, self.uses)


@dataclass(frozen=True)
class SetUp:
    """Either `rules` or `sample_types` say what each row is, and either `ranges` or `basis` how it counts.

    `sample_types` gives the use of each type that is imported. `certificates` is a pasted table.
    """

    name: str
    sample_types: Mapping[str, str] = field(default_factory=dict)
    basis: str = ""
    rules: Sequence[Rule] = ()
    ranges: Sequence[RangeChoice] = ()
    code: str = ""
    matrix: str = ""
    unit: str = ""
    certificates: str = ""
    u_spike: float | None = None
    group_by_date: bool = False
    convert_units: bool = False
    keep_unreadable: bool = False
    add_undated: bool = False
    accept: Sequence[str] = ()
    mapping_is_given: bool = False

    @property
    def uses(self) -> Mapping[str, str]:
        """By the name of the rule or the sample type."""
        named = {rule.name.casefold(): rule for rule in reversed(self.rules) if rule.use != IGNORE}
        return {rule.name: rule.use for rule in reversed(named.values())} or self.sample_types

    @property
    def all_ranges(self) -> Sequence[RangeChoice]:
        return self.ranges or [RangeChoice(self.basis, list(self.uses))]

    def remembered(self) -> dict[str, Any]:
        """What a profile keeps, as the API takes it."""
        names = ("name", "code", "matrix", "unit", "u_spike", "group_by_date", "convert_units", "accept")
        kept = {name: getattr(self, name) for name in names} | {"sample_types": dict(self.sample_types)}
        return kept | {"basis": self.basis, "ranges": [each.as_json() for each in self.ranges]}

    def types_for(self, kind: str, range_: RangeChoice | None = None) -> list[str]:
        fitting = [name for name, use in self.uses.items() if use in FED_BY[kind]]
        return [name for name in fitting if not range_ or range_.counts(name)]

    def check(self) -> None:
        if self.rules and self.sample_types:
            raise Refusal("sample_types", "The rules say what each row is. Leave out this, or the rules.")
        if bool(self.basis) == bool(self.ranges):
            raise Refusal(
                "basis", "Give either `basis`, for one range, or `ranges`, each with its own basis."
            )
        for number, range_ in enumerate(self.ranges):
            self._check_bounds_and_names(range_, f"ranges.{number}")
        if any(a[1] > b[0] for a, b in pairwise(sorted(each.bounds for each in self.ranges))):
            raise Refusal("ranges", "Two ranges overlap. Let one end, with `to`, where the next begins.")
        for number, range_ in enumerate(self.all_ranges):
            key = "rules" if self.rules else "sample_types"
            keys = (f"ranges.{number}.uses", f"ranges.{number}.basis") if self.ranges else (key, "basis")
            self._check_uses(range_, *keys)
        if self.certificates.strip() and not self.types_for(Kind.MATERIALS):
            raise Refusal("certificates", "No sample type is a reference material. Say which one is.")

    def _check_bounds_and_names(self, range_: RangeChoice, path: str) -> None:
        if range_.bounds[0] >= range_.bounds[1]:
            raise Refusal(f"{path}.to", "The range must end above its start.")
        known = set(map(str.casefold, self.uses))
        if unknown := [name for name in range_.uses if name.casefold() not in known]:
            names = ", ".join(f"“{name}”" for name in self.uses)
            raise Refusal(
                f"{path}.uses", f"Nothing that is stored is named “{unknown[0]}”. Name some of {names}."
            )

    def _check_uses(self, range_: RangeChoice, key: str, basis_key: str) -> None:
        controls, spikes = self.types_for(Kind.CONTROL, range_), self.types_for(Kind.RECOVERY, range_)
        if not controls and not self.types_for(Kind.REPLICATES, range_):
            raise Refusal(
                key, "The precision needs a control sample, or duplicates. Say which rows they are."
            )
        if len(controls) > 1:
            both = f"“{controls[0]}” and “{controls[1]}” are both the control sample of one range"
            raise Refusal(key, f"{both}. Let only one count in it, and give the other a range of its own.")
        if self.types_for(Kind.MATERIALS, range_) and spikes:
            message = "Reference materials and spikes would count the bias twice."
            raise Refusal(key, f"{message} Choose one of the two.")
        if spikes and range_.basis != Basis.RELATIVE:
            raise Refusal(basis_key, "Recoveries give a relative uncertainty. Choose “Relative”.")
        if spikes and (self.u_spike is None or self.u_spike < 0):
            raise Refusal("u_spike", "Spikes need the uncertainty of the amount added. Give it, or 0.")
