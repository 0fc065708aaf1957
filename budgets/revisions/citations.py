"""Which issued test reports rest on a revision: the ones to look at again if its U fails."""

import datetime
from collections import Counter
from collections.abc import Iterable

from django.db.models import QuerySet

from budgets.models import Revision
from budgets.models.customer_report import Citation, CustomerReport
from labmu.audit import trail
from labmu.audit.actor import Actor


def record(report: CustomerReport, revision_ids: Iterable[int | None], by: Actor) -> None:
    """As it is issued. `revision_ids` has one for each result, and None for a result with no U."""
    counts = Counter(pk for pk in revision_ids if pk)
    trail.create_parts(
        [Citation(report=report, revision_id=pk, result_count=n) for pk, n in counts.items()], by
    )


def citations_of(revision: Revision, since: datetime.date | str | None = None) -> QuerySet[Citation]:
    """Newest first."""
    citations = revision.citations.select_related("report")
    return citations.filter(created_at__date__gte=since) if since else citations
