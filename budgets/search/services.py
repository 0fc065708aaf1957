"""One search over every kind of record, with one query for each kind."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse

from budgets import library
from budgets.models import Budget, Measurement, Method, PTResult, PTRound, ReferenceMaterial, Revision, Series
from budgets.models.customer_report import CustomerReport, SampleResult
from budgets.models.specification import Specification
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.web.pages import searched

FEW, MANY = 8, 200
_CODES = [name for name, field in CONTEXT_FIELDS.items() if field.is_code]
_REVISION_NUMBER = re.compile(
    r"(?:report |revision )?MU[- ]?(?P<budget>\d{1,9})(?:-(?P<number>\d{1,9}))?(?:\.pdf)?", re.I
)
_REPORT_NUMBER = re.compile(r"(?:(?:test )?report )?TR[- ]?(?P<pk>\d{1,9})(?:\.pdf)?", re.I)


@dataclass(frozen=True)
class Hit:
    """An example has no id."""

    id: int | None
    title: str
    detail: str
    url: str


@dataclass(frozen=True)
class Group:
    kind: str
    name: str
    hits: list[Hit]
    more: bool


@dataclass(frozen=True)
class Stored:
    """A kind of record. `words` gives a title and its details; `number` reads a report’s number."""

    name: str
    records: QuerySet[Any]
    fields: tuple[str, ...]
    words: Callable[[Any], tuple[Any, ...]]
    number: re.Pattern[str] | None = None
    page: Callable[[Any], Any] = lambda record: record

    def hits(self, request: HttpRequest, most: int) -> Iterator[Hit]:
        found = searched(request, self.records, self.fields)
        if self.number and (parts := self.number.fullmatch(request.GET["q"].strip())):
            found |= self.records.filter(**{key: int(n) for key, n in parts.groupdict().items() if n})
        for record in found[:most]:
            title, *details = self.words(record)
            yield Hit(record.pk, str(title), _joined(details), self.page(record).get_absolute_url())


class Examples:
    name = "Worked examples"

    def hits(self, request: HttpRequest, most: int) -> Iterator[Hit]:
        words = request.GET["q"].casefold().split()
        found = (
            Hit(None, example.title, example.source, reverse("example", args=[example.slug]))
            for example in library.examples()
            if all(word in f"{example.title} {example.summary} {example.source}".casefold() for word in words)
        )
        return islice(found, most)


KINDS: dict[str, Stored | Examples] = {
    "methods": Stored(
        "Methods",
        Method.objects.all(),
        ("name", "analyte", "matrix", "code", "procedure"),
        lambda r: (r, r.code, r.matrix),
    ),
    "budgets": Stored(
        "Budgets",
        Budget.objects.select_related("method"),
        ("title", "description", "method__name", "method__analyte", "method__matrix", "method__code"),
        lambda r: (r, r.get_approach_display(), r.method),
    ),
    "revisions": Stored(
        "Revisions",
        Revision.objects.brief(),
        ("title", "method__name", "method__code"),
        lambda r: (f"{r.reference} {r.title}", r.state_in_full, r.statement),
        _REVISION_NUMBER,
    ),
    "series": Stored(
        "Series",
        Series.objects.select_related("method").distinct(),
        ("name", "method__name", "method__analyte", "method__code", "imports__source", "imports__control"),
        lambda r: (r, r.get_kind_display(), r.method),
    ),
    "materials": Stored(
        "Reference materials",
        ReferenceMaterial.objects.distinct(),
        ("name", "producer", "lot", "certified_values__analyte"),
        lambda r: (r, r.producer),
    ),
    "pt-rounds": Stored("PT rounds", PTRound.objects.all(), ("name", "provider"), lambda r: (r, r.date)),
    "specifications": Stored(
        "Specifications",
        Specification.objects.all(),
        ("name", "source", "method__name", "method__code"),
        lambda r: (r, r.limits),
    ),
    "test-reports": Stored(
        "Test reports",
        CustomerReport.objects.all(),
        ("customer", "customer_reference", "external_id"),
        lambda r: (r, r.get_state_display(), r.customer_reference, r.external_id),
        _REPORT_NUMBER,
    ),
    "samples": Stored(
        "Samples",
        SampleResult.objects.select_related("report").order_by("-id"),
        ("sample", "description"),
        lambda r: (r.sample, r.description, r.method, r.report),
        page=lambda r: r.report,
    ),
    "measurements": Stored(
        "QC results",
        Measurement.objects.select_related("series").order_by("-id"),
        ("external_id", "group", *_CODES, "remark", "exclusion_reason"),
        lambda r: (
            next(filter(None, (getattr(r, name) for name in ("external_id", "group", *_CODES, "figure")))),
            r,
            r.series,
            r.exclusion_reason or r.remark,
        ),
    ),
    "pt-results": Stored(
        "PT results",
        PTResult.objects.select_related("series", "round").order_by("-id"),
        ("external_id", "sample", "remark", "exclusion_reason"),
        lambda r: (r.external_id or r.sample, r.round, r.series),
    ),
    "examples": Examples(),
}


def find(request: HttpRequest, only: str = "") -> list[Group]:
    """What has every word of the parameter `q`: a few of each kind, or many of `only` one."""
    if not request.GET.get("q", "").replace("\0", " ").strip():
        return []
    most, groups = MANY if only else FEW, []
    for key in [only] if only else KINDS:
        if hits := list(KINDS[key].hits(request, most + 1)):
            groups.append(Group(key, KINDS[key].name, hits[:most], more=len(hits) > most))
    return groups


def only_answer(text: str, groups: list[Group]) -> Hit | None:
    """What the printed number of a revision or a test report means, if nothing else was found."""
    hits = [hit for group in groups for hit in group.hits]
    if (parts := _REVISION_NUMBER.fullmatch(text)) and parts["number"]:
        # The newest counts: an attempt that was returned left its number to it.
        attempts = Revision.objects.brief().filter(budget=int(parts["budget"]), number=int(parts["number"]))
        earlier = {attempt.get_absolute_url() for attempt in attempts[1:]}
        hits = [hit for hit in hits if hit.url not in earlier]
    return hits[0] if len(hits) == 1 and (parts or _REPORT_NUMBER.fullmatch(text)) else None


def _joined(details: Iterable[Any]) -> str:
    return " · ".join(str(detail) for detail in details if detail)
