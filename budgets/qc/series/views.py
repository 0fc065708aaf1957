"""The pages that list, show and edit series."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from budgets.models import CertifiedValue, Flag, Method, Revision, Series
from budgets.qc.charts.views import control_of
from budgets.qc.series.forms import SeriesForm
from budgets.qc.series.overview import overview_of
from budgets.qc.series.services import budgets_using, revisions_using
from budgets.qc.table import annotate, group_labels, rows_before, side_by_side
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.web.pages import asked_for, deletion_page, form_page, paged, posted, searched

ROWS_A_PAGE = 100
LATEST_IMPORTS = 12
GROUPS = "qc/series/groups.html"


def _asked_kind(request: HttpRequest) -> str:
    kind = request.GET.get("kind", "")
    return kind if kind in Series.Kind.values else ""


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    fields = [
        "name",
        "method__name",
        "method__analyte",
        "method__code",
        "imports__control",
        "imports__source",
    ]
    found = searched(request, Series.objects.all(), fields).values("pk")
    series = Series.objects.filter(pk__in=found).with_count().select_related("method")
    if kind := _asked_kind(request):
        series = series.filter(kind=kind)
    if method := asked_for(request, "method", Method.objects.all()):
        series = series.filter(method=method)
    choices = {"kinds": Series.Kind.choices, "methods": Method.objects.all()}
    context = {"page": paged(request, series), "kind": kind, "method": method, **choices}
    return render(request, "qc/series/index.html", context)


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    series = get_object_or_404(Series, pk=pk)
    relative = request.GET.get("basis") != "absolute"
    control = control_of(request, series)
    overview = overview_of(series, relative)
    context = {
        "series": series,
        "overview": overview,
        "control": control,
        "budgets": budgets_using([series]),
        "revisions": revisions_using([series]),
        "failed": _failed_revisions(series),
        "imports": series.imports.defer("answers")[:LATEST_IMPORTS],
    }
    table = _table(request, series, overview.outliers, control.get("rules", {}))
    return render(request, "qc/series/detail.html", context | table)


def _failed_revisions(series: Series) -> list[Revision]:
    """The revisions in force that use it, and whose U no longer holds."""
    flagged = Revision.objects.brief().filter(
        flags__kind=Flag.Kind.DATA, flags__closed_at=None, ended_on=None
    )
    return list(flagged.filter(drawn__series=series).distinct())


def _table(
    request: HttpRequest, series: Series, outliers: set[int], rules: dict[int, object]
) -> dict[str, object]:
    """Replicates stand side by side, unless single results are looked for."""
    results, narrowed = series.results, bool(request.GET.get("q") or "excluded" in request.GET)
    if "excluded" in request.GET:
        results = results.exclude(exclusion_reason="")
    if series.kind == Series.Kind.PROFICIENCY:
        fields = ["round__name", "round__provider", "round__date", "sample", "participant", "remark"]
        table, rows = (
            "qc/proficiency/results.html",
            searched(request, results.select_related("round"), fields),
        )
    elif series.kind == Series.Kind.REPLICATES and not narrowed:
        table, rows = GROUPS, group_labels(series)
    else:
        fields = ["group", "date", *CONTEXT_FIELDS, "external_id", "remark"]
        table, rows = "qc/series/results.html", searched(request, results, fields)
    page = paged(request, rows, ROWS_A_PAGE)
    if not narrowed and "page" not in request.GET and (sought := asked_for(request, "result", results)):
        page = page.paginator.get_page(rows_before(series, sought, table == GROUPS) // ROWS_A_PAGE + 1)
    groups = side_by_side(series, list(page)) if table == GROUPS else []
    shown = [result for group in groups for result in group.results] or list(page)
    filled = annotate(shown, outliers, rules)
    in_use = {name: field for name, field in CONTEXT_FIELDS.items() if name in filled}
    return {"table": table, "page": page, "groups": groups, "filled": filled, "context_fields": in_use}


@needs(Role.ANALYST)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    if pk is None:
        series, title, back = _begun(request), "New series", reverse("series-list")
    else:
        series = get_object_or_404(Series, pk=pk)
        title, back = f"Edit {series}", series.get_absolute_url()
    form = SeriesForm(posted(request), instance=series)
    return form_page(request, form, title, back=back, template="qc/series/form.html")


def _begun(request: HttpRequest) -> Series:
    """A new series, with what the link to its form already says."""
    method = asked_for(request, "method", Method.objects.all())
    certified = asked_for(request, "certified_value", CertifiedValue.objects.all())
    return Series(
        name=str(certified or ""),
        kind=_asked_kind(request) or Series.Kind.CONTROL,
        method=method,
        unit=certified.unit if certified else method.unit if method else "",
        certified_value=certified,
    )


@needs(Role.ANALYST)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    return deletion_page(request, get_object_or_404(Series, pk=pk), then="series-list")
