"""What a look-up says of one sample."""

import datetime
from dataclasses import dataclass, fields
from operator import attrgetter
from typing import Any

from budgets.approaches.sample import Status
from labmu.metrology.conformity import Decision, Rule


@dataclass(frozen=True, slots=True)
class Conformity:
    """`specification` is an id, and with `name` is None for limits that came with the sample."""

    specification: int | None
    name: str | None
    rule: Rule
    decision: Decision

    def as_json(self) -> dict[str, Any]:
        limits = {"lower": self.rule.lower, "upper": self.rule.upper, "rule": self.rule.kind.value}
        return {"specification": self.specification, "name": self.name, **limits, **self.decision.as_json()}


@dataclass(slots=True)
class Answer:
    """Figures are unrounded, in `unit`, and None unless `status` is ok. `statement` is rounded, with no unit.

    `method` is the LIMS code, `revision` an id, and `reference` that revision's report number.
    """

    id: str | int | None
    sample: str | None = None
    status: Status = Status.OK
    message: str = ""
    qualifier: str | None = None
    value: float | None = None
    unit: str | None = None
    u: float | None = None
    U: float | None = None
    relative_U: float | None = None
    u_log10: float | None = None
    k: float | None = None
    probability: float | None = None
    interval: tuple[float, float] | None = None
    statement: str | None = None
    method: str | None = None
    method_name: str | None = None
    method_id: int | None = None
    analyte: str | None = None
    matrix: str | None = None
    dilution: float | None = None
    tested_on: datetime.date | None = None
    revision: int | None = None
    reference: str | None = None
    flagged: bool = False
    review_overdue: bool = False
    conformity: Conformity | None = None

    def as_json(self) -> dict[str, Any]:
        data = dict(zip(JSON_KEYS, _VALUES(self), strict=True))
        data["status"] = self.status.value
        data["tested_on"] = self.tested_on and self.tested_on.isoformat()
        data["interval"] = self.interval and list(self.interval)
        data["conformity"] = self.conformity and self.conformity.as_json()
        return data


JSON_KEYS = [each.name for each in fields(Answer)]
_VALUES = attrgetter(*JSON_KEYS)
