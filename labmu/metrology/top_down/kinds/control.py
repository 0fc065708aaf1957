"""A stable control sample, run through the whole method. It may come in several lots."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from labmu.metrology.schema import Flag, NotNegative, Number, Text
from labmu.metrology.top_down.censored import Bound, bounds_in, censored_normal
from labmu.metrology.top_down.component import BaseComponent, Count
from labmu.metrology.top_down.estimate import Estimate, KindFigures, divisor, need_two
from labmu.metrology.top_down.new_results import Approved, Data
from labmu.metrology.top_down.provenance import DataSet, Traced
from labmu.metrology.top_down.scatter_by import Sample, Split, Subgroup, merged, pooled_sd, splits
from labmu.metrology.top_down.sequential import Baseline
from labmu.metrology.top_down.significance import LEAST_DOF, Outcome
from labmu.refusal import Refusal

MOST_LOTS = 500


class ControlFigures(KindFigures):
    """`mean` and `s` are absolute. With `lots`, `s` is pooled within them."""

    n: int
    mean: float
    s: float
    censored: int = 0
    lots: list[Subgroup] = []
    splits: list[Split] = []


class Lot(Traced):
    """One lot of a control: its results, or their summary. `target` is the value that it should give."""

    name: Text = ""
    values: list[Number] = []
    mean: Number | None = None
    s: NotNegative | None = None
    n: Count | None = None
    target: Number | None = None

    @model_validator(mode="after")
    def _has_results_or_a_summary(self) -> Self:
        self.check_context("values", len(self.values))
        missing = [key for key in ("mean", "s", "n") if getattr(self, key) is None]
        if self.values and len(missing) < 3:
            raise Refusal("values", "A lot has either “values”, or “mean”, “s” and “n”. Leave one out.")
        if not self.values and missing:
            key = "values" if len(missing) == 3 else missing[0]
            raise Refusal(key, "A lot needs its “values”, or all of “mean”, “s” and “n”. Add them.")
        return self

    @property
    def sample(self) -> Sample:
        return Sample.of(self.values) if self.values else Sample(self.n or 0, self.mean or 0.0, self.s or 0.0)


class Control(BaseComponent):
    TITLE = "Control sample"
    ROLE = "precision"
    FIGURES = ControlFigures

    kind: Literal["control"]
    values: list[Number] = []
    lots: Annotated[list[Lot], Field(max_length=MOST_LOTS)] = []
    relative_to: Literal["group", "overall"] = "group"
    count_censored: Flag = False

    @model_validator(mode="after")
    def _has_values_or_lots(self) -> Self:
        if self.lots and self.values:
            raise Refusal("lots", "A control has either “values” or “lots”. Move the values into a lot.")
        if not self.lots and "values" not in self.model_fields_set:
            raise Refusal("values", "A control needs its “values”, or its “lots”. Add one of the two.")
        self.check_context("values", len(self.values))
        if len({about.control_lot.casefold() for about in self.context}) > 1:
            raise Refusal("context", "These results are of several control lots. Give them as “lots”.")
        return self

    @property
    def lot_names(self) -> list[str]:
        return [lot.name or f"Lot {number}" for number, lot in enumerate(self.lots, 1)]

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        """u_RW = s_RW (CALA P19-02, 6.1.1)."""
        if self.lots:
            return self._within_lots(relative)
        need_two(len(self.values), "values", "A standard deviation")
        n, centre, s = self._sample(self)
        u = s / divisor(relative, centre, "values", "The mean of the results", s)
        details = {"n": n, "mean": centre, "s": s} | self._censored_count()
        return Estimate(u, n - 1, details | splits([(self.values, self.context)], relative))

    def bounds_counted(self, results: "Control | Lot") -> list[Bound]:
        return bounds_in(results.left_out) if self.count_censored and len(results.values) > 1 else []

    def _sample(self, results: "Control | Lot") -> Sample:
        """Its n is that of the measured results, since a bound says little about the scatter."""
        if bounds := self.bounds_counted(results):
            return Sample(len(results.values), *censored_normal(results.values, bounds))
        return Sample.of(results.values)

    def _censored_count(self) -> dict[str, int]:
        count = len(self.bounds_counted(self)) + sum(len(self.bounds_counted(lot)) for lot in self.lots)
        return {"censored": count} if count else {}

    def _within_lots(self, relative: bool) -> Estimate:
        """A new lot changes the control and no customer's result, so s is pooled within lots."""
        samples = [self._sample(lot) if lot.values else lot.sample for lot in self.lots]
        if (s := pooled_sd(samples)) is None:
            raise Refusal("lots", "No lot has two results, so they show no scatter. Add results.")
        n, centre, _ = merged(samples)
        if relative and self.relative_to == "group":
            for i, each in enumerate(samples):
                divisor(each.n > 1, each.mean, f"lots.{i}", f"The mean of “{self.lot_names[i]}”", each.s)
            u = pooled_sd(samples, relative=True) or 0.0
        else:
            u = s / divisor(relative, centre, "lots", "The mean of all results", s)
        lots = [
            {"name": name, "n": each.n, "mean": each.mean, "s": each.s if each.n > 1 else None}
            for name, each in zip(self.lot_names, samples, strict=True)
        ]
        details = {"n": n, "mean": centre, "s": s, "lots": lots} | self._censored_count()
        details |= splits([(lot.values, lot.context) for lot in self.lots], relative)
        return Estimate(u, n - len(samples), details)

    def check_new(self, approved: Approved, data: Data) -> Iterator[Outcome]:
        """Scatter is tested within lots, and the level only in the current lot.

        In `data`, a lot may have `is_current`, its `target`, and `earlier`: its results in the approved data.
        """
        only = {"values": data.get("values", []), "is_current": True, "is_approved": not self.lots}
        lots = [lot for lot in data.get("lots") or [only | {"dates": data.get("dates", ())}] if lot["values"]]
        for lot in (lot for lot in lots if lot.get("is_current")):
            yield from self._recent_in(approved, lot)
        if (dof := sum(len(lot["values"]) - 1 for lot in lots)) < LEAST_DOF:
            yield from [approved.tests().too_few(dof)] if lots else []
            return
        new = [Lot(values=lot["values"]) for lot in lots]
        yield approved.scatter(self.estimate_from(approved.relative, lots=new), approved.u, approved.dof)
        yield from (self._level_of(approved, lot) for lot in lots if lot.get("is_current"))

    def _approved_level(self, approved: Approved, lot: Data) -> tuple[float, float] | None:
        """The mean and the number of the lot's approved results, if it has any."""
        old = ControlFigures.of(approved)
        if lot.get("is_approved"):
            return old.mean, old.n
        if len(earlier := lot.get("earlier", ())) > 1 and not self.count_censored:
            return Sample.of(earlier).mean, len(earlier)
        if len(earlier) > 1 and not old.lots:
            return old.mean, old.n
        return next(((x.mean, x.n) for x in old.lots if x.name == lot.get("name") and x.n > 1), None)

    def _recent_in(self, approved: Approved, lot: Data) -> Iterator[Outcome]:
        """A lot that was not approved finds its level from its own first results."""
        values = lot["values"]
        level, count = self._approved_level(approved, lot) or (Sample.of(values[: LEAST_DOF + 1]).mean, 0)
        scale = divisor(approved.relative, level, "values", "The mean")
        detail = f", {lot['control']}" if lot.get("control") else ""
        baseline = Baseline(0.0, count, approved.u, approved.dof)
        return approved.recent([(x - level) / scale for x in values], lot.get("dates", ()), baseline, detail)

    def _level_of(self, approved: Approved, lot: Data) -> Outcome:
        """Against the lot's approved results; or else its target value; or else its own first results."""
        values, enough, level = lot["values"], LEAST_DOF + 1, self._approved_level(approved, lot)
        if not level and lot.get("target") is not None:
            level = lot["target"], math.inf
        elif not level:
            first, values = values[:enough], values[enough:]
            level = Sample.of(first).mean, len(first)
        detail = f", {lot['control']}" if lot.get("control") else ""
        if len(values) < enough:
            return approved.tests(detail).new_lot(enough - len(values))
        return approved.drift(values, level[0], level[1], detail)

    def data_sets(self, name: str) -> list[DataSet]:
        whole = DataSet(f"“{name}”", self.values, self.context, self.left_out, "" if self.lots else "values")
        lots = [
            DataSet(f"“{name}” ({lot_name})", lot.values, lot.context, lot.left_out, f"lots.{i}.values")
            for i, (lot_name, lot) in enumerate(zip(self.lot_names, self.lots, strict=True))
        ]
        return [whole, *lots]

    def with_values(self, path: str, values: list[float]) -> Self:
        """A copy that has only these values, of the data set at `path`, and the lots that follow it."""
        change: dict[str, Any] = {"values": values, "context": []}
        if self.lots:
            later = self.lots[int(path.split(".")[-2]) + 1 :]
            change = {"lots": [Lot(values=values), *later]}
        return self.model_copy(update=change)
