"""Where on the pages each finding of a top-down budget is fixed."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from budgets.approaches.top_down.selection import result_at, result_in_lot
from budgets.models import Budget, Range, RangeComponent, Series
from labmu.metrology.top_down.result import TopDownFinding

_OF_THE_BUDGET = {
    "unit": ("Give the unit", "budget-settings", ""),
    "smooth": ("Open the settings", "budget-settings", ""),
    "target": ("Edit the target", "budget-decisions", "#panel-decisions"),
    "default_U": ("Edit the default", "budget-decisions", "#panel-decisions"),
    "bias_correction": ("Edit the decision on bias", "budget-decisions", "#panel-decisions"),
    "sources": ("Edit the sources", "budget-sources", "#panel-sources"),
}
_AT_ONE_CLICK = {
    "pool": ("Pool the controls", "budget-pool"),
    "count_censored": ("Count the censored results", "budget-count-censored"),
    "as_relative": ("Take the bias as relative", "budget-as-relative"),
}
_LISTS_OF_RESULTS = ("values", "recoveries", "groups")


@dataclass(frozen=True)
class Fix:
    """A link; or, if it `posts`, a button that makes the change. `start` is a day that it sends."""

    text: str
    url: str
    edits: bool = True
    posts: bool = False
    start: datetime.date | None = None


def with_fixes(finding: TopDownFinding, budget: Budget, ranges: Sequence[Range]) -> dict[str, Any]:
    """`ranges` are those of the document, in its order."""
    fixes = [fix for path in finding.fields for fix in _fixes(finding.code, path.split("."), budget, ranges)]
    return dict(finding) | {"fixes": list(dict.fromkeys(fixes))}


def _fixes(code: str, path: list[str], budget: Budget, ranges: Sequence[Range]) -> Iterator[Fix]:
    if path == ["coverage"]:
        yield Fix("Take k from Student’s t", reverse("budget-k-from-t", args=[budget.pk]), posts=True)
        return
    if path[0] != "ranges":
        text, route, anchor = _OF_THE_BUDGET[path[0]]
        yield Fix(text, reverse(route, args=[budget.pk]) + anchor)
        return
    range_ = ranges[int(path[1])]
    match path[2:]:
        case []:
            yield Fix("Edit the range", _panel("range", budget, range_))
        case ["counted_twice"]:
            yield Fix("Choose how", f"#counted-twice-{range_.pk}")
        case ["components"]:
            yield Fix("Add a component", _panel("new-component", budget, range_))
        case ["components", position, *rest]:
            yield from _of_component(code, rest, budget, range_.components.all()[int(position)])


def _of_component(code: str, path: list[str], budget: Budget, component: RangeComponent) -> Iterator[Fix]:
    used = component.all_series()
    if len(path) > 2 and path[0] == "materials":
        used, path = [used[int(path[1])]], path[2:]
    if path and path[0] in _AT_ONE_CLICK:
        text, route = _AT_ONE_CLICK[path[0]]
        yield Fix(text, reverse(route, args=[budget.pk, component.pk]), posts=True)
        return
    lot = int(path[1]) if len(path) > 2 and path[0] == "lots" else None
    path = path if lot is None else path[2:]
    if path == ["certified"] and (certified := used[0].certified_value):
        yield Fix("Open the certificate", certified.get_absolute_url(), edits=False)
    elif path and path[0] not in _LISTS_OF_RESULTS:
        yield Fix(f"Edit “{component}”", _panel("component", budget, component))
        return
    if len(path) < 2:
        yield from (Fix(f"Open “{series}”", series.get_absolute_url(), edits=False) for series in used)
        return
    if lot is None:
        result = result_at(component, used, int(path[1]), of_groups=path[0] == "groups")
    else:
        result = result_in_lot(component, lot, int(path[1]))
    if code == "level-jump" and result.date and result.series.kind in Series.WITH_LOTS:
        url = reverse("lot-new", args=[result.series.pk])
        query = urlencode({"start": result.date, "next": budget.get_absolute_url()})
        yield Fix(f"Enter a new lot from {result.date}", f"{url}?{query}")
    if code == "precision-changed" and result.date:
        url = reverse("budget-results-from", args=[budget.pk, component.pk])
        yield Fix(f"Use only the results from {result.date}", url, posts=True, start=result.date)
    yield Fix(f"Go to {result}", result.get_absolute_url(), edits=False)


def _panel(name: str, budget: Budget, record: Range | RangeComponent) -> str:
    return f"{reverse(f'budget-{name}', args=[budget.pk, record.pk])}#panel-{name}-{record.pk}"
