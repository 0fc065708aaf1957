"""A sample's result against the specification that it names or brings."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from budgets.approaches.sample import Bound, Sample, Status, Unanswered
from budgets.models.parts import parse_part
from budgets.models.specification import Specification
from budgets.samples.answer import Conformity
from budgets.samples.choosing import MOST_HINTS, Register
from labmu.metrology.conformity import Rule, decide, decide_bound, not_assessed
from labmu.metrology.sample_estimate import SampleEstimate
from labmu.metrology.schema import did_you_mean
from labmu.metrology.unit_spelling import is_other_unit
from labmu.refusal import Refusal, within


class Limits(NamedTuple):
    """A specification's id and name, which are None for limits that came with the sample, and its rule."""

    specification: int | None
    name: str | None
    rule: Rule

    def judge(self, found: SampleEstimate) -> Conformity:
        return Conformity(*self, decide(found.value, found.spread(), self.rule))

    def judge_bound(self, bound: Bound, estimate_at: Callable[[float], SampleEstimate]) -> Conformity:
        """The guard band is from the uncertainty at the limit, or failing that at the bound."""
        limits = [limit for limit in (self.rule.lower, self.rule.upper) if limit is not None]
        known = None
        for level in (limits[0 if bound.is_below else -1], bound.limit):
            with suppress(Unanswered, Refusal):
                known = known or (level, estimate_at(level).spread())
        return Conformity(*self, decide_bound(*bound, self.rule, known))

    def unassessed(self, why: str = "The result has no uncertainty.") -> Conformity:
        return Conformity(*self, not_assessed(self.rule, why))


class Specifications:
    """Every specification, read once for a whole batch."""

    def __init__(self) -> None:
        stored = list(Specification.objects.all())
        self._known: dict[int | str, Specification] = {each.name: each for each in stored}
        self._known |= {each.pk: each for each in stored}
        self._rules: dict[int, Rule] = {}
        self._misses = 0

    def limits_for(self, sample: Sample, unit: str, method_id: int | None) -> Limits | None:
        if sample.specification is None:
            return None
        if isinstance(sample.specification, Mapping):
            with within("specification"):
                return Limits(None, None, parse_part(Rule, dict(sample.specification)))
        stored = self.find(sample.specification)
        if method_id and stored.method_id not in (None, method_id):
            message = f"“{stored}” is for another method. Name one that is for this method, or for any."
            raise Unanswered(Status.WRONG_SPECIFICATION, message)
        if is_other_unit(stored.unit, unit):
            message = f"“{stored}” is in {stored.unit}, and nothing is converted. Give its limits in {unit}."
            raise Unanswered(Status.WRONG_SPECIFICATION, message)
        if stored.pk not in self._rules:
            self._rules[stored.pk] = stored.as_rule()
        return Limits(stored.pk, stored.name, self._rules[stored.pk])

    def find(self, named: int | str) -> Specification:
        if not (stored := self._known.get(named)):
            self._misses += 1
            names = [name for name in self._known if isinstance(name, str) and self._misses < MOST_HINTS]
            hint = did_you_mean(str(named), names) or " Give the id or the exact name of one."
            message = f"There is no specification “{named}”.{hint}"
            raise Unanswered(Status.UNKNOWN_SPECIFICATION, message)
        return stored


def give_specification(specification: Specification, rows: list[dict[str, Any]]) -> None:
    """To the rows that name none, and are of its method if it has one."""
    register, open_rows = Register(), [row for row in rows if not row.get("specification")]

    def is_for(row: dict[str, Any]) -> bool:
        with suppress(Unanswered):
            names: dict[str, Any] = {key: row.get(key) or "" for key in ("method", "analyte", "matrix")}
            method = register.method_of(Sample(method_id=row.get("method_id"), **names))
            return method.pk == specification.method_id
        return True  # so that the row still has it once its method is corrected

    served = [row for row in open_rows if not specification.method_id or is_for(row)]
    if open_rows and not served:
        message = (
            f"This specification is for {specification.method}, "
            "and no row that needs a specification is of that method. Choose another."
        )
        raise Refusal("specification", message)
    for row in served:
        row["specification"] = specification.pk
