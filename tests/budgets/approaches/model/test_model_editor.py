import math

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from budgets import library
from budgets.approaches.calculations import draft_result
from budgets.approaches.documents import draft_document, import_document
from budgets.models import Budget, Component
from labmu.metrology import parse_document
from tests.documents import ph_document
from tests.metrology.documents import correlated, normal
from tests.metrology.documents import document as made_up
from tests.support.forms import submit


@pytest.fixture
def budget(pages):
    submit(pages, reverse("budget-new"), {"title": "Made up", "start": "model"})
    budget = Budget.objects.get()
    submit(pages, reverse("budget-equations", args=[budget.pk]), {"equations": "y = 2 * x", "unit": "g"})
    budget.refresh_from_db()
    return budget


def input_url(budget, name):
    return reverse("budget-input", args=[budget.pk, budget.inputs.get(name=name).pk])


def set_equations(pages, budget, text):
    response = submit(pages, reverse("budget-equations", args=[budget.pk]), {"equations": text})
    budget.refresh_from_db()
    return response


@pytest.mark.parametrize(
    ("typed", "u"),
    [
        ({"size": "certificate: ± 0.02, k = 2"}, 0.01),
        ({"size": "tolerance ± 0.3"}, 0.3 / math.sqrt(3)),
        ({"size": "resolution 0.01"}, 0.01 / math.sqrt(12)),
        ({"size": "tolerance ± 0.1, triangular"}, 0.1 / math.sqrt(6)),
        ({"size": "u = 2 %"}, 1.0),
        ({"stated_as": "u", "size": "2", "scale": "relative"}, 1.0),
        ({"stated_as": "u", "size": "2 %", "unit": "%"}, 2.0),
        ({"stated_as": "U", "size": "0,6", "k": "3"}, 0.2),
        ({"unit": "g", "size": "certificate: 1.2 mg, k=2"}, 0.0006),
        ({"unit": "g", "size": "u = 20 ppm"}, 0.001),
        ({"unit": "g", "size": "u = 2 g", "scale": "relative"}, 2),
    ],
)
def test_each_way_to_state_a_size(pages, budget, typed, u):
    assert submit(pages, input_url(budget, "x"), {"value": "50", **typed}).status_code == 302
    assert draft_result(budget).outputs[0].u == pytest.approx(2 * u)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"size": "0.3"}, "Choose what kind"),
        ({"size": "certificate ± 0.3"}, "coverage factor k"),
        ({"size": "tolerance 0.3 kg"}, "“kg” is not understood"),
        ({"size": "tolerance 0.3", "stated_as": "u"}, "disagrees"),
        ({"unit": "g", "size": "u = 1 mL"}, "“mL” cannot be converted to g"),
        ({"unit": "mg/kg", "size": "u = 1 ppm"}, "a unit or a part of the value"),
        ({"size": "u = -1"}, "0 or more"),
        ({"value": "1,234"}, "1234"),
        ({"source": "readings", "values": "7.5"}, "at least 2"),
        ({"source": "line", "x": "1 2", "y": "1 2", "values": "1"}, "at least 3"),
    ],
)
def test_a_refused_input_says_why_keeps_the_text_and_stores_nothing(pages, budget, typed, said):
    page = submit(pages, input_url(budget, "x"), {"value": "50", "description": "<b>mass</b>", **typed}).text
    assert said in page
    assert "&lt;b&gt;mass&lt;/b&gt;" in page
    assert not budget.inputs.get().has_estimate
    assert not Component.objects.exists()


def test_a_mended_name_loses_no_data(pages, budget):
    submit(pages, input_url(budget, "x"), {"value": "50", "size": "u = 1"})
    set_equations(pages, budget, "y = 2 * mass")
    old, new = budget.inputs.all()
    pages.post(reverse("budget-unused-input", args=[budget.pk, old.pk]), {"to": new.pk})
    assert [input.name for input in budget.inputs.all()] == ["mass"]
    assert draft_result(budget).outputs[0].statement == "100.0 ± 4.0"


def test_the_result_is_the_last_equation_until_another_is_chosen(pages, budget):
    set_equations(pages, budget, "y = 2 * x\nz = y + 1")
    assert [(o.name, o.unit) for o in budget.outputs.all()] == [("z", "g")]
    submit(pages, reverse("budget-outputs", args=[budget.pk]), {"measurand": "y"})
    set_equations(pages, budget, "y = 2 * x\nz = y + 1\nw = z")
    assert [o.name for o in budget.outputs.all()] == ["y", "z"]


def test_bad_equations_are_kept_on_the_page_and_not_stored(pages, budget):
    page = set_equations(pages, budget, "y = log(x)").text
    assert "y = log(x)" in page
    assert "log10" in page
    assert budget.equations == "y = 2 * x"


def test_a_correlation_is_added_refused_twice_and_removed(pages, budget):
    set_equations(pages, budget, "y = a + b")
    for name in "ab":
        submit(pages, input_url(budget, name), {"value": "1", "size": "u = 1"})
    a, b = budget.inputs.all()
    url = reverse("budget-correlation", args=[budget.pk])
    submit(pages, url, {"first": a.pk, "second": b.pk, "r": "1"})
    assert draft_result(budget).outputs[0].u == pytest.approx(2)
    assert "already" in submit(pages, url, {"first": b.pk, "second": a.pk, "r": "0"}).text
    submit(
        pages,
        reverse("budget-correlation", args=[budget.pk, budget.correlations.get().pk]),
        {"remove": "yes"},
    )
    assert draft_result(budget).outputs[0].u == pytest.approx(math.sqrt(2))


MODELS = [example for example in library.examples() if example.document.approach == "model"]


@pytest.mark.sqlite_only
@pytest.mark.parametrize("example", MODELS, ids=lambda example: example.slug)
def test_saving_every_form_untouched_changes_nothing(pages, by, example):
    budget = import_document(example.document, by)
    before = draft_document(budget)
    urls = [reverse(f"budget-{name}", args=[budget.pk]) for name in ("equations", "outputs", "settings")]
    for url in urls + [input_url(budget, input.name) for input in budget.inputs.all()]:
        assert submit(pages, url).status_code == 302, url
    assert draft_document(Budget.objects.get(pk=budget.pk)) == before


def test_a_probability_is_typed_in_per_cent(pages, ph_budget):
    url = reverse("budget-settings", args=[ph_budget.pk])
    assert "95, not 0.95" in submit(pages, url, {"probability": "0.95"}).text
    assert "State a coverage factor" in submit(pages, url, {"k": ""}).text
    submit(pages, url, {"k": "", "probability": "95"})
    assert draft_document(Budget.objects.get()).as_json()["coverage"] == {"probability": 0.95}


def test_a_downloaded_document_can_be_imported(pages, ph_budget):
    file = SimpleUploadedFile("b.json", pages.get(reverse("budget-document", args=[ph_budget.pk])).content)
    assert "7.024 ± 0.043" in pages.post(reverse("budget-import"), {"file": file}, follow=True).text
    assert draft_document(Budget.objects.last()) == draft_document(ph_budget)


def test_users_text_stays_text(pages, by):
    nasty = "<script>alert(1)</script>"
    data = ph_document(
        title=nasty, method={"name": nasty, "unit": nasty}, outputs=[{"name": "pHx", "unit": nasty}]
    )
    data["inputs"][0] |= {
        "unit": nasty,
        "description": nasty,
        "components": [{"name": nasty, "u": 1, "source": nasty}],
    }
    budget = import_document(parse_document(data), by)
    series = budget.inputs.first().readings
    for url in (
        *(record.get_absolute_url() for record in (budget, budget.method, series)),
        *map(reverse, ("budgets", "methods", "series-list")),
        input_url(budget, "E1"),
        reverse("history", args=["budgets.budget", budget.pk]),
    ):
        page = pages.get(url).text
        assert nasty not in page
        assert "&lt;script&gt;" in page


@pytest.mark.parametrize(
    ("typed", "u"),
    [
        (
            {"size": "tolerance 1", "distribution": "trapezoidal", "trapezoidal_beta": "0,5"},
            (1.25 / 6) ** 0.5,
        ),
        ({"size": "tolerance 1", "trapezoidal_beta": "0.5"}, 1 / math.sqrt(3)),
        ({"distribution": "poisson"}, math.sqrt(50)),
        ({"distribution": "resampled", "resampled_samples": "1\n2\n3"}, 1),
        ({"distribution": "resampled", "resampled_samples": "1\n2\n3", "scale": "relative"}, 0.5),
    ],
)
def test_a_distribution_takes_its_own_fields_only(pages, budget, typed, u):
    assert submit(pages, input_url(budget, "x"), {"value": "50", **typed}).status_code == 302
    assert draft_result(budget).outputs[0].u == pytest.approx(2 * u)


def test_a_missing_parameter_is_asked_for_beside_its_field(pages, budget):
    page = submit(pages, input_url(budget, "x"), {"value": "50", "size": "u = 1", "distribution": "gev"})
    assert list(page.context["form"].components.errors[0]) == ["gev_xi"]


def test_reliability_gives_the_degrees_of_freedom(pages, budget):
    """GUM G.4.2."""
    submit(pages, input_url(budget, "x"), {"value": "50", "size": "u = 1", "reliability": "25"})
    assert draft_result(budget).outputs[0].dof == pytest.approx(8)


def test_every_parameter_survives_import_and_a_renaming(pages, by):
    sizes = [
        {"distribution": "trapezoidal", "half_width": 0.01, "beta": 0, "relative": True, "reliability": 0.07},
        {"distribution": "curvilinear-trapezoid", "sd": 0.07, "d": 0.011, "relative": True},
        {"distribution": "asymmetric-triangular", "below": 0, "above": 2},
        {"distribution": "truncated-normal", "u": 1, "above": 2},
        {"distribution": "gev", "u": 1, "xi": -0.1, "type": "A"},
        {"distribution": "resampled", "samples": [1.234, 1.1e-7, 3]},
        {"distribution": "exponential"},
    ]

    def document(name):
        x = {"name": "x", "value": 5, "components": [size | {"name": name} for size in sizes]}
        about = {"format": "labmu-budget/1", "approach": "model", "title": "Made up"}
        return parse_document(about | {"equations": ["y = x"], "inputs": [x]})

    budget = import_document(document("old"), by)
    assert draft_document(budget).as_json() == document("old").as_json()
    names = {f"component-{n}-name": "new" for n in range(len(sizes))}
    assert submit(pages, input_url(budget, "x"), names).status_code == 302
    assert draft_document(budget).as_json() == document("new").as_json()


def test_a_cap_is_kept_and_counts_only_for_an_adaptive_run(pages, budget, by):
    submit(pages, input_url(budget, "x"), {"value": "50", "size": "u = 1"})
    url = reverse("budget-monte-carlo", args=[budget.pk])
    for trials, cap in (("", 10**7), ("100000", None)):
        assert submit(pages, url, {"trials": trials, "most_trials": "10000000"}).status_code == 302
        budget.refresh_from_db()
        assert draft_document(import_document(draft_document(budget), by)).monte_carlo.most_trials == cap


def test_sets_of_readings_the_bayes_factor_and_a_line(pages, budget):
    readings = {"source": "readings", "values": "1 2 3 4 5"}  # s/√n = √0.5
    submit(pages, input_url(budget, "x"), readings | {"type_a": "bayes"})
    assert draft_result(budget).outputs[0].u == pytest.approx(2 * math.sqrt(0.5 * 4 / 2))
    submit(pages, input_url(budget, "x"), {"source": "line", "x": "1 2 3", "y": "2 5 6", "line_at": "2"})
    assert draft_result(budget).outputs[0].value == pytest.approx(2 * 13 / 3)
    set_equations(pages, budget, "y = x + z")
    for name in "xz":
        submit(pages, input_url(budget, name), readings | {"type_a": "mean", "simultaneous_group": "run"})
    assert draft_result(budget).outputs[0].u == pytest.approx(2 * math.sqrt(0.5))


def test_units_and_second_order_from_the_settings(pages, budget):
    set_equations(pages, budget, "y = x^2 / x0")
    submit(pages, input_url(budget, "x"), {"value": "0", "unit": "kg", "size": "u = 1"})
    submit(pages, input_url(budget, "x0"), {"value": "1", "unit": "kg"})
    submit(pages, reverse("budget-settings", args=[budget.pk]), {"units": "convert", "second_order": "on"})
    budget.refresh_from_db()
    assert draft_result(budget).outputs[0].u_second_order == pytest.approx(1000 * math.sqrt(2))


def test_a_sizes_own_unit_is_kept_when_the_inputs_changes(pages, budget):
    submit(pages, input_url(budget, "x"), {"value": "50", "unit": "g", "size": "u = 3 mg"})
    assert "cannot be converted to mL" in submit(pages, input_url(budget, "x"), {"unit": "mL"}).text
    submit(pages, input_url(budget, "x"), {"unit": "kg", "component-0-name": "balance"})
    assert draft_result(budget).outputs[0].u == pytest.approx(2 * 3e-6)


def test_an_unknown_unit_is_refused_at_its_field_where_units_are_converted(pages, budget):
    url = reverse("budget-equations", args=[budget.pk])
    assert list(submit(pages, url, {"units": "convert", "unit": "gramz"}).context["form"].errors) == ["unit"]
    submit(pages, url, {"units": "convert"})
    form = submit(pages, input_url(budget, "x"), {"value": "1", "unit": "kg/m33x"}).context["form"]
    assert "“x” is not a known unit" in form.errors["unit"][0]


def test_contradictory_correlations_are_marked_with_the_values_that_would_do(pages, by):
    """With r = 0.9 twice, the third lies within 0.9² ± (1 − 0.9²)."""
    pairs = [correlated(a, b, 0.9) for a, b in ("ab", "bc", "ac")]
    data = made_up("y = a + b + c", *(normal(n, 1, 1) for n in "abc"), title="Made up", correlations=pairs)
    budget = import_document(parse_document(data), by)
    url = reverse("budget-correlation", args=[budget.pk, budget.correlations.last().pk])
    page = pages.get(submit(pages, url, {"r": "-0.5"}).url)
    assert page.context["correlations"][2].problem.endswith("r(a, c) can be from 0.62 to 1.")
    assert page.text.count("With the others as they are") == 3
