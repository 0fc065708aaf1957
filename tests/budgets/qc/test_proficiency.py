"""All data here are made up."""

import pytest
from django.urls import reverse

from budgets.models import Method, PTResult, PTRound, Series
from labmu.audit import trail
from tests.support.forms import form_at, submit


@pytest.fixture
def entered(by):
    method = trail.save(Method(name="Lead", unit="mg/L"), by)
    return {"method": method.pk, "name": "Spring", "date": "2026-03-01", "result": "11", "assigned": "10"}


def test_one_screen_makes_the_series_and_the_round_and_offers_another(pages, entered):
    scored = {"sigma_pt": "0.8", "U_result": "0.6", "u_assigned": "0.4", "another": ""}
    again = submit(pages, f"{reverse('pt-result-new')}?next=/budgets/", entered | scored).url
    assert form_at(pages, again)["round"] == str(PTRound.objects.get().pk)
    assert submit(pages, again, {"result": "9", "assigned": "10"}).url == "/budgets/"
    assert Series.objects.get().pt_results.count() == 2
    page = pages.get(PTRound.objects.get().get_absolute_url()).text
    assert all(f">{score}<" in page for score in ("1.25", "2.00", "1.00"))  # 1/0.8, 1/0.5 and 1/1
    assert 'class="chart"' in pages.get(Series.objects.get().get_absolute_url()).text


def test_a_round_that_is_named_again_is_the_same(pages, entered):
    url = reverse("pt-result-new")
    submit(pages, url, entered)
    submit(pages, url, entered | {"name": "spring"})
    assert "is stored with the date" in submit(pages, url, entered | {"date": "2027-03-01"}).text
    assert PTRound.objects.get().results.count() == 2
    assert "Spring" in pages.get(reverse("pt-rounds"), {"q": "2026"}).text


def test_a_refused_result_leaves_no_series_or_round(pages, entered):
    assert submit(pages, reverse("pt-result-new"), entered | {"s_R": "-1"}).context["form"].has_error("s_R")
    assert (Series.objects.count(), PTRound.objects.count()) == (0, 0)


def test_a_result_is_corrected_and_excluded(pages, entered):
    submit(pages, reverse("pt-result-new"), entered | {"assigned": "0"})
    result = PTResult.objects.get()
    assert pages.get(result.get_absolute_url()).status_code == 200
    submit(
        pages, reverse("pt-result-edit", args=[result.pk]), {"result": "12", "correction_reason": "Misread"}
    )
    submit(pages, reverse("pt-result-exclude", args=[result.pk]), {"exclusion_reason": "Wrong sample"})
    assert "<del>12</del>" in pages.get(result.get_absolute_url()).text
