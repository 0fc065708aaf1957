"""The revisions that a test report cites, and what has become of them since."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils import timezone

from budgets.approaches.approved import loq_of
from budgets.models import Flag, Method, Revision, State
from budgets.rendering import figures
from budgets.samples.customer_reports.document import Content, Line
from budgets.samples.lookup import diluted
from labmu.metrology.findings import some_listed


@dataclass(frozen=True)
class Cited:
    """`flag` is the oldest that is open. It stays so when the revision is superseded."""

    revision: Revision
    samples: list[str]
    flag: Flag | None
    today: datetime.date

    @property
    def badges(self) -> list[tuple[str, str]]:
        """Each with its tone."""
        revision, badges = self.revision, []
        if self.flag:
            badges.append((f"Flagged on {timezone.localdate(self.flag.created_at)}", "serious"))
        if revision.is_overdue(self.today):
            badges.append(("Review overdue", "warning"))
        if revision.ended_on and revision.ended_on <= self.today:
            how = "Withdrawn" if revision.state == State.WITHDRAWN else "Superseded"
            badges.append((f"{how} on {revision.ended_on}", "warning"))
        return badges or [("In force", "good")]


@dataclass(frozen=True)
class Doubt:
    message: str
    url: str
    link: str


def cited_in(content: Content) -> dict[int, Cited]:
    samples: dict[int, dict[str, None]] = {}
    for line in content.lines:
        if line.revision:
            samples.setdefault(line.revision, {})[line.sample] = None
    revisions = Revision.objects.brief().in_bulk(samples)
    open_flags = Flag.objects.filter(revision__in=samples, closed_at=None).order_by("-id")
    flags = {flag.revision_id: flag for flag in open_flags}
    today = timezone.localdate()
    return {pk: Cited(revisions[pk], list(names), flags.get(pk), today) for pk, names in samples.items()}


def doubts(content: Content) -> list[Doubt]:
    """What the signer must know today, which may have arisen since the report was submitted."""
    return [*_of_revisions(content), *_of_limits(content.lines)]


def _of_revisions(content: Content) -> Iterator[Doubt]:
    for cited in cited_in(content).values():
        revision = cited.revision
        uses = f"The ± of {some_listed(cited.samples)} is from {revision.reference}"
        if flag := cited.flag:
            message = f"{uses}, which is flagged: {flag.get_kind_display()}."
            yield Doubt(message, flag.get_absolute_url(), "See its checks")
        if revision.is_overdue(cited.today):
            message = f"{uses}, whose review was due on {revision.next_review}."
            yield Doubt(message, revision.get_absolute_url(), "See the revision")


def _of_limits(lines: list[Line]) -> Iterator[Doubt]:
    """Figures below an LOQ that was raised after the revision was approved, or after this was submitted."""
    for method in Method.objects.filter(pk__in={line.answer["method_id"] for line in lines} - {None}):
        if low := [line.sample for line in lines if _is_below_loq(line, method)]:
            limit = figures.with_unit(figures.stored(method.loq or 0), method.unit)
            message = (
                f"{some_listed(low)}: a figure is printed below the LOQ of {method}, which is now {limit}."
            )
            yield Doubt(message, method.get_absolute_url(), "See the method")


def _is_below_loq(line: Line, method: Method) -> bool:
    answer = line.answer
    if answer["method_id"] != method.pk or answer["value"] is None or line.is_bound or line.obstacle:
        return False
    loq = loq_of(method, answer["unit"] or "")
    return bool(loq and answer["value"] < diluted(loq, answer["dilution"]))
