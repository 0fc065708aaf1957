"""Who issues a report and who signed it. A report prints this, and carries it as `control.json`."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

from pydantic import BaseModel

from labmu import __version__, time_formats

Paper = Literal["a4", "us-letter"]


@dataclass(frozen=True)
class Reason:
    """Why the findings of one code are acceptable, and who says so."""

    text: str
    author: str


@dataclass(frozen=True)
class Approval:
    revision: int
    approver: str
    approved_at: datetime
    effective_from: date
    review_due: date
    self_approved: bool = False
    replaces: tuple[str, ...] = ()
    note: str = ""
    justifications: Mapping[str, tuple[Reason, ...]] = field(default_factory=dict)


@dataclass(frozen=True)
class Imprint:
    """Times are printed in their own time zone. Empty text is left out. With no `approval`, it is a draft."""

    laboratory: str
    address: str
    accreditation: str
    prepared_by: str
    made_at: datetime
    reference: str
    paper: Paper = "a4"
    logo: bytes = b""
    software_version: str = __version__
    approval: Approval | None = None

    @property
    def as_it_stood(self) -> str:
        return f"As it stood on {time_formats.in_sentence(self.made_at)}."


class Control(BaseModel):
    """`software_version` calculated the result; `typeset_by` printed it. Unknown keys are passed over."""

    format: Literal["labmu-report/1"] = "labmu-report/1"
    number: str
    laboratory: str
    prepared_by: str
    prepared_at: datetime
    approval: Approval | None
    software_version: str
    numpy_version: str
    typeset_by: str
    fingerprint: str


def fingerprint(document: bytes, result: bytes) -> str:
    """Of the attached files as they are, so that `cat budget.json result.json | sha256sum` gives it."""
    return hashlib.sha256(document + result).hexdigest()
