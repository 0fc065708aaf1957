"""Pages that show, export and verify the audit trail."""

from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from labmu.audit import export, trail, verification
from labmu.audit.models import Entry
from labmu.audit.record import subject_of, trailed_models
from labmu.audit.rows import row_at, row_ids
from labmu.audit.search import TEXT_FIELDS
from labmu.audit.wording import Wording, brief
from labmu.forms.history import SearchForm
from labmu.refusal import Refusal
from labmu.web.pages import paged, searched

# LabMU writes these entries by itself after every edit. Showing them would hide the edits.
ROUTINE = ("simulations.job", "budgets.calculation")


@require_safe
def whole_trail(request: HttpRequest, extension: str = "") -> HttpResponseBase:
    form = SearchForm(request.GET)
    entries = searched(request, form.narrow(Entry.objects.all()), TEXT_FIELDS)
    if extension and form.is_valid():
        return export.download(entries, extension)
    is_folded = not (request.GET.get("all") or request.GET.get("record_type"))
    page = paged(request, brief(entries.exclude(record_type__in=ROUTINE) if is_folded else entries))
    lines = Wording().lines(page)
    context = {"form": form, "page": page, "lines": lines, "whole_trail": True, "is_folded": is_folded}
    return render(request, "audit/trail.html", context)


@require_safe
def history(request: HttpRequest, record_type: str, pk: int) -> HttpResponse:
    """The history page of one record, even if the record has been deleted."""
    model = trailed_models().get(record_type)
    if model is None:
        raise Http404
    record = model._base_manager.filter(pk=pk).first()
    entries = (
        trail.history(record) if record else Entry.objects.filter(subject_type=record_type, subject_id=pk)
    )
    if record is None and not entries.exists():
        raise Http404
    folded = 0
    if record_type not in ROUTINE and not request.GET.get("all"):
        folded = entries.filter(record_type__in=ROUTINE).count()
        entries = entries.exclude(record_type__in=ROUTINE)
    page, wording = paged(request, brief(entries)), Wording()
    context = {
        "name": wording.name(record_type, pk),
        "kind": model._meta.verbose_name,
        "whole": record and (record if hasattr(record, "get_absolute_url") else subject_of(record)),
        "page": page,
        "lines": wording.lines(page, only_row=pk if getattr(model, "PART_OF", None) else None),
        "folded": folded,
    }
    return render(request, "audit/history.html", context)


@require_safe
def entry(request: HttpRequest, number: int) -> HttpResponse:
    found, wording = get_object_or_404(brief(Entry.objects.all()), pk=number), Wording()
    context = {"entry": found, "lines": wording.lines([found]), "whole_trail": True}
    if found.record_id is None:
        ids = row_ids(found.changes)
        page = paged(request, range(len(ids)), size=200)
        rows = [(ids[i], wording.changes(found.record_type, row_at(found.changes, i))) for i in page]
        context |= {"page": page, "rows": rows}
    return render(request, "audit/entry.html", context)


@require_safe
def verify(request: HttpRequest) -> HttpResponse:
    expect = request.GET.get("expect", "")
    try:
        outcome = {"verdict": verification.verify(expect), "now": timezone.now()}
    except Refusal as refusal:
        outcome = {"problems": refusal.problems}
    return render(request, "audit/verify.html", {"expect": expect, **outcome})
