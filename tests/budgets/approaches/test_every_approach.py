"""Each approach through everything that shows or uses a budget, so that a missing part fails at once."""

import io
import zipfile
from html import unescape

import pytest
from django.utils import timezone

from budgets.approaches.documents import import_document
from budgets.approaches.reporting_table import REPORTING
from budgets.approaches.table import APPROACHES
from budgets.library import examples
from budgets.models import Approach, Budget, Method
from budgets.register import checks
from budgets.reports.verifying.verification import verify
from budgets.revisions.comparison import changed_blocks, changed_components
from budgets.samples.lookup import look_up_rows
from labmu.audit import trail
from labmu.metrology import approaches, evaluate
from tests.api.calls import answer, refused
from tests.support.revisions import approved, run_jobs

# The first example of each, without its simulation.
DOCUMENTS = {
    example.document.approach: example.document.model_copy(update={"monte_carlo": None})
    for example in reversed(examples())
}
PARTS = {
    "inputs/": ("model", {"name": "x", "value": 1}),
    "scenarios/": ("model", {"name": "Same"}),
    "targets/": ("model", {"name": "Tenth", "change": 0.1}),
    "ranges/": ("top-down", {}),
    "uncertainty-sources/": ("top-down", {"name": "Analyst"}),
}


def test_the_tables_list_the_same_approaches():
    assert set(Approach.values) == set(APPROACHES) == set(REPORTING) == set(approaches.APPROACHES)


@pytest.mark.parametrize("name", Approach.values)
def test_from_a_document_to_a_verified_report_and_a_check(name, pages, by):
    document, reporting = DOCUMENTS[name], REPORTING[name]
    result = evaluate(document)
    budget = import_document(document, by, trail.save(Method(name="Made up", code="M"), by))

    assert reporting.headline(document, result)
    assert pages.get(f"/budgets/{budget.pk}/settings/").status_code == 200
    assert budget.title in unescape(pages.get(budget.get_absolute_url()).text)
    assert answer(pages, "GET", f"budgets/{budget.pk}/result/").keys() == result.as_json().keys()
    workbook = zipfile.ZipFile(io.BytesIO(pages.get(f"/budgets/{budget.pk}/workbook/").content))
    assert "xl/worksheets/sheet2.xml" in workbook.namelist()
    assert reporting.for_customers(document, result).endswith(".")
    assert list(reporting.statements(document, result))

    revision = approved(budget, by)
    run_jobs()
    assert pages.get(revision.get_absolute_url()).status_code == 200
    assert verify(pages.get(f"/revisions/{revision.pk}/report/").content).agrees
    assert changed_blocks(revision, revision) == []
    assert not any(change.is_changed for change in changed_components(revision, revision))
    checks.check(revision, lambda done: None).keep(by)
    assert revision.checks.first().verdict == "too-few"
    (found,) = look_up_rows([{"method": "M", "value": 1}], timezone.localdate())
    assert (found.revision, found.status != "invalid") == (revision.pk, True)


@pytest.mark.parametrize("start", [(name, s.key) for name, each in APPROACHES.items() for s in each.starts])
def test_each_start_leads_to_a_page(start, pages):
    approach, key = start
    assert pages.post("/budgets/new/", {"title": "New", "start": key}, follow=True).redirect_chain
    assert {budget.approach for budget in Budget.objects.all()} <= {approach}


@pytest.mark.parametrize("name", Approach.values)
def test_only_its_own_parts_can_be_added(name, pages, by):
    budget = trail.save(Budget(title="Made up", approach=name), by)
    for route, (own, body) in PARTS.items():
        if own == name:
            answer(pages, "POST", route, body | {"budget": budget.pk}, status=201)
        else:
            assert refused(pages, "POST", route, body | {"budget": budget.pk}) == ["budget"]
