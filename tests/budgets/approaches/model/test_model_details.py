"""Tables, lines, intermediates and correlations. The data are made up."""

import pytest

from budgets.approaches.documents import import_document
from budgets.approaches.model.report.texts import present_model
from budgets.library import example
from budgets.models import Budget
from budgets.reports.report import render_report
from budgets.revisions.data_changes import changed_data
from labmu.metrology import evaluate, parse_document, parse_result
from tests.budgets.reports.test_report import report_of, words
from tests.budgets.reports.test_verifying import OLD, fields

MODEL = {"format": "labmu-budget/1", "approach": "model"}
STOCK = MODEL | {
    "title": "Stock",
    "equations": ["c = w"],
    "inputs": [{"name": "w", "value": 10, "components": [{"u": 0.3}]}],
}


def loads(monday=(4.0, 6.0)):
    rows = [
        {"label": "Monday", "observations": list(monday)},
        {"label": "Tuesday", "observations": [6.0, 8.0]},
    ]
    return MODEL | {
        "equations": ["total = sum(Q)", "load = total * c0"],
        "inputs": [
            {
                "name": "Q",
                "unit": "m³",
                "rows": rows,
                "components": [{"name": "Flume", "u": 0.5, "common": True}],
            },
            {"name": "c0", "upstream": {"key": "7-1", "reference": "MU-0007-1", "document": STOCK}},
        ],
    }


def test_a_line_is_drawn_only_when_it_is_opened(pages, by):
    url = import_document(example("calibration-line").document, by).get_absolute_url()
    closed = pages.get(url)
    assert "Residuals of the line" not in closed.text
    opened = pages.get(url, {"detail": closed.context["details"][0].key}).text
    assert "Residuals of the line" in opened
    assert "0.24100, standard uncertainty 0.00501" in opened  # by numpy.polyfit


def test_the_correlations_of_simultaneous_readings_and_of_their_results():
    document = example("impedance").document
    view = present_model(document, evaluate(document))
    # By numpy.corrcoef of the readings, and by propagating their covariance matrix.
    assert [c.r for c in view.derived_correlations] == ["−0.355", "0.858", "−0.645"]
    assert [c.r for c in view.output_correlations] == ["−0.588", "−0.485", "0.993"]


def test_a_report_has_the_table_the_upstream_report_and_the_intermediate():
    text = words(*report_of(parse_document(loads())).pages)
    for expected in ("Monday 4 6", "common to all rows", "report MU-0007-1", "Budget of the intermediate"):
        assert expected in text


def test_an_unfinished_budget_shows_a_tables_own_figures(pages, by):
    document = loads()
    document["inputs"][1] = {"name": "c0", "value": 1}
    budget = import_document(parse_document(document), by)
    Budget.objects.filter(pk=budget.pk).update(equations="z = sum(Q) * c0 * unknown")
    page = pages.get(budget.get_absolute_url())
    assert page.context["view"] is None
    table = page.context["inputs"][0].view
    assert (table.value, table.u, table.note) == ("6.000", "0.866", "mean of 2 rows")  # √(2/4 + 0.5²)


def test_a_changed_row_is_a_change_of_data():
    (change,) = changed_data(loads(), loads((4.0, 6.5)))
    rows = [(row.change, row.details, row.result) for row in change.rows]
    assert (change.name, rows) == ("Q", [("removed", "Monday", "(4; 6)"), ("added", "Monday", "(4; 6.5)")])


@pytest.mark.parametrize(
    ("component", "expected"),
    [
        ({"distribution": "trapezoidal", "half_width": 1, "beta": 0.5}, "trapezoidal, top over base β = 0.5"),
        ({"distribution": "curvilinear-trapezoid", "half_width": 1, "d": 0.1}, "limits known to ± 0.1"),
        ({"distribution": "asymmetric-triangular", "below": 1, "above": 2}, "limit 2 above the peak"),
        ({"distribution": "truncated-normal", "u": 1, "below": 2}, "1 before the cut, truncated normal"),
        ({"distribution": "lognormal", "u": 1}, "standard uncertainty 1, lognormal"),
        ({"distribution": "gamma", "U": 1, "k": 2}, "k = 2, gamma"),
        ({"distribution": "exponential"}, "exponential, u equals the value"),
        ({"distribution": "poisson"}, "Poisson, u is the root of the count"),
        ({"distribution": "gev", "u": 1, "xi": -0.1}, "generalized extreme value, shape ξ = −0.1"),
        ({"distribution": "resampled", "samples": [1, 2, 4]}, "resampled data, 3 samples"),
        ({"u": 1, "reliability": 0.25}, "reliable to 25\u00a0%"),
    ],
)
def test_each_distribution_has_its_words(component, expected):
    document = parse_document(STOCK | {"inputs": [{"name": "w", "value": 9, "components": [component]}]})
    assert expected in present_model(document, evaluate(document)).inputs[0].components[0].stated


def test_a_capped_run_says_so():
    settings = {"trials": "adaptive", "seed": 1, "digits": 4, "most_trials": 100_000}
    text = words(*report_of(parse_document(STOCK | {"monte_carlo": settings})).pages)
    assert "reached its limit of trials" in text
    assert "How the figures settled" in text


def test_another_versions_scenarios_agree_within_their_own_scatter():
    def seeded(seed):
        wider = {"name": "Wider", "changes": [{"quantity": "w", "size": 30}]}
        return parse_document(STOCK | {"scenarios": [wider], "monte_carlo": {"trials": 20_000, "seed": seed}})

    result = evaluate(seeded(2)).as_json()
    result["outputs"][0]["monte_carlo"]["seed"] = 1
    assert fields(render_report(seeded(1), parse_result(result), OLD)) == set()
    result["scenarios"][0]["outputs"][0]["monte_carlo"]["mean"] += 10  # 47 times its standard error
    assert fields(render_report(seeded(1), parse_result(result), OLD)) == {
        "scenarios.0.outputs.0.monte_carlo.mean"
    }
