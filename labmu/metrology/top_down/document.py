"""The document of the top-down approach."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from labmu.metrology.coverage import Coverage
from labmu.metrology.document import Document
from labmu.metrology.schema import Flag, Number, Part, Positive, Text, did_you_mean
from labmu.metrology.top_down.component import Count
from labmu.metrology.top_down.counts_and_toxicity import (
    ASSUMED_ORGANISMS,
    CountDesign,
    Discipline,
    is_quantal,
)
from labmu.metrology.top_down.estimate import Basis
from labmu.metrology.top_down.groups import Grouped
from labmu.metrology.top_down.kinds import AnyComponent
from labmu.refusal import Refusal

MOST_RANGES = 100
MOST_COMPONENTS = 100
MOST_SOURCES = 500
LARGEST_DEFAULT = 2


class TopDownCoverage(Coverage):
    dof_from: Literal["all", "precision"] = "all"


class Target(Part):
    """The largest expanded uncertainty that is fit for purpose."""

    U: Positive
    basis: Basis


class BiasCorrection(Part):
    corrected: Flag
    reason: Text = ""


class Source(Part):
    """Something that makes results vary. `branch` is its bone in the cause-and-effect diagram."""

    name: Annotated[Text, Field(min_length=1)]
    branch: Text = ""


class Bounds(Part):
    start: Number | None = Field(None, alias="from")
    to: Number | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start is not None and self.to is not None and self.start >= self.to:
            raise Refusal(
                "to", f"The range must end above its start, {self.start:g}. Correct “from” or “to”."
            )
        return self


class Range(Bounds):
    basis: Basis
    level: Number | None = None
    drop_below_third: Flag = False
    counted_twice: Literal["keep", "larger", "pool"] = "keep"
    components: Annotated[list[AnyComponent], Field(min_length=1, max_length=MOST_COMPONENTS)]


class TopDownDocument(Document):
    """A budget from a laboratory's QC, reference-material and PT data."""

    approach: Literal["top-down"]
    coverage: TopDownCoverage = TopDownCoverage(k=2)
    unit: Text = ""
    ranges: Annotated[list[Range], Field(min_length=1, max_length=MOST_RANGES)]
    target: Target | None = None
    default_U: Positive | None = None
    bias_correction: BiasCorrection | None = None
    smooth: Flag = False
    sources: Annotated[list[Source], Field(max_length=MOST_SOURCES)] = []
    discipline: Discipline | None = None
    count_design: CountDesign | None = None
    empty_ranges: Annotated[list[Bounds], Field(max_length=MOST_RANGES)] = []
    organisms: Count | None = None

    @property
    def components(self) -> list[AnyComponent]:
        return [component for part in self.ranges for component in part.components]

    @property
    def organisms_in_a_result(self) -> int | None:
        """The number of organisms behind one result. None unless results are a per cent of the organisms."""
        return self.organisms or (ASSUMED_ORGANISMS if is_quantal(self.unit) else None)

    def counts_in(self, part: Bounds) -> str:
        """The whole counts that a range holds: one that ends where 81 begins is “20 to 80”."""
        if part.to is None:
            return f"{part.start or 0:.10g} or more"
        is_last = all(x.start is None or x.start < part.to for x in [*self.ranges, *self.empty_ranges])
        return f"{part.start or 0:.10g} to {part.to if is_last else math.ceil(part.to) - 1:.10g}"

    @model_validator(mode="after")
    def _fits_its_discipline(self) -> Self:
        of_counts = self.discipline == "colony-counts"
        for key in ("count_design", "empty_ranges"):
            if getattr(self, key) and not of_counts:
                raise Refusal(
                    key,
                    "This applies only to the discipline “colony-counts”. State that discipline, or "
                    "leave this out.",
                )
        if self.organisms and of_counts:
            raise Refusal("organisms", "Only a toxicity test has organisms. Leave this out.")
        top = 100 if self.organisms else math.inf
        for i, part in enumerate(self.ranges if of_counts or self.organisms else []):
            for j, component in enumerate(part.components):
                groups = component.groups if isinstance(component, Grouped) else []
                if wrong := [x for group in groups for x in group if not 0 <= x <= top]:
                    what = "a count" if of_counts else "a response from 0 to 100 %"
                    raise Refusal(
                        f"ranges.{i}.components.{j}.groups", f"{wrong[0]:g} is not {what}. Correct it."
                    )
        return self

    @model_validator(mode="after")
    def _default_fits(self) -> Self:
        if self.default_U and self.default_U > LARGEST_DEFAULT:
            raise Refusal("default_U", "The default U is a fraction of the result: write 0.5 for 50 %.")
        if self.default_U and (self.smooth or self.discipline or self.organisms_in_a_result):
            raise Refusal(
                "default_U",
                "A default U cannot be used with a smooth curve, colony counts or toxicity tests. "
                "Leave it out.",
            )
        return self

    @property
    def monte_carlo(self) -> None:
        """A top-down budget has no model to simulate."""
        return None

    @property
    def corrected(self) -> bool:
        return bool(self.bias_correction and self.bias_correction.corrected)

    @model_validator(mode="after")
    def _sources_agree(self) -> Self:
        names = [source.name for source in self.sources]
        for i, name in enumerate(names):
            if name in names[:i]:
                raise Refusal(
                    f"sources.{i}.name", f"“{name}” is listed twice. Give each source its own name."
                )
        for i, part in enumerate(self.ranges):
            for j, component in enumerate(part.components):
                if unknown := [name for name in component.covers if name not in names]:
                    hint = did_you_mean(unknown[0], names) or " Add it to “sources”."
                    raise Refusal(
                        f"ranges.{i}.components.{j}.covers", f"“{unknown[0]}” is not a listed source.{hint}"
                    )
        return self
