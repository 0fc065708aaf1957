from django.urls import reverse

from budgets.models import Budget, Input, Method
from labmu.audit import trail
from tests.support.forms import submit


def start(pages, **typed):
    return submit(pages, reverse("budget-new"), {"title": "Nitrate"} | typed)


def test_going_back_makes_no_second_budget_or_method(pages):
    assert start(pages, new_method="Nitrate by IC").url == start(pages, new_method="nitrate by IC").url
    start(pages, new_method="Nitrate by IC", start="model")
    assert (Budget.objects.get().approach, Budget.objects.get().method) == ("model", Method.objects.get())


def test_a_draft_that_was_worked_on_or_is_of_another_method_stays(pages):
    submit(pages, start(pages).url, {"precision": "control control", "unit": "mg/L"})
    start(pages, new_method="By IC")
    start(pages, new_method="By photometry")
    assert Budget.objects.count() == 3


def test_another_users_draft_stays_and_so_does_one_that_a_budget_uses(pages, by, make_user, ph_budget):
    start(pages, start="model")
    used = Budget.objects.get(title="Nitrate")
    trail.save(Input(budget=ph_budget, name="x", source="upstream", upstream_budget=used), by)
    assert start(pages).status_code == 302
    pages.force_login(make_user("analyst", "other"))
    start(pages, start="mpn")
    assert Budget.objects.filter(title="Nitrate").count() == 3


def test_settings_make_a_method_unless_another_is_chosen_too(pages, by):
    start(pages)
    other = trail.save(Method(name="Other"), by)
    settings = reverse("budget-settings", args=[Budget.objects.get().pk])
    assert "---------" not in pages.get(settings).text
    assert "Keep one of the two" in submit(pages, settings, {"method": other.pk, "new_method": "New"}).text
    assert "new_method" in submit(pages, settings, {"new_method": "x" * 301}).context["form"].errors
    submit(pages, settings, {"new_method": "New"})
    assert Budget.objects.get().method.name == "New"
