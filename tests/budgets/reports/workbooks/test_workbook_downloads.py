import io

import pytest
from python_calamine import CalamineWorkbook

from budgets.models import Budget
from budgets.reports.workbook import workbook_of
from budgets.revisions.submitting import submit
from labmu.audit import trail
from labmu.metrology import evaluate, parse_document
from labmu.spreadsheets import XLSX
from tests.api.conftest import api, api_as  # noqa: F401
from tests.budgets.reports.workbooks import made_up


def rows(content, sheet):
    return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name(sheet).to_python()


@pytest.mark.parametrize("kind", ["budgets", "revisions"])
def test_a_page_links_to_the_workbook_that_the_api_also_gives(pages, api, ph_budget, by, kind):  # noqa: F811
    record = ph_budget if kind == "budgets" else submit(ph_budget, by)
    address = f"/{kind}/{record.pk}/workbook/"
    assert address in pages.get(record.get_absolute_url()).content.decode()
    for response in (pages.get(address), api.get(f"/api/v1{address}")):
        assert response["Content-Type"] == XLSX
        first = rows(response.content, "Result")
        assert first[0][0] == ph_budget.title
        assert first[1][0].startswith("Working draft" if kind == "budgets" else record.reference)


def test_an_unfinished_draft_is_refused(pages, api, by):  # noqa: F811
    budget = trail.save(Budget(title="Made up", approach="model"), by)
    assert (
        "There is no workbook." in pages.get(f"/budgets/{budget.pk}/workbook/", follow=True).content.decode()
    )
    assert api.get(f"/api/v1/budgets/{budget.pk}/workbook/").status_code == 400


def test_a_stated_correlation_has_its_reason_beside_it():
    correlation = {"between": ["b", "a"], "r": 0.5, "description": "=One balance"}
    document = parse_document(made_up.product(3) | {"correlations": [correlation]})
    *_, row = rows(workbook_of(document, evaluate(document), "Working draft"), "Correlations")
    assert (row[1], row[-1]) == (0.5, "As stated (GUM 5.2.2): =One balance")


def test_a_simulation_is_shown_and_marked_as_no_formula():
    document = parse_document(made_up.product(3) | {"monte_carlo": {"trials": 1000, "seed": 1}})
    result = evaluate(document)
    found = {row[0]: row for row in rows(workbook_of(document, result, "Working draft"), "Budget 1")}
    assert found["Mean"][2] == pytest.approx(result.outputs[0].monte_carlo.mean)
    assert found["Mean"][3].startswith("Not a formula")
