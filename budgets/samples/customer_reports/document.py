"""What a test report states. A submission stores it in this shape."""

from datetime import date
from typing import Any

from pydantic import BaseModel

from labmu.metrology.conformity import Verdict


class Line(BaseModel):
    """One result as it is printed. `answer` is the look-up's, `obstacle` bars its submission."""

    sample: str
    description: str
    sampled_on: date | None
    received_on: date | None
    tested_on: date
    provider: str
    measurand: str
    method: str
    answer: dict[str, Any]
    statement: str
    revision: int | None = None
    reference: str = ""
    coverage: str = ""
    note: str = ""
    specification: str = ""
    limits: str = ""
    rule: str = ""
    source: str = ""
    verdict: str | None = None
    obstacle: str = ""

    @property
    def conformity(self) -> str:
        return Verdict(self.verdict).label if self.verdict else ""

    @property
    def is_bound(self) -> bool:
        return self.statement.startswith(("<", ">"))


class Content(BaseModel):
    """All that a submission freezes."""

    customer: str
    contact: str
    customer_reference: str
    place: str
    sampling: str
    conditions: str
    deviations: str
    customer_data: str
    remarks: str
    replaces: str
    changes: str
    amendment_reason: str
    lines: list[Line]

    @property
    def samples(self) -> list[str]:
        return list(dict.fromkeys(line.sample for line in self.lines))
