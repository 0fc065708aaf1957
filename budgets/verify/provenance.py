"""Whether this laboratory issued a file, and whether it still stands."""

import datetime
import hashlib
from dataclasses import dataclass
from enum import StrEnum

from django.utils import timezone

from budgets.models import IssuedReport, Revision, State
from budgets.models.customer_report import CustomerReport, ReportState
from budgets.reports.verifying.reading import NoBudget
from budgets.reports.verifying.verdict import Verdict
from budgets.reports.verifying.verification import Limits, verify
from labmu.refusal import Refusal

LARGEST_UPLOAD = 20 * 2**20
# A request holds one of the server's few threads.
LIMITS = Limits(simulated_values=20_000_000, seconds=30)


class Standing(StrEnum):
    IN_FORCE = "in-force"
    NOT_YET = "not-yet"
    SUPERSEDED = "superseded"
    WITHDRAWN = "withdrawn"


@dataclass(frozen=True)
class Provenance:
    """`revision` and `standing` are None unless this laboratory issued exactly this file."""

    verdict: Verdict
    sha256: str
    revision: Revision | None
    standing: Standing | None


@dataclass(frozen=True)
class IssuedToCustomer:
    """A test report that this laboratory issued. It is known by its hash, and nothing is recomputed."""

    sha256: str
    customer_report: CustomerReport

    @property
    def standing(self) -> Standing:
        state = self.customer_report.state
        return Standing.IN_FORCE if state == ReportState.ISSUED else Standing(state)


@dataclass(frozen=True)
class NotIssued:
    """A PDF with nothing to recompute that is no issued file. `named` has the number that it bears."""

    sha256: str
    number: str
    named: CustomerReport | None

    @property
    def summary(self) -> str:
        if not self.number:
            return "This file is not an uncertainty report or a test report that this laboratory issued."
        if self.named and self.named.is_issued:
            why = "but differs from the issued file: it is a draft of it, or was changed or saved again"
        else:
            why = "but no test report with that number has been issued here"
        return f"This file is not one that this laboratory issued. It names {self.number}, {why}."


def examine(content: bytes) -> Provenance | IssuedToCustomer | NotIssued:
    if len(content) > LARGEST_UPLOAD:
        raise Refusal("file", "The file is over 20 MB. Check it with the command “labmu verify REPORT.pdf”.")
    digest = hashlib.sha256(content).hexdigest()
    if report := CustomerReport.objects.filter(submissions__sha256=digest).first():
        return IssuedToCustomer(digest, report)
    issued = IssuedReport.objects.filter(sha256=digest).values("revision")
    revision = Revision.objects.brief().filter(pk__in=issued).first()
    try:
        verdict = verify(content, LIMITS)
    except NoBudget as found:
        named = CustomerReport.objects.filter(pk=int(found.test_report[3:] or 0)).first()
        return NotIssued(digest, found.test_report, named)
    return Provenance(
        verdict, digest, revision, _standing(revision, timezone.localdate()) if revision else None
    )


def _standing(revision: Revision, today: datetime.date) -> Standing:
    if revision.is_in_force(today):
        return Standing.IN_FORCE
    if revision.state == State.WITHDRAWN:
        return Standing.WITHDRAWN
    start, end = revision.effective_from or today, revision.ended_on or datetime.date.max
    return Standing.NOT_YET if today < start < end else Standing.SUPERSEDED
