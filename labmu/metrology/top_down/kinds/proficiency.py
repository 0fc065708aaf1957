"""Proficiency tests: as a measure of bias, or as the only measure of reproducibility."""

import datetime
import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field

from labmu.metrology.schema import Flag, NotNegative, Number, Part, Text
from labmu.metrology.statistics import mean
from labmu.metrology.top_down.component import BaseComponent, Count
from labmu.metrology.top_down.estimate import Estimate, KindFigures, bias_test, divisor, need_two
from labmu.metrology.top_down.kinds.biases import MeanBiasFigures, from_biases, summary
from labmu.metrology.top_down.new_results import Approved, Data
from labmu.metrology.top_down.provenance import Day
from labmu.metrology.top_down.scores import assigned_uncertainty
from labmu.metrology.top_down.significance import Outcome
from labmu.refusal import Refusal


class PTResult(Part):
    """An empty `participant` is this laboratory."""

    result: Number
    assigned: Number
    u: NotNegative | None = None
    s_R: NotNegative | None = None
    participants: Count | None = None
    robust: Flag = False
    round: Text = ""
    sample: Text = ""
    participant: Text = ""
    date: Day | None = None

    @property
    def u_assigned(self) -> float | None:
        return assigned_uncertainty(self.s_R, self.participants, self.robust) if self.u is None else self.u


class PTCounts(KindFigures):
    samples: int
    rounds: int | None


class PTBias(KindFigures):
    bias: float
    u_ref: float | None


class ProficiencyFigures(MeanBiasFigures, PTCounts):
    """`without_u` counts the results whose assigned value has no uncertainty."""

    without_u: int
    results: list[PTBias]


class PTSample(KindFigures):
    position: int
    s_R: float
    weight: int


class PTReproducibilityFigures(PTCounts):
    s_R: float
    sum_of_squares: float
    sum_of_weights: int
    results: list[PTSample]


class FromPT(BaseComponent):
    results: Annotated[list[PTResult], Field(min_length=1)]

    def samples(self) -> list[int]:
        """The position of each sample's first result, since several participants may report on one."""
        first: dict[object, int] = {}
        for i, r in enumerate(self.results):
            first.setdefault((r.round, r.sample, r.assigned) if r.sample or r.participant else i, i)
        return list(first.values())

    def dates(self) -> list[datetime.date]:
        return super().dates() + [result.date for result in self.results if result.date]

    def scale(self, position: int, relative: bool) -> float:
        assigned = self.results[position].assigned
        return divisor(relative, assigned, f"results.{position}.assigned", "The assigned value")

    def counts(self) -> dict[str, Any]:
        """The rounds are counted only if every result names its own, or else has a date."""
        named, dated = {r.round for r in self.results}, {r.date for r in self.results}
        rounds = len(named) if all(named) else len(dated) if all(dated) else None
        return {"samples": len(self.samples()), "rounds": rounds}

    def check_deviations(self, approved: Approved, data: Data, correction: float) -> Iterator[Outcome]:
        """Compares each new result with the u at its own level. A level outside the range is not tested."""
        deviations, allowed = [], []
        for new in map(PTResult.model_validate, data["results"]):
            if (u := approved.u_at(new.assigned)) is not None:
                scale = divisor(approved.relative, new.assigned, "assigned", "The assigned value")
                deviations.append((new.result - new.assigned) / scale - correction)
                allowed.append(math.hypot(u, new.u_assigned or 0.0) / scale)
        if deviations:
            yield approved.tests().deviations(
                deviations, allowed, approved.dof_c, "deviation from the assigned values"
            )


class ProficiencyTests(FromPT):
    TITLE = "Proficiency tests"
    ROLE = "bias"
    FIGURES = ProficiencyFigures

    kind: Literal["proficiency-tests"]

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        """u_bias = √(D_rms² + ū_ref²) (CALA P19-02, 6.2.2). An unknown u_ref is not averaged in as zero."""
        if corrected:
            need_two(len(self.results), "results", "A correction from proficiency tests")
        rows = []
        for i, r in enumerate(self.results):
            scale, u = self.scale(i, relative), r.u_assigned
            rows.append(PTBias(bias=(r.result - r.assigned) / scale, u_ref=None if u is None else u / scale))
        known = [row.u_ref for row in rows if row.u_ref is not None]
        biases, counts = summary([row.bias for row in rows], mean(known) if known else 0.0), self.counts()
        details = counts | {
            "without_u": len(rows) - len(known),
            "results": [row.model_dump() for row in rows],
            "bias_limit": None,
            "significant": None,
        }
        if biases.u_mean is not None:
            u_refs = biases.u_ref / math.sqrt(counts["samples"])
            details |= bias_test(biases.mean_bias, [(biases.u_mean, len(rows) - 1), (u_refs, math.inf)])
        return from_biases(biases, corrected, details)

    def check_new(self, approved: Approved, data: Data) -> Iterator[Outcome]:
        old = ProficiencyFigures.of(approved)
        return self.check_deviations(approved, data, old.mean_bias if old.corrected else 0.0)


class PTReproducibility(FromPT):
    TITLE = "Reproducibility in proficiency tests"
    ROLE = "precision"
    HOLDS_BIAS = True
    FIGURES = PTReproducibilityFigures

    kind: Literal["pt-reproducibility"]

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        """u = s_R, pooled over the samples (CALA P19-02, 3.4 and 7)."""
        positions = self.samples()
        weighted = all((self.results[i].participants or 0) > 1 for i in positions)
        rows = []
        for i in positions:
            r = self.results[i]
            if r.s_R is None:
                raise Refusal(
                    f"results.{i}.s_R",
                    "This sample lacks the participants' standard deviation. Take it from the PT report.",
                )
            weight = r.participants - 1 if weighted and r.participants else 1
            rows.append(PTSample(position=i, s_R=r.s_R / self.scale(i, relative), weight=weight))
        dof = sum(row.weight for row in rows)
        total = math.fsum(row.weight * row.s_R**2 for row in rows)
        s_R = math.sqrt(total / dof)
        details = {
            "s_R": s_R,
            "sum_of_squares": total,
            "sum_of_weights": dof,
            "results": [row.model_dump() for row in rows],
        }
        return Estimate(s_R, dof, details | self.counts())

    def check_new(self, approved: Approved, data: Data) -> Iterator[Outcome]:
        return self.check_deviations(approved, data, correction=0.0)
