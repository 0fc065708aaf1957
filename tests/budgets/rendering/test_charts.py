from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest

from budgets.approaches.model.report.charts import histogram_chart
from budgets.rendering.charts.contributions import contributions_chart
from labmu.metrology import evaluate, parse_document

pytestmark = pytest.mark.filterwarnings("error")


def sum_of(sizes, value=1, unit="", equation=None, **keys):
    """The output of a made-up budget."""
    document = {
        "format": "labmu-budget/1",
        "approach": "model",
        "equations": [equation or "y = " + " + ".join(sizes)],
        "outputs": [{"name": "y", "unit": unit}],
        "inputs": [{"name": name, "value": value, "components": [{"u": u}]} for name, u in sizes.items()],
        "monte_carlo": {"trials": 10_000, "seed": 1},
    }
    return evaluate(parse_document(document | keys)).outputs[0]


def texts(chart):
    return [
        "".join(text.itertext()).replace("\u00a0", " ")
        for text in ElementTree.fromstring(chart.svg).findall(".//{*}text")
    ]


def test_the_largest_share_comes_first():
    chart = contributions_chart(sum_of({"a": 3, "b": 4}))
    assert "b 64.0 %; a 36.0 %" in chart.description.replace("\u00a0", " ")
    assert {"a", "b", "64.0 %", "36.0 %"} <= set(texts(chart))


def test_many_small_inputs_share_a_bar():
    chart = contributions_chart(sum_of({f"x{i}": 1 for i in range(200)}))
    assert {"189 others", "94.5 %"} <= set(texts(chart))


def test_correlations_have_a_bar():
    output = sum_of({"a": 1, "b": 1}, correlations=[{"between": ["a", "b"], "r": -0.5}])
    assert {"Correlations", "−100.0 %"} <= set(texts(contributions_chart(output)))


@pytest.mark.parametrize(
    "output", [{"sizes": {"x": 0}}, {"sizes": {"x": 1}, "value": 0, "equation": "y = x^2"}]
)
def test_an_output_with_no_first_order_uncertainty(output):
    output = sum_of(**output)
    assert "no uncertainty" in texts(contributions_chart(output))[0]
    assert {"GUM", "Monte Carlo, symmetric", "Monte Carlo, shortest"} <= set(texts(histogram_chart(output)))


@pytest.mark.parametrize(
    ("value", "u", "tick"),
    [(5e7, 30, "50000000"), (1e9, 0.01, "y − 1000000000.00"), (3e-20, 1e-21, "3.0 × 10⁻²⁰")],
)
def test_the_axis_can_be_read_at_any_magnitude(value, u, tick):
    assert tick in texts(histogram_chart(sum_of({"x": u}, value)))


def test_users_text_stays_text():
    output = sum_of({"温度": 1}, unit="$\\b$ <&> 😀\x07")
    assert "温度" in texts(contributions_chart(output))
    assert "y ($\\b$ <&> 😀[U+0007])" in texts(histogram_chart(output))


def test_threads_draw_the_same_bytes():
    output = sum_of({"a": 3, "b": 4})
    with ThreadPoolExecutor(4) as pool:
        drawn = list(pool.map(lambda draw: draw(output), [contributions_chart, histogram_chart] * 3))
    assert drawn == [contributions_chart(output), histogram_chart(output)] * 3
