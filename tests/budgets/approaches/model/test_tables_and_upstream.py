"""All data are made up."""

import math

import pytest
from django.urls import reverse

from budgets.approaches.calculations import draft_result
from budgets.approaches.documents import draft_document, import_document
from budgets.approaches.services import delete_budget
from budgets.models import Flag
from budgets.revisions import review, submitting
from labmu.accounts.tokens import issue_token
from labmu.metrology import parse_document
from labmu.refusal import Refusal
from tests.support.forms import submit
from tests.support.revisions import approved, second_person

X = {"name": "x", "value": 10, "components": [{"u": 0.3}]}


def model(equation, *inputs):
    about = {"format": "labmu-budget/1", "approach": "model", "title": f"Made up: {equation}"}
    return about | {"equations": [equation], "inputs": list(inputs)}


def stored(by, equation, *inputs):
    return import_document(parse_document(model(equation, *inputs)), by)


def edit(pages, budget, changes):
    return submit(pages, reverse("budget-input", args=[budget.pk, budget.inputs.first().pk]), changes)


def built_on(pages, by, upstream):
    budget = stored(by, "y = 2 * x", {"name": "x", "value": 1})
    assert edit(pages, budget, {"source": "upstream", "upstream": upstream.pk}).status_code == 302
    return budget


@pytest.fixture
def patch(client, analyst, by):
    headers = {"Authorization": f"Bearer {issue_token(analyst, 'LIMS', by)}"}
    return lambda input, body: client.patch(
        f"/api/v1/inputs/{input.pk}/", body, content_type="application/json", headers=headers
    )


@pytest.mark.parametrize(("across_rows", "u"), [("", 0.5 * math.sqrt(3)), ("common", 1.5)])
def test_a_component_of_a_table_is_independent_or_common(pages, by, across_rows, u):
    budget = stored(by, "y = sum(x)", {"name": "x", "rows": [{"value": 1}]})
    typed = {"table": "a\t1\nb\t2\nc\t4", "size": "u = 0.5", "across_rows": across_rows, "reason": "new"}
    assert edit(pages, budget, typed).status_code == 302
    output = draft_result(budget).outputs[0]
    assert (output.value, output.u) == pytest.approx((7, u))


def test_a_table_grows_freely_and_is_corrected_with_a_reason(pages, by, patch):
    budget = stored(by, "y = sum(x)", {"name": "x", "rows": [{"label": "a", "value": 1}]})
    assert edit(pages, budget, {"table": "a\t1\nb\t2"}).status_code == 302
    assert "Give the reason" in edit(pages, budget, {"table": "a\t1\nb\t3"}).text
    input, rows = budget.inputs.get(), [{"label": "a", "values": [1.0, 1.5]}]
    assert patch(input, {"rows": rows}).json()["errors"][0]["field"] == "reason"
    assert patch(input, {"rows": rows, "reason": "typing error"}).json()["rows"] == rows


def test_tables_and_a_foreign_upstream_survive_import_and_an_untouched_form(pages, by):
    upstream = {"key": "k", "reference": "MU-0001-1", "use": "independent", "document": model("y = x", X)}
    rows = [{"label": "1\t“a”", "observations": [1.234, 1.236]}, {"value": 0}]
    table = {
        "name": "q",
        "rows": rows,
        "type_a": "single",
        "components": [{"u": 1, "common": True, "type": "A"}],
    }
    document = parse_document(model("z = c * sum(q)", {"name": "c", "upstream": upstream}, table))
    budget = import_document(document, by)
    for input in budget.inputs.all():
        assert submit(pages, reverse("budget-input", args=[budget.pk, input.pk])).status_code == 302
    assert draft_document(budget).as_json() == document.as_json()


def test_an_input_follows_the_approved_revision_and_links_to_it(pages, by):
    stock = stored(by, "y = x", X)
    revision = approved(stock, by)
    budget = built_on(pages, by, stock)
    edit(pages, stock, {"value": "11"})
    assert draft_result(budget).outputs[0].statement == "20.0 ± 1.2"
    assert revision.get_absolute_url() in pages.get(budget.get_absolute_url()).text
    assert import_document(draft_document(budget), by).inputs.get().upstream_budget == stock
    approved(stock, by)
    assert draft_result(budget).outputs[0].value == 22
    with pytest.raises(Refusal):
        delete_budget(stock, by)


def test_an_unapproved_budget_and_a_circle_are_refused(pages, by, patch):
    stock, other = stored(by, "y = x", X), stored(by, "y = 3 * x", X)
    refused = patch(stock.inputs.get(), {"source": "upstream", "upstream_budget": other.pk}).json()["errors"][
        0
    ]
    assert refused["field"] == "upstream_budget"
    assert "no approved revision" in refused["message"]
    approved(stock, by)
    approved(budget := built_on(pages, by, stock), by)
    assert "build on itself" in edit(pages, stock, {"source": "upstream", "upstream": budget.pk}).text


@pytest.mark.parametrize("withdrawn", [False, True])
def test_news_upstream_flags_all_that_build_on_it(pages, by, withdrawn):
    stock = stored(by, "y = x", X)
    first = approved(stock, by)
    direct = approved(built_on(pages, by, stock), by)
    indirect = submitting.submit(built_on(pages, by, direct.budget), by)
    approved(stored(by, "y = x", X), by)
    assert not Flag.objects.exists()
    review.withdraw(first, second_person(), "Wrong lot") if withdrawn else approved(stock, by)
    late = submitting.submit(built_on(pages, by, direct.budget), by)
    flagged = Flag.objects.filter(kind="upstream").values_list("revision", flat=True)
    assert sorted(flagged) == [direct.pk, indirect.pk, late.pk]
    if withdrawn:
        assert "no approved revision" in pages.get(direct.budget.get_absolute_url()).text
