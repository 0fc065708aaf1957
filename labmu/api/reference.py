"""The layout of the API reference: its introduction, and its groups of routes in order."""

from typing import Any, NamedTuple

PREFIX = "/api/v1/"
_INTRODUCTION = """\
A sample’s result with its ±. `method` is a LIMS code, and `NO3` is the demo’s nitrate method.
Make a token under **API tokens**, and put it in `$TOKEN`.

```sh
curl {api}uncertainty/ -H "Authorization: Bearer $TOKEN" \\
  -H "Content-Type: application/json" -d '{{"results": [{{"method": "NO3", "value": 43.2}}]}}'
```

- **Roles.** A token acts as its user. Viewers read and look up; analysts also write; approvers also sign.
- **Errors** are `{{"errors": [{{"field", "message"}}]}}`. A look-up answers 200, with a `status` in each row.
- **Lists** are `{{count, next, previous, results}}`, and take `page`, `page_size`, `ordering` and filters.
- **Relative figures** are fractions: 0.05 is 5 %.
"""


class Group(NamedTuple):
    name: str
    description: str
    routes: str  # how they start, separated by spaces


_ASSAYS = ("mpn", "iso-19036", "qualitative", "iso-8192", "dose-response", "closed-bottle")
GROUPS = (
    Group("Sample results", "A ± and a verdict for each result", "uncertainty/ specifications/"),
    Group("Test reports", "A customer’s results, signed, as a PDF", "test-reports/"),
    Group(
        "QC data",
        "Control results, reference materials and proficiency tests",
        "measurements/ series/ lots/ chart-limits/ series-imports/ import-profiles/ pt-results/ "
        "pt-rounds/ materials/ "
        "certified-values/ "
        "certificates/",
    ),
    Group("Methods", "The laboratory’s tests, with their LIMS codes", "methods/ method-changes/"),
    Group("Budgets", "Drafts of every kind, with their documents and results", "budgets/ examples/"),
    Group(
        "Top-down budgets",
        "The parts of a budget from QC data",
        "budgets/{id}/start/ budgets/{id}/sample/ ranges/ range-components/ uncertainty-sources/",
    ),
    Group(
        "Model budgets",
        "The parts of a budget from equations",
        "inputs/ input-components/ correlations/ scenarios/ budgets/{id}/scenario-set/ targets/",
    ),
    Group(
        "Biological tests",
        "The set-up and the data of each test",
        " ".join(f"budgets/{{id}}/{a}/" for a in _ASSAYS),
    ),
    Group("Jobs", "Simulations and draft reports, made in the background", "jobs/ draft-reports/"),
    Group(
        "Revisions",
        "Submitting and approving a budget, and whether its U still holds",
        "budgets/{id}/submit/ revisions/ register/ checks/ flags/ budgets/{id}/draft-next/",
    ),
    Group("Audit", "What an assessor asks for", "audit-trail/ audit-pack/ verify/ selftest/"),
    Group(
        "Installation", "Version, search, users and tokens", " search/ laboratory/ users/ tokens/ password/"
    ),
)
# The empty start, in the last group, takes every route that no other does.
_STARTS = [(PREFIX + start, group) for group in GROUPS for start in group.routes.split(" ")]


def introduction(api: str = f"http://127.0.0.1:8000{PREFIX}") -> str:
    return _INTRODUCTION.format(api=api)


def arrange(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    """A drf-spectacular postprocessing hook that sorts the routes into their groups."""
    result["info"]["description"] = introduction()
    result["tags"] = [{"name": group.name, "description": group.description} for group in GROUPS]
    result["paths"] = {path: result["paths"][path] for path in sorted(result["paths"], key=_place)}
    for path, operations in result["paths"].items():
        for operation in operations.values():
            operation["tags"] = [_STARTS[_place(path)][1].name]
    return result


def _place(path: str) -> int:
    """The path's position in the reference, from the longest route prefix that matches it."""
    return max((len(start), place) for place, (start, _) in enumerate(_STARTS) if path.startswith(start))[1]
