import pytest
from django.urls import reverse

from budgets.approaches.documents import draft_document, import_document
from budgets.models import Budget
from labmu.metrology import parse_document
from tests.metrology.documents import correlated, document, normal
from tests.support.forms import submit


def made_up(a):
    return parse_document(
        document(
            [f"s = {a}+a_2", f"y = s * {a}"],
            *(normal(name, 1, 1) for name in (a, "a_2")),
            title="Made up",
            outputs=[{"name": "y"}],
            correlations=[correlated(a, "a_2", 0.5) | {"description": "One balance"}],
            scenarios=[{"name": "Larger", "changes": [{"quantity": a, "value": 2}]}],
            targets=[{"name": "Smaller", "U": 5, "quantity": a}],
        )
    )


@pytest.fixture
def budget(by):
    return import_document(made_up("a"), by)


def draft():
    return draft_document(Budget.objects.get()).as_json()


def form_url(budget, name):
    return reverse("budget-input", args=[budget.pk, budget.inputs.get(name=name).pk])


def test_a_new_symbol_reaches_all_that_names_the_input(pages, budget):
    assert submit(pages, form_url(budget, "a"), {"name": "mass"}).status_code == 302
    assert draft() == made_up("mass").as_json()


@pytest.mark.parametrize("name", ["a_2", "s", "pi", "2a", "a + 1"])
def test_a_symbol_that_is_taken_or_is_none_is_refused(pages, budget, name):
    assert list(submit(pages, form_url(budget, "a"), {"name": name}).context["form"].errors) == ["name"]
    assert draft() == made_up("a").as_json()


def test_a_name_that_is_changed_in_the_equations_is_offered_the_data_and_keeps_its_place(pages, budget):
    submit(pages, reverse("budget-equations", args=[budget.pk]), {"equations": "s = mass+a_2\ny = s * mass"})
    page = pages.get(budget.get_absolute_url()).text
    assert "Is this a, renamed?" in page
    assert "It has no effect" in page
    old, _, new = budget.inputs.all()
    pages.post(reverse("budget-unused-input", args=[budget.pk, old.pk]), {"to": new.pk})
    assert draft() == made_up("mass").as_json()


def test_the_preview_names_the_equation_at_fault_and_asks_about_case(pages):
    def preview(equations):
        return pages.post(reverse("equations-preview"), {"equations": equations}).text

    assert "In equation 2, at character 9, “(t - t_0”: this bracket" in preview("a = b\ny = a * (t - t_0")
    assert "rho_a and rho_A differ only in case" in preview("y = rho_a - rho_A")


@pytest.mark.parametrize("sent", [{"to": "mass"}, {"to": "a"}, {"to": "9" * 5000}, {}])
def test_a_stale_page_takes_no_data_from_an_input_that_is_used_again(pages, budget, sent):
    submit(pages, reverse("budget-equations", args=[budget.pk]), {"equations": "s = a+a_2\ny = s * mass"})
    ids = dict(budget.inputs.values_list("name", "pk"))
    url = reverse("budget-unused-input", args=[budget.pk, ids["a"]])
    sent = {key: ids.get(name, name) for key, name in sent.items()}
    assert pages.post(url, sent | {"correction_reason": "Unused"}, follow=True).status_code == 200
    assert dict(budget.inputs.values_list("name", "value")) == {"a": 1, "a_2": 1, "mass": None}
