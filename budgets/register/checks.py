"""Comparing new data with an approved revision."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db import models, transaction
from django.db.models import F, Q
from django.utils import timezone

from budgets.jobs import JobRequest, Kind, Outcome, place
from budgets.models import CertifiedValue, Check, Lot, Measurement, PTResult, PTRound, Revision, Series, State
from budgets.revisions import flags
from budgets.revisions.data_used import current_data
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import parse_document
from labmu.metrology.document import Progress
from labmu.metrology.monitoring import compare, incalculable, verdict_of
from labmu.refusal import Refusal

_CANNOT_REPEAT = "The test that failed cannot be repeated with the results that there are, so the flag stays."
# A revision is checked at its approval if data came while it was in review, or may lie past its window.
_BEHIND_ITS_DATA = (
    Q(drawn__series__updated_at__gt=F("created_at"))
    | Q(drawn__series__certified_value__updated_at__gt=F("created_at"))
    | Q(drawn__end__isnull=False)
)


def ask_for_checks(records: Sequence[models.Model], by: Actor, **signal: Any) -> None:
    """The receiver of the trail's `written`, so no way of writing data goes round it."""
    ids = defaultdict(set)
    for lookup, pk in filter(None, map(_link_to_revisions, records)):
        ids[lookup].add(pk)
    for lookup, own in ids.items():
        concerned = Q(**{f"{lookup}__in": own}) & (_BEHIND_ITS_DATA if lookup == "pk" else Q())
        for revision in flags.watched().filter(concerned).select_related("budget").distinct():
            place(JobRequest(revision.budget, Kind.CHECK, by, revision=revision))


def check(revision: Revision, progress: Progress) -> Outcome:
    document, as_of = parse_document(revision.document), timezone.now()
    extents: list[dict[str, Any]] = []
    try:
        with transaction.atomic():
            trail.lock()  # a writer who saw this job queued, and so placed none, must finish first
            as_of = timezone.now()
            new, corrected, extents = current_data(revision)
        outcomes = compare(document, new, parse_document(corrected))
    except Refusal as refusal:
        outcomes = [incalculable(refusal)]
    verdict, summary = verdict_of(outcomes)
    tests = [outcome.model_dump(mode="json") for outcome in outcomes]

    def keep(by: Actor) -> None:
        made = Check(
            revision=revision, as_of=as_of, verdict=verdict, summary=summary, tests=tests, new_results=extents
        )
        if flags.leaves_a_flag_open(made):
            made.verdict, made.summary = Check.Verdict.TOO_FEW, _CANNOT_REPEAT
        trail.save(made, by)
        if not revision.checks.filter(as_of__gt=as_of).exists():  # a later job may have ended sooner
            flags.follow(made, by)

    return Outcome(keep)


def _link_to_revisions(record: models.Model) -> tuple[str, int] | None:
    """A look-up from a revision, and the id that it must find."""
    match record:
        case Measurement() | PTResult() | Lot():
            return "drawn__series", record.series_id
        case Series():
            return "drawn__series", record.pk
        case CertifiedValue():
            return "drawn__series__certified_value", record.pk
        case PTRound():
            return "drawn__series__pt_results__round", record.pk
        case Revision(state=State.APPROVED):
            return "pk", record.pk
    return None
