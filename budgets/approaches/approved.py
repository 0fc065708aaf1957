"""An approved revision as a look-up reads it: from what it froze, not from today's records."""

import datetime
from collections.abc import Iterable
from functools import cached_property

from budgets.models import Flag, Method, Revision
from labmu.metrology.approaches import BudgetDocument, BudgetResult, parse_document, parse_result
from labmu.metrology.unit_spelling import is_other_unit


def loq_of(method: Method | None, unit: str) -> float | None:
    """The LOQ is in the method's unit, so it says nothing of a result in another."""
    return method.loq if method and not is_other_unit(unit, method.unit) else None


class Approved:
    def __init__(self, revision: Revision, flagged: bool, today: datetime.date) -> None:
        self.revision = revision
        self.result: BudgetResult = parse_result(revision.result)
        method = revision.document.get("method") or {}
        self.method_unit: str = method.get("unit", "")
        self._loq: float | None = method.get("loq")
        self.name = str(revision.method or revision.title)
        self.flagged, self.overdue = flagged, revision.is_overdue(today)
        doubts = {
            f"{revision.reference} is flagged: see its checks before you report this.": flagged,
            f"{revision.reference} was due for review on {revision.next_review}.": self.overdue,
        }
        self.warning = " ".join(words for words, holds in doubts.items() if holds)

    def loq(self, unit: str) -> float | None:
        """The one that was approved. Where none was, the method's, or it would wait for the next revision."""
        if not self._loq:
            return loq_of(self.revision.method, unit)
        return None if is_other_unit(unit, self.method_unit) else self._loq

    @cached_property
    def document(self) -> BudgetDocument:
        """Parsed only where it is needed: a top-down budget's can hold years of data."""
        return parse_document(self.revision.document)


def load_approved(ids: Iterable[int], today: datetime.date) -> dict[int, Approved]:
    flagged = set(Flag.objects.filter(closed_at=None).values_list("revision", flat=True))
    revisions = Revision.objects.filter(pk__in=set(ids)).select_related("method")
    return {revision.pk: Approved(revision, revision.pk in flagged, today) for revision in revisions}
