import pytest
from django.urls import reverse

from budgets import library
from budgets.models import Budget, Method, Series
from budgets.models.specification import Specification
from labmu.audit import trail
from tests.support.forms import submit


def test_a_method_is_made_found_changed_and_deleted(pages):
    submit(pages, reverse("method-new"), {"name": "Lead in water", "code": "PB", "loq": "0,5"})
    method = Method.objects.get()
    assert method.loq == 0.5
    assert "Lead in water" in pages.get(reverse("methods"), {"q": "pb LEAD"}).text
    assert "Nothing matches" in pages.get(reverse("methods"), {"q": "zinc"}).text
    assert (
        "could not tell them apart"
        in submit(pages, reverse("method-new"), {"name": "Other", "code": "PB"}).text
    )
    submit(pages, reverse("method-edit", args=[method.pk]), {"matrix": "water"})
    assert Method.objects.get().matrix == "water"
    submit(pages, reverse("method-delete", args=[method.pk]))
    assert not Method.objects.exists()


def test_a_series_in_use_is_not_deleted(pages, ph_budget):
    page = submit(pages, reverse("series-delete", args=[Series.objects.first().pk])).text
    assert "used by budget “pH of tap water”" in page


def test_a_viewer_reads_and_cannot_write(client, make_user, ph_budget):
    client.force_login(make_user("viewer"))
    page = client.get(ph_budget.get_absolute_url()).text
    assert "7.024 ± 0.043" in page
    assert "Run Monte Carlo" not in page
    assert client.post(reverse("budget-delete", args=[ph_budget.pk])).status_code == 403


@pytest.mark.sqlite_only
@pytest.mark.parametrize("example", library.examples(), ids=lambda example: example.slug)
def test_a_budget_starts_from_each_example(pages, example):
    page = pages.get(reverse("example", args=[example.slug])).text
    assert ("Published and calculated" in page) == bool(example.published)
    submit(pages, reverse("example-start", args=[example.slug]), {"title": "Mine"})
    page = pages.get(Budget.objects.get(title="Mine").get_absolute_url()).text
    assert 'id="findings"' in page
    assert "no result" not in page


def test_a_specification_with_no_unit_says_which_one_applies(pages, by):
    method = trail.save(Method(name="Lead", unit="mg/kg"), by)
    limit = trail.save(Specification(name="Made up", method=method, upper=10), by)
    assert "the unit of each result; the method’s is mg/kg" in pages.get(limit.get_absolute_url()).text
